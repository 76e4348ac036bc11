"""Plans by family, month and resource. They come from the stored plan, and `notes` says what they left out."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from domain.changes import ChangeReport
from domain.errors import PlenishError
from domain.results.schedule import LevelledWeek
from domain.tables import describe
from domain.views import aggregate as views
from engine.solvers import DEFAULT_TIME_LIMIT
from plenish.files.formats import as_frame
from plenish.planner.outlook import Outlooks

if TYPE_CHECKING:
    import pandas as pd

    from workers.studies.aggregate.cycles import CyclePeriod


@dataclass(frozen=True)
class FamilyPlan:
    months: "pd.DataFrame"
    notes: list[str]
    change: ChangeReport | None = None


@dataclass(frozen=True)
class WorkforcePlan:
    strategies: "pd.DataFrame"
    months: "pd.DataFrame"
    notes: list[str]
    change: ChangeReport | None = None


@dataclass(frozen=True)
class ProductMix:
    status: str
    gap: float
    profit: float
    """The margin of what is sold, less the cost of holding stock."""
    lost_margin: float
    booked_orders_met: bool
    products: "pd.DataFrame"
    resources: "pd.DataFrame"
    notes: list[str]
    change: ChangeReport | None = None


@dataclass(frozen=True)
class ShippingPlan:
    cost: float
    shipments: "pd.DataFrame"
    unmet: "pd.DataFrame"
    notes: list[str]


@dataclass(frozen=True)
class CyclePlan:
    resource: str
    period: str
    status: str
    gap: float
    cost_per_period: float
    load: float
    """The share of the resource's regular hours that the cycles take on average."""
    applied: bool
    skus: "pd.DataFrame"
    notes: list[str]
    change: ChangeReport | None = None


@dataclass(frozen=True)
class LevelPlan:
    weeks: "pd.DataFrame"
    notes: list[str]
    change: ChangeReport | None


@dataclass(frozen=True)
class OrderCycles:
    yearly_cost: float
    least_yearly_cost: float
    """Of ordering and holding: with these lots, and with each SKU's economic lot."""
    limit_used: float | None
    """The value or the volume of one lot of each."""
    skus: "pd.DataFrame"
    notes: list[str]
    change: ChangeReport | None


