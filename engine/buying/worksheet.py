"""A buyer's changes to the drafts. What is typed is kept as typed, and whatever speaks against it is said."""

from collections import Counter, defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta

import numpy as np

from domain.columns import find, pick, texts
from domain.errors import Outdated, PlenishError
from domain.planning_choices import Measure
from domain.quantity import from_micros, to_micros
from domain.settings.buying import BuyingSettings
from domain.views.buying import LineEdit, OrderLine, PurchaseOrder
from domain.wording import amount, measured
from engine.buying.drafts import as_line, doubts, empty_order
from engine.buying.lines import Line, Need
from engine.buying.offers import Catalogue
from engine.buying.pricing import discount_rate, loads_of, vendor_named
from engine.network import Network
from engine.network.options import PURCHASE

Key = tuple[str, str, int]
"""A line's item, location and number."""


@dataclass
class _Row:
    vendor: str | None
    sku: int
    drafted: OrderLine | None
    edit: LineEdit | None


def numbered(orders: list[PurchaseOrder]) -> list[PurchaseOrder]:
    """Each SKU's lines get the `number` by which an edit names them."""
    seen = Counter[tuple[str, str]]()

    def counted(line: OrderLine) -> OrderLine:
        seen[line.item, line.location] += 1
        return replace(line, number=seen[line.item, line.location])

    return [replace(o, lines=[*map(counted, o.lines)], left_out=[*map(counted, o.left_out)]) for o in orders]


def edited(
    network: Network,
    today: date,
    orders: list[PurchaseOrder],
    edits: Sequence[LineEdit],
    needs_of: Callable[[np.ndarray], list[Need]],
    released: Mapping[tuple[str | None, Measure], int],
) -> list[PurchaseOrder]:
    """The orders that an edit touches are worked out again, but not fitted to a limit or a goal again."""
    catalogue, by_vendor = Catalogue(network, today), {order.vendor: order for order in orders}
    rows, touched = _rows(network, orders, edits)
    wanted = {row.sku for row in rows if row.vendor in touched}
    needs = {need.row: need for need in needs_of(np.array(sorted(wanted), np.int64))}
    drafts: dict[str | None, list[tuple[Line, OrderLine]]] = defaultdict(list)
    earlier = Counter[int]()
    for row in rows:
        if row.vendor in touched:
            line, shown = _worked_out(network, today, catalogue, row, needs[row.sku], earlier[row.sku])
            drafts[row.vendor].append((line, shown))
            earlier[row.sku] += line.quantity
        elif row.drafted:
            earlier[row.sku] += to_micros(row.drafted.quantity)
    for vendor in touched:
        order = by_vendor.pop(vendor, None) or empty_order(network, today, vendor)
        if drafts[vendor]:
            by_vendor[vendor] = _with_lines(network, order, drafts[vendor], released.get((vendor, order.measure), 0))
    return [by_vendor[code] for code in sorted(by_vendor, key=lambda code: (code is None, code))]


def _rows(
    network: Network, orders: list[PurchaseOrder], edits: Sequence[LineEdit]
) -> tuple[list[_Row], set[str | None]]:
    """Every line, with the vendor that it now goes to; and the vendors whose orders change."""
    drafted = {(x.item, x.location, x.number or 0): (o.vendor, x) for o in orders for x in (*o.lines, *o.left_out)}
    typed: dict[Key, LineEdit] = {(edit.item, edit.location, edit.number): edit for edit in edits}
    if len(typed) < len(edits):
        raise PlenishError("edits: one line is named twice.")
    if gone := [key for key in typed if key[2] and key not in drafted]:
        raise Outdated(f"The draft no longer has that line of {gone[0][0]}: it is released, or the plan has changed.")
    keys = sorted({*drafted, *typed}, key=lambda key: (not key[2], key))
    skus = network.rows_named(*(texts(key[place] for key in keys) for place in (0, 1))).tolist()
    rows, touched = [], set()
    for key, sku in zip(keys, skus, strict=True):
        if sku < 0 or network.skus["phantom"][sku]:
            raise PlenishError(f"{key[0]} is not stocked at {key[1]}, so it cannot be ordered for there.")
        (vendor, line), edit = drafted.get(key, (network.skus["vendor"][sku], None)), typed.get(key)
        rows.append(_Row((edit and edit.vendor) or vendor, sku, line, edit))
        if edit:
            touched |= {rows[-1].vendor, vendor if line else rows[-1].vendor}
    return rows, touched


