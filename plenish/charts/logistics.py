"""What-if networks, and the service of docks and pickers."""

from typing import TYPE_CHECKING

from plotly.graph_objects import Figure

from plenish.charts import OURS, REFERENCE, SERIES, TEMPLATE

if TYPE_CHECKING:
    from plenish.planner.logistics import DockSizing, NetworkWhatIf


def network_chart(what_if: "NetworkWhatIf") -> Figure:
    """Each design's stock, labelled with how far it is from the demand."""
    designs, figure = what_if.designs, Figure()
    distances = [f"<br>{km:,.0f} km away" if km >= 0 else "" for km in designs["mean_km"]]
    labels = [name + distance for name, distance in zip(designs["design"], distances, strict=True)]
    for column, name, colour in (("cycle_value", "cycle stock", OURS), ("safety_value", "safety stock", REFERENCE)):
        figure.add_bar(x=labels, y=designs[column], name=name, marker_color=colour, texttemplate="%{y:,.0f}")
    return figure.update_layout(
        template=TEMPLATE,
        title="The stock that each design needs",
        barmode="stack",
        bargap=0.5,
        xaxis={"type": "category", "tickangle": 0},
        height=340,
        yaxis_title="Mean stock value",
    )


def dock_chart(sizing: "DockSizing") -> Figure:
    """One curve a service point, with a large marker at the fewest servers that reach its target."""
    figure, needed = Figure(), sizing.points.set_index("point")["servers_needed"]
    for point, options in sizing.options.groupby("point"):
        figure.add_scatter(
            x=options["servers"].tolist(),
            y=options["service_level"],
            customdata=options["wait_minutes"],
            name=point,
            mode="lines+markers",
            marker={"size": [15 if servers == needed[point] else 6 for servers in options["servers"]], "opacity": 1},
            hovertemplate="%{x} servers: %{y:.1%} at once, mean wait %{customdata} minutes",
            cliponaxis=False,
        )
    return figure.update_layout(
        template=TEMPLATE,
        colorway=SERIES,
        title="Service by number of servers",
        showlegend=True,
        xaxis={"title": "Servers", "tickformat": "d"} | ({"dtick": 1} if needed.le(20).all() else {}),
        yaxis={"title": "Served at once", "tickformat": ".0%"},
    )
