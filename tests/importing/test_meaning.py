"""A column that changes what a row means is understood, or it stops the import."""

import json
from datetime import date

import pytest

from plenish import PlenishError
from tests.support.tables import write_files

SOLD = ["A,2027-01-04,5"]


def sales(header, good, other):
    return {"sales.csv": f"Item,Date,Qty,{header} / A,2027-01-04,5,{good} / A,2027-01-05,40,{other}"}


@pytest.mark.parametrize(
    ("header", "good", "other"),
    [
        ("Status", "Shipped", "Cancelled"),
        ("order_status", "wc-completed", "wc-failed"),
        ("Line Status", "Partially refunded", "VOID"),
        ("Status", "Not shipped", "Quotation"),
        ("Status", "Shipped - Delivered to Buyer", "Shipped - Returned to Seller"),
        ("State", "done", "cancel"),
        ("Status", "Geliefert", "Storniert"),
        ("Cancelled", "N", "Y"),
        ("Canceled at", "", "2027-01-06"),
        ("Entry Type", "Sale", "Purchase"),
        ("Transaction Type", "Invoice", "Estimate"),
        ("Type", "OUT", "IN"),
        ("Movement", "Sale", "Consumption"),
        ("Key figure", "Actual", "Budget"),
        ("Qty Cancelled", "0", "40"),
    ],
)
def test_rows_that_are_not_demand_are_left_out_and_counted(load, header, good, other):
    assert load(sales(header, good, other)).history == SOLD
    assert [(what.rows, what.pieces) for what in load.report.totals[0].left_out] == [(1, 40)]
    assert "ignored" not in load.notes


@pytest.mark.parametrize(
    ("header", "one", "other"),
    [
        ("State", "CA", "OK"),
        ("Type", "Online", "Shop"),
        ("Product Type", "Stock", "Bill"),
        ("Status", "5", "5"),
        ("Customer Status", "Active", "Lost"),
        ("Item Status", "Active", "Inactive"),
        ("Reason", "promo", "stock"),
    ],
)
def test_a_column_that_only_looks_telling_changes_nothing(load, header, one, other):
    assert load(sales(header, one, other)).history == [*SOLD, "A,2027-01-05,40"]


@pytest.mark.parametrize(
    ("header", "one", "other"),
    [
        ("Status", "F", "X"),
        ("Movement Type", "601", "101"),
        ("Type", "ZZ", "Purchase"),
        ("Remark", "fine", "Cancelled"),
    ],
)
def test_an_unknown_word_stops_the_import_with_a_mapping_that_settles_it(load, header, one, other):
    refusal = load.refusal(sales(header, one, other))
    mapping = refusal[refusal.index("[[file]]") :].replace(f', "{other}"', "")
    assert load(sales(header, one, other), mapping).history == SOLD
    assert len(load(sales(header, one, other), ignore=[header]).history) == 2


@pytest.mark.parametrize(("sale", "back"), [("-5", "2"), ("5", "2"), ("5", "-2"), ("(5)", "2"), ("5-", "2")])
def test_sales_and_returns_get_their_signs_however_the_file_writes_them(load, sale, back):
    rows = f"A,2027-01-04,Sale,{sale} / A,2027-01-05,Credit note,{back} / A,2027-01-06,Purchase Return,-9"
    assert load({"moves.csv": f"SKU,Date,Doc Type,Qty / {rows}"}).history == [*SOLD, "A,2027-01-05,-2"]


def test_mostly_negative_quantities_with_no_type_are_refused(load):
    usage = {"usage.csv": "Part,Date,Qty / A,2027-01-04,-1 / A,2027-01-04,-1 / A,2027-01-04,-3"}
    assert "mostly negative" in load.refusal(usage)
    assert load(usage, "[[file]]\nnegate = true").history == SOLD


def test_a_file_of_returns_corrects_the_file_of_sales(load):
    files = {"sales.csv": "Item,Date,Qty / A,2027-01-04,7", "returns.csv": "Item,Date,Qty / A,2027-01-04,2"}
    assert load(files).history == SOLD


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("Purchases 2027.csv", "Item,Date,Qty / A,2027-01-05,100"),
        ("export.csv", "Date,Supplier,Item,Qty,Cost / 2027-01-05,Mill,A,100,2"),
        ("report.csv", "Purchases by Item Detail / Date,Item,Qty / 2027-01-05,A,100"),
        ("goods_received.csv", "Receipt Date,SKU,Qty / 2027-01-05,A,100"),
        ("stock transfers.csv", "Item,Date,Qty / A,2027-01-05,100"),
    ],
)
def test_past_purchases_and_transfers_are_not_sales(load, name, content):
    assert load({name: content, "sales.csv": "Item,Date,Qty / A,2027-01-04,5"}).history == SOLD
    assert f"{name}: passed over, as" in load.notes
    with pytest.raises(PlenishError, match="--as history"):
        load({name: content})


