"""logistics network, docks, rebuild, consignment, replenish, make-or-buy and carriers."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from plenish.cli.app import AsJson, ItemFilter, LocationFilter, app, open_planner
from plenish.cli.next_step import Preview, apply_option, print_step
from plenish.cli.options import ChartFile, Since
from plenish.cli.output import Money, print_frame, print_json, say, warn

if TYPE_CHECKING:
    import pandas as pd

logistics = typer.Typer(
    no_args_is_help=True,
    help="What-if networks, docks, rebuilds, consignment, managed stock, make or buy, and carriers.",
    epilog="Example: plenish logistics network",
)
app.add_typer(logistics, name="logistics", rich_help_panel="Analyse")

_MONEY = ("_value", "_payment", "margin", "make_cost", "buy_cost")
_SHARES = ("portion", "target", "service_level", "shortage_chance")


@logistics.command(epilog="Example: plenish logistics network --site PLANT --site NORTH")
def network(
    context: typer.Context,
    design: Annotated[str | None, typer.Argument(help="A design in network_designs.", show_default="all")] = None,
    site: Annotated[list[str] | None, typer.Option(help="Try this site; repeat it. The first is the master.")] = None,
    items: Annotated[bool, typer.Option("--items", help="Also list each item's stock at each site.")] = False,
    chart: ChartFile = None,
    as_json: AsJson = False,
) -> None:
    """Which site would serve which demand, and the stock that needs."""
    with open_planner(context) as planner:
        result = planner.network_what_if(design, sites=site or ())
    warn(result.notes)
    if chart:
        from plenish.charts import write_chart
        from plenish.charts.logistics import network_chart

        write_chart(network_chart(result), chart)
    if as_json:
        print_json(result)
        return
    _print(result.designs, "Designs", without=["items_distributed", "items_not_stocked"])
    _print(result.sites, "\nTheir sites", without=["cycle_value", "safety_value"])
    if items:
        _print(result.stock, "\nTheir stock")


@logistics.command(epilog="Example: plenish logistics docks --location PLANT")
def docks(
    context: typer.Context, location: LocationFilter = None, chart: ChartFile = None, as_json: AsJson = False
) -> None:
    """How many docks and pickers it takes to keep arrivals from waiting."""
    with open_planner(context) as planner:
        result = planner.dock_sizing(location=location)
    warn(result.notes)
    if chart:
        from plenish.charts import write_chart
        from plenish.charts.logistics import dock_chart

        write_chart(dock_chart(result), chart)
    if as_json:
        print_json(result)
    elif _has_rows(result.points, "service_points"):
        _print(result.points)
        say("\nThe service level and the wait are those of the servers that there are now.")


@logistics.command(epilog="Example: plenish logistics rebuild --release")
def rebuild(
    context: typer.Context,
    release: Annotated[bool, typer.Option("--release", help="Open the lots as production orders.")] = False,
    apply: Annotated[bool, apply_option("Store the parts to buy as firm orders.")] = False,
    preview: Preview = False,
    as_json: AsJson = False,
) -> None:
    """The lots to remanufacture from returned cores, and the new parts to buy."""
    with open_planner(context) as planner:
        result = planner.rebuild_plan(release=release, apply=apply, preview=preview)
    warn(result.notes)
    if as_json:
        print_json(result)
    elif _has_rows(result.lots, "rebuilds"):
        _print(result.lots, "Lots", without=["lot_size"] if release else ["lot_size", "order"])
        if len(result.parts):
            _print(result.parts, "\nParts for the lots that are due, or open and not yet started")
        if result.lots["quantity"].any() and not release:
            say("\nAdd --release to open the lots as production orders.")
        if result.parts["buy"].any() or result.change:
            print_step(result.change, "store the parts to buy as firm orders")


@logistics.command(epilog="Example: plenish logistics consignment --vendor KITBAG")
def consignment(
    context: typer.Context,
    month: Annotated[str | None, typer.Argument(help="Such as 2027-03.", show_default="the last closed month")] = None,
    vendor: Annotated[str | None, typer.Option(help="Only this vendor.")] = None,
    as_json: AsJson = False,
) -> None:
    """What the vendors of consigned stock are due for a month's sales."""
    with open_planner(context) as planner:
        result = planner.consignment_statement(month, vendor=vendor)
    warn(result.notes)
    if as_json:
        print_json(result)
    elif _has_rows(result.lines, "consignments"):
        _print(result.lines.dropna(axis=1, how="all"), f"From {result.first_day} to {result.last_day}")
        say("\n" + "\n".join(f"{name} is due {payment:,.2f}." for name, payment in result.payments.items()))


@logistics.command(epilog="Example: plenish logistics replenish --book")
def replenish(
    context: typer.Context,
    customer: Annotated[str | None, typer.Option(help="Only this customer.")] = None,
    book: Annotated[bool, typer.Option("--book", help="Open the shipments as sales orders, due today.")] = False,
    as_json: AsJson = False,
) -> None:
    """What to ship today to customers whose stock you keep filled."""
    with open_planner(context) as planner:
        shipments = planner.customer_replenishment(customer=customer, book=book)
    if as_json:
        print_json(shipments)
    elif _has_rows(shipments, "customer_stock"):
        _print(shipments, without=[] if book else ["order"])
        if shipments["quantity"].any() and not book:
            say("\nAdd --book to open these as sales orders.")


@logistics.command("make-or-buy", epilog="Example: plenish logistics make-or-buy --item WHEEL")
def make_or_buy(
    context: typer.Context,
    item: ItemFilter = None,
    apply: Annotated[bool, apply_option("Give each SKU the cheaper source.")] = False,
    preview: Preview = False,
    as_json: AsJson = False,
) -> None:
    """The yearly cost of making items against that of buying them."""
    with open_planner(context) as planner:
        result = planner.make_or_buy(item=item, apply=apply, preview=preview)
    warn(result.notes)
    if as_json:
        print_json(result)
    elif _has_rows(result.items, "make_or_buy"):
        _print(result.items)
        print_step(result.change, "give each SKU the cheaper source")


@logistics.command(epilog="Example: plenish logistics carriers --weights 7 1 1 0.5 0.5")
def carriers(
    context: typer.Context,
    since: Since = None,
    weights: Annotated[
        tuple[float, float, float, float, float] | None,
        typer.Option(
            metavar="W W W W W", help="For time, damage, billing, equipment and service.", show_default="5 4 3 2 1"
        ),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Rate the carriers by their shipments, from 0 to 100."""
    with open_planner(context) as planner:
        result = planner.carrier_ratings(since=since, weights=weights)
    warn(result.notes)
    if as_json:
        print_json(result)
    elif _has_rows(result.carriers, "carrier_shipments"):
        _print(result.carriers, f"Since {result.since}, best first")


def _has_rows(frame: "pd.DataFrame", table: str) -> bool:
    if not len(frame):
        say(f"The table {table} has no rows for this. `plenish init FOLDER` writes its template.")
    return len(frame) > 0


def _print(frame: "pd.DataFrame", title: str | None = None, without: Sequence[str] = ()) -> None:
    import pandas as pd

    shown = frame.drop(columns=list(without))
    for name in shown:
        if name.endswith(_MONEY):
            shown[name] = pd.Series(list(map(Money, shown[name])), shown.index, object)
        elif name in _SHARES:
            shown[name] = shown[name].map("{:.1%}".format, na_action="ignore")
    print_frame(shown, title)
