"""Who is asking, and the planner that works for them."""

import hmac
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, HTTPException, Request

from domain.errors import PlenishError
from plenish.planner import Planner
from plenish.web.entered import Company
from workers.actions.access import Role
from workers.running.database import Connection, Database


@dataclass(frozen=True)
class Visitor:
    name: str
    role: Role
    session: str | None
    """The secret in a browser's cookie. None for a program with a bearer token."""
    scenario: str | None = None
    """The one that the browser has entered."""

    @property
    def may_change(self) -> bool:
        return self.role == "planner"

    @property
    def csrf(self) -> str:
        """It differs by scenario, so that a form from one can never change another, or the live company."""
        purpose = f"csrf{self.scenario or ''}".encode()
        return hmac.new(self.session.encode(), purpose, "sha256").hexdigest() if self.session else ""


def visitor_of(request: Request) -> Visitor | None:
    return getattr(request.state, "visitor", None)


def require_planner(request: Request) -> None:
    """For a route that is open to viewers, but changes something in this request."""
    visitor = visitor_of(request)
    if visitor is None or not visitor.may_change:
        raise HTTPException(
            403, "A viewer may look, but not change anything. This needs a token with the planner role."
        )


def company_of(request: Request) -> Company:
    """The scenario that the browser has entered, else the live company."""
    return getattr(request.state, "entered", None) or request.app.state.live


def planner_of(request: Request) -> Planner:
    return company_of(request).planner


async def _current_planner(request: Request) -> Planner:
    return planner_of(request).acting_as(request.state.visitor.name)


async def _live_planner(request: Request) -> Planner:
    return request.app.state.planner.acting_as(request.state.visitor.name)


CurrentPlanner = Annotated[Planner, Depends(_current_planner)]
"""Shares the process's connections and network, and records changes under the visitor's name. Do not close it."""
LivePlanner = Annotated[Planner, Depends(_live_planner)]
"""The same for the live company, also while the browser is in a scenario."""


def database_of(planner: Planner) -> Database:
    return planner._database


@contextmanager
def reading(planner: Planner) -> Iterator[Connection]:
    """One snapshot, for the workers' reports."""
    with database_of(planner).read() as connection:
        yield connection


def follow_change(planner: Planner) -> None:
    """After an import: plans again here, or has the workers do so."""
    try:
        planner._react()
    except PlenishError as error:
        raise PlenishError(f"The change is stored, but the plan is not yet up to date. {error}") from error
