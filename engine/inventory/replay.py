"""What stock controls would have delivered on a company's own history, set at each origin from the past only."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from domain.columns import MISSING, Columns, as_floats
from domain.settings.safety import SafetySettings
from engine.inventory.auto.stocking import MainProducts
from engine.inventory.auto.tuning import Tuning, controls
from engine.inventory.past import Past, PastWeeks, with_fields
from engine.inventory.policies import CompanyFigures, stock_policies, with_shared_bars
from engine.inventory.policies.exposure import exposure_of
from engine.network import Network
from engine.numerics.portions import ratio

_ORIGINS_A_CALIBRATION = 3


@dataclass(frozen=True)
class Delivered:
    """By SKU: the average month's demand and what was filled of it, and the average stock."""

    demand: np.ndarray
    filled: np.ndarray
    stock: np.ndarray


class Replay:
    """Plays the history from the origin `first` on, and scores it from `scored_from`."""

    def __init__(self, past: Past, first: int, scored_from: int) -> None:
        self._past, self._first, self._origins = past, first, range(first, past.origins)
        self._periods, self._network = past.periods(first), past.network
        self._scored = past.scored(self._periods, first) & (np.array(self._origins) >= scored_from)[:, None]
        self._held = self._periods.origin >= scored_from - first
        self._months = (past.origins - scored_from) * past.months_an_origin
        self._step = as_floats(self._network.skus["step"][past.rows])

        earliest = min(past.first_trial(first), first)
        learnt = {origin: past.calibration(origin) for origin in self._origins[::_ORIGINS_A_CALIBRATION]}
        calibrations = [
            learnt[max(origin - (origin - first) % _ORIGINS_A_CALIBRATION, first)]
            for origin in range(earliest, past.origins)
        ]
        stockings, lots = past.stockings(earliest, calibrations)
        tunings = [Tuning()] * len(self._origins)
        if past.is_tuned:
            trials = past.trials(earliest, stockings, lots)
            tunings = [trials.tuning(origin - earliest, past.memory, past.window) for origin in self._origins]
        self._stockings, self._lots = stockings[first - earliest :], lots[first - earliest :]
        self._figures = [
            CompanyFigures(calibration, tuning, tuning, shares_by_month=past.is_tuned)
            for calibration, tuning in zip(calibrations[first - earliest :], tunings, strict=True)
        ]

    def current(self, targets: Columns) -> Delivered:
        """Each SKU's own settings."""
        return self._by_policies(with_fields(self._network, self._past.rows, {"policy": "order_point"}), targets)

    def textbook(self, fill: float, targets: Columns) -> Delivered:
        """Percent fill with normal demand, on the same forecasts."""
        fields: dict[str, object] = {"policy": "order_point", "safety_method": "percent_fill"}
        fields |= dict.fromkeys(("safety_stock", "order_point", "order_level"), MISSING)
        network = with_fields(self._network, self._past.rows, fields)
        settings = {**network.master.settings, "lead_time_distribution": "normal"}
        skus = {**network.master.skus, "fill_rate": np.full(len(network), fill)}
        return self._by_policies(
            replace(network, master=replace(network.master, settings=settings, skus=skus)), targets
        )

    def auto(self, fill: float) -> Delivered:
        """With this as the company's target, which only the main products keep by themselves."""
        price, triggers = self._network.skus["unit_cost"][self._past.rows], []
        in_money = SafetySettings.of(self._network.master.settings).least_stock == "value"
        cost = np.where(price > 0, price, np.median(price[price > 0])) if in_money and (price > 0).any() else 1
        for stocking, figures in zip((each.under(fill) for each in self._stockings), self._figures, strict=True):
            if self._past.is_tuned:
                tuning, as_tried = figures.by_week, isinstance(self._past, PastWeeks) and not in_money
                bar = (as_tried and tuning.bar_for(fill)) or stocking.bar_for(float(tuning.shared.to_ask(fill)), cost)
                is_main = stocking.is_main(MainProducts.among(stocking.pieces, stocking.unit_cost)) & (not in_money)
                alone = tuning.for_fill(stocking, np.full(len(price), fill)) if is_main.any() else 0
                triggers.append(np.where(is_main, alone, stocking.for_gain(bar * cost)))
            else:
                triggers.append(stocking.for_fill(fill))
        return self._play(*controls(np.array(triggers), self._lots, self._step))

    def moving_average(self, cover: float = 1, deviations: float = 0) -> Delivered:
        """A spreadsheet's rule: a quarter's average for `cover` times the lead time and review, plus deviations."""
        mean, deviation = self._quarters
        triggers = ((cover * mean + deviations * deviation).clip(0) / self._step).round() * self._step
        return self._play(*controls(triggers, self._lots, self._step))

    @cached_property
    def _quarters(self) -> np.ndarray:
        """The mean and the deviation of the demand to be covered, by origin and SKU."""
        past, found = self._past, []
        window, begun = round(3 / past.months_an_origin), past.sold.cumsum(axis=1) > 0
        length = exposure_of(self._network, past.demand(self._first), CompanyFigures()).months / past.months_an_origin
        for origin in self._origins:
            sold, count = (values[:, max(origin - window, 0) : origin] for values in (past.sold, begun))
            mean, square = (ratio(values.sum(axis=1), count.sum(axis=1)) for values in (sold, sold**2))
            found.append((mean * length, np.sqrt(np.maximum(square - mean**2, mean * self._step) * length)))
        return np.transpose(found, (1, 0, 2))

    def _by_policies(self, network: Network, targets: Columns) -> Delivered:
        rows, found = self._past.rows, []
        for origin, figures in zip(self._origins, self._figures, strict=True):
            demand = self._past.demand(origin)
            figures = with_shared_bars(network, demand, rows, figures, targets)
            policies = stock_policies(network, rows, demand, figures, targets).columns
            found.append([as_floats(policies[name]) for name in ("order_point", "order_level")])
        return self._play(*np.transpose(found, (1, 0, 2)))

    def _play(self, point: np.ndarray, level: np.ndarray) -> Delivered:
        periods, outcome = self._periods, self._periods.play(point, level)
        demand, filled = (
            (periods.by_origin(values) * self._scored).sum(axis=0) / self._months
            for values in (periods.demand, outcome.filled)
        )
        return Delivered(demand, filled, outcome.stock[self._held].mean(axis=0))
