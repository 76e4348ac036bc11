"""Brings together the rows that share a key."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from domain.columns import MISSING, is_missing, stack, texts
from domain.errors import Fault
from domain.quantity import MAX_MICROS, MAX_QUANTITY
from workers.actions.importing.incoming import Incoming

_MAX_COUNT = 2**31 - 1


def merge_sources(parts: Sequence[Incoming], faults: list[Fault]) -> list[Incoming]:
    """The parts of one table with one row per key. Sources with different columns stay apart, to update only those."""
    rows = stack([{"sources": part.sources, "rows": part.rows, "sound": part.sound} for part in parts])
    given = frozenset().union(*(part.given for part in parts))
    labels = parts[0].labels if len(parts) == 1 else {}
    columns = stack([part.columns for part in parts])
    whole = Incoming(parts[0].table, columns, given, rows["sources"], rows["rows"], rows["sound"], labels)
    keys = _keys(whole, whole.table.key)
    if not _has_repeats(keys):
        return [whole] if whole.table.adds_up else list(parts)
    part_of = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
    if whole.table.adds_up:
        channels = _labels(texts(part.channel for part in parts))[part_of]
        return [_add_up(whole, keys, part_of, channels, faults)]
    kept = _first_of_each_key(whole, keys, faults)
    return [part.only(kept[part_of == number]) for number, part in enumerate(parts)]


def groups_of(incoming: Incoming, columns: Sequence[str]) -> tuple[np.ndarray, np.ndarray]:
    """Each row's group of equal values in these columns, and each group's first row."""
    return _group(_keys(incoming, columns))


def _keys(incoming: Incoming, columns: Sequence[str]) -> np.ndarray:
    """One number per row, equal where the rows' keys are."""
    keys = np.zeros(len(incoming), np.int64)
    for name in columns:
        labels = incoming.labels[name] if name in incoming.labels else _labels(incoming.columns[name])
        width = int(labels.max(initial=0)) + 1
        if int(keys.max(initial=0)) * width >= 2**62:
            keys = np.unique(keys, return_inverse=True)[1]
        keys *= width
        keys += labels
    return keys


def _labels(values: np.ndarray) -> np.ndarray:
    if values.dtype == object:
        seen: dict[object, int] = {}
        return np.array([seen.setdefault(value, len(seen)) for value in values.tolist()], np.int64)
    if values.dtype == "datetime64[D]" and len(values) and not np.isnat(values).any():
        return (values - values.min()).view(np.int64)
    return np.unique(values, return_inverse=True)[1]


def _has_repeats(keys: np.ndarray) -> bool:
    ordered = np.sort(keys)
    return bool((ordered[1:] == ordered[:-1]).any())


def _group(keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each row's group of equal keys, numbered as they first appear, and each group's first row."""
    _, firsts, group = np.unique(keys, return_index=True, return_inverse=True)
    order = np.argsort(firsts)
    return np.argsort(order)[group], firsts[order]


def _first_of_each_key(incoming: Incoming, keys: np.ndarray, faults: list[Fault]) -> np.ndarray:
    key = incoming.table.key
    group, firsts = _group(keys)
    first = firsts[group]
    repeated = first != np.arange(len(incoming))

    def problem(row: int) -> str:
        source = "" if incoming.sources[first[row]] == incoming.sources[row] else f" of {incoming.sources[first[row]]}"
        mend = "Give each line its own number in a column `line`" if "line" in key else "Keep one of the two"
        return f"repeats the {', '.join(key)} of row {incoming.rows[first[row]]}{source}. {mend}"

    faults += incoming.faults(np.flatnonzero(repeated & incoming.sound & incoming.sound[first]), key[0], problem)
    return ~repeated


def _add_up(
    incoming: Incoming, keys: np.ndarray, part_of: np.ndarray, channels: np.ndarray, faults: list[Fault]
) -> Incoming:
    """In one channel, only within one source: a key in two is far likelier a copy of the file than more stock."""
    group, firsts = _group(keys)
    alike, earliest = _group(group * (channels.max() + 1) + channels) if channels.any() else (group, firsts)

    def problem(row: int) -> str:
        first = earliest[alike[row]]
        other = f"row {incoming.rows[first]} of {incoming.sources[first]}"
        return f"repeats the {', '.join(incoming.table.key)} of {other}. Keep one, or put both in one file to add up"

    copied = (part_of != part_of[earliest][alike]) & incoming.sound
    faults += incoming.faults(np.flatnonzero(copied), incoming.table.key[0], problem)
    summed = incoming.only(firsts)
    columns = dict(summed.columns)
    for name in incoming.table.adds_up:
        known = ~is_missing(incoming.columns[name])
        values, totals = incoming.columns[name][known], np.zeros(len(firsts), np.int64)
        np.add.at(totals, group[known], values)
        limit, shown = (MAX_MICROS, MAX_QUANTITY) if name == "quantity" else (_MAX_COUNT, _MAX_COUNT)
        too_large = np.abs(np.bincount(group[known], values, len(firsts))) > limit
        faults += summed.faults(np.flatnonzero(too_large), name, f"adds up to more than {shown:,} with its like rows")
        columns[name] = np.where(np.bincount(group[known], minlength=len(firsts)) > 0, totals, MISSING)
    return replace(summed, columns=columns)
