from pathlib import Path

import pytest

from plenish import PlenishError
from tests.importing.test_workbooks import workbook
from tests.support.tables import write_files

MAPPING = """
[[file]]
name = "ME2M*"
table = "supply_orders"
dates = "dmy"
columns = { order = "Beleg", item = "Artikel", quantity = "Offen", due = "Termin", kind = "Art" }
fixed = { location = "1000" }
values.kind = { NB = "purchase" }
"""


def test_a_mapping_file_describes_a_recurring_export(read):
    Path("erp.toml").write_text(MAPPING)
    content = "Offene Bestellungen\nBeleg;Art;Artikel;Quantity;Offen;Termin\n45;NB;007;9;2,5;03/04/2027\n"
    assert read(content, "me2m_0301.txt", mapping="erp.toml") == ["45|purchase|007|1000|2.5|2027-04-03"]
    assert "exactly one column 'Offen'" in read.refusal(
        content.replace("Offen;", "Rest;"), "me2m.txt", mapping="erp.toml"
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[[file]]\ncolums = {}", "colums is not a known field"),
        ("[[file", "not TOML"),
        ('[[file]]\ntable = "stok"', "'stock'"),
    ],
)
def test_a_bad_mapping_file_is_refused_with_its_cause(read, text, words):
    Path("erp.toml").write_text(text)
    with pytest.raises(PlenishError, match=words):
        read("item,quantity\nA,1\n", mapping="erp.toml")


def test_the_command_takes_the_table_and_the_notation(cli):
    folder = write_files("in", items="item A", q1="item;month;quantity A;01/04/2027;1.250")
    cli("import", f"{folder}/items.csv")
    assert cli("import", f"{folder}/q1.csv", "--as", "forecasts", "--dates", "dmy", "--decimal", "comma").status == 0
    assert cli("export", "forecasts").out.splitlines()[1:] == ["A,MAIN,2027-04,1250"]


def test_the_name_of_an_order_file_gives_the_kind(read):
    content = "PO Number,Part,Open Qty,ETA\nP1,A,5,2027-03-09\n"
    assert read(content, "Purchase Orders.csv") == ["P1|purchase|A|5|2027-03-09"]


def test_a_mapping_joins_filters_fills_down_splits_and_turns_signs(load):
    mapping = """
        [[file]]
        name = "pos*"
        table = "history"
        join = { name = "kopf*", on = "Beleg", to = "Nr" }
        fill_down = "Teil"
        columns = { item = "Teil", date = "Tag", quantity = "Stk" }
        split.item = "{item}@{location}"
        keep.Art = ["V*", "G"]
        drop.Stk = "9"
        negate.Art = "G"

        [[file]]
        name = "alt*"
        skip = true
    """
    files = {
        "kopf.csv": "Nr,Tag,Art / 1,2027-01-04,VK / 2,2027-01-05,G / 3,2027-01-06,E",
        "pos.csv": "Beleg,Teil,Stk / 1,A@P,5 / 2,,2 / 3,,70 / 1,B@Q,9",
        "alt.csv": b"\0\1 not even text",
    }
    load(files, mapping)
    assert load.table("history", "item,location,date,quantity") == ["A,P,2027-01-04,5", "A,P,2027-01-05,-2"]
    assert sorted(load.left_out) == ["1 row (70 pieces) where Art is 'E'", "1 row (9 pieces) where Stk is '9'"]
    del files["kopf.csv"]
    assert "but this import has none" in load.refusal(files, mapping)


def test_a_mapping_names_headings_and_skips_a_sheet(load):
    stock = [["Teil", "Stk"], ["North"], ["A", 5], ["South"], ["A", 1]]
    mapping = """
        [[file]]
        sheet = "Old"
        skip = true

        [[file]]
        headers = ["Teil"]
        table = "stock"
        headings = "Warehouse"
        columns = { item = "Teil", quantity = "Stk" }
    """
    assert load({"x.xlsx": workbook(Old=stock, New=stock)}, mapping).stock == ["A,North,5", "A,South,1"]


@pytest.mark.parametrize("step", ['fill_down = "Bin"', 'keep.Bin = "1"', 'negate.Bin = "1"', 'data_after = "Bin"'])
def test_a_step_whose_column_is_absent_is_refused(load, step):
    assert "'Bin'" in load.refusal({"stock.csv": "item,quantity / A,1"}, f"[[file]]\n{step}")


def test_a_refusal_gives_a_best_guess_and_a_mapping_that_works(load):
    files = {"lager.csv": "Teil,Tag,Stk / A,2027-01-04,5"}
    refusal = load.refusal(files)
    assert "It looks most like history" in refusal
    assert "kanban_loops" not in refusal
    assert load(files, refusal[refusal.index("[[file]]") :]).history == ["A,2027-01-04,5"]


def test_a_column_to_be_split_off_one_that_is_absent_is_missed(load):
    mapping = '[[file]]\nsplit.location = "{item}@{location}"'
    assert "needs a column `item`" in load.refusal({"stock.csv": "quantity,description / 1,Axle"}, mapping)
