"""What a page says in place of its content while there is no plan."""

from fastapi import Depends, Request, Response

from plenish.web.rendering import render
from plenish.web.visit import CurrentPlanner, planner_of, reading
from workers.reports.lookups import holds_data, plan_state


class NoPlanYet(Exception):
    pass


def _require_plan(planner: CurrentPlanner) -> None:
    with reading(planner) as connection:
        if plan_state(connection).today is None:
            raise NoPlanYet


NEEDS_PLAN = [Depends(_require_plan)]
"""The `dependencies` of such a page."""


def first_steps(request: Request, _error: Exception) -> Response:
    with reading(planner_of(request)) as connection:
        return render(request, "first_steps.html", has_data=holds_data(connection))
