"""Stores that are made once, since the migrations take longer than most tests."""

from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from sqlalchemy import create_engine

from coilwatch import Store, example_fleet, sweep
from coilwatch.store.database.tables.base import metadata

_DEFINITIONS = """
    SELECT oid, xmin::text FROM pg_class WHERE relnamespace = current_schema()::regnamespace
    UNION SELECT oid, xmin::text FROM pg_constraint WHERE connamespace = current_schema()::regnamespace
    UNION SELECT oid, xmin::text FROM pg_proc WHERE pronamespace = current_schema()::regnamespace
"""
_RESTART_SEQUENCES = """
    SELECT setval(oid, 1, false) FROM pg_class WHERE relnamespace = current_schema()::regnamespace AND relkind = 'S'
"""


def empty_store_at(path):
    """Open a new SQLite store."""
    Path(path).write_bytes(_empty_file())
    return Store(path)


def swept_example_at(path, day):
    """Open a new SQLite store that holds the example fleet, swept on the given day."""
    Path(path).write_bytes(_swept_example_file(day))
    return Store(path)


@cache
def _empty_file():
    with TemporaryDirectory() as folder:
        path = Path(folder, "fleet.db")
        Store(path, create=True).close()
        return path.read_bytes()


@cache
def _swept_example_file(day):
    with TemporaryDirectory() as folder:
        path = Path(folder, "fleet.db")
        with empty_store_at(path) as store:
            store.import_fleet(example_fleet(day))
            sweep(store, as_of=day)
        return path.read_bytes()


class ReusedPostgresStore:
    """One PostgreSQL store that is emptied after each test. If that does not make it as new, another is made."""

    def __init__(self, new_schema):
        self._new_schema = new_schema
        self._held = ExitStack()
        self._url = None

    @contextmanager
    def lent(self):
        """Give the URL of an empty store."""
        if self._url is None:
            self._make()
        is_as_new = False
        try:
            yield self._url
            is_as_new = self._empty()
        finally:
            if not is_as_new:
                self.close()

    def close(self):
        self._url = None
        self._held.close()

    def _make(self):
        url = self._held.enter_context(self._new_schema())
        Store(url, create=True).close()
        engine = create_engine(url, isolation_level="AUTOCOMMIT")
        self._held.callback(engine.dispose)
        self._connection = self._held.enter_context(engine.connect())
        self._new_definitions, self._new_rows = self._run(_DEFINITIONS), self._rows()
        self._url = url

    def _empty(self):
        """Remove every row, and return whether the store is now as new."""
        if self._run(_DEFINITIONS) != self._new_definitions:
            return False
        # In one statement, the foreign keys are checked only when every table is empty.
        deletions = ", ".join(f'"emptied {name}" AS (DELETE FROM "{name}")' for name in metadata.tables)
        self._run(f"WITH {deletions} {_RESTART_SEQUENCES}")
        return self._rows() == self._new_rows

    def _rows(self):
        names = ["alembic_version", *metadata.tables]
        return self._run(" UNION ALL ".join(f'SELECT ROW(each.*)::text FROM "{name}" AS each' for name in names))

    def _run(self, query):
        return set(self._connection.exec_driver_sql(query))
