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
