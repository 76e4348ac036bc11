"""Reports, joined files and bills by levels are read without a mapping."""

import pytest

from tests.importing.test_workbooks import workbook

SOLD = ["A1,2027-01-14,5", "A1,2027-01-15,6", "B2,2027-01-15,7"]
FAN = ["FAN,BLADE,5", "FAN,HUB,2", "HUB,PIN,6"]


@pytest.mark.parametrize(
    "files",
    [
        pytest.param(
            {
                "invoices.csv": "InvoiceID,InvoiceDate,Status / 1,2027-01-14,Paid / 2,2027-01-15,Paid"
                " / 3,2027-01-16,Void",
                "lines.csv": "LineID,InvoiceID,SKU,Qty / 1,1,A1,5 / 2,2,A1,6 / 3,2,B2,7 / 4,3,B2,9 / 5,1,,1",
            },
            id="headers and lines",
        ),
        pytest.param(
            {
                "orders.csv": "id,orderDate,requiredDate / 1,2027-01-14,2027-02-01 / 2,2027-01-15,2027-02-01",
                "details.csv": "order_id,product_id,quantity / 1,A1,5 / 2,A1,6 / 2,B2,7",
                "customers.csv": "customerID,city / X,Bern",
            },
            id="headers keyed by id, with a required date",
        ),
        pytest.param(
            {
                "report.csv": "Date,Invoice,Quantity / Item: A1 - Axle / 14/01/2027,1,5 / 15/01/2027,2,6 / Subtotal,,11"
                " / Item: B2 - Bolt / 15/01/2027,3,7 / Subtotal,,7 / Grand Total,,18"
            },
            id="labelled headings",
        ),
        pytest.param(
            {
                "report.csv": ",,Date,Qty / A1,Axle,, / ,,2027-01-14,5 / ,,2027-01-15,6 / ,,,11 / B2,Bolt,,"
                " / ,,2027-01-15,7"
            },
            id="headings of two cells, and bare sums",
        ),
        pytest.param(
            {
                "report.csv": "Customer,Date,Item,Qty / Ann,,, / ,2027-01-14,A1,5 / Ann Total,,,5 / Bo,,,"
                " / ,2027-01-15,A1,6 / ,2027-01-15,B2,7 / Bo Total,,,13"
            },
            id="grouped by something else",
        ),
        pytest.param(
            {"q1.csv": "Order No,Order Date,Item,Qty / 1,2027-01-14,A1,5 / 2,2027-01-15,A1,6 / ,,B2,7"},
            id="continuation rows",
        ),
        pytest.param(
            {
                "q1.csv": "Order,Status,Date,Item,Qty / 1,paid,2027-01-14,A1,5 / 2,paid,2027-01-15,A1,6"
                " / 2,,2027-01-15,B2,7 / 3,void,2027-01-16,A1,1 / 3,,2027-01-16,B2,1"
            },
            id="a status on the first row only",
        ),
        pytest.param(
            {"pivot.csv": "Item,Date,Qty / A1,2027-01-14,5 / ,2027-01-15,2 / ,2027-01-15,4 / B2,2027-01-15,7"},
            id="each item named once",
        ),
        pytest.param(
            {
                "q1.csv": "Product,Product ID,Month,Invoice Date,Qty / Axle,A1,Jan,2027-01-14,5"
                " / Freight,,Jan,2027-01-14,1"
                " / Axle,A1,Jan,2027-01-15,6 / Bolt,B2,Jan,2027-01-15,7"
            },
            id="a name beside the code, and a line with no item",
        ),
    ],
)
def test_sales_read_alike_in_any_shape(load, files):
    assert load(files).history == SOLD


def test_lines_whose_header_is_missing_are_refused(load):
    files = {
        "orders.csv": "Order,Date / 1,2027-01-14 / 2,2027-01-14",
        "lines.csv": "Order,Item,Qty / 1,A,5 / 2,A,1 / 3,A,1",
    }
    assert "names orders that are not in orders.csv: 3" in load.refusal(files)


def test_customers_over_lines_with_no_item_are_not_taken_for_items(load):
    report = "Date,Num,Qty / Ann,, / 2027-01-14,1,5 / Total Ann,,5"
    assert "columns.item" in load.refusal({"Sales by Customer.csv": report})


