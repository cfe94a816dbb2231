"""`import-offers`: a published file's offers become files in the home, without harming any that is there."""

import secrets
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache, partial
from pathlib import Path

from pydantic import ValidationError

from bolletta.billing.results import bind_results
from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ingest import xml_text
from bolletta.ingest.document import Refused
from bolletta.lake.session import Session
from bolletta.ledger import Ledger
from bolletta.ledger.runs import issued_runs
from bolletta.portale.filed import Fields, Filed, LeftOut, clean
from bolletta.portale.free_market import read_free_market
from bolletta.portale.offer_text import is_unedited, offer_fields, offer_text, recorded_checksum
from bolletta.portale.placet import read_placet
from bolletta.resources import TARIFFS_DIR
from bolletta.tariffs.offer import Offer
from bolletta.tariffs.yaml_file import read_yaml

_LONGEST_ID = 64
_BYTES_PER_MB = 1 << 20
# Nothing that is billed depends on these.
_NOT_TERMS = {"source", "sold"}


@dataclass
class ImportReport:
    folder: Path
    new: list[Filed] = field(default_factory=list)
    updated: list[Filed] = field(default_factory=list)
    unchanged: list[Filed] = field(default_factory=list)
    kept: list[tuple[Filed, str]] = field(default_factory=list)  # the home's file stays, for this cause
    left_out: list[tuple[Filed, str]] = field(default_factory=list)


def import_offers(home: Home, path: Path, *, seller: str | None = None, code: str | None = None) -> ImportReport:
    """Nothing is written unless the whole file can be read."""
    report = ImportReport(home.tariffs / "offers")
    offers = _translated(home, path, seller, code, report)
    existing = {
        file.stem: file
        for folder in (TARIFFS_DIR / "offers", home.tariffs)
        for file in folder.rglob("*")
        if file.suffix.lower() in (".yaml", ".yml")
        and not any(part[0] == "." for part in file.relative_to(folder).parts)
    }
    billed = cache(partial(_billed_offers, home))
    for filed, fields in offers:
        file, text = existing.get(filed.offer_id), offer_text(fields, filed.warnings)
        before = file.read_text("utf-8", "replace") if file else ""
        if not file or not before:  # a power cut can leave a file empty
            report.new.append(filed)
        elif recorded_checksum(before) == recorded_checksum(text):
            report.unchanged.append(filed)
            continue
        elif not is_unedited(before):
            report.kept.append((filed, f"{file} was written or edited by hand, and the published offer differs"))
            continue
        elif filed.offer_id in billed() and (changes := _changed_terms(file, fields)):
            cause = f"it has been billed, and the published offer differs in {', '.join(changes)}"
            report.kept.append((filed, f"{cause}: add any new price to {file} from its date"))
            continue
        else:
            report.updated.append(filed)
        _write_whole(file or report.folder / f"{filed.offer_id}.yaml", text)
    return report


def _translated(
    home: Home, path: Path, seller: str | None, code: str | None, report: ImportReport
) -> list[tuple[Filed, Fields]]:
    if path.stat().st_size > home.settings.limits.file_mb * _BYTES_PER_MB:
        raise BollettaError(f"{path}: it is larger than limits.file_mb")
    content = path.read_bytes()
    try:
        listed = list((read_free_market if xml_text.head(content).startswith("<") else read_placet)(content))
    except Refused as refusal:
        raise BollettaError(f"{path}: {refusal}") from None
    chosen = [
        (filed, translate)
        for filed, translate in listed
        if (seller is None or (filed.seller_vat and _vat_digits(filed.seller_vat) == _vat_digits(seller)))
        and (code is None or code.strip().lower() in (filed.code.lower(), filed.offer_id))
    ]
    if not chosen:
        wanted = [f"of the seller {seller}"] * (seller is not None) + [f"with the code {code}"] * (code is not None)
        cause = f"none of its {len(listed):,} offers is {' and '.join(wanted)}" if listed else "it has no offers"
        raise BollettaError(f"{path}: {cause}")
    by_id = defaultdict(list)
    for filed, translate in chosen:
        try:
            if not 0 < len(filed.offer_id) <= _LONGEST_ID:
                raise LeftOut("its code is missing or too long")
            translate()
            by_id[filed.offer_id].append((filed, _validated(offer_fields(filed, clean(path.name)))))
        except LeftOut as cause:
            report.left_out.append((filed, str(cause)))
    return [offer for same in by_id.values() for offer in _one_of(same, report)]


def _vat_digits(number: str) -> str:
    """A spreadsheet drops the leading zeros."""
    return number.strip().upper().removeprefix("IT").strip().lstrip("0")


def _validated(fields: Fields) -> Fields:
    try:
        Offer.model_validate(fields)
    except ValidationError as error:
        fault = error.errors()[0]
        place = ".".join(str(step) for step in fault["loc"] if not isinstance(step, int))
        cause = ": ".join(filter(None, (place, fault["msg"].removeprefix("Value error, "))))
        raise LeftOut(f"an offer file cannot express it: {cause}") from None
    return fields


def _one_of(same: list[tuple[Filed, Fields]], report: ImportReport) -> list[tuple[Filed, Fields]]:
    """A code that is listed twice is one offer only if its terms are the same."""
    terms = [{key: value for key, value in fields.items() if key not in {*_NOT_TERMS, "name"}} for _, fields in same]
    if any(each != terms[0] for each in terms):
        places = " and ".join(filed.place for filed, _ in same)
        report.left_out += [(filed, f"{places} have this code, with different terms") for filed, _ in same]
        return []
    if len(same) > 1:
        same[0][0].warn("repeated_code", "The file lists this code more than once, with the same terms.")
        report.unchanged += [filed for filed, _ in same[1:]]
    return same[:1]


def _billed_offers(home: Home) -> set[str]:
    with Ledger(home).read() as connection:
        runs = issued_runs(connection)
    with Session(home) as session:
        bind_results(session, runs)
        return set(session.column("select distinct offer from run_lines"))


def _changed_terms(file: Path, fields: Fields) -> list[str]:
    before, after = vars(Offer.model_validate(read_yaml(file))), vars(Offer.model_validate(fields))
    return [name for name in after if name not in _NOT_TERMS and before[name] != after[name]]


def _write_whole(path: Path, text: str) -> None:
    path.parent.mkdir(exist_ok=True)
    unfinished = path.with_name(f".{secrets.token_hex(8)}.part")
    try:
        unfinished.write_text(text, "utf-8")
        unfinished.replace(path)
    except BaseException:
        unfinished.unlink(missing_ok=True)
        raise
