"""The parts of a chart by date, as plain dictionaries: a page cannot wait for Plotly's validation."""

from collections.abc import Mapping, Sequence
from typing import Any

Records = Sequence[Mapping[str, Any]]
Plain = dict[str, Any]
GREY = "#a9b4bf"


def bars(name: str, x: list[Any], y: list[Any], colour: str) -> Plain:
    return {"type": "bar", "name": name, "x": x, "y": y, "marker": {"color": colour}}


def line(name: str, x: list[Any], y: list[Any], colour: str, **look: Any) -> Plain:
    return {"mode": "lines", "name": name, "x": x, "y": y, "line": {"color": colour, "width": 2, **look}}


def by_date(data: list[Plain], date_format: str, unit: str | None = None, **layout: Any) -> Plain:
    y_axis = {"rangemode": "tozero", "gridcolor": "#edf0f3", "zerolinecolor": GREY, "ticksuffix": " "}
    layout |= {
        "hovermode": "x unified",
        "showlegend": True,
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
        "xaxis": {"type": "date", "showgrid": False, "hoverformat": date_format},
        "yaxis": y_axis | {"title": {"text": unit}, "hoverformat": ",.1~f", "automargin": True},
    }
    return {"data": data, "layout": layout}
