"""promise and why."""

from datetime import datetime
from typing import TYPE_CHECKING, Annotated

import typer

from plenish.cli.app import AsJson, LocationFilter, command, open_planner
from plenish.cli.options import date_option
from plenish.cli.output import console, counted, print_json, print_table, say, shown, warn

if TYPE_CHECKING:
    from workers.reports.explaining.why import Delay, Served, SupplyTrace

_BASES = {"atp": "from stock and orders already in the plan", "ctp": "by making, moving or buying more"}
_TIES = {"successor": "passed on to its successor", "substitute": "taken from a substitute", "output": "an output"}
_SUPPLIES_SHOWN, _DEMANDS_SHOWN, _ROWS_SHOWN = 6, 5, 20


@command("Act", "promise CITY-BIKE 40 --location PLANT --book SO-900")
def promise(
    context: typer.Context,
    item: str,
    quantity: str,
    location: Annotated[str | None, typer.Option(help="Where it ships from, if the item is kept at several.")] = None,
    due: Annotated[datetime | None, date_option("The customer wants it no sooner.")] = None,
    book: Annotated[str | None, typer.Option(metavar="ORDER", help="Book it on this sales order.")] = None,
    line: Annotated[str, typer.Option(help="The line to book.")] = "1",
    customer: Annotated[str | None, typer.Option(help="Who it is booked for.")] = None,
    as_json: AsJson = False,
) -> None:
    """Give the earliest date a quantity can be promised for, and book it."""
    with open_planner(context) as planner:
        promised = planner.promise(
            item, quantity, location=location, due=due.date() if due else None, book=book, line=line, customer=customer
        )
    if as_json:
        print_json(promised)
        return
    asked = f"{shown(promised.quantity)} {item} at {promised.location}"
    if promised.date:
        say(f"{asked}: {promised.date:%A %Y-%m-%d}", "bold")
        say(f"It comes {_BASES[promised.basis]}; {shown(promised.available_now)} can be had today.")
    else:
        say(f"{asked} cannot be promised; {shown(promised.available_now)} can be had today.", "bold")
    if promised.limit:
        say(f"The limit is {promised.limit.message}.")
        if len(promised.limit.path) > 1:
            _indented(" ← ".join(promised.limit.path))
    for other in promised.elsewhere:
        say(f"{other.location} could ship it on {other.date}.")
    if promised.booked:
        say(f"Booked as {promised.booked} line {line}.")
    warn(promised.notes)


@command("Plan", "why FORK --order PO-2208 --late 20")
def why(
    context: typer.Context,
    item: str,
    location: LocationFilter = None,
    order: Annotated[str | None, typer.Option(help="Only this supply order, or what serves this sales order.")] = None,
    late: Annotated[int | None, typer.Option(metavar="DAYS", help="What would it hurt to get them so late?")] = None,
    everything: Annotated[bool, typer.Option("--all", help="Show every order and demand.")] = False,
    as_json: AsJson = False,
) -> None:
    """Trace an item's orders to the demands they serve, with the arithmetic."""
    with open_planner(context) as planner:
        found = planner.why(item, location=location, order=order, late=late)
    if as_json:
        print_json(found)
        return
    if not (found.supplies or found.sales):
        say(f"{item} has no stock and no orders.")
    for place in dict.fromkeys(supply.location for supply in found.supplies):
        supplies = [supply for supply in found.supplies if supply.location == place]
        for supply in supplies[: None if everything else _SUPPLIES_SHOWN]:
            _print_supply(item, supply, everything or order is not None)
        if not everything and len(supplies) > _SUPPLIES_SHOWN:
            say(f"{counted(len(supplies) - _SUPPLIES_SHOWN, 'later order')} at {place}: add --all.\n")
    if found.sales:
        sales = found.sales[: None if everything else _ROWS_SHOWN]
        rows = ([s.order, s.location, s.quantity, s.due, s.expected or "never", s.days_late or None] for s in sales)
        print_table(["order", "location", "quantity", "due", "expected", "days late"], rows, f"Sales orders of {item}")
        for sale in (sale for sale in sales if sale.waits_for):
            _indented(f"{sale.order} waits for {sale.waits_for}")
        if len(sales) < len(found.sales):
            say(f"{len(found.sales) - len(sales):,} more: add --all.")
        say()
    if found.delays is not None and late:
        _print_delays(found.delays, late, everything)


