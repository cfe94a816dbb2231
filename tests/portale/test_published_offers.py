"""Real offers import and bill, and `quote --portale` gives the figures that were published for them."""

from datetime import date
from decimal import Decimal
from xml.etree import ElementTree

import pytest

from bolletta.portale.importing import import_offers
from bolletta.portale.yearly_spend import Request, portale_quotes
from tests.support.portale import rows_of
from tests.support.retailer import Retailer, matching, pod, total

CENT = Decimal("0.01")
LUCE_SPRINT = "027095ESVML02XXLUCESPRINTIGL0426"
PASSED_THROUGH = ("cdispd", "dispatching", "capacity_monthly", "capacity_protected", "dispbt", "gradual_recovery")


@pytest.fixture(scope="module")
def published(shared):
    return shared / "data" / "offers"


@pytest.fixture(scope="module")
def retailer(tmp_path_factory, published):
    retailer = Retailer(tmp_path_factory.mktemp("market"))
    reports = [import_offers(retailer.home, path) for path in sorted(published.glob("transcribed/*.xml"))]
    assert [filed.code for report in reports for filed, _ in report.left_out] == [LUCE_SPRINT]
    assert sum(len(report.new) for report in reports) == 45
    return retailer


def test_only_placet_rows_with_impossible_prices_are_left_out(home, published):
    path = published / "PO_Offerte_E_PLACET_20251113.csv"
    report = import_offers(home, path)
    # 12 prices above 1 EUR/kWh, two spreads of 1, and one code that is listed twice.
    assert (len(report.new), len(report.unchanged), len(report.left_out)) == (len(rows_of(path)) - 15, 1, 14)
    assert all(cause.endswith("is impossible") for _, cause in report.left_out)


def first_month_from_the_xml(offer):
    """300 kWh at a PUN of 0.1, by the published rules: every per-kWh row, a twelfth of each fee, less discounts."""
    per_kwh = Decimal("0.11") if offer.findtext(".//{*}TIPO_OFFERTA") == "02" else Decimal(0)
    per_kwh += sum(Decimal(value.text) for value in offer.iterfind(".//{*}VALORE_DISP"))
    fees = Decimal(0)
    for part in offer.iterfind("{*}ComponenteImpresa"):
        price, unit = Decimal(part.findtext(".//{*}PREZZO")), part.findtext(".//{*}UNITA_MISURA")
        if (part.findtext("{*}TIPOLOGIA"), part.findtext("{*}MACROAREA")) != ("02", "06"):
            per_kwh += price * (unit == "03")  # none of these offers has prices that differ by band
            fees += price / 12 * (unit == "01") + price * (unit == "05")
    for part in offer.iterfind("{*}Sconto"):
        if part.findtext(".//{*}CONDIZIONE_APPLICAZIONE") == "00" and part.findtext("{*}VALIDITA") != "03":
            price, unit = Decimal(part.findtext(".//{*}PREZZO")), part.findtext(".//{*}UNITA_MISURA")
            fees -= {"01": price / 12, "05": price, "06": price * per_kwh * 3}[unit]
    return 300 * per_kwh + fees


