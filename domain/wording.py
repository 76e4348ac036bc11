"""Figures and lists as they stand in a sentence."""

from collections.abc import Sequence

import numpy as np

from domain.planning_choices import Measure
from domain.quantity import SCALE, from_micros


def amount(micros: float) -> str:
    return f"{from_micros(round(micros)):,f}"


def money(micros: float) -> str:
    return f"{micros / SCALE:,.2f}"


def measured(micros: int, measure: Measure) -> str:
    if measure == "value":
        return money(micros)
    return f"{amount(micros)} pieces" if measure == "pieces" else f"{amount(micros)} by {measure}"


def some_of(names: Sequence[str] | np.ndarray, most: int = 5) -> str:
    """The first names, and how many more there are."""
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")


def day_count(count: int, kind: str = "") -> str:
    return f"{count} {kind}day{'' if count == 1 else 's'}"
