"""Bills of materials with exact ratios."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from domain.columns import MISSING, Columns, coalesce, group_starts, members, positions, take
from domain.company import MasterData, unit_factors
from domain.quantity import SCALE
from domain.units import stock_units_in

ALWAYS_FROM, ALWAYS_TO = np.datetime64("0001-01-01"), np.datetime64("9999-12-31")
_MAX_TERM = 2**62


@dataclass(frozen=True)
class Bills:
    """Bill lines by parent. Items are named by their row in the master data."""

    lines: Columns
    """parent, component, valid_from, valid_to, and the stock units per parent as numerator and denominator.

    The numerator is MISSING where the ratio has too many digits to be exact.
    """
    starts: np.ndarray

    @property
    def has_bill(self) -> np.ndarray:
        return np.diff(self.starts) > 0

    def lines_of(self, items: np.ndarray) -> tuple[np.ndarray, Columns]:
        """Every line of the given parents: its parent's place in `items`, and the line."""
        place, rows = members(self.starts, items)
        return place, take(self.lines, rows)

    def components_of(self, items: np.ndarray) -> np.ndarray:
        return np.unique(self.lines["component"][members(self.starts, items)[1]])


def read_bills(master: MasterData) -> Bills:
    bom, codes = master.bom, master.items["item"]
    parent, component = positions(bom["parent"], codes), positions(bom["component"], codes)
    numerator, denominator = _ratios(master, component)
    lines = {
        "parent": parent,
        "component": component,
        "valid_from": coalesce(bom["valid_from"], ALWAYS_FROM),
        "valid_to": coalesce(bom["valid_to"], ALWAYS_TO),
        "numerator": numerator,
        "denominator": denominator,
    }
    return Bills(take(lines, np.argsort(parent, kind="stable")), group_starts(parent, len(codes)))


def _ratios(master: MasterData, component: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    bom, factors = master.bom, unit_factors(master.units)
    common = np.gcd(bom["quantity"], bom["per"])
    numerator, denominator = bom["quantity"] // common, bom["per"] // common
    for row in np.flatnonzero((bom["scrap"] != 0) | bom["unit"].astype(bool)):
        factor = stock_units_in(bom["unit"][row], bom["component"][row], master.items["unit"][component[row]], factors)
        with_scrap = Fraction(SCALE + int(bom["scrap"][row]), SCALE)
        ratio = Fraction(int(numerator[row]), int(denominator[row])) * with_scrap * (factor or 0)
        exact = factor is not None and max(ratio.numerator, ratio.denominator) < _MAX_TERM
        numerator[row], denominator[row] = ratio.as_integer_ratio() if exact else (MISSING, 1)
    return numerator, denominator
