"""The supplies that production orders take their parts from. An order is named by its `order_keys`."""

import numpy as np

from domain.columns import MISSING, Columns, line_places, pick, spanned, stack, take
from engine.pegging.flows import OPEN, PLANNED, numbers_within, order_keys
from engine.supply.dates import END_OF_TIME
from engine.view import PlanView

_SKUS_PEGGED_AT_ONCE = 500
_NUMBER = 2**31 - 1


class OrderIndex:
    """Finds keys among those of some orders, without a search."""

    def __init__(self, plan: PlanView, keys: np.ndarray) -> None:
        self._counts = np.zeros(2 * len(plan.network) + 1, np.int64)  # the last is for the key -1
        np.maximum.at(self._counts, keys >> 31, (keys & _NUMBER) + 1)
        self._starts, self._places = self._counts.cumsum() - self._counts, np.full(self._counts.sum() + 1, -1)
        self._places[self._starts[keys >> 31] + (keys & _NUMBER)] = np.arange(len(keys))

    def find(self, keys: np.ndarray) -> np.ndarray:
        """-1 for any other key."""
        group, number = (keys >> 31).clip(-1), keys & _NUMBER
        return self._places[np.where(number < self._counts[group], self._starts[group] + number, -1)]


def keys_of(plan: PlanView, orders: Columns) -> np.ndarray:
    """Of each order, by its row and number or, if it is open, by its order and line."""
    is_open, number = orders["number"] == MISSING, orders["number"].copy()
    opened = plan.source.commitments(np.unique(orders["row"][is_open]), named=False).open_orders
    number[is_open] = numbers_within(opened["sku_id"])[line_places(take(orders, is_open), opened)]
    return order_keys({"kind": np.where(is_open, OPEN, PLANNED), "owner": orders["row"], "number": number})


def part_sources(plan: PlanView, keys: np.ndarray) -> Columns:
    """For some orders, and through phantoms.

    The order `user` takes the SKU `row` from the supply `key`, which is `ready` on a day, or at END_OF_TIME if nothing
    supplies it.
    """
    found = [dict.fromkeys(("user", "key", "row", "ready"), keys[:0]) | {"is_pass": np.zeros(0, bool)}]
    rows, wanted = plan.network.parts_of(np.flatnonzero(np.bincount(keys >> 32))), OrderIndex(plan, keys)
    for first in range(0, len(rows), _SKUS_PEGGED_AT_ONCE):
        pegging = plan.pegging(rows[first : first + _SKUS_PEGGED_AT_ONCE])
        user, supplies = pick(order_keys(pegging.requirements), pegging.pegs["requirement"]), pegging.supplies
        kept = wanted.find(user) >= 0
        supply = pegging.pegs["supply"][kept]
        sources = {"user": user[kept], "key": pick(order_keys(supplies), supply), "row": pick(supplies["row"], supply)}
        sources["ready"] = np.append(supplies["ready"], END_OF_TIME)[supply]
        sources["is_pass"] = pick((supplies["kind"] == PLANNED) & plan.times.is_phantom[supplies["row"]], supply)
        found.append(sources)
    sources = stack(found)
    if not (is_pass := sources.pop("is_pass")).any():
        return sources
    passes = take(sources, is_pass)
    below = part_sources(plan, passes["key"])
    below = take(below, np.argsort(below["user"], kind="stable"))
    place, source = spanned(*(np.searchsorted(below["user"], passes["key"], side) for side in ("left", "right")))
    through = stack([take(sources, ~is_pass), take(below, source) | {"user": passes["user"][place]}])
    return take(through, np.argsort(np.append(np.flatnonzero(~is_pass), np.flatnonzero(is_pass)[place]), kind="stable"))
