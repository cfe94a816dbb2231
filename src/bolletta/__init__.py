"""A billing pipeline for Italian electricity retailers."""

__version__ = "0.1.0"
