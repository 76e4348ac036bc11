"""An import loses nothing that events and releases have booked."""

from datetime import date

import pytest

from plenish import InputError
from tests.support.events import assert_equals_a_full_run, event
from tests.support.tables import frames, lines, write_files

HEAD = "order,kind,item,quantity,due"
SHOP = {
    "stock": "item,quantity A,0 B,4",
    "history": "item,date,quantity B,2027-03-01,1",
    "skus": "item,policy A,mrp B,mrp",
    "vendors": "vendor V",
    "vendor_items": "vendor,item,price,lead_time_days V,A,10,7 V,B,3,7",
    "sales_orders": "order,item,quantity,due S1,A,10,2027-03-08",
    "supply_orders": f"{HEAD} P1,purchase,B,40,2027-03-05",
}


def test_old_files_do_not_undo_events_unless_they_replace(any_planner):
    def books():
        return [lines(any_planner, name, "quantity") for name in ("stock", "history", "sales_orders", "supply_orders")]

    any_planner.plan(folder := write_files("in", **SHOP))
    first = books()
    sales = [event("shipment", item="B", quantity=2), event("demand", order="S1", quantity=7)]
    any_planner.post([event("receipt", order="P1", quantity=40), *sales])
    for dry_run in (True, False, False):
        assert sum("passed over" in note for note in any_planner.load(folder, dry_run=dry_run).notes) == 4
        assert books() == [["0", "42"], ["3"], ["7"], []]
    any_planner.load(folder, replace=True)
    assert books() == first


def test_a_file_that_has_changed_or_that_undoes_no_event_is_imported(planner):
    for quantity in (5, 6, 5):
        planner.load(frames(stock=f"item,quantity A,{quantity}"))
    assert lines(planner, "stock", "quantity") == ["5"]
    planner.post(event("shipment", item="A", quantity=1))
    planner.load(frames(stock="item,quantity A,7"))
    assert lines(planner, "stock", "quantity") == ["7"]


def test_a_file_does_not_undo_the_parked_event_that_it_woke(planner):
    planner.load(frames(stock=SHOP["stock"]))
    planner.post(event("receipt", order="P1", quantity=15))
    for _ in range(2):
        planner.load(frames(supply_orders=SHOP["supply_orders"]))
    assert lines(planner, "supply_orders", "quantity") == ["25"]


@pytest.mark.parametrize("dry_run", [True, False])
def test_replace_says_what_it_closes_and_zeroes(planner, dry_run):
    planner.load(frames(**SHOP))
    tables = frames(stock="item,quantity A,1", sales_orders="order,item,quantity,due", supply_orders=HEAD)
    assert planner.load(tables, replace=True, dry_run=dry_run).notes == [
        "stock: --replace zeroes 1 balance not in the file: 4 B at MAIN",
        "sales_orders: --replace closes 1 line not in the file: S1 line 1 (10 A at MAIN)",
        "supply_orders: --replace closes 1 line not in the file: P1 line 1 (40 B at MAIN)",
    ]
    assert lines(planner, "supply_orders", "order") == ["P1"] * dry_run


@pytest.mark.parametrize(
    ("day", "listed", "replace", "left"),
    [
        (8, "X1,purchase,B,3,2027-03-20", True, ["PO-270301-001", "X1"]),
        (9, "X1,purchase,B,3,2027-03-20", True, ["X1"]),
        (1, "X1,purchase,A,10,2027-03-09", True, ["X1"]),
        (1, "X1,purchase,A,10,2027-03-09", False, ["P1", "X1"]),
        (9, "X1,purchase,A,10,2027-03-09", False, ["P1", "PO-270301-001", "X1"]),
    ],
)
def test_a_released_order_waits_a_week_for_the_other_system(new_planner, database_url, day, listed, replace, left):
    planner = new_planner(db=database_url)
    planner.plan(frames(**SHOP))
    planner.buy(release=True)
    later = new_planner(date(2027, 3, day), database_url)
    later.load(frames(supply_orders=f"{HEAD} {listed}"), replace=replace)
    later.run("replan")
    assert lines(later, "supply_orders", "order") == left
    assert_equals_a_full_run(later)


