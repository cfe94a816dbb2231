"""Any spelling of the XML reads the same, the fast scanner agrees with the real parser, and damage is refused."""

import random
import re
from datetime import date

import pytest

from bolletta.ingest.document import Refused
from bolletta.ingest.formats.sii import scan
from bolletta.ingest.formats.sii.fast_scan import FastScanner, Unusual
from bolletta.ingest.formats.sii.reader import read_with
from bolletta.ingest.formats.sii.xml_scan import XmlScanner
from bolletta.samples import sii
from tests.support.loading import DAY, pod, read, reading

VALUES = [(index * 7919) % 10 ** (index % 8 + 1) for index in range(100)]
BLOCKS = [
    sii.curve_block(pod(1), date(2026, 10, 25), VALUES, registers_wh=[1, 20_000, 300], peak_w=5, ka=2),
    sii.curve_block(
        pod(2), DAY, [1] * 8 + [sii.ABSENT] * 88, reactive_varh=VALUES[:96], injected_varh=[sii.ABSENT] * 96
    ),
    sii.register_block(pod(3), DAY, [1234567], data_type="S"),
    sii.consumption_block(pod(4), DAY, DAY, [1, 2, 3], reason=4),
    sii.cancellation_block(pod(5), DAY),
]
TEXT = sii.flow("PDO2G", BLOCKS).decode()


def declared(encoding, text=TEXT):
    return text.replace("utf-8", encoding).replace("Made-up", "Città")


def reversed_attributes(text):
    return re.sub(r'( (Dst|E\d+)="[^"]*"){2,}', lambda found: " " + " ".join(found[0].split()[::-1]), text)


