"""`explain`: a point's bill, line by line, with its formulas and its sources."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

from bolletta.billing.manifest import Manifest
from bolletta.billing.results import bind_results
from bolletta.billing.shard import buckets_of, priced
from bolletta.errors import BollettaError
from bolletta.exports.explain_readings import explain_readings
from bolletta.exports.offer_terms import offer_terms
from bolletta.home import Home
from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text
from bolletta.ledger import Ledger, catalog
from bolletta.ledger.runs import Run, standing_runs

Row = dict[str, Any]

_CAUSES = {
    "contract": "the contract changed",
    "meter_data": "the meter data changed",
    "estimate_replaced": "real data replaced an estimate",
    "prices": "prices were corrected",
    "profile": "the PRA or the profile changed",
    "peak_hours": "the capacity peak hours changed",
    "tariffs": "a rate or the offer changed",
    "charges": "a one-off item changed",
    "reissue": "the invoice is reissued",
    "review": "the month was worked out again",
}
_PROFILES = {"pra": "the PRA of {area}", "flat": "the flat profile"}
_ESTIMATES = {"history": "the point's recent consumption", "declared": "the declared yearly consumption"}
_FILES_LISTED = 4


def explain(home: Home, pod: str, month: date) -> Iterator[str]:
    """The invoices of that billing month, and any later ones that bill or recalculate its supply."""
    with Ledger(home).read() as connection:
        standing = standing_runs(connection)
    runs = [run for run in standing if run.billing_month >= month]
    with Session(home) as session:
        bind_results(session, standing, pod=pod)
        numbers = dict(session.db.sql("select invoice_id, number from run_invoices").fetchall())
        bind_results(session, runs, pod=pod)
        session.set(month=month)
        invoices = session.rows(sql_text("exports/explain/invoices"))
        notes = session.rows(sql_text("exports/explain/unbilled"))
        looked = session.column("select run_id from run_states")
    if not invoices and not notes:
        raise BollettaError(f"no run has billed or held {pod} for {month:%Y-%m}")
    for run in runs:
        if own := [invoice for invoice in invoices if invoice["run_id"] == run.run_id]:
            yield from _explain_run(home, run, pod, own, numbers)
    for note in notes:
        yield f"{pod} in {month:%Y-%m}: {note['note']}"
    last_run = max((run for run in runs if run.run_id in looked), key=lambda run: run.run_seq)
    yield from explain_readings(home, last_run, pod, month)


def _explain_run(home: Home, run: Run, pod: str, invoices: Sequence[Row], numbers: dict[str, str]) -> Iterator[str]:
    with priced(home, Manifest.read(home, run.run_id), buckets_of(pod), [pod]) as stages:
        stages.build_skipped()
        session = stages.session
        bind_results(session, [run], pod=pod)
        session.set(run_id=run.run_id)
        formulas = {
            (row["period_from"], row["component"], row["band"]): row["formula"]
            for row in session.rows(sql_text("exports/explain/formulas"))
        }
        lines = [
            line | {"reverses_number": numbers.get(line["reverses_invoice_id"])}
            for line in session.rows(sql_text("exports/lines"))
        ]
        for invoice in invoices:
            session.set(invoice_id=invoice["invoice_id"])
            own = [line for line in lines if line["invoice_id"] == invoice["invoice_id"]]
            title = f"{invoice['document'].replace('_', ' ').capitalize()} {invoice['number'] or '(draft)'}"
            yield f"{title} of {invoice['date']}: {pod}, customer {invoice['customer_id']}, {invoice['offer']}"
            for _, month_lines in groupby(own, lambda line: line["supply_month"]):
                yield from _explain_month(session, invoice, list(month_lines), formulas)
            yield from _totals(invoice, own)


def _explain_month(session: Session, invoice: Row, lines: list[Row], formulas: dict[Any, str]) -> Iterator[str]:
    month = date.fromisoformat(f"{lines[0]['supply_month']}-01")
    yield f"\nSupply of {month:%Y-%m}"
    for usage in session.rows(
        "from run_usage where supply_month = ? and customer_id = ? order by period_from",
        [month, invoice["customer_id"]],
    ):
        yield from _consumption(usage)
    for reading in session.rows("from run_readings where supply_month = ? order by day, event desc", [month]):
        shown = [_kwh(reading[band]) for band in ("f1_wh", "f2_wh", "f3_wh") if reading[band] is not None]
        multiplier = f", multiplier {_plain(reading['active_multiplier'])}" if reading["active_multiplier"] else ""
        figures = " / ".join(shown) or _kwh(reading["total_wh"])
        yield f"  {reading['event'].capitalize()} of {reading['day']} ({reading['quality']}): {figures}{multiplier}"
    yield from _input_files(session, month)
    yield from offer_terms(session, month, invoice["customer_id"])
    if reversals := [line for line in lines if line["kind"] == "reversal"]:
        yield from _changes(session, month, reversals)
    charges = [line for line in lines if line["kind"] == "charge"]
    for section, section_lines in groupby(charges, lambda line: line["section"]):
        yield f"\n  {section.capitalize()}"
        for line in section_lines:
            product = f"{_plain(line['quantity'])} {line['unit']} x {_plain(line['unit_price_eur'])}"
            marks = "".join(f" ({mark})" for mark in ("estimated", "provisional") if line[mark])
            yield f"    {line['description']}: {product} = {line['amount_eur']}{marks}"
            # Excise is for the whole month, so its line may start before the span that carries it.
            starts = (day for day, _, _ in formulas if line["period_from"] <= day <= line["period_to"])
            if formula := next(
                filter(None, (formulas.get((day, line["component"], line["band"])) for day in starts)), None
            ):
                yield f"      {formula}"
            yield f"      source: {line['source']}"


def _consumption(usage: Row) -> Iterator[str]:
    bands = ", ".join(f"{band} {_kwh(usage[f'{band.lower()}_wh'])}" for band in ("F1", "F2", "F3"))
    period = f"{usage['period_from']} to {usage['period_to']}"
    yield f"  {period}: {_kwh(usage['total_wh'])} kWh ({bands}), class {usage['tariff_class']}, {usage['formulation']}"
    if usage["curve_wh"] or not usage["profile"]:
        yield f"    {_kwh(usage['curve_wh'])} kWh come from the meter's curves"
    if usage["profile"]:
        profile = _PROFILES[usage["profile"]].format(area=usage["area"])
        reason = f", because the PRA of {usage['area']} is incomplete" * usage["lacks_pra"]
        yield f"    {_kwh(usage['total_wh'] - usage['curve_wh'])} kWh are spread over the hours by {profile}{reason}"
    if usage["estimated"]:
        basis = usage["estimate_basis"]
        yield (
            f"    Days without data are estimated from {_ESTIMATES[basis]}"
            if basis
            else "    The distributor estimated it"
        )


def _input_files(session: Session, month: date) -> Iterator[str]:
    for used in session.rows(sql_text("exports/explain/inputs")):
        if used["month"] == month:
            with Ledger(session.home).read() as connection:
                names = sorted(catalog.source_names(connection, used["source_ids"]).values())
            if len(names) > _FILES_LISTED and used["role"] in ("prices", "PRA"):
                names = [names[0], f"and {len(names) - 1} more, up to {names[-1]}"]
            yield from (f"  {used['role'] + ':' if not index else '':<10} {name}" for index, name in enumerate(names))


def _changes(session: Session, month: date, reversals: list[Row]) -> Iterator[str]:
    causes = sorted({_CAUSES.get(cause, cause) for line in reversals for cause in line["cause"].split("+")})
    earlier = ", ".join(sorted({line["reverses_number"] for line in reversals}))
    taken_back = -sum(line["amount_eur"] for line in reversals)
    yield f"\n  Recalculated because {' and '.join(causes)}: {taken_back} EUR billed on invoice {earlier} is taken back"
    for change in session.rows(sql_text("exports/explain/changes")):
        if change["supply_month"] == month:
            quantities = f"quantity {_plain(change['old_quantity'])} -> {_plain(change['new_quantity'])}"
            amounts = f"{change['old_eur']} -> {change['new_eur']} EUR ({change['difference_eur']:+})"
            yield f"    {change['component']}: {quantities}, {amounts}"


def _totals(invoice: Row, lines: list[Row]) -> Iterator[str]:
    rates = sorted({line["vat_rate"] for line in lines})
    bases = (
        f"{_plain(rate)}% on {sum(line['amount_eur'] for line in lines if line['vat_rate'] == rate)}" for rate in rates
    )
    yield f"\nNet {invoice['net_eur']} + VAT {invoice['vat_eur']} ({', '.join(bases)}) = {invoice['total_eur']} EUR"
    if invoice["split_payment"]:
        yield f"Split payment: the customer pays {invoice['payable_eur']} EUR"
    yield ""


def _plain(number: Decimal) -> str:
    return f"{number.normalize():f}"


def _kwh(energy_wh: int) -> str:
    return _plain(Decimal(energy_wh).scaleb(-3))
