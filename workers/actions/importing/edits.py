"""A change to the master data of a few items is planned by net change, as an event is."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domain.columns import positions, row_count, texts
from engine.network.reach import reached
from persistence.database import Connection
from persistence.facts.company import forecasting_terms
from persistence.facts.inputs import read_input
from persistence.work.changes import mark_for_refresh, plan_state, request_rebuild
from workers.actions.importing.incoming import Incoming
from workers.loading.network import load_network

ITEMS_NAMED_IN = {
    "items": "item",
    "skus": "item",
    "vendor_items": "item",
    "forecasts": "item",
    "week_forecasts": "item",
    "bom": "parent",
}
"""The tables in which a row bears only on one item and on what goes into it."""
_MOST_ROWS = 1_000


@dataclass(frozen=True)
class Edit:
    items: np.ndarray
    terms_before: set[tuple[object, ...]]

    @classmethod
    def before(cls, connection: Connection, incoming: Sequence[Incoming], removed: Sequence[Incoming]) -> "Edit | None":
        """Of the rows that are about to be written or removed. None if there are none, or they reach too far."""
        parts = [part for part in (*incoming, *removed) if part.table.name in ITEMS_NAMED_IN]
        is_reshaped = any(part.table.name in ("items", "skus", "bom") for part in removed)
        if is_reshaped or not 0 < sum(map(len, parts)) <= _MOST_ROWS:
            return None
        items = texts(set().union(*(part.codes(ITEMS_NAMED_IN[part.table.name]) for part in parts)))
        return cls(items, forecasting_terms(connection, items))

    def note(self, connection: Connection) -> None:
        """Call it once the rows are written and the network is whole."""
        terms = forecasting_terms(connection, self.items)
        # A new SKU that is like another brings a history, and may join the sample that the company learns from.
        if self.terms_before <= terms and not any(like for like, *_ in terms - self.terms_before):
            mark_items(connection, self.items)
        else:
            request_rebuild(connection)  # other items' forecasts and the calibration may move


def mark_items(connection: Connection, items: np.ndarray) -> None:
    """Has these items, and all that goes into them, forecast and planned again at every location."""
    from workers.planning.company_figures import speaking_for_company

    state = plan_state(connection)
    # An open run has divided the network as it was, and a family's fill target ties all its items together.
    if state.today is None or state.cycle is not None or row_count(read_input(connection, "fill_targets")):
        request_rebuild(connection)
        return
    network = load_network(connection)
    is_edited = positions(network.master.items["item"], items) >= 0
    below = reached(len(is_edited), np.flatnonzero(is_edited), network.bills.components_of)
    if np.isin(network.skus["item_row"][speaking_for_company(connection, network)], below).any():
        request_rebuild(connection)
    else:
        mark_for_refresh(connection, network.skus["id"][np.isin(network.skus["item_row"], below)])
