"""Takes single rows out of the input tables."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from persistence.database import Connection
from persistence.facts.inputs import delete_input, unlist_skus
from workers.actions.importing.comparing import COUNTED_TABLES
from workers.actions.importing.incoming import Incoming


def left_to_write(removed: Incoming) -> Incoming:
    """Stock and order lines are set to 0. For other rows, an empty part has the import check their table."""
    if removed.table.name not in COUNTED_TABLES:
        return removed.only(np.zeros(0, np.int64))
    emptied = removed.columns | {"quantity": np.zeros(len(removed), np.int64)}
    return replace(removed, columns=emptied, given=frozenset(["quantity"]))


def delete_rows(connection: Connection, removed: Sequence[Incoming]) -> None:
    for part in removed:
        if part.table.name == "skus":
            unlist_skus(connection, part.columns)
        elif part.table.name not in COUNTED_TABLES:
            delete_input(connection, part.table, part.columns)
