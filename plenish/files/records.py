"""Reads files row by row, for events: JSON Lines, or any file that import reads."""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any, Unpack

import numpy as np

from domain.errors import InputError
from domain.fields import Kind
from plenish.files.headers import ColumnNames, Wanted
from plenish.files.layout import Layout, lay_out, note_unused
from plenish.files.mapping import Instructions, Rule
from plenish.files.notation import DATE_KINDS, Notation, Written
from plenish.files.options import FileSource, ReadOptions
from plenish.files.reader import reporting, sheets_in, text_in
from plenish.files.sheet import Findings, Sheet, Unreadable
from plenish.files.sources import content_of, name_of
from plenish.files.workbook import is_workbook_data

_JSON_START = re.compile(rb'\s*(\[\s*[{\]]|\{)|(?:.*\n){1,5}?\s*\[?\{\s*"')
_JSON_ENDINGS = (".json", ".jsonl", ".ndjson")
_DAY_AND_MONTH = re.compile(r"\d\d?[-/.]\d\d?[-/.]")
_IDENTITY = ("id", "type")


@dataclass(frozen=True)
class Record:
    source: str
    row: int
    values: dict[str, Any]
    """Cells as plain text, without the empty ones; or a JSON object, its fractions as decimals."""
    problem: str | None = None
    """Why the row cannot be read. It does not hold up the others."""


@dataclass(frozen=True)
class Records:
    rows: list[Record]
    notes: list[str]


def read_records(source: FileSource, kinds: Mapping[str, Kind], **options: Unpack[ReadOptions]) -> Records:
    """`kinds` has every field that a row may have. Raises InputError if the file as a whole is in doubt."""
    name, instructions, findings, rows = name_of(source), Instructions(options), Findings(), []
    with reporting(name, findings):
        data = content_of(source)
        if not is_workbook_data(data):
            data = text_in(name, data, instructions, findings)
        if _JSON_START.match(data) or name.lower().removesuffix(".gz").endswith(_JSON_ENDINGS):
            rows = _json_records(name, data.decode(errors="replace"))
            _settle_dates(name, rows, kinds, instructions.rule_for(name), findings)
        elif data.strip():
            rows = _table_records(sheets_in(name, data, instructions, findings), kinds, instructions, findings)
    if findings.faults:
        raise InputError(findings.faults)
    return Records(rows, findings.notes)


def _json_records(source: str, text: str) -> list[Record]:
    """One object a line; or one array, or one object, over any number of lines."""
    load = json.JSONDecoder(parse_float=Decimal, parse_constant=Decimal).decode
    lines = ["" if line.lstrip().startswith(("```", "//", "#")) else line for line in re.split(r"\r\n?|\n", text)]
    try:
        whole = load("\n".join(lines))
        return [_json_record(source, n, one) for n, one in enumerate(whole if type(whole) is list else [whole], 1)]
    except (ValueError, RecursionError, ArithmeticError) as error:
        if next((line.strip() for line in lines if line.strip()), "") in ("[", "{"):
            raise Unreadable(f"is not valid JSON: {_why(error)}", getattr(error, "lineno", None)) from None
    records = []
    for number, line in enumerate(lines, start=1):
        try:
            if line.strip():
                records.append(_json_record(source, number, load(line)))
        except (ValueError, RecursionError, ArithmeticError) as error:
            records.append(Record(source, number, {"text": line}, f"is not valid JSON: {_why(error)}"))
    return records


def _settle_dates(source: str, rows: list[Record], kinds: Mapping[str, Kind], rule: Rule, findings: Findings) -> None:
    """As in a table, the options or the file's other dates show what 03/04/2027 is. What stays in doubt is left."""
    cells = [
        (row.values, field, text)
        for row in rows
        for field, text in row.values.items()
        if kinds.get(field.lower()) in DATE_KINDS and isinstance(text, str) and _DAY_AND_MONTH.match(text)
    ]
    texts = {field: list(dict.fromkeys(t for _, f, t in cells if f == field)) for field in {f for _, f, _ in cells}}
    written = [Written(field, kinds[field.lower()], texts[field]) for field in sorted(texts)]
    sheet = Sheet(source, source, source, "text", [], [], np.zeros(0, int))
    notation = Notation(sheet, rule, written, partial(findings.note, source))
    plain = {field: dict(zip(texts[field], notation.plain(field).texts, strict=True)) for field in sorted(texts)}
    for values, field, text in cells:
        values[field] = plain[field][text] or text


def _why(error: Exception) -> str:
    if isinstance(error, json.JSONDecodeError):
        return f"{error.msg.removesuffix(' at').lower()} at character {error.colno}"
    return "it is nested too deeply, or has too long a number"


def _json_record(source: str, row: int, value: object) -> Record:
    if isinstance(value, dict):
        return Record(source, row, value)
    return Record(source, row, {"text": str(value)}, "is not a JSON object. Put one object on each line")


def _table_records(
    sheets: list[Sheet], kinds: Mapping[str, Kind], instructions: Instructions, findings: Findings
) -> list[Record]:
    wanted = Wanted(ColumnNames("events", kinds), kinds, [name for name in _IDENTITY if name in kinds])
    rules = [instructions.rule_for(sheet.file, sheet.name, sheet.header) for sheet in sheets]
    fitting = [
        bool(rule.mapped) or any(map(wanted.names.column_of, s.header)) for s, rule in zip(sheets, rules, strict=True)
    ]
    records = []
    for sheet, rule, fits in zip(sheets, rules, fitting, strict=True):
        if rule.skip:
            findings.note(sheet.source, "passed over, as the mapping says")
        elif any(fitting) and not fits:
            findings.note(sheet.source, "passed over, as it has none of the columns")
        elif layout := lay_out(sheet, wanted, rule, findings):
            note_unused(layout, rule, findings)
            if layout.reasons and not (kept := layout.reasons.blank()).all():
                findings.note(sheet.source, f"left out {(~kept).sum():,} rows, as the mapping says")
                layout = layout.only(kept)
            records += _rows_of(layout, kinds, rule, findings)
    return records


def _rows_of(layout: Layout, kinds: Mapping[str, Kind], rule: Rule, findings: Findings) -> list[Record]:
    sheet = layout.sheet
    written = [Written(name, kinds[name], cells.texts) for name, cells in layout.cells.items()]
    notation = Notation(sheet, rule, written, partial(findings.note, sheet.source))
    rows: list[dict[str, Any]] = [{} for _ in sheet.rows]
    problems: dict[int, str] = {}
    for name, cells in layout.cells.items():
        plain = notation.plain(name)
        if plain.doubt:
            findings.faults.append(plain.doubt.as_fault(sheet, name, cells))
        texts = list(map(str.lower if name in ("type", "kind") else str, plain.texts))
        for row, number in enumerate(cells.place.tolist()):
            if number in plain.problems:
                rows[row][name] = str(cells.texts[number])
                problems.setdefault(row, f"{name} '{cells.texts[number]}' {plain.problems[number]}")
            elif texts[number]:
                rows[row][name] = texts[number]
    return [
        Record(sheet.source, row, values, sheet.ragged_problem(row) if row in sheet.ragged else problems.get(place))
        for place, (row, values) in enumerate(zip(sheet.rows.tolist(), rows, strict=True))
    ]
