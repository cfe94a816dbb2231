"""Reading docker-compose.yaml as Compose does, so that tests can judge it and run its commands."""

import re
import subprocess
import sys
from pathlib import Path

import yaml

CHECKOUT = Path(__file__).resolve().parents[2]
COMPOSE_FILE = CHECKOUT / "docker-compose.yaml"
_VARIABLE = re.compile(r"\$\$|\$\{(\w+):([?-])([^}]*)\}")


class MissingVariable(Exception):
    pass


def read_env(path):
    return dict(line.split("=", 1) for line in path.read_text().splitlines() if line and not line.startswith("#"))


def make_env(path):
    subprocess.run([sys.executable, CHECKOUT / "deploy/make_env.py", path], check=True, capture_output=True)
    return read_env(path)


def services(variables):
    """Each service with the variables filled in, and its `env_file`s merged into `environment`."""
    found = _interpolate(yaml.safe_load(COMPOSE_FILE.read_text()), variables)["services"]
    for service in found.values():
        from_files = {
            key: value for name in service.get("env_file", ()) for key, value in read_env(CHECKOUT / name).items()
        }
        service["environment"] = from_files | service.get("environment", {})
    return found


def _interpolate(node, variables):
    def value(match):
        name, kind, fallback = match.groups()
        if name and kind == "?" and not variables.get(name):
            raise MissingVariable(name)
        return (variables.get(name) or fallback) if name else "$"

    if isinstance(node, dict):
        return {key: _interpolate(child, variables) for key, child in node.items()}
    if isinstance(node, list):
        return [_interpolate(child, variables) for child in node]
    return _VARIABLE.sub(value, node) if isinstance(node, str) else node
