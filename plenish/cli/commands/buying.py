"""buy, purchase-orders and scorecards."""

from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from domain.errors import PlenishError
from domain.planning_choices import Measure
from plenish.cli.app import AsJson, ItemFilter, LocationFilter, command, open_planner
from plenish.cli.options import date_option
from plenish.cli.output import Money, counted, print_frame, print_json, print_table, say, shown, warn

if TYPE_CHECKING:
    from domain.views.buying import PurchaseOrder, Purchases

Out = Annotated[Path | None, typer.Option(help="Write the orders to send to this .xlsx, .html or .pdf file.")]


@command("Buy", "buy --days-ahead 30 --limit 5000 --release --out orders.html")
def buy(
    context: typer.Context,
    vendor: Annotated[str | None, typer.Option(help="Only this vendor's order.")] = None,
    item: ItemFilter = None,
    location: LocationFilter = None,
    limit: Annotated[str | None, typer.Option(metavar="NUMBER", help="Cut each vendor's day to this.")] = None,
    goal: Annotated[str | None, typer.Option(metavar="NUMBER", help="Fill each order up to this.")] = None,
    measure: Annotated[
        Measure | None, typer.Option(help="What --limit and --goal count.", show_default="the vendor's")
    ] = None,
    days_ahead: Annotated[int, typer.Option(help="Also take what is to be ordered in this many days.")] = 0,
    as_planned: Annotated[bool, typer.Option("--as-planned", help="Keep the plan's vendors and quantities.")] = False,
    release: Annotated[bool, typer.Option("--release", help="Open the orders. Without it they are drafts.")] = False,
    out: Out = None,
    as_json: AsJson = False,
) -> None:
    """Turn today's purchases into one order per vendor, within limits and up to goals."""
    from plenish.files.purchase_orders import require_order_format

    if out:
        require_order_format(out)
    with open_planner(context) as planner:
        purchases = planner.buy(
            vendor=vendor,
            item=item,
            location=location,
            limit=limit,
            goal=goal,
            measure=measure,
            days_ahead=days_ahead,
            as_planned=as_planned,
            release=release,
        )
        try:
            if out and purchases.sendable:
                planner.write_purchases(purchases, out)
        except PlenishError as error:
            done = " The orders are released. Write them with: plenish purchase-orders --out FILE" if release else ""
            raise PlenishError(f"{error}{done}") from error
    _print_purchases(purchases, out, as_json, "Nothing is to be bought now. To look further, raise --days-ahead.")
    if purchases.sendable and not release and not as_json:
        say("These are drafts. To order them, repeat the command with --release --out orders.html")


@command("Buy", "purchase-orders --out orders.xlsx", name="purchase-orders")
def purchase_orders(
    context: typer.Context,
    order: Annotated[str | None, typer.Argument(help="One order. Without it, those of a day.")] = None,
    day: Annotated[datetime | None, date_option("The day.", default="today")] = None,
    out: Out = None,
    mail: Annotated[bool, typer.Option("--mail", help="Mail each order to its vendor's email, as a PDF.")] = False,
    as_json: AsJson = False,
) -> None:
    """Show, write or mail released purchase orders, as they now stand."""
    with open_planner(context) as planner:
        purchases = planner.purchase_orders(order, day=day.date() if day else None)
        if out:
            planner.write_purchases(purchases, out)
        _print_purchases(purchases, out, as_json, "No purchase order was released on that day.")
        problems = []
        for number in dict.fromkeys(each.order or "" for each in purchases.sendable) if mail else ():
            try:
                warn([f"Mailed {number} to {', '.join(planner.mail_purchase_order(number))}."])
            except PlenishError as problem:  # one vendor's trouble must not hold up the others' orders
                problems.append(str(problem))
    if problems:
        raise PlenishError("\n".join(dict.fromkeys(problems)))