class Aggregate(Outlooks):
    def family_plan(
        self, *, months: int = 6, family: str | None = None, apply: bool = False, preview: bool = False
    ) -> FamilyPlan:
        """What each family must produce in each month to meet demand and reach its stock and backlog targets.

        `apply` divides it among the family's items, as weekly firm orders.
        """
        from workers.studies.aggregate.families import plan_families, schedule_families

        with self._outlook(current=apply or preview) as outlook:
            plan = plan_families(outlook, months, family)
            step = schedule_families(outlook, plan) if apply or preview else None
        return FamilyPlan(as_frame(describe(views.FamilyMonth), plan), outlook.notes, self._take(step, apply, preview))

    def workforce_plan(
        self,
        *,
        months: int = 6,
        resource: str | None = None,
        time_limit: float = DEFAULT_TIME_LIMIT,
        strategy: str = "optimal",
        apply: bool = False,
        preview: bool = False,
    ) -> WorkforcePlan:
        """The cheapest way to staff each crew for the plan's load, beside a level, a stepped and a chasing crew.

        `apply` stores the hours of one `strategy` in resource_hours, and what it builds ahead as firm orders.
        """
        from workers.studies.aggregate.workforce import plan_workforce, staff_resources

        with self._outlook(time_limit, current=apply or preview) as outlook:
            plan = plan_workforce(outlook, months, resource, time_limit)
            step = staff_resources(outlook, plan, strategy) if apply or preview else None
        strategies = as_frame(describe(views.CrewStrategy), plan.strategies)
        by_month = as_frame(describe(views.CrewMonth), plan.months)
        return WorkforcePlan(strategies, by_month, outlook.notes, self._take(step, apply, preview))

    def product_mix(
        self,
        *,
        months: int = 6,
        utilization: float = 1,
        time_limit: float = DEFAULT_TIME_LIMIT,
        apply: bool = False,
        preview: bool = False,
    ) -> ProductMix:
        """What to make and sell for the most margin, with each resource used to at most the share `utilization`.

        `apply` stores the production as weekly firm orders, and takes what is not to be sold off the forecast.
        """
        from workers.studies.aggregate.mix import plan_mix, schedule_mix

        with self._outlook(time_limit, current=apply or preview) as outlook:
            mix = plan_mix(outlook, months, utilization, time_limit)
            step = schedule_mix(outlook, mix) if apply or preview else None
        frames = {
            "products": as_frame(describe(views.MixMonth), mix.products),
            "resources": as_frame(describe(views.MixResourceMonth), mix.resources),
        }
        return ProductMix(**vars(mix) | frames, notes=outlook.notes, change=self._take(step, apply, preview))

    def level_plan(
        self,
        resource: str,
        *,
        weeks: int = 13,
        hours: float | None = None,
        least_cost: bool = False,
        time_limit: float = DEFAULT_TIME_LIMIT,
        apply: bool = False,
        preview: bool = False,
    ) -> LevelPlan:
        """The weeks of `level_load`, or with `least_cost` the cheapest lots that fit the resource's hours.

        `apply` stores them as firm orders.
        """
        from workers.studies.aggregate.bottleneck import plan_weeks

        with self._outlook(time_limit, current=apply or preview) as outlook:
            table, step = plan_weeks(outlook, resource, weeks, hours, least_cost, time_limit)
        return LevelPlan(as_frame(describe(LevelledWeek), table), outlook.notes, self._take(step, apply, preview))

    def order_cycles(
        self,
        *,
        vendor: str | None = None,
        location: str | None = None,
        budget: float | None = None,
        space: float | None = None,
        by: "CyclePeriod" = "week",
        apply: bool = False,
        preview: bool = False,
    ) -> OrderCycles:
        """A vendor's SKUs on cycles of 1, 2, 4, 8 … weeks or days, or the cheapest lots within a `budget` or `space`.

        The limit is on the value or the volume of one lot of each bought SKU. `apply` sets their lot rules.
        """
        from workers.studies.aggregate.order_cycles import plan_order_cycles

        if by not in ("day", "week"):
            raise PlenishError(f"by must be day or week, not '{by}'.")
        with self._outlook(current=apply or preview) as outlook:
            plan = plan_order_cycles(outlook, vendor, location, budget, space, 7 if by == "week" else 1)
        cost, least = (round(float(plan.skus[name].sum()), 2) for name in ("yearly_cost", "least_yearly_cost"))
        skus = as_frame(describe(views.OrderCycle), plan.skus)
        return OrderCycles(cost, least, plan.limit_used, skus, outlook.notes, self._take(plan.step, apply, preview))

    def shipping_plan(
        self, *, days: int = 30, item: str | None = None, time_limit: float = DEFAULT_TIME_LIMIT
    ) -> ShippingPlan:
        """The cheapest shipments over the lanes that cover each location's needs in the next `days`."""
        from workers.studies.aggregate.shipping import plan_shipping

        with self._outlook(time_limit) as outlook:
            plan = plan_shipping(outlook, days, item, time_limit)
        return ShippingPlan(
            round(float(plan.shipments["cost"].sum()), 2),
            as_frame(describe(views.Shipment), plan.shipments),
            as_frame(describe(views.UnmetNeed), plan.unmet),
            outlook.notes,
        )

    def cycle_plan(
        self,
        resource: str,
        *,
        by: "CyclePeriod" = "week",
        months: int = 6,
        overtime_cost: float | None = None,
        apply: bool = False,
        time_limit: float = DEFAULT_TIME_LIMIT,
        preview: bool = False,
    ) -> CyclePlan:
        """The cheapest production intervals and safety stocks that fit a resource, for the demand of `months`.

        `overtime_cost` allows hours beyond capacity at that premium. `apply` writes the result into the SKUs, as the
        lot rule period with lot_days and safety_stock.
        """
        from workers.studies.aggregate.cycles import keep_cycles, plan_cycles

        with self._outlook(time_limit, current=apply or preview) as outlook:
            plan = plan_cycles(outlook, resource, by, months, overtime_cost, time_limit)
        figures = vars(plan) | {"skus": as_frame(describe(views.SkuCycle), plan.skus)}
        change = self._take(keep_cycles(resource, plan), apply, preview)
        return CyclePlan(resource, by, **figures, applied=apply, notes=outlook.notes, change=change)
