"""`render --format sepa`."""

from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

from bolletta.cli.common import EXIT_PARTLY_DONE, say

if TYPE_CHECKING:
    from bolletta.home import Home


def render_direct_debits(home: "Home", month: date, output: Path, pod: str | None) -> int:
    """Returns the exit code."""
    from bolletta.documents.direct_debits import write_direct_debits

    report = write_direct_debits(home, month, output, pod=pod)
    for fault in report.faults:
        say(f"{fault['pod']}: invoice {fault['number']}, {fault['amount_eur']} EUR, not debited: {fault['fault']}")
    if report.faults:
        say("Load the mended contract rows and repeat this command with the same folder: it writes only those debits.")
    if report.written and report.other_folders:
        say(
            f"warning: this month's debits were also written to {', '.join(map(str, report.other_folders))}. "
            "Send the bank one folder's files only, or customers pay twice."
        )
    if report.may_be_collected:
        say(f"warning: {report.may_be_collected}")
    if report.drafts_left_out:
        say(f"The pending draft's invoices ({report.drafts_left_out}) get their debits once they are issued.")
    print(
        f"{report.written} debits written, for {report.written_eur} EUR; {report.already_there} already there, "
        f"{len(report.faults)} not written: {', '.join(map(str, report.paths or [output]))}"
    )
    return EXIT_PARTLY_DONE if report.faults else 0
