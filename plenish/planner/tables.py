"""Tables in and out."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO, Unpack

from domain.columns import Columns, row_count
from domain.tables import Table, describe, input_tables, table_named
from plenish.files.formats import as_frame, as_records
from plenish.files.options import ReadOptions, Source
from plenish.files.writer import write_csv, write_table, write_tables
from plenish.planner.session import PathLike, Session
from workers.reports.results import read_table

if TYPE_CHECKING:
    import pandas as pd

    from plenish.files.parsing import Parsed
    from workers.actions.importing import ImportReport


@dataclass(frozen=True)
class RowPage:
    rows: list[dict[str, Any]]
    next_offset: int | None
    """Give it as `offset` to read on. None after the last row."""


class Tables(Session):
    def load(
        self,
        *sources: Source,
        replace: bool = False,
        dry_run: bool = False,
        table: str | None = None,
        itemize: bool = False,
        reason: str | None = None,
        **reading: Unpack[ReadOptions],
    ) -> "ImportReport":
        """Imports folders, files, uploads and frames by table name, all or nothing. InputError lists every fault.

        With `replace`, each given table becomes the whole truth. `table` says what the sources hold, whatever their
        names; the other options settle what a file leaves open. With `itemize` the report says what becomes of the
        stored rows however many there are, and lists the first. `reason` goes on the audit trail.
        """
        from plenish.files.parsing import parse_sources

        self._begin("read")
        return self._import(parse_sources(sources, reading, table, self.today), replace, dry_run, itemize, reason)

    def load_rows(
        self, tables: Mapping[str, Sequence[Mapping[str, Any]]], *, replace: bool = False, dry_run: bool = False
    ) -> "ImportReport":
        """As `load`, for rows under their exact table and column names. A field left out keeps its stored value."""
        from plenish.files.plain_rows import parse_rows

        return self._import(parse_rows(tables), replace, dry_run)

    def rows(
        self,
        name: str,
        where: Mapping[str, Any] | None = None,
        *,
        sort: str | None = None,
        offset: int = 0,
        limit: int = 1000,
    ) -> RowPage:
        """A page of any table, with quantities as exact decimals.

        `where` gives a column a value or a list of them; "due.min" and "due.max" are inclusive bounds. `sort` names a
        column, with a minus in front for descending.
        """
        from domain.selection import select_rows
        from workers.reports.results.selection import selected_rows

        table = table_named(name)
        selection = select_rows(table, where or {}, sort, offset, limit)
        with self._database.read() as connection:
            rows = as_records(table, selected_rows(connection, table, selection), exact=True)
        return RowPage(rows[:limit], offset + limit if len(rows) > limit else None)

    def table(self, name: str, *, item: str | None = None, location: str | None = None) -> "pd.DataFrame":
        """Any input or result table."""
        return as_frame(*self._read(name, item, location))

    def records(self, name: str, *, item: str | None = None, location: str | None = None) -> list[dict[str, Any]]:
        """Any input or result table, as rows of plain JSON values."""
        return as_records(*self._read(name, item, location))

    def export(
        self, name: str, out: PathLike | TextIO, *, item: str | None = None, location: str | None = None
    ) -> None:
        """Writes any table to a stream or a CSV file, or to a workbook if `out` ends in .xlsx."""
        table, columns = self._read(name, item, location)
        if isinstance(out, str | os.PathLike):
            write_table(Path(out), table, columns)
        else:
            write_csv(out, table, columns)

    def export_inputs(self, out: PathLike) -> dict[str, int]:
        """Writes every input table, as of one moment, to a folder or an .xlsx workbook; returns the rows of each.

        Imported into a new database, they give the same plan.
        """
        with self._database.read() as connection:
            sheets = [(table, read_table(connection, table)) for table in input_tables().values()]
            if row_count(lots := read_table(connection, table_named("lots"))):
                sheets.append((table_named("lots"), lots))
        write_tables(Path(out), sheets)
        return {table.name: row_count(columns) for table, columns in sheets}

    def quality(self) -> "pd.DataFrame":
        """Gaps and unlikely values in the input, each with its effect on the plan and how to mend it."""
        return as_frame(*self._quality())

    def write_quality(self, out: PathLike) -> None:
        """Writes that report to a CSV file, or to a workbook if `out` ends in .xlsx."""
        write_table(Path(out), *self._quality())

    def _import(
        self, parsed: "Parsed", replace: bool, dry_run: bool, itemize: bool = False, reason: str | None = None
    ) -> "ImportReport":
        from workers.actions.importing import import_tables

        return import_tables(
            self._database,
            parsed.incoming,
            self.today,
            faults=parsed.faults,
            notes=parsed.notes,
            replace=replace,
            dry_run=dry_run,
            itemize=itemize,
            reason=reason,
            progress=self._progress,
        )

    def _quality(self) -> tuple[Table, Columns]:
        from workers.reports.analysis.data_quality import Finding, data_quality

        today = self.today
        with self._database.read() as connection:
            return describe(Finding), data_quality(connection, today)

    def _read(self, name: str, item: str | None, location: str | None) -> tuple[Table, Columns]:
        table = table_named(name)
        with self._database.read() as connection:
            return table, read_table(connection, table, item, location)
