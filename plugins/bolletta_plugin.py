"""Puts the home's reports in Airflow's UI: a tab on each DAG run, and a list in the menu."""

from typing import TYPE_CHECKING
from urllib.parse import urlsplit

from airflow.configuration import conf
from airflow.plugins_manager import AirflowPlugin

if TYPE_CHECKING:
    from starlette.types import Receive, Scope, Send

_PREFIX = "/bolletta"
_URL = urlsplit(conf.get("api", "base_url", fallback="") or "").path.rstrip("/") + _PREFIX


async def report_pages(scope: "Scope", receive: "Receive", send: "Send") -> None:
    # Every task's process loads the plugins, and only the API server should pay for importing the web stack.
    from bolletta_report_pages import app

    await app(scope, receive, send)


class BollettaPlugin(AirflowPlugin):
    name = "bolletta"
    fastapi_apps = [{"name": "bolletta's reports", "app": report_pages, "url_prefix": _PREFIX}]  # noqa: RUF012
    external_views = [  # noqa: RUF012
        {
            "name": "Reports",
            "destination": "dag_run",
            "url_route": "bolletta-run-reports",
            "href": f"{_URL}/dag-run?dag_id={{DAG_ID}}&run_id={{RUN_ID}}",
        },
        {
            "name": "Billing reports",
            "destination": "nav",
            "category": "browse",
            "url_route": "bolletta-reports",
            "href": f"{_URL}/",
        },
    ]
