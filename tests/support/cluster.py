"""The services of docker-compose.yaml as processes on loopback, with its commands, settings and health checks.

Only addresses and paths differ. As in containers, each service has its own AIRFLOW_HOME and all share the logs.
"""

import os
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path
from urllib.parse import quote

import psutil
import requests
from sqlalchemy import make_url

from tests.support.compose import CHECKOUT, make_env, services

WORKERS = ("worker-1", "worker-2")
LONGEST_WAIT_SECONDS = 600
_INHERITED = ("HOME", "LANG", "LC_ALL", "TMPDIR")


def free_ports(count):
    with ExitStack() as stack:
        return [stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in range(count)]


class Cluster:
    """`variables` are what an operator would add to `.env`."""

    def __init__(self, folder, home, postgres, variables):
        self.folder, self.home = folder, home
        self.admin_url = make_url(postgres.url("postgres")).set(drivername="postgresql")
        self.redis_port, self.api_port = free_ports(2)
        (folder / "logs").mkdir(parents=True)
        self.variables = make_env(folder / ".env") | {"AIRFLOW_PORT": str(self.api_port)} | variables
        self.compose = services(self.variables)
        self.processes = {}
        self.http = requests.Session()
        self.http.trust_env = False
        self.url = f"http://127.0.0.1:{self.api_port}"

    def __enter__(self):
        # So that a CI job's time-out stops the services too.
        self._on_sigterm = signal.signal(signal.SIGTERM, signal.default_int_handler)
        return self

    def __exit__(self, *_):
        signal.signal(signal.SIGTERM, self._on_sigterm)
        for name in list(self.processes)[::-1]:
            self.kill(name)

    def start(self):
        psql = shutil.which("psql") or max(Path("/usr/lib/postgresql").glob("*/bin/psql"))
        script = ["--set", "ON_ERROR_STOP=1", "--file", CHECKOUT / "deploy/postgres-init.sql"]
        self.run("postgres", [psql, self.admin_url.render_as_string(hide_password=False), *script])
        self._start("redis", "--bind", "127.0.0.1", "--port", str(self.redis_port))
        self.run("migrate", self.compose["migrate"]["command"])
        for name in ("api-server", "dag-processor", "scheduler", "triggerer"):
            self._start(name)
        for name in WORKERS:
            self._start(name, "--celery-hostname", name)
        login = {"username": "admin", "password": self.variables["AIRFLOW_ADMIN_PASSWORD"]}
        token = self.wait_for("the login", lambda: self.api("POST", "/auth/token", login))["access_token"]
        self.http.headers["Authorization"] = f"Bearer {token}"
        self.wait_for("the DAGs", lambda: self.api("GET", "/api/v2/dags")["total_entries"] == 4)

    def environment(self, name):
        folder = self.folder / name
        if not folder.exists():
            for part in ("dags", "plugins"):
                shutil.copytree(CHECKOUT / part, folder / part)
            (folder / "logs").symlink_to(self.folder / "logs")
        from_compose = {key: self._native(name, value) for key, value in self._service(name)["environment"].items()}
        return from_compose | {
            **{key: os.environ[key] for key in _INHERITED if key in os.environ},
            "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
            "AIRFLOW_HOME": str(folder),
            "BOLLETTA_HOME": str(self.home),
            "AIRFLOW__API__HOST": "127.0.0.1",
            "AIRFLOW__API__PORT": str(self.api_port),
            "HOSTNAME": name,
            "PGAPPNAME": name,
        }

    def run(self, name, command, *, check=True):
        """As `docker compose exec`."""
        options = {"env": self.environment(name), "cwd": self.folder / name, "timeout": LONGEST_WAIT_SECONDS}
        result = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL, **options)
        assert not (check and result.returncode), f"{command}: {result.stdout}{result.stderr}"
        return result

    def is_healthy(self, name):
        kind, *command = (self._native(name, word) for word in self._service(name)["healthcheck"]["test"])
        return self.run(name, ["sh", "-c", *command] if kind == "CMD-SHELL" else command, check=False).returncode == 0

    def family(self, name):
        parent = psutil.Process(self.processes[name].pid)
        return [parent, *parent.children(recursive=True)]

    def listening_addresses(self):
        addresses = set()
        for member in [member for name in self.processes for member in self.family(name)]:
            with suppress(psutil.NoSuchProcess):
                addresses |= {tuple(each.laddr) for each in member.net_connections() if each.status == "LISTEN"}
        return addresses

    def kill(self, name):
        """As a power cut. The processes are frozen first, so that none can fork, or report another's death."""
        frozen = set()
        with suppress(psutil.NoSuchProcess):
            while others := [member for member in self.family(name) if member not in frozen]:
                for member in others:
                    with suppress(psutil.NoSuchProcess):
                        member.suspend()
                    frozen.add(member)
        for member in frozen:
            with suppress(psutil.NoSuchProcess):
                member.kill()
        self.processes.pop(name).wait()

    def api(self, method, path, body=None):
        response = self.http.request(method, self.url + path, json=body, timeout=60)
        response.raise_for_status()
        return response.json()

    def trigger(self, dag_id, conf=None):
        """Returns the run's path in the API."""
        self.api("PATCH", f"/api/v2/dags/{dag_id}", {"is_paused": False})
        run = self.api("POST", f"/api/v2/dags/{dag_id}/dagRuns", {"logical_date": None, "conf": conf or {}})
        return f"/api/v2/dags/{dag_id}/dagRuns/{quote(run['dag_run_id'], safe='')}"

    def tasks(self, run):
        return self.wait_for("the tasks", lambda: self.api("GET", f"{run}/taskInstances"))["task_instances"]

    def has_succeeded(self, run):
        state = self.api("GET", run)["state"]
        assert state != "failed", f"{run} failed:\n{self._task_errors()}"
        return state == "success"

    def wait_for(self, what, condition):
        deadline = time.monotonic() + LONGEST_WAIT_SECONDS
        while time.monotonic() < deadline:
            for name, process in self.processes.items():
                assert process.poll() is None, f"{name} stopped:\n{self._output(name)}"
            with suppress(requests.RequestException):
                if value := condition():
                    return value
            time.sleep(1)
        raise AssertionError(f"waited in vain for {what}:\n" + "\n".join(map(self._output, self.processes)))

    def _service(self, name):
        return self.compose["worker" if name in WORKERS else name]

    def _native(self, name, text):
        replacements = {
            "postgres:5432": f"127.0.0.1:{self.admin_url.port}",
            "redis:6379": f"127.0.0.1:{self.redis_port}",
            "api-server:8080": f"127.0.0.1:{self.api_port}",
            "redis-cli": f"redis-cli -p {self.redis_port}",
            "/opt/airflow": str(self.folder / name),
        }
        for in_container, here in replacements.items():
            text = text.replace(in_container, here)
        return text

    def _start(self, name, *options):
        command, environment = [*self._service(name)["command"], *options], self.environment(name)
        with (self.folder / f"{name}.log").open("wb") as log:
            streams = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
            self.processes[name] = subprocess.Popen(command, env=environment, cwd=self.folder / name, **streams)

    def _output(self, name):
        return f"--- {name}\n" + (self.folder / f"{name}.log").read_text(errors="replace")[-3000:]

    def _task_errors(self):
        logs = sorted((self.folder / "logs").glob("dag_id=*/**/*.log"))
        return "\n".join(f"{log}: {line}" for log in logs for line in log.read_text().splitlines() if '"error"' in line)
