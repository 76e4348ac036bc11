from pathlib import Path

import pytest

from plenish import InputError, Upload
from tests.importing.test_workbooks import workbook
from tests.support.tables import lines

MODEL = {
    "item": "name,cost,category\nchair,50,seats\nleg,2,\nseat,9,",
    "location": "name,available\nfactory,weekdays\nshop,",
    "calendarbucket": "calendar,value,startdate,enddate,starttime,endtime,saturday,sunday\n"
    "weekdays,1,,,08:00:00,16:00:00,false,false\nweekdays,0,2027-05-03 00:00:00,2027-05-04 00:00:00,,,true,true",
    "supplier": "name\nmill",
    "customer": "name\nhotel",
    "buffer": "item,location,onhand,minimum\nleg,factory,10,\nseat,factory,0,5",
    "item supplier": "item,supplier,lead time,size multiple,cost\nleg,mill,604800,50,1.5\nseat,mill,2 12:00:00,,8",
    "itemdistribution": "item,location,origin,leadtime\nchair,shop,factory,1 day",
    "operation": "name,location,item,type,owner,priority,duration,duration_per\nmake,factory,chair,routing,,,,\n"
    "glue,factory,,time_per,make,2,1d,00:06:00\ncut,factory,,fixed_time,make,1,01:00:00,",
    "operationmaterial": "operation,item,quantity\ncut,leg,-8\nglue,seat,-2\nglue,chair,2",
    "resource": "name,location,maximum\npress,factory,2",
    "operationresource": "operation,resource\nglue,press",
    "demand": "name,item,location,customer,due,quantity,status\nD1,chair,shop,hotel,2027-03-26 00:00:00,20,open\n"
    "D2,chair,shop,hotel,2027-03-26 00:00:00,99,quote",
    "purchase orders": "reference,item,location,supplier,quantity,receipt date,status\n"
    "P1,leg,factory,mill,30,2027-03-10,confirmed\nP2,leg,factory,mill,500,2027-03-10,proposed",
}


def saved(**changes):
    Path("model").mkdir()
    for name, text in (MODEL | changes).items():
        Path("model", f"{name}.csv").write_text(text)
    return "model"


def test_a_frepple_model_is_planned(planner):
    planner.plan(saved())
    assert lines(planner, "bom", "parent,component,quantity,per") == ["chair,leg,8,2", "chair,seat,2,2"]
    # 1 hour + 1 day + 10 runs of 6 minutes are 26 working hours, or 4 days of 8: three, and one for each 160 chairs.
    assert lines(planner, "skus", "item,location,source,lead_time_days") == [
        *("chair,factory,make,3", "chair,shop,transfer,1", "leg,factory,buy,7", "seat,factory,buy,3")
    ]
    assert lines(planner, "skus", "units_per_day", source="make") == ["160"]
    assert lines(planner, "resources", "hours_per_day") + lines(planner, "holidays", "date") == ["16", "2027-05-03"]
    assert lines(planner, "routings", "resource,setup_hours,run_hours") == ["press,24,0.05"]
    # 20 chairs take 80 legs: 10 on hand, 30 on order, and 40 more in fifties.
    assert lines(planner, "planned_orders", "quantity", item="leg") == ["50"]


def test_what_has_no_counterpart_is_told(planner):
    notes = "\n".join(planner.load(saved()).notes)
    for words in ("no counterpart here for category", "customer has no", "status quote (1 row)", "status proposed"):
        assert words in notes


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"item supplier": "item,supplier,leadtime\nleg,mill,7"}, "row 2, column leadtime: '7' means seconds"),
        ({"operationmaterial": "operation,item,quantity\ncut,lge,-8"}, "operationmaterial.csv, row 2.*'leg'"),
        ({"operationmaterial": "operation,item,quantity,effective end\ncut,leg,-8,2027-02-30"}, "is not a date"),
        ({"operationmaterial": "operation,item,quantity\nsaw,leg,-8"}, "'saw' is not in the table operation"),
    ],
)
def test_faults_are_placed_in_frepples_own_files(planner, change, words):
    with pytest.raises(InputError, match=words):
        planner.load(saved(**change))


@pytest.mark.parametrize(
    ("cell", "in_days", "days"),
    [("7 days", None, 7), (604800, None, 7), (604800, "false", 7), (7, "true", 7), (1800, False, 1), (7, None, 7)],
)
def test_a_workbook_gives_bare_durations_as_its_parameter_says(read, cell, in_days, days):
    sheets = {"itemsupplier": [["item", "supplier", "leadtime"], ["leg", "mill", cell]]}
    if in_days is not None:
        sheets["parameter"] = [["name", "value"], ["excel_duration_in_days", in_days]]
    assert read(workbook(**sheets), "model.xlsx") == [f"mill|leg|{days}"]
    assert ("read as days" in read.notes.split("\n")[0]) == (cell == 7 and in_days is None)


