"""Errors that a user can act on. The CLI prints them without a traceback."""


class BollettaError(Exception):
    """The work failed and nothing changed (exit code 1)."""


class UsageError(BollettaError):
    """The call itself is wrong (exit code 2)."""
