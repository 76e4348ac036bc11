"""Whatever is released, by whom and however often, nothing is ordered twice."""

import random
import threading
from concurrent.futures import ThreadPoolExecutor
from datetime import date

import pytest

from domain.errors import PlanChanged
from engine.distribution.rationing import Request, ration
from tests.distribution.companies import hub_and_branches, rows
from tests.support.companies import as_frames, random_company
from tests.support.tables import frames, lines

SALES = "order,item,location,quantity,due"


def workshop(**tables):
    """A and B come from V in 7 days. Today 5 A are due for release, and 4 B are late; 9 more A follow in a week."""
    usual = {
        "vendors": "vendor V",
        "skus": "item,location,vendor,lead_time_days A,P,V,7 B,P,V,7",
        "sales_orders": f"{SALES} S1,A,P,5,2027-03-08 S2,B,P,4,2027-03-03 S3,A,P,9,2027-03-15",
    }
    return frames(**usual | tables)


def on_order(planner, columns="item,quantity"):
    return lines(planner, "supply_orders", columns)


def test_a_bare_release_opens_todays_orders_once_and_a_late_one_at_its_real_arrival(any_planner):
    any_planner.plan(workshop())
    assert rows(any_planner.release().lines, "item,days_late") == ["A,0", "B,5"]
    again = any_planner.release()
    assert (len(again.lines), again.next_release) == (0, date(2027, 3, 8))
    expected = ["PO-270301-001,1,A,5,2027-03-08,V", "PO-270301-001,2,B,4,2027-03-08,V"]
    assert on_order(any_planner, "order,line,item,quantity,due,vendor") == expected
    assert lines(any_planner, "planned_orders", "item,quantity") == ["A,9"]
    assert any_planner.check().findings == []


def test_terminals_that_release_at_once_order_each_line_once(new_planner, database_url):
    terminals = [new_planner(db=database_url) for _ in range(4)]
    terminals[0].plan(workshop())
    together = threading.Barrier(len(terminals))

    def release(planner):
        together.wait()
        return len(planner.release().lines)

    with ThreadPoolExecutor(len(terminals)) as pool:
        assert sorted(pool.map(release, terminals)) == [0, 0, 0, 2]
    assert on_order(terminals[0]) == ["A,5", "B,4"]


def test_a_stale_plan_is_not_released(planner):
    planner.plan(workshop())
    planner.load(frames(stock="item,location,quantity A,P,3 B,P,4"))
    planner.release()
    assert on_order(planner) == ["A,2"]


def test_yesterdays_plan_is_not_released(new_planner, database_url):
    new_planner(db=database_url).plan(workshop())
    assert rows(new_planner("2027-03-02", database_url).release(item="A").lines, "quantity,due") == ["5,2027-03-09"]


def test_on_a_day_off_the_next_working_days_orders_are_meant(new_planner):
    planner = new_planner("2027-02-28")
    planner.plan(workshop())
    assert rows(planner.release().lines, "item,release") == ["A,2027-03-01", "B,2027-03-01"]


def test_a_dry_run_changes_nothing(planner):
    planner.plan(workshop())
    assert rows(planner.release(item="A", through="2027-03-08", dry_run=True).lines, "quantity") == ["5", "9"]
    assert on_order(planner) == planner.records("events") == []
    assert planner.release().lines["order"].tolist() == ["PO-270301-001"] * 2


def test_references_are_refused_together_if_one_line_has_changed(planner):
    planner.plan(workshop())
    first, second = planner.releasable()["reference"]
    planner.load(frames(stock="item,location,quantity B,P,1"))
    with pytest.raises(PlanChanged) as refusal:
        planner.release([first, second])
    assert (refusal.value.references, on_order(planner)) == ([second], [])
    assert planner.release([]).lines.empty
    planner.release([first])
    assert on_order(planner) == ["A,5"]


def test_a_used_reference_does_not_release_the_orders_twin(planner):
    planner.plan(workshop(skus="item,location,lead_time_days,max_qty A,P,7, B,P,7,2"))
    first, twin = planner.releasable(item="B")["reference"]
    assert first != twin
    planner.release([first])
    with pytest.raises(PlanChanged):
        planner.release([first])
    assert on_order(planner) == ["B,2"]


def test_numbers_pass_over_those_in_use_and_are_never_given_twice(planner):
    header = "order,kind,item,location,quantity,due"
    planner.plan(workshop(supply_orders=f"{header} PO-270301-001,purchase,A,P,1,2027-03-08"))
    assert rows(planner.release(item="A").lines, "order,quantity") == ["PO-270301-002,4"]
    planner.load(frames(supply_orders=f"{header} PO-270301-002,purchase,A,P,0,2027-03-08"), replace=True)
    assert rows(planner.release(item="A").lines, "order,quantity") == ["PO-270301-003,5"]


