"""Low-level codes: the order in which a graph is planned."""

from collections.abc import Callable

import numpy as np

from domain.columns import group_starts, members
from domain.errors import PlenishError
from domain.limits import MAX_BILL_DEPTH

_LOOP = "is a loop: each draws on the next. Remove one of these links"
_TOO_DEEP = f"lies more than {MAX_BILL_DEPTH:,} levels down, which is the limit. Flatten the bill"


class CycleError(PlenishError):
    """Something draws on itself, or lies too deep; `names` spells out the loop, ending where it began."""

    def __init__(self, table: str, names: list[str], problem: str = _LOOP) -> None:
        self.table, self.names, self._problem = table, names, problem
        super().__init__(f"{' → '.join(names)} {problem}")

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return CycleError, (self.table, self.names, self._problem)


def low_level_codes(
    count: int, parents: np.ndarray, children: np.ndarray, table: str, name: Callable[[int], str]
) -> np.ndarray:
    """Each node's greatest depth, so that every parent has a lower code than its children."""
    by_parent = np.argsort(parents, kind="stable")
    starts, below = group_starts(parents, count), children[by_parent]
    waiting = np.bincount(children, minlength=count)
    levels = np.full(count, -1)
    ready, depth = np.flatnonzero(waiting == 0), 0
    while len(ready):
        if depth > MAX_BILL_DEPTH:
            raise CycleError(table, [name(ready[0])], _TOO_DEEP)
        levels[ready] = depth
        reached, times = np.unique(below[members(starts, ready)[1]], return_counts=True)
        waiting[reached] -= times
        ready, depth = reached[waiting[reached] == 0], depth + 1
    if (levels < 0).any():
        stuck = levels[parents] < 0
        raise CycleError(table, [name(node) for node in _find_loop(parents[stuck], children[stuck])])
    return levels


def _find_loop(parents: np.ndarray, children: np.ndarray) -> list[int]:
    """Every node left over has a parent that is left over too, so walking upward must come round."""
    parent_of = dict(zip(children.tolist(), parents.tolist(), strict=True))
    seen: dict[int, int] = {}
    node = min(parent_of)
    while node not in seen:
        seen[node] = len(seen)
        node = parent_of[node]
    return [node, *reversed(list(seen)[seen[node] :])]


def connected(count: int, one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """The lowest node that each is connected with. Importing SciPy for this would take longer than doing it."""
    lowest = np.arange(count)
    while len(one):
        np.minimum.at(lowest, np.maximum(one, other), np.minimum(one, other))
        while ((above := lowest[lowest]) != lowest).any():
            lowest = above
        apart = lowest[one] != lowest[other]
        one, other = lowest[one[apart]], lowest[other[apart]]
    return lowest
