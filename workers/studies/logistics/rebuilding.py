"""The lots to rebuild from returned cores, and the new parts that they need."""

from collections import Counter, defaultdict
from dataclasses import dataclass

import numpy as np

from domain.columns import as_floats, pick, take, texts
from domain.entities.logistics import Rebuild, SalvageRate
from domain.errors import PlenishError
from domain.quantity import to_micros
from domain.views.logistics import RebuildLot, RebuildPart
from engine.logistics.remanufacturing import core_component_buy, remanufacture_schedule, shortage_chance
from engine.mrp.planning import order_kinds
from engine.network.options import PRODUCTION, options_of
from engine.numerics.rounding import down, up
from persistence.facts.entities import load_entities
from workers.actions.releasing.orders import open_orders
from workers.loading.plan_inputs import load_counted_supply
from workers.studies.logistics.stock_and_needs import load_stock_and_needs
from workers.studies.next_step import NextStep, firm_order
from workers.studies.outlook import Outlook

_MONTH_DAYS = 30
# Parts are bought a week before the cores are stripped.
_DAYS_TO_STRIPPING = 7


@dataclass(frozen=True)
class Rebuilding:
    lots: list[RebuildLot]
    parts: list[RebuildPart]


class _Shop:
    """Cores and parts that several items share go to them in the order of their codes."""

    def __init__(self, outlook: Outlook) -> None:
        self._outlook, self._network = outlook, outlook.network
        self.rebuilds = load_entities(outlook.connection, Rebuild)
        self.rates: dict[str, list[SalvageRate]] = defaultdict(list)
        for rate in load_entities(outlook.connection, SalvageRate):
            self.rates[rate.item].append(rate)
        names = [
            (item, rebuild.location)
            for rebuild in self.rebuilds
            for item in (rebuild.item, rebuild.core, *(i for rate in self.rates[rebuild.item] for i in _stocks(rate)))
        ]
        self._skus = load_stock_and_needs(outlook, names)
        self._taken: dict[tuple[str, str], float] = defaultdict(float)
        self._unstarted = self._unstarted_units()
        for rebuild in self.rebuilds:
            self._taken[rebuild.core, rebuild.location] += self._unstarted[rebuild.item, rebuild.location]

    def lot(self, rebuild: Rebuild) -> RebuildLot:
        sku, core = self._skus[rebuild.item, rebuild.location], (rebuild.core, rebuild.location)
        demand = sku.needs_over(_MONTH_DAYS) if rebuild.monthly_demand is None else float(rebuild.monthly_demand)
        cores = max(self._skus[core].on_hand - self._taken[core], 0)
        lot = remanufacture_schedule(
            monthly_forecast=demand,
            safety_months=rebuild.safety_months,
            lot_size=rebuild.lot_size,
            part_on_hand=max(sku.on_hand + sku.on_order, 0),
            core_on_hand=cores,
        )
        self._taken[core] += lot.quantity
        return RebuildLot(
            **rebuild.model_dump(include={"item", "location", "core", "lot_size"}),
            monthly_demand=round(demand, 2),
            on_hand=sku.on_hand,
            on_order=sku.on_order,
            order_point=round(lot.order_point, 2),
            free_cores=cores,
            quantity=lot.quantity,
            core_starved=lot.core_starved,
            order=None,
        )

    def parts(self, lot: RebuildLot) -> list[RebuildPart]:
        units, billed = lot.quantity + self._unstarted[lot.item, lot.location], self._bill_of(lot.item)
        if twice := [rate.component for rate in self.rates[lot.item] if rate.component in billed]:
            self._outlook.notes.append(f"Left to the plan, as they are in the bill of {lot.item}: {', '.join(twice)}.")
        rates = [rate for rate in self.rates[lot.item] if units and rate.component not in billed]
        return [self._part(rate, lot.location, units * rate.quantity) for rate in rates]

    def release(self, lot: RebuildLot) -> RebuildLot:
        row = self._skus[lot.item, lot.location].row
        if row is None or lot.core not in self._bill_of(lot.item):
            raise PlenishError(
                f"To release {lot.item}, list it at {lot.location} in skus and put {lot.core} in its bill,"
                " so that starting the order takes the cores."
            )
        outlook, rows, kinds, empty = self._outlook, np.array([row]), texts(["production"]), texts([None])
        lines = {"sku_id": self._network.skus["id"][rows], "kind": kinds, "vendor": empty, "from_location": empty}
        lines |= outlook.times.soonest(options_of(self._network, rows, PRODUCTION))
        lines["quantity"] = np.array([to_micros(lot.quantity)])
        opened = open_orders(outlook.connection, self._network, outlook.today, lines)
        return lot.model_copy(update={"order": opened["order"][0]})

    def _part(self, rate: SalvageRate, location: str, needed: int) -> RebuildPart:
        free = {item: self._free(item, location) for item in _stocks(rate)}
        available, usable = sum(free.values()), min(rate.as_is + rate.rework, 1)
        buy = core_component_buy(
            units=needed,
            status_probabilities=[rate.as_is, rate.rework, 1 - usable],
            new_on_hand=available,
            safety_stock=float(rate.safety_stock),
        )
        wanted = needed + float(rate.safety_stock) - buy.projected_on_order
        for item, pieces in free.items():
            self._taken[item, location] += min(pieces, wanted)
            wanted -= min(pieces, wanted)
        network, row = self._network, self._skus[rate.component, location].row
        rows, items = np.array([-1 if row is None else row]), network.master.items
        listed_cost = as_floats(items["unit_cost"][items["item"] == rate.component])
        unit_cost = float(listed_cost[0] if row is None else network.skus["unit_cost"][row])
        return RebuildPart(
            item=rate.item,
            location=location,
            component=rate.component,
            needed=needed,
            salvaged=round(buy.projected_on_order, 2),
            available=round(available, 2),
            safety_stock=float(rate.safety_stock),
            buy=buy.buy_quantity,
            shortage_chance=round(shortage_chance(needed, usable, int(down(available)) + buy.buy_quantity), 4),
            vendor=pick(network.skus["vendor"], rows)[0],
            cost=round(buy.buy_quantity * unit_cost, 2),
        )

    def _free(self, item: str, location: str) -> float:
        sku = self._skus[item, location]
        lead_time = 0 if sku.row is None else int(self._network.skus["lead_time_days"][sku.row])
        other_uses = sku.needs_over(lead_time + _DAYS_TO_STRIPPING) + self._taken[item, location]
        return max(sku.on_hand + sku.on_order - other_uses, 0)

    def _bill_of(self, item: str) -> set[str]:
        bom = self._network.master.bom
        return set(bom["component"][bom["parent"] == item])

    def _unstarted_units(self) -> Counter[tuple[str, str]]:
        skus, rows = self._network.skus, [p.row for p in self._skus.values() if p.row is not None]
        orders = load_counted_supply(self._outlook.connection, self._network, self._outlook.today, skus["id"][rows])
        orders = take(orders, (orders["kind"] == "production") & ~orders["started"])
        units: Counter[tuple[str, str]] = Counter()
        for row, quantity in zip(self._network.rows_of(orders["sku_id"]), as_floats(orders["quantity"]), strict=True):
            units[skus["item"][row], skus["location"][row]] += int(up(quantity))
        return units


