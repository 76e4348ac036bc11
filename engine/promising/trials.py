"""Runs the planner with one more sales line, and tells who would then wait. Nothing is stored."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from domain.columns import Columns, coalesce, find, pick, row_count, stack, take, with_rows
from engine.capacity.routings import Routings
from engine.mrp.planning import order_kinds
from engine.network.reach import with_descendants
from engine.pegging.flows import OPEN_DRAW, SALE
from engine.promising.available import free_by_day
from engine.supply.lots import raised_to_terms
from engine.view import Loaded, PlanView


@dataclass(frozen=True)
class FirmOrder:
    row: int
    quantity: int
    release: int
    due: int


@dataclass(frozen=True)
class Trial:
    day: int
    firm: Sequence[FirmOrder]
    plan: PlanView
    own: Columns
    """The waits of the line, and then of its firm orders for their parts."""
    harmed: Columns
    """The waits of others that are new or longer."""

    @property
    def holds(self) -> bool:
        return not (row_count(self.own) or row_count(self.harmed))


class Trials:
    """For a quantity of the SKU `row`. With `routings`, each trial is a finite plan of the whole company."""

    def __init__(self, plan: PlanView, row: int, quantity: int, routings: Routings | None = None) -> None:
        self.plan, self.row, self._quantity, self._routings = plan, row, quantity, routings
        self.rows = np.arange(len(plan.network)) if routings else with_descendants(plan.network, np.array([row]))
        self._inputs, self._booked = plan.source.inputs(self.rows), plan.source.commitments(self.rows, named=False)
        self._tried: dict[int, Trial] = {}
        plan.settle(self.rows)

    @property
    def effort(self) -> int:
        """The work of one trial. It is counted, not timed, so that a quote is repeatable."""
        return 100 + len(self.rows) * (15 if self._routings else 5)

    def on(self, day: int) -> Trial:
        if day not in self._tried:
            self._tried = dict([*list(self._tried.items())[-1:], (day, self._run(day, ()))])  # each holds a plan
        return self._tried[day]

    def with_firm_orders(self, day: int) -> Trial:
        """The plan may put the line in a lot that waits for more parts than it needs. Its own order would not."""
        trial = self.on(day)
        while row_count(trial.own) and (trial.own["cause_row"] != trial.own["row"]).all():
            firmed = [order.row for order in trial.firm]
            waits = take(trial.own, ~np.isin(trial.own["row"], firmed))
            added = list(map(self._firm_order, *(waits[name].tolist() for name in ("row", "quantity", "day"))))
            if not added or None in added:
                break
            trial = self._run(day, [*trial.firm, *filter(None, added)])
        return trial

    def _firm_order(self, row: int, needed: int, day: int) -> FirmOrder | None:
        """None where the size of a lot is set, the SKU has sources or ties, or no order could be there in time."""
        plan, rows = self.plan, np.array([row])
        times, option = plan.times, plan.network.options[row : row + 1]
        free = free_by_day(times, rows, plan.pegging(rows, self._booked))[0]
        missing = needed - max(int(free[min(day, len(free) - 1)]), 0)
        quantity = raised_to_terms(missing, *(int(option[name][0]) for name in ("min_qty", "multiple", "step")))
        release, is_set = (
            int(times.latest_release(row, day, quantity)),
            plan.network.skus["lot_rule"][row] in ("fixed", "order_up_to"),
        )
        if is_set or times.is_phantom[row] or not times.gets_orders[row] or 0 < option["max_qty"][0] < quantity:
            return None
        if plan.network.has_sources[row] or row in plan.network.ties["sku"]:
            return None
        if missing <= 0 or release < 0 or day < times.first_due(row):
            return None
        return FirmOrder(row, quantity, release, int(times.arrival(row, release, quantity)))

    def _run(self, day: int, firm: Sequence[FirmOrder]) -> Trial:
        base, booked, facts = self.plan, self._booked, self._inputs.facts
        line = {"sku_id": base.network.skus["id"][[self.row]], "quantity": np.array([self._quantity])}
        line["due"], opened = base.times.dates(np.array([day])), firm_lines(base, firm)
        facts = replace(
            facts,
            sales_orders=with_rows(facts.sales_orders, line),
            supply_orders=with_rows(facts.supply_orders, opened),
        )
        tried = replace(booked, sales=with_rows(booked.sales, line), open_orders=with_rows(booked.open_orders, opened))
        inputs = replace(self._inputs, facts=facts)
        if self._routings:
            from engine.finite import plan_within_capacity

            plan = plan_within_capacity(inputs, tried, self._routings).view
        else:
            plan = PlanView(base.memory.changed(np.array([self.row])), Loaded(inputs, tried))

        # A firm order is served as early as those already released, so it could take their parts.
        kinds = (SALE, OPEN_DRAW) if firm else (SALE,)
        changed = np.union1d(plan.waiting_otherwise(base, self.rows), [self.row])
        waits, before = plan.waits(changed, *kinds), base.waits(changed, *kinds)
        waits = take(waits, np.argsort(waits["kind"] != SALE, kind="stable"))
        lines, orders = (
            np.bincount(base.network.rows_of(table["sku_id"]) + 1, minlength=len(base.network) + 1)[waits["owner"] + 1]
            for table in (booked.sales, booked.open_orders)
        )
        is_added = waits["number"] >= np.where(waits["kind"] == SALE, lines, orders)
        is_own = is_added & np.isin(waits["owner"], [self.row, *(order.row for order in firm)])
        was = coalesce(pick(before["ready"], find(*_keys(waits, before))), 0)
        # A line that still waits for this SKU on that day would have had the pieces as a part shipment.
        is_passed = (waits["kind"] == SALE) & (waits["row"] == self.row) & (waits["ready"] > day)
        harmed = take(waits, ~is_own & ((waits["ready"] > was) | is_passed))
        return Trial(day, firm, plan, take(waits, is_own), harmed)


def firm_lines(plan: PlanView, firm: Sequence[FirmOrder]) -> Columns:
    """As lines of supply_orders, with the `release` as their start."""
    rows, quantity, release, due = np.array([[*vars(order).values()] for order in firm], np.int64).reshape(-1, 4).T
    return {
        "sku_id": plan.network.skus["id"][rows],
        "kind": order_kinds(plan.network, rows),
        "quantity": quantity,
        "start": plan.times.dates(release),
        "due": plan.times.dates(due),
        "vendor": np.full(len(rows), None),
        "from_location": plan.network.skus["from_location"][rows],
        "firm": np.ones(len(rows), bool),
    }


def _keys(waits: Columns, before: Columns) -> tuple[np.ndarray, np.ndarray]:
    """For each of the two, a number for each sales line, and for each open order's draw on a SKU."""
    both = stack([waits, before])
    lines = np.unique((2 * both["owner"] + (both["kind"] == SALE)) << 31 | both["number"], return_inverse=True)[1]
    keys = lines << 31 | both["row"]
    return keys[: row_count(waits)], keys[row_count(waits) :]
