"""Jobs, and the state of the plan."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Body, HTTPException

from plenish.api.routing import Accepted, api_router, as_json, require_name
from plenish.planner.events import JobOutcome
from plenish.web.visit import CurrentPlanner, reading
from workers.jobs import Job, job_named, known_jobs
from workers.jobs.requests import JobRequest, load_request
from workers.jobs.status import Status

router = api_router("jobs")


@dataclass(frozen=True)
class JobInfo:
    job: str
    summary: str
    arguments: list[str]


def offered_jobs() -> dict[str, Job]:
    """The quick jobs are the workers' own: events have their route, and the sweep belongs to the schedule."""
    return {name: job for name, job in known_jobs().items() if not job.is_quick}


@router.get("/status")
@as_json
def read_status(planner: CurrentPlanner) -> Status:
    """The age of the plan, the latest runs, and whatever is waiting or stuck."""
    return planner.status()


@router.get("/jobs")
@as_json
def list_jobs() -> list[JobInfo]:
    """The jobs that can be run."""
    return [JobInfo(name, job.summary, job.parameters) for name, job in offered_jobs().items()]


@router.post("/jobs/{job}")
@as_json
def run_job(
    planner: CurrentPlanner, job: str, arguments: Annotated[dict[str, Any] | None, Body()] = None
) -> JobOutcome:
    """Runs a job. With a broker the answer is 202 at once, and /api/job-requests/{key} tells how it goes."""
    if require_name(job, job_named).name not in offered_jobs():
        raise HTTPException(404, f"{job} cannot be run from here. Jobs: {', '.join(offered_jobs())}.")
    job_named(job).check(arguments or {})  # so that none is taken for an option of `run`
    outcome = planner.run(job, **arguments or {})
    return Accepted(outcome) if outcome.status == "waiting" else outcome  # type: ignore[return-value]


@router.get("/job-requests/{key}")
@as_json
def read_job_request(planner: CurrentPlanner, key: str) -> JobRequest:
    """What has become of a job that was handed to the workers."""
    with reading(planner) as connection:
        request = load_request(connection, key)
    if request is None:
        raise HTTPException(404, f"No job was asked for under the key '{key}'.")
    return request
