"""The work that production orders ask of resources. Hours are micros, and days count from today."""

import numpy as np

from domain.columns import Columns, as_micros, group_starts, members, positions, take
from domain.quantity import SCALE
from engine.capacity.resources import MAX_HOURS, Resources
from engine.network.options import PRODUCTION
from engine.supply.dates import rank_of
from engine.supply.lead_times import LeadTimes
from engine.supply.open_orders import open_options, scheduled_starts


class Routings(Resources):
    """A step counts for the orders made where its resource stands.

    Its run hours here are for one good unit, at the yield of the first source that makes the SKU.
    """

    turns: Columns | None = None
    """The sequence of orders on the resources that a search has found for the finite plan, if any."""

    def __init__(self, times: LeadTimes, resources: Columns, changes: Columns, routings: Columns) -> None:
        super().__init__(times, resources, changes)
        network, resource = times.network, positions(routings["resource"], self.resources["resource"])
        row = network.rows_at(positions(routings["item"], network.master.items["item"]), self.location[resource])
        order = np.lexsort((routings["step"], row))
        terms = {name: routings[name] for name in ("step", "setup_hours", "run_hours", "offset_days")}
        self.steps = take({"row": row, "resource": resource, **terms}, order[row[order] >= 0])
        self._good_share = np.full(len(network), SCALE)
        making = network.options[network.options["kind"] == PRODUCTION][::-1]
        self._good_share[making["sku"]] = making["good_share"]
        self.steps["run_hours"] *= SCALE / self._good_share[self.steps["row"]]
        self.starts = group_starts(self.steps["row"], len(network))

    @property
    def rows(self) -> np.ndarray:
        """The SKUs that have steps."""
        return np.flatnonzero(np.diff(self.starts))

    def operations(self, rows: np.ndarray, quantity: np.ndarray, good_share: np.ndarray) -> Columns:
        """Each step of each order: the `order`'s place among those given, step, resource, offset and hours."""
        quantity = quantity * (self._good_share[rows] / good_share)
        order, step = members(self.starts, rows)
        hours = self.steps["setup_hours"][step] + self.steps["run_hours"][step] * (quantity[order] / SCALE)
        return {
            "order": order,
            "step": self.steps["step"][step],
            "resource": self.steps["resource"][step],
            "offset": self.steps["offset_days"][step],
            "hours": as_micros(hours.clip(max=MAX_HOURS)),
        }

    def of_planned(self, orders: Columns) -> Columns:
        """The operations of planned orders, each on the `day` of its offset."""
        options = orders.get("option", orders["row"])
        made = np.flatnonzero(self.times.makes(options))
        good_share = self.times.network.options["good_share"][options[made]]
        operations = self.operations(orders["row"][made], orders["quantity"][made], good_share)
        operations["order"] = made[operations["order"]]
        calendar = self.calendar[operations["resource"]]
        released = self.times.rank_of(calendar, orders["release"][operations["order"]])
        return {**operations, "day": self.times.day_of(calendar, released + operations["offset"])}

    def of_open(self, open_orders: Columns) -> Columns:
        """The same for what is left of open and firm orders. Work that is past due falls on the first working day."""
        times, rows = self.times, self.times.network.rows_of(open_orders["sku_id"])
        made = np.flatnonzero((open_orders["kind"] == "production") & (rows >= 0))
        operations = self.operations(
            rows[made],
            open_orders["quantity"][made],
            open_options(times.network, take(open_orders, made))["good_share"],
        )
        start = scheduled_starts(times.network, take(open_orders, made))
        start = np.where(open_orders["started"][made], start, np.maximum(start, np.datetime64(times.today)))
        start, calendar = times.days(start)[operations["order"]], self.calendar[operations["resource"]]
        rank = rank_of(times.any_workdays, calendar, start) + operations["offset"]
        day = times.day_of(calendar, rank.clip(0))
        return {**operations, "order": made[operations["order"]], "day": day}
