"""Half a year of billing the simulated meters, and how it compares with their truth.

`python -m tests.simulation.story 100000` runs it at another size.
"""

import sys
import tempfile
import time
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import timedelta
from pathlib import Path
from random import Random

from bolletta.billing.drafts import close_draft
from bolletta.billing.issue import issue_run
from bolletta.billing.plan import plan_run
from bolletta.billing.results import bind_results
from bolletta.billing.shard import compute_shards
from bolletta.checks import check_run
from bolletta.cli.main import run as run_command
from bolletta.ingest.loader import load_paths
from bolletta.lake.session import Session
from tests.simulation.files import OFFERS, contract_rows, write_table, write_wave
from tests.simulation.meters import DAYS, LAST_WAVE, MONTH_ENDS, make_meter
from tests.support.retailer import Retailer

# The distributor's estimates are up to 2.5 times the truth.
_ABSURD_FACTOR = 3
_BILLED = "select pod, customer_id, supply_month, sum(metered_wh)::bigint from run_lines group by all"


@dataclass
class Outcome:
    meters: dict
    billed_wh: Counter = field(default_factory=Counter)  # by point, customer and month
    absurd: list = field(default_factory=list)
    failed_checks: list = field(default_factory=list)
    ever_held: dict = field(default_factory=dict)
    still_held: list = field(default_factory=list)

    @property
    def honest_held(self):
        return {pod: why for pod, why in self.ever_held.items() if not self.meters[pod].misleads}

    @property
    def honest_count(self):
        return sum(not meter.misleads for meter in self.meters.values())

    def wrong_months(self):
        true_wh = {key: wh for meter in self.meters.values() for key, wh in meter.true_wh().items()}
        keys = sorted(true_wh.keys() | self.billed_wh.keys())
        return [
            (*key, self.billed_wh[key], true_wh.get(key, 0))
            for key in keys
            if self.billed_wh[key] != true_wh.get(key, 0)
        ]


def simulate(folder, count, seed=1):
    """The operator drops a false low reading in some months, and waits out every other hold until all data is in."""
    draw, retailer = Random(seed), Retailer(folder)
    meters = [make_meter(number, seed) for number in range(1, count + 1)]
    outcome = Outcome({meter.pod: meter for meter in meters})
    for name, text in OFFERS.items():
        retailer.tariff_file(name, text)
    _load(retailer, [write_table(folder / "contracts.csv", [row for each in meters for row in contract_rows(each)])])
    for wave in range(LAST_WAVE + 1):
        _load(retailer, write_wave(folder / f"wave-{wave}", meters, wave, draw))
        held = _bill(retailer, MONTH_ENDS[min(wave, LAST_WAVE - 1)], outcome)
        if wave < LAST_WAVE:
            dropped = (row for row in held if outcome.meters[row["pod"]].false_readings == "low")
            held = [row for row in dropped if wave % 2]
        _release(retailer, held, wave)
    outcome.still_held = _bill(retailer, MONTH_ENDS[-1], outcome)
    return outcome


def _load(retailer, paths):
    report = load_paths(retailer.home, paths)
    assert not report.refusals, report.refusals[:3]


def _bill(retailer, final_day, outcome):
    home, month = retailer.home, DAYS[final_day].replace(day=1)
    run = plan_run(home, month, DAYS[final_day] + timedelta(10))
    compute_shards(home, run)
    outcome.failed_checks += check_run(home, run).failed
    run = issue_run(home, close_draft(home, run, passed_checks=True).run_id)
    with Session(home) as session:
        bind_results(session, [run])
        outcome.billed_wh.update({tuple(key): wh for *key, wh in session.db.execute(_BILLED).fetchall()})
    so_far = defaultdict(list)
    for (pod, _, _), wh in outcome.billed_wh.items():
        so_far[pod].append(wh)
    outcome.absurd += [
        (pod, month, months_wh)
        for pod, months_wh in so_far.items()
        if min(months_wh) < 0 or sum(months_wh) > _ABSURD_FACTOR * outcome.meters[pod].heaviest_day_wh * final_day
    ]
    held = retailer.export("held", f"{month:%Y-%m}")
    outcome.ever_held |= {row["pod"]: f"{row['reason']}: {row['detail']}" for row in held}
    return held


def _release(retailer, held, wave):
    if rows := [row | {"why": "checked with the distributor"} for row in held if row["can_release"]]:
        path = write_table(retailer.folder / f"released-{wave}.csv", rows)
        assert run_command(["--home", str(retailer.home.root), "release", "--file", str(path)]) == 0


def main(count):
    started = time.monotonic()
    with tempfile.TemporaryDirectory() as folder:
        outcome = simulate(Path(folder), count)
    faults = {
        "point-months billed otherwise than their truth": outcome.wrong_months(),
        "absurd bills on the way": outcome.absurd,
        "failed checks": outcome.failed_checks,
        "holds left at the end": outcome.still_held,
    }
    print(f"{count:,} meters and {len(outcome.billed_wh):,} point-months in {time.monotonic() - started:.0f} s")
    for name, found in faults.items():
        print(f"{name}: {len(found):,}", *found[:10], sep="\n  ")
    held = outcome.honest_held
    print(f"honest points ever held: {len(held):,} of {outcome.honest_count:,}", *list(held.items())[:10], sep="\n  ")
    return any(faults.values()) or len(held) * 200 >= outcome.honest_count


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1])))
