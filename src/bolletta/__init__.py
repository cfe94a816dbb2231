"""A billing pipeline for Italian electricity retailers."""

__version__ = "0.2.0"
