"""The plan within capacity. Resources tie all SKUs together, so it is always made for the whole company."""

from typing import TYPE_CHECKING

from engine.mrp import PlanInputs
from persistence.database import Connection
from persistence.facts.production import load_resources, load_routing_steps
from persistence.facts.stock_and_sales import load_sales_lines
from persistence.planned.finite import store_finite_work

if TYPE_CHECKING:
    from engine.finite import FinitePlan


def plan_finite(connection: Connection, inputs: PlanInputs) -> "FinitePlan":
    from engine.capacity.routings import Routings
    from engine.finite import plan_within_capacity
    from engine.pegging import Commitments
    from engine.supply.lead_times import LeadTimes
    from workers.loading.pegging import in_order_of_use

    times, sales = LeadTimes(inputs.network, inputs.today), load_sales_lines(connection, None, named=False)
    booked = Commitments(times, inputs.facts.stock, sales, in_order_of_use(inputs.facts.supply_orders))
    return plan_within_capacity(
        inputs, booked, Routings(times, load_resources(connection), load_routing_steps(connection))
    )


def store_schedule(connection: Connection, finite: "FinitePlan | None") -> None:
    """Call it in the transaction that stores a whole plan: with None if that plan is not finite."""
    store_finite_work(connection, finite.work if finite else None)
