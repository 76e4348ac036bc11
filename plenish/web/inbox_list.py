"""The inbox as the address filters it, and where each of its messages leads."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import Any, get_args

import numpy as np
from fastapi import Request

from domain.columns import as_floats, is_missing
from domain.results.plan import TROUBLE_CODES
from domain.selection import Page, Window
from domain.views.plan import AdviceCode
from plenish.planner import Planner
from plenish.web.analyses import typed
from plenish.web.display import money, order_url, url, words
from plenish.web.listing import Col, Listing, Record, listing, window_for
from plenish.web.visit import company_of, reading
from workers.reports.workbench.inbox import Inbox, Matches
from workers.reports.workbench.message_list import FACETS
from workers.running.database import Connection

_EVERY_ROW = 10**9
_COLUMNS = (
    Col("code", "Kind", words),
    Col("item"),
    Col("location"),
    Col("message", sortable=False),
    Col("vendor"),
    Col("sales_value", "Sales at stake", money),
    Col("value", write=money),
)
_SNOOZED = (
    *(Col("code", "Kind", words), "item", "location", "order", Col("message", wraps=True), Col("value", write=money)),
    *(Col("until", "Shows again"), Col("actor", "Snoozed by"), Col("note", wraps=True)),
)


@dataclass(frozen=True)
class InboxList:
    request: Request
    connection: Connection
    planner: Planner

    @cached_property
    def inbox(self) -> Inbox:
        return Inbox(self.connection, company_of(self.request).messages.current(self.connection), self.planner.today)

    @cached_property
    def chosen(self) -> dict[str, str]:
        return {name: value for name in FACETS if (value := typed(self.request, name))}

    def stakes(self, rows: np.ndarray | slice = slice(None)) -> np.ndarray:
        """Of each message's SKU, where the message tells of missing supply."""
        messages = self.inbox.messages
        codes, numbers = messages.facets["code"]
        ranking = company_of(self.request).ranker.ranking(self.connection)
        is_trouble = np.array([code in TROUBLE_CODES for code in codes], bool)[numbers[rows]]
        return np.where(is_trouble, ranking.stakes_of(messages.columns["sku_id"][rows])["sales_value"], np.nan)

    @cached_property
    def matches(self) -> Matches:
        filters = {name: [value] for name, value in self.chosen.items()}
        if (view := typed(self.request, "view")) in ("trouble", "advice") and "code" not in filters:
            codes = self.inbox.messages.facets["code"][0]
            filters["code"] = [code for code in codes if code and (code in TROUBLE_CODES) == (view == "trouble")]
        sought = window_for(self.request.query_params.get("q", ""), 1).words
        return self.inbox.matching(filters, sought, self.stakes)

    def choices(self, facet: str) -> Counter[str]:
        """With the one that is chosen, even if nothing is left of it."""
        counts = self.matches.counts[facet]
        return Counter({self.chosen[facet]: 0} | counts) if facet in self.chosen else counts

    def messages(self) -> Listing:
        return listing(self.request, self._page, _COLUMNS)

    def snoozed(self, size: int = 50) -> Listing:
        return listing(self.request, self.inbox.snoozed(), _SNOOZED, size=size)

    def _page(self, window: Window) -> Page:
        rows, columns = self.matches.rows, self.inbox.messages.columns
        if window.sort is None:
            page = rows[window.offset :][: window.limit]
        else:
            cells = (columns | {"sales_value": self.stakes(), "value": as_floats(columns["value"])})[window.sort]
            page = np.array(window.of(rows.tolist(), np.where(is_missing(cells), np.array(None), cells).tolist()), int)
        found = zip(self.inbox.records(page), self.stakes(page).tolist(), strict=True)
        return Page([row | {"sales_value": stake} | _next_step(row) for row, stake in found], len(rows))


def all_references(request: Request, planner: Planner) -> list[str]:
    """Of every page of the list that the address describes."""
    with reading(planner) as connection:
        found = InboxList(request, connection, planner)
        if typed(request, "view") == "snoozed":
            return [row["reference"] for row in found.snoozed(_EVERY_ROW).rows]
        return found.inbox.messages.references(found.matches.rows).tolist()


def _next_step(row: Record) -> dict[str, Any]:
    """The page that a message is about and, where there is nothing to accept, the step that deals with it."""
    code, sku = row["code"], {"item": row["item"], "location": row["location"]}
    if row["order"]:
        address = order_url(row["order"], "sales" if code == "beyond_horizon" else "supply")
    elif code == "overload":
        address = url("/capacity", resource=row["subject"])
    elif code == "out_of_control":
        address = url("/control/chart", chart=row["subject"])
    else:
        tabs = {"data": "/fields", "overbuy": "/orders", "late": "/orders", "blocked": "/orders", "frozen": "/orders"}
        address = url(f"/item{tabs.get(code, '')}", **sku) if row["item"] else "/"
    tone = "bad" if code in TROUBLE_CODES else "" if code == "data" else "warn"
    step = {"overdue": "Receive", "data": "Fill in", "overbuy": "Review"}.get(code)
    step = "Order" if code == "late" and not row["order"] else step
    on_worksheet = code in ("late", "overbuy") and row["vendor"]
    drafts = sku if row["has_sources"] else {"vendor": row["vendor"]}  # the plan may have turned to another vendor
    step_address = url("/buying/draft", **drafts) if on_worksheet else address
    found = {"address": address, "tone": tone, "is_advice": code in get_args(AdviceCode)}
    return found | {"step": step, "step_address": step_address}
