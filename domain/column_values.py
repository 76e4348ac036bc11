"""Turns the Python values of a described column into its array."""

from typing import Any

import numpy as np

from domain.columns import MISSING, texts
from domain.fields import Kind
from domain.quantity import to_micros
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
