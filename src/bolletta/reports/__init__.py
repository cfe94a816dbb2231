"""The pages that an operator acts on. Each is one HTML file that works offline."""

from bolletta.reports.quality import write_quality_report
from bolletta.reports.run import write_run_report

__all__ = ["write_quality_report", "write_run_report"]
