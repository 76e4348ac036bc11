"""How long customers wait under a plan, as one figure."""

from dataclasses import dataclass

import numpy as np

from engine.pegging.flows import SALE
from engine.supply.dates import END_OF_TIME
from engine.view import PlanView

_STEP, _MOST_STEPS = 10, 3


@dataclass(frozen=True)
class Lateness:
    weighted_days: int
    """Each line's days late, times the weight of its priority. Lines that never ship are left out."""
    lines: int
    """Those that are late, or never ship."""
    never: int
    longest: int
    by_class: tuple[int, ...]
    """The days late of each priority, best first. Never counts as END_OF_TIME."""

    def beats(self, other: "Lateness") -> bool:
        """A lower priority never gains at the cost of the days of a higher one."""
        is_less = (self.never, self.weighted_days) < (other.never, other.weighted_days)
        return is_less and self.by_class <= other.by_class


def weights_of(ranks: np.ndarray, classes: np.ndarray) -> np.ndarray:
    """Each of the best classes weighs ten times the next. The last, and all after the third, weigh 1."""
    return _STEP ** (min(len(classes) - 1, _MOST_STEPS) - np.searchsorted(classes, ranks)).clip(0)


def lateness_of(ranks: np.ndarray, due: np.ndarray, ready: np.ndarray, classes: np.ndarray) -> Lateness:
    """Of sales lines, whose ranks are among the sorted `classes`."""
    never, by_class = ready >= END_OF_TIME, np.zeros(len(classes), np.int64)
    days = np.where(never, END_OF_TIME, (ready - due).clip(0))
    np.add.at(by_class, np.searchsorted(classes, ranks), days)
    weighted = int((days * weights_of(ranks, classes))[~never].sum())
    longest = int(days[~never].max(initial=0))
    return Lateness(weighted, int((days > 0).sum()), int(never.sum()), longest, tuple(by_class.tolist()))


def pegged_lateness(plan: PlanView, classes: np.ndarray) -> Lateness:
    """As the expected dates of the sales lines show it, counted from today for a line that is already overdue."""
    waits = plan.waits(np.arange(len(plan.network)), SALE)
    within = np.isin(waits["rank"], classes)
    return lateness_of(waits["rank"][within], waits["day"][within], waits["ready"][within], classes)
