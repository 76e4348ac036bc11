"""Turns what a sender gave into an event, and into the text that the log keeps."""

import json
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cache
from hashlib import blake2b
from typing import Any

from pydantic import ValidationError

from domain.events import Event, event_fields, event_types
from domain.fields import Kind
from domain.suggestions import did_you_mean
from domain.validation import explain
from domain.written_dates import is_day_first, likely_orders, read_date
from workers.actions.events.handlers import Rejected

_LONGEST_CODE = 200
_CHOICES = ("type", "kind")
_ISO_DAY = re.compile(r"\d{4}-\d\d-\d\d")
_ISO_TIME = re.compile(r"\d{4}-\d\d-\d\d([T ]\d\d:[\d:.]+(Z|[-+][\d:]+)?)?")
_encode = json.JSONEncoder(sort_keys=True, separators=(",", ":"), default=str).encode


@dataclass(frozen=True)
class Unreadable:
    """What cannot be read as an event. It is kept as rejected, and leaves its id free for the mended line."""

    given: object
    problem: str


def given_fields(given: object) -> dict[str, Any] | Unreadable:
    """The fields that have a value, in the letter case and the form of dates that the event types take."""
    if isinstance(given, dict | Mapping):
        return _plain({str(name): value for name, value in given.items() if value is not None and value != ""})
    if isinstance(given, Event):
        return {"type": given.type, **given.model_dump(exclude_none=True)}
    return given if isinstance(given, Unreadable) else Unreadable(repr(given), "is not a JSON object")


def _plain(fields: dict[str, Any]) -> dict[str, Any]:
    if not "".join(fields).islower() and len({name.lower() for name in fields}) == len(fields):
        fields = {name.lower(): value for name, value in fields.items()}
    for name in _CHOICES:
        if isinstance(value := fields.get(name), str):
            fields[name] = value.strip().lower()
    for name, kind in _date_fields().items():
        if name in fields and len(days := _readings(fields[name], kind)) == 1:
            fields[name] = days[0]
    return fields


@cache
def _date_fields() -> dict[str, Kind]:
    return {name: kind for name, kind in event_fields().items() if kind in (Kind.DATE, Kind.TIME)}


def _readings(value: object, kind: Kind) -> list[str]:
    """What a date in another form than ISO's could be."""
    if not isinstance(value, str) or (_ISO_TIME if kind == Kind.TIME else _ISO_DAY).fullmatch(value):
        return []
    readings = read_date(value.strip(), with_time=kind == Kind.TIME)
    orders = ("dmy",) if "dmy" in readings and is_day_first(value) else likely_orders([value])
    return sorted({day for order, day in readings.items() if order in orders})


def content_of(fields: dict[str, Any] | Unreadable) -> str:
    return _encode(fields.given if isinstance(fields, Unreadable) else fields)


def code_in(fields: Mapping[str, Any], name: str) -> str | None:
    """A field as the log shows it, provided that it can be a code."""
    value = fields.get(name)
    code = str(value).strip() if isinstance(value, str | int) and not isinstance(value, bool) else ""
    return code if 0 < len(code) <= _LONGEST_CODE and storable(code) == code else None


def storable(text: str) -> str:
    """Without the characters that a database refuses."""
    return text if text.isprintable() else text.encode(errors="backslashreplace").decode().replace("\0", "\\0")


def parse_event(fields: Mapping[str, Any]) -> Event:
    known, rest = event_types(), dict(fields)
    name = rest.pop("type", None)
    if not isinstance(name, str) or name not in known:
        problem = "is required." if name is None else f"'{name}' is not known.{did_you_mean(str(name), known)}"
        raise Rejected(f"type {problem} Types: {', '.join(known)}")
    try:
        return known[name].model_validate(rest)
    except ValidationError as refusal:
        for field, kind in _date_fields().items():
            if len(days := _readings(rest.get(field), kind)) > 1:
                raise Rejected(
                    f"{field} '{rest[field]}' could be {' or '.join(days)}. Write the one that is meant"
                ) from None
        raise Rejected(explain(refusal)) from None


def same_content(one: str, other: str) -> bool:
    """4, 4.0 and "4" are the same quantity, and a default is the same as leaving it out."""
    try:
        return one == other or parse_event(_plain(json.loads(one))) == parse_event(_plain(json.loads(other)))
    except Rejected:
        return False


def digest_of(content: str) -> int:
    """Equal where `same_content` holds. It is stored for ever, so a field that a later release adds leaves it alone."""
    with suppress(Rejected):
        event = parse_event(json.loads(content))
        fields = {name: value for name, value in event if value != type(event).model_fields[name].default}
        exact = {name: str(Fraction(value)) for name, value in fields.items() if isinstance(value, Decimal)}
        content = _encode(fields | exact | {"type": event.type})
    return int.from_bytes(blake2b(content.encode(), digest_size=8).digest(), signed=True)
