"""Small companies with resources."""

import random
from datetime import timedelta

from tests.support.companies import random_company
from tests.support.tables import frames


def saw(planner, sales, finite=True, **tables):
    """A and B take an hour a piece on a saw that works 8 hours every day."""
    usual = {
        "items": "item A B C D",
        "locations": "location,workdays P,Mon-Sun",
        "skus": "item,location,lead_time_days A,P,1 B,P,1 C,P,3 D,P,3",
        "bom": "parent,component,quantity A,C,1 B,C,1",
        "stock": "item,location,quantity C,P,999",
        "resources": "resource,location,hours_per_day SAW,P,8",
        "routings": "item,step,resource,run_hours A,1,SAW,1 B,1,SAW,1",
        "sales_orders": f"order,item,location,quantity,due,priority {sales}",
    }
    planner.plan(frames(**usual | tables), finite=finite)
    return planner


def with_resources(seed):
    today, company = random_company(seed)
    rng = random.Random(seed)
    company["resources"] = [
        {"resource": f"R{number}", "location": "PPQ"[number], "hours_per_day": rng.choice([8, 16, 24])}
        for number in range(3)
    ]
    company["routings"] = [
        {"item": f"I{item}", "step": step, "resource": f"R{rng.randrange(3)}", "offset_days": rng.randint(0, step)}
        | {"setup_hours": rng.choice(["0", "0.5", "3"]), "run_hours": rng.choice(["0", "0.05", "0.2", "0.5"])}
        for item in range(5)
        for step in range(rng.randint(1, 3))
    ]
    for sale in company["sales_orders"][::3]:
        sale["priority"] = rng.randint(1, 3)
    for sku in company["skus"]:
        if sku["policy"] == "none" and seed % 4:
            sku["policy"] = "mrp"
    return today, company


def with_dated_pools(seed):
    today, company = with_resources(seed)
    rng = random.Random(seed)
    for resource in company["resources"][:2]:
        resource["pool"] = "POOL"
    for step in company["routings"][::2]:
        step["resource"] = "POOL"
    company["resource_hours"] = [
        {
            "resource": f"R{rng.randrange(3)}",
            "start": today + timedelta(first),
            "hours_per_day": rng.choice([0, 0, 3, 30]),
        }
        | ({"end": today + timedelta(first + rng.randrange(15))} if first % 3 else {})
        for first in rng.sample(range(-10, 90), 20)
    ]
    return today, company


def with_supply_rules(seed):
    """Adds second sources, limits, yields, shelf life and related items, none of which closes a loop."""
    today, company = with_dated_pools(seed)
    rng, stocked = random.Random(seed), [item["item"] for item in company["items"] if not item["phantom"]]
    for order in company["supply_orders"]:  # the finite plan takes an open order at its word, even if it lacks parts
        order["started"] = True
    company["vendors"], company["sources"] = [{"vendor": "V"}], []
    for sku in company["skus"]:
        if sku["location"] == "P" and rng.random() < 0.7:
            at, is_made = {"item": sku["item"], "location": "P"}, sku["item"] < "I5"
            first = {"source": "first", "kind": "make" if is_made else "buy", "yield": rng.choice([1, 0.8])}
            first |= rng.choice([{}, {"weekly_limit": 200}, {"valid_to": today + timedelta(40)}, {"units_per_day": 40}])
            second = {
                "source": "second",
                "kind": rng.choice(["buy", "subcontract"]) if is_made else "buy",
                "priority": 2,
            }
            second |= {"vendor": "V", "lead_time_days": rng.randint(1, 25)} | rng.choice([{}, {"weekly_limit": 150}])
            company["sources"] += [at | first, at | second]
    for item in company["items"]:
        if item["item"] in stocked and seed % 2 and rng.random() < 0.3:
            item["shelf_life_days"] = rng.randint(15, 50)
    company["items"] += [{"item": code} for code in ("NEW", "SPARE", "CHIPS")]
    company["stock"] += [
        {"item": "SPARE", "location": "P", "quantity": 90},
        {"item": "NEW", "location": "P", "quantity": 1},
    ]
    company["skus"].append({"item": "CHIPS", "location": "P", "lead_time_days": 3})
    company["bom"].append({"parent": "I0", "component": "CHIPS", "line": 9, "quantity": 1})
    company["successors"] = [{"item": "I7", "successor": "NEW", "start": today + timedelta(30)}]
    company["substitutes"] = [{"item": "I6", "substitute": "SPARE"}]
    company["outputs"] = [{"parent": stocked[1], "item": "CHIPS", "quantity": 1, "drives": seed % 3 == 0}]
    return today, company
