"""Judging what came in and what goes out: SQL measures, and Great Expectations decides."""

from bolletta.checks.checking import CheckReport, check_inputs, check_run

__all__ = ["CheckReport", "check_inputs", "check_run"]