def _print_supply(item: str, supply: "SupplyTrace", everything: bool) -> None:
    say(f"{shown(supply.quantity)} {item} at {supply.location}{_origin(supply)}", "bold")
    if supply.source_reason:
        _indented(f"{supply.source}: {supply.source_reason}", "Source")
    if supply.last_day:
        _indented(f"it can be used until {supply.last_day}", "Life")
    if supply.waits_for:
        _indented(f"expected {supply.expected or 'never'}: it waits for {supply.waits_for}", "Late")
    if supply.quantity_reason and supply.date_reason:
        _indented(supply.quantity_reason, "Amount")
        _indented(supply.date_reason, "Dates")
    if supply.goes_into:
        _indented(
            ", ".join(f"{use.item} at {use.location} ({shown(use.quantity)})" for use in supply.goes_into), "Into"
        )
    orders = [end for end in supply.serves if end.kind != "forecast"]
    lines = [_demand(end) for end in (supply.serves if everything else orders[:_DEMANDS_SHOWN])]
    if not everything and (rest := orders[_DEMANDS_SHOWN:]):
        lines.append(f"{shown(sum(end.quantity for end in rest))} for {len(rest):,} more")
    if not everything and (forecasts := [end for end in supply.serves if end.kind == "forecast"]):
        first, last = forecasts[0].due, forecasts[-1].due
        dates = f"of {first}" if first == last else f"from {first} to {last}"
        lines.append(f"{shown(sum(end.quantity for end in forecasts))} for the forecast {dates}")
    _indented("\n".join(lines), "Serves")
    say()


def _origin(supply: "SupplyTrace") -> str:
    if supply.status == "stock":
        return (
            " on hand"
            + (f", lot {supply.lot}" if supply.lot else "")
            + (f", blocked until {supply.due}" if supply.due else "")
        )
    if supply.kind in _TIES:
        return f": {_TIES[supply.kind]} on {supply.due}"
    return f": {supply.status} {supply.order or supply.kind}, due {supply.due}"


def _demand(end: "Served") -> str:
    if end.kind == "expired":
        return f"{shown(end.quantity)} expire unused"
    if end.kind == "stock":
        return f"{shown(end.quantity)} stay in stock"
    who = f"{end.order} of {end.customer}" if end.customer else end.order or f"the {end.kind.replace('_', ' ')}"
    late = (
        ", never covered"
        if end.days_late is None
        else f", {counted(end.days_late, 'day')} late"
        if end.days_late
        else ""
    )
    return f"{shown(end.quantity)} for {who}: {end.item} at {end.location}, {end.due}{late}"


def _print_delays(delays: list["Delay"], late: int, everything: bool) -> None:
    customers = sum(delay.kind == "sales_order" for delay in delays)
    hurt = f"{counted(customers, 'sales order line')} and {counted(len(delays) - customers, 'other order')}"
    say(f"Coming {counted(late, 'day')} later would delay {hurt}", "bold")
    listed = delays[: None if everything else max(_ROWS_SHOWN, customers)]
    if listed:
        rows = ([d.order or "planned", d.item, d.location, d.quantity, d.expected, d.would_be, d.days] for d in listed)
        print_table(["order", "item", "location", "quantity", "expected", "would be", "days"], rows)
    if len(listed) < len(delays):
        say(f"{len(delays) - len(listed):,} more: add --all.")


def _indented(text: str, label: str = "") -> None:
    import textwrap

    lead = f"  {label:<8}" if label else "  "
    for paragraph in text.splitlines():
        say(
            textwrap.fill(
                paragraph,
                console().width,
                initial_indent=lead,
                subsequent_indent=" " * len(lead),
                break_on_hyphens=False,
            )
        )
        lead = " " * len(lead)
