"""aggregate families, workforce, mix, shipping and cycles."""

from typing import TYPE_CHECKING, Annotated, Literal

import typer

from plenish.cli.app import AsJson, ItemFilter, app, open_planner
from plenish.cli.options import SOLVER_SECONDS, TimeLimit
from plenish.cli.output import print_frame, print_json, say, warn

if TYPE_CHECKING:
    import pandas as pd

aggregate = typer.Typer(
    no_args_is_help=True,
    help="Plan by family and month: output, crews, product mix, shipping and cycles.",
    epilog="Example: plenish aggregate families",
)
app.add_typer(aggregate, name="aggregate", rich_help_panel="Make")

Months = Annotated[int, typer.Option(min=1, help="How many months, the current one included.")]


@aggregate.command(epilog="Example: plenish aggregate families --family bicycles")
def families(
    context: typer.Context,
    months: Months = 6,
    family: Annotated[str | None, typer.Option(help="Only this family.")] = None,
    as_json: AsJson = False,
) -> None:
    """The monthly production plan of each family: to stock, to order or both."""
    with open_planner(context) as planner:
        plan = planner.family_plan(months=months, family=family)
    warn(plan.notes)
    if as_json:
        print_json(plan)
        return
    _print(plan.months.drop(columns="feasible"))
    if not plan.months["feasible"].all():
        say("Where production is negative, demand is too small to reach the figures in family_targets.")


@aggregate.command(epilog="Example: plenish aggregate workforce --resource ASSEMBLY --strategy level")
def workforce(
    context: typer.Context,
    months: Months = 6,
    resource: Annotated[str | None, typer.Option(help="Only this resource's crew.")] = None,
    strategy: Annotated[
        Literal["optimal", "level", "stepped", "chase"], typer.Option(help="The strategy to show month by month.")
    ] = "optimal",
    time_limit: TimeLimit = SOLVER_SECONDS,
    as_json: AsJson = False,
) -> None:
    """Hiring, overtime, subcontracting and building ahead, at least cost."""
    with open_planner(context) as planner:
        plan = planner.workforce_plan(months=months, resource=resource, time_limit=time_limit)
    warn(plan.notes)
    if as_json:
        print_json(plan)
        return
    _print(plan.strategies, "What each strategy costs", decimals=4)
    say()
    chosen = plan.months[plan.months["strategy"] == strategy].drop(columns="strategy")
    _print(chosen, f"The {strategy} strategy, in hours")


@aggregate.command(epilog="Example: plenish aggregate mix --utilization 0.85")
def mix(
    context: typer.Context,
    months: Months = 6,
    utilization: Annotated[float, typer.Option(help="The share of each resource's hours that may be planned.")] = 1,
    time_limit: TimeLimit = SOLVER_SECONDS,
    as_json: AsJson = False,
) -> None:
    """What to make and sell for the most margin when capacity is short."""
    with open_planner(context) as planner:
        plan = planner.product_mix(months=months, utilization=utilization, time_limit=time_limit)
    warn(plan.notes)
    if as_json:
        print_json(plan)
        return
    _print(plan.products, "Products")
    say()
    _print(plan.resources, "Resources, in hours")
    say(f"\nProfit {plan.profit:,.2f}. Demand that is not met would add {plan.lost_margin:,.2f} of margin.")


@aggregate.command(epilog="Example: plenish aggregate shipping --days 14")
def shipping(
    context: typer.Context,
    days: Annotated[int, typer.Option(min=1, help="Cover the needs of this many days.")] = 30,
    item: ItemFilter = None,
    time_limit: TimeLimit = SOLVER_SECONDS,
    as_json: AsJson = False,
) -> None:
    """The cheapest shipments over the lanes that cover every location's needs."""
    with open_planner(context) as planner:
        plan = planner.shipping_plan(days=days, item=item, time_limit=time_limit)
    warn(plan.notes)
    if as_json:
        print_json(plan)
        return
    if len(plan.shipments):
        _print(plan.shipments, f"Shipments, at a cost of {plan.cost:,.2f}", decimals=6)
    else:
        say("There is nothing to ship.")
    if len(plan.unmet):
        say()
        _print(plan.unmet, "Needs, safety stock included, that no other location can cover", decimals=6)


@aggregate.command(epilog="Example: plenish aggregate cycles WELDING --apply")
def cycles(
    context: typer.Context,
    resource: Annotated[str, typer.Argument(help="The resource that the SKUs share.")],
    by: Annotated[Literal["day", "week"], typer.Option(help="Count cycles in working days or in weeks.")] = "week",
    months: Annotated[int, typer.Option(min=1, help="Take the mean demand of this many months.")] = 6,
    overtime_cost: Annotated[
        float | None, typer.Option(min=0, help="Allow hours beyond capacity, each at this premium.")
    ] = None,
    apply: Annotated[bool, typer.Option("--apply", help="Write the intervals and safety stocks to the SKUs.")] = False,
    time_limit: TimeLimit = SOLVER_SECONDS,
    as_json: AsJson = False,
) -> None:
    """How often to make each SKU on a bottleneck, and with what safety stock."""
    with open_planner(context) as planner:
        plan = planner.cycle_plan(
            resource, by=by, months=months, overtime_cost=overtime_cost, apply=apply, time_limit=time_limit
        )
    warn(plan.notes)
    if as_json:
        print_json(plan)
        return
    _print(plan.skus, f"Cycles on {resource}, by the {by}", decimals=2)
    say(f"\nThey cost {plan.cost_per_period:,.2f} a {by} and take {plan.load:.1%} of its hours.")
    if plan.status != "optimal":
        say(f"The search stopped at its time limit: the best cycles may cost up to {plan.gap:.2%} less.")
    say("Applied to the SKUs. Next: plenish plan" if plan.applied else "Add --apply to plan the SKUs this way.")


def _print(frame: "pd.DataFrame", title: str | None = None, decimals: int = 1) -> None:
    shown = frame.round(dict.fromkeys(frame.select_dtypes(float), decimals))
    print_frame(shown.assign(month=shown["month"].dt.strftime("%Y-%m")) if "month" in shown else shown, title)