def test_a_firm_order_outlasts_its_demand_until_it_is_unpinned(planner):
    planner.plan(workshop())
    [order] = planner.firm(item="B").lines["order"]
    planner.load(frames(stock="item,location,quantity B,P,4"))
    planner.plan()
    assert on_order(planner, "item,quantity,firm") == ["B,4,true"]
    planner.unfirm(order=order)
    assert on_order(planner) == lines(planner, "planned_orders", "item", item="B") == []


def test_a_firm_order_is_amended_and_released_on_its_day_or_late_under_its_number(new_planner, database_url):
    planner = new_planner(db=database_url)
    planner.plan(workshop())
    [order] = planner.firm([planner.releasable(item="A", through="2027-03-31")["reference"][1]]).lines["order"]
    assert rows(planner.firm(order=order, quantity=12, due="2027-03-12").lines, "release") == ["2027-03-05"]
    assert planner.release(origin="firm").lines.empty
    new_planner("2027-03-09", database_url).release(origin="firm")
    assert on_order(planner, "order,quantity,due,firm") == [f"{order},12,2027-03-16,false"]


def branches_that_order(**tables):
    """X wants 20 today and Y 8, both from HUB."""
    skus = "item,location,from_location,lead_time_days A,HUB,,9 A,X,HUB,2 A,Y,HUB,2"
    sales = f"{SALES} S1,A,X,20,2027-03-03 S2,A,Y,8,2027-03-02"
    no_march = "item,location,month,quantity A,X,2027-05,90 A,Y,2027-05,30"
    return hub_and_branches(skus=skus, sales_orders=sales, forecasts=no_march, **tables)


def test_transfers_share_what_their_source_has_and_the_rest_is_held_back(planner):
    """X sells 30 a month and Y 10. Of the 12 that are missing, X goes without 9 and Y without 3: 0.3 months each."""
    planner.plan(branches_that_order(stock="item,location,quantity A,HUB,16"))
    report = planner.release(kind="transfer")
    assert rows(report.lines, "order,location,quantity") == ["TO-270301-001,X,11", "TO-270301-002,Y,5"]
    assert rows(report.held, "location,quantity,reason") == ["X,9,HUB has only 16 free", "Y,3,HUB has only 16 free"]
    assert planner.release(kind="transfer").lines.empty
    assert rows(planner.release(kind="transfer", allow_short=True).lines, "location,quantity") == ["X,9", "Y,3"]


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ("multiple A,X,5", ["X,10", "Y,6"]),
        ("min_qty A,Y,8", ["X,16"]),  # Y's 5 are too few to send, and X's share leaves no 8
        ("max_qty A,X,8", ["X,8", "X,3", "Y,5"]),
    ],
)
def test_shared_stock_leaves_on_each_receivers_terms(planner, terms, expected):
    planner.load(branches_that_order(stock="item,location,quantity A,HUB,16"))
    planner.plan(frames(skus=f"item,location,{terms}"))
    assert rows(planner.release(kind="transfer").lines, "location,quantity") == expected


def test_without_forecasts_each_transfer_gets_the_same_part(planner):
    company = branches_that_order(stock="item,location,quantity A,HUB,14")
    del company["forecasts"]
    planner.plan(company)
    assert rows(planner.release(kind="transfer").lines, "location,quantity") == ["X,10", "Y,4"]


def test_a_transfer_named_by_its_reference_never_leaves_in_part(planner):
    planner.plan(branches_that_order(stock="item,location,quantity A,HUB,25"))
    report = planner.release(planner.releasable(kind="transfer")["reference"])
    assert (rows(report.lines, "location,quantity"), rows(report.held, "location,quantity")) == (["Y,8"], ["X,20"])


@pytest.mark.parametrize("seed", range(3))
def test_rationing_gives_whole_packs_within_the_stock_and_keeps_back_nothing_that_could_go(seed):
    rng = random.Random(seed)
    for _ in range(300):
        terms = [(rng.choice([1, 1, 4, 6]), rng.choice([0, 0, 7])) for _ in range(rng.randint(1, 5))]
        asked = [
            Request(pack * rng.randint(7, 20), rng.randint(0, 30), rng.uniform(-40, 40), pack, least)
            for pack, least in terms
        ]
        stock = rng.randrange(sum(request.quantity for request in asked))
        given = ration(stock, asked)
        assert sum(given) <= stock
        for request, part in zip(asked, given, strict=True):
            assert part == 0 or (request.minimum <= part <= request.quantity and part % request.pack == 0)
            assert request.within(part + stock - sum(given)) == part