def test_sales_may_name_the_vendor(load):
    assert load({"q1.csv": "Date,Customer,Vendor,Item,Qty / 2027-01-04,Ann,Mill,A,5"}).history == SOLD


def test_a_planners_sheet_of_months_may_name_the_vendor(load):
    assert load({"plan.csv": "Item,Supplier,2027-01 / A,Mill,5"}).history == ["A,2027-01-01,5"]


def test_write_offs_at_no_price_are_not_returns_but_free_goods_are_demand(load):
    sold = "Item,Date,Qty,Price" + " / A,2027-01-04,1,2" * 20
    assert load({"sales.csv": f"{sold} / A,2027-01-04,1,0"}).history == ["A,2027-01-04,21"]
    assert load({"sales.csv": sold + " / A,2027-01-04,-6,0" * 3}).history == ["A,2027-01-04,20"]


def test_stock_that_cannot_be_used_is_kept_with_its_date_or_its_block(load):
    load({"stock.csv": "item,quantity / B,9"})
    rows = "A,10,Available,2027-05-01 / A,4,Available,2027-02-28 / A,1,OK,2027-03 / B,9,Quarantine,"
    assert load({"stock.csv": f"SKU,On hand,Status,Expiry date / {rows}"}).stock == ["A,MAIN,15", "B,MAIN,9"]
    lots = ["A,4,2027-02-28,false", "A,1,2027-03-31,false", "A,10,2027-05-01,false", "B,9,,true"]
    assert load.table("lots", "item,quantity,expires,blocked") == lots
    load({"stock.csv": "SKU,On hand,Status / A,12,Available / B,9,Available"})
    assert load.table("lots", "item,quantity,expires,blocked") == ["A,1,2027-02-28,false", *lots[1:3]]


@pytest.mark.parametrize(
    ("content", "lots"),
    [
        ("Item,Batch,Available,Quality Inspection,Blocked / A,7,5,1,2", ["7,5,false", "7,3,true"]),
        ("Material,Batch,Unrestricted,Quality Inspection,Blocked / A,7,5,1,2", ["7,5,false"]),
        ("Item No.,Lot No.,On hand,Blocked qty / A,7,5,2 / A,8,4,", ["7,3,false", "7,2,true", "8,4,false"]),
        ("Product,Lot/Serial Number,Quantity,On hold / A,7,5,yes / A,8,4,no", ["7,5,true", "8,4,false"]),
    ],
)
def test_lots_and_blocks_are_read_as_other_systems_write_them(load, content, lots):
    assert load({"stock.csv": content}).table("lots", "lot,quantity,blocked") == lots


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("item,date,quantity / A,2027-01-31,5 / A,2027-02-28,6", "on several days"),
        ("item,quantity,Blocked qty / A,5,2", "may or may not be part of the quantity"),
        ("item,On hand,Blocked qty / A,5,6", "more blocked than on hand"),
        ("item,On hand,Blocked qty / A,5,some", "is not a quantity"),
        ("item,quantity,expires / A,5,soon", "'soon' is not a date"),
        ("item,quantity,expires / A,5,2027-13", "'2027-13' is not a date"),
    ],
)
def test_doubtful_stock_is_refused(load, content, words):
    assert words in load.refusal({"stock.csv": content})


def test_only_what_is_still_open_is_on_order_and_a_line_that_ended_is_closed(load):
    header = "PO Number,SKU,Qty Ordered,Qty Received,Expected Date,Status"
    rows = "P1,A,100,40,2027-03-09,Partially received / P1,B,10,0,2027-03-09,{} / P2,A,50,50,2027-01-09,Open"
    load({"items.csv": "item / A / B", "open POs.csv": f"{header} / {rows.format('Shipped')}"})
    assert load.table("supply_orders", "order,line,kind,item,quantity") == ["P1,1,purchase,A,60", "P1,2,purchase,B,10"]
    load({"open POs.csv": f"{header} / {rows.format('Cancelled')}"})
    assert load.table("supply_orders", "order,line,quantity") == ["P1,1,60"]
    assert load.planner.check().findings == []


def test_the_open_quantity_is_preferred_and_is_not_reduced_again(load):
    orders = "order,item,Quantity,Open Qty,Shipped Qty,due / S1,A,10,4,6,2027-03-09"
    assert load({"items.csv": "item / A", "sales_orders.csv": orders}).table("sales_orders", "quantity") == ["4"]


def test_purchases_that_may_be_open_or_past_are_refused(load):
    content = "Order,Supplier,Item,Qty,Delivery Date / P1,Mill,A,5,2027-03-09"
    assert "whether they are still open" in load.refusal({"export.csv": content})


