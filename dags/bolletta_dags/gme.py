"""GME's credentials, from the environment or from the connection `gme_default`."""

import logging
import os
from datetime import date
from typing import TYPE_CHECKING

from airflow.sdk import Connection
from airflow.sdk.exceptions import AirflowNotFoundException
from airflow.sdk.log import mask_secret

if TYPE_CHECKING:
    from bolletta.home import Home
    from bolletta.ingest.gme.api import Credentials

log = logging.getLogger(__name__)

CONNECTION_ID = "gme_default"
NO_CREDENTIALS = (
    f"there are no GME credentials: set GME_USERNAME and GME_PASSWORD, or add the connection {CONNECTION_ID}"
)


def find_credentials() -> "Credentials | None":
    from bolletta.ingest.gme.api import Credentials

    credentials = Credentials.from_environment() or _from_connection()
    if credentials:
        mask_secret(credentials.password)
    return credentials


def fetch_missing(home: "Home", credentials: "Credentials", first_day: date, last_day: date) -> int:
    """Returns the number of days loaded."""
    from bolletta.workflows.daily import fetch_missing_prices

    report = fetch_missing_prices(home, credentials, first_day, last_day)
    log.info("Days loaded between %s and %s: %d", first_day, last_day, len(report.loaded))
    if report.unpublished:
        log.warning("Not published yet: %s", ", ".join(map(str, report.unpublished)))
    return len(report.loaded)


def _from_connection() -> "Credentials | None":
    from bolletta.errors import UsageError
    from bolletta.ingest.gme.api import DEFAULT_URL, Credentials

    try:
        connection = Connection.get(CONNECTION_ID)
    except AirflowNotFoundException:
        return None
    if not connection.login or not connection.password:
        raise UsageError(f"the connection {CONNECTION_ID} needs a login and a password")
    url = connection.host or os.environ.get("GME_API_URL") or DEFAULT_URL
    return Credentials(connection.login, connection.password, url)
