"""Converts the quantities of rows that state their unit into the item's stock unit."""

from collections.abc import Collection, Sequence
from fractions import Fraction

import numpy as np

from domain.column_values import as_column
from domain.columns import MISSING, texts
from domain.company import unit_factors
from domain.errors import Fault
from domain.quantity import MAX_MICROS, MAX_QUANTITY
from domain.tables import input_tables
from domain.units import stock_units_in
from persistence.database import Connection
from persistence.facts.inputs import read_input
from workers.actions.importing.incoming import Incoming
from workers.actions.importing.keys import groups_of

_ITEMS = input_tables()["items"]


def convert_units(
    connection: Connection, incoming: Sequence[Incoming], replaced: Collection[str], faults: list[Fault]
) -> list[Incoming]:
    """A new item with no unit of its own takes that of its rows, stock first. Returns the items that do."""
    parts = [part for part in incoming if "unit" in part.columns and "unit" not in part.table.columns]
    parts += [
        part for part in incoming if part.table.name == "bom" and "items" in part.creates and "unit" in part.given
    ]
    if not parts:
        return []
    factors = {} if "units" in replaced else dict(unit_factors(read_input(connection, "units")))
    stored = read_input(connection, "items")
    stock_unit = dict(zip(stored["item"].tolist(), stored["unit"].tolist(), strict=True))
    for part in incoming:
        if part.table.name == "units":
            factors |= unit_factors(part.only(part.sound).columns)
        elif part.table is _ITEMS and "unit" in part.given:
            stock_unit |= zip(part.columns["item"].tolist(), part.columns["unit"].tolist(), strict=True)
    adopted: list[Incoming] = []
    for part in sorted(parts, key=lambda part: part.table.name != "stock"):
        name = "component" if part.table.name == "bom" else "item"
        group, firsts = groups_of(part, [name, "unit"])
        pairs = list(zip(part.columns[name][firsts].tolist(), part.columns["unit"][firsts].tolist(), strict=True))
        new = []
        for row, (item, unit) in zip(firsts.tolist(), pairs, strict=True):
            if item and item not in stock_unit:
                is_pieces = not unit or (item, unit.lower()) in factors or ("", unit.lower()) in factors
                is_pieces = is_pieces or stock_units_in(unit, item, "ea", {}) == 1
                stock_unit[item] = "ea" if is_pieces else unit
                new += [] if is_pieces else [row]
        if new:
            adopted.append(_items_with_units(part.only(np.array(new)), name))
        if name == "item":
            ratios = [
                stock_units_in(unit, item, stock_unit[item], factors) if item else Fraction(1) for item, unit in pairs
            ]
            _convert(part, group, ratios, stock_unit, faults)
    return adopted


def _convert(
    part: Incoming, group: np.ndarray, ratios: list[Fraction | None], stock_unit: dict[str, str], faults: list[Fault]
) -> None:
    def problem(row: int) -> str:
        item = part.columns["item"][row]
        return f"cannot be converted to {stock_unit[item]}, the stock unit of {item}. Add its factor to units"

    unknown = np.array([ratio is None for ratio in ratios], bool)[group]
    faults += part.faults(np.flatnonzero(unknown & part.sound), "unit", problem)
    quantities = part.columns["quantity"]
    rows = np.flatnonzero(np.array([ratio not in (None, 1) for ratio in ratios], bool)[group] & (quantities != MISSING))
    converted = [round(int(quantities[row]) * (ratios[group[row]] or 1)) for row in rows.tolist()]
    too_large = rows[np.array([abs(micros) > MAX_MICROS for micros in converted], bool)]
    faults += part.faults(too_large, "quantity", f"is more than {MAX_QUANTITY:,} in the stock unit")
    quantities[rows] = [micros if abs(micros) <= MAX_MICROS else 0 for micros in converted]
    part.sound[unknown] = False
    del part.columns["unit"]
    part.labels.pop("unit", None)


def _items_with_units(rows: Incoming, column: str) -> Incoming:
    columns = {name: np.repeat(as_column(c, [c.default]), len(rows)) for name, c in _ITEMS.columns.items()}
    columns |= {"item": texts(rows.columns[column]), "unit": texts(rows.columns["unit"])}
    return Incoming(
        _ITEMS, columns, frozenset(["item", "unit"]), rows.sources, rows.rows, rows.sound, standing="implied"
    )
