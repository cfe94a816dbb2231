"""Rendering the customers' documents of issued months, in parts that spread over the workers."""

import logging
from typing import Any

from airflow.sdk import conf, task
from airflow.sdk.exceptions import AirflowSkipException

from bolletta_dags.notifications import notify
from bolletta_dags.runtime import opened_home

log = logging.getLogger(__name__)

_FORMATS = ("pdf", "fatturapa")
_DEBITS = "sepa"
_MOST_MAPPED_TASKS = 1024


@task
def plan_documents(months: list[str]) -> list[dict[str, Any]]:
    from bolletta.documents.shares import task_count
    from bolletta.ledger import Ledger
    from bolletta.ledger.runs import issued_runs

    with opened_home() as home:
        if home.settings.seller is None:
            raise AirflowSkipException("No documents are rendered: bolletta.toml has no [seller]")
        with Ledger(home).read() as connection:
            runs = issued_runs(connection)
    most_parts = max(1, (_MOST_MAPPED_TASKS // len(months) - 1) // len(_FORMATS))
    slots = min(conf.getint("core", "parallelism"), conf.getint("core", "max_active_tasks_per_dag"))
    parts = []
    for month in months:
        invoices = sum(run.invoice_count or 0 for run in runs if f"{run.billing_month:%Y-%m}" == month)
        for name in _FORMATS:
            count = min(task_count(invoices, name, slots), most_parts)
            parts += [
                {"month": month, "document_format": name, "part": index, "part_count": count} for index in range(count)
            ]
        if invoices and home.settings.seller.creditor_id:
            parts.append({"month": month, "document_format": _DEBITS, "part": 0, "part_count": 1})
    return parts


@task
def render(month: str, document_format: str, part: int, part_count: int) -> None:
    """Write the documents that are not there yet. Faulty customer data leaves out that invoice alone."""
    from bolletta.civil_time import parse_month
    from bolletta.documents.direct_debits import DebitReport, write_direct_debits
    from bolletta.documents.render import RenderReport, render_month

    with opened_home() as home:
        output = home.root / "documents" / month / document_format
        report: DebitReport | RenderReport
        if document_format == _DEBITS:
            report = write_direct_debits(home, parse_month(month), output)
        else:
            report = render_month(home, parse_month(month), document_format, output, part=(part, part_count))
    log.info("%s: %d written, %d already there", output, report.written, report.already_there)
    if isinstance(report, RenderReport) and report.without_supply_address:
        log.warning("%d bills lack the supply address, which a bill must show", report.without_supply_address)
    if isinstance(report, DebitReport) and report.may_be_collected:
        log.warning("%s", report.may_be_collected)
        notify(f"Some direct debits of {month} may have been collected already", [report.may_be_collected])
    faults = [f"{fault['pod']}: {fault['fault']}" for fault in report.faults]
    for fault in faults:
        log.warning("Not rendered: %s", fault)
    if faults:
        notify(f"Some {document_format} documents of {month} were not rendered", faults)


def render_documents(months: Any) -> None:
    render.expand_kwargs(plan_documents(months))
