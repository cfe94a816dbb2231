"""Opening the ledger, migrating it, and its two kinds of transaction."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlalchemy import URL, Connection, create_engine, insert, inspect, make_url, select, update
from sqlalchemy.exc import ArgumentError, DBAPIError, IntegrityError
from sqlalchemy.pool import NullPool

from bolletta.errors import BollettaError
from bolletta.home import Home
from bolletta.ledger import schema

log = logging.getLogger(__name__)

SQLITE_FILE = "ledger.sqlite"
# In a home that a backup or a restore has not finished writing.
UNFINISHED_MARK = "copy.unfinished"
MIGRATIONS_DIR = Path(__file__).with_name("migrations")
_LOCK_WAIT_SECONDS = 300
_CONNECT_SECONDS = 20
_MIGRATION_LOCK_KEY = 0x626F6C6C

# How each kind of transaction starts: on SQLite, and on PostgreSQL.
_Start = tuple[tuple[str, ...], tuple[str, ...]]
# Below EXTRA, a power cut just after a commit can undo it, and with it invoice numbers already printed.
_SQLITE_WRITE = ("PRAGMA synchronous = EXTRA", "BEGIN IMMEDIATE")
_POSTGRES_WRITE = (
    "SET TRANSACTION ISOLATION LEVEL READ COMMITTED",
    f"SET LOCAL lock_timeout = '{_LOCK_WAIT_SECONDS}s'",
)
_READ: _Start = (("BEGIN",), ("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ",))
_WRITE: _Start = (("PRAGMA foreign_keys = ON", *_SQLITE_WRITE), _POSTGRES_WRITE)
_MIGRATE: _Start = (_SQLITE_WRITE, (*_POSTGRES_WRITE, f"SELECT pg_advisory_xact_lock({_MIGRATION_LOCK_KEY})"))


class Ledger:
    """No connection outlives a transaction, so a ledger is safe to keep across a fork."""

    def __init__(
        self,
        home: Home,
        *,
        is_being_copied: bool = False,
        migrates: bool = True,
        new_format: int = schema.FORMAT_VERSION,
    ) -> None:
        """A ledger that does not match the home's files is refused, unless a backup or a restore is at work.

        Without `migrates`, an older one keeps its format and lacks some of `schema`. An empty one gets `new_format`.
        """
        if not is_being_copied and (mark := home.root / UNFINISHED_MARK).exists():
            raise BollettaError(f"{home.root} is incomplete. {mark.read_text('utf-8', 'replace').strip()}")
        self.home = home
        url = _ledger_url(home)
        self.is_sqlite = url.get_backend_name() == "sqlite"
        self.location = url.difference_update_query(["password", "connect_timeout"]).render_as_string(
            hide_password=True
        )
        # SQLite's driver must not begin transactions itself: `_transaction` says which kind.
        options = {"timeout": _LOCK_WAIT_SECONDS, "isolation_level": None} if self.is_sqlite else {}
        try:
            self._engine = create_engine(url, poolclass=NullPool, connect_args=options)
        except ImportError as error:
            raise BollettaError(f"{self.location} needs {error.name}: install bolletta[postgres]") from None
        except ArgumentError as error:
            raise BollettaError(f"ledger_url cannot be used: {error}") from None
        # Looked at first: whoever wrote these files has told the ledger by the time it is read.
        has_loads, has_runs = any(home.archive.glob("*")), any(home.runs.glob("*"))
        with self.read() as connection:
            version = self._known_version(connection)
            if not is_being_copied:
                self._refuse_a_stranger(connection if version else None, has_loads=has_loads, has_runs=has_runs)
        if not version:
            self._create(new_format)
        elif migrates and version < schema.FORMAT_VERSION and self.migrate():
            log.warning(
                "note: %s has been migrated from format %d to %d, and the version that wrote it no longer opens it. "
                'For what to do next, see "Upgrading" in docs/home.md.',
                home.root,
                version,
                schema.FORMAT_VERSION,
            )

    def migrate(self) -> bool:
        """False if there was nothing to do, as when another process got there first."""
        with self._transaction(_MIGRATE) as connection:
            if is_older := self._known_version(connection) < schema.FORMAT_VERSION:
                upgrade(connection)
        return is_older

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """A consistent view of the ledger."""
        with self._transaction(_READ) as connection:
            yield connection

    @contextmanager
    def write(self) -> Iterator[Connection]:
        """A transaction that excludes every other writer until it ends."""
        with self._transaction(_WRITE) as connection:
            connection.execute(update(schema.home).values(last_commit=schema.home.c.last_commit))
            yield connection

    @contextmanager
    def _transaction(self, start: _Start) -> Iterator[Connection]:
        try:
            with self._engine.begin() as connection:
                for statement in start[0 if self.is_sqlite else 1]:
                    connection.exec_driver_sql(statement)
                yield connection
        except IntegrityError:
            raise
        except DBAPIError as error:
            raise BollettaError(f"the ledger at {self.location} failed: {error.orig}") from error

    def _known_version(self, connection: Connection) -> int:
        if not inspect(connection).has_table(schema.home.name):
            return 0
        version = format_of(connection)
        if version > schema.FORMAT_VERSION:
            raise BollettaError(
                f"{self.home.root} has format {version}, written by a newer bolletta; "
                f"this one reads up to format {schema.FORMAT_VERSION}. Upgrade bolletta."
            )
        return version

    def _refuse_a_stranger(self, connection: Connection | None, *, has_loads: bool, has_runs: bool) -> None:
        """With an empty ledger, a home would number from 1 again and bill everyone twice."""
        counters = select(schema.home.c.last_arrival, schema.home.c.last_commit)
        last_arrival, last_commit = connection.execute(counters).one() if connection else (0, 0)
        if (has_loads and not last_arrival) or (has_runs and not connection):
            raise BollettaError(
                f"{self.home.root} holds {'billing runs' if has_runs else 'loaded files'}, but the ledger at "
                f"{self.location} is empty. Check ledger_url, or restore a backup with `bolletta restore`."
            )
        if last_commit and not self.home.archive.exists() and not self.home.lake.exists():
            raise BollettaError(
                f"the ledger at {self.location} lists loaded files, but {self.home.root} has none. "
                "Check --home and ledger_url: a ledger serves one home."
            )

    def _create(self, version: int) -> None:
        with self._transaction(_MIGRATE) as connection:
            if self._known_version(connection):
                return
            if version == schema.FORMAT_VERSION:
                _create_latest(connection)
            else:
                upgrade(connection, version)


def format_of(connection: Connection) -> int:
    return int(connection.execute(select(schema.home.c.format_version)).scalar_one())


def upgrade(connection: Connection, version: int = schema.FORMAT_VERSION) -> None:
    """Run the migrations that this ledger lacks. Each one sets `home.format_version`."""
    from alembic import command
    from alembic.config import Config

    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS_DIR).replace("%", "%%"))
    config.attributes["connection"] = connection
    command.upgrade(config, f"{version:04}")


def _create_latest(connection: Connection) -> None:
    """What all the migrations lead to, without the time that importing Alembic takes."""
    schema.metadata.create_all(connection, checkfirst=False)
    connection.execute(insert(schema.home).values(format_version=schema.FORMAT_VERSION, last_arrival=0, last_commit=0))
    schema.alembic_version.create(connection)
    connection.execute(insert(schema.alembic_version).values(version_num=f"{schema.FORMAT_VERSION:04}"))


def _ledger_url(home: Home) -> URL:
    if not home.settings.ledger_url:
        return URL.create("sqlite", database=str(home.root / SQLITE_FILE))
    try:
        url = make_url(home.settings.ledger_url)
    except (ArgumentError, ValueError):
        raise BollettaError("ledger_url is not a URL such as postgresql://user:password@host/database") from None
    if url.drivername in ("postgres", "postgresql"):
        url = url.set(drivername="postgresql+psycopg")
    if url.get_backend_name() == "postgresql":
        return url.set(query={"connect_timeout": str(_CONNECT_SECONDS), **url.query})
    if url.get_backend_name() != "sqlite":
        raise BollettaError(f"ledger_url names {url.get_backend_name()}; the ledger runs on SQLite or PostgreSQL")
    if url.database in (None, "", ":memory:"):
        raise BollettaError("ledger_url names no SQLite file; leave it out to keep the ledger in the home")
    # Relative to the home, so that the ledger does not depend on where a command is typed.
    return url.set(database=str(home.root / str(url.database)))
