import json
from datetime import UTC, datetime

import pytest
from sqlalchemy import update

from domain.tables import input_tables
from persistence.models.changes import Change
from plenish import InputError, PlenishError, RowChange, RowConflict
from plenish.web.visit import database_of
from tests.support.tables import frames, lines

COMPANY = frames(
    items="item,unit_cost BIKE,100 WHEEL,10 BELL,1",
    vendors="vendor V W",
    bom="parent,component,quantity BIKE,WHEEL,2 BIKE,BELL,1",
    skus="item,location,vendor,lead_time_days BIKE,MAIN,,3 WHEEL,MAIN,V,7 BELL,MAIN,W,2",
    stock="item,quantity WHEEL,4 BELL,3",
    sales_orders="order,item,quantity,due S1,BIKE,10,2027-03-15",
    supply_orders="order,kind,item,quantity,due,vendor P1,purchase,WHEEL,5,2027-03-05,V",
)
WHEEL = {"item": "WHEEL", "location": "MAIN"}
FIRM = {"order": "F1", "kind": "purchase", **WHEEL, "quantity": 6, "due": "2027-03-09", "firm": True}
MANY = [
    RowChange("skus", WHEEL | {"multiple": 25, "vendor": "X"}),
    RowChange("vendors", {"vendor": "X", "name": "New"}, "add"),
    RowChange("supply_orders", FIRM),
    RowChange("supply_orders", {"order": "P1"}, "delete"),
    RowChange("vendors", {"vendor": "V"}, "delete"),
    RowChange("items", {"item": "BELL"}, "delete"),
    RowChange("bom", {"parent": "BIKE", "component": "BELL"}, "delete"),
    RowChange("skus", {"item": "BELL", "location": "MAIN"}, "delete"),
    RowChange("stock", {"item": "BELL", "location": "MAIN"}, "delete"),
]


@pytest.fixture
def company(planner):
    planner.plan(COMPANY)
    return planner


def inputs(planner):
    return {name: planner.records(name) for name in input_tables()}


def orders(planner):
    planner.run("replan")
    assert not planner.check().findings
    return lines(planner, "planned_orders", "item,quantity")


def test_changes_to_many_tables_are_previewed_applied_recorded_and_undone(any_planner):
    any_planner.plan(COMPANY)
    ann, before = any_planner.acting_as("ann"), inputs(any_planner)
    preview = ann.change(MANY, dry_run=True)
    assert preview.change is None and inputs(ann) == before
    assert preview.counts == {
        "items": {"deleted": 1},
        "vendors": {"added": 1, "deleted": 1},
        "bom": {"deleted": 1},
        "skus": {"changed": 1, "deleted": 1},
        "stock": {"zeroed": 1},
        "supply_orders": {"added": 1, "closed": 1},
    }
    [wheel] = [row for row in preview.rows if row.action == "changed"]
    assert (wheel.before, wheel.after) == ({"vendor": "V", "multiple": ""}, {"vendor": "X", "multiple": "25"})

    done = ann.change(MANY, reason="New vendor")
    assert (done.counts, done.rows, done.can_undo) == (preview.counts, preview.rows, True)
    assert orders(ann) == ["BIKE,10", "WHEEL,25"]
    assert lines(ann, "changes", "actor,kind,reason", change=str(done.change)) == ["ann,edit,New vendor"]

    undone = any_planner.undo(done.change)
    assert inputs(ann) == before and orders(ann) == ["BELL,7", "BIKE,10", "WHEEL,11"]
    with pytest.raises(PlenishError, match=f"already been undone, by change {undone.change}"):
        ann.undo(done.change)
    ann.undo(undone.change)
    assert orders(ann) == ["BIKE,10", "WHEEL,25"] and ann.undo(done.change).counts == undone.counts


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (RowChange("skus", WHEEL | {"lead_time_days": "soon"}), "row 2, column lead_time_days: 'soon' is not a whole"),
        (RowChange("skus", WHEEL | {"leadtime_days": 1}), "Did you mean 'lead_time_days'"),
        (RowChange("skus", WHEEL | {"item": "WHEL"}), "row 2, column item: 'WHEL' is not in items"),
        (RowChange("skus", WHEEL | {"lot_rule": "fixed"}), "row 2, column lot_size: must be above 0"),
        (RowChange("bom", {"parent": "WHEEL", "component": "BIKE", "quantity": 1}), "BIKE"),
        (RowChange("bom", {"parent": "WHEEL", "component": "BELL"}), "row 2, column quantity: is required"),
        (RowChange("sales_orders", {"order": "S1", "due": None}), "row 2, column due: is required"),
        (RowChange("items", {"item": "BIKE"}), "repeats the item of row 1"),
        (RowChange("vendors", {"vendor": "V"}, "delete"), "cannot do without V, which skus still names as vendor"),
        (RowChange("settings", {"name": "horizon_days", "value": "-1"}), "for horizon_days must be at least"),
        (RowChange("planned_orders", {}), "no input table"),
    ],
)
def test_one_bad_change_refuses_all(company, change, fault):
    before = inputs(company)
    with pytest.raises(PlenishError, match=fault):
        company.change([RowChange("items", {"item": "BIKE", "price": 5}), change])
    assert inputs(company) == before and len(company.records("changes")) == 1


