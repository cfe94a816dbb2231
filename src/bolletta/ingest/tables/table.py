"""The one table reader: typed columns from a grid, with each fault traced to its line and column."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import cached_property

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from bolletta.ingest.document import Document, Refused, Rejection
from bolletta.ingest.tables import dates
from bolletta.ingest.tables.cells import Cells
from bolletta.ingest.tables.grid import Grid, Integers, Mask, group_codes, integers, mask
from bolletta.ingest.tables.layout import fold
from bolletta.ingest.tables.numbers import OTHER_MARK, Notation
from bolletta.ingest.tables.pods import POD_LENGTH, POD_PATTERN
from bolletta.ingest.tables.unknown_columns import unknown_column_warnings

MAX_LISTED_REJECTIONS = 10_000
_FLOAT_NOISE = Decimal("1e-9")
_YES_NO = {"yes": "y, sì, s, true, vero, 1, x", "no": "n, false, falso, 0"}
_MARK_NAMES = {".": "point", ",": "comma"}
_SPREADSHEET_ERROR = r"^#(N/[AD]|[A-Z/0]+[!?]|#+)$"

Cause = str | Callable[[int], str]


class Table:
    """A fault refuses the file, unless the layout rejects rows: then the row is marked `bad` and its value is NULL."""

    def __init__(self, grid: Grid, document: Document) -> None:
        self.document = document
        self.layout = grid.header.layout
        self.sheet = grid.sheet
        self.warnings = list(grid.warnings)
        self.used_pod = False
        self.lines = grid.lines
        self.bad: Mask = np.zeros(len(grid.lines), np.bool_)
        self._grid = grid
        self._cells = {name: Cells.of(grid.columns.pop(name)) for name in list(grid.columns)}
        self._rejections: list[tuple[int, Rejection]] = []
        self._unlisted = 0
        self._told_of_thousands = False

        cell_counts = np.zeros(len(self), np.int64)
        cell_counts[list(grid.misshapen)] = list(grid.misshapen.values())
        is_data = self._data_rows()
        self.keep(is_data)
        self._check_shape(cell_counts[is_data])
        for remark, lines in grid.remarks.items():
            self.warn(np.isin(self.lines, list(lines)), None, remark)

    def __len__(self) -> int:
        return len(self.lines)

    def _data_rows(self) -> Mask:
        """Not the empty rows, nor the header again where files were joined."""
        filled = [cells.filled for cells in self._cells.values()]
        headings = [cells.rows_where(pc.equal(cells.values, self.heading(name))) for name, cells in self._cells.items()]
        return np.asarray(np.any(filled, axis=0) & ~np.all(headings, axis=0))

    def _check_shape(self, cell_counts: Integers) -> None:
        header = self._grid.header

        def cause(row: int) -> str:
            hint = "is a separator inside a value?" if cell_counts[row] > header.width else "is the line cut short?"
            return f"{cell_counts[row]} cells under {header.width} headings: {hint}"

        self.fault(cell_counts > 0, None, cause)
        self.warnings += unknown_column_warnings(header)

    def keep(self, rows: Mask) -> None:
        if not rows.all():
            self._cells = {name: cells.keep(rows) for name, cells in self._cells.items()}
            self.lines, self.bad = self.lines[rows], self.bad[rows]

    @property
    def names(self) -> list[str]:
        return list(self._cells)

    def has(self, name: str) -> bool:
        return name in self._cells

    def heading(self, name: str) -> str:
        header = self._grid.header
        return header.headings[header.positions[name]] if self.has(name) else name

    def cells(self, name: str) -> Cells:
        return self._cells.get(name) or Cells.blank(len(self))

    def filled(self, name: str) -> Mask:
        return self.cells(name).filled

    # Faults

    def line(self, row: int) -> str:
        return f"{self._grid.unit} {self.lines[row]}"

    def place(self, row: int | None = None, name: str | None = None) -> str:
        steps = (self.sheet and f"sheet {self.sheet}", row is not None and self.line(row))
        return ", ".join(step for step in (*steps, name and f"column {self.heading(name)}") if step)

    def explain(self, row: int, name: str | None, cause: Cause) -> Rejection:
        """A cause given as text follows the cell's value."""
        if callable(cause):
            return Rejection(self.place(row, name), cause(row))
        if name:
            value = self.cells(name).at(row)
            cause = f"{'the cell' if value is None else repr(value[:60])} {cause}"
        return Rejection(self.place(row, name), cause)

    def fault(self, rows: Mask, name: str | None, cause: Cause) -> None:
        """Reports each row's first fault."""
        found = np.flatnonzero(rows & ~self.bad)
        if len(found) and not self.layout.rejects_rows:
            first = self.explain(int(found[0]), name, cause)
            raise Refused(first.place, first.cause + (f" ({len(found)} rows in all)" if len(found) > 1 else ""))
        self.reject(rows, name, cause)

    def reject(self, rows: Mask, name: str | None, cause: Cause) -> None:
        """Marks the rows `bad`, whatever the layout."""
        found = np.flatnonzero(rows & ~self.bad)
        listed = found[: MAX_LISTED_REJECTIONS - len(self._rejections)].tolist()
        self._rejections += [(self.lines[row], self.explain(row, name, cause)) for row in listed]
        self._unlisted += len(found) - len(listed)
        self.bad[found] = True

    def refuse_absurd(self, name: str, values: pa.Array, most: int, unit: str = "") -> None:
        """A fault for a figure that cannot be true, whatever its sign."""
        limit = f"{most:,} {unit}".strip()
        cause = f"is beyond {limit}, which cannot be true: check its unit and its decimal mark"
        self.fault(mask(pc.greater(pc.abs(values), most)), name, cause)

    def warn(self, rows: Mask, name: str | None, cause: Cause) -> None:
        if count := int(rows.sum()):
            first = self.explain(int(rows.argmax()), name, cause)
            self.warnings.append(f"{first.place}: {first.cause}" + (f" ({count} rows in all)" if count > 1 else ""))

    def require(self, *names: str, rows: Mask | bool = True) -> None:
        for name in names:
            self.fault(rows & ~self.filled(name), name, "is empty")

    @property
    def rejections(self) -> list[Rejection]:
        listed = [rejection for _, rejection in sorted(self._rejections, key=lambda entry: entry[0])]
        return listed + (
            [Rejection(self.place(), f"{self._unlisted} more rows are rejected")] if self._unlisted else []
        )

    # Columns. A blank cell, or a column that the file lacks, gives NULL.

    def text(self, name: str, tidy: Callable[[pa.Array], pa.Array] = lambda values: values) -> pa.Array:
        cells = self.cells(name)
        values = cells.values
        if pc.any(pc.starts_with(values, "#")).as_py():
            errors = pc.match_substring_regex(values, _SPREADSHEET_ERROR)
            self.fault(cells.rows_where(errors), name, "is a spreadsheet error or a formula with no result")
        if not pc.all(pc.string_is_ascii(values), min_count=0).as_py():
            values = pc.replace_substring(pc.utf8_normalize(values, "NFC"), "\xa0", " ")
        return cells.spread(tidy(values))

    def codes(self, name: str, case: Callable[[pa.Array], pa.Array], *, also: str = "") -> pa.Array:
        """Text that other tables must match exactly, such as an area. `also` is a pattern of codes with odd signs."""
        codes = self.text(name, lambda values: case(pc.utf8_normalize(values, "NFKC")))
        cells = self.cells(name)
        is_code = pc.match_substring_regex(cells.values, r"^[\pL\d](?:[^\pC]*[\pL\pM\d)])?$")
        if also:
            is_code = pc.or_(is_code, pc.match_substring_regex(cells.values, also))
        self.fault(cells.rows_where(pc.invert(is_code)), name, "is not a code: it has a stray sign")
        return codes

    def pods(self) -> pa.Array:
        self.require("pod")
        cells = self.cells("pod")
        codes = pc.ascii_upper(cells.values)
        is_pod = pc.match_substring_regex(codes, f"^{POD_PATTERN}$")
        self.fault(~cells.rows_where(is_pod), "pod", "is not a POD, such as IT001E12345678")
        return cells.spread(pc.if_else(is_pod, pc.utf8_slice_codeunits(codes, 0, POD_LENGTH), None))

    def parsed(self, name: str, parse: Callable[[str], object], kind: pa.DataType) -> pa.Array:
        """For columns of few distinct values. `parse` raises `ValueError` with the cause."""
        cells = self.cells(name)
        results: list[object] = [None] * len(cells.values)
        causes: dict[str, list[int]] = {}
        for code, (text, count) in enumerate(zip(cells.values.to_pylist(), cells.counts, strict=True)):
            try:
                results[code] = parse(text) if count and text is not None else None
            except ValueError as error:
                causes.setdefault(str(error), []).append(code)
        for cause, codes in causes.items():
            self.fault(np.isin(cells.codes, codes), name, cause)
        return cells.spread(pa.array(results, kind))

    def choice(self, name: str, spellings: Mapping[str, str]) -> pa.Array:
        """`spellings` gives each value's other spellings, joined by commas."""
        known = {
            fold(word): value for value, words in spellings.items() for word in [value, *words.split(", ")] if word
        }

        def parse(text: str) -> str:
            if text.startswith("-") or fold(text) not in known:
                raise ValueError(f"is not one of {', '.join(spellings)}")
            return known[fold(text)]

        return self.parsed(name, parse, pa.string())

    def flags(self, name: str) -> pa.Array:
        return pc.equal(self.choice(name, _YES_NO), "yes")

    def days(self, name: str, *, may_be_endless: bool = False) -> pa.Array:
        """With `may_be_endless`, a day in the far future gives NULL."""
        self._check_date_order(name)
        return self.parsed(name, dates.parse_end_day if may_be_endless else dates.parse_day, pa.date32())

    def _date_orders(self, name: str) -> tuple[Mask, Mask, Mask]:
        """The rows whose date has the month first, the day first, or either."""
        cells = self.cells(name)
        has_shape = mask(pc.match_substring_regex(cells.values, r"^\d\d?[-/.]\d\d?[-/.]\d\d"))
        orders = np.full(len(has_shape), None)
        orders[has_shape] = [dates.field_order(text) for text in cells.values.filter(has_shape).to_pylist()]
        return (
            (orders == "month first")[cells.codes],
            (orders == "day first")[cells.codes],
            (orders == "either")[cells.codes],
        )

    def _check_date_order(self, name: str) -> None:
        """Dates like 03/04/2026 are read day first, unless the file's other dates show that to be a misreading."""
        month_first, day_first, either = self._date_orders(name)
        if not either.any() or day_first.sum() > month_first.sum():
            return
        witnesses = [name] if month_first.any() else self._cells
        orders = {other: self._date_orders(other) for other in witnesses}
        month_first_count, day_first_count = (sum(rows[side].sum() for rows in orders.values()) for side in (0, 1))
        # One such date among Italian ones is a slip; otherwise its neighbours would be misread.
        if month_first_count > day_first_count:
            witness = next(other for other, rows in orders.items() if rows[0].any())
            cause = "has the month first: write YYYY-MM-DD or DD/MM/YYYY"
            first = self.explain(int(orders[witness][0].argmax()), witness, cause)
            raise Refused(first.place, first.cause)
        cells = self.cells(name)
        texts = cells.values.take(np.unique(cells.codes[either])).to_pylist()
        if not day_first_count and not self._grid.is_italian and dates.looks_american(texts):

            def doubt(row: int) -> str:
                text = str(cells.at(row))
                with suppress(ValueError):
                    text = f"{text!r} is read as {dates.parse_day(text):%d %B %Y}, but"
                return (
                    f"{text} these dates look as if the month came first, as in the US. "
                    "If so, withdraw the file and write them as YYYY-MM-DD"
                )

            self.warn(either, name, doubt)

    def whole_numbers(self, name: str, lowest: int, highest: int) -> pa.Array:
        def parse(text: str) -> int:
            # Not 1.000, which may be a thousand.
            is_number = re.fullmatch(r"\d{1,9}([.,]00?)?|\d([.,]\d+)?[eE]\+?\d\d?", text, re.ASCII)
            number = Decimal(text.replace(",", ".")) if is_number else None
            if number is None or not lowest <= number <= highest or number % 1:
                raise ValueError(f"is not a whole number from {lowest} to {highest}")
            return int(number)

        return self.parsed(name, parse, pa.int64())

    def decimals(
        self,
        name: str,
        kind: pa.DataType,
        *,
        unit: str = "",
        signed: bool = False,
        rounds: bool = True,
    ) -> pa.Array:
        """`unit` is a pattern that may stand beside the number. Without `rounds`, extra decimals are a fault."""
        return self.cells(name).spread(self._distinct_decimals([name], kind, unit, signed, rounds, ()))

    def thousandths(self, names: Sequence[str], *, digits: int, alike: Sequence[str] = ()) -> Integers:
        """kWh as Wh, or kW as W: a row for each name, with -1 for a blank. The columns share one notation.

        A number has at most `digits` whole digits. `alike` are other columns of the same quantity.
        """
        values = self._distinct_decimals(names, pa.decimal128(digits + 3, 3), "", False, True, alike)
        whole = integers(values.view(pa.decimal128(digits + 3, 0)))
        return whole[self._stack(names).codes].reshape(len(names), len(self))

    def _stack(self, names: Sequence[str]) -> Cells:
        return Cells.stack([self.cells(name) for name in names])

    def _in_column(self, names: Sequence[str], stacked: Mask) -> tuple[Mask, str]:
        """The first of some stacked columns that has a marked cell: its marked rows and its name."""
        by_column = stacked.reshape(len(names), len(self))
        column = int(by_column.any(axis=1).argmax())
        return by_column[column], names[column]

    def _distinct_decimals(
        self, names: Sequence[str], kind: pa.DataType, unit: str, signed: bool, rounds: bool, alike: Sequence[str]
    ) -> pa.Array:
        cells = self._stack(names)
        if cells.values.null_count == len(cells.values):
            return pa.nulls(len(cells.values), kind)

        def fault(stacked: Mask, cause: str) -> None:
            self.fault(*self._in_column(names, stacked), cause)

        notation = Notation.of(cells, unit)
        mark = self._decimal_mark(names, notation, alike)
        exact = notation.exact(mark)
        unread = cells.filled & cells.rows_where(exact.is_null())
        fault(unread & ~notation.readable[OTHER_MARK[mark]][cells.codes], "is not a number")
        fault(unread, f"does not have the decimal {_MARK_NAMES[mark]} of the rest of the column")
        if notation.votes(OTHER_MARK[mark]):
            fault(notation.doubts(".") | notation.doubts(","), "is ambiguous: the column mixes decimal marks")
        if not signed:
            fault(cells.rows_where(pc.less(exact, Decimal(0))), "is negative")
        rounded = pc.round(exact, kind.scale, round_mode="half_towards_infinity")
        fits = pc.less(pc.abs(rounded), Decimal(10) ** (kind.precision - kind.scale))
        fault(cells.rows_where(pc.invert(fits)), "is too large")
        inexact = cells.rows_where(pc.greater(pc.abs(pc.subtract(exact, rounded)), _FLOAT_NOISE))
        if rounds:
            self.warn(*self._in_column(names, inexact), f"is rounded to {kind.scale} decimals")
        else:
            fault(inexact, f"has more than {kind.scale} decimals")
        return pc.if_else(fits, rounded, None).cast(kind)

    def _decimal_mark(self, names: Sequence[str], notation: Notation, alike: Sequence[str]) -> str:
        """By the column's own values, else by the other columns', else by the file's dialect."""
        if notation.votes(".") or notation.votes(","):
            return max(OTHER_MARK, key=lambda mark: (notation.votes(mark), mark == self._grid.decimal_mark))
        doubted = [mark for mark in OTHER_MARK if notation.doubts(mark).any()]
        if not doubted:
            return "."
        shown = {mark for marks in self._marks_shown.values() for mark in marks}
        # People who type 4.5 kW also type 2.700 kWh, so a point proves something only about its own quantity.
        if shown == {","} or (shown == {"."} and any(self._marks_shown.get(other) for other in alike)):
            return shown.pop()
        mark = doubted[0]
        if len(doubted) == 1 and shown <= {mark} and mark in (self.layout.decimal_mark, self._grid.decimal_mark):
            return mark
        rows, name = self._in_column(names, notation.doubts(mark))
        text = str(self.cells(name).at(int(rows.argmax())))
        if doubted == ["."] and not shown and self._groups_thousands([*names, *alike]):
            if not self._told_of_thousands:
                self.warn(rows, name, f"is read as {text.replace('.', '')}: in this file a point marks thousands")
            self._told_of_thousands = True
            return ","
        raise Refused(
            self.place(int(rows.argmax()), name),
            f"{text!r} is ambiguous: nothing in the file shows whether the {_MARK_NAMES[mark]} marks "
            f"thousands or decimals. Write {text.replace(mark, '')} or {text}0",
        )

    def _groups_thousands(self, names: Sequence[str]) -> bool:
        """An Italian spreadsheet's whole numbers: 845 beside 12.345, and none like 1250."""
        if not self._grid.is_italian or names[0] not in self.layout.in_thousands:
            return False
        cells = self._stack(names)
        short, long = (
            cells.rows_where(pc.match_substring_regex(cells.values, form)) for form in (r"^[1-9]\d{0,2}$", r"^\d{4,}$")
        )
        return bool(short.any() and not long.any())

    @cached_property
    def _marks_shown(self) -> dict[str, set[str]]:
        notations = {name: Notation.of(self.cells(name)) for name in self.layout.numeric if self.has(name)}
        return {name: {mark for mark in OTHER_MARK if found.votes(mark)} for name, found in notations.items()}

    # Keys

    def unique_rows(
        self, keys: Sequence[pa.Array], values: Sequence[pa.Array], what: str, *, rejects: bool = False
    ) -> Mask:
        """The first row of each key. Rows that share a key and differ are all at fault, or with `rejects` left out."""
        first = np.ones(len(self), np.bool_)
        groups = group_codes(keys)
        shared = np.flatnonzero((np.bincount(groups)[groups] > 1) & ~self.bad)
        if not len(shared):
            return first
        shared = shared[np.argsort(groups[shared], kind="stable")]
        contents = group_codes([column.take(shared) for column in values]) if values else np.zeros(len(shared))
        same_key = groups[shared[1:]] == groups[shared[:-1]]
        first[shared[1:][same_key]] = False
        differs = same_key & (contents[1:] != contents[:-1])
        # For each key in conflict, two rows that disagree.
        earlier, later = shared[:-1][differs], shared[1:][differs]
        pairs = dict(zip(groups[earlier].tolist(), zip(earlier.tolist(), later.tolist(), strict=True), strict=True))
        conflicts = np.isin(groups, list(pairs))

        def cause(row: int) -> str:
            one, other = pairs[groups[row]]
            return f"{self.line(one)} and {self.line(other)} give different values for the same {what}"

        (self.reject if rejects else self.fault)(conflicts, None, cause)
        self.warn(~first & ~conflicts, None, "repeats an earlier row, and counts once")
        return first
