"""Follows a lot through the ledger, back to its components' vendors and on to the customers of its products."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import fields
from datetime import date
from typing import Any

import numpy as np

from domain.columns import texts
from domain.errors import PlenishError
from domain.quantity import from_micros
from domain.views.lots import LotMove, LotStock, LotTrace
from persistence.database import Connection
from persistence.facts.lookups import skus_of_items
from persistence.facts.lots import load_carried_lots, load_lots, lot_moves
from persistence.facts.order_lines import SalesLine, SupplyLine, load_lines
from persistence.sql.forms import as_rows

Row = dict[str, Any]
Identity = tuple[str, str | date | None]
"""An item with the name of its lot or, for want of one, the expiry date."""

_TAKEN, _MADE = ("issue", "transfer"), ("receipt", "output", "kitting")


def trace_lot(connection: Connection, lot: str, item: str | None) -> LotTrace:
    wanted = {"lot": texts([lot])} | ({} if item is None else {"item": texts([item])})
    if not (own := [row | {"level": 0} for row in lot_moves(connection, **wanted)]):
        of_item = "" if item is None else f" of {item}"
        raise PlenishError(f"The ledger has no lot '{lot}'{of_item}. `plenish export lots` lists those in stock.")
    moved = {(row["order"], row["line"]) for row in own if row["kind"] == "transfer"}

    def is_origin(row: Row) -> bool:
        is_found = row["quantity"] > 0 and row["kind"] in ("count", "adjustment", "relabel")
        return is_found or (row["kind"] in _MADE and (row["order"], row["line"]) not in moved)

    before = [*filter(is_origin, own), *_followed(connection, own, _MADE, _TAKEN, is_origin)]
    after = [*(row for row in own if not is_origin(row)), *_followed(connection, own, _TAKEN, _MADE, lambda _: True)]
    ends = {_identity(row)[0] for row in (*before, *after) if _identity(row)[1] is None}
    notes = [f"The trail ends at {name}, which was booked without a lot or an expiry date." for name in sorted(ends)]
    stock = _stock(connection, {identity for row in (*own, *after) if (identity := _identity(row))[1]})
    return LotTrace(lot, _with_parties(connection, before), _with_parties(connection, after), stock, notes)


def _identity(row: Row) -> Identity:
    return row["item"], row["lot"] or row["expires"]


def _followed(
    connection: Connection, rows: list[Row], near: Sequence[str], far: Sequence[str], is_told: Callable[[Row], bool]
) -> Iterator[Row]:
    """Level by level: from the `near` moves of order lines to their `far` ones, and on with the lots of those."""
    seen, level = set(map(_identity, rows)), 0
    while lines := {(row["order"], row["line"]) for row in rows if row["kind"] in near and row["order"]}:
        level += 1
        on_lines = lot_moves(connection, order=texts({order for order, _ in lines}))
        on_lines = [row for row in on_lines if (row["order"], row["line"]) in lines]
        # Lots that share a lorry are not made of each other: only one that changed its name on the way is followed.
        left = {(row["order"], row["line"], _identity(row)) for row in on_lines if row["kind"] in near}
        kits = {(row["order"], row["line"]) for row in on_lines if row["kind"] == "kitting"}
        linked = [
            row
            for row in on_lines
            if row["kind"] in far or (row["kind"] == "shipment" and (row["order"], row["line"]) in kits)
            if _identity(row) not in seen or not _identity(row)[1]
            if row["kind"] != "kitting" and (row["order"], row["line"], _identity(row)) not in left
        ]
        new = {identity for row in linked if (identity := _identity(row))[1]}
        seen |= new
        rows = [row for row in _moves_of(connection, new) if _identity(row) in new]
        told = [*linked, *(row for row in rows if is_told(row) and row not in linked)]
        yield from (row | {"level": level} for row in told)


def _moves_of(connection: Connection, lots: set[Identity]) -> list[Row]:
    named, dated = ({lot for lot in lots if isinstance(lot[1], kind)} for kind in (str, date))
    rows = []
    if named:
        rows += lot_moves(connection, item=texts({item for item, _ in named}), lot=texts({name for _, name in named}))
    if dated:
        rows += [row for row in lot_moves(connection, item=texts({item for item, _ in dated})) if not row["lot"]]
    return rows


def _with_parties(connection: Connection, rows: list[Row]) -> list[LotMove]:
    orders = {row["order"] for row in rows if row["order"]}
    parties = {("shipment", line.order, line.line): line.customer for line in load_lines(connection, SalesLine, orders)}
    parties |= {("receipt", line.order, line.line): line.vendor for line in load_lines(connection, SupplyLine, orders)}
    shown: Iterator[Row] = (
        row | {"quantity": from_micros(row["quantity"]), "party": parties.get((row["kind"], row["order"], row["line"]))}
        for row in rows
    )
    return [LotMove(**{field.name: row[field.name] for field in fields(LotMove)}) for row in shown]


def _stock(connection: Connection, lots: set[Identity]) -> list[LotStock]:
    skus = {sku.id: sku for sku in skus_of_items(connection, {item for item, _ in lots})}
    sku_ids, stock = np.array(sorted(skus), np.int64), []
    for row in (*as_rows(load_lots(connection, sku_ids)), *as_rows(load_carried_lots(connection, sku_ids))):
        sku, quantity = skus[row["sku_id"]], from_micros(row["quantity"])
        if _identity(row | {"item": sku.item}) in lots:
            stock.append(
                LotStock(sku.item, sku.location, row["lot"], row["expires"], quantity, row["blocked"], row.get("order"))
            )
    return sorted(stock, key=lambda each: (each.item, each.location))