def test_stock_under_its_warehouses(load):
    rows = "Item,Qty / {}North / A,5 / B,6 / Total North,11 / {}South / A,1"
    assert load({"stock.csv": rows.format(*["Warehouse: "] * 2)}).stock == ["A,North,5", "A,South,1", "B,North,6"]
    assert "has 1 cell" in load.refusal({"stock.csv": rows.format("", "")})


@pytest.mark.parametrize("weeks", ["2026 W53,2027 W01", "2026-W53,2027-W1", "W53 2026,Week 1 2027", "KW53/26,KW01/27"])
def test_weeks_across_the_header_are_dated_by_their_mondays(load, weeks):
    assert load({"plan.csv": f"Item,On hand,{weeks},Total / A,9,3,4,7"}).history == ["A,2026-12-28,3", "A,2027-01-04,4"]
    assert load.stock == ["A,MAIN,9"]


def test_a_week_that_does_not_exist_is_refused(load):
    assert "'2027 W53' stands among" in load.refusal({"sales.csv": "Item,2027 W52,2027 W53 / A,1,2"})


@pytest.mark.parametrize(
    ("header", "levels"),
    [("Level", "0 1 2 1"), ("BOM Level", "1 2 3 2"), ("Lvl", "0 .1 ..2 .1"), ("ITEM NO.", "1 1.1 1.1.1 1.2")],
)
def test_a_bill_by_levels(load, header, levels):
    rows = "{},FAN,Fan,1 / {},HUB,Hub,2 / {},PIN,Pin,6 / {},BLADE,Blade,5".format(*levels.split())
    assert load({"fan.csv": f"{header},Part Number,Description,Qty / {rows}"}).bom == FAN
    assert "PIN,Pin" in load.table("items", "item,description")


def test_an_assembly_that_is_used_twice_has_its_parts_once(load):
    rows = "Level,Item,Description,Qty / 0,A,a, / 1,H,h,1 / 2,P,p,6 / 1,P,p,1 / 1,P,p,2 / 0,B,b, / 1,H,h,3 / 2,P,p,{}"
    assert load({"bom.csv": rows.format(6)}).bom == ["A,H,1", "A,P,1", "A,P,2", "B,H,3", "H,P,6"]
    assert "other parts or quantities" in load.refusal({"bom.csv": rows.format(18)})


def test_a_bill_that_does_not_name_its_product_needs_a_mapping(load):
    files = {"bom.csv": "No.,Part,Description,Qty / 1,HUB,h,2 / 1.1,PIN,p,6 / 2,BLADE,b,5"}
    assert "fixed.parent" in load.refusal(files)
    assert load(files, '[[file]]\nfixed.parent = "FAN"').bom == FAN
    assert "no row of the level above" in load.refusal({"bom.csv": "Level,Item,Qty / 0,FAN,1 / 2,PIN,6"})


@pytest.mark.parametrize(
    "bom",
    [
        "Parent,Component,Qty / FAN,HUB,2 / ,BLADE,5 / HUB,PIN,6",
        "Component,Qty / Assembly: FAN / HUB,2 / BLADE,5 / Assembly: HUB / PIN,6",
        "Parent,Component,Qty,Level / ,FAN,1,0 / FAN,HUB,2,1 / FAN,BLADE,5,1 / HUB,PIN,6,2",
    ],
)
def test_a_bill_that_names_each_parent_once(load, bom):
    assert load({"items.csv": "item / FAN / HUB / PIN / BLADE", "bom.csv": bom}).bom == FAN


def test_invoices_describe_and_price_their_items_but_do_not_overrule_the_item_list(load):
    load({"items.csv": "item,description / B,Bolt"})
    rows = "A,Axle,4 / A,damaged,0.5 / A,Axle,4 / B,bolt m8,x / B,bolt m8,2".replace(" / ", ",2027-01-04,1 / ")
    load({"invoices.csv": f"StockCode,Description,UnitPrice,InvoiceDate,Quantity / {rows},2027-01-04,1"}, replace=True)
    assert load.table("items", "item,description,price") == ["A,Axle,4", "B,Bolt,2"]


def test_prices_in_several_currencies_are_not_used(load):
    load({"sales.csv": "Item,Date,Qty,Price,Currency / A,2027-01-04,1,5,EUR / A,2027-01-05,1,700,JPY"})
    assert load.table("items", "price") == [""]
    assert "several currencies" in load.notes


PRODUCTS = (
    "Code,Name,Cost,Stock,Supplier,Lead Time,Reorder Level,On Order / A,Axle,2,10,Mill,7,0,60 / B,Bolt,1,,,3,20,0"
)


