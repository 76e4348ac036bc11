"""Empty input tables, with a guide to their columns."""

from dataclasses import replace
from pathlib import Path

from domain.column_values import as_column
from domain.columns import Columns, texts
from domain.errors import PlenishError
from domain.settings import known_settings
from domain.tables import Column, Row, describe, input_tables
from plenish.files.recognition import GUIDE_SHEET
from plenish.files.writer import is_workbook, write_tables


class GuideLine(Row):
    """What each table, column and setting means."""

    table = GUIDE_SHEET

    sheet: str
    column: str | None
    needed: str | None
    values: str | None
    meaning: str


def write_templates(path: Path) -> None:
    """Refuses to overwrite anything."""
    tables = [(describe(GuideLine), guide())]
    tables += [
        (replace(t, columns=t.accepted), {name: as_column(c, []) for name, c in t.accepted.items()})
        for t in input_tables().values()
    ]
    files = [path] if is_workbook(path) else [path / f"{table.name}.csv" for table, _ in tables]
    if existing := [str(file) for file in files if file.exists()]:
        raise PlenishError(f"{existing[0]} already exists. Name a new folder or workbook.")
    write_tables(path, tables)


def guide() -> Columns:
    lines: list[tuple[str | None, ...]] = []
    for table in input_tables().values():
        lines.append((table.name, None, None, None, table.description))
        columns = [*table.accepted.values(), *(known_settings().values() if table.name == "settings" else ())]
        lines += [
            (table.name, c.name, need_of(c), ", ".join(c.choices) or c.kind.value, c.description) for c in columns
        ]
    return dict(zip(describe(GuideLine).columns, map(texts, zip(*lines, strict=True)), strict=True))


def need_of(column: Column) -> str:
    default = "optional" if column.default is None else f"default {str(column.default).replace('False', 'false')}"
    need = "required" if column.required else default
    return f"key, {need}" if column.is_key else need
