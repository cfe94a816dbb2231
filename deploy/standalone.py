"""Runs `airflow standalone` on this checkout and the demo's home, on loopback only. Ctrl-C stops it.

With more arguments it runs that Airflow command instead, with the same settings:

    .venv/bin/python deploy/standalone.py dags trigger monthly_billing --conf '{"month": "2026-11"}'
"""

import argparse
import json
import os
import secrets
import signal
import socket
import sys
from pathlib import Path
from typing import Any
from urllib.request import getproxies_environment

CHECKOUT = Path(__file__).resolve().parents[1]
USUAL_PORT = 8080


def read_env_file(path: Path) -> dict[str, str]:
    lines = (line for line in path.read_text("utf-8").splitlines() if line and not line.startswith("#"))
    return dict(line.split("=", 1) for line in lines)


def environment(state: Path, home: Path, port: int) -> dict[str, str]:
    url = f"http://127.0.0.1:{port}"
    return read_env_file(CHECKOUT / "deploy" / "airflow.env") | {
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", os.defpath)]),
        "no_proxy": ",".join(filter(None, [getproxies_environment().get("no"), "127.0.0.1"])),
        "BOLLETTA_HOME": str(home),
        "AIRFLOW_HOME": str(state),
        "AIRFLOW__CORE__DAGS_FOLDER": str(CHECKOUT / "dags"),
        "AIRFLOW__CORE__PLUGINS_FOLDER": str(CHECKOUT / "plugins"),
        "AIRFLOW__CORE__PARALLELISM": "2",
        "AIRFLOW__CORE__SIMPLE_AUTH_MANAGER_PASSWORDS_FILE": str(state / "passwords.json"),
        "AIRFLOW__CORE__EXECUTION_API_SERVER_URL": f"{url}/execution/",
        "AIRFLOW__DATABASE__SQL_ALCHEMY_CONN": f"sqlite:///{state / 'airflow.db'}?timeout=60",
        "AIRFLOW__API__HOST": "127.0.0.1",
        "AIRFLOW__API__PORT": str(port),
        "AIRFLOW__API__BASE_URL": url,
    }


def free_port(wanted: int) -> int | None:
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind(("127.0.0.1", wanted))
        except OSError:
            return None
        return int(probe.getsockname()[1])


def admin_password(path: Path) -> str:
    if not path.exists():
        path.touch(0o600)
        path.write_text(json.dumps({"admin": secrets.token_hex(8)}))
    return str(json.loads(path.read_text())["admin"])


def run_standalone(banner: str, log_path: Path) -> None:
    from airflow.cli.commands.standalone_command import StandaloneCommand
    from airflow.configuration import write_default_airflow_configuration_if_needed

    class Standalone(StandaloneCommand):
        def __init__(self) -> None:
            super().__init__()
            self.subcommands = _WithoutLogServers()

        def print_output(self, name: str, output: str) -> None:
            print(f"{name:13} | {output}", file=sys.stdout if name == "standalone" else log, flush=True)

        def is_ready(self) -> bool:
            return bool(super().is_ready() and self.port_open(int(os.environ["AIRFLOW__API__PORT"])))

        def update_output(self) -> None:
            super().update_output()
            if stopped := [name for name, service in self.subcommands.items() if not service.is_alive()]:
                super().update_output()
                failures.extend(stopped)
                raise KeyboardInterrupt

        def print_ready(self) -> None:
            print(banner, flush=True)

    # It holds the generated keys, which the services must share.
    write_default_airflow_configuration_if_needed()
    failures: list[str] = []
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with log_path.open("w", encoding="utf-8") as log:
        Standalone().run()
    if failures:
        sys.exit(f"Airflow's {failures[0]} stopped: see {log_path}")


class _WithoutLogServers(dict[str, Any]):
    """They listen on every interface, no setting changes that, and on one machine the logs are read from disk."""

    def __setitem__(self, name: str, service: Any) -> None:
        if name in ("scheduler", "triggerer"):
            service.command.append("--skip-serve-logs")
        super().__setitem__(name, service)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--home", type=Path, help="bolletta's home (default: bolletta-demo in the checkout)")
    parser.add_argument("--state", type=Path, default=CHECKOUT / ".airflow", help="Airflow's home (default: .airflow)")
    parser.add_argument("--port", type=int, help=f"default: {USUAL_PORT}, or any free port if that one is taken")
    parser.add_argument("command", nargs=argparse.REMAINDER, help="an Airflow command, such as: dags list")
    options = parser.parse_args()

    home, state = (options.home or CHECKOUT / "bolletta-demo").resolve(), options.state.resolve()
    if not home.is_dir():
        parser.error(f"{home} does not exist: run `make demo`, or give --home")
    if not options.home:
        # Made-up invoices must never reach a real ledger.
        os.environ.pop("BOLLETTA_LEDGER_URL", None)
    port = options.port or free_port(USUAL_PORT) or free_port(0)
    if port is None or not (options.command or free_port(port)):
        parser.error(f"port {port} is in use")
    state.mkdir(0o700, parents=True, exist_ok=True)
    os.environ.update(environment(state, home, port))
    if options.command:
        os.execvp("airflow", ["airflow", *options.command])

    log_path = state / "standalone.log"
    banner = (
        f"\nAirflow is ready at http://127.0.0.1:{port}\n"
        f"  user      admin\n  password  {admin_password(state / 'passwords.json')}\n"
        f"  home      {home}\n  log       {log_path}\n"
        "Trigger monthly_billing, then open the run's Reports tab. Ctrl-C stops Airflow.\n"
    )
    run_standalone(banner, log_path)


if __name__ == "__main__":
    main()