BENCH = {
    "item": "name\nbench\nplank\nslat",
    "location": "name\nworks",
    "supplier": "name\nmill",
    "itemsupplier": "item,supplier,location,leadtime\nplank,mill,works,5 days\nslat,mill,works,5 days",
    "operation": "name,location,item,duration\nbuild,works,bench,1 days",
    "operationmaterial": "operation,item,quantity\nbuild,plank,-2",
    "demand": "name,item,location,customer,due,quantity\nS1,bench,works,c,2027-03-31,100",
}
SHIFT = {
    "location": "name,available\nworks,shift",
    "calendarbucket": "calendar,value,priority,saturday,sunday,starttime,endtime\n"
    "shift,1,10,false,false,07:00:00,16:00:00\nshift,0,5,false,false,11:00:00,12:00:00",
}


def bench(**changes):
    return [Upload(f"{name}.csv", text.encode()) for name, text in (BENCH | changes).items()]


@pytest.mark.parametrize(
    ("changes", "orders"),
    [
        pytest.param(
            SHIFT | {"operation": "name,location,item,duration\nbuild,works,bench,40:00:00"},
            ["bench,100,2027-03-24", "plank,200,2027-03-19"],
            id="40 hours are five shifts of 9 hours less a break",
        ),
        pytest.param(
            {
                "operation": "name,location,item,duration,sizemultiple\nbuild,works,bench,1 days,1",
                "operationmaterial": "operation,item,quantity\nbuild,plank,-2\nbuild,bench,60",
            },
            ["bench,120,2027-03-30", "plank,4,2027-03-25"],
            id="sizes count whole runs",
        ),
        pytest.param(
            {
                "operation": "name,location,item,duration,priority,effective_start,effective_end\n"
                "old,works,bench,1 days,1,,2026-06-01\nnew,works,bench,1 days,2,2026-06-01,",
                "operationmaterial": "operation,item,quantity\nold,plank,-2\nnew,slat,-5",
            },
            ["bench,100,2027-03-30", "slat,500,2027-03-25"],
            id="an operation that has ended is not used",
        ),
        pytest.param(
            {"operation": "name,location,item,duration_per\nbuild,works,bench,02:24:00"},
            ["bench,100,2027-03-21", "plank,200,2027-03-16"],
            id="the usual order of 100 takes 240 hours",
        ),
        pytest.param(
            {
                "operation": "name,location,item,type,duration\nall,works,bench,routing,\nbuild,works,,,2 days",
                "suboperation": "operation,suboperation,priority\nall,build,1",
            },
            ["bench,100,2027-03-29", "plank,200,2027-03-24"],
            id="steps named in the table suboperation",
        ),
        pytest.param(
            {
                "operationmaterial": "operation,item,quantity,name,effective_end\n"
                "build,plank,-2,top,2026-01-01\nbuild,slat,-5,top,"
            },
            ["bench,100,2027-03-30", "slat,500,2027-03-25"],
            id="of alternative materials, one that has not ended",
        ),
    ],
)
def test_operations_are_planned_as_frepple_means_them(planner, changes, orders):
    planner.plan(*bench(**changes))
    assert lines(planner, "planned_orders", "item,quantity,release") == orders


def test_a_resource_has_its_shift_less_breaks_times_its_size(planner):
    buckets = SHIFT["calendarbucket"] + "\ncrew,3,1,true,true,,"
    resources = (
        "name,location,owner,maximum_calendar,efficiency\nsaws,works,,,\nsaw,works,saws,,\nold,works,saws,crew,50"
    )
    planner.load(*bench(**SHIFT | {"calendarbucket": buckets, "resource": resources}))
    assert lines(planner, "resources", "resource,hours_per_day,pool") == ["old,12,saws", "saw,8,saws"]


def test_an_order_with_only_a_start_is_due_after_its_duration(planner):
    made = "reference,operation,quantity,startdate\nM1,build,100,2027-03-10"
    bought = "item,location,supplier,quantity,ordering date\nplank,works,mill,5,2027-03-02"
    planner.load(*bench(manufacturingorder=made, purchaseorder=bought))
    assert lines(planner, "supply_orders", "order,due") == ["M1,2027-03-11", "purchase 2,2027-03-07"]


def test_a_group_passes_its_lanes_and_suppliers_down(planner):
    planner.plan(
        *bench(
            item="name,owner\nall,\nwood,all\nbench,all\nplank,wood",
            location="name\nworks\ndepot\nshop",
            itemsupplier="item,supplier,location,leadtime\nwood,mill,works,5 days",
            itemdistribution="item,location,origin,leadtime\nall,shop,depot,2 days\nbench,depot,works,1 days\n"
            "all,depot,shop,1 days",
            demand="name,item,location,due,quantity\nS1,bench,shop,2027-03-31,100",
        )
    )
    assert sorted(lines(planner, "planned_orders", "item,location,kind,release")) == [
        *("bench,depot,transfer,2027-03-28", "bench,shop,transfer,2027-03-29"),
        *("bench,works,production,2027-03-27", "plank,works,purchase,2027-03-22"),
    ]
    assert lines(planner, "vendor_items", "vendor,item") == ["mill,plank"]


