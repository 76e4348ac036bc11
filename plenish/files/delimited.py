"""Splits UTF-8 text into cells. Large regular files go through Arrow, all others through the csv module."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from domain.limits import MAX_CELLS
from plenish.files.formulas import as_typed
from plenish.files.header_row import HEAD_ROWS, HeaderFinder
from plenish.files.sheet import Cells, Sheet, Unreadable, check_size, tidy
from plenish.files.sources import stem_of

_SEPARATORS = ",;\t|"
_SEPARATOR_LINE = re.compile(rb'"?sep=(.)"?[,;\t ]*(\r\n?|\n)', re.IGNORECASE)
_ARROW_FROM_BYTES = 200_000
_ROWS_A_CHUNK = 20_000
_OPEN_QUOTE = 'opens a quote that is not closed. Close it, or write a quote within a value twice: "12"" pipe"'


@dataclass(frozen=True)
class _Shape:
    separator: str
    above: list[list[str]]
    """The rows above the header."""
    header: list[str]
    widths: set[int]
    """The numbers of cells that a whole row may have."""


def read_delimited(file: str, data: bytes, finder: HeaderFinder) -> Sheet:
    if data[-3:].rstrip().endswith(b"\x1a"):  # DOS marks the end of a file
        data = data.rstrip(b"\x1a\r\n")
    shape = _shape_of(data, finder)
    title = finder.note_title(file, [row for row in shape.above if not "".join(row).lower().startswith("sep=")])
    check_size(0, len(shape.header), MAX_CELLS)
    if len(data) > _ARROW_FROM_BYTES:
        check_size(data.count(b"\n") - len(shape.above) - 1, len(shape.header), MAX_CELLS)
    ragged: dict[int, int] = {}
    cells = _split_by_arrow(data, shape) or _split_row_by_row(data, shape, ragged)
    cells = [as_typed(column.tidied()) for column in cells]
    rows = np.arange(len(cells[0].place), dtype=np.int32) + len(shape.above) + 2
    origin: Any = "commas" if shape.separator == "," else "text"
    return Sheet(file, file, stem_of(file), origin, shape.header, cells, rows, ragged, title)


def _reader(data: bytes, separator: str, *, strict: bool = False) -> Any:
    lines = io.TextIOWrapper(io.BytesIO(data), "utf-8", newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _first_rows(data: bytes, separator: str) -> Iterator[list[str]]:
    try:
        yield from islice(_reader(data, separator), HEAD_ROWS)
    except csv.Error:  # a wrong separator, or an open quote, which the full pass reports
        return


def _shape_of(data: bytes, finder: HeaderFinder) -> _Shape:
    stated = _SEPARATOR_LINE.match(data)
    heads = {sign: list(_first_rows(data, sign)) for sign in (stated[1].decode() if stated else _SEPARATORS)}
    if stated:
        next(iter(heads.values()))[0] = []
    separator = max(heads, key=lambda sign: max(map(finder.score, heads[sign]), default=()))
    head = heads[separator]
    if (place := finder.header_row(head)) is None:
        raise Unreadable("is empty, or its first line is not a row of column names. Export it again")
    header = [tidy(name) for name in head[place]]
    named = max(number for number, name in enumerate(header) if name) + 1
    widths = set(range(named, len(header) + 1))
    # Some programs end each data row, but not the header, with a separator.
    below = [row for row in head[place + 1 :] if len(row) > 1]
    if below and not any("".join(row[len(header) :]).strip() for row in below):
        usual, count = Counter(map(len, below)).most_common(1)[0]
        if usual > len(header) and count * 2 > len(below):
            widths.add(usual)
    return _Shape(separator, head[:place], header, widths)


def _split_by_arrow(data: bytes, shape: _Shape) -> list[Cells] | None:
    """None for a file that is small, or that only the careful path reads as it is meant."""
    quoted = b'"' in data
    if len(data) < _ARROW_FROM_BYTES or (quoted and f'{shape.separator} "'.encode() in data):
        return None
    if any("\n" in cell or "\r" in cell for row in (*shape.above, shape.header) for cell in row):
        return None
    import pyarrow as pa
    import pyarrow.csv

    names = [str(place) for place in range(max(shape.widths))]
    try:
        table = pyarrow.csv.read_csv(
            pa.py_buffer(data),
            pyarrow.csv.ReadOptions(column_names=names, skip_rows=len(shape.above) + 1, block_size=2**22),
            pyarrow.csv.ParseOptions(delimiter=shape.separator, newlines_in_values=quoted, ignore_empty_lines=False),
            pyarrow.csv.ConvertOptions(
                check_utf8=False, column_types=dict.fromkeys(names, pa.dictionary(pa.int32(), pa.string()))
            ),
        )
    except pa.ArrowInvalid:
        return None
    if not len(table):
        return None
    # DLPack, because Arrow's own way to NumPy loads pandas.
    cells = [
        Cells(chunks[0].dictionary.to_pylist(), np.concatenate([np.from_dlpack(chunk.indices) for chunk in chunks]))
        for chunks in (column.unify_dictionaries().chunks for column in table.columns)
    ]
    del table
    pa.default_memory_pool().release_unused()
    if any("".join(surplus.texts).strip() for surplus in cells[len(shape.header) :]):
        return None
    if quoted and any(map(_spans_lines, cells)):
        _check_quotes(data, shape.separator)
    return cells[: len(shape.header)]


def _split_row_by_row(data: bytes, shape: _Shape, ragged: dict[int, int]) -> list[Cells]:
    reader, width = _reader(data, shape.separator), len(shape.header)
    seen: list[dict[str, int]] = [{} for _ in range(width)]
    places = [[np.zeros(0, np.int32)] for _ in range(width)]
    done = len(list(islice(reader, len(shape.above) + 1)))
    try:
        while chunk := list(islice(reader, _ROWS_A_CHUNK)):
            for number, row in enumerate(chunk):
                if len(row) != width:
                    if "".join(row[width:] if len(row) in shape.widths else row).strip():
                        ragged[done + number + 1] = len(row)
                    chunk[number] = (row + [""] * width)[:width]
            done += len(chunk)
            check_size(done - len(shape.above) - 1, width, MAX_CELLS)
            for known, parts, column in zip(seen, places, zip(*chunk, strict=True), strict=True):
                parts.append(np.array([known.setdefault(text, len(known)) for text in column], np.int32))
    except csv.Error:
        _check_quotes(data, shape.separator)
        raise Unreadable(f"has a cell of more than {csv.field_size_limit():,} characters. Shorten it") from None
    cells = [Cells(list(known), np.concatenate(parts)) for known, parts in zip(seen, places, strict=True)]
    if reader.line_num > done or any(map(_spans_lines, cells)):
        _check_quotes(data, shape.separator)
    return cells


def _spans_lines(cells: Cells) -> bool:
    joined = "".join(cells.texts)
    return "\n" in joined or "\r" in joined


def _check_quotes(data: bytes, separator: str) -> None:
    """A stray quote swallows the rows after it, which then look like one cell of several lines."""
    reader, row = _reader(data, separator, strict=True), 0
    while True:
        row, start = row + 1, reader.line_num
        try:
            if next(reader, None) is None:
                return
        except csv.Error as error:
            if reader.line_num > start + 1 or "end of data" in str(error):
                raise Unreadable(_OPEN_QUOTE, row) from None
