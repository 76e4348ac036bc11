"""The load of a resource, and a SKU's master schedule."""

from plenish.charts import ACTUAL, ALARM, OURS, REFERENCE
from plenish.charts.plain import Plain, Records, bars, by_date, line

_PLANNED = "#8fc3e3"


def load_chart(periods: Records) -> Plain:
    """From rows of the capacity table. What exceeds the capacity has its own colour."""
    x, capacity = [str(period["start"])[:10] for period in periods], [period["capacity"] for period in periods]
    fitting = [min(period["load"], period["capacity"]) for period in periods]
    opened = [min(period["open_load"], period["capacity"]) for period in periods]
    data = [
        bars("Open and firm", x, opened, OURS),
        bars("Planned", x, [all_ - part for all_, part in zip(fitting, opened, strict=True)], _PLANNED),
        bars("Over capacity", x, [max(-period["variance"], 0) for period in periods], ALARM),
        line("Capacity", x, capacity, ACTUAL, shape="hvh"),
    ]
    return by_date(data, "%d %b %Y", "Hours", barmode="stack")


def schedule_chart(weeks: Records) -> Plain:
    """From one SKU's rows of the master_schedule table."""
    x = [week["week"] for week in weeks]
    data = [
        bars("Scheduled", x, [week["quantity"] for week in weeks], _PLANNED),
        bars("Sales orders", x, [week["booked"] for week in weeks], REFERENCE),
        line("Projected stock", x, [week["projected_stock"] for week in weeks], OURS),
    ]
    return by_date(data, "%d %b %Y", "Quantity", barmode="group")
