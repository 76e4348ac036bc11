"""Reads rows that a program sends as mappings. Unlike a file, they are taken literally: nothing is guessed."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from domain.errors import Fault, PlenishError
from domain.suggestions import did_you_mean
from domain.tables import Table, input_tables
from plenish.files.headers import required_columns
from plenish.files.layout import Layout
from plenish.files.mapping import Rule
from plenish.files.parsing import Parsed
from plenish.files.rows import typed_rows
from plenish.files.sheet import Cells, Sheet, Typed

Rows = Sequence[Mapping[str, Any]]
_MOST_SHAPES = 500


def parse_rows(tables: Mapping[str, Rows]) -> Parsed:
    """Rows with the same fields are read together, so that a field left out of one row keeps its stored value."""
    parsed, known = Parsed(), input_tables()
    for name, rows in tables.items():
        if name not in known:
            raise PlenishError(f"There is no input table '{name}'.{did_you_mean(name, known)}")
        table, shapes = known[name], defaultdict(list)
        required = required_columns(table)
        details = {field for field in table.details if any(field in row for row in rows)}  # such rows add up
        for number, row in enumerate(rows, 1):
            faults = _faults_of(table, required, row, number)
            parsed.faults += faults
            if not faults:
                shapes[frozenset(row) | details].append(number)
        if len(shapes) > _MOST_SHAPES:
            raise PlenishError(f"The rows of {name} have over {_MOST_SHAPES} different sets of fields. Split them.")
        for fields, numbers in (shapes or {frozenset(table.columns): []}).items():
            cells = {field: Cells.of(_as_text(rows[n - 1].get(field)) for n in numbers).tidied() for field in fields}
            sheet = Sheet(name, name, name, "frame", [], [], np.array(numbers, np.int64))
            layout = Layout(sheet, cells, {field: field for field in fields})
            parsed.incoming.append(
                typed_rows(table, layout, Rule.model_construct(decimal="point", dates="ymd"), parsed)
            )
    return parsed


def _faults_of(table: Table, required: Sequence[str], row: Mapping[str, Any], number: int) -> list[Fault]:
    problems = {name: "is required" for name in required if row.get(name) is None}
    for name, value in row.items():
        if name not in table.accepted:
            problems[name] = f"is not a column here.{did_you_mean(name, table.accepted)}"
        elif isinstance(value, list | dict):
            problems[name] = "must be one value: a text, a number, true, false or null"
    return [Fault(table.name, problem, number, name) for name, problem in problems.items()]


def _as_text(value: object) -> str:
    if value is None or isinstance(value, bool):
        return "" if value is None else str(value).lower()
    return Typed(f"{Decimal(str(value)):f}") if isinstance(value, int | float | Decimal) else str(value)