def plan_rebuilds(outlook: Outlook, *, release: bool) -> Rebuilding:
    """To `release` the lots as production orders, the outlook must be on a write transaction."""
    shop = _Shop(outlook)
    lots = [shop.lot(rebuild) for rebuild in shop.rebuilds]
    parts = [part for lot in lots for part in shop.parts(lot)]
    return Rebuilding([shop.release(lot) if release and lot.quantity else lot for lot in lots], parts)


def buy_parts(outlook: Outlook, parts: list[RebuildPart]) -> NextStep:
    """A firm order for each new part, as soon as it can come."""
    network, times, changes = outlook.network, outlook.times, []
    rows = network.rows_named(texts(part.component for part in parts), texts(part.location for part in parts))
    for part, row in zip(parts, rows.tolist(), strict=True):
        if part.buy:
            kind, due = ("purchase", 0) if row < 0 else (order_kinds(network, row), times.arrival(row))
            changes.append(
                firm_order(part.component, part.location, kind, part.buy, times.dates(due).item(), vendor=part.vendor)
            )
    unlisted = [part.component for part, row in zip(parts, rows, strict=True) if part.buy and row < 0]
    outlook.note("These are not in skus, so they have no lead time and are due today", unlisted)
    return NextStep("New parts for the rebuilds", changes, "PO")


def _stocks(rate: SalvageRate) -> list[str]:
    """The items under which a part's pieces are kept, in the order in which they are used up."""
    return [item for item in (rate.as_is_item, rate.rework_item, rate.component) if item]
