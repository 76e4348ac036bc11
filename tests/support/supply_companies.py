"""Random companies that add sources, vendors' calendars, ties and shelf life to all the other rules."""

import random
from datetime import timedelta

from tests.support.companies import random_company


def supply_company(seed):
    """Returns today and the tables. I5 ends, I6 and I7 stand in for each other, and I8 and I9 come with others."""
    (today, company), rng = random_company(seed), random.Random(-seed - 1)

    def day(first=-10, last=110):
        return today + timedelta(rng.randint(first, last))

    def sometimes(chance, **cells):
        return cells if rng.random() < chance else {}

    phantoms = {row["item"] for row in company["items"] if row["phantom"]}
    company["items"] += [{"item": code, "decimals": 1, "unit_cost": 2, "phantom": False} for code in ("I8", "I9")]
    for row in company["items"]:
        row |= sometimes(
            0.3 * (not row["phantom"]), shelf_life_days=rng.choice([4, 9, 30]), min_life_days=rng.choice([0, 2])
        )
    company["stock"] += [
        {
            "item": f"I{rng.randint(2, 9)}",
            "location": rng.choice("PPQ"),
            "quantity": rng.randint(1, 90),
            "lot": f"L{number}",
        }
        | sometimes(0.7, expires=day())
        | rng.choice([{}, {}, {}, {"blocked": True}, {"blocked": True, "blocked_until": day()}])
        for number in range(10)
    ]
    company["stock"] = [row for row in company["stock"] if not ("lot" in row and row["item"] in phantoms)]
    company["sales_orders"] += [
        {
            "order": f"T{number}",
            "item": rng.choice(["I8", "I9"]),
            "location": "P",
            "quantity": rng.randint(1, 40),
            "due": day(),
        }
        for number in range(8)
    ]
    company["vendors"] = [{"vendor": "V"}, {"vendor": "W", "order_days": rng.choice(["Tue", "Tue,Thu"])}]
    company["vendor_closures"] = [
        {"vendor": rng.choice("VW"), "start": (start := day(0)), "end": start + timedelta(rng.randint(0, 20))}
    ]
    company["bom"] += [
        {"parent": f"I{n}", "component": f"I{rng.randint(5, 7)}", "quantity": 2, "bill": "other"} for n in range(5)
    ]
    for line in company["bom"]:
        line |= sometimes(0.2, fixed_quantity=rng.randint(1, 5))

    company["sources"] = []
    for sku in company["skus"]:
        sku |= sometimes(0.15, units_per_day=rng.randint(5, 60)) | sometimes(0.15, **{"yield": "0.8"})
        ways = [{"kind": "buy", "vendor": "V"}, {"kind": "buy", "vendor": "W"}]
        ways += [{"kind": "transfer", "from_location": "P"}] * (sku["location"] != "P")
        made = [{"kind": "make"}, {"kind": "make", "bill": "other"}, {"kind": "subcontract", "vendor": "V"}]
        for number, way in enumerate(rng.sample(ways + made * (sku["item"] < "I5"), rng.choice([0, 0, 1, 2, 2]))):
            source = {"item": sku["item"], "location": sku["location"], "source": f"s{number}", **way}
            source |= {"priority": rng.randint(1, 2)} | sometimes(0.8, lead_time_days=rng.choice([0, 3, 10, 25]))
            source |= sometimes(0.5, share=rng.choice(["0.3", "0.7"])) | sometimes(0.3, min_qty=rng.randint(1, 30))
            source |= sometimes(0.2, multiple=rng.choice([5, 12])) | sometimes(0.3, weekly_limit=rng.randint(50, 90))
            company["sources"].append(source | rng.choice([{}, {}, {}, {"valid_from": day()}, {"valid_to": day()}]))

    successor = sometimes(0.7, successor="I6", ratio=rng.choice([1, 2, "0.5"]))
    company["successors"] = [{"item": "I5", "start": day(-20, 60)} | successor]
    for table in ("forecasts", "history") if successor else ():  # how the two share a forecast is tested by example
        company[table] = [row for row in company[table] if row["item"] not in ("I5", "I6")]
    company["substitutes"] = [{"item": "I6", "substitute": "I7", "ratio": 2}, {"item": "I7", "substitute": "I6"}]
    outputs = [
        {"parent": "I0", "item": "I8", "quantity": 1, "per": 3},
        {"parent": "I3", "item": "I9", "quantity": 2, "drives": True},
    ]
    company["outputs"] = [row for row in outputs if row["parent"] not in phantoms]
    listed = {(sku["item"], sku["location"]) for sku in company["skus"]}
    company["skus"] += [{"item": "I3", "location": place} for place in "PQR" if ("I3", place) not in listed]
    return today, company
