"""What service costs: the stock that each fill rate would have taken on the company's own history."""

from dataclasses import dataclass
from datetime import date
from functools import partial

import numpy as np

from domain.columns import as_floats, coalesce, find, pick
from domain.weeks import WEEKS_A_MONTH
from engine.inventory.replay import Delivered, Replay
from persistence.database import Connection
from persistence.facts.stock_and_sales import load_stock
from workers.reports.analysis.replay import UNSCORED_MONTHS, ReplayRequest, load_replays

_TARGETS = (0.8, 0.85, 0.88, 0.9, 0.93, 0.95, 0.97, 0.98, 0.99)
_MONTHS = 12
_COVERS, _DEVIATIONS = np.geomspace(0.5, 16, 16), np.geomspace(1, 26, 16) - 2


@dataclass(frozen=True)
class CurvePoint:
    target: float
    fill_rate: float
    """What that target delivered."""
    stock: float
    """The average, in pieces."""
    stock_weeks: float
    stock_value: float | None
    moving_average_stock: float | None
    """What the best rule built on a quarter's moving average needs for the same fill. None if it never reaches it."""
    moving_average_value: float | None


@dataclass(frozen=True)
class ServiceCurve:
    """Stock against fill. `plenish.charts.service.service_chart` draws it."""

    first_day: date
    last_day: date
    skus: int
    target: float
    """The setting fill_rate."""
    stock_now: float
    stock_value_now: float | None
    notes: list[str]
    points: list[CurvePoint]


def service_curve(
    connection: Connection,
    today: date,
    skus: int,
    lead_time_days: int | None,
    review_days: int | None,
    item: str | None,
    location: str | None,
) -> ServiceCurve:
    request = ReplayRequest((), _MONTHS + UNSCORED_MONTHS, skus, lead_time_days, review_days, item, location)
    replays = load_replays(connection, today, request)
    network, rows, everyone, notes = replays.network, replays.rows, replays.population, list(replays.notes)
    cost, price = network.skus["unit_cost"], as_floats(network.master.items["price"])[network.skus["item_row"]]
    if by_price := int((~(cost > 0) & (price > 0))[everyone].sum()):
        notes.append(f"{by_price:,} SKUs have no unit_cost, and are valued at their selling price.")
    value, scale = coalesce(np.where(cost > 0, cost, price), 0), len(everyone) / len(rows)
    is_valued = bool(value[everyone].any())

    def totals(delivered: Delivered) -> tuple[float, float, float, float]:
        """Fill, pieces, value and weeks of stock."""
        demand, stock = max(delivered.demand.sum(), 1e-300), delivered.stock.sum()
        worth = delivered.stock @ value[rows] * scale if is_valued else np.nan
        return delivered.filled.sum() / demand, stock * scale, worth, stock / demand * WEEKS_A_MONTH

    sweeps = [
        np.transpose([totals(replays.under(rule)) for rule in rules])
        for rules in (
            [partial(Replay.moving_average, cover=cover) for cover in _COVERS],
            [partial(Replay.moving_average, deviations=deviations) for deviations in _DEVIATIONS],
        )
    ]
    points = []
    for target in sorted({*_TARGETS, network.settings.fill_rate}):
        fill, stock, worth, weeks = totals(replays.under(partial(Replay.auto, fill=target)))
        rival_stock, rival_worth = (_least_at(fill, sweeps, figure) for figure in (1, 2))
        figures = round(fill, 4), round(stock, 1), round(weeks, 2), _known(worth), rival_stock, rival_worth
        points.append(CurvePoint(target, *figures))
    balances = load_stock(connection, network.skus["id"][everyone])
    on_hand = coalesce(as_floats(pick(balances["quantity"], find(network.skus["id"][everyone], balances["sku_id"]))), 0)
    return ServiceCurve(
        first_day=replays.first_day.astype(date),
        last_day=replays.last_day.astype(date),
        skus=len(everyone),
        target=network.settings.fill_rate,
        stock_now=round(float(on_hand.clip(0).sum()), 1),
        stock_value_now=_known(on_hand.clip(0) @ value[everyone]) if is_valued else None,
        notes=notes,
        points=points,
    )


def _least_at(fill: float, sweeps: list[np.ndarray], figure: int) -> float | None:
    found = [np.interp(fill, np.maximum.accumulate(sweep[0]), sweep[figure], right=np.nan) for sweep in sweeps]
    return _known(np.fmin(*found))


def _known(figure: float) -> float | None:
    return None if np.isnan(figure) else round(float(figure), 2)
