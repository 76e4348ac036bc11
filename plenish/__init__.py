"""Plenish plans what a company should buy, make and move."""

from typing import TYPE_CHECKING, Any

from domain.changes import RowChange, RowConflict
from domain.errors import Fault, InputError, PlanChanged, PlenishError
from domain.views.forecast import ForecastEdit
from plenish.files.options import ReadOptions, Upload

if TYPE_CHECKING:
    from plenish.planner import Planner

__all__ = [
    "Fault",
    "ForecastEdit",
    "InputError",
    "PlanChanged",
    "Planner",
    "PlenishError",
    "ReadOptions",
    "RowChange",
    "RowConflict",
    "Upload",
]


def __getattr__(name: str) -> Any:
    # Loaded on first use, so that the command line starts without NumPy or SQLAlchemy.
    if name == "Planner":
        from plenish.planner import Planner

        return Planner
    raise AttributeError(f"module 'plenish' has no attribute '{name}'")
