"""The checks. Each is a measure, and how far from zero it may be."""

from bolletta.judge.verdicts import Check
from bolletta.settings.thresholds import Thresholds


def _output(name: str, expectation: str, unit: str, tolerance: float = 0) -> Check:
    return Check(name, expectation, unit, tolerance, blocking=True)


# Each is measured by the file of its name in sql/checks/outputs.
OUTPUT_CHECKS = (
    _output("line_amounts", "Quantity times price is within a cent of each line's amount", "EUR off", 0.01),
    _output("line_values", "Each line has its quantity, price, amount and VAT rate", "missing"),
    _output("invoice_sums", "Each invoice adds up from its lines, with VAT taken once for each rate", "EUR off"),
    _output("energy_profiled", "Profiling conserves the measured energy", "Wh off"),
    _output("energy_charged", "The energy billed, with what was issued before, is the energy used", "Wh off"),
    _output("energy_between_readings", "The energy billed between two real readings is their advance", "Wh off", 100),
    _output("points_accounted", "Each active point is accounted for exactly once", "states off"),
    _output("states_true", "Billed points have lines, held points a reason, and the rest neither", "contradictions"),
    _output("held_unbilled", "No line bills a held month", "invoices"),
    _output("unique_invoices", "No invoice is repeated", "extra"),
    _output("unique_lines", "No line is repeated", "extra"),
    _output("reversals_match", "A recalculation takes back exactly what was issued", "EUR off"),
)

HOURS_PRICED = Check("hours_priced", "Every hour has a price", "hours missing")
PRICES_AGREE = Check("prices_agree", "Each hour's price is the mean of its quarters", "hours that differ")
PRA_POSITIVE = Check("pra_positive", "The PRA is positive in every hour of each area that needs it", "hours lacking")
MARKET_CHECKS = (HOURS_PRICED, PRICES_AGREE, PRA_POSITIVE)
CURVES_COMPLETE = Check("curves_complete", "Each curve covers every supplied day", "days missing")
CURVES_BILLED_WHOLE = Check("curves_billed_whole", "No hole in a curve had to be filled", "periods filled")


def estimated_share(thresholds: Thresholds) -> Check:
    limit = thresholds.max_estimated_percent
    return Check("estimated_share", f"At most {limit:g}% of the points are estimated", "%", limit)


def held_share(thresholds: Thresholds) -> Check:
    limit = thresholds.max_held_percent
    return Check("held_share", f"At most {limit:g}% of the points are held", "%", limit)
