"""Can this month be billed yet, and if not, whom do we chase?"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from bolletta.civil_time import add_months
from bolletta.reports.rendering import counted, month_name
from bolletta.reports.survey import Survey
from bolletta.settings.thresholds import Thresholds

Tone = Literal["stop", "warn", "note", "good"]
_NAMED_DISTRIBUTORS = 8
_TARIFFS = "Whoever keeps the tariffs"


@dataclass(frozen=True)
class Chase:
    tone: Tone  # stop: points would be held; warn: estimated; note: this month's bills are not affected
    whom: str
    what: str
    action: str
    anchor: str


@dataclass(frozen=True)
class Readiness:
    tone: Tone
    headline: str
    reason: str
    chases: list[Chase]


def judge_readiness(survey: Survey, refused_count: int, thresholds: Thresholds) -> Readiness:
    found = [*_prices(survey), *_tariffs(survey), *_meters(survey), *_profiles(survey), *_office(survey, refused_count)]
    chases = sorted(found, key=lambda chase: ("stop", "warn", "note").index(chase.tone))
    tones = {chase.tone for chase in chases}
    name, points, unmeasured = month_name(survey.month), survey.total("point_count"), survey.total("unmeasured_count")
    lacking = f"{unmeasured:,} of {counted(points, 'point')} ({unmeasured / max(points, 1):.1%}) lack meter data"
    if not points:
        return Readiness("note", f"{name} has nothing to bill", "No contract supplies a point in it.", chases)
    if not survey.is_over:
        so_far = "Some of what is due so far is missing." if tones - {"note"} else "All that is due so far has arrived."
        return Readiness("warn" if tones - {"note"} else "note", f"{name} is not over yet", so_far, chases)
    if "stop" in tones:
        reason = "A price, a rate or an offer is missing, so a run would hold every point that needs it."
        return Readiness("stop", f"{name} cannot be billed in full yet", reason, chases)
    if 100 * unmeasured > thresholds.max_estimated_percent * points:
        reason = f"{lacking}, above the limit of {thresholds.max_estimated_percent:g}%, and would be estimated or held."
        return Readiness("stop", f"{name} should wait for meter data", reason, chases)
    if "warn" in tones:
        meters = f"{lacking} and would be estimated or held. " if unmeasured else ""
        reason = f"{meters}A later run corrects the bills when what is missing arrives."
        return Readiness("warn", f"{name} can be billed, with gaps", reason, chases)
    reason = f"Prices, rates and meter data are complete for {counted(points, 'point')}."
    return Readiness("good", f"{name} can be billed", reason, chases)


def _prices(survey: Survey) -> Iterator[Chase]:
    days = [row["day"] for row in survey.price_days if row["lacking"] and row["day"] <= survey.today]
    if days and survey.month_needs[0]["needs_prices"]:
        what = f"Prices are missing on {counted(len(days), 'day')}, the first on {days[0]}."
        action = f"Run `bolletta fetch-prices {days[0]} {days[-1]}`, or load GME's files."
        yield Chase("stop", "GME", what, action, "prices")


def _tariffs(survey: Survey) -> Iterator[Chase]:
    for needs in survey.month_needs:
        month = needs["month"]
        is_this_month = month == survey.month
        tone: Tone = "stop" if is_this_month else "note"
        for is_provisional in (False, True):
            holes = [
                row for row in survey.missing_rates if (row["month"], row["provisional"]) == (month, is_provisional)
            ]
            if rates := {rate for row in holes for rate in row["rates"]}:
                classes = ", ".join(row["tariff_class"] for row in holes)
                what = f"{month_name(month)} lacks {counted(len(rates), 'rate')}, for {classes}."
                what += " The last known values stand in." * is_provisional
                action = f"Run `bolletta fetch-rates`, and fill in `bolletta tariffs --template {month:%Y-%m}`."
                yield Chase("warn" if is_provisional and is_this_month else tone, _TARIFFS, what, action, "market")
        if is_this_month and (offers := needs["unknown_offers"]):
            what = f"Contracts name {counted(len(offers), 'offer')} without a file: {', '.join(offers[:10])}."
            yield Chase(tone, _TARIFFS, what, "Add the file to `tariffs/`, or correct the contracts.", "market")
        if needs["needs_peak_hours"] and not needs["has_peak_hours"] and (is_this_month or month.month == 1):
            what = f"The capacity peak hours of {month.year} are not loaded, so that charge would be estimated."
            yield Chase("warn" if is_this_month else "note", "Terna", what, "Load the year's list.", "market")


def _meters(survey: Survey) -> Iterator[Chase]:
    late: dict[str, list[str]] = {}
    for row in survey.completeness:
        if row["late_count"]:
            data = "curves" if row["kind"] == "curves" else "readings"
            share = f"{row['late_count']:,} of {counted(row['point_count'], 'point')}"
            late.setdefault(row["distributor"], []).append(f"Missing {data}: {share}.")
    action = f"See `{survey.late_points.file_name}`."
    for distributor in list(late)[:_NAMED_DISTRIBUTORS]:
        yield Chase("warn", f"Distributor {distributor}", " ".join(late[distributor]), action, "meters")
    if others := list(late)[_NAMED_DISTRIBUTORS:]:
        whom = counted(len(others), "more distributor")
        yield Chase("warn", whom, f"Meter data is missing from {', '.join(others)}.", action, "meters")


def _profiles(survey: Survey) -> Iterator[Chase]:
    areas = [row["area"] for row in survey.missing_pra if row["month"] == survey.month]
    if areas and survey.is_over:
        what = f"The PRA of {', '.join(areas)} is incomplete, so the flat profile would be used."
        yield Chase("warn", "SII (Acquirente Unico)", what, "Load the PRA once it is published.", "market")


def _office(survey: Survey, refused_count: int) -> Iterator[Chase]:
    if refused_count:
        what = f"{counted(refused_count, 'file')} refused, whole or in part."
        yield Chase("note", "Each file's sender", what, "Get a mended file, and load it.", "refused")
    if count := survey.unknown_points.count:
        what = f"Meter data for {counted(count, 'POD')} without a contract is not billed."
        yield Chase("note", "Sales", what, "Load the contracts, or tell the distributor.", "unknown")
    if count := survey.notices_due.count:
        what = f"{counted(count, 'renewal notice')} due by {add_months(survey.month, 2)}."
        yield Chase("note", "Sales", what, "Send the new terms to those customers.", "renewals")
