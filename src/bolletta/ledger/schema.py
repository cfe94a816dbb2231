"""The ledger's tables. A change here needs a migration and a new `FORMAT_VERSION`."""

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Date,
    DateTime,
    ForeignKey,
    Integer,
    MetaData,
    PrimaryKeyConstraint,
    String,
    Table,
    Text,
    UniqueConstraint,
)

FORMAT_VERSION = 2

metadata = MetaData()

# Alembic's own table. The revision that leads to format N is named N, in four digits.
alembic_version = Table(
    "alembic_version",
    MetaData(),
    Column("version_num", String(32), nullable=False),
    PrimaryKeyConstraint("version_num", name="alembic_version_pkc"),
)

# One row. Updating it is the write lock, on SQLite and PostgreSQL alike.
home = Table(
    "home",
    metadata,
    Column("format_version", Integer, primary_key=True, autoincrement=False),
    Column("last_arrival", BigInteger, nullable=False),
    Column("last_commit", BigInteger, nullable=False),
)

# A loaded document: a file, a member of a zip, an API answer, or an operator's release or undo.
sources = Table(
    "sources",
    metadata,
    Column("source_id", BigInteger, primary_key=True, autoincrement=False),
    Column("commit_seq", BigInteger, nullable=False, index=True),
    Column("sha256", Text, nullable=False),
    Column("pod", Text, nullable=False),  # the point, or the date, that only the file's name gave; else empty
    Column("name", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("archive_path", Text),
    Column("row_count", BigInteger, nullable=False),
    Column("loaded_at", DateTime, nullable=False),
    Column("withdrawn_seq", BigInteger, nullable=False, server_default="0"),  # its withdrawal's commit; else 0
    UniqueConstraint("sha256", "pod", "withdrawn_seq", name="uq_sources_content"),
)

# Who undid what, and why. Each is a source, whose kind is withdrawal, resend, reissue or unissue.
undos = Table(
    "undos",
    metadata,
    Column("source_id", BigInteger, ForeignKey("sources.source_id"), primary_key=True, autoincrement=False),
    Column("done_by", Text, nullable=False),
    Column("why", Text, nullable=False),
    Column("run_id", Text),  # the run taken back, or the invoice's
    Column("invoice_id", Text),
    Column("sdi_place", BigInteger),  # of a resend's file
    Column("removed_row_count", BigInteger),  # what a withdrawal took out of the lake
)

refusals = Table(
    "refusals",
    metadata,
    Column("refusal_id", Integer, primary_key=True),
    Column("sha256", Text, nullable=False, index=True),
    Column("name", Text, nullable=False),
    Column("scope", Text, nullable=False),  # file, row or set_aside
    Column("place", Text, nullable=False),
    Column("cause", Text, nullable=False),
    Column("refused_at", DateTime, nullable=False),
)

# A Parquet file of the lake. It counts from `commit_seq` until the `replaced_seq` of a compaction or withdrawal.
parts = Table(
    "parts",
    metadata,
    Column("path", Text, primary_key=True),
    Column("dataset", Text, nullable=False),
    Column("month", Date),
    Column("first_day", Date),
    Column("last_day", Date),
    Column("row_count", BigInteger, nullable=False),
    Column("size_bytes", BigInteger, nullable=False),
    Column("sha256", Text, nullable=False),
    Column("commit_seq", BigInteger, nullable=False),
    Column("newest_data_seq", BigInteger, nullable=False),  # below commit_seq only in a compacted part
    Column("replaced_seq", BigInteger),
    Column("replaced_at", DateTime),
)

runs = Table(
    "runs",
    metadata,
    Column("run_id", Text, primary_key=True),
    Column("run_seq", Integer, nullable=False, unique=True),
    Column("status", Text, nullable=False),  # planned, draft, failed, superseded, issued or unissued
    Column("billing_month", Date, nullable=False),
    Column("invoice_date", Date, nullable=False),
    Column("restricted", Boolean, nullable=False),  # to a list of points
    Column("shard_count", Integer, nullable=False),
    Column("watermark", BigInteger, nullable=False),  # the last commit that the run saw
    Column("predecessor_count", Integer, nullable=False),  # the runs issued before it was planned
    Column("tariffs_digest", Text, nullable=False),
    Column("code_version", Text, nullable=False),
    Column("created_at", DateTime, nullable=False),
    Column("point_count", Integer),
    Column("held_count", Integer),
    Column("invoice_count", Integer),
    Column("total_cents", BigInteger),
    Column("issue_seq", Integer, unique=True),
    Column("issued_at", DateTime),
    Column("first_number", Integer),  # in the year of invoice_date; the run's invoices follow on
    Column("number_pattern", Text),  # `[numbering]` as it was at the issue
    Column("number_start", Integer),
    Column("first_sdi_place", BigInteger),  # among all the e-invoice files that the home has named
    Column("retake", Integer),  # how often its numbers had been issued before, and taken back
)

# Where an issued run's documents have been written.
renderings = Table(
    "renderings",
    metadata,
    Column("run_id", Text, ForeignKey("runs.run_id"), primary_key=True),
    Column("format", Text, primary_key=True),
    Column("folder", Text, primary_key=True),  # relative if inside the home; empty if format 1 may have written some
)

run_files = Table(
    "run_files",
    metadata,
    Column("path", Text, primary_key=True),
    Column("run_id", Text, ForeignKey("runs.run_id"), nullable=False, index=True),
    Column("result", Text, nullable=False),
    Column("shard", Integer),  # empty for the run's recorded inputs
    Column("row_count", BigInteger, nullable=False),
    Column("sha256", Text, nullable=False),
)

check_results = Table(
    "check_results",
    metadata,
    Column("result_id", Integer, primary_key=True),
    Column("run_id", Text, index=True),  # empty for the daily checks
    Column("month", Date, nullable=False),
    Column("suite", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("blocking", Boolean, nullable=False),
    Column("outcome", Text, nullable=False),  # passed, failed or crashed
    Column("detail", Text, nullable=False),
    Column("checked_at", DateTime, nullable=False),
)
