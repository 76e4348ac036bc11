"""Purchase orders and vendors."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from domain.errors import PlenishError
from domain.planning_choices import Measure
from domain.tables import describe
from domain.views.buying import BuyAdvice, LineEdit, Purchases, VendorScore
from plenish.files.formats import as_frame
from plenish.planner.outlook import Outlooks
from plenish.planner.session import PathLike

if TYPE_CHECKING:
    import pandas as pd


class Buying(Outlooks):
    def buy(
        self,
        *,
        vendor: str | None = None,
        item: str | None = None,
        location: str | None = None,
        limit: Decimal | float | str | None = None,
        goal: Decimal | float | str | None = None,
        measure: Measure | None = None,
        days_ahead: int = 0,
        as_planned: bool = False,
        release: bool = False,
        fingerprint: str | None = None,
        edits: Sequence[LineEdit | Mapping[str, Any]] = (),
    ) -> Purchases:
        """Today's purchases as one order per vendor: drafts, or with `release` open supply orders.

        `limit` and `goal` replace each vendor's own, and count in `measure`, else in the vendor's. `days_ahead` also
        takes what the plan releases in the coming days. `as_planned` keeps the plan's vendors and quantities.
        With the `fingerprint` of a draft, PlanChanged is raised unless the orders are still as drafted.
        `edits` change the quantity, date or vendor of drafted lines, and drop or add lines.
        """
        from workers.actions.buying.purchase_orders import BuyRequest, buy

        request = BuyRequest(vendor, item, location, limit, goal, measure, days_ahead, as_planned, fingerprint, edits)
        purchases = buy(self._database, self.today, request, release=release, progress=self._progress)
        if release:
            self._react()
        return purchases

    def purchase_orders(self, order: str | None = None, *, day: date | None = None) -> Purchases:
        """Purchase orders as they now stand: one, or those released on a day (by default today)."""
        from workers.actions.buying.purchase_orders import released_orders

        day = day or (self.today if order is None else None)
        with self._database.read() as connection:
            return released_orders(connection, self.today, order=order, day=day)

    def write_purchases(self, purchases: Purchases, out: PathLike) -> None:
        """Writes the orders to send: a workbook with a sheet each (.xlsx), or a page each (.html or .pdf)."""
        from plenish.files.purchase_orders import write_purchases

        write_purchases(Path(out), purchases)

    def mail_purchase_order(
        self, order: str, *, to: str | None = None, note: str | None = None, again: bool = False
    ) -> list[str]:
        """Mails a released order as a PDF, through the server in PLENISH_SMTP, and returns the addresses.

        It goes to the vendor's email, unless `to` names others. Without `again`, a revision goes to an address once.
        """
        from plenish.mail import order_mail, send
        from workers.actions.buying.mailings import mail_once

        purchases, mails = self.purchase_orders(order), []
        if to and len(purchases.sendable) > 1:
            raise PlenishError(f"to: {order} has several vendors, and each gets its lines at its own address.")
        for part in purchases.sendable:
            if not (address := to or part.email):
                raise PlenishError(f"{part.vendor} has no email. Give it one, or name an address.")
            mails.append((part, address, order_mail(replace(purchases, orders=[part]), part, address, note)))
        for part, address, mail in mails:
            mail_once(self._database, part, address, partial(send, mail), again=again)
        return [address for _, address, _ in mails]

    def scorecards(
        self, vendor: str | None = None, *, by_item: bool = False, since: date | None = None
    ) -> "pd.DataFrame":
        """How each vendor has delivered: the share on time, the delays, and the real lead time beside the typed one."""
        from workers.actions.buying.scorecards import scorecards

        today = self.today
        with self._database.read() as connection:
            scores = scorecards(connection, today, vendor=vendor, since=since, by_item=by_item)
        return as_frame(describe(VendorScore), scores)

    def initial_buy(
        self,
        item: str,
        *,
        location: str | None = None,
        peers: Sequence[str] = (),
        goodwill_rate: float = 0.3,
        apply: bool = False,
        preview: bool = False,
    ) -> BuyAdvice:
        """The first buy of a new item, from the first year of its peers: by default, the rest of its family.

        `goodwill_rate` is the cost of a piece short, as a share of the unit cost. `apply` stores it as a firm order.
        """
        from workers.actions.buying.one_off_buys import OneOffBuys

        today = self.today
        with self._database.read() as connection:
            advice = OneOffBuys(connection, today, item, location).initial(peers, goodwill_rate)
        return self._bought_once(advice, apply, preview)

    def final_buy(
        self,
        item: str,
        years: int,
        *,
        location: str | None = None,
        service_level: float | None = None,
        goodwill_rate: float = 0.5,
        markup_rate: float = 1,
        salvage_rate: float = 0,
        production_years: int | None = None,
        scrap_rate: float | None = None,
        scrap_free_years: int = 0,
        age: int | None = None,
        apply: bool = False,
        preview: bool = False,
    ) -> BuyAdvice:
        """The last buy of an item that must be supplied for `years` more: of least cost, or for a `service_level`.

        The rates are shares of the unit cost. Demand declines as its history has, unless `production_years` and
        `scrap_rate` describe the goods that it serves, which were introduced `age` years ago. `apply` stores it as
        a firm order, and stops all other orders of the SKU.
        """
        from engine.buying.one_off import LifeOfGoods
        from workers.actions.buying.one_off_buys import OneOffBuys

        life, today = None, self.today
        if production_years is not None and scrap_rate is not None:
            life = LifeOfGoods(production_years, scrap_free_years, scrap_rate, age)
        elif (production_years, scrap_rate, scrap_free_years, age) != (None, None, 0, None):
            raise PlenishError(f"The life of the goods that {item} serves needs both production_years and scrap_rate.")
        with self._database.read() as connection:
            buys = OneOffBuys(connection, today, item, location)
            advice = buys.final(years, life, service_level, goodwill_rate, markup_rate, salvage_rate)
        return self._bought_once(advice, apply, preview)

    def season_buy(
        self,
        item: str,
        first_month: date | str,
        last_month: date | str,
        *,
        location: str | None = None,
        salvage_value: float = 0,
        goodwill_cost: float = 0,
        service_level: float | None = None,
        apply: bool = False,
        preview: bool = False,
    ) -> BuyAdvice:
        """The one buy for a season, from the item's forecast, price and cost, or for a `service_level`.

        `salvage_value` is what a piece left over fetches; `goodwill_cost` what a lost sale costs beyond its margin.
        `apply` stores it as a firm order for the start of the season.
        """
        from workers.actions.buying.one_off_buys import OneOffBuys

        today = self.today
        with self._database.read() as connection:
            buys = OneOffBuys(connection, today, item, location)
            advice = buys.season(first_month, last_month, salvage_value, goodwill_cost, service_level)
        return self._bought_once(advice, apply, preview, first_month)

    def _bought_once(
        self, advice: BuyAdvice, apply: bool, preview: bool, season: date | str | None = None
    ) -> BuyAdvice:
        from workers.studies.one_off_buys import buy_once

        if not (apply or preview):
            return advice
        with self._outlook(current=True) as outlook:
            step = buy_once(outlook, advice, season)
        return replace(advice, change=self._take(step, apply, preview))
