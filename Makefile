PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/uv pip install --quiet --python $(BIN)/python --compile-bytecode --constraint requirements.txt
DEMO_HOME := bolletta-demo

.PHONY: demo install test test-slow test-install test-cluster simulation lint airflow env benchmark requirements

demo: .venv/installed  ## bill a made-up retailer
	$(BIN)/bolletta --home $(DEMO_HOME) demo

install: .venv/installed  ## the `bolletta` command alone

test: .venv/installed-dev
	$(BIN)/pytest -n 2 --dist loadfile -q -rs

test-slow: .venv/installed-dev  ## Airflow, PostgreSQL, kills, races, random histories and cases of a home each
	$(BIN)/pytest -m slow -n 2 --dist loadfile -q -rs

test-install: .venv/installed-dev  ## the wheel and the git URL, each in a new environment
	$(BIN)/pytest -m install -q tests/install

test-cluster: .venv/installed-dev  ## Airflow with Celery workers, PostgreSQL and Redis, on loopback
	$(BIN)/pytest -m cluster -q -rs tests/cluster

simulation: .venv/installed-dev  ## 100,000 meters with a known truth
	$(BIN)/python -m tests.simulation.story 100000

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/sqlfluff lint --processes 2 sql

airflow: .venv/installed-dev  ## `airflow standalone` on the demo's home
	test -f $(DEMO_HOME)/ledger.sqlite || $(BIN)/bolletta --home $(DEMO_HOME) demo
	$(BIN)/python deploy/standalone.py

env:  ## secrets for docker-compose.yaml
	$(PYTHON) deploy/make_env.py

benchmark: .venv/installed-benchmark
	$(BIN)/python -m benchmarks $(ARGS)

requirements: $(BIN)/uv  ## pin again after a change to pyproject.toml
	$(BIN)/uv pip compile --quiet pyproject.toml --all-extras --universal --python-version 3.11 \
		--no-header --no-annotate -o requirements.txt

$(BIN)/uv:
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "bolletta needs Python 3.11 or later")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check "$$(grep '^uv==' requirements.txt)"

.venv/installed: pyproject.toml requirements.txt | $(BIN)/uv
	$(INSTALL) --editable .
	$(BIN)/python -m compileall -q src
	touch $@

.venv/installed-dev: .venv/installed
	$(INSTALL) --editable '.[cluster,dev]'
	touch $@

.venv/installed-benchmark: .venv/installed
	$(INSTALL) --editable '.[benchmark]'
	touch $@
