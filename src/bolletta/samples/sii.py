"""Made-up SII flows. Each `*_block` gives one `DatiPod`, and `flow` wraps blocks into a file.

Values are whole Wh (varh, W) as the file carries them: the multiplier `ka` is declared, never applied.
A block with a `reason` (`Motivazione`) is a correction, and belongs in a correction flow such as RFO2G or RNO.
"""

import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime, timedelta
from functools import cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from bolletta.civil_time import hours_in_day, last_day

DISTRIBUTOR_VAT, RETAILER_VAT, DISPATCHING_CONTRACT = "11111111111", "22222222222", "DP0042"
ABSENT = -1  # a quarter-hour that the file leaves out

Quarters: TypeAlias = Sequence[int] | NDArray[np.integer]
# One value for a single register, three for F1 to F3.
Bands: TypeAlias = Sequence[int]

_SPELLED_IN_ADVANCE = 20_000
# By the hours of the day: each element's Dst, and the wall-clock slots that it carries.
_ELEMENTS: dict[int, list[tuple[str, tuple[int, ...]]]] = {
    23: [(' Dst="1"', (*range(1, 9), *range(13, 97)))],
    24: [("", tuple(range(1, 97)))],
    25: [(' Dst="2"', tuple(range(1, 13))), (' Dst="3"', tuple(range(9, 97)))],
}
_hours_in_day = cache(hours_in_day)


def file_name(code: str, sent_at: datetime, sequence: int = 1, *, steady: bool = True) -> str:
    """`steady` is False for a 2G meter that is not yet read daily (the suffix NR)."""
    parties = f"{DISTRIBUTOR_VAT}_{RETAILER_VAT}"
    suffix = "R" if steady else "NR"
    return f"{parties}_{sent_at:%Y%m}_{code}_{sent_at:%Y%m%d%H%M%S}_{sequence}{DISPATCHING_CONTRACT}_{suffix}.xml"


def flow(code: str, blocks: Iterable[str]) -> bytes:
    opening = (
        '<?xml version="1.0" encoding="utf-8"?>\n<!-- Made-up data. -->\n'
        f'<FlussoMisure xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" CodFlusso="{code}">\n'
        f"<IdentificativiFlusso><PIvaUtente>{RETAILER_VAT}</PIvaUtente>"
        f"<PIvaDistributore>{DISTRIBUTOR_VAT}</PIvaDistributore>"
        f"<CodContrDisp>{DISPATCHING_CONTRACT}</CodContrDisp></IdentificativiFlusso>\n"
    )
    return "".join([opening, *blocks, "</FlussoMisure>\n"]).encode()


def quarter_count(first_day: date, final_day: date) -> int:
    """The length of a curve over these days, both included."""
    return 4 * sum(_hours_in_day(first_day + timedelta(step)) for step in range((final_day - first_day).days + 1))


def curve_block(
    pod: str,
    first_day: date,
    quarters_wh: Quarters,
    *,
    reactive_varh: Quarters | None = None,
    injected_varh: Quarters | None = None,
    registers_wh: Bands | None = None,
    peak_w: int | None = None,
    ka: int = 1,
    data_type: str = "E",
    validated: bool = True,
    reason: int | None = None,
) -> str:
    """Whole days of one month, from quarters in elapsed order.

    With `registers_wh` (F1 to F3 at the end of the last day) it is the daily block of a steady 2G meter.
    The official schema wants a reactive curve in every block.
    """
    body = _number("PotMax", peak_w) + "\n" + _curves("Ea", first_day, quarters_wh)
    if reactive_varh is not None:
        body += _curves("Er", first_day, reactive_varh)
    if registers_wh is not None:
        six_bands = {"Ea": (*registers_wh, 0, 0, 0), "Er": (0,) * 6, "Pot": (peak_w or 0, 0, 0, 0, 0, 0)}
        body += "".join(_bands(name, values) for name, values in six_bands.items())
    if injected_varh is not None:
        body += _curves("Erc", first_day, injected_varh)
    periodic, corrected = ("PDOv2", "RFOv2") if registers_wh is None else ("Periodico2GOR", "ROR")
    measure = _measure(corrected, body) if reason else _measure(periodic, _status("P", data_type, validated) + body)
    return _block(pod, _month(first_day) + _correction(reason) + _point("O", ka) + measure)


def register_block(
    pod: str,
    day: date,
    registers_wh: Bands,
    *,
    reactive_varh: Bands | None = None,
    peak_w: int | None = None,
    ka: int = 1,
    data_type: str = "E",
    validated: bool = True,
    collection: str = "P",
    reason: int | None = None,
) -> str:
    """Cumulative registers at the end of `day`. `collection` is S for a switch and V for a change of holder."""
    body = _number("PotMax", peak_w) + _bands("Ea", registers_wh) + _bands("Er", reactive_varh or ())
    measure = _measure("RNOv2", body) if reason else _measure("NOv2", _status(collection, data_type, validated) + body)
    handover = _day("DataPrest", day + timedelta(1)) if collection in ("S", "V") else ""
    dates = _day("DataMisura", day) + _correction(reason, collection) + handover
    return _block(pod, dates + _point(_treatment(registers_wh), ka) + measure)


