"""Runs, events, and work that is stuck."""

import json
from typing import Annotated, Literal

from fastapi import APIRouter, Form, Request, Response

from domain.errors import PlenishError
from domain.tables import table_named
from plenish.cli.output import counted
from plenish.files.options import Upload
from plenish.web.display import hundredths, own_address, shown, words
from plenish.web.listing import Col, listing
from plenish.web.navigation import in_navigation
from plenish.web.page_wording import for_page
from plenish.web.rendering import redirect, render
from plenish.web.visit import CurrentPlanner, database_of, reading
from workers.actions.events import PostReport
from workers.jobs.requests import load_request, supersede_failed
from workers.reports.lookups import FAILED, browse

router = APIRouter()
in_navigation("Data", "Activity", "/activity", 30)

_UNSETTLED = ("parked", "rejected")
_TONES = {"done": "good", "applied": "good", "failed": "bad", "rejected": "bad"}
_STATUS = Col("status", tone=lambda row: _TONES.get(row["status"], "warn"))
_MOST_REASONS, _MOST_COUNTS = 5, 8


@router.get("/activity")
def activity(request: Request, planner: CurrentPlanner, view: Literal["runs", "events"] = "runs") -> Response:
    runs, events = table_named("runs"), table_named("events")
    event_columns: list[Col | str] = [
        Col("id", "Event"),
        "type",
        _STATUS,
        "item",
        Col("reason", write=_worded, wraps=True),
    ]
    event_columns += [Col("received_at", "Received", minor=True), Col("actor", "By")]
    run_columns: list[Col | str] = ["run", Col("job", write=words), _STATUS, Col("started_at", "Started")]
    run_columns += [Col("seconds", write=hundredths), Col("actor", "By")]
    run_columns += [
        Col("counts", "Read and written", _counts, sortable=False, wraps=True),
        Col("error", write=_worded, wraps=True),
    ]
    with reading(planner) as connection:
        table, columns = (runs, run_columns) if view == "runs" else (events, event_columns)
        log = listing(request, lambda window: browse(connection, table, window), columns, size=25)
        stuck = listing(
            request, lambda w: browse(connection, events, w, status=_UNSETTLED), event_columns, name="stuck", size=10
        )
    return render(request, "data/activity.html", view=view, log=log, stuck=stuck, status=planner.status())


@router.post("/plan")
def plan(
    planner: CurrentPlanner, then: Annotated[str, Form()] = "/", full: Annotated[bool, Form()] = False
) -> Response:
    is_done = planner.run("nightly" if full else "replan").status == "done"
    return redirect(own_address(then), "The plan is up to date." if is_done else "The workers have been asked to plan.")


@router.post("/activity/events")
def post(planner: CurrentPlanner, events: Annotated[str, Form()]) -> Response:
    return _reported(planner.post(Upload("events", events.encode()), encoding="utf-8"))


@router.post("/activity/retry")
def retry(planner: CurrentPlanner, event: Annotated[str | None, Form()] = None) -> Response:
    return _reported(planner.retry(None if event is None else [event]))


@router.post("/activity/dismiss")
def dismiss(planner: CurrentPlanner, event: Annotated[str | None, Form()] = None) -> Response:
    dismissed = planner.dismiss(None if event is None else [event])
    return redirect("/activity?view=events", f"Dismissed {counted(len(dismissed), 'event')}. The log keeps each.")


@router.post("/activity/retry-job")
def retry_job(planner: CurrentPlanner, key: Annotated[str, Form()]) -> Response:
    with reading(planner) as connection:
        failed = load_request(connection, key.replace("\0", ""))
    if failed is None or failed.status not in FAILED:
        raise PlenishError("This job is no longer waiting to be tried again.")
    status = planner.run(failed.job, **failed.arguments).status
    if status == "done":  # it ran here, so no worker takes the failure off the list
        with database_of(planner).write() as connection:
            supersede_failed(connection, failed.job)
    return redirect("/activity", f"The job {failed.job} is {status}.")


def _reported(report: PostReport) -> Response:
    counts = {name: getattr(report, name) for name in ("applied", "duplicates", "stale", "parked", "rejected")}
    told = ["Events: " + (", ".join(f"{count:,} {name}" for name, count in counts.items() if count) or "none") + "."]
    told += [f"{event.id or 'No id'}: {event.reason}" for event in report.events if event.reason][:_MOST_REASONS]
    return redirect("/activity?view=events", "\n".join(told), warning=bool(report.parked or report.rejected))


def _worded(message: str | None) -> str:
    return for_page(message or "")


def _counts(stored: str) -> str:
    counts = [f"{shown(count)} {words(name)}" for name, count in json.loads(stored).items() if count]
    rest = [f"and {len(counts) - _MOST_COUNTS} more"] * (len(counts) > _MOST_COUNTS)
    return ", ".join(counts[:_MOST_COUNTS] + rest)
