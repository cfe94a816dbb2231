"""From files and GME's API to Parquet, through the ledger.

`loader` and `inbox` run the `steps` of a load. `recognition` hands each document to one of the `formats`, which read
CSV, Excel and JSON through `tables`.
"""
