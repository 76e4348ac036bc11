"""Turns the Python values of a described column into its array, and the array into text."""

from typing import Any

import numpy as np

from domain.columns import MISSING, is_missing, texts
from domain.fields import Kind
from domain.quantity import format_micros, to_micros
from domain.tables import Column


def as_column(column: Column, values: list[Any]) -> np.ndarray:
    """Python values in the form that `domain.columns` describes."""
    match column.kind:
        case Kind.DECIMAL:
            return np.array([MISSING if value is None else to_micros(value) for value in values], np.int64)
        case Kind.WHOLE:
            return np.array([MISSING if value is None else value for value in values], np.int64)
        case Kind.NUMBER:
            return np.array(values, np.float64)
        case Kind.DATE | Kind.MONTH:
            return np.array(values, "datetime64[D]")
        case Kind.FLAG:
            return np.array(values, bool)
    return texts(values)


def as_texts(kind: Kind, values: np.ndarray) -> np.ndarray:
    """ISO dates and plain decimals; an empty cell is an empty text."""
    missing = is_missing(values)
    if values.dtype == object:
        return np.where(missing, "", values)
    distinct, place = np.unique(values, return_inverse=True)
    written = texts(_as_text(kind, value) for value in distinct)[place]
    written[missing] = ""
    return written


def _as_text(kind: Kind, value: Any) -> str:
    match kind:
        case Kind.DECIMAL:
            return format_micros(value)
        case Kind.NUMBER:
            return np.format_float_positional(value, trim="-")
        case Kind.MONTH:
            return str(value).removesuffix("-01")
        case Kind.TIME:
            return f"{value.astype('datetime64[s]')}Z"
        case Kind.FLAG:
            return "true" if value else "false"
    return str(value)
