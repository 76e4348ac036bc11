"""The lists from which orders are released, and all the references of one."""

from collections import defaultdict
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np
from fastapi import Request

from domain.results.proposals import ProposalKind
from domain.selection import Page, Window
from domain.tables import describe
from domain.views.distribution import ReleaseLine
from plenish.files.formats import as_records
from plenish.web.analyses import typed
from plenish.web.display import action, money
from plenish.web.listing import DAYS_LATE, Col, Listing, listing, order_column, window_for
from plenish.web.visit import company_of
from workers.actions.order_work import lines_of
from workers.actions.releasing.candidates import Stage
from workers.loading.naming import checked, rows_matching
from workers.loading.network import load_network
from workers.loading.plan_inputs import plan_date
from workers.reports import lookups
from workers.reports.doubts import find_doubts
from workers.reports.lookups import Agenda
from workers.reports.workbench.lines import last_release_day, releasable_lines
from workers.reports.workbench.ranking import UNRANKED, Ranking
from workers.running.database import Connection

_EVERY_ROW, _MOST_DOUBTED = 10**9, 5_000
_NOT_GOODS = "Bought, but named like postage, a fee or a correction. The setting non_stock_items takes such items out."
_RELEASES = (
    *(Col("item"), Col("description", minor=True, wraps=True), Col("location"), Col("kind", "Action", action)),
    *(Col("source", "From"), Col("quantity"), Col("due", "Arrives", sortable=False), DAYS_LATE),
    *(Col("cost", write=money), Col("customers", minor=True), Col("sales_value", "Sales at stake", money, minor=True)),
)
_FIRM_ORDERS = (
    *(
        order_column("supply"),
        "item",
        "location",
        Col("kind", "Action", action),
        "quantity",
        Col("release", sortable=False),
    ),
    *(Col("due", "Arrives"), replace(DAYS_LATE, sortable=False), Col("cost", write=money, sortable=False)),
)


@dataclass(frozen=True)
class ReleaseLists:
    request: Request
    connection: Connection

    @cached_property
    def day(self) -> date:
        return plan_date(self.connection)

    @cached_property
    def due_by(self) -> date:
        return last_release_day(load_network(self.connection), self.day)

    @cached_property
    def agenda(self) -> Agenda:
        return lookups.read_agenda(self.connection, self.due_by)

    @cached_property
    def ranking(self) -> Ranking:
        return company_of(self.request).ranker.ranking(self.connection)

    def releases(self) -> Listing:
        return listing(self.request, self._releases, _RELEASES)

    def firm_orders(self) -> Listing:
        return listing(self.request, self._firm_orders, _FIRM_ORDERS)

    def doubts(self) -> list[str]:
        """About the purchases, as the plan's summary has them. A longer list would keep the page waiting."""
        if self.agenda.to_release > _MOST_DOUBTED:
            return []
        return [
            ", ".join(buy.item for buy in doubt.largest)
            + f" and {doubt.skus - len(doubt.largest):,} more" * (doubt.skus > len(doubt.largest))
            + f": {_NOT_GOODS if doubt.kind == 'not_goods' else doubt.message}"
            for doubt in find_doubts(self.connection, load_network(self.connection), self.agenda.release_day)
        ]

    def all_references(self) -> list[str]:
        """For every row of the list that the address describes: a tab of Today, an order, an item, or moves."""
        window, view = window_for(self.request.query_params.get("q", ""), _EVERY_ROW), typed(self.request, "view")
        if view in ("release", "firm"):
            rows = (self._releases if view == "release" else self._firm_orders)(window).rows
        elif order := typed(self.request, "order"):
            ids = np.unique([line.sku_id for line in lines_of(self.connection, "supply", order)]).astype(np.int64)
            rows = [line for line in self._lines(ids, Stage("firm")) if line["order"] == order]
        elif item := typed(self.request, "item"):
            network = load_network(self.connection)
            ids = network.skus["id"][rows_matching(network, item, typed(self.request, "location"))]
            rows = self._lines(ids, Stage("planned"))
        else:
            kind = checked("kind", ProposalKind, typed(self.request, "kind"))
            moves = lookups.page_of_proposals(self.connection, window, kind).rows
            listed, lines = {_move(row) for row in moves}, self._lines(_ids(moves), Stage("proposal", kind))
            rows = [line for line in lines if _move(line) in listed]
        return [row["reference"] or "" for row in rows]

    def _releases(self, window: Window) -> Page:
        """One row stands for all that a SKU releases on its first day."""
        page, by_day = self._ranked(window), defaultdict(list)
        for line in self._lines(_ids(page.rows), Stage("planned"), self.agenda.release_day):
            by_day[line["sku_id"], line["release"]].append(line)
        for row in page.rows:
            own = by_day[row["sku_id"], row["release"].isoformat()]
            row["reference"] = " ".join(line["reference"] for line in own)
            row["due"] = min((line["due"] for line in own), default=None)
        return page

    def _firm_orders(self, window: Window) -> Page:
        page = lookups.page_of_firm_orders(self.connection, window)
        lines = {(line["order"], line["line"]): line for line in self._lines(_ids(page.rows), Stage("firm"))}
        for row in page.rows:
            row |= lines.get((row["order"], row["line"]), dict.fromkeys(("reference", "release", "days_late", "cost")))
        return page

    def _ranked(self, window: Window) -> Page:
        """The database knows no stakes, so it sorts by the other columns only."""
        skus = lookups.to_release(self.agenda)
        if window.sort is not None and window.sort not in self.ranking.stakes:
            page = skus.page(self.connection, window)
        elif self.ranking is UNRANKED:
            page = skus.page(self.connection, replace(window, sort=None, descending=False))
        else:
            ids = self.ranking.in_order(skus.sku_ids(self.connection, window.words), window.sort, window.descending)
            page = Page(skus.records(self.connection, ids[window.offset :][: window.limit]), len(ids))
        for stake, values in self.ranking.stakes_of(_ids(page.rows)).items():
            for row, value in zip(page.rows, values.tolist(), strict=True):
                row[stake] = value
        return page

    def _lines(self, sku_ids: np.ndarray, stage: Stage, through: date = date.max) -> list[dict[str, Any]]:
        lines = releasable_lines(self.connection, load_network(self.connection), self.day, sku_ids, stage, through)
        records = as_records(describe(ReleaseLine), lines)
        return [line | {"sku_id": sku_id} for line, sku_id in zip(records, lines["sku_id"].tolist(), strict=True)]


def _move(row: dict[str, Any]) -> tuple[int, str]:
    return row["sku_id"], row["from_location"]


def _ids(rows: list[dict[str, Any]]) -> np.ndarray:
    return np.array([row["sku_id"] for row in rows], np.int64)
