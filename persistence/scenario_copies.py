"""Where a scenario's tables live: a file beside an SQLite database, or a schema inside a PostgreSQL one."""

import re
import shutil
from pathlib import Path
from typing import Protocol

import sqlalchemy as sa
from sqlalchemy.schema import CreateSchema, DropSchema

from domain.errors import PlenishError
from persistence.database import Database
from persistence.models.base import all_tables
from persistence.schema import upgrade

SCHEMA_PREFIX = "plenish_scenario_"


class Copy(Protocol):
    @property
    def location(self) -> str:
        """A path or URL that opens it."""

    def exists(self) -> bool: ...

    def fill_from(self, source: Database) -> None:
        """Creates it from one snapshot of `source`."""

    def remove(self) -> None: ...


def copy_of(live: Database, token: str) -> Copy:
    if not re.fullmatch("[0-9a-f]{16}", token):
        raise PlenishError(f"The scenarios table of {live.name} has been edited: '{token}' names no copy.")
    return _File(live, token) if live.is_sqlite else _Schema(live, token)


class _File:
    def __init__(self, live: Database, token: str) -> None:
        with live.connect() as connection:
            self._live_file = connection.exec_driver_sql("PRAGMA database_list").all()[0].file
        if not self._live_file:
            raise PlenishError("A database in memory cannot have scenarios. Name a file with --db.")
        self._path = Path(f"{self._live_file}.scenarios", f"{token}.db")

    @property
    def location(self) -> str:
        return str(self._path)

    def exists(self) -> bool:
        return self._path.is_file()

    def fill_from(self, source: Database) -> None:
        try:
            self._path.parent.mkdir(exist_ok=True)
            self._path.touch()
            shutil.copymode(self._live_file, self._path)
        except OSError as error:
            raise PlenishError(f"The scenario cannot be written to {self._path.parent}: {error.strerror}.") from None
        with source.connect() as connection:
            connection.exec_driver_sql("VACUUM INTO ?", (self.location,))

    def remove(self) -> None:
        try:
            for file in self._path.parent.glob(f"{self._path.name}*"):
                file.unlink()
        except OSError as error:
            raise PlenishError(f"{error.filename} cannot be removed: {error.strerror}.") from None


class _Schema:
    def __init__(self, live: Database, token: str) -> None:
        self._live, self._name = live, SCHEMA_PREFIX + token

    @property
    def location(self) -> str:
        options = [*self._live.url.normalized_query.get("options", ()), f"-csearch_path={self._name}"]
        return self._live.url.update_query_dict({"options": " ".join(options)}).render_as_string(hide_password=False)

    def exists(self) -> bool:
        with self._live.read() as connection:
            return sa.inspect(connection).has_schema(self._name)

    def fill_from(self, source: Database) -> None:
        with self._live.write(exclusive=False) as connection:
            if not connection.scalar(sa.select(sa.func.has_database_privilege(sa.func.current_database(), "CREATE"))):
                raise PlenishError(f"A scenario is a schema, and this user may not create one in {self._live.name}.")
            connection.execute(CreateSchema(self._name))
        self._create_tables()
        with source.read() as connection:
            for table in all_tables().sorted_tables:
                self._copy_table(connection, table)
            connection.commit()

    def remove(self) -> None:
        with self._live.write(exclusive=False) as connection:
            connection.execute(DropSchema(self._name, cascade=True, if_exists=True))

    def _create_tables(self) -> None:
        copy = Database(self.location)
        try:
            upgrade(copy)
        finally:
            copy.close()

    def _copy_table(self, connection: sa.Connection, table: sa.Table) -> None:
        target = sa.table(table.name, *map(sa.column, table.columns.keys()), schema=self._name)
        quoted = connection.dialect.identifier_preparer.quote(table.name)
        if connection.scalar(sa.select(sa.exists().select_from(target))):  # a migration may have put a first row in
            connection.execute(sa.delete(target))
        connection.execute(sa.insert(target).from_select(table.columns.keys(), sa.select(table)))
        if (serial := table.autoincrement_column) is not None:
            original, copied = (
                sa.func.pg_get_serial_sequence(name, serial.name) for name in (quoted, f"{self._name}.{quoted}")
            )
            last = sa.func.greatest(sa.func.pg_sequence_last_value(original), sa.func.max(serial))
            connection.execute(sa.select(sa.func.setval(copied, last)))
        connection.exec_driver_sql(f"ANALYZE {self._name}.{quoted}")
