"""One SKU's demand and stock."""

from statistics import NormalDist

from domain.columns import Columns
from plenish.charts import ACTUAL, ALARM, OURS, REFERENCE
from plenish.charts.plain import GREY, Plain, Records, bars, by_date, line

_BAND = 0.8
_OTHER_FLOWS = {
    "expired": ("Expires", ALARM, "x"),
    "as_substitute": ("Used as a substitute", ACTUAL, "triangle-down"),
    "unblocked": ("Unblocked", REFERENCE, "square"),
    "outputs": ("Comes as an output", REFERENCE, "diamond"),
    "from_substitutes": ("Covered by substitutes", ACTUAL, "triangle-up"),
    "passed_on": ("Passed on", REFERENCE, "triangle-right"),
}


def demand_chart(history: Columns, months: Records) -> Plain:
    """The history as bars, then the rows of demand_plan, with the band that one month's error suggests."""
    names, reach = [month["month"] for month in months], NormalDist().inv_cdf((1 + _BAND) / 2)
    data = [bars("History", history["month"].astype(str).tolist(), history["quantity"].tolist(), GREY)]
    if months and months[0]["sigma"]:
        low, high = ([max(m["quantity"] + side * reach * m["sigma"], 0) for m in months] for side in (-1, 1))
        look = {"fill": "toself", "fillcolor": f"{OURS}22", "mode": "none", "hoverinfo": "skip"}
        data.append({"name": f"{_BAND:.0%} band", "x": names + names[::-1], "y": high + low[::-1], **look})
    if any(month["statistical"] not in (None, month["quantity"]) for month in months):
        data.append(line("Statistical", names, [month["statistical"] for month in months], REFERENCE, dash="dot"))
    data.append(line("Forecast", names, [month["quantity"] for month in months], OURS))
    return by_date(data, "%b %Y")


def stock_chart(days: Records, order_point: float | None) -> Plain:
    """From the time-phased record by day."""
    dates = [day["start"] for day in days]
    stock = [day["projected_stock"] for day in days]
    data = [
        line("Projected stock", dates, stock, OURS, shape="hv", width=1.25)
        | {"fill": "tozeroy", "fillcolor": f"{OURS}14"}
    ]
    if min(stock) < 0:
        short = line("Short", dates, [min(level, 0) for level in stock], ALARM, shape="hv", width=0)
        data.append(short | {"fill": "tozeroy", "fillcolor": f"{ALARM}88", "hoverinfo": "skip"})
    for name, (label, colour, symbol) in _OTHER_FLOWS.items():
        if marked := [day for day in days if day[name]]:
            points = {"x": [day["start"] for day in marked], "y": [day[name] for day in marked]}
            data.append({"name": label, "mode": "markers", "marker": {"color": colour, "symbol": symbol}, **points})
    if days[0]["safety_stock"]:
        data.append(line("Safety stock", dates, [days[0]["safety_stock"]] * len(days), REFERENCE, dash="dash"))
    if order_point is not None:
        data.append(line("Order point", dates, [order_point] * len(days), ACTUAL, dash="dot", width=1))
    return by_date(data, "%a %d %b %Y")
