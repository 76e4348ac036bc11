"""The sales at stake, and the order of the releases. They are worked out once for each state of the plan."""

import logging
import threading
import time
from dataclasses import dataclass

import numpy as np

from domain.columns import Columns, coalesce, find, take
from domain.errors import PlenishError
from persistence.database import Connection, Database
from persistence.facts.inputs import last_sku_id
from persistence.work.changes import plan_state
from persistence.workbench.agenda import ids_by_own_urgency
from persistence.workbench.stamp import Stamp, data_stamp
from workers.loading.plan import load_plan
from workers.reports.workbench.message_list import KeptMessages
from workers.reports.workbench.stakes import STAKES, stakes_by_row

_LOG = logging.getLogger(__name__)
_QUICK_SECONDS = 0.1
_SKUS_RANKED_QUICKLY = 2_000
_POLL_SECONDS = 1
# Under a steady stream of events, ranking thus takes a fifth of a core.
_REST_FOR_EACH_SECOND = 4


@dataclass(frozen=True)
class Ranking:
    """Its arrays follow `ids`. The last entry stands for any SKU that has been added since."""

    stamp: Stamp | None
    ids: np.ndarray
    stakes: Columns
    places: np.ndarray
    seconds: float
    """Of CPU time that it took."""

    def stakes_of(self, sku_ids: np.ndarray) -> Columns:
        return {name: values[find(sku_ids, self.ids)] for name, values in self.stakes.items()}

    def in_order(self, sku_ids: np.ndarray, stake: str | None, descending: bool) -> np.ndarray:
        """The most urgent first, or by one of the stakes."""
        sku_ids = sku_ids[np.argsort(self.places[find(sku_ids, self.ids)], kind="stable")]
        if stake is None:
            return sku_ids
        return sku_ids[np.argsort(self.stakes_of(sku_ids)[stake] * (-1 if descending else 1), kind="stable")]


UNRANKED = Ranking(None, np.zeros(0, np.int64), {name: np.full(1, np.nan) for name in STAKES}, np.zeros(1, np.int64), 0)
"""It knows no stakes, and puts nothing in order."""


def rank(connection: Connection) -> Ranking:
    """Releases go by the sales at stake, then their customers, then their cost."""
    began, times = time.thread_time(), load_plan(connection).times
    ids = times.network.skus["id"]
    stakes = {name: np.append(cells, np.nan) for name, cells in stakes_by_row(connection, times).items()}
    listed = ids_by_own_urgency(connection)
    own = take(stakes, find(listed, ids))
    listed = listed[np.lexsort((-coalesce(own["customers"], 0), -coalesce(own["sales_value"], -1)))]
    places = np.where((place := np.append(find(ids, listed), -1)) < 0, len(listed), place)
    return Ranking(data_stamp(connection), ids, stakes, places, time.thread_time() - began)


class Ranker:
    """Where ranking is slow and a thread runs `follow`, a page takes the last ranking, or none, and does not wait."""

    def __init__(self) -> None:
        self._last: Ranking | None = None
        self._turn = threading.Lock()
        self._is_followed = False

    def ranking(self, connection: Connection) -> Ranking:
        if self._is_followed:
            if self._last is None and last_sku_id(connection) > _SKUS_RANKED_QUICKLY:
                return UNRANKED
            if self._last is not None and self._last.seconds > _QUICK_SECONDS:
                return self._last
        return self._current(connection)

    def follow(self, database: Database, stop: threading.Event, messages: KeptMessages | None = None) -> None:
        """Ranks again after every change, until `stop` is set. The inbox's `messages` are kept ready too."""
        rest, self._is_followed = 0.0, True
        while not stop.wait(rest):
            began = time.thread_time()
            try:
                with database.read() as connection:
                    if (state := plan_state(connection)).today and (state.cycle is None or self._last is None):
                        self._current(connection)
                        if messages:
                            messages.current(connection).searched()
                self._is_followed = True
            except Exception as error:
                self._is_followed = False  # so a page meets the same failure, and shows it
                if not isinstance(error, PlenishError):
                    _LOG.exception("Today could not be ranked.")
            rest = max(_POLL_SECONDS, _REST_FOR_EACH_SECOND * (time.thread_time() - began))

    def _current(self, connection: Connection) -> Ranking:
        with self._turn:
            if self._last is None or self._last.stamp != data_stamp(connection):
                self._last = rank(connection)
            return self._last
