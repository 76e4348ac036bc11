"""Stock that is blocked or expires, in transfers, releases, stock controls and the dairy of the demo."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from benchmarks.dairy import simulate
from tests.support.tables import frames, lines

SHOPS = {
    "items": "item A",
    "locations": "location,workdays N,Mon-Sun S,Mon-Sun",
    "lanes": "from_location,location,lead_time_days N,S,2",
    "skus": "item,location,lead_time_days A,N,1 A,S,1",
    "stock": "item,location,lot,quantity,expires A,N,L1,50,2027-03-10",
    "sales_orders": """order,item,location,quantity,due
        S1,A,N,10,2027-03-05 S2,A,S,7,2027-03-02 S3,A,S,25,2027-03-08 S4,A,S,30,2027-03-11""",
}


@pytest.mark.parametrize(
    ("changed", "moved"),
    [
        ({}, ["25"]),
        ({"items": "item,min_life_days A,3"}, []),
        ({"stock": SHOPS["stock"] + " A,S,L0,20,2027-03-09"}, ["12"]),
        ({"stock": SHOPS["stock"] + " A,S,L2,99,"}, ["25"]),
        ({"stock": "item,location,lot,quantity,expires A,N,L1,30,2027-03-10"}, ["20"]),
        ({"stock": "item,location,lot,quantity,expires A,N,L1,15,2027-03-10 A,N,L2,90,2027-03-20"}, ["55"]),
        ({"stock": "item,location,lot,quantity,expires,blocked A,N,L1,50,2027-03-10,true"}, []),
        ({"skus": "item,location,lead_time_days,multiple A,N,1, A,S,1,10"}, ["20"]),
        ({"locations": "location,workdays,blocked N,Mon-Sun,true S,Mon-Sun,"}, []),
    ],
)
def test_what_would_expire_moves_as_far_as_it_can_be_used_in_time(planner, changed, moved):
    planner.plan(frames(**SHOPS | changed))
    planner.transfer()
    assert lines(planner, "proposals", "quantity", from_location="N", location="S") == moved
    planner.release(origin="proposal")
    planner.transfer()
    assert lines(planner, "proposals", "quantity") == []


def test_the_rest_of_a_replaced_item_goes_from_the_hub_to_where_its_successor_sells(planner):
    tables = {"items": "item A B", "successors": "item,successor,ratio A,B,2"}
    tables |= {"skus": "item,location,from_location,lead_time_days A,N,,1 A,S,N,2 B,N,,1 B,S,N,2"}
    planner.plan(frames(**SHOPS | tables | {"sales_orders": "order,item,location,quantity,due S1,B,S,60,2027-03-08"}))
    planner.transfer()
    assert lines(planner, "proposals", "item,location,quantity") == ["A,S,30"]


def test_blocked_and_expired_stock_is_neither_shared_nor_released(planner):
    stock = "item,location,lot,quantity,expires,blocked A,N,OLD,40,2027-02-28, A,N,BAD,30,,true A,N,OK,5,,"
    months = " ".join(f"A,S,2027-0{month},100" for month in (4, 5, 6))
    tables = {"stock": stock, "forecasts": f"item,location,month,quantity {months}"}
    tables |= {"skus": "item,location,from_location,lead_time_days A,N,,9 A,S,N,2"}
    planner.plan(frames(**SHOPS | tables | {"sales_orders": "order,item,location,quantity,due S1,A,S,60,2027-03-03"}))
    planner.share("N", keep=0)
    assert lines(planner, "proposals", "quantity") == ["5"]
    planner.release(kind="transfer", origin="planned")
    assert lines(planner, "supply_orders", "quantity", kind="transfer") == ["5"]


def test_controls_keep_lots_within_the_life_and_tell_of_the_waste_that_remains(planner):
    random, days = np.random.default_rng(1), pd.date_range("2026-03-01", "2027-02-28")
    rates = {"KEEPS": 50, "FRESH": 50, "SLOW": 0.4, "BULK": 50}
    history = [
        pd.DataFrame({"item": item, "date": days, "quantity": random.poisson(n, 365)}) for item, n in rates.items()
    ]
    tables = frames(
        items="item,unit_cost,shelf_life_days KEEPS,1, FRESH,1,9 SLOW,1,3 BULK,1,9",
        locations="location,workdays P,Mon-Sun",
        skus="item,lead_time_days,order_cost,min_qty,fill_rate KEEPS,2,50,, FRESH,2,50,, SLOW,2,50,,0.99 "
        "BULK,2,50,1000,",
    )
    warnings = planner.plan(tables | {"history": pd.concat(history)}).warnings
    policies = planner.table("policies").set_index("item")
    assert policies["order_quantity"]["KEEPS"] > 2000 > 260 > policies["order_quantity"]["FRESH"] > 240
    assert np.isnan(policies["waste"]["KEEPS"]) and policies["waste"]["FRESH"] < 0.01
    assert policies["waste"]["BULK"] == pytest.approx(0.5, abs=0.06)
    target, size = (warning for warning in warnings if "without waste" in warning)
    assert ("fill target" in target, "SLOW at P" in target, "BULK at P" in size) == (True, True, True)


def test_the_dairy_of_the_demo_shows_what_its_next_steps_say(cli):
    assert "Brook Dairy" in cli("demo", "--company", "dairy").out
    assert "BUTTER at COAST would expire there" in "".join(vars(cli("transfer"))[name] for name in ("out", "err"))
    assert "BOTTLE-PET" in cli("export", "substitutions").out
    assert (cli("check").status, cli("demo", "--company", "dairy").status) == (0, 0)
    assert "holds other data" in cli("demo").err


def test_the_dairy_books_no_expired_piece_out_and_its_lots_are_the_real_ones():
    outcome = simulate(Path("dairy.db"), 6, seed=1, knows_shelf_lives=True)
    assert (outcome.findings, outcome.fill > 0.9, outcome.wasted.total() > 0) == ([], True, True)
