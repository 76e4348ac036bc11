"""Each table is described once, as a pydantic entity. Checks, templates, exports and docs read that description."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cache, cached_property
from inspect import cleandoc
from types import GenericAlias
from typing import Annotated, Any, ClassVar, Literal, get_args, get_origin

from pydantic import BaseModel, ConfigDict, TypeAdapter
from pydantic.fields import FieldInfo

from domain.described import Described
from domain.discovery import import_modules
from domain.errors import PlenishError
from domain.fields import Key, Kind, Refers
from domain.suggestions import did_you_mean

_KINDS = {
    Decimal: Kind.DECIMAL,
    float: Kind.NUMBER,
    int: Kind.WHOLE,
    date: Kind.DATE,
    datetime: Kind.TIME,
    bool: Kind.FLAG,
}


class Row(Described):
    """One row of a table. The class docstring explains the table, and each field's docstring its column."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)
    table: ClassVar[str]


class Entity(Row):
    """A row of an input table."""

    creates: ClassVar[tuple[str, ...]] = ()
    """Tables in which a code first met here is created instead of refused."""
    adds_up: ClassVar[tuple[str, ...]] = ()
    """Columns that are summed over the rows of one import that share a key."""
    shapes_plan: ClassVar[bool] = True
    """False if the dated plan never reads it, so that changing it leaves the plan current."""
    details: ClassVar[type[Described] | None] = None
    """Further columns that an import may have. They are kept elsewhere, so the table is read without them."""


class Result(Row):
    """A row of a result table."""


@dataclass(frozen=True)
class Column:
    name: str
    kind: Kind
    is_key: bool
    refers_to: str | None
    choices: tuple[str, ...]
    field: FieldInfo

    @property
    def required(self) -> bool:
        return self.field.is_required()

    @property
    def default(self) -> Any:
        return None if self.required else self.field.default

    @property
    def description(self) -> str:
        return " ".join((self.field.description or "").split())

    @cached_property
    def adapter(self) -> TypeAdapter[Any]:
        """Validates one value exactly as the entity would."""
        return TypeAdapter(self._declared)

    @cached_property
    def list_adapter(self) -> TypeAdapter[list[Any]]:
        """The same for many values in one call; None passes."""
        many: Any = GenericAlias(list, self._declared | None)
        return TypeAdapter(many)

    @property
    def _declared(self) -> Any:
        return Annotated[self.field.annotation, *self.field.metadata] if self.field.metadata else self.field.annotation


@dataclass(frozen=True)
class Table:
    name: str
    row: type[Row]
    columns: Mapping[str, Column]

    @property
    def key(self) -> list[str]:
        return [name for name, column in self.columns.items() if column.is_key]

    @cached_property
    def details(self) -> Mapping[str, Column]:
        details = getattr(self.row, "details", None)
        return describe_columns(details) if details else {}

    @cached_property
    def accepted(self) -> Mapping[str, Column]:
        """The columns that an import may have."""
        return {**self.columns, **self.details}

    @property
    def description(self) -> str:
        return " ".join(cleandoc(self.row.__doc__ or "").split())

    @property
    def creates(self) -> tuple[str, ...]:
        return getattr(self.row, "creates", ())

    @property
    def adds_up(self) -> tuple[str, ...]:
        return getattr(self.row, "adds_up", ())

    @property
    def shapes_plan(self) -> bool:
        return getattr(self.row, "shapes_plan", False)


def describe_columns(model: type[BaseModel]) -> dict[str, Column]:
    """A column whose name is a word of Python has it as its alias."""
    named = ((field.alias or name, field) for name, field in model.model_fields.items())
    return {name: _describe_column(name, field) for name, field in named}


@cache
def describe(row: type[Row]) -> Table:
    return Table(row.table, row, describe_columns(row))


@cache
def input_tables() -> dict[str, Table]:
    """Every input table, each after the tables it refers to."""
    import_modules("domain.entities")
    tables = {entity.table: describe(entity) for entity in Entity.__subclasses__()}

    def depth(name: str) -> int:
        referred = {column.refers_to for column in tables[name].columns.values()} - {name}
        return max((depth(other) + 1 for other in referred if other), default=0)

    return {name: tables[name] for name in sorted(tables, key=lambda name: (depth(name), name))}


@cache
def result_tables() -> dict[str, Table]:
    import_modules("domain.results")
    return {result.table: describe(result) for result in sorted(Result.__subclasses__(), key=lambda r: r.table)}


def table_named(name: str) -> Table:
    tables = input_tables() | result_tables()
    if name not in tables:
        raise PlenishError(f"There is no table '{name}'.{did_you_mean(name, tables)} Tables: {', '.join(tables)}.")
    return tables[name]


def _describe_column(name: str, field: FieldInfo) -> Column:
    parts = [*field.metadata, *_parts(field.annotation)]
    kinds = [part for part in parts if isinstance(part, Kind)]
    kinds += [_KINDS[part] for part in parts if isinstance(part, type) and part in _KINDS]
    return Column(
        name=name,
        kind=kinds[0] if kinds else Kind.TEXT,
        is_key=any(part is Key for part in parts),
        refers_to=next((part.table for part in parts if isinstance(part, Refers)), None),
        choices=tuple(choice for part in parts if get_origin(part) is Literal for choice in get_args(part)),
        field=field,
    )


def _parts(annotation: object) -> Iterator[object]:
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)
