"""Control charts and cycle counts."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import TYPE_CHECKING, Any

from domain.errors import PlenishError
from domain.fields import Day, Text
from domain.tables import describe, table_named
from domain.views import quality as views
from plenish.files.formats import as_frame
from plenish.planner.frames import frame_of
from plenish.planner.tables import Tables

if TYPE_CHECKING:
    import pandas as pd

    from domain.settings.logistics import CountMethod
    from workers.studies.cycle_counts import AccuracyBy


@dataclass(frozen=True)
class ControlChartResult:
    summary: dict[str, Any]
    """Its row of `control_charts()`."""
    points: "pd.DataFrame"
    readings: "pd.DataFrame"
    notes: list[str]


@dataclass(frozen=True)
class CycleCounts:
    date: date
    method: str
    tasks: "pd.DataFrame"


@dataclass(frozen=True)
class RecordAccuracy:
    since: date
    by: str
    tolerance: float
    counts: int
    accuracy: float | None
    """The share of all the counts that were within the tolerance."""
    groups: "pd.DataFrame"


class Quality(Tables):
    def control_charts(self) -> "pd.DataFrame":
        """Each chart's status, limits, capability and open signals."""
        from domain.entities.quality import ControlChart
        from workers.planning.control_charts import chart_state
        from workers.reports.lookups import load_entities

        with self._database.read() as connection:
            charts = load_entities(connection, ControlChart)
            return frame_of(views.ChartSummary, [chart_state(connection, chart).summary for chart in charts])

    def control_chart(self, chart: str) -> ControlChartResult:
        """One chart's samples from its study on, each with its limits and the rules that it breaks."""
        from workers.planning.control_charts import chart_named, chart_state

        with self._database.read() as connection:
            state = chart_state(connection, chart_named(connection, chart))
        points = as_frame(describe(views.ChartPoint), state.points)
        readings = as_frame(table_named("measurements"), state.readings)
        return ControlChartResult(state.summary.model_dump(), points, readings, state.notes)

    def record_cause(
        self, chart: str, cause: str, *, sample: int | None = None, correction: str | None = None
    ) -> list[int]:
        """Explains one sample, or all of a chart's open signals, and clears their exceptions. Returns the samples."""
        from workers.loading.naming import checked
        from workers.planning.control_charts import record_cause

        if not checked("cause", Text, cause).strip():
            raise PlenishError("The cause is empty. Say what was found.")
        correction = checked("correction", Text | None, correction or None)
        with self._database.write() as connection:
            return record_cause(connection, chart, sample, cause.strip(), correction)

    def cycle_counts(
        self,
        *,
        location: str | None = None,
        method: "CountMethod | None" = None,
        per_day: int | None = None,
        dry_run: bool = False,
    ) -> CycleCounts:
        """The SKUs to count today, the same all day. `method` and `per_day` replace the settings.

        With `dry_run`, a list that is drawn is not kept for the day.
        """
        from workers.studies.cycle_counts import count_list

        today = self.today
        drawn = count_list(self._database, today, location, method, per_day, keep=not dry_run)
        return CycleCounts(today, drawn.method, as_frame(describe(views.CountTask), drawn.tasks))

    def record_accuracy(
        self, *, by: "AccuracyBy" = "month", since: date | str | None = None, location: str | None = None
    ) -> RecordAccuracy:
        """How often counts agreed with the records, and the value of the differences; by default over a year."""
        from workers.loading.naming import checked
        from workers.studies.cycle_counts import record_accuracy

        first = self.today - timedelta(365) if since is None else checked("since", Day, since)
        with self._database.read() as connection:
            found = record_accuracy(connection, by, first, location)
        counts, accurate = (int(found.groups[name].sum()) for name in ("counts", "accurate"))
        groups = as_frame(describe(views.AccuracyGroup), found.groups)
        return RecordAccuracy(
            first, by, found.tolerance, counts, round(accurate / counts, 4) if counts else None, groups
        )
