"""The network, returns and partners. `notes` says what a study assumed or left out."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import TYPE_CHECKING

from domain.changes import ChangeReport
from domain.errors import PlenishError
from domain.fields import Day, Month
from domain.views import logistics as views
from plenish.planner.frames import frame_of
from plenish.planner.outlook import Outlooks

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class NetworkWhatIf:
    designs: "pd.DataFrame"
    sites: "pd.DataFrame"
    assignments: "pd.DataFrame"
    stock: "pd.DataFrame"
    notes: list[str]


@dataclass(frozen=True)
class DockSizing:
    points: "pd.DataFrame"
    options: "pd.DataFrame"
    notes: list[str]


@dataclass(frozen=True)
class RebuildPlan:
    lots: "pd.DataFrame"
    parts: "pd.DataFrame"
    notes: list[str]
    change: ChangeReport | None = None


@dataclass(frozen=True)
class ConsignmentStatement:
    first_day: date
    last_day: date
    payments: dict[str, float]
    """By vendor."""
    lines: "pd.DataFrame"
    notes: list[str]


@dataclass(frozen=True)
class MakeOrBuyStudy:
    items: "pd.DataFrame"
    notes: list[str]
    change: ChangeReport | None = None


@dataclass(frozen=True)
class CarrierRanking:
    since: date
    carriers: "pd.DataFrame"
    notes: list[str]


class Logistics(Outlooks):
    def network_what_if(self, design: str | None = None, *, sites: Sequence[str] = ()) -> NetworkWhatIf:
        """Which site would serve each location's demand, and the stock that needs.

        For one design of network_designs or all of them, or for `sites`, of which the first is the master. With no
        design stored, it compares stock at one site with stock at every location that sells.
        """
        from workers.studies.logistics.designs import study_designs

        today = self.today
        with self._database.read() as connection:
            study = study_designs(connection, today, design, [sites] if isinstance(sites, str) else sites)
        return NetworkWhatIf(
            frame_of(views.DesignTotals, study.designs),
            frame_of(views.DesignSite, study.sites),
            frame_of(views.DesignAssignment, study.assignments),
            frame_of(views.DesignStock, study.stock),
            study.notes,
        )

    def dock_sizing(self, *, location: str | None = None) -> DockSizing:
        """The docks or pickers that each of the service_points needs, and what a few more or fewer would give."""
        from workers.studies.logistics.docks import size_points

        with self._database.read() as connection:
            sizing = size_points(connection, location)
        return DockSizing(
            frame_of(views.PointSize, sizing.points), frame_of(views.PointOption, sizing.options), sizing.notes
        )

    def rebuild_plan(self, *, release: bool = False, apply: bool = False, preview: bool = False) -> RebuildPlan:
        """The lots to rebuild from cores, and the new parts to buy.

        `release` opens the lots as production orders. `apply` stores the parts to buy as firm orders.
        """
        from workers.planning.replanning import current_plan
        from workers.studies.logistics.rebuilding import buy_parts, plan_rebuilds
        from workers.studies.outlook import Outlook

        if release and preview and not apply:
            raise PlenishError("A preview changes nothing, so it cannot release the lots.")
        if apply or preview:
            self._planned_today()
        with current_plan(self._database, self.today) if release else self._database.read() as connection:
            outlook = Outlook(connection)
            plan = plan_rebuilds(outlook, release=release)
            step = buy_parts(outlook, plan.parts) if apply or preview else None
        if release:
            self._react()
        return RebuildPlan(
            frame_of(views.RebuildLot, plan.lots),
            frame_of(views.RebuildPart, plan.parts),
            outlook.notes,
            self._take(step, apply, preview),
        )

    def consignment_statement(
        self, month: date | str | None = None, *, vendor: str | None = None
    ) -> ConsignmentStatement:
        """What each owner of consigned stock is due for a month such as 2027-03; by default the last closed one."""
        from workers.loading.naming import checked
        from workers.studies.logistics.consignment import settle

        today, named = self.today, checked("month", Month | None, month)
        with self._database.read() as connection:
            statement = settle(connection, today, named, vendor)
        lines = frame_of(views.ConsignmentLine, statement.lines)
        payments = lines.groupby("vendor")["vendor_payment"].sum().round(2).to_dict()
        return ConsignmentStatement(statement.first_day, statement.last_day, payments, lines, statement.notes)

    def customer_replenishment(self, *, customer: str | None = None, book: bool = False) -> "pd.DataFrame":
        """What to ship today to the customers in customer_stock. `book` opens it as sales orders."""
        from workers.studies.logistics.customer_stock import book_shipments, customer_shipments

        today = self.today
        with self._database.write() if book else self._database.read() as connection:
            shipments = customer_shipments(connection, customer)
            shipments = book_shipments(connection, today, shipments) if book else shipments
        if book:
            self._react()
        return frame_of(views.CustomerShipment, shipments)

    def make_or_buy(self, *, item: str | None = None, apply: bool = False, preview: bool = False) -> MakeOrBuyStudy:
        """The yearly cost of making and of buying each item in make_or_buy, for the demand in the plan.

        `apply` gives each SKU the cheaper source.
        """
        from workers.studies.logistics.make_or_buy import change_sources, compare_sources

        with self._outlook(current=apply or preview) as outlook:
            verdicts = compare_sources(outlook, item)
            step = change_sources(outlook, verdicts) if apply or preview else None
        items = frame_of(views.SourcingVerdict, verdicts)
        return MakeOrBuyStudy(items, outlook.notes, self._take(step, apply, preview))

    def carrier_ratings(
        self, *, since: date | str | None = None, weights: Sequence[float] | None = None
    ) -> CarrierRanking:
        """The carriers, best first, by their shipments; by default those of the last year.

        `weights` are for time, damage, billing, equipment and service, and default to 5, 4, 3, 2 and 1.
        """
        from workers.loading.naming import checked
        from workers.studies.logistics.carriers import rank_carriers

        first = self.today - timedelta(365) if since is None else checked("since", Day, since)
        with self._database.read() as connection:
            ranking = rank_carriers(connection, first, weights)
        return CarrierRanking(first, frame_of(views.CarrierScore, ranking.carriers), ranking.notes)
