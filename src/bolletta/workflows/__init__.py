"""Whole jobs, as the CLI and the DAGs run them."""