def assembly(**tables):
    """10 A are to start today. Each takes a BOLT and a phantom KIT of two NUT."""
    usual = {
        "items": "item,phantom A,false B,false KIT,true BOLT,false NUT,false",
        "skus": "item,lead_time_days A,2 B,3 BOLT,7 NUT,7",
        "bom": "parent,component,quantity A,BOLT,1 A,KIT,1 KIT,NUT,2 B,BOLT,1",
        "sales_orders": "order,item,quantity,due S1,A,10,2027-03-03",
    }
    return frames(**usual | tables)


@pytest.mark.parametrize(
    ("stock", "supply", "missing"),
    [
        ("BOLT,10 NUT,20", "", None),
        ("BOLT,4 KIT,3 NUT,5", "", "6 more BOLT, 9 more NUT"),
        ("NUT,20", "P1,purchase,BOLT,10,2027-03-01", None),
        ("NUT,20", "P1,purchase,BOLT,10,2027-03-02", "10 more BOLT"),
        ("NUT,20", "P1,purchase,BOLT,10,2027-02-26", "10 more BOLT"),  # overdue
        ("BOLT,10 NUT,20", "M1,production,B,3,2027-03-04", "3 more BOLT"),  # opened earlier
    ],
)
def test_production_that_lacks_parts_is_opened_with_a_note(planner, stock, supply, missing):
    planner.plan(assembly(stock=f"item,quantity {stock}", supply_orders=f"order,kind,item,quantity,due {supply}"))
    expected = [f"10 A at MAIN cannot start on 2027-03-01 without {missing}."] if missing else []
    assert planner.release(dry_run=True).notes == expected
    report = planner.release()
    assert (report.notes, "A,10" in rows(report.lines, "item,quantity")) == (expected, True)


def test_production_released_ahead_counts_on_planned_parts_that_come_in_time(cli, new_planner):
    sales = "order,item,quantity,due S1,A,10,2027-03-05 S2,A,7,2027-03-24"
    new_planner(db="plenish.db").plan(assembly(stock="item,quantity NUT,99", sales_orders=sales))
    outcome = cli("release", "--item", "A", "--through", "2027-03-31")
    assert "Released 2 lines" in outcome.out
    assert outcome.err == "Note: 10 A at MAIN cannot start on 2027-03-03 without 10 more BOLT.\n"


@pytest.mark.parametrize(("nuts", "ending"), [(20, "2027-03-03"), (19, "would then be short: NUT")])
def test_an_expedite_looks_through_a_phantom_for_short_parts(planner, nuts, ending):
    supply = "order,kind,item,quantity,due M1,production,A,10,2027-03-24"
    planner.plan(assembly(stock=f"item,quantity BOLT,10 NUT,{nuts}", supply_orders=supply))
    assert lines(planner, "exceptions", "message", code="expedite")[0].endswith(ending)


def test_planned_orders_are_netted_against_the_proposals_released_with_them(planner):
    planner.plan(branches_that_order(stock="item,location,quantity A,HUB,100"))
    planner.allocate("A", 24, from_location="HUB")
    expected = ["allocation,X,18", "allocation,Y,6", "transfer,X,2", "transfer,Y,2"]
    assert rows(planner.release(dry_run=True).lines, "kind,location,quantity") == expected
    assert rows(planner.release().lines, "kind,location,quantity") == expected
    assert planner.release().lines.empty


def test_rival_proposals_for_one_need_are_not_both_released(planner):
    planner.plan(hub_and_branches(stock="item,location,quantity A,HUB,400"))
    planner.transfer()
    planner.allocate("A", 40, from_location="HUB")
    report = planner.release()
    assert rows(report.lines, "kind,location,quantity") == ["allocation,X,30", "allocation,Y,10"]
    assert rows(report.held, "kind,location") == ["transfer,X", "transfer,Y"]
    assert planner.records("proposals") == []


def test_a_proposal_is_not_released_once_its_stock_is_gone(planner):
    planner.plan(hub_and_branches(stock="item,location,quantity A,HUB,40"))
    planner.allocate("A", from_location="HUB")
    planner.post([{"id": "c1", "type": "count", "item": "A", "location": "HUB", "quantity": 12}])
    assert rows(planner.release().held, "location") == ["X"]
    assert on_order(planner, "kind,from_location,location,quantity,due") == ["transfer,HUB,Y,10,2027-03-03"]
    assert lines(planner, "proposals", "location") == ["X"]


@pytest.mark.parametrize("seed", range(4))
def test_in_any_company_a_release_leaves_nothing_for_a_second_one(new_planner, seed):
    today, company = random_company(seed)
    planner = new_planner(today)
    planner.plan(as_frames(company))
    assert len(planner.release(allow_short=True).lines)
    assert rows(planner.release(allow_short=True).lines, "origin,kind,item,location,quantity") == []
