"""The plan within capacity. Resources tie all SKUs together, so it is always made for the whole company."""

from typing import TYPE_CHECKING

import numpy as np

from engine.mrp import PlanInputs
from persistence.database import Connection
from persistence.planned.finite import store_finite_work
from persistence.work.stamps import stamp_company

if TYPE_CHECKING:
    from engine.finite import FinitePlan


def plan_finite(connection: Connection, inputs: PlanInputs) -> "FinitePlan":
    from engine.finite import plan_within_capacity
    from workers.loading.plan import Stored
    from workers.loading.workload import load_routings

    times = inputs.times
    booked = Stored(connection, times).commitments(np.arange(len(inputs.network)), named=False)
    return plan_within_capacity(inputs, booked, load_routings(connection, times))


def store_schedule(connection: Connection, finite: "FinitePlan | None") -> None:
    """Call it in the transaction that stores a whole plan: with None if that plan is not finite."""
    store_finite_work(connection, finite.work if finite else None)
    stamp_company(connection)
