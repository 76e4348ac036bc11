"""run, status, worker and beat."""

import os
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from domain.errors import PlenishError
from plenish.cli.app import AsJson, command, open_planner
from plenish.cli.output import counted, print_json, print_table, say, shown, warn

if TYPE_CHECKING:
    from workers.jobs.status import Status

LogLevel = Annotated[Literal["debug", "info", "warning", "error"], typer.Option(help="The least that is logged.")]


@command("Operate", "run nightly --wait")
def run(
    context: typer.Context,
    job: Annotated[str | None, typer.Argument(help="Leave it out to list the jobs.", show_default=False)] = None,
    arguments: Annotated[list[str] | None, typer.Argument(metavar="[NAME=VALUE]...", show_default=False)] = None,
    wait: Annotated[bool, typer.Option("--wait", help="With a broker, return only when the job is done.")] = False,
    as_json: AsJson = False,
) -> None:
    """Run one job: here, or on a worker if there is a broker."""
    if job is None:
        _list_jobs(as_json)
        return
    named = dict(map(_named_argument, arguments or ()))
    with open_planner(context) as planner:
        outcome = planner.run(job, **{**named, "wait": wait})
    result = outcome.result if isinstance(outcome.result, dict) else {}
    warn([*result.get("warnings", ()), *result.get("notes", ())])
    if as_json:
        print_json(outcome)
    elif outcome.status == "waiting":
        say(f"The job {job} is handed to the workers. `plenish status` follows it.")
    else:
        figures = result.get("counts") or {name: value for name, value in result.items() if isinstance(value, int)}
        counts = ", ".join(f"{name.replace('_', ' ')} {shown(count)}" for name, count in figures.items())
        say(f"The job {job} is done{f': {counts}' if counts else ''}.")


@command("Operate", "status")
def status(context: typer.Context, as_json: AsJson = False) -> None:
    """Show the age of the plan, the latest runs, and whatever is waiting or stuck."""
    with open_planner(context) as planner:
        state = planner.status()
    if as_json:
        print_json(state)
        return
    say(_headline(state), "bold")
    if running := state.running:
        say(f"Running: {running.job}, stage {running.stage}, {running.shards_done} of {running.shards} shards done")
    if state.oldest_waiting_seconds is not None:
        waiting = f"{counted(state.skus_waiting, 'SKU')} and {counted(len(state.waiting_jobs), 'job')}"
        say(f"Waiting: {waiting}, the oldest for {_duration(state.oldest_waiting_seconds)}")
    depths = ", ".join(f"{count:,} in {queue}" for queue, count in state.queues.items())
    brokers = {"none": "none, so jobs run in the calling process", "down": "cannot be reached", "up": f"up; {depths}"}
    say(f"Broker: {brokers[state.broker]}")
    say(f"Events: {state.parked_events:,} parked, {state.rejected_events:,} rejected")
    if state.unsettled_events:
        say()
        rows = ([event.id, event.status, event.reason] for event in state.unsettled_events)
        print_table(["event", "status", "reason"], rows, "To settle with `plenish retry` or `plenish dismiss`")
    if state.failed_jobs:
        say()
        jobs = ([job.job, job.status, job.attempts, job.error] for job in state.failed_jobs)
        print_table(["job", "status", "attempts", "error"], jobs, "Failed jobs, to start again with `plenish run`")
    if state.runs:
        say()
        runs = ([r.run, r.job, f"{r.started_at.astimezone():%F %T}", r.seconds, r.status, r.error] for r in state.runs)
        print_table(["run", "job", "started", "seconds", "status", "error"], runs, "Latest runs")


@command("Operate", "worker --broker redis://localhost:6379/0")
def worker(
    context: typer.Context,
    concurrency: Annotated[int, typer.Option(min=1, help="Processes, besides the one kept for events.")] = 2,
    queue: Annotated[
        Literal["all", "events", "runs"], typer.Option(help="Take only events, or only long runs.")
    ] = "all",
    log_level: LogLevel = "info",
) -> None:
    """Start a Celery worker."""
    from workers.running.broker import QUEUES

    queues = ",".join(name for kind, name in QUEUES.items() if queue in ("all", kind))
    processes = concurrency + (queue == "all")
    options = [f"--concurrency={processes}", f"--queues={queues}", f"--hostname=plenish-{os.getpid()}@%h"]
    _start_celery(context, "worker", log_level, *options, "--without-gossip", "--without-mingle")


@command("Operate", "beat --broker redis://localhost:6379/0")
def beat(context: typer.Context, log_level: LogLevel = "info") -> None:
    """Start the schedule: the nightly cycle, the weekly transfers and the sweep."""
    _start_celery(context, "beat", log_level)


def _start_celery(context: typer.Context, program: str, log_level: str, *options: str) -> None:
    if scenario := context.find_root().params["scenario"]:
        raise PlenishError(f"`plenish {program}` serves the live company, so it cannot run in the scenario {scenario}.")
    if not context.obj["broker"]:
        raise PlenishError(f"`plenish {program}` needs a broker, such as --broker redis://localhost:6379/0.")
    os.environ.update({f"PLENISH_{name.upper()}": str(value) for name, value in context.obj.items() if value})
    with open_planner(context):  # a wrong database or broker is refused in plain words
        pass
    from workers.celery_app import app

    raise typer.Exit(app.start(["--quiet", program, f"--loglevel={log_level.upper()}", *options]) or 0)


def _list_jobs(as_json: bool) -> None:
    from workers.jobs import known_jobs

    jobs = [{"job": name, "arguments": job.parameters, "does": job.summary} for name, job in known_jobs().items()]
    if as_json:
        print_json(jobs)
    else:
        print_table(["job", "arguments", "does"], ([j["job"], " ".join(j["arguments"]), j["does"]] for j in jobs))


def _named_argument(text: str) -> tuple[str, Any]:
    """A value is text, unless it is a JSON list or object."""
    from plenish.json_text import NotJson, read_json

    name, equals, value = text.partition("=")
    if not equals:
        raise typer.BadParameter(f"'{text}' is not of the form NAME=VALUE, such as full=true.")
    try:
        return name.replace("-", "_"), read_json(value) if value.startswith(("[", "{")) else value
    except NotJson as refusal:
        raise typer.BadParameter(f"The value of {name} {refusal}.") from None


def _headline(state: "Status") -> str:
    if state.plan_date is None:
        return "There is no plan yet. Run `plenish plan FOLDER`, or try `plenish demo`."
    stored = f"The plan is for {state.plan_date}, stored {_duration(state.plan_age_seconds or 0)} ago"
    return f"{stored}, and is {'current' if state.is_current else 'out of date; `plenish run replan` catches up'}."


def _duration(seconds: float) -> str:
    for unit, length in (("day", 86400), ("hour", 3600), ("minute", 60)):
        if seconds >= 2 * length:
            return counted(int(seconds // length), unit)
    return counted(int(seconds), "second")
