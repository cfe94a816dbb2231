"""Format 1."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "home",
        sa.Column("format_version", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("last_arrival", sa.BigInteger, nullable=False),
        sa.Column("last_commit", sa.BigInteger, nullable=False),
    )
    op.create_table(
        "sources",
        sa.Column("source_id", sa.BigInteger, primary_key=True, autoincrement=False),
        sa.Column("commit_seq", sa.BigInteger, nullable=False, index=True),
        sa.Column("sha256", sa.Text, nullable=False),
        sa.Column("pod", sa.Text, nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("archive_path", sa.Text),
        sa.Column("row_count", sa.BigInteger, nullable=False),
        sa.Column("loaded_at", sa.DateTime, nullable=False),
        sa.UniqueConstraint("sha256", "pod", name="uq_sources_content"),
    )
    op.create_table(
        "refusals",
        sa.Column("refusal_id", sa.Integer, primary_key=True),
        sa.Column("sha256", sa.Text, nullable=False, index=True),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("scope", sa.Text, nullable=False),
        sa.Column("place", sa.Text, nullable=False),
        sa.Column("cause", sa.Text, nullable=False),
        sa.Column("refused_at", sa.DateTime, nullable=False),
    )
    op.create_table(
        "parts",
        sa.Column("path", sa.Text, primary_key=True),
        sa.Column("dataset", sa.Text, nullable=False),
        sa.Column("month", sa.Date),
        sa.Column("first_day", sa.Date),
        sa.Column("last_day", sa.Date),
        sa.Column("row_count", sa.BigInteger, nullable=False),
        sa.Column("size_bytes", sa.BigInteger, nullable=False),
        sa.Column("sha256", sa.Text, nullable=False),
        sa.Column("commit_seq", sa.BigInteger, nullable=False),
        sa.Column("newest_data_seq", sa.BigInteger, nullable=False),
        sa.Column("replaced_seq", sa.BigInteger),
        sa.Column("replaced_at", sa.DateTime),
    )
    op.create_table(
        "runs",
        sa.Column("run_id", sa.Text, primary_key=True),
        sa.Column("run_seq", sa.Integer, nullable=False, unique=True),
        sa.Column("status", sa.Text, nullable=False),
        sa.Column("billing_month", sa.Date, nullable=False),
        sa.Column("invoice_date", sa.Date, nullable=False),
        sa.Column("restricted", sa.Boolean, nullable=False),
        sa.Column("shard_count", sa.Integer, nullable=False),
        sa.Column("watermark", sa.BigInteger, nullable=False),
        sa.Column("predecessor_count", sa.Integer, nullable=False),
        sa.Column("tariffs_digest", sa.Text, nullable=False),
        sa.Column("code_version", sa.Text, nullable=False),
        sa.Column("created_at", sa.DateTime, nullable=False),
        sa.Column("point_count", sa.Integer),
        sa.Column("held_count", sa.Integer),
        sa.Column("invoice_count", sa.Integer),
        sa.Column("total_cents", sa.BigInteger),
        sa.Column("issue_seq", sa.Integer, unique=True),
        sa.Column("issued_at", sa.DateTime),
        sa.Column("first_number", sa.Integer),
    )
    op.create_table(
        "run_files",
        sa.Column("path", sa.Text, primary_key=True),
        sa.Column("run_id", sa.Text, sa.ForeignKey("runs.run_id"), nullable=False, index=True),
        sa.Column("result", sa.Text, nullable=False),
        sa.Column("shard", sa.Integer),
        sa.Column("row_count", sa.BigInteger, nullable=False),
        sa.Column("sha256", sa.Text, nullable=False),
    )
    op.create_table(
        "check_results",
        sa.Column("result_id", sa.Integer, primary_key=True),
        sa.Column("run_id", sa.Text, index=True),
        sa.Column("month", sa.Date, nullable=False),
        sa.Column("suite", sa.Text, nullable=False),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("blocking", sa.Boolean, nullable=False),
        sa.Column("outcome", sa.Text, nullable=False),
        sa.Column("detail", sa.Text, nullable=False),
        sa.Column("checked_at", sa.DateTime, nullable=False),
    )
    op.execute("INSERT INTO home (format_version, last_arrival, last_commit) VALUES (1, 0, 0)")
