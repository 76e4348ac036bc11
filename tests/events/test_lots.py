"""Lots follow every movement, whenever it is reported."""

import json
import random
from collections import Counter
from decimal import Decimal
from itertools import permutations

import pytest
from sqlalchemy import text

from persistence.facts.lots import load_carried_lots
from plenish import PlenishError
from tests.support.events import event, statuses
from tests.support.tables import exported, frames, lines
from tests.support.web import client_for
from workers.actions.events import post_events

DAIRY = {
    "settings": "name,value timezone,UTC",
    "items": "item,shelf_life_days,min_life_days,phantom MILK,5,, CHEESE,30,2, WHEY,3,, POWDER,,, BOX,,,true",
    "locations": "location P L",
    "bom": "parent,component,quantity CHEESE,MILK,10 BOX,CHEESE,2",
    "outputs": "parent,item,quantity CHEESE,WHEY,4",
    "stock": """item,location,lot,quantity,expires,blocked
        MILK,P,M2,100,2027-03-05, MILK,P,M1,30,2027-03-03, MILK,P,OLD,7,2027-02-28, MILK,P,BAD,9,2027-03-02,true
        CHEESE,P,C0,3,2027-03-02, CHEESE,P,C1,8,2027-03-20, CHEESE,P,C2,20,2027-03-25,""",
    "sales_orders": "order,item,location,quantity,due,customer S1,CHEESE,P,12,2027-03-02,Ann S2,BOX,P,5,2027-03-02,Bo",
    "supply_orders": """order,kind,item,location,quantity,due,from_location,vendor
        W1,production,CHEESE,P,5,2027-03-02,, T1,transfer,CHEESE,L,10,2027-03-03,P,
        P1,purchase,MILK,P,50,2027-03-02,,V""",
    "vendors": "vendor V",
}
MILK, CHEESE = {"item": "MILK", "location": "P"}, {"item": "CHEESE", "location": "P"}


@pytest.fixture
def dairy(planner):
    planner.load(frames(**DAIRY))
    return planner


def post(planner, *events, expect="applied"):
    """Without planning. Returns the last one's reason."""
    report = post_events(planner._database, events, planner.today)
    assert statuses(report)[-1] == expect and set(statuses(report)[:-1]) <= {"applied"}, report
    assert planner.check().findings == []
    return report.events[-1].reason or ""


def lots(planner, item, location="P", columns="lot,quantity"):
    return " ".join(lines(planner, "lots", columns, item=item, location=location))


def at(hour):
    return f"2027-03-01T{hour:02}:00"


def test_a_receipt_is_dated_by_the_event_or_its_lot_or_the_shelf_life(dairy):
    stated = [{"lot": "M3", "expires": "2027-03-04"}, {"lot": "M3"}, {"lot": "M4"}, {}]
    post(dairy, *(event("receipt", order="P1", quantity=10, **fields) for fields in stated))
    dated = "M3,20,2027-03-04 M2,100,2027-03-05 ,10,2027-03-06 M4,10,2027-03-06"
    assert lots(dairy, "MILK", columns="lot,quantity,expires").endswith(dated)
    post(dairy, event("receipt", order="P1", quantity=-15), event("receipt", order="P1", quantity=-1, lot="M3"))
    assert lots(dairy, "MILK").endswith("M3,19 M2,100 M4,5")
    assert "undoes 1 more" in post(dairy, event("receipt", order="P1", quantity=-6, lot="M4"), expect="rejected")


def test_a_shipment_takes_what_expires_first_of_what_has_life_enough(dairy):
    assert post(dairy, event("shipment", order="S1", quantity=10)) == ""
    assert lots(dairy, "CHEESE") == "C0,3 C2,18"
    assert "although it is too old" in post(dairy, event("shipment", order="S1", quantity=1, lot="C0"))
    post(dairy, event("shipment", order="S1", quantity=-4))
    assert lots(dairy, "CHEESE") == "C0,3 C1,1 C2,20"
    assert (lines(dairy, "sales_orders", "quantity")[0], lines(dairy, "history", "quantity")) == ("5", ["7"])
    assert "more than the 7" in post(dairy, event("shipment", order="S1", quantity=-8), expect="rejected")


def test_expired_and_blocked_stock_is_left_alone_and_a_late_receipt_makes_up_for_it(dairy):
    assert "its 16 that are blocked or too old" in post(dairy, event("shipment", **MILK, quantity=140))
    assert lots(dairy, "MILK") == "OLD,7 BAD,9 ,-10"
    post(dairy, event("receipt", order="P1", quantity=50, lot="M3"))
    assert lots(dairy, "MILK") == "OLD,7 BAD,9 M3,40"
    assert [(move.kind, move.quantity) for move in dairy.trace("M3").went_to] == [("shipment", -10)]


