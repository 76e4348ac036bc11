"""Counts the distinct values in ranges of a column, without listing them."""

import numpy as np

from engine.compiled import compiled


def distinct_counts(
    values: np.ndarray, group: np.ndarray, begin: np.ndarray, end: np.ndarray, groups: int
) -> np.ndarray:
    """By group: how many different `values`, which count from 0, stand in its ranges from `begin` up to `end`."""
    order, counts = np.argsort(group.astype(np.min_scalar_type(groups)), kind="stable"), np.zeros(groups, np.int64)
    _count(values, group[order], begin[order], end[order], np.full(values.max(initial=0) + 1, -1), counts)
    return counts


@compiled
def _count(
    values: np.ndarray, group: np.ndarray, begin: np.ndarray, end: np.ndarray, seen_in: np.ndarray, counts: np.ndarray
) -> None:
    for span in range(len(group)):
        own, count = group[span], counts[group[span]]
        if count < len(seen_in):
            for place in range(begin[span], end[span]):
                count += seen_in[values[place]] != own
                seen_in[values[place]] = own
            counts[own] = count
