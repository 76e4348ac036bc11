"""Why each order of an item exists, whom it serves, and whom its delay would hurt."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

import numpy as np

from domain.columns import MISSING, Columns, find, take
from domain.errors import PlenishError
from domain.fields import MAX_DAYS
from domain.quantity import from_micros
from domain.suggestions import did_you_mean
from engine.mrp.planning import order_kinds
from engine.network.reach import with_ancestors
from engine.pegging import Commitments, Pegging
from engine.pegging.flows import DEFICIT, FORECAST, OPEN, OPEN_DRAW, PLANNED, SALE, STOCK, order_keys
from engine.supply.dates import END_OF_TIME
from engine.supply.open_orders import scheduled_starts
from engine.view import PlanView
from engine.view.holdups import holdups
from persistence.database import Connection
from workers.loading.naming import rows_of_item
from workers.loading.plan import load_plan
from workers.reports.explaining.arithmetic import OrderArithmetic
from workers.reports.explaining.expected_dates import sales_dates
from workers.reports.explaining.sourcing import SourceReasons

_TIED = {"successor": "passed", "substitute": "substituted", "output": "output"}
_ENDS = {SALE: "sales_order", FORECAST: "forecast", OPEN_DRAW: "open_order", DEFICIT: "negative_stock"}


@dataclass(frozen=True)
class Served:
    """A demand at the top of the bill."""

    kind: str
    """sales_order, forecast, open_order, negative_stock, expired, or stock for safety stock and what lots leave."""
    quantity: Decimal
    """Of the item that is being explained."""
    item: str | None = None
    location: str | None = None
    order: str | None = None
    line: str | None = None
    customer: str | None = None
    due: date | None = None
    expected: date | None = None
    days_late: int | None = None


@dataclass(frozen=True)
class Use:
    """A SKU whose orders take from a supply directly."""

    item: str
    location: str
    quantity: Decimal
    first_date: date | None


@dataclass(frozen=True)
class SupplyTrace:
    location: str
    status: str
    """stock, started, released, firm, planned, substituted, output, or passed to a phantom's parts or a successor."""
    kind: str | None
    order: str | None
    line: str | None
    number: int | None
    """A planned order's place among its SKU's, from 0."""
    quantity: Decimal
    release: date | None
    due: date | None
    expected: date | None
    """When it will be there, once its parts are. Empty if never."""
    waits_for: str | None
    quantity_reason: str | None
    date_reason: str | None
    goes_into: list[Use]
    serves: list[Served]
    """Their quantities add up to the supply's."""
    source: str | None = None
    """The name of a planned order's source, else its vendor or origin."""
    source_reason: str | None = None
    lot: str | None = None
    last_day: date | None = None
    """On which it can be used, if it expires. What serves no demand by then is lost."""


@dataclass(frozen=True)
class SaleTrace:
    order: str
    line: str
    item: str
    location: str
    customer: str | None
    quantity: Decimal
    due: date
    expected: date | None
    days_late: int | None
    waits_for: str | None


@dataclass(frozen=True)
class Delay:
    """An order that would be later than it is now."""

    kind: str
    """sales_order, open_order or planned_order"""
    item: str
    location: str
    order: str | None
    line: str | None
    customer: str | None
    quantity: Decimal
    expected: date | None
    would_be: date | None
    days: int | None


@dataclass(frozen=True)
class Explanation:
    item: str
    supplies: list[SupplyTrace]
    sales: list[SaleTrace]
    """The item's own sales orders."""
    delays: list[Delay] | None
    """What a later receipt would hurt, if that was asked."""


def explain(
    connection: Connection, item: str, location: str | None, order: str | None, late: int | None
) -> Explanation:
    if late is not None and not 0 < late <= MAX_DAYS:
        raise PlenishError(f"A receipt can be late by 1 to {MAX_DAYS} days, not by {late}.")
    plan = load_plan(connection)
    rows = rows_of_item(plan.network, item, location)
    above = with_ancestors(plan.network, rows)
    booked = plan.source.commitments(above, named=True)
    pegging = plan.pegging(above, booked, forecast=True)
    supplies = pegging.supplies
    own = np.concatenate([np.flatnonzero(supplies["row"] == row) for row in rows])
    own = own[
        np.lexsort(
            (supplies["number"][own], supplies["kind"][own], supplies["day"][own], find(supplies["row"][own], rows))
        )
    ]
    traces = _traces(plan, booked, pegging, own, OrderArithmetic(connection, plan, rows))
    sales = sales_dates(plan, rows, booked.sales)
    if order is not None:
        chosen = [order == trace.order or any(order == end.order for end in trace.serves) for trace in traces]
        if not any(chosen) and order not in sales["order"]:
            known = {trace.order for trace in traces} | {end.order for trace in traces for end in trace.serves}
            raise PlenishError(
                f"No order '{order}' supplies or needs {item}.{did_you_mean(order, sorted(filter(None, known)))}"
            )
        own, traces = own[np.array(chosen, bool)], [trace for trace, keep in zip(traces, chosen, strict=True) if keep]
        sales = take(sales, sales["order"] == order)
    delays = None if late is None else _delays(plan, booked, above, pegging, own[supplies["kind"][own] != STOCK], late)
    return Explanation(item, traces, _sale_traces(sales), delays)


