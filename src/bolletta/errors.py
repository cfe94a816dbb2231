"""Errors that a user can act on. The CLI prints them without a traceback."""


class BollettaError(Exception):
    """The work failed (exit code 1). Only what it had finished, such as the batches of a load, stays."""


class UsageError(BollettaError):
    """The call itself is wrong (exit code 2)."""
