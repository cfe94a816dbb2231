"""Writes the `.env` that docker-compose.yaml reads, with new random secrets. It never changes one that is set."""

import base64
import re
import secrets
import sys
from pathlib import Path

DEFAULT_PATH = Path(__file__).resolve().parents[1] / ".env"
HEADER = "# Secrets for docker-compose.yaml: never commit them. docs/cluster.md lists the settings that you may add.\n"


def new_secrets() -> dict[str, str]:
    # Hexadecimal, because the passwords go into URLs and JSON unquoted.
    passwords = ("POSTGRES_PASSWORD", "AIRFLOW_DB_PASSWORD", "LEDGER_DB_PASSWORD", "REDIS_PASSWORD")
    return {
        **{name: secrets.token_hex(16) for name in (*passwords, "AIRFLOW_ADMIN_PASSWORD")},
        "AIRFLOW_API_SECRET_KEY": secrets.token_hex(32),
        "AIRFLOW_JWT_SECRET": secrets.token_hex(64),
        "AIRFLOW_FERNET_KEY": base64.urlsafe_b64encode(secrets.token_bytes(32)).decode(),
    }


def complete(path: Path) -> list[str]:
    """Adds the secrets that the file lacks, and returns their names."""
    text = path.read_text("utf-8") if path.exists() else ""
    present = set(re.findall(r"^(?:export +)?(\w+) *= *\S", text, re.MULTILINE))
    missing = {name: value for name, value in new_secrets().items() if name not in present}
    if missing:
        opening = "" if text.endswith("\n") else "\n" if text else HEADER
        path.touch(0o600)
        path.chmod(0o600)
        with path.open("a", encoding="utf-8") as file:
            file.write(opening + "".join(f"{name}={value}\n" for name, value in missing.items()))
    return list(missing)


if __name__ == "__main__":
    target = Path(sys.argv[1]) if len(sys.argv) > 1 else DEFAULT_PATH
    print(f"Wrote {len(added)} secrets to {target}." if (added := complete(target)) else f"{target} is complete.")
    print("Airflow's user is admin, and its password is AIRFLOW_ADMIN_PASSWORD in that file.")
