"""Figures that no supply in low or medium voltage can have. They are bolletta's own, and far above any real one.

A figure that is only unlikely loads, and billing holds its point.
"""

MOST_KW = 100_000
MOST_KWH_A_YEAR = 1_000_000_000  # `MOST_KW` all year round, rounded up
MOST_REGISTER_KWH = 10 * MOST_KWH_A_YEAR
MOST_MULTIPLIER = 1_000_000
MOST_EUR = 10_000_000
