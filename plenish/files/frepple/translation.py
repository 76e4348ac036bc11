"""What each frePPLe table becomes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from plenish.files.frepple.calendars import working_time
from plenish.files.frepple.draft import Draft, lot_limits, whole_days
from plenish.files.frepple.model import Line, Model, read_model
from plenish.files.frepple.operations import Operations, Recipe
from plenish.files.mapping import Instructions
from plenish.files.sheet import Findings, Sheet


@dataclass(frozen=True)
class _Supply:
    """One way to replenish a SKU."""

    line: Line
    fields: dict[str, Any]
    recipe: Recipe | None = None


def translate(
    sheets: Sequence[Sheet], instructions: Instructions, findings: Findings, today: object
) -> Iterator[Sheet]:
    """Sheets named after our tables, whose rows keep the source and number of the lines they came from."""
    model, draft = read_model(sheets, instructions, findings), Draft(findings)
    operations = Operations(model, draft)
    _master_data(model, draft)
    _stock(model, draft)
    resources = _resources(model, draft)
    recipes: dict[str, Recipe] = {}
    for (item, location), supply in _chosen_supplies(model, operations, draft).items():
        draft.merge("skus", supply.line, item=item, location=location, **supply.fields)
        if supply.recipe and recipes.setdefault(item, supply.recipe) is not supply.recipe:
            draft.remark(supply.line, "used the bill and routing of the item's first location, as an item has one")
    for recipe in recipes.values():
        operations.add_bill(recipe)
        operations.add_routing(recipe, resources)
    _demand(model, draft)
    _supply_orders(model, operations, draft)
    return draft.sheets()


def _master_data(model: Model, draft: Draft) -> None:
    for line in model["item"]:
        same = {name: line[name] for name in ("description", "weight", "volume")}
        draft.add(
            "items", line, item=line["name"], unit=line["uom"], unit_cost=line["cost"], family=line["owner"], **same
        )
    for line in model["supplier"]:
        draft.add("vendors", line, vendor=line["name"], name=line["description"])
    calendars = {line["calendar"] for line in model["calendarbucket"]} | {line["name"] for line in model["calendar"]}
    for line in (*model["location"], *model["resource"]):
        if line["available"] and line["available"] not in calendars:
            draft.fault(line, "available", "is not among the calendars. Import calendar and calendarbucket with it")
    for line in model["location"]:
        time = working_time(model, line["available"])
        draft.add("locations", line, location=line["name"], description=line["description"], workdays=time.workdays)
        for day in time.holidays:
            draft.add("holidays", line, location=line["name"], date=day)


def _stock(model: Model, draft: Draft) -> None:
    for line in model["buffer"]:
        sku = {"item": line["item"], "location": line["location"]}
        draft.add("stock", line, **sku, quantity=line.get("onhand", 0))
        policy = "none" if line["type"] == "infinite" else "mrp"
        draft.merge("skus", line, **sku, safety_stock=line.get("minimum", 0), policy=policy)


def _resources(model: Model, draft: Draft) -> set[str]:
    kept, calendars = set(), {line["name"]: line["available"] for line in model["location"]}
    for line in model["resource"]:
        if line.get("type", "default") != "default" or (not line["location"] and len(calendars) > 1):
            draft.remark(line, "left out resources that are infinite, counted in buckets, or at no location")
            continue
        hours = working_time(model, line["available"] or calendars.get(line["location"])).hours * line.get("maximum", 1)
        fields = {"location": line["location"], "hours_per_day": round(hours, 6), "cost_per_hour": line["cost"]}
        draft.add("resources", line, resource=line["name"], **fields)
        kept.add(line["name"])
    return kept


def _chosen_supplies(model: Model, operations: Operations, draft: Draft) -> dict[tuple[str, str], _Supply]:
    """A SKU has one source here: the one of best priority, and of equals the one that names its location."""
    ways: dict[tuple[str, str], list[_Supply]] = defaultdict(list)
    for recipe in operations.recipes:
        fields = {"source": "make", "lead_time_days": recipe.days, **lot_limits(recipe.operation)}
        ways[recipe.item, recipe.operation["location"]].append(_Supply(recipe.operation, fields, recipe))
    for line in model["itemdistribution"]:
        fields = {"source": "transfer", "from_location": line["origin"], **_terms(line)}
        ways[line["item"], line["location"]].append(_Supply(line, fields))
    locations = defaultdict(list)
    for item, location in dict.fromkeys([*ways, *((line["item"], line["location"]) for line in model["buffer"])]):
        locations[item].append(location)
    groups, offered = {line["owner"] for line in model["item"]}, set()
    for line in sorted(model["itemsupplier"], key=lambda line: (not line["location"], line.get("priority", 1))):
        for location in [line["location"]] if line["location"] else locations[line["item"]]:
            ways[line["item"], location].append(
                _Supply(line, {"source": "buy", "vendor": line["supplier"], **_terms(line)})
            )
        if line["priority"] == 0 or (line["supplier"], line["item"]) in offered:
            draft.remark(line, "left out the prices of priority 0, and all but one for each supplier and item")
            continue
        offered.add((line["supplier"], line["item"]))
        terms = {"price": line["cost"], "priority": line["priority"], **_terms(line)}
        draft.add("vendor_items", line, vendor=line["supplier"], item=line["item"], **terms)
    for line in (*model["itemsupplier"], *model["itemdistribution"]):
        if line["item"] in groups:
            draft.remark(line, "terms given for a group of items do not pass to its members here")
    chosen = {}
    for sku, supplies in ways.items():
        if usable := [supply for supply in supplies if supply.line["priority"] != 0]:
            chosen[sku] = min(usable, key=lambda supply: supply.line.get("priority", 1))
        for other in supplies:
            if other is not chosen.get(sku):
                draft.remark(other.line, "not planned with: a SKU takes only its source of best priority")
    return chosen


def _terms(line: Line) -> dict[str, Any]:
    return {"lead_time_days": whole_days(line["leadtime"]), **lot_limits(line)}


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


def _supply_orders(model: Model, operations: Operations, draft: Draft) -> None:
    for line in model["purchaseorder"]:
        _supply_order(
            draft, line, kind="purchase", item=line["item"], location=line["location"], vendor=line["supplier"]
        )
    for line in model["distributionorder"]:
        route = {"location": line["destination"], "from_location": line["origin"]}
        _supply_order(draft, line, kind="transfer", item=line["item"], start=line["startdate"], **route)
    for line in model["manufacturingorder"]:
        recipe = operations.recipe_of.get(line["operation"])
        if not recipe:
            draft.fault(line, "operation", "is not an operation that makes an item. Import the table operation with it")
        elif recipe.operation["type"] == "routing" and line["operation"] != recipe.operation["name"]:
            draft.remark(line, "left out the orders of single steps; that of the whole routing counts")
        else:
            sku = {"item": recipe.item, "location": recipe.operation["location"]}
            _supply_order(draft, line, recipe.makes, kind="production", start=line["startdate"], **sku)


def _supply_order(draft: Draft, line: Line, makes: Any = 1, **fields: Any) -> None:
    status = line.get("status", "confirmed")
    if status in ("proposed", "completed", "closed"):
        draft.remark(line, f"left out the status {status}")
    elif status not in ("approved", "confirmed"):
        draft.fault(line, "status", "is not a status. Use proposed, approved, confirmed, completed or closed")
    elif not line["enddate"]:
        draft.fault(line, "enddate", "is needed, as the day on which the order arrives. Fill it in")
    else:
        still_open = max(line["quantity"] - line.get("quantity_completed", 0), 0) * makes
        state = {"firm": status == "approved", "started": bool(line["quantity_completed"])}
        draft.add(
            "supply_orders", line, order=line["reference"], quantity=still_open, due=line["enddate"], **state, **fields
        )
