"""The inbox: a row for each message, the highest value first. It is read once for each state of the plan."""

import threading
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from domain.columns import Columns, as_floats, coalesce, is_missing, pick, row_count, take, texts, with_rows
from domain.results.plan import TROUBLE_CODES
from persistence.database import Connection
from persistence.facts.snoozes import load_snoozes
from persistence.workbench.inbox import load_alerts, load_messages, load_notes
from persistence.workbench.stamp import Stamp, data_stamp
from workers.actions.messages import alert_references, is_alert, key_of, message_references, skus_of
from workers.loading.network import load_network
from workers.reports.results.exceptions import worded_together

FACETS = ("code", "vendor", "location", "planner")
_NAMES = ("item", "description", "location", "vendor", "planner")


class MessageList:
    """The exceptions of SKUs and the alerts, in the order of the inbox. A message is worded when it is first needed."""

    def __init__(self, connection: Connection) -> None:
        network, found, alerts = load_network(connection), load_messages(connection), load_alerts(connection)
        found = take(found, network.rows_of(found["sku_id"]) >= 0)
        rows, skus = network.rows_of(found["sku_id"]), network.skus
        found |= {name: skus[name][rows] for name in ("item", "location", "planner")}
        found["vendor"] = coalesce(found["vendor"], skus["vendor"][rows])
        found["description"] = network.master.items["description"][skus["item_row"][rows]]
        found |= {name: np.full(len(rows), None) for name in ("subject", "message", "reference")}
        found = with_rows(found, alerts | {"reference": alert_references(alerts)})
        # Without values, as in a company that has given no costs, missing supply comes first and gaps in the data last.
        urgency = np.where(np.isin(found["code"], TROUBLE_CODES), 0, 1 + (found["code"] == "data"))
        self.columns = take(found, np.lexsort((found["sku_id"], found["date"], urgency, -coalesce(found["value"], -1))))
        self.alerts = np.flatnonzero(is_missing(self.columns["sku_id"]))

    def references(self, rows: np.ndarray) -> np.ndarray:
        new = rows[is_missing(self.columns["reference"][rows])]
        self.columns["reference"][new] = message_references(take(self.columns, new))
        return self.columns["reference"][rows]

    def texts(self, rows: np.ndarray) -> np.ndarray:
        new = rows[is_missing(self.columns["message"][rows])]
        self.columns["message"][new] = worded_together(take(self.columns, new))
        return self.columns["message"][rows]

    @cached_property
    def searched(self) -> list[str]:
        """All that a row shows, in lower case."""
        found = self.columns
        values = (f"{value:,.2f}" if value == value else "" for value in as_floats(found["value"]).tolist())
        kinds = (code.replace("_", " ") for code in found["code"].tolist())
        names = (coalesce(found[name], "").tolist() for name in _NAMES)
        cells = zip(kinds, *names, self.texts(np.arange(row_count(found))).tolist(), values, strict=True)
        return [" ".join(row).casefold() for row in cells]

    @cached_property
    def facets(self) -> dict[str, tuple[list[str | None], np.ndarray]]:
        """The distinct values of each, and which of them each row has."""
        numbered = {}
        for name in FACETS:
            numbers: dict[str | None, int] = {}
            rows = [numbers.setdefault(cell, len(numbers)) for cell in self.columns[name].tolist()]
            numbered[name] = list(numbers), np.array(rows, np.int64)
        return numbered


class KeptMessages:
    def __init__(self) -> None:
        self._last: tuple[Stamp, MessageList] | None = None
        self._turn = threading.Lock()

    def current(self, connection: Connection) -> MessageList:
        stamp = data_stamp(connection)
        with self._turn:
            if self._last is None or self._last[0] != stamp:
                self._last = stamp, MessageList(connection)
            return self._last[1]


@dataclass(frozen=True)
class Matches:
    rows: np.ndarray
    counts: dict[str, Counter[str]]
    """For each facet: how many rows each of its values would show, with the other filters as they are."""


