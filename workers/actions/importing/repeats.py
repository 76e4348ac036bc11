"""Passes over a file that was imported before, where importing it again would undo the events since."""

from collections.abc import Sequence
from hashlib import blake2b

import numpy as np

from persistence.database import Connection
from persistence.facts.imported_files import is_overtaken, note_imported
from workers.actions.importing.incoming import Incoming

_CHANGED_BY_EVENTS = ("stock", "history", "sales_orders", "supply_orders")


def without_repeats(
    connection: Connection, incoming: Sequence[Incoming], notes: list[str], *, replace: bool
) -> list[Incoming]:
    """The parts to import, which are remembered from now on."""
    files = {
        place: (part.table.name, _digest(part))
        for place, part in enumerate(incoming)
        if part.table.name in _CHANGED_BY_EVENTS and part.standing != "closing" and len(part)
    }
    old = set() if replace else {place for place, file in files.items() if is_overtaken(connection, *file)}
    # Channels add up, so one that was left out would be missing from the sums of another.
    new = {(files[place][0], incoming[place].channel) for place in files.keys() - old}
    old -= {
        place for place in old for name, other in new if name == files[place][0] and other != incoming[place].channel
    }
    note_imported(connection, [file for place, file in files.items() if place not in old])
    notes += [
        f"{incoming[place].sources[0]}: passed over, because it is unchanged and events have changed "
        f"{files[place][0]} since it was imported. To go back to it, import it with --replace"
        for place in sorted(old)
    ]
    return [part for place, part in enumerate(incoming) if place not in old]


def _digest(part: Incoming) -> str:
    """Of the rows as they were read, in any order, and whatever the file is called."""
    from pandas.util import hash_array

    names, rows = sorted(part.given.intersection(part.columns) | {"unit"}.intersection(part.columns)), np.uint64(0)
    for name in names:
        values, labels = part.columns[name], part.labels.get(name)
        if labels is None:
            hashes = hash_array(values)
        else:
            some_row = np.zeros(labels.max() + 1, np.int64)
            some_row[labels] = np.arange(len(labels))
            hashes = hash_array(values[some_row])[labels]
        rows = hash_array(hashes ^ rows)
    return blake2b(f"{names} {len(part)} {rows.sum()}".encode(), digest_size=16).hexdigest()
