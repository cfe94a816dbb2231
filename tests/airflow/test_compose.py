"""What can be known about the containers without running them. tests/cluster runs the same commands natively."""

import re
import stat
import subprocess
import sys

import pytest

from tests.support.compose import CHECKOUT, COMPOSE_FILE, MissingVariable, make_env, read_env, services

AIRFLOW_SERVICES = {"api-server", "scheduler", "dag-processor", "triggerer", "worker"}
ONE_OFF_SERVICES = {"migrate", "cli"}


@pytest.fixture(scope="module")
def secrets(tmp_path_factory):
    return make_env(tmp_path_factory.mktemp("compose") / ".env")


def test_the_file_follows_the_compose_schema():
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", COMPOSE_FILE]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


def test_every_lasting_service_has_a_health_check(secrets):
    found = services(secrets)
    assert set(found) == {"postgres", "redis"} | AIRFLOW_SERVICES | ONE_OFF_SERVICES
    assert {name for name in found if found[name].get("healthcheck", {}).get("test")} == set(found) - ONE_OFF_SERVICES


def test_only_the_ui_is_published_and_only_on_localhost(secrets):
    found = services(secrets)
    assert {name: found[name]["ports"] for name in found if "ports" in found[name]} == {
        "api-server": ["127.0.0.1:8080:8080"]
    }
    assert not any({"network_mode", "container_name"} & set(service) for service in found.values())


def test_airflows_services_share_the_settings_and_the_home(secrets):
    found = services(secrets)
    shared = read_env(CHECKOUT / "deploy/airflow.env") | read_env(CHECKOUT / "deploy/celery.env")
    assert shared["AIRFLOW__CORE__EXECUTOR"] == "CeleryExecutor"
    for name in AIRFLOW_SERVICES | ONE_OFF_SERVICES:
        assert shared.items() <= found["worker"]["environment"].items() <= found[name]["environment"].items()
        assert "home:/var/lib/bolletta" in found[name]["volumes"]


def test_compose_refuses_to_start_without_any_one_secret(secrets):
    for name in secrets:
        with pytest.raises(MissingVariable, match=name):
            services(secrets | {name: ""})


def test_no_password_is_written_in_the_file(secrets):
    for service in services(secrets).values():
        for name, value in service["environment"].items():
            in_url = re.search(r"://\w*:([^@/]+)@", value)
            if in_url or (value and re.search(r"(PASSWORD|SECRET|KEY|AUTH)$", name)):
                assert (in_url[1] if in_url else value) in secrets.values(), name


def test_secrets_are_private_new_each_time_and_never_replaced(secrets, tmp_path):
    path = tmp_path / ".env"
    path.write_text("REDIS_PASSWORD=chosen\nGME_USERNAME=operator")
    first = make_env(path)
    assert (first["REDIS_PASSWORD"], first["GME_USERNAME"]) == ("chosen", "operator")
    assert set(secrets) <= set(first)
    assert not set(secrets.values()) & set(first.values())
    assert stat.S_IMODE(path.stat().st_mode) == 0o600
    assert make_env(path) == first
    assert ".env" in (CHECKOUT / ".gitignore").read_text().split()


def test_the_image_is_built_from_files_that_exist_and_from_no_others():
    copies = [line.split()[1:-1] for line in (CHECKOUT / "Dockerfile").read_text().splitlines() if line[:5] == "COPY "]
    copied = {name for names in copies for name in names}
    rules = (CHECKOUT / ".dockerignore").read_text().splitlines()
    assert "*" in rules
    assert copied == {rule[1:] for rule in rules if rule.startswith("!")}
    assert all((CHECKOUT / name).exists() for name in copied)