def test_quantities_are_converted_to_the_stock_unit(load):
    load(
        {
            "units.csv": "item,unit,factor / A,box,12",
            "stock.csv": "item,quantity,UoM / A,2,box / A,1,PCS / B,2,kg / B,500,g",
            "history.csv": "item,date,quantity,unit / B,2027-01-04,1,lb",
        }
    )
    assert load.stock + load.history == ["A,MAIN,25", "B,MAIN,2.5", "B,2027-01-04,0.453592"]
    assert load.table("items", "item,unit") == ["A,ea", "B,kg"]
    assert "'crate' cannot be converted to ea" in load.refusal({"stock.csv": "item,quantity,unit / A,1,crate"})


@pytest.mark.parametrize("locations", [["P"], ["P", "Q"]])
def test_a_discontinued_item_is_not_planned(load, locations):
    stock = "item,location,quantity" + "".join(f" / {item},{at},0" for item in "AB" for at in locations)
    load({"items.csv": "item,Discontinued / A,1 / B,0", "stock.csv": stock})
    assert load.table("skus", "item,location,policy") == [f"A,{at},none" for at in locations]
    assert "discontinued" in load.report.notes[0]


def test_substitutes_in_a_bill_are_not_added_to_its_parts(load):
    items = {"items.csv": "item / A / B / C"}
    assert load(items | {"bom.csv": "parent,component,quantity,Alternate / A,B,1,no / A,C,1,yes"}).bom == ["A,B,1"]
    assert "not planned" in load.report.notes[0]
    assert "substitutes" in load.refusal({"bom.csv": "parent,component,quantity,Alt group / A,B,1,G / A,C,1,G"})


def test_import_and_plan_end_with_totals(cli):
    rows = ["item,date,quantity,status", "A,2027-01-04,5,paid", "A,2027-02-01,1200,paid", "A,2027-02-02,7,void"]
    file = write_files("in", q1=rows) + "/q1.csv"
    for command in ("import", "plan"):
        shown = " ".join(cli(command, file, "--as", "history").out.split())
        assert "q1.csv history 2 1,205 2027-01-04 2027-02-01" in shown
        assert "Left out of q1.csv: 1 row (7 pieces) where status is 'void'" in shown
    total = json.loads(cli("import", file, "--json").out)["totals"][0]
    assert (total["pieces"], total["last"], total["left_out"][0]["rows"]) == (1205, str(date(2027, 2, 1)), 1)


def test_a_delivery_that_raises_the_stock_is_not_taken_for_a_sale(load):
    ledger = "Item,Date,Movement type,Qty / A,2027-01-04,Sale,-5 / A,2027-01-05,{},90"
    assert "opposite sign" in load.refusal({"inventory.csv": ledger.format("Delivery")})
    assert load({"inventory.csv": ledger.format("Stock in").replace("Sale", "Stock out")}).history == SOLD


def test_a_file_of_which_nothing_counts_replaces_nothing(load):
    load({"sales.csv": "Item,Date,Qty / A,2027-01-04,5"})
    with pytest.raises(PlenishError, match=r"only 1 row .* where Entry type is 'Purchase'"):
        load({"q1.csv": "Item,Date,Entry type,Qty / A,2027-01-05,Purchase,90"}, replace=True)
    assert load.history == SOLD


def test_a_flag_that_holds_counts_is_refused_and_a_return_flag_turns_the_sign(load):
    assert 'call it "Qty Returned"' in load.refusal(sales("Returned", "0", "3"))
    assert load(sales("Qty Returned", "0", "3")).history == [*SOLD, "A,2027-01-05,37"]
    assert load(sales("is_return", "0", "1")).history == [*SOLD, "A,2027-01-05,-40"]


@pytest.mark.parametrize(
    ("name", "title"),
    [("POS history.csv", ""), ("q1.csv", "Open Road Ltd, PO Box 9 / "), ("production usage.csv", "")],
)
def test_words_that_only_sound_like_purchases_or_orders(load, name, title):
    assert load({name: f"{title}Item,Date,Qty / A,2027-01-04,5"}).history == SOLD


def test_sales_without_dates_are_not_stock(load):
    assert "needs a column `date`" in load.refusal({"Sales by product.csv": "Item,Qty / A,5"})


def test_a_ledger_that_does_not_tell_sales_from_receipts_is_refused(planner):
    rows = ["Date,Item,Description,Quantity", "2027-01-04,A,Purchase,100", "2027-01-05,A,Sale,-5"]
    with pytest.raises(PlenishError, match="no column tells sales from receipts"):
        planner.load(write_files("in", stock_ledger=rows))


def test_another_systems_file_may_be_called_ledger(load):
    rows = "Date,Item,Entry Type,Quantity / 2027-01-03,A,Purchase,100 / 2027-01-04,A,Sale,-5"
    assert load({"ledger.csv": rows}).history == SOLD


def test_short_headers_for_expiry_and_quality_are_understood(planner):
    planner.load(write_files("in", stock=["Item,Lot,Exp,QC,Qty", "A,L1,2027-06-30,Quarantine,10"]))
    (lot,) = planner.table("lots").itertuples()
    assert (str(lot.expires)[:10], lot.blocked) == ("2027-06-30", True)
