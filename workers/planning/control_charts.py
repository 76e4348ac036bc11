"""Control charts on the stored readings, and their exceptions."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domain.columns import MISSING, Columns, find, is_missing, pick, stack, take, texts
from domain.entities.quality import ControlChart
from domain.errors import PlenishError
from domain.suggestions import did_you_mean
from domain.views.quality import ChartSummary
from engine.quality.monitoring import SPREAD_RULE, monitor
from persistence.database import Connection
from persistence.facts.entities import load_entities
from persistence.facts.inputs import read_input
from persistence.facts.measurements import store_causes
from persistence.planned.alerts import replace_alerts

EXCEPTION = "out_of_control"
_PATTERNS = {
    SPREAD_RULE: "the spread is outside its limits",
    "two_of_three": "two of three are beyond 2 sigma",
    "four_of_five": "four of five are beyond 1 sigma",
    "trend_of_six": "six in a row rise or fall",
    "run_of_eight": "eight in a row are on one side",
    "alternating_fourteen": "fourteen in a row change sides",
}


@dataclass(frozen=True)
class ChartState:
    summary: ChartSummary
    points: Columns
    """The columns of `ChartPoint`."""
    readings: Columns
    notes: list[str]


def chart_named(connection: Connection, code: str) -> ControlChart:
    charts = {chart.chart: chart for chart in load_entities(connection, ControlChart)}
    if code not in charts:
        raise PlenishError(f"There is no chart '{code}' in control_charts.{did_you_mean(code, charts)}")
    return charts[code]


def chart_state(connection: Connection, chart: ControlChart) -> ChartState:
    readings, causes = (read_input(connection, table, chart=chart.chart) for table in ("measurements", "chart_causes"))
    monitored = monitor(chart, readings)
    points, capability = monitored.points, monitored.capability
    explained = find(points["sample"], causes["sample"])
    points |= {name: pick(causes[name], explained) for name in ("cause", "correction")}
    points["signal"] = texts(map(_worded, *(points[name] for name in ("signals", "value", "lcl", "ucl"))))
    raised = points["new_signals"].astype(bool) & ~points["in_study"] & (not chart.stopped)
    points["is_open"] = raised & is_missing(points["cause"])

    latest = {name: points[name][-1] for name in ("center", "lcl", "ucl") if not np.isnan(points[name]).all()}
    verdict = {True: "acceptable", False: "not_acceptable", None: None}[monitored.acceptable]
    summary = ChartSummary(
        **chart.model_dump(include={"chart", "description", "kind", "item", "location", "lower_spec", "upper_spec"}),
        **{name: latest.get(name) for name in ("center", "lcl", "ucl")},
        status=monitored.status,
        samples=len(raised),
        open_signals=points["is_open"].sum(),
        sigma=monitored.sigma,
        cp=capability.cp,
        cpk=capability.cpk,
        fraction_outside=capability.fraction_outside,
        rating=capability.rating or verdict,
    )
    return ChartState(summary, points, take(readings, readings["sample"] >= chart.study_from), monitored.notes)


def refresh_signals(connection: Connection, charts: Sequence[ControlChart], *, are_all: bool = False) -> None:
    """Makes the exceptions of these charts agree with their readings. With `are_all`, any others are cleared."""
    states = [chart_state(connection, chart) for chart in charts]
    subjects = None if are_all else np.concatenate([_subjects(state.summary, state.points) for state in states])
    alerts = [_alerts(state.summary, take(state.points, state.points["is_open"])) for state in states]
    replace_alerts(connection, EXCEPTION, subjects, stack(alerts))


def record_cause(
    connection: Connection, code: str, sample: int | None, cause: str, correction: str | None
) -> list[int]:
    """For one sample, or for each of the chart's open signals. Returns the samples."""
    chart = chart_named(connection, code)
    points = chart_state(connection, chart).points
    samples = points["sample"][points["is_open"] if sample is None else points["sample"] == sample].tolist()
    if not samples:
        raise PlenishError(f"{code} has no " + ("open signal." if sample is None else f"sample {sample} on its chart."))
    store_causes(connection, [{"chart": code, "sample": n, "cause": cause, "correction": correction} for n in samples])
    refresh_signals(connection, [chart])
    return samples


def _worded(rules: tuple[str, ...], value: float, lcl: float, ucl: float) -> str | None:
    if not rules:
        return None
    side, limit = ("above the upper", ucl) if value > ucl else ("below the lower", lcl)
    return "; ".join(_PATTERNS.get(rule, f"{value:.6g} is {side} limit of {limit:.6g}") for rule in rules)


def _subjects(chart: ChartSummary, points: Columns) -> np.ndarray:
    return texts(f"{chart.chart}, sample {sample}" for sample in points["sample"].tolist())


def _alerts(chart: ChartSummary, points: Columns) -> Columns:
    subjects, count = _subjects(chart, points), len(points["sample"])
    return {
        "subject": subjects,
        "item": np.full(count, chart.item, object),
        "location": np.full(count, chart.location, object),
        "date": points["date"],
        "quantity": np.full(count, MISSING),
        "message": texts(
            f"Chart {subject}: {signal}" for subject, signal in zip(subjects, points["signal"], strict=True)
        ),
    }
