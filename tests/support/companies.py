"""Small random companies that mix every planning rule. A table is a list of rows; a row omits its empty cells."""

import random
from datetime import timedelta

import pandas as pd

from tests.support.tables import TODAY

LOT_RULES = "lot_for_lot fixed period order_up_to eoq silver_meal least_unit_cost part_period_balancing wagner_whitin"


def as_frames(company):
    return {name: pd.DataFrame(rows, dtype=object) for name, rows in company.items() if rows}


def random_company(seed):
    """Returns today and the tables."""
    rng = random.Random(seed)
    today = TODAY + timedelta(rng.randrange(70))
    codes, places = [f"I{number}" for number in range(8)], ["P", "Q", "R"]

    def day(first=-10, last=130):
        return today + timedelta(rng.randint(first, last))

    def amount(most=60):
        return rng.choice([str(rng.randint(1, most)), f"{rng.uniform(0.1, most):.{rng.choice([1, 3, 6])}f}"])

    def sometimes(chance, **cells):
        return cells if rng.random() < chance else {}

    phantoms = {code for code in codes[1:5] if rng.random() < 0.25}
    bom = [
        {"parent": parent, "component": rng.choice(codes[number + 1 :]), "line": line, "quantity": amount(3)}
        | sometimes(0.3, per=rng.choice([3, 6, 7]))
        | sometimes(0.3, scrap=rng.choice(["0.05", "0.125"]))
        | sometimes(0.2, unit="third")
        | rng.choice([{}, {}, {"valid_from": day()}, {"valid_to": day()}])
        for number, parent in enumerate(codes[:5])
        for line in range(rng.randint(1, 3))
    ]
    skus = []
    for code in codes:
        for place, origin in zip(places, [None, "P", rng.choice("PQ")], strict=True):
            if code in phantoms or rng.random() < (0.1 if place == "P" else 0.55):
                continue
            sku = {"item": code, "location": place, "lead_time_days": rng.choice([0, 1, 2, 5, 9, 20])}
            sku |= {"policy": rng.choice(["mrp"] * 5 + ["mps", "mps", "order_point", "order_point", "none"])}
            sku |= {"lot_rule": rng.choice(LOT_RULES.split()), "lot_size": amount(90), "lot_days": rng.randint(1, 20)}
            sku |= {"order_point": rng.randint(-1, 30), "order_level": rng.randint(30, 90), "forecast_method": "none"}
            sku |= {"frozen_days": rng.randint(0, 12), "order_cost": rng.randint(1, 40)}
            sku |= sometimes(0.9 * bool(origin), from_location=origin) | sometimes(0.4, safety_stock=amount(30))
            sku |= sometimes(0.3, safety_days=rng.randint(1, 6)) | sometimes(0.3, min_qty=amount(40))
            sku |= sometimes(0.3, multiple=rng.choice(["0.25", "5", "12"])) | sometimes(0.2, bin_max=amount(120))
            skus.append(sku | sometimes(0.15, max_qty=rng.choice([60, 120])))

    def sku():
        return {"item": rng.choice(codes), "location": rng.choice(places)}

    def supply(number):
        at = sku()
        made = sometimes(0.4 * (at["item"] in codes[:5]), kind="production")
        moved = sometimes(0.3 * (at["location"] != "P"), kind="transfer", from_location="P")
        order = {"order": f"O{number}", **at, "quantity": amount(), "due": day(), "kind": "purchase"} | (made or moved)
        return order | sometimes(0.2, start=day()) | sometimes(0.3, started=True) | sometimes(0.2, firm=True)

    months = sorted({day(0, 150).replace(day=1) for _ in range(20)})
    forecast = [at for at in skus if rng.random() < 0.4]
    settings = {"horizon_days": rng.choice([60, 100, 140]), "reschedule_days": rng.choice([0, 7, 30])}
    settings |= {"consume_months": rng.choice([0, 0, 1, 2]), "defer_days": rng.choice([0, 7])}
    settings |= [{}, {"stale_days": 4}, {"alert_below": "safety_stock"}][seed % 5 % 3]
    holidays = {(rng.choice([*places, None]), day(-20)) for _ in range(8)}
    return today, {
        "settings": [{"name": name, "value": value} for name, value in settings.items()],
        "items": [
            {
                "item": code,
                "decimals": rng.choice([0, 0, 1, 3, 6]),
                "unit_cost": amount(90),
                "phantom": code in phantoms,
            }
            for code in codes
        ],
        "units": [{"unit": "third", "factor": "1/3"}],
        "locations": [
            {"location": place, "workdays": rng.choice(["Mon-Fri", "Mon-Sat", "Mon-Sun", "Tue-Thu"])}
            for place in places
        ],
        "holidays": [{"location": place, "date": date} for place, date in sorted(holidays, key=str)],
        "bom": bom,
        "skus": skus,
        "stock": [{**sku(), "quantity": rng.choice(["-3", amount(), amount(200)])} for _ in range(10)],
        "history": [
            {"item": at["item"], "location": at["location"], "date": today.replace(day=1), "quantity": amount(30)}
            for at in forecast[::2]
        ],
        "forecasts": [
            {"item": at["item"], "location": at["location"], "month": month, "quantity": amount(120)}
            for at in forecast
            for month in months
            if rng.random() < 0.8
        ],
        "sales_orders": [
            {"order": f"S{number}", **sku(), "quantity": amount(), "due": day()} | sometimes(0.2, kind="other")
            for number in range(40)
        ],
        "supply_orders": [supply(number) for number in range(14)],
    }
