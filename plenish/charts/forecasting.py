"""Forecasts beside what happened."""

from typing import TYPE_CHECKING

from plenish.charts import ACTUAL, OURS, REFERENCE, TEMPLATE

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from plenish.planner.forecasting import Backtest

# A class that has all but stopped selling errs by thousands of percent, and would flatten the others.
_TALLEST_BAR = 200


def backtest_chart(backtest: "Backtest") -> "Figure":
    """Total demand and its forecasts by month, above the error and the bias of each class."""
    from plotly.subplots import make_subplots

    titles = ("Total demand by month", "Error, % of demand", "Bias, % (above 0: too high)")
    figure = make_subplots(2, 2, specs=[[{"colspan": 2}, None], [{}, {}]], subplot_titles=titles, vertical_spacing=0.16)
    months, scores = backtest.months, backtest.scores
    for name, colour, dash in (("demand", ACTUAL, "solid"), ("forecast", OURS, "solid"), ("naive", REFERENCE, "dot")):
        line = {"color": colour, "dash": dash}
        figure.add_scatter(x=months["month"], y=months[name], name=name, legendgroup=name, line=line, row=1, col=1)
    figure.update_traces(mode="lines+markers", marker_size=4, hovertemplate="%{x|%b %Y}: %{y:,.1f}")
    held_out = months["month"][months["forecast"].notna()]
    shade = {"fillcolor": OURS, "opacity": 0.06, "line_width": 0, "annotation_position": "top left"}
    figure.add_vrect(held_out.iloc[0], held_out.iloc[-1], row=1, col=1, annotation_text="held out", **shade)
    bars = (("forecast", "error_percent", 1), ("naive", "naive_error_percent", 1), ("forecast", "bias_percent", 2))
    for name, column, place in bars:
        look = {"marker_color": OURS if name == "forecast" else REFERENCE, "text": scores[column].round()}
        listing = {"name": name, "legendgroup": name, "showlegend": False, "hovertemplate": "%{x}: %{text}%"}
        figure.add_bar(
            x=scores["group"], y=scores[column].clip(upper=_TALLEST_BAR), row=2, col=place, **look, **listing
        )
    figure.update_traces(cliponaxis=False, textangle=0, textposition="outside", selector={"type": "bar"})
    figure.update_xaxes(type="category", row=2)
    figure.update_yaxes(rangemode="tozero")
    return figure.update_layout(template=TEMPLATE, title=f"Backtest of {len(backtest.skus):,} SKUs", height=760)
