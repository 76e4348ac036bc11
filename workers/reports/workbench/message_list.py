"""Every message, the highest value first, kept in memory. After a change, only the SKUs concerned are read again."""

import threading
from dataclasses import dataclass

import numpy as np

from domain.columns import Columns, as_floats, coalesce, is_missing, row_count, stack, take, texts, with_rows
from domain.results.plan import TROUBLE_CODES
from engine.network import Network
from persistence.database import Connection
from persistence.sql.sku_rows import changed_skus
from persistence.work.stamps import WHOLE_COMPANY, load_stamps
from persistence.workbench.inbox import load_alerts, load_message_digests, load_messages
from persistence.workbench.stamp import Stamp, data_stamp
from workers.actions.messages import alert_references, message_references
from workers.loading.network import load_network
from workers.reports.results.exceptions import worded_together

FACETS = ("code", "vendor", "location", "planner")
_NAMES = ("item", "description", "location", "vendor", "planner")
_Numbers = dict[str, dict[str | None, int]]
"""For each facet, the number of each value that has been seen."""


class MessageList:
    """The exceptions of SKUs and the alerts. A message is worded when it is first needed."""

    def __init__(self, columns: Columns, numbers: _Numbers) -> None:
        self.columns, self.alerts = columns, np.flatnonzero(is_missing(columns["sku_id"]))
        self.facets = {name: (list(numbers[name]), columns[f"{name}_number"]) for name in FACETS}
        """The values of each, and which of them each row has."""

    def references(self, rows: np.ndarray) -> np.ndarray:
        new = rows[is_missing(self.columns["reference"][rows])]
        self.columns["reference"][new] = message_references(take(self.columns, new))
        return self.columns["reference"][rows]

    def texts(self, rows: np.ndarray) -> np.ndarray:
        new = rows[is_missing(self.columns["message"][rows])]
        self.columns["message"][new] = worded_together(take(self.columns, new))
        return self.columns["message"][rows]

    def searched(self) -> list[str]:
        """All that each row shows, in lower case."""
        new = np.flatnonzero(~self.columns["searched"].astype(bool))
        found = take(self.columns, new)
        values = (f"{value:,.2f}" if value == value else "" for value in as_floats(found["value"]).tolist())
        kinds = (code.replace("_", " ") for code in found["code"].tolist())
        names = (coalesce(found[name], "").tolist() for name in _NAMES)
        cells = zip(kinds, *names, self.texts(new).tolist(), values, strict=True)
        self.columns["searched"][new] = texts(" ".join(row).casefold() for row in cells)
        return self.columns["searched"].tolist()


@dataclass(frozen=True)
class _Kept:
    stamp: Stamp
    network: Network
    signs: tuple[Columns, Columns]
    """By SKU: the digest of its exceptions, and its stamp, which also tells of a change to its orders."""
    alerts: Columns
    numbers: _Numbers
    messages: MessageList


class KeptMessages:
    def __init__(self) -> None:
        self._kept: _Kept | None = None
        self._turn = threading.Lock()

    def current(self, connection: Connection) -> MessageList:
        stamp = data_stamp(connection)
        with self._turn:
            if self._kept is None or self._kept.stamp != stamp:
                self._kept = _renewed(connection, stamp, self._kept)
            return self._kept.messages


def _renewed(connection: Connection, stamp: Stamp, old: _Kept | None) -> _Kept:
    network, alerts = load_network(connection), load_alerts(connection)
    signs, changed = (load_message_digests(connection), load_stamps(connection)), None
    if old and old.network is network:
        changed = np.union1d(*(changed_skus(was, now) for was, now in zip(old.signs, signs, strict=True)))
    if old is None or changed is None or WHOLE_COMPANY in changed:
        old, changed = None, None
    numbers = old.numbers if old else {name: {} for name in FACETS}
    has_same_alerts = old is not None and all(old.alerts[n].tolist() == alerts[n].tolist() for n in alerts)
    found = _read(connection, network, changed, take(alerts, slice(0)) if has_same_alerts else alerts, numbers)
    rows = np.arange(row_count(found))
    if old and changed is not None:
        found = stack([found, kept := old.messages.columns])
        holds = np.where(is_missing(kept["sku_id"]), has_same_alerts, ~np.isin(kept["sku_id"], changed))
        rows = np.append(rows, len(rows) + np.flatnonzero(holds))
    keys = (found["sku_id"], found["date"].view(np.int64), found["urgency"], -coalesce(found["value"], -1))
    in_order = take(found, rows[np.lexsort([key[rows] for key in keys])])
    return _Kept(stamp, network, signs, alerts, numbers, MessageList(in_order, numbers))


def _read(
    connection: Connection, network: Network, sku_ids: np.ndarray | None, alerts: Columns, numbers: _Numbers
) -> Columns:
    found = load_messages(connection, sku_ids)
    found = take(found, network.rows_of(found["sku_id"]) >= 0)
    rows, skus = network.rows_of(found["sku_id"]), network.skus
    found |= {name: skus[name][rows] for name in ("item", "location", "planner")}
    found["vendor"] = coalesce(found["vendor"], skus["vendor"][rows])
    found["has_sources"] = network.has_sources[rows]
    found["description"] = network.master.items["description"][skus["item_row"][rows]]
    found |= {name: np.full(len(rows), None) for name in ("subject", "message", "reference", "searched")}
    found = with_rows(found, alerts | {"reference": alert_references(alerts)})
    for name, known in numbers.items():
        found[f"{name}_number"] = np.array([known.setdefault(cell, len(known)) for cell in found[name].tolist()], int)
    # Among equal values, as in a company that has given no costs, missing supply comes first and gaps in the data last.
    urgency = [0 if code in TROUBLE_CODES else 1 + (code == "data") for code in numbers["code"]]
    return found | {"urgency": np.array(urgency, int)[found["code_number"]]}
