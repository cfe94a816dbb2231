"""E-mail through Airflow's SMTP notifier, to the addresses in `BOLLETTA_NOTIFY_EMAIL`."""

import logging
import os
from collections.abc import Sequence
from typing import cast
from urllib.parse import quote

from airflow.sdk import Context, conf, get_current_context

log = logging.getLogger(__name__)

_MOST_LINES = 50
# The notifier renders its fields as templates, so text from outside reaches it only as values.
_SUBJECT = "[bolletta] {{ notice.subject }}"
_BODY = (
    "{% for line in notice.lines %}<p>{{ line | e }}</p>{% endfor %}"
    '<p><a href="{{ notice.url | e }}">Open the run in Airflow</a></p>'
)


def notify(subject: str, lines: Sequence[str], context: Context | None = None) -> None:
    """A mail server that is down never stops the billing."""
    recipients = os.environ.get("BOLLETTA_NOTIFY_EMAIL", "").replace(",", " ").split()
    if not recipients:
        return
    from airflow.providers.smtp.notifications.smtp import SmtpNotifier

    context = context or get_current_context()
    run = context["dag_run"]
    base_url = (conf.get("api", "base_url", fallback=None) or "http://localhost:8080").rstrip("/")
    more = [f"And {len(lines) - _MOST_LINES:,} more, in the task's log."] if len(lines) > _MOST_LINES else []
    notice = {
        "subject": subject,
        "lines": [*lines[:_MOST_LINES], *more],
        "url": f"{base_url}/dags/{run.dag_id}/runs/{quote(run.run_id, safe='')}",
    }
    try:
        SmtpNotifier(to=recipients, subject=_SUBJECT, html_content=_BODY)(cast(Context, {**context, "notice": notice}))
    except Exception as error:
        log.warning("The notification %r was not sent: %s", subject, error)


def notify_failure(context: Context) -> None:
    task = context["ti"]
    reason = str(context.get("exception") or "The task stopped without a reason; its worker may have been lost.")
    notify(f"{task.dag_id} failed at {task.task_id}", reason.splitlines(), context)