class Inbox:
    """The messages as they show today, with their notes."""

    def __init__(self, connection: Connection, messages: MessageList, today: date) -> None:
        self.messages, self._notes, self._today = messages, load_notes(connection, today), today
        self._snoozes, self._network = load_snoozes(connection, today, None), load_network(connection)
        self._shows = np.ones(row_count(messages.columns), bool)
        self._shows[messages.alerts] = [not self._until(key) for key in messages.references(messages.alerts)]
        self.total = int(self._shows.sum())
        self.snoozed_total = row_count(self._snoozes) + len(self._shows) - self.total

    def matching(self, filters: Mapping[str, Sequence[str]], words: Sequence[str], also: Columns) -> Matches:
        """`also` has further amounts that the rows show."""
        has_words = self._shows.copy()
        for word in map(str.casefold, words):
            has_words &= self._have(word, also)
        facets = self.messages.facets
        passes = {
            name: np.array([value in wanted for value in facets[name][0]], bool)[facets[name][1]]
            for name, wanted in filters.items()
        }
        counts = {}
        for name, (values, numbers) in facets.items():
            others = np.logical_and.reduce([has_words, *(mask for other, mask in passes.items() if other != name)])
            found = zip(values, np.bincount(numbers[others], minlength=len(values)).tolist(), strict=True)
            counts[name] = Counter({value: count for value, count in found if value and count})
        return Matches(np.flatnonzero(np.logical_and.reduce([has_words, *passes.values()])), counts)

    def records(self, rows: np.ndarray) -> list[dict[str, Any]]:
        self.messages.texts(rows), self.messages.references(rows)
        found = take(self.messages.columns, rows)
        return [row | {"noted": self._note_on(row["reference"])} for row in _records(found)]

    def snoozed(self) -> list[dict[str, Any]]:
        """Those that come back soonest come first."""
        snoozes, skus = self._snoozes, self._network.skus
        rows = self._network.rows_of(snoozes["sku_id"])
        named = {name: pick(skus[name], rows) for name in ("item", "location")} | {"message": np.full(len(rows), None)}
        found = _records(snoozes | named | {"reference": message_references(snoozes)})
        for alert in self.records(np.flatnonzero(~self._shows)):
            found.append(alert | {name: self._notes[alert["reference"]][name] for name in ("until", "note", "actor")})
        return sorted(found, key=lambda row: row["until"])

    def _until(self, key: str) -> date | None:
        until = self._notes.get(key, {}).get("until")
        return until if until and until > self._today else None

    def _note_on(self, reference: str) -> str | None:
        if not (row := self._notes.get(key_of(reference), {})).get("note"):
            return None
        return f"{row['note']} ({', '.join(filter(None, (row['actor'], str(row['date']))))})"

    def _have(self, word: str, also: Columns) -> np.ndarray:
        found = np.array([word in text for text in self.messages.searched], bool)
        if keys := {key for key in self._notes if word in (self._note_on(key) or "").casefold()}:
            near = np.isin(self.messages.columns["sku_id"], skus_of([key for key in keys if not is_alert(key)]))
            rows = np.append(np.flatnonzero(near), self.messages.alerts)
            found[rows] |= np.array([key_of(reference) in keys for reference in self.messages.references(rows)], bool)
        for amounts in also.values() if not word.strip("0123456789,.") else ():
            distinct = np.unique(amounts[~np.isnan(amounts)])
            found |= np.isin(amounts, [amount for amount in distinct.tolist() if word in f"{amount:,.2f}"])
        return found


def _records(found: Columns) -> list[dict[str, Any]]:
    found = found | {"value": texts(None if value != value else value for value in as_floats(found["value"]).tolist())}
    return [dict(zip(found, row, strict=True)) for row in zip(*(c.tolist() for c in found.values()), strict=True)]