def _traces(
    plan: PlanView, booked: Commitments, pegging: Pegging, own: np.ndarray, arithmetic: OrderArithmetic
) -> list[SupplyTrace]:
    times, supplies, opened = plan.times, pegging.supplies, booked.open_orders
    ends, served = pegging.trace(own), defaultdict(list)
    days = np.append(pegging.requirements["day"], END_OF_TIME)[ends["requirement"]]
    ends = take(ends, np.argsort(days, kind="stable"))
    wasted = _wasted(plan, pegging, own)
    for supply, requirement, quantity in zip(*(ends[name].tolist() for name in ends), strict=True):
        if requirement < 0 and (lost := min(wasted.pop(supply, 0), quantity)):
            served[supply].append(Served("expired", from_micros(lost), due=times.date(supplies["last"][supply])))
            quantity -= lost
        if quantity:
            served[supply].append(_served(booked, pegging, requirement, quantity))
    uses, starts, traces = _uses(booked, pegging, own), scheduled_starts(times.network, opened), []
    waiting, planned = own[supplies["cause_row"][own] >= 0], arithmetic.orders
    sourcing = SourceReasons(plan, planned)
    waits_for = dict(zip(waiting.tolist(), holdups(plan, take(supplies, waiting)), strict=True))
    for supply in own.tolist():
        row, index = supplies["row"][supply], supplies["index"][supply]
        facts: dict = dict.fromkeys(
            ["kind", "order", "line", "number", "release", "due", "quantity_reason", "date_reason"]
        )
        facts |= {"status": "stock", "last_day": times.date(supplies["last"][supply])}
        if supplies["kind"][supply] == STOCK:
            facts["lot"] = booked.counted["lot"][index]
            facts["due"] = times.date(supplies["day"][supply]) if supplies["day"][supply] > 0 else None
        elif supplies["kind"][supply] == OPEN:
            facts |= {name: opened[name][index] for name in ("kind", "order", "line")}
            facts |= {"release": starts[index].item(), "due": opened["due"][index].item()}
            facts["status"] = "started" if opened["started"][index] else "firm" if opened["firm"][index] else "released"
        elif supplies["kind"][supply] == PLANNED:
            index = (planned["row"] == row).argmax() + supplies["number"][supply]
            facts |= {name: times.date(planned[name][index]) for name in ("release", "due")}
            kind = order_kinds(times.network, planned["option"][index])
            facts |= {"status": "passed" if times.is_phantom[row] else _TIED.get(kind, "planned"), "kind": kind}
            facts |= sourcing.of_order(index)
            facts |= {"number": int(planned["number"][index])}
            facts |= {"quantity_reason": arithmetic.of_quantity(index), "date_reason": arithmetic.of_dates(index)}
        traces.append(
            SupplyTrace(
                location=times.network.skus["location"][row],
                quantity=from_micros(supplies["quantity"][supply]),
                expected=times.date(supplies["ready"][supply]),
                waits_for=waits_for.get(supply),
                goes_into=uses[supply],
                serves=served[supply],
                **facts,
            )
        )
    return traces


def _wasted(plan: PlanView, pegging: Pegging, own: np.ndarray) -> dict[int, int]:
    """By supply: what nothing takes before it expires within the horizon."""
    supplies, pegs = pegging.supplies, take(pegging.pegs, pegging.pegs["requirement"] >= 0)
    left, own = supplies["quantity"].copy(), own[supplies["last"][own] < plan.times.horizon]
    np.subtract.at(left, pegs["supply"], pegs["quantity"])
    return dict(zip(own.tolist(), left[own].tolist(), strict=True))


