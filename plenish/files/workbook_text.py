"""Measures the text of a workbook's cells before they are read. A text is stored once, but read once for each cell."""

import re
import zipfile
from collections import Counter

_SHARED_TEXT = re.compile(rb"<(?:\w+:)?si[\s>/]")
_SHARING_CELL = re.compile(rb"""\bt\s*=\s*["']s["'][^<>]*>(?:<(?:\w+:)?v>(\d{1,10})<)?""")
_ODS_ROW, _ODS_CELL = re.compile(rb"<table:table-row\b"), re.compile(rb"<table:(?:covered-)?table-cell\b")
_ODS_REPEATS = re.compile(rb"""[^>]*?-repeated\s*=\s*["'](\d{1,18})""")
_ODS_SPACES = re.compile(rb"""text:c\s*=\s*["'](\d{1,18})""")
_BYTES_A_CELL = 32


def text_in_cells(archive: zipfile.ZipFile, small: int) -> int:
    """In bytes, of an xlsx or ods file. Up to `small`, any figure that is not too low will do."""
    names = {name.lower(): name for name in archive.namelist()}
    if "content.xml" in names:
        return _ods_text(archive.read(names["content.xml"]))
    if "xl/sharedstrings.xml" not in names:
        return 0
    sizes = list(map(len, _SHARED_TEXT.split(archive.read(names.pop("xl/sharedstrings.xml")))[1:]))
    longest, total = max(sizes, default=0), 0
    for name in names.values():
        xml = archive.read(name) if name.lower().endswith(".xml") else b""
        if (most := longest * xml.count(b"v>") // 2) > small // len(names):
            uses = Counter(cell[1] for cell in _SHARING_CELL.finditer(xml))
            most = sum((sizes[int(n)] if n and int(n) < len(sizes) else longest) * times for n, times in uses.items())
        total += most
    return total


def _ods_text(xml: bytes) -> int:
    """A row or cell may say that it is repeated. Empty ones take room only if a filled one follows."""
    total = 0
    for sheet in re.split(rb"<table:table[\s>]", xml):
        rows = last_row = width = 0
        for row in _ODS_ROW.split(sheet)[1:]:
            rows, columns = rows + _repeats(row), 0
            for cell in _ODS_CELL.split(row)[1:]:
                columns += _repeats(cell)
                if b"office:value" in cell or b"<text:p" in cell:
                    text = len(re.sub(rb"<[^>]*>|^[^>]*>", b"", cell)) + sum(map(int, _ODS_SPACES.findall(cell)))
                    total += _repeats(row) * _repeats(cell) * text
                    last_row, width = rows, max(width, columns)
        total += last_row * width * _BYTES_A_CELL
    return total


def _repeats(element: bytes) -> int:
    return int(found[1]) if (found := _ODS_REPEATS.match(element)) else 1
