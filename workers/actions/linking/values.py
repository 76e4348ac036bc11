"""Turns what a database driver gives into the values of a column. Unlike with files, nothing is guessed."""

import unicodedata
from collections.abc import Sequence
from datetime import date, datetime, timedelta, tzinfo
from decimal import Decimal
from typing import Any

import numpy as np
from pydantic import ValidationError

from domain.column_values import as_column
from domain.fields import Kind
from domain.tables import Column
from domain.validation import NOT_A_DATE, problem_of


class DistinctValues:
    """One column of an answer. Each value is kept once, however many rows hold it, and so is judged once."""

    def __init__(self) -> None:
        self._places: dict[object, int] = {}
        self._chunks = [np.zeros(0, np.int32)]

    def add(self, values: Sequence[object]) -> None:
        """Raises TypeError for a list or a document."""
        places = self._places
        self._chunks.append(np.array([places.setdefault(value, len(places)) for value in values], np.int32))

    @property
    def values(self) -> list[Any]:
        return list(self._places)

    @property
    def place(self) -> np.ndarray:
        """Each row's place in `values`."""
        return np.concatenate(self._chunks)


def judged(column: Column, values: Sequence[object], zone: tzinfo | None) -> tuple[np.ndarray, dict[int, str]]:
    """The values as the column holds them, and the problem of each that is refused, by its place."""
    offered: list[object] = [None] * len(values)
    problems: dict[int, str] = {}
    for place, value in enumerate(values):
        try:
            offered[place] = _plain(column.kind, value, zone)
        except ValueError as refusal:
            problems[place] = str(refusal)
        else:
            if offered[place] is None and column.required:
                problems[place] = "is NULL or empty. Give it a value, or leave the row out"
    try:
        valid = column.list_adapter.validate_python(offered)
    except ValidationError as refusal:
        for error in refusal.errors(include_url=False, include_input=False):
            problems.setdefault(int(error["loc"][0]), problem_of(error))
        valid = column.list_adapter.validate_python([None if n in problems else v for n, v in enumerate(offered)])
    return as_column(column, [column.default if value is None else value for value in valid]), problems


def day_of(value: object, zone: tzinfo | None) -> date:
    """A moment with a time zone counts on the company's day. SQLite gives dates as text."""
    if not isinstance(value, date):
        text = str(value).strip()
        try:
            if len(text) < len("2027-03") or (text.replace(".", "").isdigit() and len(text) != len("20270331")):
                raise ValueError(text)  # Python would find a date in some counts of seconds
            value = datetime.fromisoformat(f"{text}-01" if len(text) == len("2027-03") else text)
        except ValueError:
            raise ValueError(NOT_A_DATE) from None
    if isinstance(value, datetime):
        return (value.astimezone(zone) if value.tzinfo else value).date()
    return value


def as_text(value: object) -> str:
    """Without the padding of CHAR columns, and with accents composed, as in an import of files."""
    if isinstance(value, float | Decimal):
        text = f"{Decimal(f'{value:.15g}' if isinstance(value, float) else value):f}"
        return text.rstrip("0").removesuffix(".") if "." in text else text
    if isinstance(value, bytes):
        try:
            value = value.decode()
        except UnicodeDecodeError:
            raise ValueError("is binary. Cast it to text") from None
    return unicodedata.normalize("NFC", str(value).replace("\xa0", " ")).strip()


def _plain(kind: Kind, value: object, zone: tzinfo | None) -> object:
    if value is None or (isinstance(value, str) and not value.strip()):
        return None
    if kind in (Kind.DATE, Kind.MONTH):
        return day_of(value, zone)
    if kind == Kind.FLAG and value in (b"\0", b"\1"):  # MySQL's BIT(1)
        return value == b"\1"
    if kind == Kind.WHOLE and isinstance(value, timedelta):
        return value / timedelta(days=1)
    return value if kind == Kind.FLAG and isinstance(value, bool) else as_text(value)
