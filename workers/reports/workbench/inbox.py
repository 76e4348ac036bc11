"""The inbox as it shows today: filtered, with its notes, and without the alerts that are snoozed."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from domain.columns import Columns, as_floats, pick, row_count, take, texts
from persistence.database import Connection
from persistence.facts.snoozes import load_snoozes
from persistence.workbench.inbox import load_notes
from workers.actions.messages import is_alert, key_of, message_references, skus_of
from workers.loading.network import load_network
from workers.reports.workbench.message_list import MessageList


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
        if hidden := set(filter(self._until, self._notes)):
            self._shows[messages.alerts] = [key not in hidden for key in messages.references(messages.alerts)]
        self.total = int(self._shows.sum())
        self.snoozed_total = row_count(self._snoozes) + len(self._shows) - self.total

    def matching(
        self, filters: Mapping[str, Sequence[str]], words: Sequence[str], also: Callable[[], np.ndarray]
    ) -> Matches:
        """`also` gives a further amount that each row shows."""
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

    def _have(self, word: str, also: Callable[[], np.ndarray]) -> np.ndarray:
        found = np.array([word in text for text in self.messages.searched()], bool)
        if keys := {key for key in self._notes if word in (self._note_on(key) or "").casefold()}:
            near = np.isin(self.messages.columns["sku_id"], skus_of([key for key in keys if not is_alert(key)]))
            rows = np.append(np.flatnonzero(near), self.messages.alerts)
            found[rows] |= np.array([key_of(reference) in keys for reference in self.messages.references(rows)], bool)
        if not word.strip("0123456789,."):
            amounts = also()
            distinct = np.unique(amounts[~np.isnan(amounts)])
            found |= np.isin(amounts, [amount for amount in distinct.tolist() if word in f"{amount:,.2f}"])
        return found


def _records(found: Columns) -> list[dict[str, Any]]:
    found = found | {"value": texts(None if value != value else value for value in as_floats(found["value"]).tolist())}
    return [dict(zip(found, row, strict=True)) for row in zip(*(c.tolist() for c in found.values()), strict=True)]
