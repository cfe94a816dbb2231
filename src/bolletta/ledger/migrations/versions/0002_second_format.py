"""Format 2: withdrawals and the other undos, renderings, and each run's own numbering."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    with op.batch_alter_table("sources") as sources:
        sources.add_column(sa.Column("withdrawn_seq", sa.BigInteger, nullable=False, server_default="0"))
        sources.drop_constraint("uq_sources_content", type_="unique")
        sources.create_unique_constraint("uq_sources_content", ["sha256", "pod", "withdrawn_seq"])
    op.create_table(
        "undos",
        sa.Column(
            "source_id", sa.BigInteger, sa.ForeignKey("sources.source_id"), primary_key=True, autoincrement=False
        ),
        sa.Column("done_by", sa.Text, nullable=False),
        sa.Column("why", sa.Text, nullable=False),
        sa.Column("run_id", sa.Text),
        sa.Column("invoice_id", sa.Text),
        sa.Column("sdi_place", sa.BigInteger),
        sa.Column("removed_row_count", sa.BigInteger),
    )
    op.add_column("runs", sa.Column("number_pattern", sa.Text))
    op.add_column("runs", sa.Column("number_start", sa.Integer))
    op.add_column("runs", sa.Column("first_sdi_place", sa.BigInteger))
    op.add_column("runs", sa.Column("retake", sa.Integer))
    op.create_table(
        "renderings",
        sa.Column("run_id", sa.Text, sa.ForeignKey("runs.run_id"), primary_key=True),
        sa.Column("format", sa.Text, primary_key=True),
        sa.Column("folder", sa.Text, primary_key=True),
    )
    # Format 1 named an e-invoice's file by its place among the issued invoices, and kept no record of `render`.
    op.execute(
        """
        update runs set
            number_pattern = '{year}/{number:07}',
            retake = 0,
            first_sdi_place = 1 + (
                select coalesce(sum(earlier.invoice_count), 0) from runs as earlier
                where earlier.issue_seq < runs.issue_seq
            )
        where status = 'issued'
        """
    )
    op.execute(
        "insert into renderings (run_id, format, folder) "
        "select run_id, 'fatturapa', '' from runs where status = 'issued' and invoice_count > 0"
    )
    op.execute("update home set format_version = 2")
