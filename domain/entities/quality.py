"""What is measured on the shop floor, and what was counted in the stores."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from domain.chart_choices import ATTRIBUTE_KINDS, MAX_SUBGROUP, SUBGROUP_KINDS, ChartKind, parse_rules
from domain.fields import (
    Code,
    Count,
    Day,
    ItemCode,
    Key,
    LocationCode,
    Number,
    Quantity,
    Refers,
    SignedQuantity,
    Text,
    checked_by,
)
from domain.quantity import MAX_QUANTITY
from domain.tables import Entity

ChartCode = Annotated[Code, Refers("control_charts")]
Reading = Annotated[float, Field(ge=-MAX_QUANTITY, le=MAX_QUANTITY, allow_inf_nan=False)]
Units = Annotated[int, Field(ge=1, le=2**31 - 1)]
SampleNumber = Annotated[int, Field(ge=1, le=10**9)]


class ControlChart(Entity):
    """The control plan: one chart for each thing that is measured or inspected."""

    table = "control_charts"

    chart: Annotated[Code, Key]
    """The chart's code."""
    kind: ChartKind
    """Measured: xbar_r, xbar_s, median_r, individuals. Defective units: p, np. Flaws: c, u."""
    description: Text | None = None
    """What is measured, and in what unit."""
    item: ItemCode | None = None
    """The item that its exceptions are listed under."""
    location: LocationCode | None = None
    """And the location."""
    subgroup_size: Units | None = None
    """Readings in a sample, or units inspected. Needed for xbar_r, xbar_s, median_r and np."""
    study_from: SampleNumber = 1
    """The first sample of the study that sets the limits. Raise it to start again after the process has changed."""
    study_samples: Annotated[Count, Field(ge=2)] = 20
    """Samples in that study. Once they are in, the limits stand and later samples are tested."""
    lower_spec: Reading | None = None
    """The least that the specification allows for one piece."""
    upper_spec: Reading | None = None
    """The most that it allows."""
    acceptable_limit: Number | None = None
    """The highest acceptable share defective (p, np) or flaws per unit (c, u)."""
    rules: Annotated[Code, checked_by(parse_rules)] | None = None
    """The rules that signal, such as `beyond_limits run_of_eight`. Empty: all that suit the chart."""
    stopped: bool = False
    """A stopped chart keeps its readings and raises no exceptions."""

    @property
    def readings_a_sample(self) -> int:
        return (self.subgroup_size or 1) if self.kind in SUBGROUP_KINDS else 1


@dataclass(frozen=True)
class Misfit:
    column: str
    problem: str


def misfit_of(chart: ControlChart, reading: int, value: float, size: int | None) -> Misfit | None:
    """Why the chart cannot take this reading, whether it is imported or posted; None if it can."""
    named, units = f"the {chart.kind} chart {chart.chart}", size or chart.subgroup_size
    if reading > chart.readings_a_sample:
        return Misfit("reading", f"is beyond the {chart.readings_a_sample} that a sample of {named} has")
    if chart.kind in ("p", "u") and not units:
        return Misfit("size", f"is needed for {named}, which has no subgroup_size")
    if chart.kind not in ("p", "u") and size not in (None, chart.subgroup_size or 1):
        return Misfit("size", f"cannot vary on {named}. Leave it out, or use a p or u chart")
    if chart.kind in ATTRIBUTE_KINDS and (value < 0 or value % 1):
        return Misfit("value", f"must be a count for {named}: 0, 1, 2 …")
    if chart.kind in ("p", "np") and units and value > units:
        return Misfit("value", f"is more than the {units} units inspected")
    return None


class Measurement(Entity):
    """The readings of the control charts. Each `measurement` event adds to them."""

    table = "measurements"

    chart: Annotated[ChartCode, Key]
    """The chart."""
    sample: Annotated[SampleNumber, Key]
    """The subgroup's number, rising with time."""
    reading: Annotated[int, Field(ge=1, le=MAX_SUBGROUP), Key] = 1
    """The reading's number within the sample."""
    date: Day
    """When it was taken."""
    value: Reading
    """What was measured, or the defective units or flaws that were found."""
    size: Units | None = None
    """Units inspected, for p and u. Empty: the chart's subgroup_size."""


class ChartCause(Entity):
    """Why a sample was out of control. Recording it clears the sample's exception."""

    table = "chart_causes"

    chart: Annotated[ChartCode, Key]
    """The chart."""
    sample: Annotated[SampleNumber, Key]
    """The sample that signalled."""
    cause: Annotated[Text, Field(min_length=1)]
    """What was found."""
    correction: Text | None = None
    """What was done about it."""


class PastCount(Entity):
    """Counts made before Plenish kept the ledger. They count for accuracy and for what is due, and move no stock."""

    table = "past_counts"
    shapes_plan = False

    item: Annotated[ItemCode, Key]
    """What was counted."""
    location: Annotated[LocationCode, Key]
    """Where."""
    date: Annotated[Day, Key]
    """When."""
    recorded: SignedQuantity
    """The balance on record."""
    counted: Quantity
    """What was found."""
