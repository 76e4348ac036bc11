"""Control charts, capability and record accuracy."""

from typing import TYPE_CHECKING

from plotly.graph_objects import Figure
from plotly.subplots import make_subplots

from plenish.charts import ACTUAL, ALARM, OURS, REFERENCE, TEMPLATE

if TYPE_CHECKING:
    import pandas as pd

    from plenish.planner.quality import ControlChartResult, RecordAccuracy

_PLOTTED = {
    "xbar_r": ("Mean", "Range"),
    "xbar_s": ("Mean", "Standard deviation"),
    "median_r": ("Median", "Range"),
    "individuals": ("Reading", "Moving range"),
    "p": ("Share defective",),
    "np": ("Defective units",),
    "c": ("Flaws",),
    "u": ("Flaws per unit",),
}


def control_chart(chart: "ControlChartResult", last: int = 200) -> Figure:
    """The latest samples between their limits, with the study shaded and each signal marked."""
    points, titles = chart.points.tail(last), _PLOTTED[chart.summary["kind"]]
    figure = make_subplots(len(titles), shared_xaxes=True, row_heights=[2, 1][: len(titles)], vertical_spacing=0.1)
    for row, (title, value, prefix) in enumerate(zip(titles, ("value", "spread"), ("", "spread_"), strict=False), 1):
        _draw_lines(figure, points, row, value, prefix)
        figure.update_yaxes(title=title, zeroline=False, row=row, col=1)
    for name, is_open, symbol in (("open signal", True, "circle"), ("other signal", False, "circle-open")):
        marked = points[points["signal"].notna() & (points["is_open"] == is_open)]
        figure.add_scatter(
            x=marked["sample"].tolist(),
            y=marked["value"],
            name=name,
            mode="markers",
            marker={"color": ALARM, "size": 13, "symbol": symbol, "line_width": 2 * (not is_open)},
            hovertext=marked["signal"],
            hoverinfo="text",
        )
    if len(study := points["sample"][points["in_study"]].tolist()):
        span = {"x0": study[0] - 0.5, "x1": study[-1] + 0.5, "y0": 0, "y1": 1, "yref": "paper"}
        label = {"text": "study", "textposition": "top left"}
        figure.add_shape(type="rect", **span, fillcolor="rgba(0,0,0,0.05)", line_width=0, layer="below", label=label)
    figure.update_xaxes(title="Sample", row=len(titles), col=1)
    title = chart.summary["description"] or chart.summary["chart"]
    return figure.update_layout(template=TEMPLATE, title=title, height=220 + 150 * len(titles))


def capability_chart(chart: "ControlChartResult") -> Figure:
    """Every reading from the study on, between the specification limits."""
    figure = Figure().add_histogram(x=chart.readings["value"], marker_color=OURS, name="readings")
    for column, name in (("lower_spec", "lower limit"), ("upper_spec", "upper limit")):
        if chart.summary[column] is not None:
            figure.add_vline(chart.summary[column], line={"color": ALARM, "dash": "dash"}, annotation_text=name)
    return figure.update_layout(
        template=TEMPLATE, title="Readings against the specification", yaxis_title="Readings", bargap=0.05
    )


def accuracy_chart(accuracy: "RecordAccuracy") -> Figure:
    groups = accuracy.groups
    figure = Figure().add_bar(
        x=groups["group"],
        y=groups["accuracy"],
        customdata=groups["counts"].tolist(),
        marker_color=OURS,
        hovertemplate="%{y:.1%} of %{customdata} counts<extra></extra>",
    )
    return figure.update_layout(
        template=TEMPLATE,
        title=f"Record accuracy by {'class' if accuracy.by == 'abc' else accuracy.by}",
        xaxis_type="category",
        yaxis={"title": "Counts that agreed", "tickformat": ".0%", "range": [0, 1]},
    )


def _draw_lines(figure: Figure, points: "pd.DataFrame", row: int, value: str, prefix: str) -> None:
    for column, name, line in (
        (f"{prefix}ucl", "limits", {"color": REFERENCE, "dash": "dash", "shape": "hvh"}),
        (f"{prefix}lcl", "lower limit", {"color": REFERENCE, "dash": "dash", "shape": "hvh"}),
        (f"{prefix}center", "center", {"color": ACTUAL, "width": 1}),
        (value, "samples", {"color": OURS}),
    ):
        figure.add_scatter(
            x=points["sample"].tolist(),
            y=points[column],
            name=name,
            line=line,
            mode="lines+markers" if column == value else "lines",
            showlegend=row == 1 and name != "lower limit",
            row=row,
            col=1,
        )
