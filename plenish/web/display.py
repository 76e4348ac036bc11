"""How values and addresses are written on a page."""

import re
from datetime import date, datetime, time
from decimal import Decimal
from numbers import Real
from typing import Any
from urllib.parse import urlencode

_UNITS_OF_TIME = (("day", 86_400), ("hour", 3_600), ("minute", 60))


def is_blank(value: Any) -> bool:
    """None, and what pandas and NumPy put in its place."""
    return value is None or type(value).__name__ == "NAType" or bool(value != value)


def is_number(value: Any) -> bool:
    return isinstance(value, Real | Decimal) and not isinstance(value, bool) and not is_blank(value)


def shown(value: Any) -> str:
    if is_blank(value):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if is_number(value):
        return f"{value:,.{6 if abs(value) < 1 else 3}f}".rstrip("0").removesuffix(".") if value else "0"
    if isinstance(value, datetime):
        if value.tzinfo is None and value.time() == time.min:
            return value.date().isoformat()
        return f"{value:%Y-%m-%d %H:%M %Z}".strip()
    return str(value)


def rounded(value: Any) -> str:
    """For estimates, whose decimals only matter while they are small."""
    return (
        "" if is_blank(value) else shown(round(float(value), 0 if abs(value) >= 100 else 1 if abs(value) >= 1 else 2))
    )


def plain(value: Any) -> str:
    """As it is typed into a form."""
    if is_blank(value):
        return ""
    return f"{Decimal(str(value)).normalize():f}" if is_number(value) else str(value)


def money(value: Any) -> str:
    return hundredths(value)


def hundredths(value: Any) -> str:
    return "" if is_blank(value) else f"{value:,.2f}"


def percent(value: Any) -> str:
    """From a share of 1."""
    return "" if is_blank(value) else f"{value:.1%}"


def day(iso_date: str) -> str:
    """Short, for where the year is known."""
    return f"{date.fromisoformat(iso_date):%d %b}".lstrip("0")


def words(name: Any) -> str:
    return shown(name).replace("_", " ")


def ago(seconds: float) -> str:
    for unit, length in _UNITS_OF_TIME:
        if count := int(seconds // length):
            return f"{count} {unit}{'s' * (count > 1)} ago"
    return "just now"


def url(path: str, /, **parameters: Any) -> str:
    """An address with its query, leaving out what is empty."""
    query = urlencode({name: value for name, value in parameters.items() if not is_blank(value) and value != ""})
    return f"{path}?{query}" if query else path


def item_url(item: str, location: str | None = None) -> str:
    # A code may hold any character, so it is not made part of the path.
    return url("/item", item=item, location=location)


def order_url(order: str, side: str | None = None) -> str:
    """`side` is sales or supply, for a number that both may use."""
    return url("/order", order=order, side=side)


def own_address(address: str) -> str:
    """Where a form asks to return to, unless that would leave this site."""
    return address if re.fullmatch(r"/(?![/\\])[!-~]*", address) else "/"


def action(kind: str | None) -> str:
    """What an order of this kind asks for."""
    return {"purchase": "buy", "production": "make", "transfer": "move"}.get(kind or "", shown(kind))


def unless_zero(value: Any) -> str:
    return "" if is_blank(value) or not value else shown(value)
