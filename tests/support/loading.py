"""Made-up flows, a look at what a home holds, and child processes to load in."""

import io
import multiprocessing
import zipfile
from datetime import date, datetime

import pyarrow as pa
import pyarrow.parquet as pq
from sqlalchemy import select

from bolletta.home import Home
from bolletta.ingest.document import Document
from bolletta.ingest.recognition import read_document
from bolletta.ingest.steps.repeats import settle_repeats
from bolletta.lake.datasets import DATASETS
from bolletta.ledger import Ledger, catalog, schema
from bolletta.samples import sii

POD = "IT999E00000001"
DAY = date(2026, 5, 31)
SENT_AT = datetime(2026, 6, 3, 6)
CONTRACT_HEADER = "pod,customer_id,offer,start_date,end_date,use,power_kw,area\n"


def pod(number):
    return f"IT999E{number:08}"


def reading(number=1, total_wh=1000):
    return sii.flow("PNO", [sii.register_block(pod(number), DAY, [total_wh])])


def flow_name(sequence=1, code="PNO"):
    return sii.file_name(code, SENT_AT, sequence)


def contract(number=1, start="2026-01-01", end="", power_kw=3):
    return f"{pod(number)},C{number},duferco-dinamica,{start},{end},resident,{power_kw},NORD\n"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def write(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


def read(content):
    return settle_repeats(read_document(Document("flow.xml", content)))


def rejected(code, *blocks):
    """Why a flow loses these blocks, which must cost the sound points after them nothing."""
    first, last = sii.curve_block(pod(901), DAY, [7] * 96), sii.register_block(pod(902), DAY, [9])
    parsed, clean = read(sii.flow(code, [*blocks, first, last])), read(sii.flow(code, [first, last]))
    assert {name: rows for name, rows in parsed.tables.items() if rows.num_rows} == clean.tables
    (rejection,) = parsed.rejections
    return f"{rejection.place}: {rejection.cause}"


def configured(home, **limits):
    """The same home with these limits, and no wait for the inbox unless one is given."""
    lines = [f"{key} = {value}" for key, value in ({"inbox_quiet_seconds": 0} | limits).items()]
    (home.root / "bolletta.toml").write_text("\n".join(["[limits]", *lines]))
    return Home.open(home.root)


def parts(home):
    with Ledger(home).read() as connection:
        return catalog.parts_at(connection, catalog.watermark(connection))


def stored(home, dataset):
    """The rows that count, in order of arrival."""
    tables = [pq.ParquetFile(home.root / part.path).read() for part in parts(home) if part.dataset == dataset]
    return pa.concat_tables(tables or [DATASETS[dataset].stored.empty_table()]).sort_by("source_id").to_pylist()


def ledger_rows(home, name):
    table = schema.metadata.tables[name]
    with Ledger(home).read() as connection:
        return connection.execute(select(table).order_by(*table.primary_key)).all()


def start_child(work):
    """Run `work` in a daemonic child, as a Celery worker would. Forking spares it the imports."""
    child = multiprocessing.get_context("fork").Process(target=work, daemon=True)
    child.start()
    return child


def exit_code(child):
    child.join(120)
    if child.is_alive():
        child.kill()
    return child.exitcode
