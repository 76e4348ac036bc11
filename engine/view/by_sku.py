"""Rows by SKU that are cheap to copy, and to replace for a few SKUs."""

import copy
from dataclasses import dataclass
from typing import Generic, Self, TypeVar

import numpy as np

from domain.columns import spanned
from engine.mrp.kernel.records import Span
from engine.records import Record, Records

Row = TypeVar("Row", bound=Record)


@dataclass
class Heap(Generic[Row]):
    """Copies share it. Rows are only ever added, so each copy's spans stay true."""

    rows: Records[Row]
    used: int


class BySku(Generic[Row]):
    def __init__(self, kind: type[Row], sku_count: int) -> None:
        self._kind, self.heap, self.spans = kind, Heap(kind.room(0), 0), Span.room(sku_count)

    def copy(self) -> Self:
        self.reserve(self.heap.used // 8)  # or each copy in turn would have to make room for itself
        other = copy.copy(self)
        other.spans = Span.extended(self.spans, len(self.spans))
        return other

    def counts(self, rows: np.ndarray) -> np.ndarray:
        return self.spans["end"][rows] - self.spans["first"][rows]

    def of(self, rows: np.ndarray) -> Records[Row]:
        return self.heap.rows.take(spanned(self.spans["first"][rows], self.spans["end"][rows])[1])

    def may_differ(self, other: Self, rows: np.ndarray) -> np.ndarray:
        """Those of the SKUs that do not have the very same rows in both."""
        if self.heap is not other.heap:
            return rows
        is_moved = (self.spans["first"] != other.spans["first"]) | (self.spans["end"] != other.spans["end"])
        return rows[is_moved[rows]]

    def put(self, rows: np.ndarray, owners: np.ndarray, new: Records[Row]) -> None:
        """Replaces what the SKUs have. `owners` names the SKU of each new row, and follows the order of `rows`."""
        self.reserve(len(new))
        self._add(rows, np.bincount(owners, minlength=len(self.spans))[rows], new)

    def reserve(self, count: int) -> None:
        """Makes room for so many more, and drops what no span holds any longer."""
        if self.heap.used + count > len(self.heap.rows):
            every = np.arange(len(self.spans))
            kept = self.of(every)
            self.heap = Heap(self._kind.room(len(kept) + len(kept) // 2 + 2 * count), 0)
            self._add(every, self.counts(every), kept)

    def _add(self, rows: np.ndarray, counts: np.ndarray, new: Records[Row]) -> None:
        heap, ends = self.heap, self.heap.used + counts.cumsum()
        heap.rows[heap.used : heap.used + len(new)] = new
        self.spans["first"][rows], self.spans["end"][rows] = ends - counts, ends
        heap.used += len(new)
