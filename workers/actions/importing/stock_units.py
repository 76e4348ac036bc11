"""Refuses a change of stock unit that would change the meaning of stored quantities."""

from collections.abc import Collection, Sequence

import numpy as np

from domain.columns import pick, positions
from domain.errors import Fault
from domain.tables import input_tables
from domain.units import stock_units_in
from persistence.database import Connection
from persistence.facts.inputs import codes_in_use, read_input
from workers.actions.importing.incoming import Incoming

_COUNTED_IN = (
    ("stock", "item"),
    ("sales_orders", "item"),
    ("supply_orders", "item"),
    ("history", "item"),
    ("bom", "parent"),
    ("bom", "component"),
    ("outputs", "parent"),
    ("outputs", "item"),
)


def changed_stock_units(connection: Connection, merged: Sequence[Incoming], replaced: Collection[str]) -> list[Fault]:
    """Call it before anything is written. A table that is replaced in the same import is no obstacle."""
    return [
        fault
        for part in merged
        if part.table.name == "items" and part.standing != "gaps"
        if "unit" in part.given or (part.is_given and "items" in replaced)
        for fault in _faults(connection, part, replaced)
    ]


def _faults(connection: Connection, part: Incoming, replaced: Collection[str]) -> list[Fault]:
    stored, items, units = read_input(connection, "items"), part.columns["item"], part.columns["unit"]
    rows = positions(items, stored["item"])
    was = pick(stored["unit"], rows)
    changed = [
        row
        for row in np.flatnonzero((rows >= 0) & (was != units) & part.sound).tolist()
        if stock_units_in(units[row], items[row], was[row], {}) != 1  # pcs for ea is only another name
    ]
    uses = [
        (table, set(codes_in_use(connection, input_tables()[table], column).tolist()))
        for table, column in _COUNTED_IN
        if changed and table not in replaced
    ]
    tables = {row: ", ".join(dict.fromkeys(name for name, codes in uses if items[row] in codes)) for row in changed}

    def problem(row: int) -> str:
        return (
            f"cannot become the stock unit of {items[row]}, whose quantities in {tables[row]} are in {was[row]}. "
            f"Keep {was[row]} and give the rows a unit, or import those tables too, with --replace"
        )

    return part.faults([row for row in changed if tables[row]], "unit", problem)
