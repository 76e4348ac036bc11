"""What each frePPLe table becomes."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np

from domain.fields import MAX_DAYS
from plenish.files.frepple.calendars import Calendars
from plenish.files.frepple.draft import Draft, whole_days
from plenish.files.frepple.model import Line, Model, read_model
from plenish.files.frepple.operations import Operations
from plenish.files.frepple.resources import add_resources
from plenish.files.frepple.sourcing import Sourcing
from plenish.files.mapping import Instructions
from plenish.files.sheet import Findings, Sheet

_CALENDARS_NAMED_IN = {
    "location": ("available",),
    "operation": ("available",),
    "resource": ("available", "maximum_calendar"),
    "buffer": ("minimum_calendar",),
}


def translate(sheets: Sequence[Sheet], instructions: Instructions, findings: Findings, today: date) -> Iterator[Sheet]:
    """Sheets named after our tables, whose rows keep the source and number of the lines they came from."""
    model, draft = read_model(sheets, instructions, findings), Draft(findings, today)
    calendars, operations = Calendars(model, today), Operations(model, draft)
    _check_calendars(model, calendars, draft)
    _master_data(model, calendars, draft)
    _stock(model, calendars, draft)
    resources, sourcing = add_resources(model, calendars, draft), Sourcing(model, operations, calendars, draft)
    sourcing.add_skus()
    sourcing.add_offers()
    for recipes in sourcing.bills.values():
        for recipe in recipes:
            operations.add_bill(recipe, sourcing.bill_of(recipe))
        operations.add_routing(recipes[0], resources)
    _outputs(operations, sourcing, draft)
    _demand(model, draft)
    _supply_orders(model, operations, sourcing, calendars, draft)
    return draft.sheets()


def _check_calendars(model: Model, calendars: Calendars, draft: Draft) -> None:
    for table, fields in _CALENDARS_NAMED_IN.items():
        for line, field in ((line, field) for line in model[table] for field in fields if line[field]):
            if line[field] in calendars.names:
                if table != "resource" and calendars.changes_later(line[field]):
                    draft.caution(line, f"later changes of the calendar in {field} are not planned, but for closures")
            elif field == "available" and table != "operation":
                draft.fault(line, field, "is not among the calendars. Import calendar and calendarbucket with it")
            else:
                draft.caution(line, f"{field} is not used, as that calendar is not in the import")
                del line.values[field]


def _master_data(model: Model, calendars: Calendars, draft: Draft) -> None:
    for line in model["item"]:
        same = {name: line[name] for name in ("description", "weight", "volume")}
        draft.add(
            "items", line, item=line["name"], unit=line["uom"], unit_cost=line["cost"], family=line["owner"], **same
        )
    for line in model["supplier"]:
        draft.add("vendors", line, vendor=line["name"], name=line["description"])
    for line in model["location"]:
        time = calendars.working_time(line)
        draft.add("locations", line, location=line["name"], description=line["description"], workdays=time.workdays)
        for day in time.holidays:
            draft.add("holidays", line, location=line["name"], date=day)


def _stock(model: Model, calendars: Calendars, draft: Draft) -> None:
    for line in model["buffer"]:
        sku = {"item": line["item"], "location": line["location"]}
        draft.add("stock", line, **sku, quantity=line.get("onhand", 0))
        policy = "none" if line["type"] == "infinite" else "mrp"
        least = calendars.value(line["minimum_calendar"]) if line["minimum_calendar"] else line.get("minimum", 0)
        draft.merge("skus", line, **sku, safety_stock=least, policy=policy)


def _outputs(operations: Operations, sourcing: Sourcing, draft: Draft) -> None:
    """One that has no source of its own has its parent made for it."""
    supplied = {item for item, _ in sourcing.chosen}
    for parent, (recipe, *others) in sourcing.bills.items():
        takes = {line["item"] for line in operations.consumed(recipe)}
        for line in operations.outputs(recipe):
            if line["item"] in takes:
                draft.caution(line, "what an operation gives back of its own materials is not counted on")
            else:
                terms = {"quantity": line["quantity"], "per": recipe.makes, "drives": line["item"] not in supplied}
                draft.add("outputs", line, parent=parent, item=line["item"], **terms)
                supplied.add(line["item"])
        for other in others:
            draft.caution(
                other.choice, "an item has one routing and one set of by-products here: its first operation's"
            )


def _demand(model: Model, draft: Draft) -> None:
    for line in model["demand"]:
        status, what = line.get("status", "open"), {name: line[name] for name in ("item", "location", "quantity")}
        if status == "open":
            whom = {"customer": line["customer"], "priority": line["priority"]}
            draft.add("sales_orders", line, order=line["name"], due=line["due"], **what, **whom)
        elif status == "closed":
            draft.add("history", line, date=line["due"], lines=1, **what)
            draft.remark(line, "read closed sales orders as history, which is forecast from")
        elif status in ("inquiry", "quote", "canceled"):
            draft.remark(line, f"left out the status {status}")
        else:
            draft.fault(line, "status", "is not a status. Use open, closed, quote, inquiry or canceled")


def _supply_orders(
    model: Model, operations: Operations, sourcing: Sourcing, calendars: Calendars, draft: Draft
) -> None:
    for line in model["purchaseorder"]:
        due = _arrival(line, sourcing.lead_time(line["item"], "buy", "supplier", line["supplier"]))
        what = {"item": line["item"], "location": line["location"], "vendor": line["supplier"]}
        _supply_order(draft, line, due, kind="purchase", **what)
    for line in model["distributionorder"]:
        due = _arrival(line, sourcing.lead_time(line["item"], "transfer", "location", line["destination"]))
        route = {"location": line["destination"], "from_location": line["origin"]}
        _supply_order(draft, line, due, kind="transfer", item=line["item"], start=line["startdate"], **route)
    known = {line["name"] for line in model["operation"]}
    for line in model["manufacturingorder"]:
        recipe = operations.recipe_of.get(line["operation"])
        if not recipe and line["operation"] in known:
            draft.caution(line, "orders of operations that make no item are left out")
        elif not recipe:
            draft.fault(line, "operation", "is not in the table operation. Import the two together")
        elif recipe.operation["type"] == "routing" and line["operation"] != recipe.operation["name"]:
            draft.remark(line, "left out the orders of single steps; that of the whole routing counts")
        else:
            time, due = calendars.working_time(recipe.operation), line["enddate"]
            if not due and line["startdate"]:
                days, week = (
                    min(time.days_for(recipe.seconds(line["quantity"])), MAX_DAYS),
                    time.workdays.replace(",", ""),
                )
                due = str(np.busday_offset(line["startdate"], days, "forward", week or "1111111", time.holidays))
            sku = {"item": recipe.item, "location": recipe.operation["location"]}
            if recipe.item in sourcing.bills and sourcing.bill_of(recipe):
                sku["source"] = recipe.choice["name"]
            _supply_order(draft, line, due, recipe.makes, kind="production", start=line["startdate"], **sku)


def _arrival(order: Line, lead_time: Decimal | None) -> str | None:
    if order["enddate"] or not order["startdate"] or lead_time is None:
        return order["enddate"]
    return str(np.datetime64(order["startdate"], "D") + min(whole_days(lead_time), MAX_DAYS))


def _supply_order(draft: Draft, line: Line, due: str | None, makes: Any = 1, **fields: Any) -> None:
    status = line.get("status", "confirmed")
    if status in ("proposed", "completed", "closed"):
        draft.remark(line, f"left out the status {status}")
    elif status not in ("approved", "confirmed"):
        draft.fault(line, "status", "is not a status. Use proposed, approved, confirmed, completed or closed")
    elif not due:
        draft.fault(line, "enddate", "is needed, as the day on which the order arrives. Fill it in")
    else:
        still_open = max(line["quantity"] - line.get("quantity_completed", 0), 0) * makes
        state = {"firm": status == "approved", "started": bool(line["quantity_completed"])}
        order = line.get("reference", f"{fields['kind']} {line.row}")
        draft.add("supply_orders", line, order=order, quantity=still_open, due=due, **state, **fields)
