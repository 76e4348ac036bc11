"""The plan in memory follows the database, and its reasons add up."""

import re
from datetime import date, timedelta
from fractions import Fraction

import pytest

from tests.support.companies import as_frames, random_company
from tests.support.reference_planner import Reference, nearest, up
from tests.support.tables import exported, frames, lines
from workers.loading import plan as kept

NUMBER = r"-?\d+(?:\.\d+)?"
DATE = r"\d{4}-\d\d-\d\d"


def figure(pattern, text):
    found = re.search(pattern.replace("#", f"({NUMBER})"), text)
    return found and Fraction(found[1])


def quantity_from(reason, split):
    """Follows the printed sum and terms as a planner would."""
    terms, _, total = re.search(rf": (.*?)( = )({NUMBER})", reason).groups()
    signed = re.findall(rf"(?:^|([+−]) )({NUMBER}) ", terms)
    assert sum(Fraction(value) * (-1 if sign == "−" else 1) for sign, value in signed) == Fraction(total)
    wanted = Fraction(total)
    if level := re.search(rf"({NUMBER}) − position = ({NUMBER})", reason):
        wanted = Fraction(level[2])
        assert Fraction(level[1]) - Fraction(total) == wanted
    lot = figure("ordered as #", reason) or wanted
    if not re.search("the rule|covering|filling|a bin of", reason):
        sized = max(up(wanted, figure("whole lots of #", reason) or 0), figure("a minimum of #", reason) or 0)
        packs = [Fraction(pack) for pack in re.findall(f"multiples of ({NUMBER})", reason)]
        rounded = [sized]
        for pack in packs:  # an order level is met to the nearest multiple
            rounded = [q for q in rounded for q in [up(q, pack), *[nearest(q, pack)] * ("order level" in reason)]]
        assert lot in rounded, reason
    assert lot >= wanted or "order level" in reason
    most = figure("at most #", reason) or lot
    assert split in (most, lot % most)


def dates_from(reason, reference, sku):
    """The release and the due date that the printed steps lead to."""
    days = [date.fromisoformat(day) for day in re.findall(DATE, reason)]
    assert figure("# (?:working )?days? of lead time", reason) == sku.get("lead_time_days", 0)
    if reason.startswith("needed"):
        need, due, release = days
        wanted = need - timedelta(int(figure("− # safety", reason) or 0))
        assert (due == wanted) == ("on a working day" not in reason)
        assert release == reference.release(sku, reference.kind(sku), due)
        return release, due
    release, arrival = days[-2:]
    assert arrival == reference.arrival(sku, release)
    return release, arrival - timedelta(int(figure("# days? late", reason) or 0))


@pytest.mark.parametrize("seed", range(6))
def test_the_sums_that_why_prints_give_each_order_s_quantity_and_dates(new_planner, seed):
    today, company = random_company(seed)
    planner, reference, explained = new_planner(today), Reference(today, company), []
    planner.plan(as_frames(company))
    for item in (row["item"] for row in company["items"]):
        for order in (supply for supply in planner.why(item).supplies if supply.status == "planned"):
            quantity_from(order.quantity_reason, Fraction(order.quantity))
            release, due = dates_from(order.date_reason, reference, reference.skus[item, order.location])
            explained.append(f"{item},{order.location},{order.quantity},{release},{due}")
    assert sorted(explained) == sorted(lines(planner, "planned_orders", "item,location,quantity,release,due"))


def test_why_names_the_rule_that_the_plan_used(planner):
    planner.plan(
        frames(skus="item,lot_rule,lead_time_days A,eoq,1", sales_orders="order,item,quantity,due S1,A,7,2027-03-10")
    )
    assert planner.why("A").supplies[0].quantity_reason == "up to 2027-03-10: 7 sales orders = 7 short"


def answers(planner):
    return exported(planner, "expected_dates"), [planner.why(item) for item in ("I1", "I7")]


@pytest.mark.parametrize("seed", range(2))
def test_a_warm_process_answers_as_a_new_one_does(new_planner, database_url, seed):
    today, company = random_company(seed)
    planner = new_planner(today, database_url)
    planner.plan(as_frames(company))
    sale, supply = company["sales_orders"][0], company["supply_orders"][0]
    changes = [
        lambda: planner.post({"id": "1", "type": "demand", "order": sale["order"], "quantity": 500}),
        lambda: planner.post({"id": "2", "type": "count", "item": "I7", "location": "P", "quantity": 900}),
        lambda: planner.release(dry_run=True),
        lambda: planner.post({"id": "3", "type": "supply", "order": supply["order"], "quantity": 0}),
        lambda: planner.plan(frames(stock="item,location,quantity I6,P,0 I5,P,700")),
        lambda: planner.plan(finite=True),
    ]
    for change in changes:
        answers(planner)
        change()
        warm = answers(planner)
        kept._KEPT.clear()
        assert answers(planner) == warm


def test_an_event_makes_a_warm_process_forget_only_what_lies_below_it(planner):
    planner.plan(frames(skus="item A B C", bom="parent,component,quantity A,B,1", stock="item,quantity A,1 C,1"))
    for item in "BC":
        planner.why(item)
    planner.post({"id": "1", "type": "adjustment", "item": "A", "quantity": -1})
    with planner._database.read() as connection:
        plan = kept.load_plan(connection)
    assert sorted(plan.network.skus["item"][plan.memory.unnetted]) == ["A", "B"]
