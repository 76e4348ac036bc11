"""Today: the inbox, and what to release."""

from typing import Any, Literal

from fastapi import APIRouter, Request, Response

from plenish.web.first_steps import NEEDS_PLAN
from plenish.web.inbox_list import InboxList
from plenish.web.navigation import in_navigation
from plenish.web.release_lists import ReleaseLists
from plenish.web.rendering import render
from plenish.web.visit import CurrentPlanner, reading
from workers.reports.lookups import data_stamp, tables_in_use

router = APIRouter()
in_navigation("Daily", "Today", "/", 10, also=("/inbox", "/release"))

View = Literal["inbox", "trouble", "advice", "release", "firm", "snoozed"]


@router.get("/", dependencies=NEEDS_PLAN)
def today(request: Request, planner: CurrentPlanner, view: View = "inbox") -> Response:
    """`trouble` and `advice` are the two halves of the inbox."""
    tab = "inbox" if view in ("trouble", "advice") else view
    with reading(planner) as connection:
        lists, messages = ReleaseLists(request, connection), InboxList(request, connection, planner)
        lines = {
            "inbox": messages.messages,
            "release": lists.releases,
            "firm": lists.firm_orders,
            "snoozed": messages.snoozed,
        }[tab]()
        values: dict[str, Any] = {"agenda": lists.agenda, "day": lists.day, "due_by": lists.due_by}
        values |= {"inbox": messages.inbox, "messages": messages}
        values["doubts"] = lists.doubts() if tab == "release" else []
        values["has_stock"] = bool(tables_in_use(connection, ("stock",)))
        is_behind = tab in ("inbox", "release") and lists.ranking.stamp != data_stamp(connection)
    return render(request, f"today/{tab}.html", view=view, tab=tab, lines=lines, ranks_are_behind=is_behind, **values)
