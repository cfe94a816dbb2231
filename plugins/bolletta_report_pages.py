"""Serves the files under the home's `reports/` to users who are logged in and may read `monthly_billing`."""

import json
from collections.abc import Sequence
from pathlib import Path

from airflow.api_fastapi.core_api.security import requires_access_dag
from airflow.models.xcom import XComModel
from airflow.utils.session import create_session
from fastapi import Depends, FastAPI, HTTPException, Request
from fastapi.responses import FileResponse, HTMLResponse, PlainTextResponse
from jinja2 import Template
from sqlalchemy import select

from bolletta.errors import BollettaError
from bolletta.home import Home

# dags/bolletta_dags/runtime.py writes this key.
_REPORTS_KEY = "bolletta_reports"
# Reports share Airflow's origin and hold text from outside, so they may not call its API.
_HEADERS = {
    "Content-Security-Policy": "connect-src 'none'; form-action 'none'; object-src 'none'; frame-ancestors 'self'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "private, no-store",
}
_PAGE = Template(
    """<!doctype html>
<html lang="en"><meta charset="utf-8"><title>bolletta's reports</title>
<style>
  body { margin: 0; height: 100vh; display: flex; flex-direction: column; background: #fff; color: #1c2733;
         font: 14px system-ui, sans-serif }
  nav { display: flex; gap: 1.5em; padding: .6em 1em; overflow-x: auto; white-space: nowrap;
        border-bottom: 1px solid #d5dbe1 }
  iframe { flex: 1; border: 0 }
  p { margin: 1em }
</style>
{% if links %}
<nav>
{% for title, path in links %}<a href="files/{{ path | urlencode }}" target="report">{{ title }}</a>{% endfor %}
</nav>
<iframe name="report" title="Report" src="files/{{ links[0][1] | urlencode }}"></iframe>
{% else %}<p>{{ when_empty }}</p>{% endif %}
</html>""",
    autoescape=True,
)

app = FastAPI(openapi_url=None, dependencies=[Depends(requires_access_dag("GET", param_dag_id="monthly_billing"))])


@app.exception_handler(BollettaError)
def unusable_home(_: Request, error: BollettaError) -> PlainTextResponse:
    return PlainTextResponse(str(error), 500, _HEADERS)


@app.get("/")
def latest_reports() -> HTMLResponse:
    """Each month's data quality report and last run report, newest month first."""
    reports = Home.open().reports
    pages = {}
    for kind, title in (("quality", "Data quality"), ("runs", "Run report")):
        # A folder's name starts with its month, and a run's goes on with its time.
        for page in sorted(reports.glob(f"{kind}/[0-9]*/index.html")):
            pages[page.parent.name[:7], title] = page.relative_to(reports).as_posix()
    links = [(f"{title} {month}", path) for (month, title), path in sorted(pages.items(), reverse=True)]
    return _page(links, "There is no report yet.")


@app.get("/dag-run")
def dag_run_reports(dag_id: str, run_id: str) -> HTMLResponse:
    """The reports that the run's tasks have pointed at. Of two with one title, the later counts."""
    query = (
        select(XComModel.value)
        .where(XComModel.dag_id == dag_id, XComModel.run_id == run_id, XComModel.key == _REPORTS_KEY)
        .order_by(XComModel.timestamp)
    )
    with create_session() as session:
        values = session.scalars(query).all()
    links = dict(link for value in values for link in (json.loads(value) if isinstance(value, str) else value))
    return _page(list(links.items()), "This run has written no report yet.")


@app.get("/files/{path:path}")
def report_file(path: str) -> FileResponse:
    if file := _file_under(Home.open().reports.resolve(), path):
        return FileResponse(file, headers=_HEADERS)
    raise HTTPException(404, "There is no such report. A clean-up may have removed it.")


def _file_under(folder: Path, path: str) -> Path | None:
    try:
        file = (folder / path).resolve()
        return file if file.is_relative_to(folder) and file.is_file() else None
    except (OSError, ValueError, RuntimeError):
        return None


def _page(links: Sequence[tuple[str, str]], when_empty: str) -> HTMLResponse:
    return HTMLResponse(_PAGE.render(links=links, when_empty=when_empty), headers=_HEADERS)
