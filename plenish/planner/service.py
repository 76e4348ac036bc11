"""Fill rate against stock, and turnover."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, get_args

from domain.changes import ChangeReport
from domain.errors import PlenishError
from domain.tables import describe
from domain.views.service import GroupTurnover, PlacedLevel, PlacedSku, ReplayedRule
from engine.solvers import DEFAULT_TIME_LIMIT
from plenish.files.formats import as_frame
from plenish.planner.outlook import Outlooks

if TYPE_CHECKING:
    import pandas as pd

    from workers.reports.analysis.service import ServiceCurve
    from workers.reports.analysis.turnover import Grouping


@dataclass(frozen=True)
class Replay:
    """What each rule would have delivered. `plenish.charts.replay.replay_chart` draws it."""

    first_month: date
    last_month: date
    """The first and last of the months that were scored."""
    skus: int
    step: str
    """day or month, as the history is kept."""
    notes: list[str]
    rules: "pd.DataFrame"
    """rule, target, fill_rate, stock_months, stock_value, short, lost_sales"""


@dataclass(frozen=True)
class StockPlacement:
    value_before: float
    value: float
    """Of all safety stock, at cost."""
    levels: "pd.DataFrame"
    skus: "pd.DataFrame"
    notes: list[str]
    change: ChangeReport | None


class Service(Outlooks):
    def place_stock(
        self,
        *,
        item: str | None = None,
        apply: bool = False,
        preview: bool = False,
        time_limit: float = DEFAULT_TIME_LIMIT,
    ) -> StockPlacement:
        """Where in the network safety stock gives customers today's fill for the least value.

        `item` keeps to all that is connected with it. `apply` sets the SKUs' service_days, which the plan follows.
        """
        from workers.studies.placement import place_stock

        with self._outlook(time_limit, current=apply or preview) as outlook:
            placing = place_stock(outlook, item, time_limit)
        return StockPlacement(
            round(float(placing.levels["value_before"].sum()), 2),
            round(float(placing.levels["value"].sum()), 2),
            as_frame(describe(PlacedLevel), placing.levels),
            as_frame(describe(PlacedSku), placing.skus),
            outlook.notes,
            self._take(placing.step, apply, preview),
        )

    def replay(
        self,
        targets: Sequence[float] = (0.9, 0.95, 0.98),
        *,
        months: int = 24,
        skus: int = 1500,
        lead_time_days: int | None = None,
        review_days: int | None = None,
        item: str | None = None,
        location: str | None = None,
    ) -> Replay:
        """The fill and stock that the current settings, `auto` and the textbook rule would have given.

        The last `months` of at most `skus` SKUs are replayed, with controls set from the past only.
        A history kept by day or by week is replayed for a year at most.
        `lead_time_days` and `review_days` replace those of every SKU. Nothing is stored.
        """
        from workers.reports.analysis.replay import ReplayRequest, replay_history

        request, today = ReplayRequest(targets, months, skus, lead_time_days, review_days, item, location), self.today
        self._begin("replay")
        with self._database.read() as connection:
            outcome = replay_history(connection, today, request)
        return Replay(**{**vars(outcome), "rules": as_frame(describe(ReplayedRule), outcome.rules)})

    def service(
        self,
        *,
        skus: int = 1500,
        lead_time_days: int | None = None,
        review_days: int | None = None,
        item: str | None = None,
        location: str | None = None,
    ) -> "ServiceCurve":
        """The stock that fill rates from 80% to 99% would have taken, beside today's stock and a moving-average rule.

        The last year of at most `skus` SKUs is replayed, and their stock scaled up to all. Nothing is stored.
        """
        from workers.reports.analysis.service import service_curve

        today = self.today
        self._begin("replay")
        with self._database.read() as connection:
            return service_curve(connection, today, skus, lead_time_days, review_days, item, location)

    def turnover(self, by: "Grouping" = "class", *, location: str | None = None) -> "pd.DataFrame":
        """Usage, stock and turnover by ABC/XYZ class, location or family. The table `classes` has every SKU."""
        from workers.reports.analysis.turnover import Grouping, group_turnover

        if by not in get_args(Grouping):
            raise PlenishError(f"Turnover is grouped by {', '.join(get_args(Grouping))}; not by '{by}'.")
        with self._database.read() as connection:
            return as_frame(describe(GroupTurnover), group_turnover(connection, by, location))