def test_what_cannot_be_carried_and_changes_the_plan_is_said_first(planner):
    notes = planner.load(
        *bench(
            forecast="name,item,location,customer,method\nf,bench,works,c,automatic",
            measure="name,type\nbudget,aggregate",
            supplier="name\nmill\nyard",
            itemsupplier="item,supplier,location,priority,resource\nplank,mill,works,1,saw\nplank,yard,works,2,",
            operationmaterial="operation,item,quantity\nbuild,plank,-2\nbuild,plank,1",
        )
    ).notes
    for words in ("supplier's capacity", "table forecast", "gives back"):
        assert words in "\n".join(notes[:3])


TWO_SALES = BENCH["demand"] + "\nS2,bench,works,c,2027-04-30,300"
ALTERNATIVES = "name,location,item,type,owner,priority,duration\nany,works,bench,{},,,\n"
ALTERNATIVES += "build,works,,,any,1,1d\nnew,works,,,any,3,2d"
BOTH_BILLS = "operation,item,quantity,quantity_fixed\nbuild,plank,-2,\nnew,slat,-5,-7"


@pytest.mark.parametrize(
    ("changes", "item", "orders"),
    [
        pytest.param(
            {"operation": "name,location,item,duration_per\nbuild,works,bench,02:24:00"},
            "bench",
            ["100,,2027-03-21", "300,,2027-03-31"],
            id="time per unit",
        ),
        pytest.param(
            {
                "itemsupplier": "item,supplier,location,priority,effective_end\n"
                "plank,mill,works,1,2027-04-10\nplank,yard,works,2,"
            },
            "plank",
            ["200,mill,2027-03-30", "600,yard,2027-04-29"],
            id="a supplier takes over",
        ),
        pytest.param(
            {
                "itemsupplier": "item,supplier,location,priority,resource,resource_qty\n"
                "plank,mill,works,1,saw,2\nplank,yard,works,2,,",
                "resource": "name,type,maximum\nsaw,buckets_week,1000",
            },
            "plank",
            ["200,mill,2027-03-30", "500,mill,2027-04-29", "100,yard,2027-04-29"],
            id="supplier capacity",
        ),
        pytest.param(
            {"operation": ALTERNATIVES.format("alternate"), "operationmaterial": BOTH_BILLS},
            "bench",
            ["100,build,2027-03-30", "300,build,2027-04-29"],
            id="alternates",
        ),
        pytest.param(
            {"operation": ALTERNATIVES.format("split"), "operationmaterial": BOTH_BILLS},
            "slat",
            ["507,,2027-03-24"],
            id="a split, and a fixed quantity",
        ),
        pytest.param(
            {
                "item": BENCH["item"] + "\nchips",
                "operationmaterial": "operation,item,quantity\nbuild,plank,-2\nbuild,chips,2",
                "demand": "name,item,location,due,quantity\nS1,chips,works,2027-03-31,100",
            },
            "bench",
            ["50,,2027-03-30"],
            id="a co-product without a source",
        ),
    ],
)
def test_further_supply_rules_are_carried_over(planner, changes, item, orders):
    planner.plan(*bench(**{"demand": TWO_SALES, "supplier": "name\nmill\nyard"} | changes))
    assert sorted(lines(planner, "planned_orders", "quantity,source,release", item=item)) == sorted(orders)


def test_a_resource_whose_size_changes_gets_hours_by_date(planner):
    buckets = "calendar,value,priority,startdate,enddate\ncrew,1,9,,\ncrew,2,1,2027-04-01,2027-04-08"
    planner.load(*bench(calendarbucket=buckets, resource="name,location,maximum_calendar\nsaw,works,crew"))
    assert lines(planner, "resource_hours", "start,end,hours_per_day") == ["2027-04-01,2027-04-07,48"]


def test_our_tables_are_not_mistaken_for_frepples(read):
    assert read("Part No,Name\n007,Bolt\n", "item.csv") == ["007|Bolt"]


def test_an_order_for_an_operation_that_makes_nothing_is_left_out(planner):
    operations, order = BENCH["operation"] + "\nclean,works,,1 days", "operation,quantity,enddate\nclean,1,2027-03-10"
    assert "make no item are left out" in planner.load(*bench(operation=operations, manufacturingorder=order)).notes[0]
    assert lines(planner, "supply_orders", "order") == []
