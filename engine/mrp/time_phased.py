"""The day-by-day records of SKUs."""

from dataclasses import dataclass

import numpy as np

from domain.columns import Columns, find, stack
from engine.mrp.inputs import Layout, PlanInputs, lay_out
from engine.mrp.kernel.records import Outcome, Results
from engine.mrp.planning import net_below
from engine.records import Records

SKU_DAYS_A_BATCH = 1_000_000
"""The records of all SKUs at once would not fit in memory."""
OTHER_FLOWS = {"unblocked": 1, "outputs": 1, "from_substitutes": 1, "passed_on": 1, "as_substitute": -1, "expired": -1}
"""With their signs, in the order of the kernel's record."""


@dataclass(frozen=True)
class TimePhased:
    """Each series is in micros, by SKU and by day from today."""

    on_hand: np.ndarray
    safety_stock: np.ndarray
    sales: np.ndarray
    dependent: np.ndarray
    forecast: np.ndarray
    scheduled: np.ndarray
    """Open and firm orders, on their due dates."""
    planned: np.ndarray
    """Planned orders at their real arrival; for a phantom, what it passes on."""
    others: dict[str, np.ndarray]
    """Those of `OTHER_FLOWS`, unless all the SKUs are plain."""
    outcomes: Records[Outcome]
    """What the review of each SKU found."""

    @property
    def required(self) -> np.ndarray:
        return self.sales + self.dependent + self.forecast

    @property
    def projected(self) -> np.ndarray:
        """Stock at the end of each day."""
        return self.on_hand[:, None] + (self.scheduled + self.planned + self.other - self.required).cumsum(axis=1)

    @property
    def other(self) -> np.ndarray | int:
        """What the other flows add, less what they take."""
        return sum(OTHER_FLOWS[name] * series for name, series in self.others.items())


def batches(count: int, horizon: int) -> list[slice]:
    size = max(SKU_DAYS_A_BATCH // (horizon + 1), 1)
    return [slice(first, first + size) for first in range(0, max(count, 1), size)]


def lay_out_recorded(inputs: PlanInputs, rows: np.ndarray) -> Layout:
    """Netting then keeps the records of the distinct SKUs `rows`, in that order."""
    layout = lay_out(inputs, rows)
    layout.inputs.skus["record"] = find(layout.rows, rows)
    return layout


def time_phased(layout: Layout, netted: Results) -> TimePhased:
    places = np.argsort(layout.inputs.skus["record"])[len(layout.rows) - len(netted.records) :]
    skus, (sales, dependent, forecast, scheduled, planned, *more) = (
        layout.inputs.skus[places],
        netted.records.swapaxes(0, 1),
    )
    others = dict(zip(OTHER_FLOWS, more, strict=False))
    return TimePhased(
        skus["on_hand"],
        skus["safety_stock"],
        sales,
        dependent,
        forecast,
        scheduled,
        planned,
        others,
        netted.outcomes[places],
    )


def unconsumed_forecast(inputs: PlanInputs, rows: np.ndarray) -> Columns | None:
    """The row, day and quantity of each forecast requirement of these SKUs; None if they have no forecast."""
    network = inputs.network
    is_forecast = np.isin(network.skus["id"], inputs.demand.sku_id)
    rows, parts = rows[np.isin(rows, network.with_partners(np.flatnonzero(is_forecast)))], []
    for batch in batches(len(rows), inputs.times.horizon) if len(rows) else ():
        layout = lay_out_recorded(inputs, rows[batch])
        forecast = time_phased(layout, net_below(inputs, layout)).forecast
        place, day = np.nonzero(forecast)
        parts.append({"row": rows[batch][place], "day": day, "quantity": forecast[place, day]})
    return stack(parts) if parts else None
