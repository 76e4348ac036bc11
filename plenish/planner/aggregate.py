"""Plans by family, month and resource. They come from the stored plan, and `notes` says what they left out."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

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


@dataclass(frozen=True)
class WorkforcePlan:
    strategies: "pd.DataFrame"
    months: "pd.DataFrame"
    notes: list[str]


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


class Aggregate(Outlooks):
    def family_plan(self, *, months: int = 6, family: str | None = None) -> FamilyPlan:
        """What each family must produce in each month to meet demand and reach its stock and backlog targets."""
        from workers.studies.aggregate.families import plan_families

        with self._outlook() as outlook:
            return FamilyPlan(
                as_frame(describe(views.FamilyMonth), plan_families(outlook, months, family)), outlook.notes
            )

    def workforce_plan(
        self, *, months: int = 6, resource: str | None = None, time_limit: float = DEFAULT_TIME_LIMIT
    ) -> WorkforcePlan:
        """The cheapest way to staff each crew for the plan's load, beside a level, a stepped and a chasing crew."""
        from workers.studies.aggregate.workforce import plan_workforce

        with self._outlook(time_limit) as outlook:
            plan = plan_workforce(outlook, months, resource, time_limit)
        strategies = as_frame(describe(views.CrewStrategy), plan.strategies)
        return WorkforcePlan(strategies, as_frame(describe(views.CrewMonth), plan.months), outlook.notes)

    def product_mix(
        self, *, months: int = 6, utilization: float = 1, time_limit: float = DEFAULT_TIME_LIMIT
    ) -> ProductMix:
        """What to make and sell for the most margin, with each resource used to at most the share `utilization`."""
        from workers.studies.aggregate.mix import plan_mix

        with self._outlook(time_limit) as outlook:
            mix = plan_mix(outlook, months, utilization, time_limit)
        frames = {
            "products": as_frame(describe(views.MixMonth), mix.products),
            "resources": as_frame(describe(views.MixResourceMonth), mix.resources),
        }
        return ProductMix(**vars(mix) | frames, notes=outlook.notes)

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
    ) -> CyclePlan:
        """The cheapest production intervals and safety stocks that fit a resource, for the demand of `months`.

        `overtime_cost` allows hours beyond capacity at that premium. `apply` imports the result into the SKUs, as the
        lot rule period with lot_days and safety_stock.
        """
        from workers.studies.aggregate.cycles import plan_cycles

        with self._outlook(time_limit) as outlook:
            plan = plan_cycles(outlook, resource, by, months, overtime_cost, time_limit)
        skus = as_frame(describe(views.SkuCycle), plan.skus)
        if apply:
            fields = skus[["item", "location", "lot_days", "safety_stock"]].assign(lot_rule="period")
            outlook.notes += self.load({"skus": fields}).notes
        return CyclePlan(resource, by, **vars(plan) | {"skus": skus}, applied=apply, notes=outlook.notes)
