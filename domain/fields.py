"""The types from which table columns are declared."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from fractions import Fraction
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator, Field, StringConstraints

from domain.quantity import MAX_QUANTITY

MAX_DAYS = 3660


class Kind(StrEnum):
    """How a column's values are written and stored."""

    TEXT = "text"
    DECIMAL = "decimal"
    NUMBER = "number"
    WHOLE = "whole number"
    DATE = "date"
    MONTH = "month"
    TIME = "time"
    FLAG = "yes or no"
    RATIO = "ratio"


@dataclass(frozen=True)
class Key:
    """Marks a column as part of its table's key."""


@dataclass(frozen=True)
class Refers:
    """Marks a column as holding the key of another table."""

    table: str


def checked_by(check: Callable[[str], object]) -> AfterValidator:
    """Keeps the text as it is, provided that `check` raises no ValueError for it."""

    def validate(text: str) -> str:
        check(text)
        return text

    return AfterValidator(validate)


def _check_ratio(text: str) -> None:
    try:
        valid = len(text) < 40 and 1e-12 <= float(text.split("/")[0]) <= 1e12 and Fraction(text) > 0
    except (ValueError, ZeroDivisionError):
        valid = False
    if not valid:
        raise ValueError("is not a ratio above zero. Write, for example, 12, 0.25 or 1/3")


def _first_day_if_month(value: object) -> object:
    return f"{value}-01" if isinstance(value, str) and len(value) == 7 else value


_NO_NUL = r"^[^\x00]*$"
Code = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200, pattern=_NO_NUL)]
Text = Annotated[str, StringConstraints(max_length=10_000, pattern=_NO_NUL)]
ItemCode = Annotated[Code, Refers("items")]
LocationCode = Annotated[Code, Refers("locations")]
VendorCode = Annotated[Code, Refers("vendors")]
ResourceCode = Annotated[Code, Refers("resources")]

SignedQuantity = Annotated[Decimal, Field(ge=-MAX_QUANTITY, le=MAX_QUANTITY)]
Quantity = Annotated[Decimal, Field(ge=0, le=MAX_QUANTITY)]
PositiveQuantity = Annotated[Decimal, Field(ge=Decimal("0.000001"), le=MAX_QUANTITY)]
Money = Quantity
Yield = Annotated[Decimal, Field(ge=Decimal("0.000001"), le=1)]
Number = Annotated[float, Field(ge=0, le=MAX_QUANTITY, allow_inf_nan=False)]
Share = Annotated[float, Field(gt=0, lt=1)]
Days = Annotated[int, Field(ge=0, le=MAX_DAYS)]
Count = Annotated[int, Field(ge=0, le=2**31 - 1)]
Ratio = Annotated[str, checked_by(_check_ratio), Kind.RATIO]

Day = Annotated[date, Field(ge=date(1900, 1, 1))]
DayOrMonth = Annotated[Day, BeforeValidator(_first_day_if_month)]
Month = Annotated[DayOrMonth, AfterValidator(lambda day: day.replace(day=1)), Kind.MONTH]
