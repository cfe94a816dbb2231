"""Immutable Parquet files, and DuckDB sessions over the ones that the ledger lists."""
