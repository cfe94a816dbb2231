"""A throw-away PostgreSQL on a free loopback port, from Debian's package."""

import os
import pwd
import secrets
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import pytest

USER = "bolletta"
_START_SECONDS = 60


@dataclass(frozen=True)
class Server:
    port: int
    password: str

    def url(self, database):
        """The URL of that database, which is created if it is new."""
        from psycopg import sql

        with self.connect() as connection:
            if not connection.execute("select from pg_database where datname = %s", [database]).rowcount:
                connection.execute(sql.SQL("create database {}").format(sql.Identifier(database)))
        return f"postgresql://{USER}:{self.password}@127.0.0.1:{self.port}/{database}"

    def connect(self, database="postgres"):
        import psycopg

        return psycopg.connect(
            host="127.0.0.1", port=self.port, user=USER, password=self.password, dbname=database, autocommit=True
        )


@contextmanager
def postgres_server():
    """Skips the test where PostgreSQL is absent, and fails it when `CI` is set."""
    programs = _programs()
    # PostgreSQL refuses to run as root, and another user cannot enter pytest's folders.
    owner = pwd.getpwnam("nobody") if os.geteuid() == 0 else None
    identity = {"user": owner.pw_uid, "group": owner.pw_gid, "extra_groups": []} if owner else {}
    with tempfile.TemporaryDirectory(prefix="bolletta-postgres-") as name:
        folder, server = Path(name), Server(_free_port(), secrets.token_hex(12))
        (folder / "password").write_text(server.password)
        if owner:
            for path in (folder, folder / "password"):
                os.chown(path, owner.pw_uid, owner.pw_gid)
        setup = ["--username", USER, "--pwfile=password", "--auth=password", "--encoding=UTF8", "--locale=C"]
        settings = ["listen_addresses=127.0.0.1", f"port={server.port}", "unix_socket_directories=", "fsync=off"]
        with (folder / "log").open("w") as log:
            options = {"cwd": folder, "stdout": log, "stderr": log, **identity}
            made = subprocess.run([programs / "initdb", "-D", "data", "--no-sync", *setup], check=False, **options)
            assert made.returncode == 0, (folder / "log").read_text()
            process = subprocess.Popen([programs / "postgres", "-D", "data", *(f"--{s}" for s in settings)], **options)
        try:
            _wait_until_ready(server, process, folder / "log")
            yield server
        finally:
            process.send_signal(signal.SIGQUIT)  # stops its children too, without a checkpoint
            process.wait()


def _programs():
    found = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda path: float(path.parts[-3]))
    initdb = found[-1] if found else shutil.which("initdb")
    give_up = pytest.fail if os.environ.get("CI") else pytest.skip
    if not initdb:
        give_up("PostgreSQL's server is not installed (Debian: apt-get install postgresql)")
    try:
        import psycopg  # noqa: F401
    except ImportError:
        give_up("psycopg is not installed (the `postgres` extra)")
    return Path(initdb).resolve().parent


def _free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def _wait_until_ready(server, process, log):
    deadline = time.monotonic() + _START_SECONDS
    # The log says that the port is this server's, before anything connects to it.
    while "ready to accept connections" not in log.read_text():
        assert process.poll() is None and time.monotonic() < deadline, log.read_text()
        time.sleep(0.02)
    server.connect().close()
