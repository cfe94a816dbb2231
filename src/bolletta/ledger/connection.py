"""Opening the ledger, migrating it, and its two kinds of transaction."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import URL, Connection, create_engine, inspect, make_url, select, update
from sqlalchemy.exc import ArgumentError, DBAPIError, IntegrityError
from sqlalchemy.pool import NullPool

from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ledger import schema

SQLITE_FILE = "ledger.sqlite"
_LOCK_WAIT_SECONDS = 300
_MIGRATION_LOCK_KEY = 0x626F6C6C


class Ledger:
    """No connection outlives a transaction, so a ledger is safe to keep across a fork."""

    def __init__(self, home: Home) -> None:
        self.home = home
        url = _ledger_url(home)
        self.is_sqlite = url.get_backend_name() == "sqlite"
        self.location = url.render_as_string(hide_password=True)
        # The driver must not begin transactions itself: `_transaction` says which kind.
        options = {"timeout": _LOCK_WAIT_SECONDS, "isolation_level": None} if self.is_sqlite else {}
        try:
            self._engine = create_engine(url, poolclass=NullPool, connect_args=options)
        except ImportError as error:
            raise BollettaError(f"{self.location} needs {error.name}: install bolletta[postgres]") from None
        with self.read() as connection:
            version = self._known_version(connection)
        if version < schema.FORMAT_VERSION:
            self._migrate()

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A consistent view of the ledger."""
        with self._transaction("BEGIN", "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ") as connection:
            yield connection

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """A transaction that excludes every other writer until it ends."""
        with self._transaction("BEGIN IMMEDIATE", "SET TRANSACTION ISOLATION LEVEL READ COMMITTED") as connection:
            connection.execute(update(schema.home).values(last_commit=schema.home.c.last_commit))
            yield connection

    @contextmanager
    def _transaction(self, sqlite_start: str, postgres_start: str) -> Iterator[Connection]:
        try:
            with self._engine.begin() as connection:
                connection.exec_driver_sql(sqlite_start if self.is_sqlite else postgres_start)
                yield connection
        except IntegrityError:
            raise
        except DBAPIError as error:
            raise BollettaError(f"the ledger at {self.location} failed: {error.orig}") from error

    def _known_version(self, connection: Connection) -> int:
        if not inspect(connection).has_table(schema.home.name):
            return 0
        version = int(connection.execute(select(schema.home.c.format_version)).scalar_one())
        if version > schema.FORMAT_VERSION:
            raise BollettaError(
                f"{self.home.root} has format {version}, written by a newer bolletta; "
                f"this one reads up to format {schema.FORMAT_VERSION}. Upgrade bolletta."
            )
        return version

    def _migrate(self) -> None:
        from alembic import command
        from alembic.config import Config

        config = Config()
        config.set_main_option("script_location", str(Path(__file__).with_name("migrations")).replace("%", "%%"))
        with self._transaction("BEGIN IMMEDIATE", f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK_KEY})") as connection:
            if self._known_version(connection) == 0 and any(self.home.runs.glob("*")):
                # An empty ledger would number from 1 again and bill everyone twice.
                raise BollettaError(
                    f"{self.home.root} holds billing runs, but the ledger at {self.location} is empty. "
                    "Check ledger_url, or restore the ledger from a backup."
                )
            config.attributes["connection"] = connection
            command.upgrade(config, "head")


def _ledger_url(home: Home) -> URL:
    if not home.settings.ledger_url:
        return URL.create("sqlite", database=str(home.root / SQLITE_FILE))
    try:
        url = make_url(home.settings.ledger_url)
    except (ArgumentError, ValueError):
        raise BollettaError("ledger_url is not a URL such as postgresql://user:password@host/database") from None
    if url.drivername in ("postgres", "postgresql"):
        return url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() not in ("sqlite", "postgresql"):
        raise BollettaError(f"ledger_url names {url.get_backend_name()}; the ledger runs on SQLite or PostgreSQL")
    return url
