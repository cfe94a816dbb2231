"""The official examples and schemas."""

import re
from datetime import date

import pytest
from lxml import etree

from bolletta.ingest.formats.sii.fast_scan import FastScanner
from bolletta.ingest.formats.sii.reader import read_with
from bolletta.samples import sii
from tests.support.loading import DAY, POD, read

MASKED = "<Pod>ITxxxxxxxxxxxx</Pod>"


@pytest.fixture(scope="module")
def examples(shared):
    files = {path.name: path.read_text("utf-8-sig") for path in (shared / "data/meter/sii/examples").rglob("*.xml")}
    assert len(files) == 21
    return files


def in_wh(text):
    return int(text.replace(",", ""))


def totals_by_lxml(text):
    """Curve and register energy, worked out element by element. No example falls on a clock change."""
    root = etree.fromstring(text.encode())
    curve_wh = register_wh = 0
    for block in root.iter("DatiPod"):
        ka = in_wh(block.findtext("DatiPdp/Ka")) // 1000 if root.get("CodFlusso").endswith("2G") else 1
        for day in block.iter("Ea"):
            hours = [[day.get(f"E{4 * hour + quarter}") for quarter in (1, 2, 3, 4)] for hour in range(24)]
            curve_wh += ka * sum(in_wh(value) for hour in hours if all(hour) for value in hour)
        register_wh += sum(in_wh(each.text) for each in block.iter("EaM", *(f"EaF{n}" for n in range(1, 7))))
    return curve_wh, register_wh


def test_every_example_has_the_totals_of_its_elements(examples):
    for name, text in examples.items():
        text = text.replace(MASKED, f"<Pod>{POD}</Pod>")
        tables = read(text.encode()).tables
        totals = [
            sum(tables[each]["total_wh"].to_pylist()) if each in tables else 0 for each in ("curves", "registers")
        ]
        assert tuple(totals) == totals_by_lxml(text), name
        assert tables, name


def test_the_fast_scanner_takes_the_examples_without_comments(examples):
    for name, text in examples.items():
        content = re.sub(r"(?s)<!--.*?-->", "", text.replace(MASKED, f"<Pod>{POD}</Pod>")).encode()
        assert (
            read_with(FastScanner(content)).tables == read(text.replace(MASKED, f"<Pod>{POD}</Pod>").encode()).tables
        ), name


def test_the_masked_pod_is_refused(examples):
    (text,) = (text for text in examples.values() if MASKED in text)
    (rejection,) = read(text.encode()).rejections
    assert rejection.place.startswith("line 8") and "'ITxxxxxxxxxxxx' is not a POD" in rejection.cause


def whole_month(first_day, final_day, **options):
    values = [25_000] * sii.quarter_count(first_day, final_day)
    return sii.curve_block(POD, first_day, values, reactive_varh=values, injected_varh=values, peak_w=9, **options)


@pytest.mark.parametrize(
    ("schema", "code", "blocks"),
    [
        (
            "Flusso1-Periodico",
            "PDO2G",
            [
                whole_month(date(2026, 3, 1), date(2026, 3, 31), ka=25),
                whole_month(date(2026, 10, 1), date(2026, 10, 31), data_type="S", validated=False),
                whole_month(DAY, DAY, registers_wh=[1, 2, 3]),
                sii.curve_block(POD, DAY, [sii.ABSENT] * 50 + [1] * 46, reactive_varh=[0] * 96),
            ],
        ),
        (
            "Flusso1-Periodico",
            "PNO",
            [
                sii.register_block(POD, DAY, [1, 2, 3], reactive_varh=[4, 5, 6], peak_w=7),
                sii.register_block(POD, DAY, [1], reactive_varh=[4], collection="S"),
                sii.consumption_block(POD, DAY, DAY, [5]),
            ],
        ),
        (
            "Flusso2-Rettifica",
            "RFO2G",
            [
                whole_month(DAY, DAY, reason=2),
                whole_month(DAY, DAY, reason=6, registers_wh=[1, 2, 3]),
                sii.register_block(POD, DAY, [1, 2, 3], reason=1, collection="V"),
                sii.consumption_block(POD, DAY, DAY, [1, 2, 3], reason=5),
                sii.cancellation_block(POD, DAY),
                sii.cancellation_block(POD, DAY, whole_month=True),
            ],
        ),
    ],
    ids=["curves", "registers", "corrections"],
)
def test_made_up_flows_follow_the_official_schema(shared, schema, code, blocks):
    validator = etree.XMLSchema(file=str(shared / f"data/meter/sii/xsd/FlussiDatiMisuraPrelievoEE-{schema}.xsd"))
    validator.assertValid(etree.fromstring(sii.flow(code, blocks)))
