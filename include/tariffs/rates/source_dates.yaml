# The date of the source of each quarter's values: the Portale Offerte file that they were read from, or agree with.
# A parameter file of an earlier date does not replace them. In other quarters, any official file does.
source_dates:
  - {from: 2025-01, to: 2025-03, published_on: 2025-03-17}
  - {from: 2025-04, to: 2025-06, published_on: 2025-05-08}
  - {from: 2025-07, to: 2025-09, published_on: 2025-07-26}
  - {from: 2026-07, to: 2026-09, published_on: 2026-07-01}  # the copy is undated, so the quarter's first day
  - {from: 2026-10, to: 2026-12, published_on: 2026-10-04}