def test_the_transcribed_offers_and_placet_rows_bill(retailer, published):
    expected, uses = {}, {}
    for path in published.glob("transcribed/*.xml"):
        for offer in ElementTree.parse(path).getroot():
            if (code := offer.findtext(".//{*}COD_OFFERTA")) != LUCE_SPRINT:
                expected[code] = first_month_from_the_xml(offer)
                uses[code] = "business" if offer.findtext(".//{*}TIPO_CLIENTE") == "02" else "resident"
    path = published / "PO_Offerte_E_PLACET_20251113.csv"
    import_offers(retailer.home, path, seller="01985180189")
    for row in matching(rows_of(path), p_iva="01985180189"):
        code, price = (
            row["cod_offerta"],
            {name: Decimal(row[name] or 0) for name in row if name[:3] in ("p_f", "p_v", "alp")},
        )
        uses[code] = "resident" if row["tipo_cliente"] == "domestico" else "business"
        bands = price["p_vol_f1"] + price["p_vol_f2"] + price["p_vol_f3"] + price["p_vol_bf1"] + 2 * price["p_vol_bf23"]
        energy = 100 * bands or 330 * (Decimal("0.1") + price["alpha"])
        expected[code] = energy + (price["p_fix_f"] + price["p_fix_v"]) / 12

    points = {pod(place): code for place, code in enumerate(expected, 1)}
    retailer.contracts(
        *(
            {"pod": point, "offer": code, "use": uses[code], "start_date": "2026-10-01"}
            for point, code in points.items()
        )
    )
    retailer.prices("2026-10")
    retailer.readings(*((point, "2026-09-30", (100, 100, 100)) for point in points))
    retailer.readings(*((point, "2026-10-31", (200, 200, 200)) for point in points))
    assert retailer.bill("2026-10").invoice_count == 45 + 4, retailer.export("held", "2026-10")
    sales = [line for line in retailer.export("lines", "2026-10") if line["section"] == "sales"]
    for point, code in points.items():
        own = [line for line in matching(sales, pod=point) if line["component"] not in PASSED_THROUGH]
        assert abs(total(own) - expected[code]) <= CENT / 2 * len(own), code
    assert {line["component"] for line in sales} >= set(PASSED_THROUGH[:5])


def request(offer, row, kwh, index):
    return Request(offer, date.fromisoformat(row["date"]).replace(day=1), kwh, Decimal(row["kw"]), row["use"], index)


def test_the_portales_own_results_are_met(retailer, published):
    rows = matching(rows_of(published / "transcribed" / "portale_answers.csv"), role="test")
    requests = []
    for row in rows:
        # One offer's terms were not published with its results, which are its regulated amounts.
        offer = row["code"].lower() if row["part"] == "sales" else "000592esfml03xxdbx0426xmiafixsma"
        kwh = {band.upper(): Decimal(row[f"kwh_{band}"]) for band in ("f1", "f2", "f3")}
        index = {pair[:2]: Decimal(pair[3:]) * 1000 for pair in row["index"].split()}
        requests.append(request(offer, row, kwh, index))
    for row, spend in zip(rows, portale_quotes(retailer.home, requests), strict=True):
        assert abs(spend[f"{row['part']}_eur"] - Decimal(row["eur"])) <= CENT, row
    assert len(rows) == 13


def test_the_sellers_comparison_sheets_are_met(retailer, published):
    rows = rows_of(published / "transcribed" / "schede_answers.csv")
    requests = []
    for name in dict.fromkeys(row["name"] for row in rows):
        sheet, offer, index = matching(rows, name=name), name.lower().replace(".", "").replace(" ", "-"), None
        terms, kind = sheet[0], "none" if sheet[0]["kind"] == "fixed" else "monthly"
        retailer.tariff_file(
            f"{offer}.yaml",
            f"""
            name: {name}
            source: its comparison sheet
            formulations: [mono]
            energy: [{{index: {kind}, after_losses: {terms["eur_per_kwh"]}}}]
            pass_through: [cdispd]
            charges:
              - {{component: fee, description: Quota fissa, price: {terms["eur_per_year"]}, unit: EUR/year}}
              - {{component: bonus, description: Bonus, price: -{terms["bonus_eur"]}, unit: EUR}}
            """,
        )
        for fitted in matching(sheet, role="fitted"):
            # The sheet does not print its index. 6,000 kWh and 6 kW, at the rates of the third quarter of 2026:
            per_kwh = Decimal(terms["eur_per_kwh"]) + Decimal("0.024") + Decimal("0.01473") + Decimal("0.033153")
            fixed = (
                Decimal(terms["eur_per_year"]) - Decimal(terms["bonus_eur"]) + Decimal("23.04") + 6 * Decimal("23.7188")
            )
            index = {"all": (Decimal(fitted["eur_before_taxes"]) - fixed - 6000 * per_kwh) / Decimal("6.6")}
        requests += [request(offer, row, {"all": Decimal(row["kwh"])}, index) for row in matching(sheet, role="test")]
    for row, spend in zip(matching(rows, role="test"), portale_quotes(retailer.home, requests), strict=True):
        assert abs(spend["total_eur"] - Decimal(row["eur_before_taxes"])) <= CENT, row
    assert len(requests) == 25
