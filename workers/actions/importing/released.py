"""Finds the orders that Plenish released among the source's, so that none counts twice and none is ordered again."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta

import numpy as np

from domain.columns import Columns, take
from domain.settings.connections import ConnectionSettings
from domain.wording import some_of
from persistence.database import Connection
from persistence.facts.company import load_settings
from persistence.facts.order_lines import note_takeovers
from persistence.facts.synced import confirm_lines, unconfirmed_lines
from workers.actions.importing.comparing import Comparison, matching_rows

_ALIKE = ("item", "location", "kind", "quantity")


@dataclass(frozen=True)
class Released:
    """The lines that Plenish released and the source does not list, as masks over the lines held."""

    replaced: np.ndarray
    """The source holds it under another number."""
    awaited: np.ndarray
    """It may still be on its way there."""
    overdue: np.ndarray
    notes: list[str]


def settle_released(
    connection: Connection, lines: Comparison, released_as: np.ndarray | None, today: date, *, is_whole: bool = True
) -> Released:
    """A line that the source has listed once is the source's from then on: when it goes, it has been received.

    Unless the source gives its whole table, absence says nothing, and only a recent line can be taken over.
    """
    held = lines.held
    is_ours = matching_rows(held, unconfirmed_lines(connection), ("order", "line")) >= 0
    confirm_lines(connection, take(held, is_ours & lines.is_listed))
    days = ConnectionSettings.of(load_settings(connection)).confirm_days
    is_old = held["ordered"] < np.datetime64(today - timedelta(days))
    unlisted = is_ours & ~lines.is_listed & (is_whole | ~is_old)
    successors = _successors(lines, np.flatnonzero(unlisted).tolist(), released_as)
    replaced = np.isin(np.arange(len(unlisted)), list(successors))
    absent = unlisted & ~replaced & is_whole
    awaited, overdue = absent & ~is_old, absent & is_old
    notes = []
    if successors:
        names = {ours: _name(lines.part.columns, row) for ours, row in successors.items()}
        note_takeovers(connection, {(held["order"][ours], held["line"][ours]): name for ours, name in names.items()})
        pairs = [f"{_name(held, ours)} is now {name}" for ours, name in names.items()]
        notes.append(f"the source has taken over released lines: {some_of(pairs)}")
    for which, news in (
        (awaited, f"released lines are not in the source yet, and stay open for up to {days} days"),
        (overdue, f"released lines have not reached the source in {days} days. Check that they were placed"),
    ):
        if which.any():
            notes.append(f"{news}: {some_of([_name(held, row) for row in np.flatnonzero(which).tolist()])}")
    return Released(replaced, awaited, overdue, notes)


def _successors(lines: Comparison, unlisted: list[int], released_as: np.ndarray | None) -> dict[int, int]:
    """For held lines, the source's row that stands for each: one that names its order, else a new one just like it."""
    if not unlisted:
        return {}
    held, given = lines.held, lines.part.columns
    ours, naming = {(held["order"][row], held["item"][row]) for row in unlisted}, defaultdict(list)
    for numbers in (given["order"], () if released_as is None else released_as):
        for row, named in enumerate(zip(numbers, given["item"], strict=False)):
            if named in ours:
                naming[named].append(row)
    found = {row: rows[0] for row in unlisted if (rows := naming.get((held["order"][row], held["item"][row])))}
    spoken_for, alike = {row for rows in naming.values() for row in rows}, defaultdict(list)
    for row in np.flatnonzero(lines.is_new).tolist():
        if row not in spoken_for:
            alike[tuple(given[name][row] for name in _ALIKE)].append(row)
    pairs = [
        (held["vendor"][own] != given["vendor"][row], abs(held["due"][own] - given["due"][row]), own, row)
        for own in unlisted
        for row in alike.get(tuple(held[name][own] for name in _ALIKE), ())
        if all(len({held[name][own], given[name][row]} - {None}) < 2 for name in ("vendor", "from_location"))
    ]
    for *_, own, row in sorted(pairs):
        if own not in found and row not in spoken_for:
            found[own] = row
            spoken_for.add(row)
    return dict(sorted(found.items()))


def _name(lines: Columns, row: int) -> str:
    return f"{lines['order'][row]} line {lines['line'][row]}"