@command("Buy", "scorecards --by-item")
def scorecards(
    context: typer.Context,
    vendor: Annotated[str | None, typer.Argument(help="Only this vendor.")] = None,
    by_item: Annotated[bool, typer.Option("--by-item", help="A row for each vendor and item.")] = False,
    since: Annotated[datetime | None, date_option("Only deliveries from this day on.")] = None,
    as_json: AsJson = False,
) -> None:
    """Show how vendors keep their dates, and their real lead times beside the typed ones."""
    with open_planner(context) as planner:
        scores = planner.scorecards(vendor, by_item=by_item, since=since.date() if since else None)
    if as_json:
        print_json(scores)
    elif scores.empty:
        say("No deliveries yet. Post receipts against purchase orders, or import past_deliveries.")
    else:
        scores["on_time"] = scores["on_time"].map("{:.0%}".format, na_action="ignore")
        print_frame(scores if by_item else scores.drop(columns="item"))


def _print_purchases(purchases: "Purchases", out: Path | None, as_json: bool, if_empty: str) -> None:
    if out and not purchases.sendable:
        instead = " For the list without vendors: plenish plan --out plan.xlsx" if purchases.orders else ""
        warn([f"There is no order to send, so {out} was not written.{instead}"])
    if as_json:
        print_json(purchases)
        return
    for order in purchases.orders:
        _print_order(order)
    if not purchases.orders:
        say(if_empty)
    elif sendable := purchases.sendable:
        lines, total = sum(len(order.lines) for order in sendable), sum(order.total for order in sendable)
        verb = "released" if sendable[0].order else "drafted"
        written = f" Written to {out}." if out else ""
        say(f"{counted(len(sendable), 'order')} {verb}: {counted(lines, 'line')}, {total:,.2f}.{written}", "bold")


def _print_order(order: "PurchaseOrder") -> None:
    who = " ".join(filter(None, (order.vendor or "No vendor", order.name)))
    discount = f", after a discount of {order.discount:,.2f}" if order.discount else ""
    is_priced = any(line.cost is not None for line in order.lines)
    total = f"{order.total:,.2f}{discount}" if is_priced else counted(len(order.lines), "line")
    revision = f", revision {order.revision}" if order.revision else ""
    say(f"{order.order or 'Draft'}{revision}  {who}: {total}", "bold")
    lines = [*order.lines, *order.left_out]
    columns: dict[str, list] = {
        "item": [line.item for line in lines],
        "for": [line.location for line in lines],
        "planned": [line.planned for line in lines],
        "order": [line.quantity for line in lines],
        "as": [
            f"{shown(line.purchase_quantity)} {line.purchase_unit}" if line.purchase_quantity != line.quantity else None
            for line in lines
        ],
        "cost": [None if line.cost is None else Money(line.cost) for line in lines],
        "due": [line.due if line.quantity else None for line in lines],
        "days late": [line.days_late or None for line in lines],
        "months in stock": [None if line.months_supply is None else round(line.months_supply, 1) for line in lines],
    }
    filled = {name: values for name, values in columns.items() if any(value is not None for value in values)}
    if lines:
        print_table(list(filled), zip(*filled.values(), strict=True))
    for line in (line for line in lines if line.rest_cancelled):
        say(f"  Line {line.line} was received in part, and the rest is cancelled.")
    for line in (line for line in lines if line.parts):
        sent = ", ".join(f"{shown(part.quantity)} {part.item}" for part in line.parts)
        say(f"  For {line.item}, send the vendor {sent}.")
    if order.currency and is_priced:
        say(f"  In the vendor's money, the order comes to {order.in_vendor_money().total:,.2f} {order.currency}.")
    for line in order.cancelled:
        say(f"  Line {line.line} is cancelled: {line.item} for {line.location}.")
    for note in (*(f"{line.item}: {'; '.join(line.reasons)}." for line in lines if line.reasons), *order.notes):
        say(f"  {note}")
    say()
