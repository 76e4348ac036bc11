"""Checks what a caller names and types before a job acts on it."""

from decimal import Decimal
from typing import Any

import numpy as np
from pydantic import TypeAdapter, ValidationError

from domain.errors import PlenishError
from domain.fields import Quantity
from domain.quantity import format_micros, to_micros
from domain.suggestions import did_you_mean
from domain.validation import explain
from engine.network import Network


def checked(field: str, declared: Any, value: object) -> Any:
    """The value as the declared type. A refusal names the field."""
    try:
        return TypeAdapter(declared).validate_python(value)
    except ValidationError as refusal:
        raise PlenishError(f"{field}: '{value}' {explain(refusal)}.") from None


def require_known(network: Network, **codes: str | None) -> None:
    """Refuses an item, location or vendor that does not exist."""
    for what, code in codes.items():
        known = getattr(network.master, f"{what}s")[what]
        if code is not None and code not in known:
            raise PlenishError(f"There is no {what} '{code}'.{did_you_mean(code, known)}")


def rows_matching(network: Network, item: str | None, location: str | None) -> np.ndarray:
    """All SKUs, or those of an item, of a location, or of both."""
    require_known(network, item=item, location=location)
    matches = np.ones(len(network), bool)
    for codes, code in ((network.skus["item"], item), (network.skus["location"], location)):
        if code is not None:
            matches &= codes == code
    return np.flatnonzero(matches)


def rows_of_item(network: Network, item: str, location: str | None) -> np.ndarray:
    """At least one SKU, by location."""
    rows = rows_matching(network, item, location)
    if not len(rows):
        raise PlenishError(f"Nothing stocks, orders or needs {item}{f' at {location}' if location else ''}.")
    return rows[np.argsort(network.skus["location"][rows])]


def lot_of(network: Network, row: int, quantity: Decimal | float | str) -> int:
    """A typed quantity of a SKU in micros. Refuses more decimals than its item has."""
    field = f"quantity of {network.skus['item'][row]}"
    lot, step = to_micros(checked(field, Quantity, quantity)), int(network.skus["step"][row])
    if lot % step:
        raise PlenishError(f"{field}: '{quantity}' is not a multiple of {format_micros(step)}, its smallest unit.")
    return lot