SPELLINGS = {
    "single quotes": TEXT.replace('"', "'").encode(),
    "attribute order": reversed_attributes(TEXT).encode(),
    "windows lines": TEXT.replace("><", ">\r\n\t<").replace(" E", "\r\n  E").encode(),
    "one line": TEXT.replace("\n", "").encode(),
    "spaces": re.sub(r">([\w,/]+)<", r"> \1\n<", TEXT).replace('E1="', 'E1 = " ').replace("</Ea>", "</Ea >").encode(),
    "comments": TEXT.replace("<Ea ", '<!-- <Ea E1="9,000">01</Ea> --><Ea ').replace(">20,", ">2<!---->0,").encode(),
    "a block in a comment": TEXT.replace("</Flusso", f"<!--{sii.register_block(pod(9), DAY, [1])}--></Flusso").encode(),
    "cdata and references": TEXT.replace("20,000<", "<![CDATA[20,000]]><").replace('="0,', '="0&#44;').encode(),
    "default namespace": TEXT.replace("<FlussoMisure", '<FlussoMisure xmlns="urn:example"').encode(),
    "prefixes": re.sub(r"<(/?)(\w)", r"<\1m:\2", TEXT).replace(" CodF", ' xmlns:m="urn:example" CodF').encode(),
    "no declaration": TEXT.partition("\n")[2].encode(),
    "blank first line": f"\n{TEXT}".encode(),
    "short decimals": re.sub(r'(,\d)00"', r'\1"', TEXT.replace(",000<", "<")).encode(),
    "utf-8 mark": declared("UTF-8").encode("utf-8-sig"),
    "utf-16 said, utf-8 written": declared("utf-16").encode(),
    **{name: declared(name).encode(name) for name in ("utf-16", "utf-16-be", "utf-32", "ISO-8859-1", "windows-1252")},
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_any_spelling_reads_the_same(name, monkeypatch):
    expected = read(TEXT.encode()).tables
    assert len(expected) == 4
    assert SPELLINGS[name] != TEXT.encode()
    monkeypatch.setattr("bolletta.ingest.formats.sii.reader._SMALL_BYTES", 0)
    assert read(SPELLINGS[name]).tables == expected


@pytest.mark.parametrize("scanner", [FastScanner, XmlScanner])
def test_a_file_reads_the_same_in_pieces(scanner, monkeypatch):
    expected = read(TEXT.encode()).tables
    monkeypatch.setattr(scan, "PIECE_BYTES", 300)
    assert len(list(scanner(TEXT.encode()))) > 2
    assert read_with(scanner(TEXT.encode())).tables == expected


FRAGMENTS = [
    *"<>/\"'=,.- \n&0159Eaé\0",
    *("<!--", "-->", "<!-- x -->", "<![CDATA[", "]]>", "<?x?>", "&amp;", "<x>", "</x>", "<x/>", "<x a='1' a='1'/>"),
    *("<DatiPod>", "</DatiPod>", "<DatiPod/>", "<Misura>", "</Misura>", "<Misura/>", "<Ea/>", "<Ea>01</Ea>", "<Ka/>"),
    *(' E1="0,001"', ' E96="1,000"', ' E97="0,000"', ' E0="0,000"', ' Dst="2"', "<EaM>1,000</EaM>", "1234567"),
]


def mutate(text, chance):
    # Most bytes are curve values, so half of the changes aim at a tag's edge.
    edges = [found.start() + chance.randrange(2) for found in re.finditer("[<>]", text)]
    at = chance.choice(edges) if edges and chance.random() < 0.5 else chance.randrange(len(text) + 1)
    start, end = sorted(chance.sample(edges, 2)) if len(edges) > 1 else (0, 0)
    return chance.choice(
        [
            lambda: text[:at] + chance.choice(FRAGMENTS) + text[at:],
            lambda: text[:at] + chance.choice(FRAGMENTS) + text[at + 1 :],
            lambda: text[:at] + text[at + chance.choice([1, 1, 2, 12]) :],
            lambda: text[:at] + re.sub(r"\d", str(chance.randrange(10)), text[at:], count=1),
            lambda: text[:at] + re.sub(r'( E\d+="[^"]*")( E\d+="[^"]*")', r"\2\1", text[at:], count=1),
            lambda: (
                text[:at]
                + re.sub(r"<(\w+)>[^<]*</\1>", chance.choice(["", r"<\1/>", r"\g<0>\g<0>"]), text[at:], count=1)
            ),
            lambda: chance.choice(
                [text[:at], text[:start] + text[end:], f"{text[:start]}<!--{text[start:end]}-->{text[end:]}"]
            ),
        ]
    )()


def scans(scanner, content):
    """Everything that the reader goes on to use."""
    opened = scanner(content)
    found = [
        {
            name: value.tolist() if hasattr(value, "tolist") else value
            for name, value in vars(each).items()
            if name != "block_lines"
        }
        for each in opened
    ]
    return opened.code, found


def damaged_copies(count, seed):
    chance = random.Random(seed)
    for _ in range(count):
        text = mutate(TEXT, chance)
        yield (mutate(text, chance) if chance.random() < 0.3 else text).encode()


def test_whatever_the_fast_scanner_accepts_the_real_parser_reads_the_same():
    accepted = 0
    for content in damaged_copies(1000, seed=1):
        try:
            fast = scans(FastScanner, content)
        except (Unusual, Refused):
            continue
        accepted += 1
        assert fast == scans(XmlScanner, content), content
    assert 250 < accepted < 750


def test_damage_gives_only_clean_refusals(monkeypatch):
    monkeypatch.setattr("bolletta.ingest.formats.sii.reader._SMALL_BYTES", 0)
    refused = 0
    for content in damaged_copies(300, seed=2):
        try:
            read(content)
        except Refused as refusal:
            refused += 1
            assert refusal.cause
    assert 75 < refused < 225


def test_a_file_cut_at_any_point_is_refused():
    whole = reading().rstrip()
    for length in range(len(whole)):
        with pytest.raises(Refused):
            read(whole[:length])
    with pytest.raises(Refused, match="cut short or still being copied"):
        read(whole[:-40])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_entities_and_external_references_are_never_resolved(tmp_path, encoding):
    (tmp_path / "pod.txt").write_text(pod(7))
    for doctype in (f'[<!ENTITY p SYSTEM "{(tmp_path / "pod.txt").as_uri()}">]', f'[<!ENTITY p "{pod(7)}">]'):
        text = TEXT.replace("<FlussoMisure", f"<!DOCTYPE FlussoMisure {doctype}><FlussoMisure").replace(pod(1), "&p;")
        with pytest.raises(Refused, match="DOCTYPE"):
            read(text.encode(encoding))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"\n<!DOCTYPE html><html><body>Servizio non disponibile<br></body></html>", "HTML page"),
        ("<html><p>Accesso</html>".encode("utf-16"), "HTML page"),
        (b'<?xml version="1.0"?><p:FatturaElettronica xmlns:p="urn:example"/>', "root is FatturaElettronica"),
        (b'<?xml version="1.0" encoding="rot13"?><FlussoMisure/>', "encoding rot13 is unknown"),
        (b'<FlussoMisure CodFlusso="PNO"/>', "no DatiPod"),
        (b"<FlussoMisure><DatiPod/></FlussoMisure>", "CodFlusso is missing"),
        (b"<FlussoMisure>" + b"<x>" * 100_000, "nested more than 16"),
        (b'<FlussoMisure><x a="' + b"1" * 4_000_000 + b'"/></FlussoMisure>', "longer than 1 MB"),
        (b"<FlussoMisure><DatiPod><Misura>" + b"<Ea/>" * 30_000, "more than 20000 values"),
        (b"\x1f\x8b\x08\x00", "gzip"),
        (b"%PDF-1.7", "a PDF"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_flow_is_refused_for_a_true_cause(content, cause):
    with pytest.raises(Refused, match=cause):
        read(content)
