"""What an operator should hear before an issue, because afterwards only `unissue` helps."""

from datetime import date

from bolletta.civil_time import add_months, last_day, today
from bolletta.home import Home
from bolletta.ledger import Ledger
from bolletta.ledger.runs import issued_runs

# From an invoice's date until its e-invoice must have reached SdI.
SDI_DAYS = 12


def doubts_about_issue(
    home: Home, month: date, invoice_date: date, *, last_month: date | None = None, for_all_points: bool = True
) -> list[str]:
    """`last_month` ends a backfill. Chosen points may be closed in mid-month."""
    doubts, age_days = [], (today() - invoice_date).days
    if age_days < 0:
        doubts.append(f"the invoice date, {invoice_date}, is in the future; once issued, no invoice may be earlier")
    elif age_days > SDI_DAYS:
        doubts.append(
            f"the invoice date, {invoice_date}, is {age_days:,} days ago, and an e-invoice must reach SdI within "
            f"{SDI_DAYS} days of its date"
        )
    last_month = last_month or month
    if for_all_points and invoice_date < last_day(last_month):
        doubts.append(
            f"{last_month:%Y-%m} has not ended on the invoice date, {invoice_date}, so it is billed in advance"
        )
    with Ledger(home).read() as connection:
        months = [run.billing_month for run in issued_runs(connection) if run.point_count and not run.restricted]
    if months and month < (first := min(months)):
        doubts.append(
            f"{month:%Y-%m} is before the home's first month, {first:%Y-%m}, so another system may have billed it. "
            "Once it is issued for all points, the next run bills every month between the two as well"
        )
    if months and month > (due := add_months(max(months), 1)):
        doubts.append(
            f"the last month issued is {max(months):%Y-%m}, so this run bills {due:%Y-%m} to {month:%Y-%m} together"
        )
    return doubts