@pytest.mark.parametrize("replace", [True, False])
def test_a_file_that_does_not_say_started_leaves_the_parts_taken(planner, replace):
    tables = {"stock": "item,quantity A,0 B,20", "bom": "parent,component,quantity A,B,2"}
    planner.plan(frames(**tables, supply_orders=f"{HEAD} W1,production,A,10,2027-03-10"))
    planner.post(event("start", order="W1"))
    planner.load(frames(supply_orders=f"{HEAD} W1,production,A,13,2027-03-10"), replace=replace)
    planner.run("replan")
    assert lines(planner, "planned_orders", "item,quantity") == ["B,6"]
    planner.post(event("receipt", order="W1", quantity=13))
    assert lines(planner, "stock", "quantity") == ["13", "-6"]


@pytest.mark.parametrize(
    "use",
    [
        {"stock": "item,quantity A,5"},
        {"history": "item,date,quantity A,2027-01,5"},
        {"sales_orders": "order,item,quantity,due S1,A,5,2027-03-08"},
        {"supply_orders": f"{HEAD} P1,purchase,A,5,2027-03-08"},
        {"bom": "parent,component,quantity A,B,5"},
        {"bom": "parent,component,quantity B,A,5"},
    ],
)
def test_the_stock_unit_cannot_change_under_its_quantities(planner, use):
    planner.load(frames(items="item,unit A,kg B,ea C,kg", locations="location P", **use))
    for items, replace in (("item,unit A,g", False), ("item A B C", True)):
        with pytest.raises(InputError, match=f"stock unit of A, whose quantities in {next(iter(use))} are in kg"):
            planner.load(frames(items=items), replace=replace)
    planner.load(frames(items="item,unit A,KG B,pcs C,g"))
    planner.load(frames(items="item,unit A,g B,pcs", **use), replace=True)
    assert lines(planner, "items", "unit") == ["g", "pcs"]


@pytest.mark.parametrize("replace", [True, False])
def test_an_event_under_a_number_that_was_taken_over_is_told_the_new_one(any_planner, replace):
    any_planner.plan(frames(**SHOP))
    any_planner.buy(release=True)
    any_planner.load(frames(supply_orders=f"{HEAD} X1,purchase,A,10,2027-03-09"), replace=replace)
    old = {"order": "PO-270301-001"}
    sent = [event("receipt", **old, quantity=10), event("start", **old), event("supply", **old, quantity=12)]
    outcomes = any_planner.post(sent).events
    assert [(each.status, "is now X1 line 1" in each.reason) for each in outcomes] == [("rejected", True)] * 3
    any_planner.post(event("receipt", order="X1", quantity=10))
    assert lines(any_planner, "stock", "quantity", item="A") == ["10"]
    assert lines(any_planner, "supply_orders", "order", item="A") == []
    assert_equals_a_full_run(any_planner)


@pytest.mark.parametrize(("vendor", "left"), [("V", ["X1"]), ("", ["X1"]), ("W", ["PO-270301-001", "X1"])])
def test_a_line_of_another_vendor_takes_no_released_lines_place(planner, vendor, left):
    planner.plan(frames(**SHOP | {"vendors": "vendor V W"}))
    planner.buy(release=True)
    planner.load(frames(supply_orders=f"{HEAD},vendor X1,purchase,A,10,2027-03-09,{vendor}"))
    assert lines(planner, "supply_orders", "order", item="A") == left


def test_a_changed_file_names_the_lines_that_it_opens_again(any_planner):
    def orders(*quantities):
        rows = [f"P{number},purchase,B,{quantity},2027-03-05" for number, quantity in enumerate(quantities, 1)]
        return {"supply_orders": " ".join([HEAD, *rows])}

    any_planner.load(frames(**SHOP | orders(40, 9, 8, 7)))
    receipts = [event("receipt", order="P1", quantity=40), event("receipt", order="P3", quantity=3)]
    any_planner.post([*receipts, event("supply", order="P2", quantity=0)])
    kept, opened = any_planner.load(frames(**orders(40, 6, 5, 8))).notes
    assert "those changes stand: P1 line 1. " in kept and opened.endswith(": P2 line 1 (from 0 to 6)")
    assert lines(any_planner, "supply_orders", "order,quantity") == ["P2,6", "P3,5", "P4,8"]
