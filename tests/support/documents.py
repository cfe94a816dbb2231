"""A made-up retailer with one customer for each kind of bill, and ways of reading what it renders."""

import re
import subprocess
from datetime import date
from decimal import Decimal
from pathlib import Path

from tests.support.retailer import Retailer, pod

MANUAL = Path(__file__).resolve().parents[2] / "docs" / "documents.md"
# The manual's example is the seller of every test, so that it stays valid.
SELLER = re.search(r"```toml\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)[1]

APRIL, MAY, JUNE = date(2026, 4, 1), date(2026, 5, 1), date(2026, 6, 1)
HOUSEHOLD, ESTIMATED, OFFICE, TWO_MONTHS, CREDITED, WITHDRAWN, ONE_OFF, MISTYPED, TWO_PHASES, ODD_NAME = map(
    pod, range(1, 11)
)
ODD_TEXT = '=Zoë <b>&amp; "D\'Alì" #panic() $x$ ]]> ../*_ Иван 李'

PERSON = {
    "name": "Cliente di Prova",
    "tax_code": "RCCMNL83S18D969H",  # python-stdnum's example
    "address": "Via di Prova 1",
    "postcode": "20121",
    "city": "Milano",
    "province": "MI",
    "supply_address": "Via di Prova 1, 20121 Milano (MI)",
}
FIRM = PERSON | {"name": "Impresa di Prova S.r.l.", "tax_code": "", "vat_number": "76543210157", "use": "business"}


def contract(point, base=PERSON, **columns):
    return {"pod": point, "start_date": "2026-04-01", **base, **columns}


def with_seller_keys(keys):
    return SELLER.replace("[seller]\n", f"[seller]\n{keys}\n")


def varied_retailer(folder):
    """April and May are issued on time. June is issued two years late, so its amounts may have lapsed."""
    retailer = Retailer(folder, SELLER)
    leaving = {"end_date": "2026-04-30"}
    retailer.contracts(
        contract(HOUSEHOLD, options="green+domustech", social_bonus=3, formulation="bands"),
        contract(ESTIMATED, annual_kwh=2400, offer="duferco-pianeta-blu", payment="other"),
        contract(
            OFFICE, FIRM, offer="argos-business-dinamico", power_kw=30, payment="other", split_payment="yes",
            sdi_code="UF0000",
        ),
        contract(TWO_MONTHS, FIRM, offer="duferco-placet-variabile", power_kw=6, pec="prova@pec.example"),
        contract(CREDITED, **leaving),
        contract(WITHDRAWN, **leaving),
        contract(ONE_OFF, **leaving),
        contract(MISTYPED, tax_code="RCCMNL83S18D969X"),
        contract(
            TWO_PHASES, FIRM, offer="duferco-fix-adagio", activated_on="2025-05-16", power_kw=10,
            vat_number="DE123456788", country="DE", postcode="W-1", province="", city="Köln",
        ),
        contract(ODD_NAME, name=ODD_TEXT, address=ODD_TEXT * 2, customer_id="../<C&10>"),
    )  # fmt: skip
    months = ("2026-04", "2026-05", "2026-06")
    retailer.prices(*months, price=lambda start: 90 + start.hour * 2 + start.month)
    retailer.pra(*months)
    retailer.curves({HOUSEHOLD: lambda start: f"0.{start.hour + start.month * 3:02}"}, *months)
    ends = ("2026-03-31", "2026-04-30", "2026-05-31", "2026-06-30")
    retailer.readings(
        *(
            (point, day, (1000 + step * 90, 800 + step * 70, 900 + step * 81))
            for point in (TWO_MONTHS, CREDITED, WITHDRAWN, ONE_OFF, MISTYPED, TWO_PHASES, ODD_NAME)
            for step, day in enumerate(ends)
        ),
        (ESTIMATED, ends[0], 5000),
    )
    retailer.table(
        [
            {"pod": OFFICE, "date": day, "f1": step * 3000, "f2": step * 900, "f3": step * 700}
            | {"reactive_f1": step * 2000, "reactive_f2": step * 100, "injected_f3": step * 10}
            for step, day in enumerate(ends)
        ]
    )
    retailer.table(
        [
            {"pod": HOUSEHOLD, "date": "2026-05-01", "item": "tv_licence"},
            {"pod": ODD_NAME, "date": "2026-05-02", "item": "credit", "amount_eur": -3, "description": ODD_TEXT},
        ]
    )
    retailer.bill("2026-04", issue=True)

    retailer.readings((ESTIMATED, ends[1], 5170), (ESTIMATED, ends[2], 5390), (CREDITED, ends[1], (1050, 840, 950)))
    retailer.table([{"pod": WITHDRAWN, "start_date": "2026-04-01", "cancelled": "yes"}])
    retailer.table([{"pod": ONE_OFF, "date": "2026-04-20", "item": "paperwork"}])
    # In two shards, whose invoices must share one run of numbers and file names.
    Retailer(folder, "points_per_shard = 6\n" + SELLER).bill("2026-05", issue=True)
    retailer.bill("2026-06", "2028-09-10", issue=True)
    return retailer


def pdf_pages(path):
    """Each page's text as poppler reads it, with single spaces."""
    shown = subprocess.run(["pdftotext", "-layout", path, "-"], check=True, capture_output=True, text=True).stdout
    return [" ".join(page.split()) for page in shown.split("\f")[:-1]]


def pdf_text(path):
    return " ".join(pdf_pages(path))


def euros(text):
    """−1.234,56 € as a number."""
    return Decimal(text.removesuffix(" €").replace(".", "").replace(",", ".").replace("−", "-"))