def _worked_out(
    network: Network, today: date, catalogue: Catalogue, row: _Row, need: Need, earlier: int
) -> tuple[Line, OrderLine]:
    (option, source), old, edit = _source(network, row, need), row.drafted, row.edit
    offer = catalogue.offer(option) if option >= 0 else catalogue.prices(row.sku, row.vendor)
    need = replace(need, option=option, source=source, has_order_point=False)
    planned = to_micros(old.planned or 0) if old else 0
    line = Line(need, offer, to_micros(old.quantity) if old else offer.least, planned, earlier)
    if old and not edit:
        return line, replace(old, months_supply=round(line.months_supply, 2) if need.monthly else None)
    assert edit
    if edit.quantity is not None:
        line.quantity = to_micros(edit.quantity)
    elif old and edit.vendor:
        line.quantity = offer.accepted(planned or line.quantity)
    if edit.due and edit.due < today:
        raise PlenishError(f"{edit.item}: {edit.due} is in the past.")
    if line.quantity % (step := int(network.skus["step"][row.sku])):
        raise PlenishError(
            f"{edit.item} is counted in steps of {amount(step)}, so {edit.quantity:f} cannot be ordered."
        )
    wanted = old.due - timedelta(old.days_late or 0) if old else None
    due = edit.due or max(offer.arrival, (wanted if edit.vendor else old and old.due) or offer.arrival)
    if line.quantity:
        line.reasons += (
            _objections(line, due) if option >= 0 else ["this vendor's lead time and minimum are not known to the plan"]
        )
    shown = as_line(network, today, line, "")
    if line.quantity and need.runs_out and need.runs_out < due and not earlier:
        shown.reasons.append(f"stock runs out on {need.runs_out}, before it arrives")
    late = max((due - (wanted or due)).days, 0)
    return line, replace(shown, due=due, days_late=late if line.quantity else None, number=edit.number)


def _source(network: Network, row: _Row, need: Need) -> tuple[int, str | None]:
    """The option by which the vendor delivers the SKU, and its name. -1 if the plan does not consider that vendor."""
    options = network.options
    own = np.flatnonzero((options["sku"] == row.sku) & (options["kind"] == PURCHASE))
    own = own[pick(network.master.vendors["vendor"], options["vendor"][own]) == row.vendor]
    named = zip(own.tolist(), pick(network.sources["name"], find(own, network.source_options)), strict=True)
    drafted = row.drafted.source if row.drafted else need.source
    return min(named, key=lambda source: (source[1] != drafted, source[0] != need.option), default=(-1, None))


def _objections(line: Line, due: date) -> list[str]:
    offer, quantity = line.offer, line.quantity
    found = {
        f"below the minimum of {amount(offer.least)}": quantity < offer.least,
        f"not in packs of {amount(offer.pack)}": quantity > offer.least and quantity % offer.pack,
        f"the vendor's lead time only allows {offer.arrival}": due < offer.arrival,
    }
    above = [f"above the maximum of {amount(offer.most)}"] if quantity > offer.most else []
    return above + [objection for objection, holds in found.items() if holds]


def _with_lines(
    network: Network, order: PurchaseOrder, drafts: list[tuple[Line, OrderLine]], spent: int
) -> PurchaseOrder:
    bought = (shown for line, shown in drafts if line.quantity)
    lines = [replace(shown, line=str(number)) for number, shown in enumerate(bought, 1)]
    load = loads_of(network, lines)[order.measure]
    notes = doubts([line for line, _ in drafts], BuyingSettings.of(network.master.settings).fill_months_supply)
    if order.limit is not None and (over := load + spent - to_micros(order.limit)) > 0:
        notes.append(f"This is {measured(over, order.measure)} above the day's limit.")
    if order.goal is not None and lines and (under := to_micros(order.goal) - load) > 0:
        notes.append(f"This is {measured(under, order.measure)} below the goal.")
    return replace(
        order,
        lines=lines,
        left_out=[replace(shown, line="") for line, shown in drafts if not line.quantity],
        discount_rate=discount_rate(network, vendor_named(network, order.vendor), lines),
        load=from_micros(load),
        notes=notes,
    )
