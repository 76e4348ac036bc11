"""Writes tables as CSV files and workbooks. A file is replaced only once it is complete."""

import io
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, TextIO

import numpy as np

from domain.column_values import as_texts
from domain.columns import Columns, as_floats, is_missing, row_count, take
from domain.errors import PlenishError
from domain.fields import Kind
from domain.quantity import SCALE
from domain.tables import Column, Entity, Table
from domain.written_dates import SPREADSHEET_EPOCH
from plenish.files.formulas import as_inert

FilledTables = Sequence[tuple[Table, Columns]]
HEADING_STYLE = {"bold": True, "font_color": "white", "bg_color": "#1F3A5F"}
SHEET_NAME_LENGTH = 31

_ROWS_A_CHUNK = 100_000
_ROWS_A_SHEET = 1_048_575
_LONGEST_DROPDOWN = 255
_NEEDS_QUOTES = re.compile(r'[",;\t\r\n]')
_FIRST_SHEET_DAY = np.datetime64("1900-03-01")
_NUMBER_FORMATS = {
    Kind.TEXT: "@",
    Kind.RATIO: "@",
    Kind.DATE: "yyyy-mm-dd",
    Kind.MONTH: "yyyy-mm",
    Kind.TIME: "yyyy-mm-dd hh:mm:ss",
}


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() == ".xlsx"


def write_tables(path: Path, tables: FilledTables) -> None:
    """One workbook if the path ends in .xlsx, else a folder of CSV files."""
    if is_workbook(path):
        write_workbook(path, tables)
    else:
        for table, columns in tables:
            write_csv_file(path / f"{table.name}.csv", table, columns)


def write_table(path: Path, table: Table, columns: Columns) -> None:
    """A workbook if the path ends in .xlsx, else a CSV file."""
    if is_workbook(path):
        write_workbook(path, [(table, columns)])
    else:
        write_csv_file(path, table, columns)


def write_csv(stream: TextIO, table: Table, columns: Columns) -> None:
    stream.write(",".join(table.columns) + "\n")
    for start in range(0, row_count(columns), _ROWS_A_CHUNK):
        chunk = take(columns, slice(start, start + _ROWS_A_CHUNK))
        fields = [_csv_fields(column.kind, chunk[name]) for name, column in table.columns.items()]
        stream.write("\n".join(map(",".join, zip(*fields, strict=True))) + "\n")


def write_csv_file(path: Path, table: Table, columns: Columns) -> None:
    if path.suffix.lower() in (".xls", ".ods", ".xlsm", ".gz"):
        raise PlenishError(f"{path} cannot be written: only CSV and .xlsx are.")
    with replacing(path) as draft, draft.open("w", encoding="utf-8", newline="") as stream:
        write_csv(stream, table, columns)


def write_workbook(path: Path, tables: FilledTables) -> None:
    import xlsxwriter

    for table, columns in tables:
        if row_count(columns) > _ROWS_A_SHEET:
            raise PlenishError(
                f"{table.name} has {row_count(columns):,} rows, more than a sheet holds. Write a folder."
            )
    with replacing(path) as draft:
        # Packed in memory, because XlsxWriter leaves its archive open, and complains later, if the disk is full.
        packed = io.BytesIO()
        with TemporaryDirectory() as scratch:
            book = xlsxwriter.Workbook(packed, {"constant_memory": True, "tmpdir": scratch})
            for table, columns in tables:
                _add_sheet(book, table, columns)
            try:
                book.close()
            except xlsxwriter.exceptions.FileCreateError as error:
                raise error.args[0] from None
        draft.write_bytes(packed.getbuffer())


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A draft that takes the file's place if the block ends well."""
    if path.is_dir():
        raise PlenishError(f"{path} is a folder. Name a file.")
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield draft
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise PlenishError(f"{path} cannot be written: {error.strerror or error}.") from error


def _add_sheet(book: Any, table: Table, columns: Columns) -> None:
    sheet = book.add_worksheet(table.name[:SHEET_NAME_LENGTH])
    heading = book.add_format(HEADING_STYLE)
    for place, (name, column) in enumerate(table.columns.items()):
        number_format = "#,##0.00" if name == "cost" else _NUMBER_FORMATS.get(column.kind, "General")
        longest = max(map(len, as_texts(column.kind, columns[name][:500])), default=0)
        sheet.set_column(
            place, place, min(max(len(name) + 4, longest + 2), 90), book.add_format({"num_format": number_format})
        )
        sheet.write_string(0, place, name, heading)
        if 0 < len(",".join(column.choices)) <= _LONGEST_DROPDOWN and not row_count(columns):
            sheet.data_validation(1, place, _ROWS_A_SHEET, place, {"validate": "list", "source": list(column.choices)})
    cells = [_cells(column, columns[name], issubclass(table.row, Entity)) for name, column in table.columns.items()]
    for row, values in enumerate(zip(*cells, strict=True), start=1):
        for place, value in enumerate(values):
            if isinstance(value, str):
                _write_text(sheet, row, place, value)
            elif isinstance(value, bool):
                sheet.write_boolean(row, place, value)
            elif value is not None:
                sheet.write_number(row, place, value)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, row_count(columns), len(table.columns) - 1)


def _write_text(sheet: Any, row: int, place: int, text: str) -> None:
    """Never a formula. XlsxWriter would take text within <r> and </r> for its own markup."""
    if text.startswith("<r>") and text.endswith("</r>"):
        sheet.write_rich_string(row, place, text[:1], text[1:2], text[2:])
    else:
        sheet.write_string(row, place, text)


def _cells(column: Column, values: np.ndarray, is_input: bool) -> list[Any]:
    """What a spreadsheet cannot hold as a number is written as text. Measurements in results may lose a 16th digit."""
    shown, as_text = values, np.zeros(len(values), bool)
    if column.kind == Kind.DECIMAL:
        shown, as_text = as_floats(values), (np.abs(values) >= 10**15) & (values % SCALE != 0)
    elif column.kind == Kind.NUMBER:
        as_text = np.isinf(values) | (is_input & np.array([float(f"{v:.15g}") != v for v in values.tolist()], bool))
    elif values.dtype.kind == "M":
        shown = (values - np.datetime64(SPREADSHEET_EPOCH)) / np.timedelta64(1, "D")
        as_text = values < _FIRST_SHEET_DAY
    cells = np.where(is_missing(values), np.array(None), shown)
    as_text &= ~is_missing(values)
    cells[as_text] = as_texts(column.kind, values[as_text])
    return cells.tolist()


def _csv_fields(kind: Kind, values: np.ndarray) -> list[str]:
    written = as_texts(kind, values).tolist()
    if values.dtype != object:
        return written
    changed = {text: field for text in set(written) if (field := _csv_field(text)) != text}
    return [changed.get(text, text) for text in written] if changed else written


def _csv_field(text: str) -> str:
    text = as_inert(text)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
