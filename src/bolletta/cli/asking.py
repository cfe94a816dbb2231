"""Questions, which are asked only in a terminal."""

import sys
from datetime import date
from typing import TYPE_CHECKING

import typer

from bolletta.cli.common import say
from bolletta.errors import BollettaError

if TYPE_CHECKING:
    from bolletta.home import Home


def is_terminal() -> bool:
    return bool(sys.stdin) and sys.stdin.isatty() and sys.stderr.isatty()


def agrees(question: str) -> bool:
    try:
        return typer.confirm(question, err=True)
    except typer.Abort:
        return False


def confirm_issue(
    home: "Home",
    month: date,
    invoice_date: date,
    *,
    issue: bool = True,
    last_month: date | None = None,
    for_all_points: bool = True,
) -> None:
    """Warn of a doubtful date or month. Before an issue a terminal asks, and a script goes on."""
    from bolletta.billing.doubts import doubts_about_issue

    doubts = doubts_about_issue(home, month, invoice_date, last_month=last_month, for_all_points=for_all_points)
    for doubt in doubts:
        say(f"warning: {doubt}")
    if doubts and issue and is_terminal() and not agrees("Issue all the same?"):
        raise BollettaError("nothing was issued")
