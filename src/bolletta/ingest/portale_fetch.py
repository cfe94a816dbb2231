"""Loading the Portale Offerte's parameter file from its site, when it has changed."""

import hashlib
from dataclasses import dataclass, field
from datetime import date, timedelta
from urllib.parse import urlsplit

import requests
from sqlalchemy import select

from bolletta.errors import BollettaError, UsageError
from bolletta.home import Home
from bolletta.ingest.document import Document, Parsed, Refused
from bolletta.ingest.formats.parameters import date_in_name
from bolletta.ingest.loader import load_parsed
from bolletta.ingest.recognition import read_table
from bolletta.lake.datasets import PARAMETERS
from bolletta.lake.session import Session
from bolletta.ledger import Ledger, catalog, schema
from bolletta.tariffs.portale import ParameterFile, parameter_files, quarter_of

LOOK_BACK_DAYS = 7
_LARGEST_BYTES = 1_000_000  # a real file has ten thousand


@dataclass
class RatesReport:
    file_name: str
    outcome: str  # a sentence for the operator
    is_loaded: bool = False
    passed_over: list[str] = field(default_factory=list)  # the later days without a file, each with the cause
    doubts: list[str] = field(default_factory=list)


class _NoFile(Exception):
    """The site answered, but not with that day's parameters."""


def fetch_rates(home: Home, day: date, *, timeout_seconds: float = 60) -> RatesReport:
    """The file of `day`, or else the latest of the week before it."""
    base_url = _checked(home.settings.portale_url)
    passed_over = []
    for tried in (day - timedelta(days=back) for back in range(LOOK_BACK_DAYS + 1)):
        name = f"PO_Parametri_Mercato_Libero_E_{tried:%Y%m%d}.csv"
        try:
            content = _download(f"{base_url}/parametriML/{tried.year}_{tried.month}/{name}", timeout_seconds)
            parsed = _parameters(home, name, content)
        except _NoFile as cause:
            passed_over.append(f"{tried}: {cause}")
            continue
        lack = f" It is of the quarter before, and has no rate for {day:%Y-%m}." * (tried < quarter_of(day))
        if reason := _reason_to_skip(home, tried, content, parsed):
            return RatesReport(name, f"{name} was not loaded: {reason}.{lack}", passed_over=passed_over)
        doubts = load_parsed(home, name, content, parsed).warnings
        return RatesReport(name, f"{name} is loaded.{lack}", True, passed_over, doubts)
    raise BollettaError(
        f"{base_url} has no parameter file for {day} or the {LOOK_BACK_DAYS} days before it ({passed_over[0]}). "
        "Check portale_url in bolletta.toml, or download the file and load it with `bolletta ingest`"
    )


def _checked(base_url: str) -> str:
    try:
        url = urlsplit(base_url)
        is_plain = url.scheme in ("http", "https") and url.hostname and "@" not in url.netloc and url.port != 0
    except ValueError:
        is_plain = False
    if not is_plain or "?" in base_url or "#" in base_url:
        raise UsageError("portale_url must be an http or https address of a folder, with no user or password in it")
    return base_url.rstrip("/")


def _download(url: str, timeout_seconds: float) -> bytes:
    """An error whose cause is an OSError, as requests' are, is one that Airflow tries again."""
    try:
        # A redirect leads to a notice, and rates are taken only from the address that was set.
        with requests.get(url, timeout=timeout_seconds, stream=True, allow_redirects=False) as response:
            if response.status_code in (204, 404, 410) or response.is_redirect:
                raise _NoFile(f"HTTP {response.status_code}")
            response.raise_for_status()
            content = b""
            for chunk in response.iter_content(_LARGEST_BYTES // 10):
                if len(content := content + chunk) > _LARGEST_BYTES:
                    raise _NoFile("the answer is too large to be the file")
            return content
    except requests.RequestException as error:
        if isinstance(error, requests.HTTPError):
            trouble = f"HTTP {error.response.status_code}"
        elif isinstance(error, requests.exceptions.SSLError):
            trouble = "no secure connection; check its certificate"
        else:
            trouble = "timed out" if isinstance(error, requests.Timeout) else "the connection failed"
        raise BollettaError(f"{url} was not fetched ({trouble}): try later") from error


def _parameters(home: Home, name: str, content: bytes) -> Parsed:
    if not content.strip():
        raise _NoFile("the file is empty")
    try:
        parsed = read_table(Document(name, content, limits=home.settings.limits))
    except Refused as refusal:
        is_damaged = b"nome_parametro" in content[:100]
        raise _NoFile(f"the file is damaged: {refusal}" if is_damaged else "a notice came in its place") from None
    if parsed.tables.keys() != {PARAMETERS.name} or not parsed.tables[PARAMETERS.name].num_rows:
        raise _NoFile("the answer holds no parameters")
    return parsed


def _reason_to_skip(home: Home, day: date, content: bytes, parsed: Parsed) -> str | None:
    sources = schema.sources.c
    with Ledger(home).read() as connection:
        parts = catalog.parts_at(connection, catalog.watermark(connection))
        same_bytes = select(sources.source_id, sources.name).where(
            sources.sha256 == hashlib.sha256(content).hexdigest()
        )
        twins = connection.execute(same_bytes).all()
    with Session(home) as session:
        session.bind(PARAMETERS, parts)
        files = parameter_files(session)
    known = [file for file in files if file.quarter == quarter_of(day) and file.published_on <= day]
    if known and _adds_nothing(parsed, known[-1]):
        return f"it has nothing that the file of {known[-1].published_on} lacks"
    # The site goes on serving a wrong file under each new day's name.
    standing = {file.source_id for file in files}
    for source_id, name in twins:
        if source_id not in standing and quarter_of(date_in_name(name) or date.min) == quarter_of(day):
            return f"it is a copy of {name}, which was withdrawn"
    return None


def _adds_nothing(parsed: Parsed, known: ParameterFile) -> bool:
    """Also true of a copy that was cut short, which must not replace the whole one."""
    rows = parsed.tables[PARAMETERS.name].to_pylist()
    return all(known.parameters.get(row["parameter"]) == row["value"] for row in rows)
