"""aggregate families, workforce, mix, shipping and cycles."""

from typing import TYPE_CHECKING, Annotated, Literal

import typer

from plenish.cli.app import AsJson, ItemFilter, LocationFilter, app, open_planner
from plenish.cli.next_step import Preview, apply_option, print_step
from plenish.cli.options import SOLVER_SECONDS, TimeLimit
from plenish.cli.output import print_frame, print_json, say, warn

if TYPE_CHECKING:
    import pandas as pd

    from plenish.planner.aggregate import OrderCycles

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
    apply: Annotated[bool, apply_option("Divide it among the items, as weekly firm orders.")] = False,
    preview: Preview = False,
    as_json: AsJson = False,
) -> None:
    """The monthly production plan of each family: to stock, to order or both."""
    with open_planner(context) as planner:
        plan = planner.family_plan(months=months, family=family, apply=apply, preview=preview)
    warn(plan.notes)
    if as_json:
        print_json(plan)
        return
    _print(plan.months.drop(columns="feasible"))
    if not plan.months["feasible"].all():
        say("Where production is negative, demand is too small to reach the figures in family_targets.")
    print_step(plan.change, "make it a master schedule of firm orders")


@aggregate.command(epilog="Example: plenish aggregate workforce --resource ASSEMBLY --strategy level")
def workforce(
    context: typer.Context,
    months: Months = 6,
    resource: Annotated[str | None, typer.Option(help="Only this resource's crew.")] = None,
    strategy: Annotated[
        Literal["optimal", "level", "stepped", "chase"], typer.Option(help="The strategy to show month by month.")
    ] = "optimal",
    time_limit: TimeLimit = SOLVER_SECONDS,
    apply: Annotated[
        bool, apply_option("Store the strategy's hours, and what it builds ahead as firm orders.")
    ] = False,
    preview: Preview = False,
    as_json: AsJson = False,
) -> None:
    """Hiring, overtime, subcontracting and building ahead, at least cost."""
    with open_planner(context) as planner:
        plan = planner.workforce_plan(
            months=months, resource=resource, time_limit=time_limit, strategy=strategy, apply=apply, preview=preview
        )
    warn(plan.notes)
    if as_json:
        print_json(plan)
        return
    _print(plan.strategies, "What each strategy costs", decimals=4)
    say()
    chosen = plan.months[plan.months["strategy"] == strategy].drop(columns="strategy")
    _print(chosen, f"The {strategy} strategy, in hours")
    print_step(plan.change, "plan with these hours")


@aggregate.command(epilog="Example: plenish aggregate mix --utilization 0.85")
def mix(
    context: typer.Context,
    months: Months = 6,
    utilization: Annotated[float, typer.Option(help="The share of each resource's hours that may be planned.")] = 1,
    time_limit: TimeLimit = SOLVER_SECONDS,
    apply: Annotated[
        bool, apply_option("Store the production as firm orders, and lower the forecast of what is not made.")
    ] = False,
    preview: Preview = False,
    as_json: AsJson = False,
) -> None:
    """What to make and sell for the most margin when capacity is short."""
    with open_planner(context) as planner:
        plan = planner.product_mix(
            months=months, utilization=utilization, time_limit=time_limit, apply=apply, preview=preview
        )
    warn(plan.notes)
    if as_json:
        print_json(plan)
        return
    _print(plan.products, "Products")
    say()
    _print(plan.resources, "Resources, in hours")
    say(f"\nProfit {plan.profit:,.2f}. Demand that is not met would add {plan.lost_margin:,.2f} of margin.")
    print_step(plan.change, "make it a master schedule of firm orders")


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
    resource: Annotated[str | None, typer.Argument(help="The resource that the SKUs share.")] = None,
    vendor: Annotated[str | None, typer.Option(help="Instead, this vendor's SKUs, on shared order days.")] = None,
    budget: Annotated[float | None, typer.Option(help="Instead, bought lots that together cost at most this.")] = None,
    space: Annotated[float | None, typer.Option(help="Instead, bought lots that together fit this volume.")] = None,
    location: LocationFilter = None,
    by: Annotated[Literal["day", "week"], typer.Option(help="Count cycles in working days or in weeks.")] = "week",
    months: Annotated[int, typer.Option(min=1, help="Take the mean demand of this many months.")] = 6,
    overtime_cost: Annotated[
        float | None, typer.Option(min=0, help="Allow hours beyond capacity, each at this premium.")
    ] = None,
    time_limit: TimeLimit = SOLVER_SECONDS,
    apply: Annotated[bool, apply_option("Write the intervals or lots to the SKUs.")] = False,
    preview: Preview = False,
    as_json: AsJson = False,
) -> None:
    """How often to make each SKU on a bottleneck, or to buy it from a vendor, within a budget or within a space."""
    if resource is None:
        with open_planner(context) as planner:
            bought = planner.order_cycles(
                vendor=vendor, location=location, budget=budget, space=space, by=by, apply=apply, preview=preview
            )
        _print_bought(bought, as_json)
        return
    if (vendor, budget, space, location) != (None,) * 4:
        raise typer.BadParameter(
            "--vendor, --budget, --space and --location are for bought SKUs. Leave out the resource."
        )
    with open_planner(context) as planner:
        plan = planner.cycle_plan(
            resource,
            by=by,
            months=months,
            overtime_cost=overtime_cost,
            apply=apply,
            preview=preview,
            time_limit=time_limit,
        )
    warn(plan.notes)
    if as_json:
        print_json(plan)
        return
    _print(plan.skus, f"Cycles on {resource}, by the {by}", decimals=2)
    say(f"\nThey cost {plan.cost_per_period:,.2f} a {by} and take {plan.load:.1%} of its hours.")
    if plan.status != "optimal":
        say(f"The search stopped at its time limit: the best cycles may cost up to {plan.gap:.2%} less.")
    print_step(plan.change, "plan the SKUs this way")


def _print_bought(plan: "OrderCycles", as_json: bool) -> None:
    warn(plan.notes)
    if as_json:
        print_json(plan)
        return
    _print(plan.skus, "Lots, and their cost of ordering and holding")
    say(f"\nThey cost {plan.yearly_cost:,.2f} a year, against {plan.least_yearly_cost:,.2f} for each SKU by itself.")
    if plan.limit_used is not None:
        say(f"One lot of each takes {plan.limit_used:,.2f} of the limit.")
    print_step(plan.change, "plan the SKUs this way")


def _print(frame: "pd.DataFrame", title: str | None = None, decimals: int = 1) -> None:
    shown = frame.round(dict.fromkeys(frame.select_dtypes(float), decimals))
    print_frame(shown.assign(month=shown["month"].dt.strftime("%Y-%m")) if "month" in shown else shown, title)
