"""The worked connection to Tryton, against a real one. Set PLENISH_TEST_TRYTON to an environment that holds it."""

import csv
import json
import os
import subprocess
from collections import Counter
from datetime import date, timedelta
from pathlib import Path

import pytest

from tests.support.tables import exported, lines

ROOT = Path(__file__).parents[2]
FOLDER = os.environ.get("PLENISH_TEST_TRYTON")
pytestmark = pytest.mark.skipif(not FOLDER, reason="set PLENISH_TEST_TRYTON to a Python environment with Tryton")


@pytest.fixture
def tryton(postgres, monkeypatch, tmp_path):
    """Has a step done in a new Tryton, and returns its books."""
    programs = ROOT / FOLDER / "bin"
    monkeypatch.setenv("TRYTON_URL", postgres.create_database("tryton"))
    monkeypatch.setenv("TRYTOND_DATABASE__URI", postgres.url(""))
    monkeypatch.setenv("TRYTOND_DATABASE__PATH", str(tmp_path))
    monkeypatch.setenv("TRYTONPASSFILE", str(tmp_path / "password"))
    (tmp_path / "password").write_text("only for this test")
    modules = ["--update", "sale", "purchase", "production", "--activate-dependencies"]
    subprocess.run([programs / "trytond-admin", "-d", "tryton", "--email", "admin@example.com", *modules], check=True)
    clerk = [programs / "python", Path(__file__).parent / "tryton" / "clerk.py", "tryton"]
    with subprocess.Popen(clerk, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def do(*step):
            print(json.dumps(step, default=str), file=process.stdin, flush=True)
            return json.loads(process.stdout.readline())

        yield do


def our_books(planner):
    books = {}
    for table in ("stock", "supply_orders", "sales_orders"):
        totals = Counter()
        for row in exported(planner, table):
            totals[",".join(row[name] for name in ("item", "location", "due") if name in row)] += float(row["quantity"])
        books[table] = {key: quantity for key, quantity in totals.items() if quantity}
    return books


def test_stock_and_open_orders_equal_trytons_after_each_sync(tryton, new_planner):
    today = date.today()
    planner, link = new_planner(today), Path("tryton.toml")
    link.write_text((ROOT / "examples" / link).read_text() + '[push.buying]\nfolder = "."\nkinds = ["purchase"]\n')
    planner.push(link)

    def step(*what):
        theirs = tryton(*what)
        report = planner.sync(link)
        assert our_books(planner) == theirs, what
        return report

    step("open_company")
    assert our_books(planner)["stock"] == {"TABLE,WH": 12, "LEG,WH": 36, "EDGING,WH": 40.5}
    assert lines(planner, "bom", "component,quantity,per") == ["EDGING,6.5,2", "LEG,8,2"]
    offers = lines(planner, "vendor_items", "item,from_quantity,price,lead_time_days")
    assert offers == ["EDGING,0,2,14", "LEG,0,4,7", "LEG,100,3.5,7"]
    assert lines(planner, "items", "item,unit,unit_cost,price") == ["EDGING,m,2,4", "LEG,ea,4,8", "TABLE,ea,60,120"]
    assert lines(planner, "skus", "item,lead_time_days", location="WH") == ["TABLE,2"]

    step("sell", 10, 0)
    step("sell", 50, 20)
    step("sell", 999, 20, ["quote"])  # a quotation is no demand
    step("ship", "1", 7)
    assert lines(planner, "sales_orders", "order,quantity,due") == [f"1,3,{today}", f"2,50,{today + timedelta(20)}"]
    assert lines(planner, "history", "item,date,quantity") == [f"TABLE,{today},7"]
    step("buy", [["LEG", 40, "u", today + timedelta(3)], ["EDGING", 2000, "cm", today + timedelta(3)]])
    step("make", 4, 5)
    step("transfer", 2)

    # 53 tables are owed and 2 go to the shop; 5 are in stock. So 50 are made, of 200 legs and 162.5 m of edging.
    planner.plan()
    planner.release(through=today + timedelta(20), kind="purchase")
    planner.push(link)
    (file,) = Path().glob("buying-*.csv")
    released = list(csv.DictReader(file.read_text().splitlines()))
    assert sorted((line["item"], line["quantity"]) for line in released) == [("EDGING", "102"), ("LEG", "124")]
    assert "not in the source yet" in planner.sync(link).notes[0]

    # The buyer enters that order, rounded up.
    entered = [[line["item"], 125, "m" if line["item"] == "EDGING" else "u", line["due"]] for line in released]
    assert "has taken over released lines" in step("buy", entered, released[0]["order"]).notes[0]
    planner.plan()
    assert lines(planner, "planned_orders", "item", kind="purchase") == []

    step("receive", "1", {"LEG": 25, "EDGING": 2000})
    assert lines(planner, "supply_orders", "item,quantity", order="P1") == ["LEG,15"]
    assert our_books(planner)["stock"] == {"TABLE,WH": 5, "LEG,WH": 61, "EDGING,WH": 60.5}
    step("cancel_the_rest", "1")
    planner.plan()
    assert lines(planner, "planned_orders", "item,quantity", kind="purchase") == ["LEG,14"]  # 200 - 61 - 125

    step("receive", "2", {"LEG": 130})  # more than was ordered
    step("advance", "production", "1", ["assign_force", "run"])
    step("advance", "stock.shipment.internal", "1", ["assign_force", "pack", "ship"])
    assert lines(planner, "supply_orders", "order", started="true") == ["M1", "T1"]
    step("advance", "production", "1", ["do"])
    step("advance", "stock.shipment.internal", "1", ["do"])
    step("ship", "1", 3)
    assert lines(planner, "history", "quantity") == ["10"]
    assert not any(table.added or table.changed or table.removed for table in planner.sync(link).tables)
    planner.plan()
    assert planner.check().findings == []
