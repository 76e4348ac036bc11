"""From a demand profile and the terms of supply to the stock that keeps a fill target."""

from dataclasses import dataclass

import numpy as np

from engine.inventory.auto.fill import FillModel, Span
from engine.inventory.auto.profile import Profile
from engine.numerics import Numbers


@dataclass(frozen=True)
class Cycle:
    """How some SKUs are replenished, and the forecast in force over that time. Times are in months."""

    lead: Numbers
    review: Numbers
    lead_demand: np.ndarray
    review_demand: np.ndarray
    step: np.ndarray
    lot: Numbers = 0.0
    whole_lots: Numbers = False
    lead_variance: Numbers = 0.0
    """Of the lead time itself."""
    lot_variance: Numbers = 0.0
    """What the lots of the SKUs above add to the variance of a month's demand."""
    next_day: Numbers = 1.0
    """The time to the next day on which the plan can order."""


def fill_model(profile: Profile, cycle: Cycle) -> FillModel:
    months, step = cycle.lead + cycle.review, cycle.step
    expected = (cycle.lead_demand + cycle.review_demand) / months
    mean = profile.mean(expected)
    own = profile.variance(mean)
    variance = own + cycle.lot_variance
    # Lots gather demand into fewer, larger sales.
    sales = profile.sales_a_month(mean, own, step) / (
        1 + cycle.lot_variance / np.maximum(own, 1e-12 * variance + 1e-300)
    )

    def variance_over(length: Numbers) -> np.ndarray:
        return length * (variance + profile.persistence * own * np.maximum(length / profile.period - 1, 0))

    def span(length: Numbers, demand: np.ndarray, extra: Numbers) -> Span:
        chance = np.maximum(-np.expm1(-sales * length), 1e-300)
        return Span(
            profile.trust * demand + (mean - profile.trust * expected) * length, variance_over(length) + extra, chance
        )

    lead = span(cycle.lead, cycle.lead_demand, mean**2 * cycle.lead_variance * (cycle.lead > 0))
    review = span(cycle.review, cycle.review_demand, 0)
    covariance = (variance_over(months) - variance_over(cycle.lead) - variance_over(cycle.review)) / 2
    return FillModel(lead, review, covariance.clip(0), step, np.maximum(cycle.lot, step), cycle.whole_lots)


def least_trigger(cycle: Cycle) -> np.ndarray:
    """The trigger without safety stock: whatever the target, the forecast itself is never planned to go short."""
    lot = np.maximum(cycle.lot - cycle.step, 0)
    soonest = cycle.review_demand * np.minimum(cycle.next_day / cycle.review, 1)
    return cycle.lead_demand + np.maximum(cycle.review_demand - lot, soonest)