def test_a_shipment_may_name_a_lot_before_its_receipt_or_one_that_had_no_name(dairy):
    assert "is now at -4" in post(dairy, event("shipment", **MILK, quantity=4, lot="M3"))
    post(dairy, event("receipt", order="P1", quantity=50, lot="M3"))
    assert lots(dairy, "MILK").endswith("M2,100 M3,46")
    powder = {"item": "POWDER", "location": "P"}
    assert post(dairy, event("receipt", **powder, quantity=9), event("shipment", **powder, quantity=4, lot="X")) == ""
    assert (lots(dairy, "POWDER"), lines(dairy, "stock", "quantity", item="POWDER")) == ("", ["5"])


def test_an_undone_shipment_leaves_the_history_of_its_own_day_and_takes_its_kits_apart(dairy):
    before = exported(dairy, "lots")
    post(dairy, event("shipment", order="S2", quantity=5, at="2027-03-01T00:00:01"))
    assert lots(dairy, "CHEESE") == "C0,3 C2,18"
    post(dairy, event("shipment", order="S2", quantity=-5))
    assert (exported(dairy, "lots"), lines(dairy, "stock", "quantity", item="BOX")) == (before, ["0"])
    post(dairy, event("shipment", **MILK, quantity=3, at="2027-02-10T09:00"), event("shipment", **MILK, quantity=-2))
    assert lines(dairy, "history", "date,quantity", item="MILK") == ["2027-02-10,1"]
    assert "send a return" in post(dairy, event("shipment", **MILK, quantity=-2), expect="rejected")


def test_counts_adjustments_and_returns(dairy):
    post(dairy, event("adjustment", **MILK, quantity=-8), event("adjustment", **MILK, quantity=-2, lot="BAD"))
    assert lots(dairy, "MILK") == "BAD,7 M1,29 M2,100"
    post(dairy, event("count", **MILK, quantity=90, lot="M2"), event("count", **MILK, quantity=120))
    assert lots(dairy, "MILK") == "BAD,7 M1,23 M2,90"
    post(
        dairy,
        event("return", **MILK, quantity=1, lot="OLD"),
        event("count", **MILK, quantity=5, lot="M1", expires="2027-03-09"),
    )
    assert lots(dairy, "MILK", columns="lot,expires") == "OLD,2027-02-28 BAD,2027-03-02 M2,2027-03-05 M1,2027-03-09"
    post(dairy, event("shipment", **CHEESE, quantity=8), event("return", **CHEESE, quantity=1))
    assert ",1,2027-03-20" in lots(dairy, "CHEESE", columns="lot,quantity,expires")
    assert "has no lot 'M9'" in post(dairy, event("adjustment", **MILK, quantity=-1, lot="M9"), expect="rejected")


def test_the_order_of_arrival_changes_no_lot(planner):
    day = [
        ("shipment", 10, 8, {}),
        ("count", 0, 9, {"lot": "L1"}),
        ("receipt", 5, 10, {"lot": "L3", "expires": "2027-07-01"}),
        ("count", 25, 11, {}),
    ]
    orders = list(permutations(day))
    rows = " ".join(f"I{n},L1,10,2027-05-01 I{n},L2,20,2027-06-01" for n in range(len(orders)))
    planner.load(frames(stock=f"item,lot,quantity,expires {rows}", settings=DAIRY["settings"]))
    for turn in zip(*orders, strict=True):
        events = [event(kind, item=f"I{n}", quantity=q, at=at(h), **more) for n, (kind, q, h, more) in enumerate(turn)]
        post_events(planner._database, events, planner.today)
    assert lines(planner, "stock", "quantity") == ["25"] * 24
    assert Counter(lines(planner, "lots", "lot,quantity")) == {"L2,20": 24, "L3,5": 24}
    assert planner.check().findings == []


