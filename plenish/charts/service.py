"""What each fill rate costs in stock."""

from typing import TYPE_CHECKING

from plotly.graph_objects import Figure

from plenish.charts import ACTUAL, OURS, REFERENCE, TEMPLATE

if TYPE_CHECKING:
    from workers.reports.analysis.service import ServiceCurve


def service_chart(curve: "ServiceCurve") -> Figure:
    """Each point is labelled with the target that gave it. Stock is in money, or in pieces if nothing has a price."""
    in_money, points, figure = curve.stock_value_now is not None, curve.points, Figure()
    ours = [point.stock_value if in_money else point.stock for point in points]
    rival = [point.moving_average_value if in_money else point.moving_average_stock for point in points]
    for name, stock, colour in (("Plenish", ours, OURS), ("moving average", rival, REFERENCE)):
        figure.add_scatter(
            x=[point.fill_rate for point in points],
            y=stock,
            name=name,
            mode="lines+markers+text" if stock is ours else "lines+markers",
            text=[f"{100 * point.target:g}%" for point in points],
            textposition="bottom right",
            textfont_color=colour,
            marker_color=colour,
            hovertemplate="%{x:.1%} filled with %{y:,.0f} in stock",
            cliponaxis=False,
        )
    if now := curve.stock_value_now if in_money else curve.stock_now:
        figure.add_hline(now, line={"dash": "dot", "color": ACTUAL}, annotation_text="in stock today")
    return figure.update_layout(
        template=TEMPLATE,
        title=f"What service costs, {curve.first_day:%b %Y} to {curve.last_day:%b %Y}",
        xaxis={"title": "Demand filled from stock", "tickformat": ".1~%"},
        yaxis={"title": "Average stock value" if in_money else "Average stock, in pieces", "rangemode": "tozero"},
    )