def cancellation_block(pod: str, day: date, *, whole_month: bool = False) -> str:
    """`Motivazione` 3: withdraws what was sent for the day, or for its whole month."""
    period = _month(day) if whole_month else _day("DataMisura", day)
    return _block(pod, period + _correction(3) + _point("O" if whole_month else "F", 1))


def consumption_block(pod: str, first_day: date, day: date, energy_wh: Bands, *, reason: int | None = None) -> str:
    """`Consumo`: a flat-rate supply, or with reason 4 or 5 energy rebuilt after fraud or a fault."""
    consumption = f"<Consumo>{_day('DataInizioPeriodo', first_day)}{_bands('Ea', energy_wh)}</Consumo>"
    point = _point(_treatment(energy_wh), 1, flat_rate=not reason)
    return _block(pod, _day("DataMisura", day) + _correction(reason) + point + consumption)


def meter_change_block(
    pod: str, day: date, removed_wh: Bands, fitted_wh: Bands, *, ka: int = 1, digits: int = 6
) -> str:
    """For an SMIS flow, whose layout is known second-hand. `ka` and `digits` are the new meter's."""
    when = _day("DataMisura", day)
    removal = f"<TipoMisuratore>E</TipoMisuratore>{when}<TipoDato>E</TipoDato>{_bands('Ea', removed_wh)}"
    fitting = (
        f"<TipoMisuratore>G</TipoMisuratore>{when}<Tensione>400</Tensione>{_multipliers(ka)}"
        f"<CifreAtt>{digits}</CifreAtt>{_bands('Ea', fitted_wh)}"
    )
    sections = f"<Smontaggio>{removal}</Smontaggio>\n<Montaggio>{fitting}</Montaggio>"
    return _block(pod, f"<Motivazione>01</Motivazione>\n{sections}")


def _block(pod: str, content: str) -> str:
    return f"<DatiPod><Pod>{pod}</Pod>{content}</DatiPod>\n"


def _measure(kind: str, body: str) -> str:
    return f'<Misura xsi:type="DettaglioMisura{kind}Type">{body}</Misura>'


def _status(collection: str, data_type: str, validated: bool) -> str:
    validity = "S" if validated else "N"
    return f"<Raccolta>{collection}</Raccolta><TipoDato>{data_type}</TipoDato><Validato>{validity}</Validato>"


def _correction(reason: int | None, collection: str = "P") -> str:
    return f"<TipoRettifica>{collection}</TipoRettifica><Motivazione>{reason}</Motivazione>" if reason else ""


def _point(treatment: str, ka: int, *, flat_rate: bool = False) -> str:
    return (
        f"\n<DatiPdp><Trattamento>{treatment}</Trattamento><Tensione>400</Tensione>"
        f"<Forfait>{'SI' if flat_rate else 'NO'}</Forfait><GruppoMis>SI</GruppoMis>{_multipliers(ka)}</DatiPdp>\n"
    )


def _treatment(values: Bands) -> str:
    return "M" if len(values) == 1 else "F"


def _multipliers(ka: int) -> str:
    return "".join(_number(name, ka * 1000) for name in ("Ka", "Kr", "Kp"))


def _month(day: date) -> str:
    return f"<MeseAnno>{day:%m/%Y}</MeseAnno>"


def _day(name: str, day: date) -> str:
    return f"<{name}>{day:%d/%m/%Y}</{name}>"


def _decimal(thousandths: int) -> str:
    return f"{thousandths // 1000},{thousandths % 1000:03}"


def _number(name: str, thousandths: int | None) -> str:
    return "" if thousandths is None else f"<{name}>{_decimal(thousandths)}</{name}>"


def _bands(prefix: str, values: Bands) -> str:
    if len(values) == 1:
        return _number(f"{prefix}M", values[0])
    return "".join(_number(f"{prefix}F{band}", value) for band, value in enumerate(values, 1))


@cache
def _spellings() -> NDArray[np.object_]:
    return np.array([_decimal(value) for value in range(_SPELLED_IN_ADVANCE)], object)


@cache
def _template(name: str, first_day: date, count: int) -> str:
    """The elements for `count` quarters, with `%s` for each value."""
    elements, day = [], first_day
    while count > 0 and day <= last_day(first_day):
        for dst, slots in _ELEMENTS[_hours_in_day(day)]:
            attributes = "".join(f' E{slot}="%s"' for slot in slots)
            elements.append(f"<{name}{dst}{attributes}>{day:%d}</{name}>\n")
            count -= len(slots)
        day += timedelta(1)
    if count:
        raise ValueError(f"a curve from {first_day} must be whole days of that month")
    return "".join(elements)


def _curves(name: str, first_day: date, quarters: Quarters) -> str:
    values = np.asarray(quarters)
    texts = _spellings().take(values, mode="clip")
    for index in np.flatnonzero((values >= _SPELLED_IN_ADVANCE) | (values == ABSENT)):
        texts[index] = "" if values[index] == ABSENT else _decimal(int(values[index]))
    text = _template(name, first_day, len(values)) % tuple(texts.tolist())
    return re.sub(r' E\d+=""', "", text) if (values == ABSENT).any() else text
