"""Rules that span columns or tables. They are checked on the data as it stands once the import is written."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from pydantic import ValidationError

from domain.columns import MISSING, Columns, coalesce, find, is_missing, pick, positions
from domain.company import MasterData, unit_factors
from domain.errors import Fault
from domain.settings import known_settings
from domain.suggestions import did_you_mean
from domain.tables import input_tables
from domain.units import stock_units_in
from domain.validation import problem_of
from workers.actions.importing.incoming import Incoming


@dataclass(frozen=True)
class Breach:
    """One stored row that breaks a rule."""

    table: str
    key: dict[str, object]
    column: str
    problem: str
    value: str | None = None


def broken_rules(master: MasterData, supply_orders: Columns) -> Iterator[Breach]:
    yield from _sku_rules(master.skus)
    yield from _unit_rules(master)
    yield from _setting_rules(master)
    yield from _vendor_rules(master.vendors, master.vendor_items)
    bom, lanes = master.bom, master.lanes
    yield from breaches_in("bom", bom, bom["valid_to"] < bom["valid_from"], "valid_to", "is before valid_from")
    loops = lanes["from_location"] == lanes["location"]
    yield from breaches_in("lanes", lanes, loops, "from_location", "is also the destination. Name another location")

    sku = find(supply_orders["sku_id"], master.skus["id"])
    origin = coalesce(supply_orders["from_location"], pick(master.skus["from_location"], sku))
    leaving = (supply_orders["kind"] == "transfer") & ~supply_orders["started"]
    for broken, problem in (
        (is_missing(origin), "is empty, and the SKU has none. Name where the transfer leaves, or mark it started"),
        (origin == pick(master.skus["location"], sku), "is also the destination. Name another location"),
    ):
        yield from breaches_in("supply_orders", supply_orders, leaving & broken, "from_location", problem)


def as_faults(breaches: Sequence[Breach], incoming: Sequence[Incoming]) -> list[Fault]:
    """Places each breach in the file that brought its row, or else in the stored table."""
    places: dict[tuple[str, tuple[object, ...]], tuple[str, int]] = {}
    for part in incoming:
        if any(breach.table == part.table.name for breach in breaches):
            keys = zip(*(part.columns[name].tolist() for name in part.table.key), strict=True)
            places |= {(part.table.name, key): (part.sources[row], int(part.rows[row])) for row, key in enumerate(keys)}
    faults = []
    for breach in breaches:
        named = ", ".join(str(value) for value in breach.key.values() if isinstance(value, str))
        source, row = places.get((breach.table, tuple(breach.key.values())), (f"stored {breach.table} ({named})", None))
        faults.append(Fault(source, breach.problem, row, breach.column, breach.value))
    return faults


def breaches_in(table: str, columns: Columns, broken: np.ndarray, column: str, problem: str) -> Iterator[Breach]:
    for row in np.flatnonzero(broken).tolist():
        yield _breach(table, columns, row, column, problem)


def _breach(table: str, columns: Columns, row: int, column: str, problem: str) -> Breach:
    key = {name: columns[name][row : row + 1].tolist()[0] for name in input_tables()[table].key}
    value = columns[column][row]
    return Breach(table, key, column, problem, value if isinstance(value, str) else None)


def _sku_rules(skus: Columns) -> Iterator[Breach]:
    rule, level, max_qty = skus["lot_rule"], skus["order_level"], coalesce(skus["max_qty"], 0)
    for broken, column, problem in (
        (
            (skus["source"] == "transfer") & is_missing(skus["from_location"]),
            "from_location",
            "is needed for a transfer",
        ),
        (skus["from_location"] == skus["location"], "from_location", "is the SKU's own location. Name another"),
        ((rule == "fixed") & (skus["lot_size"] <= 0), "lot_size", "must be above 0 for the lot rule fixed"),
        ((rule == "order_up_to") & is_missing(skus["lot_size"]), "lot_size", "is needed for the lot rule order_up_to"),
        ((rule == "period") & (skus["lot_days"] <= 0), "lot_days", "must be above 0 for the lot rule period"),
        ((level != MISSING) & (level < skus["order_point"]), "order_level", "is below order_point. Raise it"),
        (
            (max_qty > 0) & (max_qty < np.maximum(skus["min_qty"], skus["multiple"])),
            "max_qty",
            "is below min_qty or multiple",
        ),
    ):
        yield from breaches_in("skus", skus, broken, column, problem)


def _vendor_rules(vendors: Columns, offers: Columns) -> Iterator[Breach]:
    limit, max_qty = vendors["buy_limit"], coalesce(offers["max_qty"], 0)
    for row in np.flatnonzero((limit > 0) & (vendors["buy_goal"] > limit)).tolist():
        problem = f"of {vendors['vendor'][row]} is above its buy_limit, so no order could reach it"
        yield _breach("vendors", vendors, row, "buy_goal", problem)
    for row in np.flatnonzero((max_qty > 0) & (max_qty < np.maximum(offers["min_qty"], offers["multiple"]))).tolist():
        yield _breach("vendor_items", offers, row, "max_qty", f"of {offers['item'][row]} is below min_qty or multiple")


def _unit_rules(master: MasterData) -> Iterator[Breach]:
    factors = unit_factors(master.units)
    for table, columns, item_column in (
        ("bom", master.bom, "component"),
        ("vendor_items", master.vendor_items, "item"),
    ):
        rows = np.flatnonzero(columns["unit"].astype(bool))
        items = columns[item_column][rows]
        stock_units = pick(master.items["unit"], positions(items, master.items["item"]))
        for row, item, stock_unit in zip(rows.tolist(), items, stock_units, strict=True):
            if stock_unit and stock_units_in(columns["unit"][row], item, stock_unit, factors) is None:
                problem = f"cannot be converted to {stock_unit}, the stock unit of {item}. Add its factor to units"
                yield _breach(table, columns, row, "unit", problem)


def _setting_rules(master: MasterData) -> Iterator[Breach]:
    known = known_settings()
    for name, value in master.settings.items():
        if name not in known:
            yield Breach("settings", {"name": name}, "name", f"is not a setting.{did_you_mean(name, known)}", name)
        elif value:
            try:
                known[name].adapter.validate_python(value)
            except ValidationError as refusal:
                yield Breach(
                    "settings", {"name": name}, "value", f"for {name} {problem_of(refusal.errors()[0])}", value
                )
