"""Bills of materials with exact ratios."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from domain.columns import MISSING, Columns, coalesce, group_starts, members, positions, take, texts
from domain.company import MasterData, unit_factors
from domain.quantity import MAX_MICROS, SCALE
from domain.units import stock_units_in

ALWAYS_FROM, ALWAYS_TO = np.datetime64("0001-01-01"), np.datetime64("9999-12-31")
_MAX_TERM = 2**62


@dataclass(frozen=True)
class Bills:
    """Bill lines by bill. Items are named by their row in the master data, and so is each one's usual bill."""

    lines: Columns
    """parent, component, valid_from, valid_to, `fixed` per order, and numerator ÷ denominator per unit, in stock units.

    The numerator is MISSING where the ratio has too many digits to be exact.
    """
    starts: np.ndarray
    named: np.ndarray
    """The parent and the name of each further bill. Their numbers follow those of the usual ones."""

    @property
    def has_bill(self) -> np.ndarray:
        """By item: it has a usual bill."""
        return np.diff(self.starts[: len(self.starts) - len(self.named)]) > 0

    def numbers(self, items: np.ndarray, names: np.ndarray) -> np.ndarray:
        """Of each item's bill with that name, or its usual one for None; -1 if it has no such bill."""
        numbers, rows = items.copy(), np.flatnonzero(names.astype(bool))
        place = positions(texts(zip(items[rows].tolist(), names[rows], strict=True)), self.named)
        numbers[rows] = np.where(place >= 0, len(self.starts) - 1 - len(self.named) + place, -1)
        return numbers

    def lines_of(self, bills: np.ndarray, yields: np.ndarray | None = None) -> tuple[np.ndarray, Columns]:
        """Every line of the given bills: its bill's place in `bills`, and the line, per unit of good output."""
        place, rows = members(self.starts, bills)
        lines = take(self.lines, rows)
        yields = np.full(len(bills), SCALE) if yields is None else yields
        for row in np.flatnonzero((yields[place] != SCALE) & (lines["numerator"] > 0)):
            ratio = Fraction(
                int(lines["numerator"][row]) * SCALE, int(lines["denominator"][row]) * int(yields[place[row]])
            )
            lines["numerator"][row], lines["denominator"][row] = _terms(ratio)
        return place, lines

    def components_of(self, items: np.ndarray) -> np.ndarray:
        """By any of their bills."""
        further = self.lines["parent"][self.starts[-1 - len(self.named) : -1]]
        bills = np.append(items, len(self.starts) - 1 - len(further) + np.flatnonzero(np.isin(further, items)))
        return np.unique(self.lines["component"][members(self.starts, bills)[1]])


def read_bills(master: MasterData) -> Bills:
    bom, codes = master.bom, master.items["item"]
    parent, component = positions(bom["parent"], codes), positions(bom["component"], codes)
    lines = {
        "parent": parent,
        "component": component,
        "valid_from": coalesce(bom["valid_from"], ALWAYS_FROM),
        "valid_to": coalesce(bom["valid_to"], ALWAYS_TO),
        **_amounts(master, component),
    }
    further = np.flatnonzero(bom["bill"].astype(bool))
    keys = texts(zip(parent[further].tolist(), bom["bill"][further], strict=True))
    named, bill = texts(sorted(set(keys.tolist()))), parent.copy()
    bill[further] = len(codes) + positions(keys, named)
    return Bills(take(lines, np.argsort(bill, kind="stable")), group_starts(bill, len(codes) + len(named)), named)


def _amounts(master: MasterData, component: np.ndarray) -> Columns:
    bom, factors = master.bom, unit_factors(master.units)
    common = np.gcd(bom["quantity"], bom["per"])
    numerator, denominator, fixed = bom["quantity"] // common, bom["per"] // common, coalesce(bom["fixed_quantity"], 0)
    for row in np.flatnonzero((bom["scrap"] != 0) | bom["unit"].astype(bool)):
        factor = stock_units_in(bom["unit"][row], bom["component"][row], master.items["unit"][component[row]], factors)
        with_scrap = Fraction(SCALE + int(bom["scrap"][row]), SCALE)
        ratio = Fraction(int(numerator[row]), int(denominator[row])) * with_scrap * (factor or 0)
        numerator[row], denominator[row] = (MISSING, 1) if factor is None else _terms(ratio)
        fixed[row] = min(int(int(fixed[row]) * (factor or 0) + Fraction(1, 2)), MAX_MICROS + 1)
    return {"numerator": numerator, "denominator": denominator, "fixed": fixed}


def _terms(ratio: Fraction) -> tuple[int, int]:
    return ratio.as_integer_ratio() if max(ratio.numerator, ratio.denominator) < _MAX_TERM else (MISSING, 1)
