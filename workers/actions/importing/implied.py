"""Rows that a file gives in passing. They change only the values that they have, and replace nothing."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from domain.column_values import as_column
from domain.columns import Columns, is_missing, positions, row_count, take, texts
from persistence.database import Connection
from persistence.facts.inputs import read_input
from workers.actions.importing.incoming import Incoming


def settled(connection: Connection, part: Incoming) -> Incoming:
    """The rows that would change what is stored, with the stored values where those stand."""
    stored = read_input(connection, part.table)
    row_of = {key: row for row, key in enumerate(_keys(part, stored))}
    part = part.only(np.array(sorted({key: row for row, key in enumerate(_keys(part, part.columns))}.values()), int))
    rows = np.array([row_of.get(key, -1) for key in _keys(part, part.columns)], np.int64)
    is_stored = rows >= 0
    if part.standing == "closing":
        lines = take(stored, rows[is_stored])
        lines["quantity"] = np.zeros(row_count(lines), np.int64)
        return replace(part.only(is_stored), columns=lines, given=frozenset(["quantity"]), labels={})
    if part.table.name == "stock":
        return part.only(~is_stored) if part.standing == "gaps" else part
    columns, changes = dict(part.columns), ~is_stored & (part.table.name != "items")
    for name in part.given.difference(part.table.key) if is_stored.any() else ():
        old, new = stored[name][rows], columns[name]
        stands = is_stored & (is_missing(new) | (old == new) | (~is_missing(old) & (part.standing == "gaps")))
        columns[name] = np.where(stands, old, new)
        changes |= is_stored & ~stands
    return replace(part, columns=columns).only(changes)


def wherever_kept(connection: Connection, skus: Incoming, given: Sequence[Incoming]) -> Incoming:
    """The policies of a list of items that names no location, for each location with the item's stock or history."""
    row_of = {item: row for row, item in enumerate(skus.columns["item"].tolist()) if skus.columns["policy"][row]}
    kept = set()
    for rows in (read_input(connection, "stock"), *(p.columns for p in given if p.table.name in ("stock", "history"))):
        is_named = (positions(rows["item"], texts(row_of)) >= 0) & ~is_missing(rows["location"])
        kept |= set(zip(rows["item"][is_named].tolist(), rows["location"][is_named].tolist(), strict=True))
    part = skus.only(np.array([row_of[item] for item, _ in sorted(kept)], np.int64))
    columns = {n: np.repeat(as_column(c, [c.default]), len(part)) for n, c in part.table.columns.items()}
    columns |= {name: part.columns[name] for name in ("item", "policy")}
    columns["location"] = texts(location for _, location in sorted(kept))
    return replace(part, columns=columns, given=frozenset(["item", "location", "policy"]), labels={})


def name_by_codes(connection: Connection, incoming: Sequence[Incoming]) -> list[str]:
    """Where a file calls an item by the description of exactly one item, puts in its code. Returns notes."""
    if not (parts := [part for part in incoming if part.by_description]):
        return []
    known: dict[str, str | None] = {}
    for items in (
        read_input(connection, "items"),
        *(p.columns for p in incoming if p.table.name == "items" and p.is_given),
    ):
        known |= {
            i: d or known.get(i) for i, d in zip(items["item"].tolist(), items["description"].tolist(), strict=True)
        }
    codes: dict[str | None, list[str]] = {}
    for item, description in known.items():
        codes.setdefault(description, []).append(item)
    code_of = {name: items[0] for name, items in codes.items() if name and name not in known and len(items) == 1}
    notes = []
    for part in parts:
        for column in ("item", "parent", "component"):
            if column in part.columns and (named := sorted(part.codes(column).intersection(code_of))):
                part.columns[column] = texts(code_of.get(name, name) for name in part.columns[column].tolist())
                part.labels.pop(column, None)
                example = f"'{named[0]}' is {code_of[named[0]]}"
                notes += [f"{part.sources[0]}: found items by their descriptions: {example}"] * part.is_given
    return notes


def _keys(part: Incoming, columns: Columns) -> list[tuple[object, ...]]:
    return list(zip(*(columns[name].tolist() for name in part.table.key), strict=True))
