"""Units of measure and the exact ratios between them."""

from collections.abc import Mapping
from fractions import Fraction

_PIECE = "ea each pc pcs pce piece pieces unit units unit(s) nos st stk stück un pz pza"
_POUND = Fraction("0.45359237")
_INCH = Fraction("0.0254")
_GALLON = Fraction("3.785411784")

_SIZES: dict[str, dict[str, Fraction | int | str]] = {
    "count": {_PIECE: 1, "pair": 2, "dz doz dozen": 12, "gross": 144},
    "mass": {"mg": "0.000001", "g": "0.001", "kg": 1, "t tonne": 1000, "oz": _POUND / 16, "lb lbs": _POUND},
    "length": {"mm": "0.001", "cm": "0.01", "m": 1, "km": 1000, "in": _INCH, "ft": 12 * _INCH, "yd": 36 * _INCH},
    "area": {"cm2": "0.0001", "m2": 1, "in2": _INCH**2, "ft2 sqft": (12 * _INCH) ** 2, "yd2": (36 * _INCH) ** 2},
    "volume": {
        "ml cm3": "0.001",
        "cl": "0.01",
        "dl": "0.1",
        "l": 1,
        "hl": 100,
        "m3": 1000,
        "floz": _GALLON / 128,
        "pt": _GALLON / 8,
        "qt": _GALLON / 4,
        "gal": _GALLON,
        "ft3": 1000 * (12 * _INCH) ** 3,
    },
}
_MEASURES = {
    name: (dimension, Fraction(size))
    for dimension, sizes in _SIZES.items()
    for names, size in sizes.items()
    for name in names.split()
}

UnitFactors = Mapping[tuple[str, str], Fraction]
"""Stock units in one unit, by item (empty: all items) and lower-case unit."""


def default_decimals(unit: str) -> int:
    """Measures are planned to three decimals, everything else in whole pieces."""
    dimension, _ = _MEASURES.get(unit.lower(), ("count", 1))
    return 0 if dimension == "count" else 3


def stock_units_in(unit: str | None, item: str, stock_unit: str, factors: UnitFactors) -> Fraction | None:
    """How many of the item's stock units make one `unit`; None if nothing relates the two."""
    if not unit or unit.lower() == stock_unit.lower():
        return Fraction(1)
    unit = unit.lower()
    if (item, unit) in factors:
        return factors[item, unit]
    given, stocked = _MEASURES.get(unit), _MEASURES.get(stock_unit.lower())
    if given and stocked and given[0] == stocked[0]:
        return given[1] / stocked[1]
    return factors.get(("", unit))
