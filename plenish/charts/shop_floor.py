"""Gantt charts, station loads, launch orders and savings."""

from itertools import cycle
from typing import TYPE_CHECKING

from plotly.graph_objects import Figure

from plenish.charts import ACTUAL, OURS, REFERENCE, SERIES, TEMPLATE

if TYPE_CHECKING:
    import pandas as pd

    from plenish.planner.shop_floor import DispatchList, LeanSavings, LineBalance, LineSequence, Postponement

_LEGEND_ON_TOP = {
    "legend": {"orientation": "h", "yanchor": "bottom", "y": 1.01, "x": 0, "traceorder": "normal"},
    "margin": {"t": 96, "r": 24, "b": 48},
}
_MOST_DATES, _MOST_BARS = 8, 15


def gantt_chart(dispatch: "DispatchList") -> Figure:
    """One lane a resource and one colour an item, over working days. The steps of late orders are hatched."""
    # The legend shows each item's first bar, which should not be a hatched one.
    figure, operations = Figure(), dispatch.operations.sort_values("days_late")
    for (item, steps), colour in zip(operations.groupby("item"), cycle(SERIES), strict=False):
        dates = {name: steps[name].dt.strftime("%d %b") for name in ("start", "end", "due")}
        figure.add_bar(
            name=item,
            y=steps["resource"],
            base=steps["start_day"].tolist(),
            x=(steps["end_day"] - steps["start_day"]).tolist(),
            orientation="h",
            text=steps["order"].str.removeprefix(f"{item} "),
            marker={"color": colour, "line": {"color": "white", "width": 1}},
            marker_pattern={
                "shape": ["/" if late else "" for late in steps["days_late"]],
                "solidity": 0.25,
                "fillmode": "overlay",
            },
            customdata=steps.assign(**dates)[["order", "quantity", "step", "start", "end", "due"]].to_numpy().tolist(),
            hovertemplate="%{customdata[0]}: %{customdata[1]} units, step %{customdata[2]}<br>"
            "%{customdata[3]} to %{customdata[4]}, due %{customdata[5]}",
        )
    figure.update_traces(textposition="inside", insidetextanchor="middle", textangle=0)
    axis: dict[str, object] = {"title": "Working days (hatched: the order is late)", "rangemode": "tozero"}
    if operations["location"].nunique() == 1:  # locations may keep different calendars
        dated = dict(zip(operations["start_day"] // 1, operations["start"], strict=True))
        dated |= dict(zip(-(-operations["end_day"] // 1) - 1, operations["end"], strict=True))
        days: list[float] = []
        for day in sorted(dated):
            if not days or day - days[-1] >= max(dated) / _MOST_DATES:
                days.append(day)
        axis |= {"tickvals": days, "ticktext": [f"{dated[day]:%a<br>%d %b}" for day in days], "tickangle": 0}
    resources = sorted(set(operations["resource"]))
    return figure.update_layout(
        template=TEMPLATE,
        title=f"Least {dispatch.objective.replace('_', ' ')}" if dispatch.objective else f"By the rule {dispatch.rule}",
        barmode="overlay",
        height=220 + 48 * len(resources),
        **_LEGEND_ON_TOP,
        showlegend=operations["item"].nunique() <= len(SERIES),
        uniformtext={"minsize": 9, "mode": "hide"},
        xaxis=axis | {"showgrid": True},
        yaxis={"type": "category", "categoryorder": "array", "categoryarray": resources[::-1]},
    )


def balance_chart(balance: "LineBalance") -> Figure:
    """Each station's elements stacked, under the cycle time that the rate calls for."""
    placed, figure = balance.elements.dropna(subset="station"), Figure()
    figure.add_bar(
        x=placed["station"].tolist(),
        y=placed["average_minutes"].tolist(),
        text=placed["description"].fillna(placed["element"]),
        customdata=placed["element"],
        marker={"color": OURS, "line": {"color": "white", "width": 1.5}},
        textposition="inside",
        insidetextanchor="middle",
        textangle=0,
        hovertemplate="%{customdata}: %{text}, %{y:.2f} minutes<extra></extra>",
    )
    if required := balance.required_cycle_time:
        label = f"{required:.2f} minutes for {balance.units_per_day:,.4g} a day"
        figure.add_hline(required, line={"dash": "dot", "color": REFERENCE}, annotation_text=label)
    return figure.update_layout(
        template=TEMPLATE,
        title=f"Stations of {balance.line}",
        barmode="stack",
        height=420,
        uniformtext={"minsize": 9, "mode": "hide"},
        xaxis={"title": "Station", "dtick": 1},
        yaxis={"title": "Minutes on the average unit", "range": [0, 1.1 * max(required or 0, balance.cycle_time)]},
    )


def sequence_chart(sequence: "LineSequence") -> Figure:
    """The work in each unit, in the order of launch."""
    figure, jobs = Figure(), sequence.jobs
    for (item, own), colour in zip(jobs.groupby("item"), cycle(SERIES), strict=False):
        figure.add_bar(
            name=item,
            x=own["position"].tolist(),
            y=own["minutes"].tolist(),
            hovertext=own["options"].fillna(""),
            marker_color=colour,
        )
    return figure.update_layout(
        template=TEMPLATE,
        title=f"{sequence.line} on {sequence.day:%a %d %b %Y}",
        barmode="overlay",
        height=340,
        **_LEGEND_ON_TOP,
        showlegend=True,
        xaxis={"title": "Position", "dtick": len(jobs) // 20 + 1},
        yaxis={"title": "Minutes of work"},
    )


def savings_chart(savings: "LeanSavings") -> Figure:
    """The SKUs that save most."""
    top = savings.skus.head(_MOST_BARS)
    top = top[top[["setup_saving", "lead_time_saving"]].fillna(0).any(axis=1)]
    bars = {"Setups and cycle stock": top["setup_saving"], "Safety stock": top["lead_time_saving"]}
    figure = _by_sku(top, bars, (OURS, REFERENCE))
    return figure.update_layout(
        title="Where shorter setups and lead times pay", barmode="relative", xaxis_title="Saved a year"
    )


def postponement_chart(postponement: "Postponement") -> Figure:
    """The safety stock of each product, both ways."""
    top = postponement.products.nlargest(_MOST_BARS, "yearly_saving")
    bars = {"Options built in": top["built_in_value"], "Options fitted late": top["postponed_value"]}
    return _by_sku(top, bars, (ACTUAL, OURS)).update_layout(title="Safety stock at cost", barmode="group")


def _by_sku(skus: "pd.DataFrame", bars: dict[str, "pd.Series"], colours: tuple[str, str]) -> Figure:
    figure, names = Figure(), skus["item"] + " at " + skus["location"]
    for (name, values), colour in zip(bars.items(), colours, strict=True):
        look = {"orientation": "h", "marker_color": colour, "hovertemplate": "%{y}: %{x:,.2f}"}
        figure.add_bar(name=name, y=names, x=values.fillna(0).tolist(), **look)
    return figure.update_layout(
        template=TEMPLATE,
        height=220 + 24 * len(skus),
        **_LEGEND_ON_TOP,
        yaxis={"autorange": "reversed", "ticksuffix": " "},
    )
