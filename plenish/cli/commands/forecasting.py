"""backtest and accuracy."""

from typing import TYPE_CHECKING, Annotated, Literal

import typer

from plenish.cli.app import AsJson, ItemFilter, LocationFilter, command, open_planner
from plenish.cli.next_step import Preview, apply_option, print_step
from plenish.cli.options import ChartFile
from plenish.cli.output import Money, counted, print_frame, print_json, print_table, say, warn

if TYPE_CHECKING:
    import pandas as pd

    from plenish.planner.forecasting import DriverForecast

_DRIFTING_SHOWN = 15
_NAIVE = "Naive repeats the last month. Error and bias are in % of demand; a bias above 0 means too high."


@command("Analyse", "backtest --months 6 --chart backtest.html")
def backtest(
    context: typer.Context,
    months: Annotated[
        int | None, typer.Option(min=1, help="Months to hold out.", show_default="a quarter of the history, up to 12")
    ] = None,
    by: Annotated[
        Literal["pattern", "abc", "method", "family", "location"], typer.Option(help="The classes.")
    ] = "pattern",
    item: ItemFilter = None,
    location: LocationFilter = None,
    chart: ChartFile = None,
    driver: Annotated[
        list[str] | None, typer.Option(help="Test a forecast from this driver; price:2 acts two months later.")
    ] = None,
    apply: Annotated[bool, apply_option("With --driver: store its forecasts where they did better.")] = False,
    preview: Preview = False,
    as_json: AsJson = False,
) -> None:
    """Test the forecasts on your own history, against the naive forecast or one from a driver such as price."""
    if driver and chart:
        raise typer.BadParameter("A forecast from drivers has no chart. Leave out --chart.")
    if driver:
        with open_planner(context) as planner:
            driven = planner.driver_forecast(
                driver, months=months, item=item, location=location, apply=apply, preview=preview
            )
        _print_driven(driven, as_json)
        return
    if apply or preview:
        raise typer.BadParameter("Only a forecast from a --driver can be applied.")
    with open_planner(context) as planner:
        result = planner.backtest(months=months, by=by, item=item, location=location)
    if chart:
        from plenish.charts import write_chart
        from plenish.charts.forecasting import backtest_chart

        write_chart(backtest_chart(result), chart)
    if as_json:
        print_json(result)
        return
    held_out = result.months.dropna()["month"]
    span = f"{held_out.iloc[0]:%Y-%m} to {held_out.iloc[-1]:%Y-%m}"
    _print_scores(result.scores, by, f"{counted(len(held_out), 'month')} ({span}), forecast from the history before")
    if chart:
        say(f"Chart written to {chart}.")


@command("Analyse", "accuracy --location MAIN")
def accuracy(
    context: typer.Context, item: ItemFilter = None, location: LocationFilter = None, as_json: AsJson = False
) -> None:
    """Show how past forecasts have fared, and which are drifting."""
    with open_planner(context) as planner:
        result = planner.accuracy(item=item, location=location)
    if as_json:
        print_json(result)
        return
    if result.scores.empty:
        say("No month has closed since a forecast was made for it. `plenish backtest` tests on the history instead.")
        return
    _print_scores(result.scores, "made", "Forecasts for the last twelve closed months")
    drifting = result.skus[result.skus["drift"].notna()]
    say()
    if drifting.empty:
        say("No SKU's forecast is drifting.")
        return
    worst = drifting.loc[(drifting["forecast"] - drifting["demand"]).abs().nlargest(_DRIFTING_SHOWN).index]
    print_frame(worst.round({"forecast": 1, "mad": 1}), f"{counted(len(drifting), 'SKU')} drifting")
    say("\nFor every SKU: plenish export forecast_accuracy")


def _print_scores(scores: "pd.DataFrame", group: str, title: str) -> None:
    headers = [group, "SKUs", "demand", "error %", "naive %", "bias %", "RMSSE", "naive RMSSE"]
    rows = (
        [
            row.group,
            row.skus,
            round(row.demand),
            *(round(share, 0) + 0.0 for share in (row.error_percent, row.naive_error_percent, row.bias_percent)),
            *map(Money, (row.rmsse, row.naive_rmsse)),
        ]
        for row in scores.itertuples()
    )
    print_table(headers, rows, title)
    say(f"\n{_NAIVE}")


def _print_driven(driven: "DriverForecast", as_json: bool) -> None:
    warn(driven.notes)
    if as_json:
        print_json(driven)
        return
    print_frame(driven.skus, "Errors in the held-out months, in % of demand")
    if len(driven.months):
        say()
        ahead = driven.months.assign(month=driven.months["month"].dt.strftime("%Y-%m"))
        print_frame(
            ahead.pivot(index=["item", "location"], columns="month", values="quantity").reset_index(), "Forecast"
        )
        print_step(driven.change, "plan with it where it did better")
