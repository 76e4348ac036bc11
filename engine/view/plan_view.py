"""A plan's orders, records, reasons and pegs, for whichever SKUs are asked for."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from domain.columns import Columns, find, stack, take
from engine.mrp.inputs import Layout, PlanInputs, lay_out
from engine.mrp.kernel.records import Results, Span
from engine.mrp.planning import in_days, net, room_for, with_phantom_parents
from engine.mrp.time_phased import TimePhased, batches, lay_out_recorded, time_phased, unconsumed_forecast
from engine.network.reach import reached
from engine.network.ties import OUTPUT
from engine.pegging.flows import BOOKED, FORECAST, LAST, Commitments, Flow
from engine.pegging.gathering import Serving
from engine.pegging.passes import CLAIM, SETTLE
from engine.pegging.tracing import Pegging
from engine.records import as_columns
from engine.view.memory import PlanMemory


class Source(Protocol):
    """Where a view gets its facts. It may give those of more SKUs than are asked for."""

    def inputs(self, rows: np.ndarray) -> PlanInputs: ...

    def commitments(self, rows: np.ndarray, *, named: bool) -> Commitments:
        """`named` sales lines also have their order, line and customer."""

    def finite_orders(self, rows: np.ndarray) -> Columns:
        """As they are stored."""


@dataclass(frozen=True)
class Loaded:
    """A source that holds all that it will be asked for."""

    plan_inputs: PlanInputs
    booked: Commitments
    orders: Columns | None = None

    def inputs(self, rows: np.ndarray) -> PlanInputs:
        return self.plan_inputs

    def commitments(self, rows: np.ndarray, *, named: bool) -> Commitments:
        return self.booked

    def finite_orders(self, rows: np.ndarray) -> Columns:
        assert self.orders is not None
        return self.orders


class PlanView:
    """It runs the planner itself in memory, which is quicker than reading orders back. Only a finite plan's are read.

    SKUs are named by distinct rows of the network, and days count from the plan's day.
    """

    def __init__(self, memory: PlanMemory, source: Source) -> None:
        self.memory, self.source, self.times, self.network = memory, source, memory.times, memory.times.network
        self._lock = memory.shared.lock
        last_release = self.times.last_day if memory.is_finite else self.times.horizon
        self._serving = Serving(last_release, LAST, sets_aside=memory.is_finite, counts_waits=True)

    def orders(self, rows: np.ndarray, *, passes: bool = False) -> Columns:
        """row, number, quantity, option, release, due, arrival, need and choice. `passes` adds what is no order."""
        rows = rows if passes else rows[~self.times.is_phantom[rows]]
        with self._lock:
            self._net(rows)
            orders = self.memory.orders_of(rows)
        return (
            orders
            if passes or not len(self.network.ties["sku"])
            else take(orders, self.times.is_order(orders["option"]))
        )

    def records(
        self, rows: np.ndarray, *, inputs: PlanInputs | None = None, parents: np.ndarray | None = None
    ) -> TimePhased:
        """With other `inputs`, or with only the `parents` that a mask marks, they are what netting would then give."""
        layout = lay_out_recorded(inputs or self.source.inputs(rows), rows)
        layout.inputs.skus["keeps_orders"] = self.memory.is_finite & ~self.times.is_phantom[layout.rows]
        with self._lock:
            self._net(rows[: len(rows) * self.memory.is_finite])
            return time_phased(layout, self._net_aside(layout, parents))

    def records_in_batches(self, rows: np.ndarray) -> Iterator[tuple[slice, TimePhased]]:
        return ((batch, self.records(rows[batch])) for batch in batches(len(rows), self.times.horizon))

    def reasons(self, rows: np.ndarray) -> Columns:
        """The `orders` with their passes, the fields of `Reason`, and the SKUs' on_hand, safety_stock and controls.

        They hold where `is_netted` does. A finite plan may have moved or divided the order that netting made.
        """
        layout = lay_out(self.source.inputs(rows), rows)
        with self._lock:
            orders, netted = self.orders(rows, passes=True), self._net_aside(layout, explained=True)
            first, end = (netted.spans[edge][orders["row"]] for edge in ("first", "end"))
            place = np.minimum(first + orders["number"], end)
            same, reasons = netted.orders.take(place), as_columns(netted.reasons.take(place))
        is_netted = (place < end) & (same["quantity"] == orders["quantity"]) & (same["release"] == orders["release"])
        is_netted &= same["option"] == orders["option"]
        skus = layout.inputs.skus[find(orders["row"], layout.rows)]
        controls = {name: skus[name] for name in ("on_hand", "safety_stock", "order_point", "reorder_lot")}
        controls["choice"] = same["choice"].astype(np.int64)
        return orders | reasons | controls | {"need": same["need"].astype(np.int64), "is_netted": is_netted}

    def pegging(self, rows: np.ndarray, booked: Commitments | None = None, *, forecast: bool = False) -> Pegging:
        """Its flows point into `booked`. The forecast is served last, so no order's date depends on it."""
        forecasts = unconsumed_forecast(self.source.inputs(rows), rows) if forecast else None
        flows = (booked or self.source.commitments(rows, named=False)).flows(rows, forecasts)
        flows["rank"][flows["kind"] == FORECAST] = LAST
        with self._lock:
            self.settle(rows)
            return self.memory.listed(self._serving, rows, flows)

    def waits(self, rows: np.ndarray, *kinds: int) -> Columns:
        """The SKUs' requirements of these kinds that are ready only after their day, as `Flow` but for `index`."""
        with self._lock:
            self.settle(rows)
            waits = self.memory.waits.of(rows)
        return as_columns(waits.take(np.flatnonzero(np.isin(waits["kind"], kinds))))

    def waiting_otherwise(self, other: "PlanView", rows: np.ndarray) -> np.ndarray:
        """In the connected groups of these SKUs, all whose waits may not be those of the other plan."""
        with self._lock:
            return self.memory.waits.may_differ(other.memory.waits, self.settle(rows))

    def supposing(self, supplies: Columns) -> "PlanView":
        """The same plan if these open and planned supplies were `ready` only as they say."""
        memory = self.memory.changed(supplies["row"][:0])
        memory.supposed = Flow.array(len(supplies["row"]), **supplies)
        memory.unsettled[supplies["row"]] = True
        return PlanView(memory, self.source)

    def settle(self, rows: np.ndarray) -> np.ndarray:
        """Pegs what is new in the connected groups of these SKUs. Returns the SKUs of those groups."""
        memory, shared = self.memory, self.memory.shared
        with self._lock:
            is_asked = np.bincount(shared.groups[rows], minlength=len(self.network)) > 0
            group = shared.top_down[is_asked[shared.groups[shared.top_down]]]
            if len(new := group[memory.unclaimed[group]]):
                self._net(new)
                flows = self.source.commitments(new, named=False).flows(new)
                memory.booked.put(new, flows["row"], flows)
                claiming = Serving(self.times.last_day, BOOKED, sets_aside=False, counts_waits=False)
                memory.peg(CLAIM, claiming, new, memory.unclaimed)
            is_new = memory.unsettled[group].any()
            memory.peg(SETTLE, self._serving, group[::-1].copy(), memory.unsettled)
            if is_new:
                self._settle_outputs(group)
            return group

    def _settle_outputs(self, group: np.ndarray) -> None:
        """An output waits for its parent's parts, which may lie above it. Each round passes that on by one output."""
        ties, memory = self.network.ties, self.memory
        outputs = np.intersect1d(ties["sku"][ties["kind"] == OUTPUT], group)
        for _ in outputs:
            before, memory.unsettled[outputs] = memory.waits.heap.used, True
            memory.peg(SETTLE, self._serving, group[::-1].copy(), memory.unsettled)
            if memory.waits.heap.used == before:
                break

    def _net(self, rows: np.ndarray) -> None:
        memory, network = self.memory, self.network
        rows = reached(len(network), network.with_mates(rows[memory.unnetted[rows]]), self._unnetted_parents)
        if memory.is_finite and len(ordered := rows[~self.times.is_phantom[rows]]):
            stored = in_days(self.times, self.source.finite_orders(ordered))
            untied = np.setdiff1d(ordered, network.with_mates(network.ties["sku"]))
            memory.put_orders(untied, take(stored, np.isin(stored["row"], untied)))
            for level in np.unique(network.levels[rows]) if len(untied) < len(ordered) else ():
                self._net_beside(rows[memory.unnetted[rows] & (network.levels[rows] == level)], stored)
        if len(rows := rows[memory.unnetted[rows]]):
            memory.net(lay_out(self.source.inputs(rows), rows, self._serving.last_release))

    def _net_beside(self, rows: np.ndarray, stored: Columns) -> None:
        """What ties supply is not stored, so it is netted, and joins the stored orders of the finite plan."""
        if len(rows):
            memory, layout = self.memory, lay_out(self.source.inputs(rows), rows, self._serving.last_release)
            memory.net(layout)
            netted = memory.orders_of(rows)
            parts = take(stored, np.isin(stored["row"], rows)), take(netted, ~self.times.is_order(netted["option"]))
            orders = stack([{name: part[name] for name in stored} for part in parts])
            memory.put_orders(rows, take(orders, np.argsort(orders["row"], kind="stable")))
            layout.inputs.skus["keeps_orders"] = ~self.network.skus["is_driven"][layout.rows]
            memory.net(layout)

    def _unnetted_parents(self, rows: np.ndarray) -> np.ndarray:
        parents = self.network.parents_of(rows)
        return self.network.with_mates(parents[self.memory.unnetted[parents]])

    def _net_aside(self, layout: Layout, parents: np.ndarray | None = None, *, explained: bool = False) -> Results:
        """Nets the SKUs once more, and keeps nothing. The orders hold only as long as the lock."""
        self._net(self.network.parents_of(layout.rows))
        memory, above = self.memory, with_phantom_parents(self.network, layout.rows)
        if memory.is_finite and len(phantoms := above[self.times.is_phantom[above]]):
            # Their passes also hold what orders beyond the horizon take, which no record shows.
            memory = memory.changed(phantoms[:0])
            memory.net(lay_out(self.source.inputs(phantoms), phantoms))
        orders = memory.orders
        orders.reserve(room_for(len(layout.rows)))
        given, spans = orders.spans, Span.extended(orders.spans, len(orders.spans))
        if parents is not None:
            given = Span.array(len(parents), first=given["first"] * parents, end=given["end"] * parents)
        return net(layout, orders.heap.rows, orders.heap.used, spans, given, explained=explained)[0]
