"""Reads the sheets of xlsx, xlsb, xls and ods workbooks."""

import html
import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any
from xml.etree import ElementTree

import numpy as np

from domain.limits import GIB, MAX_PACKING_RATIO, MAX_WORKBOOK_BYTES, MAX_WORKBOOK_CELLS, SMALL_UNPACKED_BYTES
from plenish.files.header_row import HEAD_ROWS, HeaderFinder
from plenish.files.sheet import Cells, Sheet, Unreadable, cell_text, check_size, tidy
from plenish.files.sources import most_unpacked
from plenish.files.workbook_text import text_in_cells

_NOT_CALCULATED = "#NOT CALCULATED"
_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGE = (zipfile.BadZipFile, zlib.error, SyntaxError, LookupError, EOFError, RuntimeError, ValueError, OSError)
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c r="([A-Z]+)(\d+)"[^>/]*>')
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>/]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]*)')
_BARE_FORMULA = re.compile(rb'<c r="([A-Z]+)(\d+)"(?![^>]*t="str")[^>/]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')
# In an xls file: the record of an error value, and that of a formula whose result is one.
_OLD_ERROR_CELL = re.compile(rb"\x05\x02\x08\0.{7}\x01|\x06\0...{6}\x02\0.\0\0\0\xff\xff", re.DOTALL)


def is_workbook_data(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def read_workbook(file: str, data: bytes, finder: HeaderFinder) -> Iterator[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    try:
        errors = _inspect(data) if data.startswith(_ZIP) else {}
        if data.startswith(_OLE) and _OLD_ERROR_CELL.search(data):
            finder.findings.note(file, "holds errors such as #N/A, which read as empty. As .xlsx they are located")
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            source = f"{file}, sheet {about.name}"
            if about.visible != SheetVisibleEnum.Visible:
                finder.findings.note(source, "passed over, as it is hidden")
            elif about.typ == SheetTypeEnum.WorkSheet:
                cells = book.get_sheet_by_name(about.name)
                last_row, last_column = cells.end or (0, 0)
                check_size(last_row + 1, last_column + 1, MAX_WORKBOOK_CELLS)
                grid: list[list[Any]] = cells.to_python(skip_empty_area=False)
                for (row, column), text in errors.get(about.name, {}).items():
                    grid += [[""] * len(grid[0] if grid else ()) for _ in range(row + 1 - len(grid))]
                    if column < len(grid[row]):
                        grid[row][column] = text
                if sheet := _sheet_of(source, file, about.name, grid, finder):
                    yield sheet
    except PasswordError:
        raise Unreadable("is protected by a password. Save it without one") from None
    except BaseException as error:
        # Calamine panics on some damage, with an exception that cannot be imported.
        if isinstance(error, (CalamineError, *_DAMAGE)) or type(error).__name__ == "PanicException":
            raise Unreadable("is damaged, or is not a workbook. Save it again as .xlsx or CSV") from None
        raise


def _sheet_of(source: str, file: str, name: str, grid: list[list[Any]], finder: HeaderFinder) -> Sheet | None:
    start = next((number for number, row in enumerate(grid) if any(cell != "" for cell in row)), 0)
    head = [[tidy(cell_text(cell)) for cell in row] for row in grid[start : start + HEAD_ROWS]]
    if (place := finder.header_row(head)) is None:
        return None
    title = finder.note_title(source, head[:place])
    first = start + place + 1
    cells = [Cells.of(map(cell_text, column[1:])).tidied() for column in zip(*grid[first - 1 :], strict=True)]
    return Sheet(source, file, name, "workbook", head[place], cells, np.arange(first, len(grid)) + 1, title=title)


def _inspect(data: bytes) -> dict[str, dict[tuple[int, int], str]]:
    """Checks the limits before anything is laid out in memory, and finds each sheet's cells that hold no value.

    Calamine gives an error such as #N/A, and a formula that was never calculated, as an empty cell.
    """
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_swelling(len(data), sum(member.file_size for member in archive.infolist()), "unpacks to")
        _check_swelling(len(data), text_in_cells(archive, SMALL_UNPACKED_BYTES), "repeats texts or cells to")
        if "xl/workbook.xml" not in archive.namelist():
            return {}
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        parts = {link.get("Id"): posixpath.join("/xl", link.get("Target", "")).lstrip("/") for link in links}
        found = {}
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
            part = parts.get(next((value for key, value in sheet.items() if key.endswith("}id")), None), "")
            if part in archive.namelist():
                found[sheet.get("name", "")] = _cells_without_value(archive.read(part))
        return found


def _check_swelling(packed: int, size: int, verb: str) -> None:
    if size > most_unpacked(packed, MAX_WORKBOOK_BYTES):
        limit = (
            f"{MAX_WORKBOOK_BYTES / GIB:g} GiB" if size > MAX_WORKBOOK_BYTES else f"{MAX_PACKING_RATIO} times its size"
        )
        raise Unreadable(f"{verb} more than {limit}, which is the limit. Delete what is unused, or use CSV")


def _cells_without_value(xml: bytes) -> dict[tuple[int, int], str]:
    last_rows = {cell[1]: cell[2] for cell in _FILLED_CELL.finditer(xml)}
    if last_rows:
        check_size(max(map(int, last_rows.values())), max(map(_column_number, last_rows)), MAX_WORKBOOK_CELLS)
    errors = [(cell, html.unescape(cell[3].decode())) for cell in _ERROR_CELL.finditer(xml)] if b't="e"' in xml else []
    errors += [(cell, _NOT_CALCULATED) for cell in _BARE_FORMULA.finditer(xml)] if b"</f>" in xml else []
    return {(int(cell[2]) - 1, _column_number(cell[1]) - 1): text for cell, text in errors}


def _column_number(letters: bytes) -> int:
    return sum((letter - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters)))
