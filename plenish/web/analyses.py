"""Pages that work something out over the whole company, or from what was typed."""

import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from fastapi import HTTPException, Request, Response

from domain.errors import PlanChanged, PlenishError
from plenish.planner import Planner
from plenish.web.listing import is_about_a_list
from plenish.web.rendering import render
from plenish.web.visit import database_of, reading
from workers.reports.lookups import data_stamp, last_sku_id
from workers.running.database import DatabaseUnavailable

Found = TypeVar("Found")
_SMALL_COMPANY_SKUS = 2_000
_MOST_KEPT = 4
_TURNS = threading.Semaphore(4)


@dataclass(frozen=True)
class Analysis(Generic[Found]):
    """Neither is set until it is asked for."""

    result: Found | None = None
    problem: str | None = None

    @property
    def status(self) -> int:
        return 422 if self.problem else 200

    @property
    def is_waiting(self) -> bool:
        return self.result is None and self.problem is None


class KeptAnalyses:
    """The latest results, so that sorting or paging one does not work it out again."""

    def __init__(self) -> None:
        self._results: dict[Hashable, Analysis[Any]] = {}

    def get(self, key: Hashable) -> Analysis[Any] | None:
        return self._results.get(key)

    def keep(self, key: Hashable, found: Analysis[Any]) -> None:
        self._results = dict([*self._results.items(), (key, found)][-_MOST_KEPT:])  # replaced whole: no lock is needed


def analyse(work: Callable[[], Found], *, when: object = True) -> Analysis[Found]:
    """A refusal is kept, to be shown beside the form that caused it. Only a few run at a time, so pages stay quick."""
    if not when:
        return Analysis()
    if not _TURNS.acquire(blocking=False):
        raise HTTPException(429, "Several analyses are under way. Try again in a moment.", {"Retry-After": "5"})
    try:
        return Analysis(work())
    except (DatabaseUnavailable, PlanChanged):
        raise
    except PlenishError as error:
        return Analysis(problem=str(error))
    finally:
        _TURNS.release()


def analyse_company(
    request: Request, planner: Planner, work: Callable[[], Found], *, when: object = None
) -> Analysis[Found]:
    """For work that depends on the address and the database alone.

    In a large company it waits for `run` in the address, unless `when` decides, and is kept until the data changes.
    """
    if is_small(planner):
        return analyse(work, when=when is None or when)
    with reading(planner) as connection:
        stamp = data_stamp(connection)
    asked = (pair for pair in request.query_params.multi_items() if not (pair[0] == "run" or is_about_a_list(pair[0])))
    key = (request.scope["path"], *asked, request.state.visitor.role, planner.today, database_of(planner).name, stamp)
    kept = request.app.state.analyses
    if (found := kept.get(key)) is None:
        found = analyse(work, when=is_asked(request) if when is None else when)
        if found.result is not None:
            kept.keep(key, found)
    return found


class ResultFollows(Exception):
    pass


def result_of(request: Request, planner: Planner, work: Callable[[], Found]) -> Found:
    """As `analyse_company`, for a page that has nothing to show without the result."""
    found = analyse_company(request, planner, work)
    if found.result is None:
        raise PlenishError(found.problem) if found.problem else ResultFollows
    return found.result


def result_follows(request: Request, _error: Exception) -> Response:
    return render(request, "result_follows.html", found=Analysis())


def is_small(planner: Planner) -> bool:
    with reading(planner) as connection:
        return last_sku_id(connection) <= _SMALL_COMPANY_SKUS


def is_asked(request: Request) -> bool:
    return "run" in request.query_params


def typed(request: Request, name: str) -> str | None:
    """A field of a form that was sent by GET. None if it is empty."""
    return request.query_params.get(name, "").strip() or None