def test_a_transfer_carries_its_lots(any_planner):
    def under_way():
        with dairy._database.read() as connection:
            carried = load_carried_lots(connection)
        return dict(zip(carried["lot"], carried["quantity"] // 10**6, strict=True))

    (dairy := any_planner).load(frames(**DAIRY))
    post(dairy, event("start", order="T1"))
    assert under_way() == {"C1": 8, "C2": 2}
    post(dairy, event("receipt", order="T1", quantity=1, lot="C2"), event("receipt", order="T1", quantity=11))
    assert lots(dairy, "CHEESE", "L", "lot,quantity,expires") == "C1,8,2027-03-20 C2,4,2027-03-25"
    post(dairy, event("receipt", order="T1", quantity=-12), event("supply", order="T1", quantity=0, returned=True))
    assert (lots(dairy, "CHEESE"), lots(dairy, "CHEESE", "L"), under_way()) == ("C0,3 C1,8 C2,20", "", {})


def test_a_hold_blocks_a_lot_everywhere_and_what_is_still_on_its_way(dairy):
    post(dairy, event("start", order="T1", at=at(7)), event("hold", item="CHEESE", lot="C2", at=at(9)))
    post(dairy, event("receipt", order="T1", quantity=10))
    assert lines(dairy, "lots", "location,blocked", lot="C2") == ["L,true", "P,true"]
    assert "later" in post(dairy, event("hold", **CHEESE, lot="C2", blocked=False, at=at(8)), expect="stale")
    post(dairy, event("shipment", **CHEESE, quantity=4), event("hold", **CHEESE, lot="C2", blocked=False))
    assert lots(dairy, "CHEESE", columns="lot,quantity,blocked") == "C0,3,false C2,14,false"
    assert "has no lot 'C9'" in post(dairy, event("hold", **CHEESE, lot="C9"), expect="rejected")


def test_stock_without_a_lot_can_be_held_and_a_hold_marks_the_sku(planner):
    planner.plan(frames(stock="item,quantity A,9"))
    post(planner, event("hold", item="A", blocked_until="2027-03-09"))
    assert (lines(planner, "lots", "quantity,blocked_until"), len(planner.check().skipped)) == (["9,2027-03-09"], 1)
    post(planner, event("hold", item="A", blocked=False))
    assert exported(planner, "lots") == []


def test_production_takes_lots_and_gives_outputs_and_an_undoing_puts_all_back(dairy):
    before = exported(dairy, "lots")
    post(dairy, event("receipt", order="W1", quantity=4, lot="C3"), event("receipt", order="W1", quantity=-1))
    assert (lots(dairy, "MILK"), lots(dairy, "WHEY", columns="lot,quantity,expires")) == (
        "OLD,7 BAD,9 M2,100",
        "C3,12,2027-03-04",
    )
    dairy.load(frames(outputs="parent,item,quantity CHEESE,WHEY,9"))
    post(dairy, event("receipt", order="W1", quantity=-3))
    assert exported(dairy, "lots") == before
    assert "has a lot 'M9'" in post(dairy, event("start", order="W1", lot="M9"), expect="rejected")
    post(dairy, event("start", order="W1", lot="M2"))
    assert lots(dairy, "MILK") == "OLD,7 BAD,9 M1,30 M2,50"


@pytest.mark.parametrize(
    ("tables", "left"),
    [
        ({"substitutes": "item,substitute,ratio B,X,2"}, ["0", "1", "50"]),
        ({"substitutes": "item,substitute,ratio,priority B,X,4,1 B,Y,1,2"}, ["0", "1", "48"]),
        ({"substitutes": "item,substitute,ratio B,X,4"}, ["-2", "1", "50"]),
        ({"successors": "item,successor,ratio B,X,3 X,Y,1"}, ["0", "0", "47"]),
        ({"successors": "item,successor,start B,X,2027-04-01"}, ["-4", "9", "50"]),
    ],
)
def test_a_start_takes_from_substitutes_and_successors_what_a_part_lacks(planner, tables, left):
    order = "order,kind,item,quantity,due W1,production,A,10,2027-03-03"
    works = {"items": "item A B X Y", "bom": "parent,component,quantity A,B,1", "stock": "item,quantity B,6 X,9 Y,50"}
    planner.load(frames(**works, **tables, supply_orders=order))
    post(planner, event("start", order="W1"))
    assert lines(planner, "stock", "quantity") == left
    post(planner, event("supply", order="W1", quantity=0, returned=True))
    assert lines(planner, "stock", "quantity") == ["6", "9", "50"]


def test_a_trace_goes_through_production_transfers_and_kits(any_planner, cli):
    (dairy := any_planner).load(frames(**DAIRY))
    post(
        dairy,
        event("receipt", order="P1", quantity=50, lot="M3", expires="2027-03-02"),
        event("receipt", order="W1", quantity=5, lot="C3", expires="2027-03-10"),
        event("shipment", order="S1", quantity=1),
        event("shipment", order="S2", quantity=1),
        event("start", order="T1"),
        event("receipt", order="T1", quantity=3, lot="C1"),
    )

    def told(moves):
        return [f"{m.level} {m.kind} {m.quantity} {m.item} {m.lot} {m.order} {m.party}" for m in moves]

    milk = dairy.trace("M3")
    assert told(milk.came_from) == ["0 receipt 50 MILK M3 P1 V"]
    assert told(milk.went_to) == [
        "0 issue -50 MILK M3 W1 None",
        "1 receipt 5 CHEESE C3 W1 None",
        "1 output 20 WHEY C3 W1 None",
        "1 shipment -1 CHEESE C3 S1 Ann",
        "1 issue -2 CHEESE C3 S2 None",
        "1 transfer -2 CHEESE C3 T1 None",
        "2 shipment -1 BOX None S2 Bo",
    ]
    assert [(s.item, s.location, s.quantity, s.order) for s in milk.stock] == [
        ("CHEESE", "L", 2, "T1"),
        ("WHEY", "P", 20, None),
    ]
    back = ["0 receipt 5 CHEESE C3 W1 None", "1 issue -50 MILK M3 W1 None", "1 receipt 50 MILK M3 P1 V"]
    assert told(dairy.trace("C3", item="CHEESE").came_from) == back
    assert len(client_for(dairy).get("/api/trace?lot=M3").json()["went_to"]) == 7
    url = dairy._database.url.render_as_string(hide_password=False)
    assert "Ann" in cli("trace", "M3", "--db", url).out
    assert json.loads(cli("trace", "M3", "--json", "--db", url).out)["lot"] == "M3"
    with pytest.raises(PlenishError, match="no lot 'M4'"):
        dairy.trace("M4")


def test_check_finds_a_lot_that_differs_from_the_ledger(dairy):
    with dairy._database.write() as connection:
        connection.execute(text("UPDATE stock_lots SET quantity = quantity + 1000000 WHERE lot = 'M1'"))
    assert dairy.check().findings == ["MILK at P: lot M1 differs from the ledger by 1"]


def random_move(rng):
    sku = rng.choice([MILK, CHEESE, CHEESE | {"location": "L"}])
    lot = {"lot": rng.choice(["M1", "M2", "BAD", "C1", "C2", "N"])} if rng.random() < 0.4 else {}
    n, order = rng.randint(1, 12), rng.choice(["W1", "T1", "P1"])
    fields = rng.choice(
        [
            {"type": "receipt", "order": order, "quantity": rng.choice([n, n, -n]), **lot},
            {"type": "start", "order": order},
            {"type": "supply", "order": order, "quantity": rng.randint(0, 60), "returned": rng.random() < 0.5},
            {"type": "shipment", "order": rng.choice(["S1", "S2"]), "quantity": rng.choice([n, -n]), **lot},
            {"type": "shipment", **sku, "quantity": rng.choice([n, -n]), **lot},
            {"type": rng.choice(["count", "return"]), **sku, "quantity": 3 * n, **lot},
            {"type": "adjustment", **sku, "quantity": rng.choice([n, -n]), **lot},
            {"type": "hold", **sku, "blocked": rng.random() < 0.5, **lot},
        ]
    )
    return {
        "id": f"{rng.getrandbits(64):x}",
        **fields,
        **({"at": at(rng.randint(1, 20))} if rng.random() < 0.3 else {}),
    }


@pytest.mark.parametrize("seed", range(3))
def test_lots_add_up_and_nothing_too_old_leaves_unnamed_however_events_are_batched(dairy, new_planner, seed):
    rng, posted = random.Random(seed), []
    for _ in range(20):
        posted += (events := [random_move(rng) for _ in range(rng.randint(1, 8))])
        post_events(dairy._database, events + events[:1], dairy.today)
        in_lots = Counter()
        for row in exported(dairy, "lots"):
            in_lots[row["item"], row["location"]] += Decimal(row["quantity"])
        balances = {(row["item"], row["location"]): Decimal(row["quantity"]) for row in exported(dairy, "stock")}
        assert (in_lots.items() <= balances.items(), dairy.check().findings) == (True, [])
    used = [row for row in exported(dairy, "ledger") if row["kind"] in ("shipment", "issue", "transfer")]
    assert used and not [row for row in used if row["lot"] in ("OLD", "C0")]
    (at_once := new_planner()).load(frames(**DAIRY))
    post_events(at_once._database, posted, dairy.today)
    assert [exported(at_once, name) for name in ("lots", "stock")] == [exported(dairy, n) for n in ("lots", "stock")]
