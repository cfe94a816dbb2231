"""How many tasks render a month."""

import math

_MOST_INVOICES_PER_TASK = 5_000
# A task takes about as long to start as this many bills take to typeset.
_START_COST_IN_BILLS = 60


def task_count(invoices: int, format: str, slots: int) -> int:
    """Enough to fill the `slots` that may run at once, while starting them stays a small part of the work.

    A cluster's slots are an upper limit, which its workers may not reach. With the square root, the tasks' starts
    all together take no longer than one task's bills.
    """
    fewest = math.ceil(invoices / _MOST_INVOICES_PER_TASK)
    worthwhile = math.ceil(math.sqrt(invoices / _START_COST_IN_BILLS)) if format == "pdf" else 0
    return max(fewest, min(slots, worthwhile))
