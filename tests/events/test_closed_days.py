"""Net change equals a full run also when a change reaches into the days that the forecasts have learnt from."""

from datetime import date, timedelta

import pytest

from tests.support.events import assert_equals_a_full_run, event
from tests.support.tables import frames, lines

TODAY = date(2027, 3, 17)  # a Wednesday, so two weeks of this month are closed
DAYS = [TODAY - timedelta(back) for back in range(3, 200)]
COMPANY = frames(
    history="item,date,quantity " + " ".join(f"A,{day},{3 + day.day % 5}" for day in DAYS),
    stock="item,quantity A,50",
    skus="item,lead_time_days A,5",
    sales_orders="order,item,quantity,due LATE,A,30,2027-03-09",
)


@pytest.mark.parametrize(
    ("change", "job"),
    [
        (event("shipment", item="A", quantity=40, at="2027-03-12T12:00"), "nightly"),
        (event("count", item="A", quantity=0, at="2027-03-17T00:00"), "replan"),
        (event("adjustment", item="A", quantity=-5, at="2027-03-02T12:00"), "nightly"),
        (event("demand", order="NEW", item="A", quantity=90, due="2027-02-10"), "nightly"),
        (event("demand", order="LATE", quantity=0), "nightly"),
        (event("demand", order="LATE", quantity=30, due="2027-04-01"), "nightly"),
        (event("shipment", order="LATE", quantity=70), "nightly"),
        (event("shipment", order="LATE", quantity=20), "replan"),
        (event("shipment", item="A", quantity=40, at="2027-03-15T12:00"), "replan"),
        (frames(sales_orders="order,item,quantity,due LATE,A,90,2027-03-09"), "nightly"),
        (frames(sales_orders="order,item,quantity,due SOON,A,90,2027-03-19"), "replan"),
    ],
)
def test_only_a_change_to_the_past_plans_the_whole_company(new_planner, change, job):
    planner = new_planner(TODAY)
    planner.plan(COMPANY)
    if "id" in change:
        planner.post(change).require_applied()
    else:
        planner.load(change)
        planner.run("replan")
    assert lines(planner, "runs", "job")[-1] == job
    assert_equals_a_full_run(planner)


def test_a_first_sale_is_known_to_a_warm_process_whatever_the_policy(new_planner):
    planner = new_planner(TODAY)
    planner.plan(frames(stock="item,quantity A,50", skus="item,lead_time_days,policy A,5,mrp"))
    planner.post([event("shipment", item="A", quantity=1 + day.day % 3, at=f"{day}T12:00") for day in DAYS])
    assert_equals_a_full_run(planner)