def _served(booked: Commitments, pegging: Pegging, requirement: int, quantity: int) -> Served:
    if requirement < 0:
        return Served("stock", from_micros(quantity))
    times, asked = booked.times, pegging.requirements
    kind, index, day = (int(asked[name][requirement]) for name in ("kind", "index", "day"))
    expected, named = max(day, int(asked["ready"][requirement])), {}
    if kind == SALE:
        named = {name: booked.sales[name][index] for name in ("order", "line", "customer")}
        day = int(times.days(booked.sales["due"][index]))
    elif kind == OPEN_DRAW:
        named = {name: booked.open_orders[name][index] for name in ("order", "line")}
    named |= {name: times.network.skus[name][asked["row"][requirement]] for name in ("item", "location")}
    dates: dict = {"due": times.date(day), "expected": times.date(expected)}
    return Served(
        _ENDS[kind],
        from_micros(quantity),
        **named,
        **dates,
        days_late=expected - day if expected < END_OF_TIME else None,
    )


def _uses(booked: Commitments, pegging: Pegging, own: np.ndarray) -> dict[int, list[Use]]:
    times, skus = booked.times, booked.times.network.skus
    pegs = take(pegging.pegs, np.isin(pegging.pegs["supply"], own) & (pegging.pegs["requirement"] >= 0))
    pegs = take(pegs, pegging.drawn_by[pegs["requirement"]] >= 0)
    parents, days = (
        pegging.supplies["row"][pegging.drawn_by[pegs["requirement"]]],
        pegging.requirements["day"],
    )
    taken: dict[tuple[int, int], list[int]] = defaultdict(list)
    for peg, key in enumerate(zip(pegs["supply"].tolist(), parents.tolist(), strict=True)):
        taken[key].append(peg)
    uses = defaultdict(list)
    for (supply, parent), own_pegs in taken.items():
        quantity, first = from_micros(pegs["quantity"][own_pegs].sum()), days[pegs["requirement"][own_pegs]].min()
        uses[supply].append(Use(skus["item"][parent], skus["location"][parent], quantity, times.date(first)))
    return uses


def _sale_traces(sales: Columns) -> list[SaleTrace]:
    names = ("order", "line", "item", "location", "customer", "due", "expected", "waits_for")
    plain = {name: sales[name].tolist() for name in names}
    return [
        SaleTrace(
            quantity=from_micros(sales["quantity"][line]),
            days_late=None if sales["days_late"][line] == MISSING else int(sales["days_late"][line]),
            **{name: values[line] for name, values in plain.items()},
        )
        for line in np.argsort(sales["due"], kind="stable").tolist()
    ]


def _delays(
    plan: PlanView, booked: Commitments, rows: np.ndarray, pegging: Pegging, late: np.ndarray, days: int
) -> list[Delay]:
    """`pegging` is that of the SKUs `rows`."""
    times, supposed = plan.times, take(pegging.supplies, late)
    supposed["ready"] = (supposed["ready"] + days).clip(max=END_OF_TIME)
    after = plan.supposing(supposed).pegging(rows, booked, forecast=True)

    def delay(kind: str, moves: Columns, number: int, lines: Columns, now: int, then: int) -> Delay:
        named = {name: times.network.skus[name][moves["row"][number]] for name in ("item", "location")}
        named |= {
            name: lines[name][moves["index"][number]] if name in lines else None
            for name in ("order", "line", "customer")
        }
        dates: dict = {"expected": times.date(now), "would_be": times.date(then)}
        lost = int(then - now) if then < END_OF_TIME else None
        return Delay(kind, quantity=from_micros(moves["quantity"][number]), days=lost, **named, **dates)

    asked, supplies = pegging.requirements, pegging.supplies
    now, then = (np.maximum(pegs.requirements["ready"], asked["day"]) for pegs in (pegging, after))
    hurt = np.flatnonzero((asked["kind"] == SALE) & (then > now)).tolist()
    found = [delay("sales_order", asked, sale, booked.sales, now[sale], then[sale]) for sale in hurt]
    now, then = supplies["ready"], after.supplies["ready"][find(order_keys(supplies), order_keys(after.supplies))]
    moved = (then > now) & (supplies["kind"] != STOCK) & ~times.is_phantom[supplies["row"]]
    for supply in np.setdiff1d(np.flatnonzero(moved), late):
        kind, lines = ("open_order", booked.open_orders) if supplies["kind"][supply] == OPEN else ("planned_order", {})
        found.append(delay(kind, supplies, supply, lines, now[supply], then[supply]))
    return found
