"""A stand-in for GME's API on loopback, with made-up prices and a switch for each behaviour that is unverified.

    with GmeServer() as gme:
        fetch_prices(home, gme.credentials, first, last, clock=gme.clock)   # or put gme.environment in os.environ

Its time moves only when `clock.sleep` is called, so waits take none.
"""

import base64
import io
import json
import threading
import zipfile
from datetime import date, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from bolletta.civil_time import today
from bolletta.ingest.gme.api import Clock, Credentials
from bolletta.samples.gme import api_rows, made_up_prices

QUARTERS_FROM = date(2025, 10, 1)
ROOT = "/request/api/v1"


class GmeServer:
    def __init__(self, *, username="operator", password="made-up s3cret"):
        self.username, self.password = username, password
        self.today = today()
        self.published_until = None  # by default, today
        self.prices = {}  # by day, in place of the made-up ones
        self.unpublished = "no data"  # or "empty", "404"
        self.cuts_range_short = True  # else one unpublished day voids the whole request
        self.calls_a_minute = None  # 10 at GME; needs `clock`
        self.quota_status = 429  # or 500
        self.retry_after = None
        self.login_refusal_status = 200
        self.token_seconds = 300
        self.pascal_case = False
        # What the next data requests meet, one each: None (a sound answer), a status, "hang", "drop", "html",
        # "not a zip", or (status, body).
        self.faults = []
        self.calls = []  # (seconds, endpoint, body)
        self.statuses = []
        self.sleeps = []
        self.seconds = 0.0
        self._tokens = {}
        self._closing = threading.Event()

    def __enter__(self):
        self._http = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._http.gme = self
        self.url = f"http://127.0.0.1:{self._http.server_port}{ROOT}"
        threading.Thread(target=self._http.serve_forever, args=(0.005,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._closing.set()
        self._http.shutdown()
        self._http.server_close()

    @property
    def credentials(self):
        return Credentials(self.username, self.password, self.url)

    @property
    def environment(self):
        login = {"GME_USERNAME": self.username, "GME_PASSWORD": self.password, "GME_API_URL": self.url}
        return login | {"no_proxy": "127.0.0.1"}

    @property
    def clock(self):
        return Clock(seconds=lambda: self.seconds, sleep=self._sleep, today=lambda: self.today)

    @property
    def data_requests(self):
        return [body for _, endpoint, body in self.calls if endpoint == "RequestData"]

    def _sleep(self, seconds):
        self.sleeps.append(seconds)
        self.seconds += seconds

    def answer(self, path, authorization, body):
        """A status and a body, or None to hang up."""
        endpoint = path.removeprefix(f"{ROOT}/")
        self.calls.append((self.seconds, endpoint, body))
        if self.calls_a_minute and sum(at > self.seconds - 60 for at, _, _ in self.calls) > self.calls_a_minute:
            return self.quota_status, "maxConnectionsPerMinute exceeded"
        if endpoint == "Auth":
            return self._login(body)
        if endpoint != "RequestData":
            return 404, ""
        if self.seconds >= self._tokens.get(authorization.removeprefix("Bearer "), -1):
            return 401, ""
        fault = self.faults.pop(0) if self.faults else None
        if fault == "hang":
            self._closing.wait(30)
        return self._fault(fault) if fault else self._data(body)

    def _login(self, body):
        if (body["Login"], body["Password"]) != (self.username, self.password):
            # It echoes the password, as a careless service might.
            return self.login_refusal_status, {"success": False, "reason": f"wrong password {body['Password']}"}
        token = f"made.up.token{len(self._tokens)}"
        self._tokens[token] = self.seconds + self.token_seconds
        return 200, {"success": True, "token": token}

    def _fault(self, fault):
        if isinstance(fault, int):
            return fault, ""
        named = {"hang": None, "drop": None, "html": (200, "<html>Manutenzione</html>")}
        named["not a zip"] = 200, _envelope(base64.b64encode(b"<html></html>").decode())
        return named[fault] if isinstance(fault, str) else fault

    def _data(self, body):
        first, last = (datetime.strptime(str(body[key]), "%Y%m%d").date() for key in ("IntervalStart", "IntervalEnd"))
        is_prices = (body["Platform"], body["Segment"], body["DataName"]) == (
            "PublicMarketResults",
            "MGP",
            "ME_ZonalPrices",
        )
        if not is_prices or (body["Attributes"] and first < QUARTERS_FROM):
            return 400, _envelope(None, "Invalid request")
        until = self.published_until or self.today
        days = [first + timedelta(days=step) for step in range((min(last, until) - first).days + 1)]
        if not days or (last > until and not self.cuts_range_short):
            answers = {"no data": (200, _envelope(None, "No data found")), "empty": (200, packed([])), "404": (404, "")}
            return answers[self.unpublished]
        rows = []
        for day in days:
            quarters = day >= QUARTERS_FROM and body["Attributes"].get("GranularityType") != "PT60"
            rows += api_rows({day: self.prices.get(day, made_up_prices(day, quarters=quarters))}, quarters=quarters)
        return 200, packed(rows)


def packed(rows):
    """The API's answer for these rows."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as package:
        package.writestr("data.json", json.dumps(rows).encode("utf-8-sig"))
    return _envelope(base64.b64encode(content.getvalue()).decode())


def _envelope(content, reason=None):
    return {"requestId": "made-up", "formatType": ".json.zip", "resultRequest": reason, "contentResponse": content}


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        gme = self.server.gme
        request = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        answer = gme.answer(self.path, self.headers.get("Authorization", ""), request)
        if answer is None:
            return
        status, body = answer
        gme.statuses.append(status)
        if isinstance(body, dict):
            body = json.dumps({key[0].upper() + key[1:] if gme.pascal_case else key: body[key] for key in body})
        self.send_response(status)
        self.send_header("Content-Length", str(len(body.encode())))
        if status == 429 and gme.retry_after:
            self.send_header("Retry-After", str(gme.retry_after))
        if status == 307:
            self.send_header("Location", f"{gme.url}/Elsewhere")
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *_):
        pass
