"""Prices from GME: its daily XML files and its API."""