def test_the_second_of_two_people_who_edit_one_row_gets_a_conflict(company):
    seen = {"lead_time_days": "7.0", "safety_stock": None}
    first = company.acting_as("ann").change([RowChange("skus", WHEEL | {"lead_time_days": 9}, expect=seen)])
    with pytest.raises(RowConflict, match=r"skus \(WHEEL, MAIN\) .* lead_time_days is now 9, not 7. .* by ann"):
        company.change([RowChange("skus", WHEEL | {"safety_stock": 2}, expect=seen)])
    with pytest.raises(RowConflict, match="already there"):
        company.change([RowChange("vendors", {"vendor": "V"}, "add")])
    with pytest.raises(RowConflict, match="is not there"):
        company.change([RowChange("vendors", {"vendor": "Q"}, "change")])
    second = company.change([RowChange("skus", WHEEL | {"safety_stock": 2})])
    with pytest.raises(RowConflict, match=f"safety_stock is now 2, not empty. See change {second.change}"):
        company.undo(first.change)
    company.undo(second.change)
    company.undo(first.change)
    assert lines(company, "skus", "lead_time_days,safety_stock", item="WHEEL") == ["7,"]


def test_a_change_that_changes_nothing_is_not_recorded(company):
    assert company.change([RowChange("skus", WHEEL | {"lead_time_days": 7})]).change is None
    assert company.load(COMPANY).changes.counts == {} and len(company.records("changes")) == 1


def test_a_row_of_every_table_can_be_deleted_and_brought_back(demo):
    before, deleted = inputs(demo), []
    for name, table in input_tables().items():
        for row in [row for row in before[name] if row.get("quantity") != 0][-1:]:
            try:
                done = demo.change([RowChange(name, {column: row[column] for column in table.key}, "delete")])
            except InputError:
                continue  # other rows need it
            assert len(demo.records(name)) == len(before[name]) - (name != "stock")
            deleted.append(name)
            demo.undo(done.change)
    assert len(deleted) > 15 and inputs(demo) == before


@pytest.mark.parametrize("finite", [False, True])
def test_the_effect_on_the_plan_is_that_of_really_planning(demo, finite):
    if finite:
        demo.plan(finite=True)
    sku = demo.records("policies")[0]
    changes = [
        RowChange("settings", {"name": "fill_rate", "value": "0.8"}),
        RowChange("skus", {"item": sku["item"], "location": sku["location"], "lead_time_days": 40}),
    ]
    stored, effect = demo.records("planned_orders"), demo.change(changes, dry_run=True, plan_effect=True).effect
    assert demo.records("planned_orders") == stored and not demo.check().findings
    demo.create_scenario("real")
    with demo.scenario("real") as real:
        real.change(changes)
        real.run("replan")
    compared = demo.compare_scenario("real")
    assert effect.totals == compared.totals.to_dict("records")
    assert effect.skus and effect.skus == compared.skus.to_dict("records")


def test_an_import_says_what_it_does_and_can_be_undone(company):
    before = inputs(company)
    files = frames(stock="item,quantity WHEEL,9 HORN,1", supply_orders="order,kind,item,quantity,due")
    preview = company.load(files, replace=True, dry_run=True, itemize=True).changes
    assert [(row.table, row.action, *row.key.values()) for row in preview.rows] == [
        ("items", "added", "HORN"),
        ("stock", "added", "HORN", "MAIN"),
        ("stock", "changed", "WHEEL", "MAIN"),
        ("stock", "zeroed", "BELL", "MAIN"),
        ("supply_orders", "closed", "P1", "1"),
    ]
    company.undo(company.load(files, replace=True).changes.change)
    assert inputs(company) == before and orders(company) == ["BELL,7", "BIKE,10", "WHEEL,11"]


@pytest.mark.parametrize(("days", "counts"), [(2001, {"added": 2001}), (5001, {"written": 5001})])
def test_a_large_import_keeps_only_the_rows_of_its_small_tables(company, days, counts):
    history = " ".join(f"BELL,{datetime.fromordinal(730_000 + day):%Y-%m-%d},1" for day in range(days))
    done = company.load(frames(history=f"item,date,quantity {history}", items="item,price BELL,3")).changes
    assert done.counts == {"items": {"changed": 1}, "history": counts} and not done.can_undo
    [kept] = company.rows("changed_rows", {"change": done.change}).rows
    assert (kept["item"], json.loads(kept["after"])["price"]) == ("BELL", "3")
    with pytest.raises(PlenishError, match="its rows were not kept"):
        company.undo(done.change)


def test_old_changes_are_archived(any_planner, tmp_path, monkeypatch):
    monkeypatch.setenv("PLENISH_ARCHIVE", str(tmp_path / "archive"))
    old = any_planner.load(COMPANY).changes.change
    new = any_planner.change([RowChange("settings", {"name": "keep_changes_days", "value": 30})]).change
    with database_of(any_planner).write() as connection:
        connection.execute(update(Change).values(at=datetime(2020, 1, 1, tzinfo=UTC)))
    any_planner.run("prune")
    assert {row["change"] for name in ("changes", "changed_rows") for row in any_planner.records(name)} == {new}
    assert {folder.name for folder in (tmp_path / "archive").iterdir()} == {"changes", "changed_rows"}
    with pytest.raises(PlenishError, match=f"no change {old}"):
        any_planner.undo(old)


def test_no_undo_loses_the_lots_of_stock(company):
    by_lot = company.load(frames(stock="item,quantity,lot,expires BELL,3,L1,2027-09-01 BELL,2,L2,2027-10-01")).changes
    raised = company.change([RowChange("stock", {"item": "BELL", "location": "MAIN", "quantity": 9})])
    assert by_lot.counts["lots"] == {"written": 2} and "lots" not in raised.counts
    for change in (by_lot.change, raised.change):
        with pytest.raises(PlenishError, match="kept by lot"):
            company.undo(change)
    assert lines(company, "lots", "quantity", lot="L1") == ["3"]
