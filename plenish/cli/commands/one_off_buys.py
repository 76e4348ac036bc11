"""initial-buy, final-buy and season-buy."""

from typing import TYPE_CHECKING, Annotated

import typer

from plenish.cli.app import AsJson, LocationFilter, command, open_planner
from plenish.cli.next_step import Preview, apply_option, print_step
from plenish.cli.output import print_json, say, shown

if TYPE_CHECKING:
    from domain.views.buying import BuyAdvice

Goodwill = Annotated[float, typer.Option(help="The goodwill lost on a piece short, as a share of its cost.")]
ServiceLevel = Annotated[float | None, typer.Option(help="The chance that the stock lasts, instead of least cost.")]


@command("Buy", "initial-buy BELL --peer HELMET --peer LIGHT-SET", name="initial-buy")
def initial_buy(
    context: typer.Context,
    item: str,
    peer: Annotated[list[str] | None, typer.Option(help="A similar item.", show_default="its family")] = None,
    goodwill_rate: Goodwill = 0.3,
    location: LocationFilter = None,
    apply: Annotated[bool, apply_option("Store it as a firm order.")] = False,
    preview: Preview = False,
    as_json: AsJson = False,
) -> None:
    """Size the first buy of a new item from the first year of similar ones."""
    with open_planner(context) as planner:
        advice = planner.initial_buy(
            item, location=location, peers=peer or (), goodwill_rate=goodwill_rate, apply=apply, preview=preview
        )
    _print_advice(advice, as_json)


@command("Buy", "final-buy HANGER --years 5", name="final-buy")
def final_buy(
    context: typer.Context,
    item: str,
    years: Annotated[int, typer.Option(help="How long it must still be supplied.")],
    service_level: ServiceLevel = None,
    goodwill_rate: Goodwill = 0.5,
    markup_rate: Annotated[float, typer.Option(help="What a later rebuy costs on top, as a share.")] = 1,
    salvage_rate: Annotated[float, typer.Option(help="The share of its cost that a piece left over fetches.")] = 0,
    production_years: Annotated[int | None, typer.Option(help="How long the goods it serves were made.")] = None,
    scrap_rate: Annotated[float | None, typer.Option(help="The share of those goods scrapped each year.")] = None,
    scrap_free_years: Annotated[int, typer.Option(help="The age up to which none of them is scrapped.")] = 0,
    age: Annotated[
        int | None, typer.Option(help="Years since they were introduced.", show_default="its history")
    ] = None,
    location: LocationFilter = None,
    apply: Annotated[bool, apply_option("Store it as a firm order, and plan no others.")] = False,
    preview: Preview = False,
    as_json: AsJson = False,
) -> None:
    """Size the last buy of an item that its vendor discontinues."""
    with open_planner(context) as planner:
        advice = planner.final_buy(
            item,
            years,
            location=location,
            service_level=service_level,
            goodwill_rate=goodwill_rate,
            markup_rate=markup_rate,
            salvage_rate=salvage_rate,
            production_years=production_years,
            scrap_rate=scrap_rate,
            scrap_free_years=scrap_free_years,
            age=age,
            apply=apply,
            preview=preview,
        )
    _print_advice(advice, as_json)


@command("Buy", "season-buy LIGHT-SET --from 2027-10 --to 2028-01 --salvage-value 4", name="season-buy")
def season_buy(
    context: typer.Context,
    item: str,
    first_month: Annotated[str, typer.Option("--from", metavar="MONTH", help="The season's first month.")],
    last_month: Annotated[str, typer.Option("--to", metavar="MONTH", help="Its last month.")],
    salvage_value: Annotated[float, typer.Option(help="What a piece left over fetches.")] = 0,
    goodwill_cost: Annotated[float, typer.Option(help="What a lost sale costs beyond its margin.")] = 0,
    service_level: ServiceLevel = None,
    location: LocationFilter = None,
    apply: Annotated[bool, apply_option("Store it as a firm order for the start of the season.")] = False,
    preview: Preview = False,
    as_json: AsJson = False,
) -> None:
    """Size the one buy for a season from the item's forecast, price and cost."""
    with open_planner(context) as planner:
        advice = planner.season_buy(
            item,
            first_month,
            last_month,
            location=location,
            salvage_value=salvage_value,
            goodwill_cost=goodwill_cost,
            apply=apply,
            preview=preview,
            service_level=service_level,
        )
    _print_advice(advice, as_json)


def _print_advice(advice: "BuyAdvice", as_json: bool) -> None:
    if as_json:
        print_json(advice)
        return
    vendor = f" from {advice.vendor}" if advice.vendor else ""
    cost = "" if advice.cost is None else f" for {advice.cost:,.2f}"
    answer = f"Buy {shown(advice.quantity)} {advice.item}{vendor}{cost}."
    say(answer if advice.quantity else f"Buy no {advice.item}.", "bold")
    for step in advice.steps:
        say(f"  {step}")
    if advice.quantity or advice.change:
        print_step(advice.change, "store it as a firm order")
