"""The TOML file that describes a link: the source and its queries, and the destinations of the outbox."""

import os
import re
import tomllib
from dataclasses import dataclass
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar, get_args

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError, model_validator

from domain.errors import PlenishError
from domain.fields import checked_by
from domain.planning_choices import OrderKind
from domain.suggestions import did_you_mean
from domain.tables import input_tables
from domain.validation import problem_of
from persistence.source import check_query
from workers.actions.linking.environment import check_headers, check_secret, check_url

FILE_VARIABLE = "PLENISH_SYNC"
OrderField = Literal["order", "line", "kind", "item", "location", "quantity", "due", "start", "vendor", "from_location"]


def _check_encoding(name: str) -> None:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise ValueError("is not an encoding. Write, for example, utf-8-sig or cp1252") from None


def _check_date_format(pattern: str) -> None:
    day = date(2027, 3, 25)
    try:
        is_whole = datetime.strptime(day.strftime(pattern), pattern).date() == day
    except (ValueError, re.error):
        is_whole = False
    if not is_whole:
        raise ValueError("must give the day, month and year, as %d.%m.%Y does")


class _Section(BaseModel):
    model_config = ConfigDict(
        frozen=True, extra="forbid", defer_build=True, coerce_numbers_to_str=True, hide_input_in_errors=True
    )


class Source(_Section):
    url: Annotated[str, checked_by(check_url)]
    timeout_seconds: Annotated[float, Field(gt=0, le=86_400)] = 600
    views: dict[Annotated[str, Field(pattern=r"^[A-Za-z]\w*$")], Annotated[str, checked_by(check_query)]] = {}
    """Named queries for the tables' queries to share, as an account that only reads cannot create views."""


class TableQuery(_Section):
    query: Annotated[str, checked_by(check_query)]
    absent: Literal["remove", "keep"] | None = None
    most_lost: Annotated[float, Field(ge=0, le=1)] = 0.5


class Receiver(_Section):
    url: Annotated[str, checked_by(check_url)]
    secret: Annotated[str, checked_by(check_secret)]
    headers: Annotated[dict[str, str], AfterValidator(check_headers)] = {}
    topics: Annotated[list[str], Field(min_length=1)] | None = None
    batch: Annotated[int, Field(ge=1, le=10_000)] = 100
    timeout_seconds: Annotated[float, Field(gt=0, le=600)] = 15


class OrderFolder(_Section):
    """`columns`, `values`, `decimal` and `encoding` are written as in a mapping for import."""

    folder: str
    kinds: Annotated[list[OrderKind], Field(min_length=1)] = list(get_args(OrderKind))
    columns: Annotated[dict[OrderField, str], Field(min_length=1)] = {name: name for name in get_args(OrderField)}
    values: dict[OrderField, dict[str, str]] = {}
    fixed: dict[str, str] = {}
    decimal: Literal["point", "comma"] = "point"
    date_format: Annotated[str, checked_by(_check_date_format)] = "%Y-%m-%d"
    separator: Literal[",", ";", "\t", "|"] = ","
    encoding: Annotated[str, checked_by(_check_encoding)] = "utf-8"

    @model_validator(mode="after")
    def _has_each_header_once(self) -> Self:
        headers = [*self.columns.values(), *self.fixed]
        if twice := next((header for header in headers if headers.count(header) > 1), None):
            raise ValueError(f"has the header '{twice}' twice")
        return self


class _Outline(_Section):
    source: dict[str, Any] | None = None
    tables: dict[str, dict[str, Any]] = {}
    push: dict[str, dict[str, Any]] = {}


@dataclass(frozen=True)
class Link:
    path: Path
    source: Source | None
    tables: dict[str, TableQuery]
    destinations: dict[str, Receiver | OrderFolder]

    @property
    def name(self) -> str:
        """Its progress is stored under this, so the file may move to another folder or machine."""
        return self.path.stem


def scheduled_file() -> Path | None:
    """The operator's file for the jobs. No caller of a job can name another, nor can a setting."""
    return Path(file) if (file := os.environ.get(FILE_VARIABLE)) else None


def read_link(file: str | os.PathLike[str] | None) -> Link:
    if (path := Path(file) if file else scheduled_file()) is None:
        raise PlenishError(f"No link to another system is set up. Set {FILE_VARIABLE} to the path of its TOML file.")
    try:
        content = tomllib.loads(path.read_text("utf-8-sig"))
    except OSError as error:
        raise PlenishError(f"{path} cannot be read: {error.strerror}.") from None
    except (ValueError, RecursionError) as error:
        raise PlenishError(f"{path} is not TOML in UTF-8: {error}.") from None
    outline = _section(path, _Outline, content)
    for name in outline.tables.keys() - input_tables().keys():
        raise PlenishError(f"In {path}, there is no input table '{name}'.{did_you_mean(name, input_tables())}")
    destinations: dict[str, Receiver | OrderFolder] = {}
    for name, given in outline.push.items():
        if ("url" in given) == ("folder" in given):
            raise PlenishError(f"In {path}, push.{name} needs either a url or a folder.")
        kind: type[Receiver | OrderFolder] = Receiver if "url" in given else OrderFolder
        destinations[name] = _section(path, kind, given, "push", name)
    return Link(
        path,
        None if outline.source is None else _section(path, Source, outline.source, "source"),
        {name: _section(path, TableQuery, given, "tables", name) for name, given in outline.tables.items()},
        destinations,
    )


Section = TypeVar("Section", bound=_Section)


def _section(path: Path, kind: type[Section], content: dict[str, Any], *place: str) -> Section:
    def worded(error: Any) -> str:
        where = [*place, *(str(part) for part in error["loc"] if part != "[key]")]
        if error["type"] == "extra_forbidden":
            return f"{'.'.join(where)} is not known here. The keys are {', '.join(kind.model_fields)}"
        if error["type"] == "dict_type" and kind is _Outline:
            return f"{'.'.join(where)} must be a section, such as [source], [tables.stock] or [push.erp]"
        return f"{'.'.join(where)} {problem_of(error)}"

    try:
        return kind.model_validate(content)
    except ValidationError as refusal:
        raise PlenishError(f"In {path}, {'; '.join(map(worded, refusal.errors(include_url=False)))}.") from None
