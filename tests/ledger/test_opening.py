"""The ledger's format, and the ledgers that a home refuses."""

import shutil
import socket
from dataclasses import replace

import alembic.command
import pytest
from alembic.autogenerate import compare_metadata
from alembic.config import Config
from alembic.migration import MigrationContext
from sqlalchemy import update

from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ledger import Ledger, schema
from bolletta.ledger.connection import MIGRATIONS_DIR, upgrade
from bolletta.ledger.numbering import next_sdi_place
from bolletta.ledger.renderings import Rendering, renderings_of
from bolletta.ledger.runs import issued_runs
from tests.support.loading import reading


def with_url(home, url):
    return replace(home, settings=home.settings.model_copy(update={"ledger_url": url}))


def test_the_migrations_lead_to_what_a_new_ledger_has(new_retailer, backend):
    def marks(connection):
        return [connection.execute(table.select()).all() for table in (schema.home, schema.alembic_version)]

    with Ledger(new_retailer(backend).home).write() as connection:
        made_directly = marks(connection)
        schema.metadata.drop_all(connection)
        schema.alembic_version.drop(connection)
        upgrade(connection)
        assert compare_metadata(MigrationContext.configure(connection), schema.metadata) == []
        assert marks(connection) == made_directly


def test_format_1_keeps_its_rows_numbers_and_file_names(new_retailer, backend):
    home = new_retailer(backend).home
    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS_DIR))
    with Ledger(home).write() as connection:
        schema.metadata.drop_all(connection)
        schema.alembic_version.drop(connection)
        config.attributes["connection"] = connection
        alembic.command.upgrade(config, "0001")
        connection.exec_driver_sql("insert into sources values (7, 1, 'abc', '', 'a.csv', 'x', null, 0, '2026-06-01')")
        for place, (first_number, count, day) in enumerate(((1, 3, "2026-12-10"), (1, 2, "2027-01-10")), 1):
            connection.exec_driver_sql(
                f"insert into runs values ('run{place}', {place}, 'issued', '2026-11-01', '{day}', false, 1, 1, "
                f"{place - 1}, '', '', '{day}', 3, 0, {count}, 100, {place}, '{day}', {first_number})"
            )
    with Ledger(home).write() as connection:
        runs = issued_runs(connection)
        assert [(run.number_span, run.first_sdi_place) for run in runs] == [
            ("2026/0000001 to 2026/0000003", 1),
            ("2027/0000001 to 2027/0000002", 4),
        ]
        assert next_sdi_place(connection) == 6
        assert renderings_of(home, connection, "run2") == [Rendering("fatturapa", None)]
        assert [(row.name, row.withdrawn_seq) for row in connection.execute(schema.sources.select())] == [("a.csv", 0)]


def test_a_newer_format_is_refused(new_retailer, backend, command):
    home = new_retailer(backend).home
    with Ledger(home).write() as connection:
        connection.execute(update(schema.home).values(format_version=schema.FORMAT_VERSION + 1))
    code, said = command(home, "status")
    assert (code, f"has format {schema.FORMAT_VERSION + 1}, written by a newer bolletta" in said) == (1, True)


@pytest.mark.parametrize("was_opened", [False, True], ids=["no tables", "no rows"])
def test_an_empty_ledger_is_refused_by_a_home_with_files(new_retailer, backend, was_opened, command):
    used, empty = new_retailer("sqlite"), new_retailer(backend).home
    used.load(reading())
    if was_opened:
        Ledger(empty)
    for folder in ("lake", "archive"):
        shutil.copytree(used.home.root / folder, empty.root / folder)
    code, said = command(empty, "clean")
    assert (code, "holds loaded files, but the ledger" in said) == (1, True)
    assert len(list(empty.lake.rglob("*.parquet"))) == 1


def test_a_ledger_in_use_is_refused_by_an_empty_home(new_retailer, backend, home):
    used = new_retailer(backend)
    used.load(reading())
    url = used.home.settings.ledger_url or f"sqlite:///{used.home.root}/ledger.sqlite"
    with pytest.raises(BollettaError, match="a ledger serves one home"):
        Ledger(with_url(home, url))


@pytest.mark.parametrize(
    ("url", "cause"),
    [
        ("ledger", "is not a URL"),
        ("mysql://localhost/x", "runs on SQLite or PostgreSQL"),
        ("sqlite://", "names no SQLite file"),
        ("sqlite+nothing:///x", "cannot be used"),
    ],
)
def test_a_url_that_cannot_serve(home, url, cause):
    with pytest.raises(BollettaError, match=cause):
        Ledger(with_url(home, url))


def test_a_relative_sqlite_file_is_in_the_home(home):
    Ledger(with_url(home, "sqlite:///books.sqlite"))
    assert (home.root / "books.sqlite").is_file()


@pytest.mark.parametrize("url", ["me:secret@127.0.0.1:{}/x", "me@127.0.0.1:{}/x?password=secret"])
def test_a_server_that_is_down_is_named_without_its_password(home, url):
    pytest.importorskip("psycopg")
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        with pytest.raises(BollettaError, match=r"the ledger at postgresql.* failed") as caught:
            Ledger(with_url(home, "postgresql://" + url.format(not_listening.getsockname()[1])))
    assert "secret" not in str(caught.value)


def test_a_file_that_is_no_ledger(home):
    (home.root / "ledger.sqlite").write_text("not a database, " * 100)
    with pytest.raises(BollettaError, match="not a database"):
        Ledger(Home.open(home.root))
