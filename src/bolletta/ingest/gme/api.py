"""A client for GME's official API: a five-minute token, ten calls a minute, and bounded retries."""

import logging
import os
import re
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from typing import Any
from urllib.parse import urlsplit

import requests

from bolletta import civil_time
from bolletta.errors import BollettaError, UsageError
from bolletta.ingest.tables.json_rows import Row, unpack_rows
from bolletta.settings.limits import Limits

log = logging.getLogger(__name__)

DEFAULT_URL = "https://api.mercatoelettrico.org/request/api/v1"
QUARTER_HOURS_FROM = date(2025, 10, 1)

_CALLS_A_MINUTE = 10
_MINUTE_SECONDS = 61.0  # with a margin for GME's clock
_TOKEN_SECONDS = 270.0
_RETRY_WAITS_SECONDS = (5.0, 15.0, 45.0, 90.0)
_LONGEST_WAIT_SECONDS = 300.0
_QUOTA = re.compile(r"quota|max\w+Per(Minute|Hour)|too many", re.IGNORECASE)
_NO_DATA = re.compile(
    r"^$|no (data|result|record|content)|not (yet )?(found|available|published)"
    r"|nessun|non .*(disponibil|trovat|present)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Credentials:
    username: str
    password: str = field(repr=False)
    base_url: str = DEFAULT_URL

    def __post_init__(self) -> None:
        try:
            url = urlsplit(self.base_url)
            is_plain = url.scheme in ("http", "https") and url.hostname and "@" not in url.netloc and url.port != 0
        except ValueError:
            is_plain = False
        if not is_plain:
            raise UsageError(f"the address of GME's API must look like {DEFAULT_URL}, with no user or password in it")

    @classmethod
    def from_environment(cls) -> "Credentials | None":
        """None unless both `GME_USERNAME` and `GME_PASSWORD` are set."""
        username, password = os.environ.get("GME_USERNAME"), os.environ.get("GME_PASSWORD")
        if not username or not password:
            return None
        return cls(username, password, os.environ.get("GME_API_URL") or DEFAULT_URL)


@dataclass(frozen=True)
class Clock:
    """How the client tells the time and waits."""

    seconds: Callable[[], float] = time.monotonic
    sleep: Callable[[float], None] = time.sleep
    today: Callable[[], date] = civil_time.today
    timeout_seconds: float = 60.0


class GmeError(BollettaError):
    """GME's API gave no usable answer."""


class Client:
    def __init__(self, credentials: Credentials, clock: Clock, limits: Limits) -> None:
        self._credentials = credentials
        self._clock = clock
        self._limits = limits
        self._calls: deque[float] = deque(maxlen=_CALLS_A_MINUTE)
        self._token = ""
        self._token_expiry = 0.0

    def price_rows(self, first_day: date, last_day: date) -> list[Row]:
        """Every zone's rows for the days that are published. The days lie on one side of `QUARTER_HOURS_FROM`."""
        request = {
            "Platform": "PublicMarketResults",
            "Segment": "MGP",
            "DataName": "ME_ZonalPrices",
            "IntervalStart": int(f"{first_day:%Y%m%d}"),
            "IntervalEnd": int(f"{last_day:%Y%m%d}"),
            "Attributes": {"GranularityType": "PT15"} if first_day >= QUARTER_HOURS_FROM else {},
        }
        response = self._post("RequestData", request, authorised=True)
        if response.status_code == 401:
            self._token = ""
            response = self._post("RequestData", request, authorised=True)
        if response.status_code in (204, 404):
            return []
        answer = _fields(response) or {}
        if response.status_code == 200 and (content := answer.get("contentresponse")):
            return unpack_rows(str(content), self._limits)
        reason = str(answer.get("resultrequest") or "")
        # GME's wording for a day that is not out yet is unknown, so only a past day needs a reason that says so.
        is_unpublished = _NO_DATA.search(reason) or last_day > self._clock.today()
        if response.status_code != 200 or not is_unpublished:
            raise GmeError(f"GME refused the request for prices ({self._describe(response)})")
        return []

    def _bearer(self) -> str:
        if not self._token or self._clock.seconds() >= self._token_expiry:
            response = self._post("Auth", {"Login": self._credentials.username, "Password": self._credentials.password})
            answer = _fields(response) or {}
            token = answer.get("token")
            if response.status_code == 404 or response.is_redirect:
                raise GmeError(f"there is no GME API at {self._credentials.base_url} (HTTP {response.status_code})")
            if not answer.get("success") or not isinstance(token, str) or not re.fullmatch(r"[!-~]+", token):
                raise GmeError(
                    f"GME refused the login of {self._credentials.username} ({self._describe(response)}). "
                    "Check the user name and the password, which lapses after six months"
                )
            self._token, self._token_expiry = token, self._clock.seconds() + _TOKEN_SECONDS
        return self._token

    def _post(self, path: str, body: dict[str, Any], *, authorised: bool = False) -> requests.Response:
        """The first answer that another try would not change."""
        for wait in (*_RETRY_WAITS_SECONDS, None):
            token = self._bearer() if authorised else ""
            self._keep_to_the_quota()
            try:
                response = self._send(path, body, token)
            except requests.exceptions.SSLError:
                raise GmeError(f"no secure connection to {self._credentials.base_url}: check its certificate") from None
            except requests.RequestException as error:
                trouble, pause = "timed out" if isinstance(error, requests.Timeout) else "the connection failed", 0.0
            else:
                if (asked := _pause_before_retry(response)) is None:
                    return response
                trouble, pause = self._describe(response), asked
            if wait is None or pause > _LONGEST_WAIT_SECONDS:
                break
            log.warning("GME's API: %s; trying again in %.0f s", trouble, max(wait, pause))
            self._clock.sleep(max(wait, pause))
        raise GmeError(
            f"GME's API at {self._credentials.base_url} is not answering as it should ({trouble}): try later"
        )

    def _send(self, path: str, body: dict[str, Any], token: str) -> requests.Response:
        # As `auth`, not as a header, which an entry in ~/.netrc would replace.
        def authorise(request: requests.PreparedRequest) -> requests.PreparedRequest:
            if token:
                request.headers["Authorization"] = f"Bearer {token}"
            return request

        # A redirect could carry the password to another host.
        url = f"{self._credentials.base_url.rstrip('/')}/{path}"
        return requests.post(url, json=body, auth=authorise, timeout=self._clock.timeout_seconds, allow_redirects=False)

    def _keep_to_the_quota(self) -> None:
        """Logins and refused calls count too."""
        if len(self._calls) == _CALLS_A_MINUTE:
            self._clock.sleep(max(0.0, self._calls[0] + _MINUTE_SECONDS - self._clock.seconds()))
        self._calls.append(self._clock.seconds())

    def _describe(self, response: requests.Response) -> str:
        """The status and GME's reason, without any secret that it echoes."""
        answer = _fields(response)
        if answer is None:
            # A raw body may echo the request in an encoding that hides the password from a search.
            reason = "over quota" if _is_over_quota(response) else "not JSON" if response.content else ""
        else:
            reason = str(answer.get("reason") or answer.get("resultrequest") or answer.get("message") or "")
        for secret in filter(None, (self._credentials.password, self._token)):
            reason = reason.replace(secret, "***")
        return f"HTTP {response.status_code}: {' '.join(reason.split())[:200]}".removesuffix(": ")


def _fields(response: requests.Response) -> dict[str, Any] | None:
    """The answer's JSON object, with keys in lower case: sources disagree on their case."""
    try:
        answer = response.json()
    except (ValueError, RecursionError):
        return None
    return {key.lower(): value for key, value in answer.items()} if isinstance(answer, dict) else None


def _is_over_quota(response: requests.Response) -> bool:
    """It has been reported as 429, and as 500 with the quota's name."""
    answer = _fields(response)
    if response.status_code == 200:
        return bool(answer and not answer.get("contentresponse") and _QUOTA.search(str(answer.get("resultrequest"))))
    return response.status_code == 429 or (response.status_code >= 500 and bool(_QUOTA.search(response.text[:2000])))


def _pause_before_retry(response: requests.Response) -> float | None:
    """The least wait that the answer calls for, or None if it is final."""
    retry_after = response.headers.get("Retry-After", "")
    asked = float(retry_after) if re.fullmatch(r"[0-9]{1,9}", retry_after) else None
    if _is_over_quota(response):
        return _MINUTE_SECONDS if asked is None else asked
    is_notice = response.status_code == 200 and _fields(response) is None
    return (asked or 0.0) if response.status_code >= 500 or response.status_code == 408 or is_notice else None
