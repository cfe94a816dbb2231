"""Runs inside one child process that keeps Airflow loaded, so that its logging and settings never touch other tests.

The functions take and return plain values. `tests/airflow/conftest.py` calls them.
"""

import json
import os
import sys
import threading
import time
from contextlib import ExitStack
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from unittest.mock import patch
from urllib.parse import quote

PASSWORD = "made-up password"


@dataclass
class DagResult:
    dag_id: str
    run_id: str
    state: str
    tasks: dict  # the state of each task; a mapped one is `name[index]`
    asset_events: dict  # what the run said of each Asset that it updated
    log: str
    questions: list  # what an approver was asked


def start(environment):
    for name in [name for name in os.environ if name.startswith("AIRFLOW")]:
        del os.environ[name]
    os.environ.update(environment)
    folder = Path(environment["AIRFLOW_HOME"])
    (folder / "simple_auth_manager_passwords.json.generated").write_text(json.dumps({"admin": PASSWORD}))
    output = os.open(folder / "output.log", os.O_WRONLY | os.O_CREAT | os.O_APPEND)
    os.dup2(output, 1)
    os.dup2(output, 2)

    from airflow.utils import db

    db.initdb()


def _dag_bag():
    """Parsed for each run, because `dag.test()` leaves the run's parameters in the DAG."""
    from airflow.dag_processing.dagbag import BundleDagBag

    folder = Path(os.environ["AIRFLOW__CORE__DAGS_FOLDER"])
    return BundleDagBag(dag_folder=folder, bundle_path=folder, bundle_name="dags-folder")


@cache
def _client():
    """Airflow's real API server, with the plugin, and without a socket."""
    from airflow.api_fastapi.app import create_app
    from fastapi.testclient import TestClient

    return TestClient(create_app("core"), follow_redirects=False)


@cache
def _token():
    token = _client().post("/auth/token", json={"username": "admin", "password": PASSWORD}).json()["access_token"]
    _client().cookies.clear()
    return token


def request(environment, method, path, *, body=None, headers=None):
    """As the admin, unless `headers` are given. Returns the status, the text and the headers."""
    with patch.dict(os.environ, environment):
        headers = {"Authorization": f"Bearer {_token()}"} if headers is None else headers
        response = _client().request(method, path, json=body, headers=headers)
    return response.status_code, response.text, dict(response.headers)


def _api(method, path, body=None):
    status, text, _ = request({}, method, f"/api/v2{path}", body=body)
    assert status == 200, text
    return json.loads(text)


def describe(_environment):
    """Each DAG's parameters with their defaults, and the files that could not be imported."""
    bag = _dag_bag()
    return {dag_id: dag.params.dump() for dag_id, dag in bag.dags.items()}, bag.import_errors


def run_dag(environment, dag_id, conf=None, *, logical_date=..., run_after=None, answer=None, mark_success=None):
    if logical_date is ...:
        logical_date = datetime.now(UTC)
    options = {"run_conf": conf, "logical_date": logical_date, "run_after": run_after}
    return _test(environment, dag_id, answer, mark_success_pattern=mark_success, **options)


def clear(environment, result, task_ids, *, downstream=True, answer=None):
    """Clear tasks through Airflow's API, as its UI does, and run what that leaves to run."""
    from airflow.models.dagrun import DagRun
    from sqlalchemy import select

    body = {"dag_run_id": result.run_id, "task_ids": task_ids, "include_downstream": downstream}
    cleared = _api("POST", f"/dags/{result.dag_id}/clearTaskInstances", body | {"dry_run": False, "only_failed": False})
    assert cleared["task_instances"]

    def same_run(*, dag, session, **_):
        run = session.scalars(select(DagRun).filter_by(dag_id=result.dag_id, run_id=result.run_id)).one()
        session.refresh(run)
        run.dag, run.state = dag, "running"
        session.commit()
        return run

    # Left alone, `dag.test()` would start a new run.
    with patch("airflow.models.dagrun.get_or_create_dagrun", same_run):
        return _test(environment, result.dag_id, answer)


def _test(environment, dag_id, answer, **options):
    from airflow.models.asset import AssetEvent
    from airflow.utils.session import create_session
    from sqlalchemy import select

    log_path = Path(os.environ["AIRFLOW_HOME"]) / "output.log"
    log_start = log_path.stat().st_size
    questions = []
    with ExitStack() as stack:
        stack.enter_context(patch.dict(os.environ, environment))
        # Without a logical date, `dag.test()` would first clear every earlier run of the DAG.
        stack.enter_context(patch("airflow.serialization.definitions.dag.SerializedDAG.clear_dags"))
        if answer:
            _token()
            finished = threading.Event()
            approver = threading.Thread(target=_answer, args=(dag_id, answer, questions, finished))
            approver.start()
            stack.callback(approver.join)
            stack.callback(finished.set)
        run = _dag_bag().dags[dag_id].test(**options)
    sys.stdout.flush()
    with create_session() as session:
        tasks = {_name(task): task.state for task in run.get_task_instances(session=session)}
        query = select(AssetEvent).filter_by(source_dag_id=dag_id, source_run_id=run.run_id)
        events = {event.asset.name: event.extra for event in session.scalars(query)}
    log = log_path.read_bytes()[log_start:].decode(errors="replace")
    return DagResult(dag_id, run.run_id, str(run.state), tasks, events, log, questions)


def _name(task):
    return task.task_id if task.map_index < 0 else f"{task.task_id}[{task.map_index}]"


def _answer(dag_id, answer, questions, finished):
    while not finished.wait(0.3):
        waiting = _api("GET", f"/dags/{dag_id}/dagRuns/~/hitlDetails?state=awaiting_input")["hitl_details"]
        for question in waiting:
            # `dag.test()` writes the waiting state a second time, and that must not undo the answer.
            time.sleep(0.5)
            questions.append(f"{question['subject']}\n{question['body']}")
            run_id = quote(question["task_instance"]["dag_run_id"], safe="")
            path = f"/dags/{dag_id}/dagRuns/{run_id}/taskInstances/approve/-1/hitlDetails"
            _api("PATCH", path, {"chosen_options": [answer], "params_input": {}})
