"""What a bill says of consumption: the chart, the year's figure, the months billed and their readings."""

from datetime import date
from decimal import Decimal

from bolletta.civil_time import add_months, last_day
from bolletta.documents import italian
from bolletta.documents.invoices import Invoice, Row

_QUALITIES = {"actual": "Rilevata", "self": "Autolettura", "estimated": "Stimata"}
_EVENTS = {"removal": ", contatore rimosso", "fitting": ", contatore nuovo", "activation": ", attivazione"}
_REGISTERS = ("f1_wh", "f2_wh", "f3_wh")
_FEWEST_BARS = 6


def whole_history(invoice: Invoice) -> list[Row]:
    """The months billed here, after those that another system billed. The month of the change is their sum."""
    months = {row["supply_month"]: row for row in invoice.history}
    for past in (row for row in invoice.past if row["total_wh"] is not None):
        own = months.get(past["supply_month"])
        has_bands = past["f1_wh"] is not None and not (own and own["is_single_register"])
        energy = {name: (past[name] or 0) + (own[name] if own else 0) for name in (*_REGISTERS, "total_wh")}
        months[past["supply_month"]] = (
            (own or past | {"estimated": False, "peak_w": None})
            | energy
            | {"period_from": past["period_from"], "is_single_register": not has_bands}
        )
    return [months[month] for month in sorted(months)]


def yearly_spend(invoice: Invoice) -> list[str]:
    """A label and a figure. Another system's months count as far back as none lacks its amount."""
    (spend,), oldest = invoice.spend, add_months(invoice.head["billing_month"], -11)
    first_month, total_eur = spend["first_month"], spend["total_eur"]
    reached = min([first_month, *(row["supply_month"] for row in invoice.history)])
    for past in reversed(invoice.past):
        month = past["supply_month"]
        if past["spend_eur"] is None or month < max(oldest, add_months(reached, -1)):
            break
        first_month, reached, total_eur = min(first_month, month), min(reached, month), total_eur + past["spend_eur"]
    return [f"Spesa da {italian.month(first_month)}", italian.euros(total_eur)]


def yearly_consumption(invoice: Invoice) -> list[str] | None:
    """A label and a figure: the last twelve months, else the declared year, else the months so far."""
    history, declared_kwh = whole_history(invoice), invoice.head["annual_kwh"]
    year = [row for row in history if row["supply_month"] > add_months(history[-1]["supply_month"], -12)]
    kwh = f"{italian.thousandths(sum(row['total_wh'] for row in year), 0)} kWh"
    if len(year) == 12 and year[0]["period_from"].day == 1 and year[-1]["period_to"] == last_day(year[-1]["place"]):
        return ["Consumo annuo", kwh]
    if declared_kwh is not None:
        return ["Consumo annuo dichiarato", f"{italian.quantity(declared_kwh, 0)} kWh"]
    return [f"Consumo dal {italian.day(year[0]['period_from'])}", kwh] if year else None


def chart_bars(history: list[Row]) -> list[Row]:
    """A bar a month, with heights in thousandths of the tallest. A month that is not known has no figure."""
    if not history:
        return []
    known = {row["supply_month"]: row for row in history}
    tallest_wh = max(row["total_wh"] for row in history) or 1
    last = history[-1]["supply_month"]
    month = min(history[0]["supply_month"], add_months(last, 1 - _FEWEST_BARS))
    bars: list[Row] = []
    while month <= last:
        label = {"month": italian.short_month(month), "year": str(month.year) if month.month == 1 or not bars else ""}
        bars.append(label | _bar(known.get(month), tallest_wh))
        month = add_months(month, 1)
    return bars


def _bar(row: Row | None, tallest_wh: int) -> Row:
    if row is None:
        return {"kwh": "", "slices": [], "peak_kw": ""}
    if row["estimated"] or row["is_single_register"]:
        slices = {"Stimato" if row["estimated"] else "Totale": row["total_wh"]}
    else:
        slices = {name[:2].upper(): row[name] for name in _REGISTERS}
    return {
        "kwh": italian.thousandths(row["total_wh"], 0),
        "slices": [[name, energy_wh * 1000 // tallest_wh] for name, energy_wh in slices.items()],
        "peak_kw": "" if row["peak_w"] is None else italian.thousandths(row["peak_w"], 1),
    }


def billed_months(invoice: Invoice) -> list[list[str]]:
    charged: set[date] = {
        line["supply_month"] for line in invoice.lines if line["item_key"] == "supply" and line["kind"] == "charge"
    }
    return [
        [
            italian.period(row["period_from"], row["period_to"]),
            "Stimato" if row["estimated"] else "Effettivo, misura oraria" if row["has_curve"] else "Da letture",
            *("–" if row["is_single_register"] else italian.thousandths(row[name]) for name in _REGISTERS),
            italian.thousandths(row["total_wh"]),
        ]
        for row in invoice.history
        if row["supply_month"] in charged
    ]


def reading_rows(readings: list[Row]) -> list[list[str]]:
    rows = []
    for reading in readings:
        kind = _QUALITIES[reading["quality"]] + _EVENTS.get(reading["event"], "")
        if (multiplier := reading["active_multiplier"]) not in (None, Decimal(1)):
            kind += f", costante {italian.quantity(multiplier)}"
        shown = (
            "–" if reading[name] is None else italian.thousandths(reading[name]) for name in (*_REGISTERS, "total_wh")
        )
        rows.append([italian.day(reading["day"]), kind, *shown])
    return rows
