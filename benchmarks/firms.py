"""Firms whose daily sales can be played through: real ones from files, and synthetic ones."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

SKU = ["item", "location"]
_SAMPLE, _SYNTHETIC_SKUS, _SYNTHETIC_WEEKS = 600, 200, 140
_WEEKDAYS = np.array([1, 1, 1, 1.1, 1.3, 1.5, 0.6]) / 7.5


@dataclass
class Firm:
    skus: pd.DataFrame
    """item, location, unit_cost, family"""
    sales: pd.DataFrame
    first_monday: pd.Timestamp
    weeks: int
    lead: int = 14
    told: dict[str, pd.DataFrame] = field(default_factory=dict)
    """Further tables that Plenish gets."""

    def __post_init__(self) -> None:
        self.days = pd.date_range(self.first_monday, periods=7 * self.weeks + self.lead)
        self.demand = np.zeros((7 * self.weeks, len(self.skus)))
        sales = self.sales[self.sales["date"].between(self.days[0], self.days[len(self.demand) - 1])]
        np.add.at(self.demand, ((sales["date"] - self.days[0]).dt.days, self._rows(sales)), sales["quantity"])
        if not self.demand.reshape(self.weeks, 7, -1)[:, 1:].any():  # a weekly file, whose demand comes evenly
            self.demand = self.demand[::7].repeat(7, axis=0) / 7
        self._averages: dict[int, tuple[np.ndarray, np.ndarray]] = {}

    def first_order_day(self, scored_weeks: int) -> int:
        return _first_order_day(self.weeks, scored_weeks, self.lead)

    def by_sku(self, table: pd.DataFrame, column: str) -> np.ndarray:
        return np.bincount(self._rows(table), table[column].astype(float), len(self.skus))

    def moving_average(self, weeks: int) -> tuple[np.ndarray, np.ndarray]:
        """By week and SKU: the mean and the deviation up to that week, from the first sale on."""
        if weeks not in self._averages:
            sold = pd.DataFrame(self.demand.reshape(self.weeks, 7, -1).sum(axis=1).round(6))
            window = sold.where(sold.cumsum() > 0).rolling(weeks, min_periods=1)
            mean = window.mean().to_numpy().clip(0)
            self._averages[weeks] = mean, np.maximum(window.std(ddof=0).to_numpy(), np.sqrt(mean))
        return self._averages[weeks]

    def _rows(self, table: pd.DataFrame) -> np.ndarray:
        return pd.MultiIndex.from_frame(self.skus[SKU]).get_indexer(pd.MultiIndex.from_frame(table[SKU]))


def read_firm(stem: Path, scored_weeks: int, lead: int = 14, end: str | None = None, seed: int = 0) -> Firm:
    """A sample of the SKUs in STEM.csv.gz that sold before the first order. STEM_items.csv has a price or a family."""
    sales = pd.read_csv(f"{stem}.csv.gz", dtype={"item": str, "location": str}, parse_dates=["date"])
    dates = sales["date"]
    last = pd.Timestamp(end) if end else dates.max() + pd.Timedelta(days=6 * (dates.dt.day_of_week == 0).all())
    monday = dates.min() + pd.Timedelta(days=-dates.min().day_of_week % 7)
    weeks = ((last - monday).days + 1) // 7
    first_order = monday + pd.Timedelta(days=_first_order_day(weeks, scored_weeks, lead))
    skus = sales.loc[(dates >= monday) & (dates < first_order), SKU].drop_duplicates()
    skus = skus.sample(min(_SAMPLE, len(skus)), random_state=seed).sort_values(SKU, ignore_index=True)
    items = pd.read_csv(f"{stem}_items.csv", dtype={"item": str, "family": str}).rename(columns={"price": "unit_cost"})
    return Firm(skus.merge(items, how="left"), sales.merge(skus), monday, weeks, lead)


def smooth_firm() -> Firm:
    """Fast sellers that drift, each with a season of its own near that of its family."""
    random, shape, week = np.random.default_rng(1), (_SYNTHETIC_SKUS, 1), np.arange(_SYNTHETIC_WEEKS)
    family = random.integers(0, 5, _SYNTHETIC_SKUS)
    drift = random.normal(0, 0.02, (_SYNTHETIC_SKUS, len(week))).cumsum(axis=1) + random.normal(0, 0.003, shape) * week
    phase = random.random(5)[family][:, None] + random.normal(0, 0.08, shape)
    season = 1 + random.uniform(0, 0.4, shape) * np.sin(2 * np.pi * (week / 52.18 + phase))
    level = np.exp(random.normal(4.5, 1, shape) + drift)
    return _synthetic(level * season * random.gamma(100, 0.01, level.shape), family, random)


def promoted_firm(*, told: bool) -> Firm:
    """Up to a quarter of a SKU's weeks are promoted, at two to six times its sales, with a dip in the week after."""
    random, shape, table = np.random.default_rng(2), (_SYNTHETIC_SKUS, 1), (_SYNTHETIC_SKUS, _SYNTHETIC_WEEKS)
    promoted = random.random(table) < random.uniform(0.03, 0.25, shape)
    lift = np.where(promoted, 1 + random.uniform(1, 5, shape) * random.lognormal(0, 0.4, table), 1)
    lift *= np.where(np.roll(promoted, 1, axis=1) & ~promoted, 0.8, 1)
    level = np.exp(random.normal(3.4, 1, shape) + random.normal(0, 0.02, table).cumsum(axis=1))
    firm = _synthetic(level * lift * random.gamma(25, 0.04, table), np.zeros(_SYNTHETIC_SKUS, int), random)
    if told:
        sku, week = np.nonzero(promoted)
        days = {"start": firm.days[7 * week], "end": firm.days[7 * week + 6]}
        firm.told["promotions"] = firm.skus[["item"]].iloc[sku].assign(promotion="leaflet", **days)
    return firm


def _synthetic(weekly: np.ndarray, family: np.ndarray, random: np.random.Generator) -> Firm:
    items, monday = np.char.add("S", np.arange(len(weekly)).astype(str)), pd.Timestamp("2024-01-01")
    sold = random.poisson((weekly[:, :, None] * _WEEKDAYS).reshape(len(weekly), -1))
    sku, day = np.nonzero(sold)
    sales = {
        "item": items[sku],
        "location": "MAIN",
        "date": monday + pd.to_timedelta(day, "D"),
        "quantity": sold[sku, day],
    }
    skus = pd.DataFrame({"item": items, "location": "MAIN", "family": family.astype(str)})
    return Firm(skus, pd.DataFrame(sales), monday, weekly.shape[1])


def _first_order_day(weeks: int, scored_weeks: int, lead: int) -> int:
    """Early enough for its delivery to have been there for a week when the scoring begins."""
    return 7 * (weeks - scored_weeks - (lead + 6) // 7 - 1)