def test_a_product_list_gives_stock_vendors_and_lead_times(load):
    assert load({"products.csv": PRODUCTS}).stock == ["A,MAIN,10"]
    assert load.table("vendor_items", "vendor,item,lead_time_days") == ["Mill,A,7"]
    assert load.table("skus", "item,vendor,lead_time_days,order_point") == ["A,Mill,7,", "B,,3,20"]
    assert "60 pieces with no due date" in load.report.notes[0]


def test_a_table_in_its_own_right_comes_before_the_product_list(load):
    load({"products.csv": PRODUCTS, "stock.csv": "item,quantity / A,4", "skus.csv": "item,lead_time_days / B,9"})
    assert load.stock + load.table("skus", "item,lead_time_days,order_point") == ["A,MAIN,4", "A,7,", "B,9,20"]


def test_a_product_list_whose_stock_cannot_be_placed_or_read_is_refused(load):
    assert "several: P, Q" in load.refusal({"products.csv": PRODUCTS, "locations.csv": "location / P / Q"})
    assert "'lots' is not a number" in load.refusal({"products.csv": "Code,Stock / A,5 / B,lots"})
    assert "Did you mean" in load.refusal({"products.csv": "Code,Lead time (weeks) / A,2"})


def test_sheets_that_are_no_table_are_passed_over(load):
    orders = [["Order ID", "Order Date", "Product ID", "Quantity"], [1, "2027-01-14", "A1", 5]]
    others = {"Returns": [["Returned", "Order ID"], ["Yes", 9]], "Summary": [["Item", "Qty"], ["A1", 5]]}
    assert load({"store.xlsx": workbook(Orders=orders, **others)}).history == SOLD[:1]
    assert (load.stock, load.notes.count("passed over")) == ([], 2)


def test_kits_in_a_bill_by_levels_do_not_break_it(load):
    bom = {"bom.csv": "Level,Item,Description,Qty,Kind / 0,A,a,1,yes / 1,B,b,2,"}
    assert load(bom, '[[file]]\ncolumns.kit = "Kind"').bom == ["A,B,2"]


@pytest.mark.parametrize(
    ("content", "day"),
    [
        ("Item,202702,202713 / A,5,", "2027-01-11"),
        ("Item,Year,Week,Qty / A,2027,2,5", "2027-01-11"),
        ("Item,Year,Month,Qty / A,2027,2,5", "2027-02-01"),
        ("Item,Year,Month,Qty / A,2027,Feb,5", "2027-02-01"),
        ("Item,Order Date,Ship Date,Qty / A,2027-01-04,,2 / A,2027-01-01,2027-01-04,3", "2027-01-04"),
        ("Product,Date,Qty / [A] Axle,2027-01-04,5", "2027-01-04"),
    ],
)
def test_other_ways_to_name_the_day_and_the_item(load, content, day):
    assert load({"sales.csv": content}).history == [f"A,{day},5"]


def test_stock_in_a_product_list_is_never_just_ignored(load):
    assert load({"products.csv": "SKU,In stock,Qty / A,1,7"}).stock == ["A,MAIN,7"]
    assert "may be the stock on hand" in load.refusal({"products.csv": "SKU,Max stock,Stock Leeds / A,50,7"})


def test_a_report_is_read_whatever_the_order_of_its_columns(load):
    report = "Qty,Date,Name,Note / ,,A1 (Axle),x / 5,2027-01-14,Ann,x / 5,,Total A1 (Axle),x"
    assert load({"report.csv": report}).table("items", "item,description") == ["A1,Axle"]


def test_the_prices_of_a_product_list_show_how_its_stock_is_written(load):
    assert load({"products.csv": 'SKU,On hand,Cost / A,"1,200",$2.50'}).stock == ["A,MAIN,1200"]


def test_a_product_with_no_code_is_faulted_once_and_gives_no_sku(load):
    refusal = load.refusal({"products.csv": "SKU,Lead time / ,7", "stock.csv": "item,quantity / A,1"})
    assert "Mend 1 fault:\n  products.csv, row 2, column item: is empty" in refusal


def test_a_summary_is_read_if_it_is_the_only_table(load):
    book = workbook(Notes=[["Ask Sam"]], Summary=[["Item", "Date", "Qty"], ["A1", "2027-01-14", 5]])
    assert load({"book.xlsx": book}).history == SOLD[:1]
