"""The plan within capacity. Resources tie all SKUs together, so it is always made for the whole company."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from engine.mrp import PlanInputs
from persistence.database import Connection
from persistence.planned.finite import store_finite_work
from persistence.work.stamps import stamp_company

if TYPE_CHECKING:
    from engine.capacity.routings import Routings
    from engine.finite import FinitePlan
    from engine.pegging import Commitments


@dataclass(frozen=True)
class Improvement:
    """How long customers wait under the priority rule, and after the search."""

    weighted_days_before: int
    """Each sales line's days late, times the weight of its priority."""
    weighted_days_after: int
    late_lines_before: int
    late_lines_after: int
    longest_wait_before: int
    """The days late of the latest line. It may grow, since that line lets others pass."""
    longest_wait_after: int


def plan_finite(connection: Connection, inputs: PlanInputs) -> "FinitePlan":
    from engine.finite import plan_within_capacity

    return plan_within_capacity(inputs, *finite_inputs(connection, inputs))


def finite_inputs(connection: Connection, inputs: PlanInputs) -> tuple["Commitments", "Routings"]:
    from workers.loading.plan import Stored
    from workers.loading.workload import load_finite_routings

    booked = Stored(connection, inputs.times).commitments(np.arange(len(inputs.network)), named=False)
    return booked, load_finite_routings(connection, inputs.times)


def store_schedule(connection: Connection, finite: "FinitePlan | None") -> None:
    """Call it in the transaction that stores a whole plan: with None if that plan is not finite."""
    store_finite_work(connection, finite.work if finite else None)
    stamp_company(connection)
