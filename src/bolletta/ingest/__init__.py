"""From files and GME's API to Parquet, through the ledger."""
