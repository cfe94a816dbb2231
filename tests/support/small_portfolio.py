"""Four made-up points for the DAG tests. The last has an offer that does not exist, so it is held."""

from datetime import datetime, time

from bolletta.civil_time import add_months, last_day, parse_month
from bolletta.ledger import Ledger
from bolletta.ledger.runs import issued_runs
from bolletta.samples import gme, sii, tables
from tests.support.documents import PERSON
from tests.support.retailer import Retailer, days_of, pod

BILLED = [pod(1), pod(2), pod(3)]
HELD = pod(4)
NO_WAITING = "[limits]\ninbox_quiet_seconds = 0\n"


def delivery(*months, prices=True):
    """The contracts, and each month's curves and prices, by file name."""
    contract = {"start_date": f"{months[0]}-01", "use": "resident", "power_kw": 3, "area": "NORD"} | PERSON
    offers = dict.fromkeys(BILLED, "duferco-dinamica") | {HELD: "no-such-offer"}
    rows = [{"pod": point, "customer_id": point[-4:], "offer": offer} | contract for point, offer in offers.items()]
    found = {"contracts.csv": tables.table_csv(rows)}
    for month in months:
        first = parse_month(month)
        quarters = sii.quarter_count(first, last_day(first))
        curves = [sii.curve_block(point, first, [50 + 10 * step] * quarters) for step, point in enumerate(offers)]
        found[sii.file_name("PDO2G", datetime.combine(add_months(first, 1), time(6)))] = sii.flow("PDO2G", curves)
        if prices:
            found[f"prices-{month}.xlsx"] = gme.yearly_workbook(
                {day: gme.made_up_prices(day) for day in days_of(month)}
            )
    return found


def small_retailer(folder, *months, settings="", prices=True):
    retailer = Retailer(folder, settings)
    for name, content in delivery(*months, prices=prices).items():
        retailer.load(content, name)
    return retailer


def fill_inbox(home, contents):
    for name, content in contents.items():
        (home.inbox / name).write_bytes(content)


def issued_invoices(home):
    """The month and the number of invoices of each issued run that has any, in the order of issue."""
    with Ledger(home).read() as connection:
        runs = issued_runs(connection)
    return [(f"{run.billing_month:%Y-%m}", run.invoice_count) for run in runs if run.invoice_count]
