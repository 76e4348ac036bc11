"""What is known so far of one state of the plan. It is filled as it is asked for, SKU by SKU."""

import copy
import threading
from functools import cached_property
from typing import Self

import numpy as np

from domain.columns import Columns, coalesce, group_starts, members, stack, take
from engine.mrp.inputs import Layout
from engine.mrp.kernel.records import Order, Results
from engine.mrp.planning import net, room_for
from engine.network.groups import group_leaders
from engine.network.reach import with_descendants
from engine.network.ties import SUBSTITUTION
from engine.pegging.flows import Flow
from engine.pegging.gathering import Known, Serving, Structure
from engine.pegging.passes import LIST, Tally, peg_skus
from engine.pegging.tracing import Pegging
from engine.records import Records, as_columns
from engine.supply.dates import END_OF_TIME
from engine.supply.draws import as_links
from engine.supply.lead_times import LeadTimes
from engine.view.by_sku import BySku, Heap


class _Shared:
    """What all states of one network's plan have in common."""

    def __init__(self, times: LeadTimes) -> None:
        self.times, self.lock = times, threading.RLock()

    @cached_property
    def groups(self) -> np.ndarray:
        """By SKU: the row that leads its connected group."""
        return self.times.network.rows_of(group_leaders(self.times.network))

    @cached_property
    def top_down(self) -> np.ndarray:
        return np.argsort(self.times.network.levels, kind="stable")

    @cached_property
    def links(self) -> Columns:
        """By child, with those by which a SKU takes from its substitutes."""
        network = self.times.network
        if not (is_taken := network.ties["kind"] == SUBSTITUTION).any():
            return network.links
        links = stack([network.links, take(network.tie_links, is_taken)])
        return take(links, np.argsort(links["child"], kind="stable"))

    @cached_property
    def structure(self) -> Structure:
        times, network, links = self.times, self.times.network, self.links
        return Structure(
            workdays=times.workdays,
            horizon=times.horizon,
            options=network.options,
            links=as_links(links, links["parent"], np.datetime64(times.today)),
            link_starts=group_starts(links["child"], len(network)),
            children=network.children,
            child_starts=network.child_starts,
            from_scratch=times.from_scratch,
            lives=coalesce(network.skus["life"], END_OF_TIME),
            tie_partners=network.ties["partner"],
        )


class PlanMemory:
    """Threads share it, and hold `shared.lock` while they use it."""

    def __init__(self, times: LeadTimes, *, is_finite: bool = False) -> None:
        count = len(times.network)
        self.times, self.is_finite, self.shared = times, is_finite, _Shared(times)
        self.orders, self.booked, self.waits = BySku(Order, count), BySku(Flow, count), BySku(Flow, count)
        self.unnetted, self.unclaimed, self.unsettled = np.ones((3, count), bool)
        self.supposed = Flow.room(0)

    def changed(self, rows: np.ndarray) -> Self:
        """A copy that has forgotten all that may depend on the facts of these SKUs."""
        with self.shared.lock:
            other, below = copy.copy(self), with_descendants(self.times.network, rows)
            other.orders, other.booked, other.waits = self.orders.copy(), self.booked.copy(), self.waits.copy()
            marks = np.array([self.unnetted, self.unclaimed, self.unsettled])
            marks[:, below] = True
            other.unnetted, other.unclaimed, other.unsettled = marks
            return other

    def net(self, layout: Layout) -> Results:
        """Plans the SKUs, whose other parents must have their orders."""
        orders = self.orders
        orders.reserve(room_for(len(layout.rows)))
        results, used = net(layout, orders.heap.rows, orders.heap.used, orders.spans, orders.spans)
        if results.orders is not orders.heap.rows:
            orders.heap = Heap(results.orders, used)
        orders.heap.used, self.unnetted[layout.rows] = used, False
        return results

    def put_orders(self, rows: np.ndarray, orders: Columns) -> None:
        """Sets the SKUs' orders, which have the columns of `PlanView.orders` and follow the order of `rows`."""
        dated = {name: orders[name] for name in ("quantity", "option", "release", "due", "arrival")}
        claims = {"rank": orders.get("rank", 0), "start_by": orders["release"]}
        given = Order.array(len(orders["row"]), need=orders["due"], **dated, **claims)
        self.orders.put(rows, orders["row"], given)
        self.unnetted[rows] = False

    def orders_of(self, rows: np.ndarray) -> Columns:
        orders, counts = self.orders.of(rows), self.orders.counts(rows)
        number = np.arange(len(orders)) - np.repeat(counts.cumsum() - counts, counts)
        fields = ("quantity", "option", "release", "due", "arrival", "need", "choice")
        return {"row": np.repeat(rows, counts), "number": number} | {n: orders[n].astype(np.int64) for n in fields}

    def peg(self, task: int, serving: Serving, rows: np.ndarray, due: np.ndarray) -> None:
        """Claims or settles those of the SKUs that are `due`, in the order given."""
        nothing, room = Flow.room(0), 1
        while room:
            self.waits.reserve(room)
            tally = Tally(due, nothing, nothing, np.zeros((3, 0), np.int64), np.array([self.waits.heap.used]))
            room = peg_skus(task, self.shared.structure, self._known(self.booked), serving, rows, tally)
            self.waits.heap.used = int(tally.used[0])

    def listed(self, serving: Serving, rows: np.ndarray, booked: Records[Flow]) -> Pegging:
        """The pegs of the SKUs, given their `Commitments.flows`."""
        network, own = self.times.network, BySku(Flow, len(self.times.network))
        own.put(rows, booked["row"], booked)
        draws = self.orders.counts(
            self.shared.links["parent"][members(self.shared.structure.link_starts, rows)[1]]
        ).sum()
        supplies, asked = Flow.room(len(booked) + self.orders.counts(rows).sum()), Flow.room(len(booked) + draws)
        pegs, used = np.zeros((3, len(supplies) + len(asked)), np.int64), np.zeros(3, np.int64)
        tally = Tally(np.ones(len(network), bool), supplies, asked, pegs, used)
        peg_skus(LIST, self.shared.structure, self._known(own), serving, np.ascontiguousarray(rows), tally)
        named = dict(zip(("supply", "requirement", "quantity"), pegs[:, : used[2]], strict=True))
        return Pegging(network, as_columns(supplies[: used[0]]), as_columns(asked[: used[1]]), named)

    def _known(self, booked: BySku[Flow]) -> Known:
        orders, waits = self.orders, self.waits
        return Known(
            orders.heap.rows, orders.spans, booked.heap.rows, booked.spans, waits.heap.rows, waits.spans, self.supposed
        )
