"""Readings for the control charts."""

from typing import Any

from domain.entities.quality import ControlChart, misfit_of
from domain.events.measurements import MeasurementTaken
from persistence.database import Connection
from persistence.facts.entities import load_entities
from persistence.facts.measurements import Place, add_measurements, last_place
from workers.actions.events.batch import Batch
from workers.actions.events.handlers import Rejected, handles


class _Readings:
    """A batch's readings. Each chart is judged once, when all are in."""

    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self.charts = {chart.chart: chart for chart in load_entities(connection, ControlChart)}
        self._last: dict[str, Place] = {}
        self._rows: list[dict[str, Any]] = []

    def add(self, chart: ControlChart, row: dict[str, Any], *, begins_sample: bool) -> None:
        last = self._last.get(chart.chart) or last_place(self._connection, chart.chart) or Place(0, 0)
        if begins_sample or last.reading >= chart.readings_a_sample or last.sample < chart.study_from:
            last = Place(max(last.sample + 1, chart.study_from), 0)
        place = self._last[chart.chart] = Place(last.sample, last.reading + 1)
        self._rows.append({"chart": chart.chart, **vars(place), **row})

    def write(self) -> None:
        from workers.planning.control_charts import refresh_signals

        if self._rows:
            add_measurements(self._connection, self._rows)
            refresh_signals(self._connection, [self.charts[code] for code in self._last])


@handles(MeasurementTaken)
def measure(batch: Batch, event: MeasurementTaken) -> None:
    batch.codes.check("control_charts", "chart", event.chart)
    if _Readings not in batch.parts:
        batch.parts[_Readings] = _Readings(batch.connection)
    readings: _Readings = batch.parts[_Readings]
    chart = readings.charts[event.chart]
    if (event.value is None) == (event.values is None):
        raise Rejected("give either value or values")
    values = [event.value] if event.value is not None else event.values or []
    if event.value is None and len(values) != chart.readings_a_sample:
        raise Rejected(
            f"values has {len(values)} readings, but a sample of {chart.chart} has {chart.readings_a_sample}"
        )
    for value in values:
        if misfit := misfit_of(chart, 1, value, event.size):
            raise Rejected(f"{misfit.column} {misfit.problem}")
    for number, value in enumerate(values):
        row = {"date": batch.day_of(event), "value": value, "size": event.size}
        readings.add(chart, row, begins_sample=event.value is None and number == 0)
