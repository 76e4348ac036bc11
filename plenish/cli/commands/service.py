"""service, place-stock, replay and turnover."""

from collections.abc import Callable
from typing import Annotated, Any, Literal

import typer

from plenish.cli.app import AsJson, ItemFilter, LocationFilter, command, open_planner
from plenish.cli.next_step import Preview, apply_option, print_step
from plenish.cli.options import SOLVER_SECONDS, ChartFile, TimeLimit
from plenish.cli.output import Money, counted, print_frame, print_json, print_table, rows_of, say, warn


class _Percent(float):
    """A share that a table shows as a percentage, aligned like any number."""

    def __format__(self, _: str) -> str:
        return f"{100 * float(self):.1f}%"


_REPLAY: dict[str, Callable[[Any], object]] = {
    "rule": str,
    "target": _Percent,
    "fill_rate": _Percent,
    "stock_months": Money,
    "stock_value": round,
    "short": round,
    "lost_sales": round,
}
_TURNOVER: dict[str, Callable[[Any], object]] = {
    "group": str,
    "skus": int,
    "yearly_usage": round,
    "share": _Percent,
    "stock": round,
    "turnover": Money,
    "planned_stock": round,
    "planned_turnover": Money,
}
_MOVES_SHOWN = 15
_Sample = Annotated[int, typer.Option(help="Replay a sample of at most this many SKUs.")]
_LeadTime = Annotated[int | None, typer.Option(help="Use this lead time for every SKU.")]
_Review = Annotated[int | None, typer.Option(help="Use this review interval for every SKU.")]


@command("Analyse", "service --chart service.html")
def service(
    context: typer.Context,
    skus: _Sample = 1500,
    lead_time_days: _LeadTime = None,
    review_days: _Review = None,
    item: ItemFilter = None,
    location: LocationFilter = None,
    chart: ChartFile = None,
    as_json: AsJson = False,
) -> None:
    """Show how much stock each fill rate, from 80% to 99%, would have taken on your history."""
    with open_planner(context) as planner:
        curve = planner.service(
            skus=skus, lead_time_days=lead_time_days, review_days=review_days, item=item, location=location
        )
    if chart:
        from plenish.charts import write_chart
        from plenish.charts.service import service_chart

        write_chart(service_chart(curve), chart)
    warn(curve.notes)
    if as_json:
        print_json(curve)
        return
    in_money, rows = curve.stock_value_now is not None, []
    for point in curve.points:
        ours, rival = point.stock, point.moving_average_stock
        if in_money:
            ours, rival = point.stock_value or 0, point.moving_average_value
        shares = _Percent(point.target), _Percent(point.fill_rate)
        mark = "your target" if point.target == curve.target else None
        rows.append([*shares, Money(point.stock_weeks), round(ours), rival and round(rival), mark])
    headers = ["target", "filled", "weeks of stock", "stock value" if in_money else "pieces", "by moving average", ""]
    print_table(headers, rows, f"{counted(curve.skus, 'SKU')}, replayed from {curve.first_day} to {curve.last_day}")
    worth = f", worth {curve.stock_value_now:,.0f}" if in_money else ""
    say(f"\nIn stock today: {curve.stock_now:,.0f} pieces{worth}." + (f" The chart is in {chart}." if chart else ""))
    say("The moving average is tuned with hindsight to the same fill. To choose: plenish settings fill_rate 0.9")


@command("Analyse", "place-stock --preview", name="place-stock")
def place_stock(
    context: typer.Context,
    item: Annotated[str | None, typer.Option(help="Only this item, and all that is connected with it.")] = None,
    time_limit: TimeLimit = SOLVER_SECONDS,
    apply: Annotated[bool, apply_option("Have every plan keep this placement.")] = False,
    preview: Preview = False,
    as_json: AsJson = False,
) -> None:
    """Find where in the network safety stock serves customers for the least value."""
    with open_planner(context) as planner:
        placed = planner.place_stock(item=item, apply=apply, preview=preview, time_limit=time_limit)
    warn(placed.notes)
    if as_json:
        print_json(placed)
        return
    headers = ["level", "SKUs", "stocked now", "stocked after", "value now", "value after"]
    print_table(
        headers,
        placed.levels.round().astype(int).to_numpy().tolist(),
        "Safety stock by level; 0 is nearest the customer",
    )
    if placed.value >= placed.value_before:
        say(f"\nThe safety stock is worth {placed.value:,.0f}. No other placement was found to need less.")
        if placed.change and placed.change.rows:
            print_step(placed.change, "plan with this placement")
        return
    moves = (placed.skus["value"] - placed.skus["value_before"]).abs()
    say()
    largest = placed.skus.loc[moves[moves > 0].nlargest(_MOVES_SHOWN).index]
    print_frame(largest.drop(columns=["level", "value_before", "value"]), "The largest moves")
    saving = 1 - placed.value / placed.value_before
    say(
        f"\nSafety stock would be worth {placed.value:,.0f} instead of {placed.value_before:,.0f}: {saving:.1%} less.",
        "bold",
    )
    print_step(placed.change, "plan with this placement")


@command("Analyse", "replay --target 0.95 --target 0.99 --chart fill.html")
def replay(
    context: typer.Context,
    target: Annotated[
        list[float] | None, typer.Option(help="A fill target; repeat it for more.", show_default="0.9, 0.95, 0.98")
    ] = None,
    months: Annotated[int, typer.Option(help="How many of the last months to replay.")] = 24,
    skus: _Sample = 1500,
    lead_time_days: _LeadTime = None,
    review_days: _Review = None,
    item: ItemFilter = None,
    location: LocationFilter = None,
    chart: ChartFile = None,
    as_json: AsJson = False,
) -> None:
    """Show the fill rate and stock that each safety stock rule would have given on your history."""
    with open_planner(context) as planner:
        result = planner.replay(
            *([target] if target else []),
            months=months,
            skus=skus,
            lead_time_days=lead_time_days,
            review_days=review_days,
            item=item,
            location=location,
        )
    if chart:
        from plenish.charts import write_chart
        from plenish.charts.replay import replay_chart

        write_chart(replay_chart(result), chart)
    warn(result.notes)
    if as_json:
        print_json(result)
        return
    span = f"{result.first_month:%Y-%m} to {result.last_month:%Y-%m}"
    _print(result.rules, _REPLAY, f"{counted(result.skus, 'SKU')} replayed {result.step} by {result.step}, {span}")
    say("\nshort counts pieces a year." + (f" The chart is in {chart}." if chart else ""))


@command("Analyse", "turnover --by location")
def turnover(
    context: typer.Context,
    by: Annotated[Literal["class", "abc", "xyz", "location", "family"], typer.Option(help="The groups.")] = "class",
    location: LocationFilter = None,
    as_json: AsJson = False,
) -> None:
    """Show usage, stock and turnover by ABC/XYZ class, location or family."""
    with open_planner(context) as planner:
        groups = planner.turnover(by, location=location)
    if as_json:
        print_json(groups)
        return
    _print(groups, _TURNOVER, f"Turnover by {by}")
    say("\nUsage and stock are at cost, or in pieces if no item has a cost. For every SKU: plenish export classes")


def _print(frame: Any, formats: dict[str, Callable[[Any], object]], title: str) -> None:
    """Columns that are wholly empty are left out."""
    frame = frame.dropna(axis="columns", how="all")
    cells = ([None if value is None else formats[name](value) for name, value in row.items()] for row in rows_of(frame))
    print_table([name.replace("_", " ") for name in frame.columns], cells, title)
