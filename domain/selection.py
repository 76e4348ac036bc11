"""Which rows of a table are wanted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, AwareDatetime, Field, FiniteFloat, TypeAdapter, ValidationError

from domain.errors import Fault, FieldError
from domain.fields import Day, Kind, Month, SignedQuantity, Text
from domain.suggestions import did_you_mean
from domain.tables import Column, Table
from domain.validation import problem_of

MAX_PAGE_ROWS = 10_000
_MAX_VALUES = 500
_MAX_WHOLE = 2**62
_MOMENTS = Field(ge=datetime(1900, 1, 1, tzinfo=UTC), le=datetime(9999, 1, 1, tzinfo=UTC))
COMPARED_AS: dict[Kind, Any] = {
    Kind.TEXT: Text,
    Kind.RATIO: Text,
    Kind.DECIMAL: SignedQuantity,
    Kind.NUMBER: FiniteFloat,
    Kind.WHOLE: Annotated[int, Field(ge=-_MAX_WHOLE, le=_MAX_WHOLE)],
    Kind.DATE: Day,
    Kind.MONTH: Month,
    Kind.TIME: Annotated[AwareDatetime, _MOMENTS, AfterValidator(lambda moment: moment.astimezone(UTC))],
    Kind.FLAG: bool,
}


@dataclass(frozen=True)
class Condition:
    column: str
    test: Literal["among", "min", "max"]
    values: Sequence[Any]


@dataclass(frozen=True)
class Window:
    """The part of a table or a list that is wanted."""

    words: tuple[str, ...] = ()
    """Each must occur in one of the row's texts, in any case."""
    conditions: Sequence[Condition] = ()
    sort: str | None = None
    descending: bool = False
    offset: int = 0
    limit: int = 50
    counts: bool = True
    """If false, the total goes no further than the rows that were read."""

    def of(self, places: Sequence[int], keys: Sequence[Any] = ()) -> list[int]:
        """Sorts and pages rows that are in memory. `keys` has each place's cell to sort by, or None, which is last."""
        if self.sort:
            filled = sorted((n for n in places if keys[n] is not None), key=keys.__getitem__, reverse=self.descending)
            places = filled + [n for n in places if keys[n] is None]
        return list(places[self.offset : self.offset + self.limit])

    def only_value(self, column: str) -> Any:
        """The one value that the column must have, if there is such a one."""
        named = (c.values for c in self.conditions if (c.column, c.test, len(c.values)) == (column, "among", 1))
        return next(named, [None])[0]


@dataclass(frozen=True)
class Page:
    rows: list[dict[str, Any]]
    total: int


def select_rows(table: Table, where: Mapping[str, Any], sort: str | None, offset: int, limit: int) -> Window:
    """Checks a request for rows, and refuses it with every field that is wrong."""
    conditions: list[Condition] = []
    problems: dict[str, str] = {}
    for field, given in where.items():
        name, _, bound = field.partition(".")
        values = list(given) if isinstance(given, list | tuple | set) else [given]
        if name not in table.columns or bound not in ("", "min", "max"):
            problems[field] = _not_a_column(table, name)
        elif len(values) > (most := 1 if bound else _MAX_VALUES):
            problems[field] = f"is given {len(values)} times, and the most is {most}"
        elif bound and not values:
            problems[field] = "needs a value"
        else:
            try:
                typed = [_typed(table.columns[name], value) for value in values]
                conditions.append(Condition(name, "min" if bound == "min" else "max" if bound else "among", typed))
            except ValidationError as refusal:
                problems[field] = problem_of(refusal.errors()[0])
    column = sort.removeprefix("-") if sort else None
    if column is not None and column not in table.columns:
        problems["sort"] = f"'{column}' {_not_a_column(table, column)}"
    for field, number, least, most in (("offset", offset, 0, _MAX_WHOLE), ("limit", limit, 1, MAX_PAGE_ROWS)):
        if not least <= number <= most:
            problems[field] = f"must be from {least} to {most:,}"
    if problems:
        raise FieldError([Fault(table.name, problem, column=field) for field, problem in problems.items()])
    return Window((), conditions, column, column != (sort or None), offset, limit)


def _not_a_column(table: Table, name: str) -> str:
    return f"is not a column of {table.name}.{did_you_mean(name, table.columns)} It has: {', '.join(table.columns)}"


def _typed(column: Column, value: Any) -> Any:
    return (column.adapter if column.choices else _adapter(column.kind)).validate_python(value)


@cache
def _adapter(kind: Kind) -> TypeAdapter[Any]:
    return TypeAdapter(COMPARED_AS[kind])
