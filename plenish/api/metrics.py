"""Figures for Prometheus. Those of the plan are read from the database at each scrape, so they cover all processes."""

import time
from collections.abc import Iterator

from fastapi import APIRouter, Request, Response
from prometheus_client import CollectorRegistry, Histogram, generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.registry import Collector
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from plenish.planner import Planner
from plenish.web.visit import CurrentPlanner, reading
from workers.reports.lookups import count_entries

root_router = APIRouter(tags=["operations"])
_EVENT_STATES = ("applied", "parked", "stale", "rejected", "dismissed")
_METHODS = ("GET", "HEAD", "POST", "PUT")
_SECONDS = (0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100)


def request_histogram() -> Histogram:
    labels = ("method", "route", "status")
    return Histogram("plenish_request_seconds", "Time to answer a request.", labels, registry=None, buckets=_SECONDS)


class RequestTiming:
    """Labels are the routes' templates, so that no caller can add to their number."""

    def __init__(self, app: ASGIApp, seconds: Histogram) -> None:
        self.app, self.seconds = app, seconds

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        began, status = time.perf_counter(), 500

        async def send_noting(message: Message) -> None:
            nonlocal status
            status = message.get("status", status)
            await send(message)

        try:
            await self.app(scope, receive, send_noting)
        finally:
            if scope["type"] == "http":
                method = scope["method"] if scope["method"] in _METHODS else "other"
                self.seconds.labels(method, _route_of(scope), status).observe(time.perf_counter() - began)


@root_router.get("/metrics", operation_id="read_metrics", response_class=Response)
def read_metrics(planner: CurrentPlanner, request: Request) -> Response:
    """The age of the plan and of waiting work, events by state, and request times, in Prometheus's text format."""
    registry = CollectorRegistry()
    registry.register(_PlanFigures(planner))
    registry.register(request.app.state.request_seconds)
    return Response(generate_latest(registry), media_type="text/plain; version=0.0.4")


class _PlanFigures(Collector):
    def __init__(self, planner: Planner) -> None:
        self.planner = planner

    def collect(self) -> Iterator[Metric]:
        status = self.planner.status()
        figures = {
            "plan_age_seconds": ("Since the plan was last stored.", status.plan_age_seconds),
            "plan_is_current": ("1 if the plan is for today and has taken in every change.", status.is_current),
            "oldest_pending_seconds": ("Age of the oldest waiting SKU or job.", status.oldest_waiting_seconds or 0),
            "skus_waiting": ("SKUs marked to be planned again.", status.skus_waiting),
            "jobs_waiting": ("Jobs handed to the workers and not yet done.", len(status.waiting_jobs)),
            "jobs_failed": ("Jobs parked or refused, and not done since.", len(status.failed_jobs)),
            "outbox_position": ("The last position in the outbox.", status.outbox_position),
            "broker_up": ("1 if the broker answers.", None if status.broker == "none" else status.broker == "up"),
        }
        for name, (meaning, value) in figures.items():
            if value is not None:
                yield GaugeMetricFamily(f"plenish_{name}", meaning, value=float(value))
        events = GaugeMetricFamily("plenish_events", "Events in the log, by state.", labels=["state"])
        with reading(self.planner) as connection:
            for state in _EVENT_STATES:
                events.add_metric([state], count_entries(connection, state))
        yield events


def _route_of(scope: Scope) -> str:
    if (template := getattr(scope.get("route"), "path", None)) is None:
        return "none"
    is_without_prefix = scope["path"].startswith("/api/") and not template.startswith("/api/")
    return f"/api{template}" if is_without_prefix else template
