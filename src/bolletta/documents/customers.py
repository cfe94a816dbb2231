"""Whether invoices have the customer data that their documents need."""

from typing import Any

from bolletta.lake.session import Session
from bolletta.lake.sql_files import sql_text


def load_customer_rules(session: Session) -> None:
    seller = session.home.settings.seller
    session.set(seller_vat_number=seller.vat_number if seller else "")
    session.build("documents/customer_rules")


def customer_faults(session: Session) -> list[dict[str, Any]]:
    """`pod`, `invoice_id` and `fault` for each invoice of the view `run_invoices` whose data is missing or invalid."""
    load_customer_rules(session)
    return session.rows(sql_text("documents/customer_faults"))
