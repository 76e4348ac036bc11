"""Turns a column of plain text into typed values. Each distinct text is judged once, by the entity's own field."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from pydantic import ValidationError

from domain.column_values import as_column
from domain.columns import MISSING
from domain.fields import Kind
from domain.quantity import SCALE, from_micros, to_micros
from domain.tables import Column
from domain.validation import problem_of
from plenish.files import other_names
from plenish.files.headers import listed, squeezed
from plenish.files.notation import SPREADSHEET_ERROR, Plain

_FLOAT_DUST = Decimal("1e-9")


@dataclass(frozen=True)
class Judged:
    """The value of each distinct text of a column."""

    values: np.ndarray
    """The column's default where a text is empty or refused."""
    problems: dict[int, str]
    rounded: str | None
    """A number that had more decimals than are kept."""


def judge(column: Column, plain: Plain) -> Judged:
    written, problems = as_choices(column, plain.texts), dict(plain.problems)
    if (column.is_key or column.refers_to) and column.kind == Kind.TEXT and "#" in "".join(written):
        problem = "is a spreadsheet error, not a code. Mend the formula and save the file again"
        problems |= {number: problem for number, text in enumerate(written) if SPREADSHEET_ERROR.fullmatch(text)}
    offered: list[str | None] = [text or None for text in written]
    for number in problems:
        offered[number] = None
    validate = column.list_adapter.validate_python
    try:
        values = validate(offered)
    except ValidationError as refusal:
        for error in refusal.errors(include_url=False, include_input=False):
            number = int(error["loc"][0])
            problems.setdefault(number, problem_of(error))
            offered[number] = None
        values = validate(offered)
    if (default := column.default) is not None:
        values = [default if value is None else value for value in values]
    if column.kind != Kind.DECIMAL:
        return Judged(as_column(column, values), problems, None)
    micros, inexact = _as_micros(values)
    rounded = (values[n] for n in inexact if abs(from_micros(micros[n]) - values[n]) > _FLOAT_DUST)
    return Judged(micros, problems, next(map(str, rounded), None))


def takes_percentages(column: Column) -> bool:
    """Rates and shares do; quantities and money, which run to thousands, do not."""
    if column.kind != Kind.DECIMAL:
        return column.kind == Kind.NUMBER
    if column.name == "share":  # it may also be given in parts, such as 3 beside 1
        return True
    try:
        column.list_adapter.validate_python(["1000"])
    except ValidationError:
        return True
    return False


def _as_micros(values: list[Decimal | None]) -> tuple[np.ndarray, list[int]]:
    """Through floats where they are exact; the rest, whose places are returned too, one by one."""
    floats = np.array(values, np.float64)
    scaled = np.rint(floats * SCALE)
    exact = (np.abs(floats) < 1e8) & (scaled / SCALE == floats)
    micros = np.where(exact, scaled, MISSING).astype(np.int64)
    inexact = np.flatnonzero(~exact & ~np.isnan(floats)).tolist()
    micros[inexact] = [to_micros(values[number] or 0) for number in inexact]
    return micros, inexact


def as_choices(column: Column, written: list[str]) -> list[str]:
    if not column.choices:
        return written
    known = {other: choice for choice in column.choices for other in listed(other_names.CHOICES.get(choice, ""))}
    known |= {squeezed(choice): choice for choice in column.choices}
    return [known.get(squeezed(text), text) for text in written]
