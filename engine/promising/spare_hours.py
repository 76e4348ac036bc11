"""A plan that ignores capacity keeps any date. A promise on it still asks only for hours that no other order needs."""

from collections.abc import Sequence

import numpy as np

from domain.columns import stack
from engine.capacity.routings import Routings
from engine.master_schedule.availability import cumulative_atp
from engine.promising.trials import FirmOrder, Trial, Trials
from engine.view import PlanView


class SpareHours:
    """`load` holds the hours that the plan already asks for, by resource and working day."""

    def __init__(self, trials: Trials, routings: Routings, load: np.ndarray) -> None:
        self._routings, self._times, self._row = routings, routings.times, trials.row
        self._rows = np.intersect1d(trials.rows, routings.rows)
        self._spare = spare = cumulative_atp(routings.hours, load).clip(0)
        for pool in np.flatnonzero(routings.is_pool).tolist():  # one step cannot be shared among members
            spare[pool] = np.minimum(spare[pool], spare[routings.members(pool)].max(axis=0))
        self._before = self._hours(trials.plan, ())

    def bottleneck(self, trial: Trial, soonest: int) -> tuple[int, int] | None:
        """The resource that rules the trial out, and a SKU that it makes; None if the added work fits.

        The parts would allow the day `soonest`. So the work may start sooner than planned by the days from then
        to the trial's, which the levels of the bill must share.
        """
        times, (begun, ended, by_sku) = self._times, self._hours(trial.plan, trial.firm)
        begun, ended = (
            np.cumsum(hours - before, axis=1) for hours, before in zip((begun, ended), self._before[:2], strict=True)
        )
        added, worst = by_sku - self._before[2], dict[int, tuple[int, int, int]]()
        for resource in np.flatnonzero(ended.max(axis=1) > 0).tolist():
            row, spare = int(self._rows[added[resource].argmax()]), self._spare[resource]
            left = (spare - ended[resource])[ended[resource] > 0].min()
            if left < 0:
                return resource, row
            ahead = max(int((begun[resource] > 0).argmax() - np.searchsorted(spare, left, "right")), 0)
            level = times.network.levels[row]
            worst[level] = max(worst.get(level, (0, 0, 0)), (ahead, resource, row))
        slack = np.diff(times.rank_of(times.calendar[self._row], np.array([soonest, trial.day]) + 1))[0]
        return max(worst.values())[1:] if sum(days for days, _, _ in worst.values()) > max(slack, 0) else None

    def heaviest(self, trial: Trial) -> tuple[int, int] | None:
        """The resource to which the trial adds the most days of work, and a SKU that it makes."""
        daily = self._routings.hours[:, : trial.day + 1].mean(axis=1, keepdims=True)
        added = (self._hours(trial.plan, trial.firm)[2] - self._before[2]) / daily.clip(1)
        resource = int(added.sum(axis=1).argmax())
        return (resource, int(self._rows[added[resource].argmax()])) if added[resource].sum() > 0 else None

    def _hours(self, plan: PlanView, firm: Sequence[FirmOrder]) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """By resource: on the working day that they can begin, on that by which they must end, and by SKU."""
        times, names = self._times, ("row", "quantity", "release", "arrival")
        firmed = np.array([[*vars(order).values()] for order in firm], np.int64).reshape(-1, 4).T
        orders = stack([dict(zip(names, firmed, strict=True)), plan.orders(self._rows)])
        work = self._routings.of_planned(orders)
        resource, calendar = work["resource"], self._routings.calendar[work["resource"]]
        begins = times.rank_of(calendar, work["day"])
        ends = np.maximum(times.rank_of(calendar, orders["arrival"][work["order"]]) - 1, begins)
        sums = (
            np.zeros_like(self._spare),
            np.zeros_like(self._spare),
            np.zeros((len(self._spare), len(self._rows)), np.int64),
        )
        for table, column in zip(
            sums, (begins, ends, np.searchsorted(self._rows, orders["row"][work["order"]])), strict=True
        ):
            np.add.at(table, (resource, column), work["hours"])
            self._routings.pooled(table)
        return sums
