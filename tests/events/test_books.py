"""No piece appears or vanishes unless an event says so."""

import random
from collections import Counter
from datetime import date
from decimal import Decimal

import pytest

from plenish import PlenishError
from tests.support.events import assert_equals_a_full_run, event, statuses
from tests.support.tables import exported, frames, lines

WORKS = {
    "items": "item,phantom A, B, K,true",
    "locations": "location P L",
    "units": "item,unit,factor B,box,12",
    "bom": "parent,component,quantity A,B,2 K,B,2",
    "stock": "item,location,quantity B,P,200 K,P,1",
    "supply_orders": """order,kind,item,location,quantity,due,from_location
        W1,production,A,P,10,2027-03-10, T1,transfer,B,L,30,2027-03-04,P P1,purchase,B,L,10,2027-03-05,""",
}


def works(planner, **tables):
    planner.plan(frames(**WORKS | tables))
    return planner


def stock(planner):
    rows = exported(planner, "stock")
    return {row["item"] + row["location"]: Decimal(row["quantity"]) for row in rows if row["quantity"] != "0"}


def story(order, steps):
    """Events for one line, from words: start, +4 (a receipt), =6 (a new total), =6r (with `returned`)."""
    for step in steps.split():
        if step == "start":
            yield event("start", order=order)
        elif step[0] == "=":
            yield event("supply", order=order, quantity=step.strip("=r"), returned=step.endswith("r"))
        else:
            yield event("receipt", order=order, quantity=step)


@pytest.mark.parametrize(
    ("steps", "made", "taken", "still_open", "still_needed"),
    [
        ("+4", 4, 8, 6, 12),
        ("+4 =4", 4, 8, 0, 0),
        ("+4 start", 4, 20, 6, 0),
        ("+10 start", 10, 20, 0, 0),
        ("+12", 12, 24, 0, 0),
        ("start start +12", 12, 24, 0, 0),
        ("start =15", 0, 20, 15, 10),
        ("start =15 start", 0, 30, 15, 0),
        ("start =15 +12", 12, 24, 3, 6),
        ("start =15 =10r", 0, 20, 10, 0),
        ("start +4 =7", 4, 20, 3, 0),
        ("start +4 =7r", 4, 14, 3, 0),
        ("start =7 =10", 0, 20, 10, 6),
        ("start =7 =0r", 0, 6, 0, 0),
        ("start =0 =0r =0r", 0, 0, 0, 0),
        ("start =0 +10", 10, 20, 0, 0),
        ("start =0r +10", 10, 20, 0, 0),
        ("+10 -4", 6, 12, 4, 8),
        ("+12 -1", 11, 22, 0, 0),
        ("start +10 -4", 6, 20, 4, 0),
        ("start +12 -5", 7, 20, 3, 0),
        ("+4 start +6 -7", 3, 18, 7, 2),
        ("+4 =0 -4", 0, 0, 0, 0),
    ],
)
def test_an_order_of_ten_takes_two_parts_for_each_piece_once(planner, steps, made, taken, still_open, still_needed):
    works(planner, stock="item,location,quantity B,P,0", supply_orders=" ".join(WORKS["supply_orders"].split()[:2]))
    assert set(statuses(planner.post(story("W1", steps)))) == {"applied"}
    assert Counter(stock(planner)) == Counter(AP=made, BP=-taken)
    assert sum(map(int, lines(planner, "supply_orders", "quantity"))) == still_open
    assert sum(map(int, lines(planner, "planned_orders", "quantity", item="B"))) == taken + still_needed
    assert planner.check().findings == []


@pytest.mark.parametrize(
    ("steps", "at_source", "arrived"),
    [("+32", 168, 32), ("start +32", 168, 32), ("start =0r", 200, 0), ("start =0", 170, 0), ("+20 -5", 185, 15)],
)
def test_a_transfer_takes_from_its_source_what_leaves(planner, steps, at_source, arrived):
    works(planner).post(story("T1", steps))
    assert Counter(stock(planner)) == Counter(BP=at_source, BL=arrived, KP=1)


def test_the_report_tells_of_a_write_off(planner):
    *_, cut = works(planner).post(story("W1", "start =7")).events
    assert (cut.status, "written off: 6 B at P" in cut.reason) == ("applied", True)


def test_an_order_imported_as_started_gives_back_by_its_bill(planner):
    works(planner, supply_orders="order,kind,item,location,quantity,due,started W1,production,A,P,10,2027-03-10,true")
    planner.post(story("W1", "+4 -1 =5r"))
    assert stock(planner) == {"AP": 3, "BP": 210, "KP": 1}


def test_an_undone_receipt_gives_back_what_it_took_though_the_bill_has_changed(any_planner):
    works(any_planner, bom="parent,component,quantity A,K,1 K,B,2").post(story("W1", "+3"))
    any_planner.post(story("W1", "-1"))  # the one kit on the shelf went first, so it comes back last
    assert stock(any_planner) == {"AP": 2, "BP": 198}
    any_planner.load(frames(bom="parent,component,quantity K,B,5"))
    any_planner.post(story("W1", "-2"))
    assert stock(any_planner) == {"BP": 200, "KP": 1}


def test_an_undone_purchase_opens_again_and_leaves_the_vendors_record(any_planner):
    report = works(any_planner).post(story("P1", "+3 +7 -8 -3"))
    assert statuses(report) == ["applied"] * 3 + ["rejected"]
    assert (stock(any_planner)["BL"], lines(any_planner, "supply_orders", "quantity", order="P1")) == (2, ["8"])
    assert lines(any_planner, "deliveries", "quantity") == ["2"]
    assert_equals_a_full_run(any_planner)


def test_an_undone_receipt_is_no_longer_allocated(planner):
    skus = "item,location,from_location,safety_stock B,P,,0 B,L,P,500"
    forecasts = "item,location,month,quantity B,L,2027-04,900"
    works(planner, locations="location,allocate P,true L,false", skus=skus, forecasts=forecasts)
    for quantity, proposed in ((50, ["50"]), (-20, ["30"]), (-40, [])):
        planner.post(event("receipt", item="B", location="P", quantity=quantity))
        assert lines(planner, "proposals", "quantity") == proposed


@pytest.mark.parametrize("steps", ["+10", "start"])
def test_the_plan_and_the_books_use_the_bill_of_a_past_start(new_planner, steps):
    planner = works(
        new_planner(date(2027, 3, 8)),
        items="item A B C",
        bom="parent,component,quantity,valid_from,valid_to A,B,1,,2027-03-03 A,C,1,2027-03-04,",
        stock="item,location,quantity B,P,4",
        supply_orders="order,kind,item,location,quantity,due,start W1,production,A,P,10,2027-03-08,2027-03-01",
    )
    assert lines(planner, "planned_orders", "item,quantity,due") == ["B,6,2027-03-08"]
    planner.post(story("W1", steps))
    assert (stock(planner)["BP"], "CP" in stock(planner)) == (-6, False)


def test_a_kit_ships_from_its_own_stock_and_then_its_parts_wherever_it_was_ordered(any_planner):
    works(any_planner, sales_orders="order,item,location,quantity,due S1,K,L,6,2027-03-02")
    any_planner.post(event("shipment", order="S1", location="P", quantity=5))
    assert stock(any_planner) == {"BP": 192}
    assert lines(any_planner, "history", "item,location,quantity") == ["K,L,5"]
    assert lines(any_planner, "sales_orders", "location,quantity") == ["L,1"]
    assert_equals_a_full_run(any_planner)


def test_every_quantity_may_have_a_unit(planner):
    here = {"item": "B", "location": "L", "unit": "box"}
    report = works(planner).post(
        [
            event("count", **here, quantity=5),
            event("adjustment", **here, quantity=-0.5),
            event("return", **here, quantity=1),
            event("demand", order="S1", **here, quantity=3, due="2027-03-10"),
            event("shipment", order="S1", quantity=1, unit="dozen"),
            event("supply", order="P1", quantity=2, unit="BOX"),
            event("receipt", order="P1", quantity=1, unit="box"),
            event("receipt", order="P1", quantity=1, unit="kg"),
        ]
    )
    assert "unit 'kg' cannot be converted to ea" in report.events[-1].reason
    assert (stock(planner)["BL"], lines(planner, "sales_orders", "quantity")) == (60 - 6 + 12 - 12 + 12, ["24"])
    assert lines(planner, "supply_orders", "quantity", order="P1") == ["12"]


def test_a_change_of_an_earlier_day_does_not_undo_one_without_a_time(planner):
    works(planner).post(event("supply", order="P1", quantity=7))
    assert statuses(planner.post(event("supply", order="P1", quantity=9, at="2027-02-26T09:00"))) == ["stale"]


class Tally:
    """What one line must have done, kept apart from how Plenish keeps it."""

    def __init__(self, total):
        self.total, self.under_way, self.lost, self.received = total, 0, 0, []

    @property
    def open(self):
        return max(self.total - len(self.received), 0)

    def follow(self, step):
        number = 0 if step == "start" else int(step.strip("=r"))
        if step == "start":
            self.under_way = self.open
        elif step[0] == "=":
            self.total = number
            self.lost *= not (step.endswith("r") and self.under_way <= self.open)
        if step[0] == "+":
            arrived, found = min(number, self.under_way), min(max(number - self.open, 0), self.lost)
            self.received += ["start"] * (arrived + found) + ["receipt"] * (number - arrived - found)
            self.under_way, self.lost = self.under_way - arrived, self.lost - found
        for _ in range(-number):
            self.under_way += self.received.pop() == "start"
        dropped = max(self.under_way - self.open, 0)
        self.under_way, self.lost = self.under_way - dropped, self.lost + dropped * (not step.endswith("r"))


@pytest.mark.parametrize("seed", range(4))
def test_pieces_are_conserved_across_parts_transit_and_stock(planner, seed):
    """Counted in B, of which an A holds six and a kit two."""
    rng, worth = random.Random(seed), {"A": 6, "K": 2, "B": 1, "W1": 6, "T1": 1}
    in_lots = "item,location,quantity,lot,expires B,P,50,L1,2027-04-01 B,P,30,L2, B,P,10,OLD,2027-02-01 K,P,7,K1,"
    at_first = in_lots if seed % 2 else "item,location,quantity B,P,90 K,P,7"
    works(planner, bom="parent,component,quantity A,K,1 A,B,4 K,B,2", stock=at_first)
    tallies, shipped = {"W1": Tally(10), "T1": Tally(30)}, 0
    for _ in range(15):
        events = []
        for _ in range(rng.randint(1, 6)):
            order, n = rng.choice(list(tallies)), rng.randint(1, 9)
            tally = tallies[order]
            total = rng.choice([0, len(tally.received) + n, len(tally.received) + 2 * n])
            steps = [f"+{n}", f"={total}", f"={total}r", *["start"] * 2 * bool(tally.open)]
            step = rng.choice(steps + [f"-{n}"] * 2 * (n <= len(tally.received)))
            tally.follow(step)
            events += story(order, step)
            if rng.random() < 0.1 and seed % 2:
                events.append(event("hold", item="B", lot="L1", blocked=rng.random() < 0.5))
            if rng.random() < 0.2:
                n = -n if 2 * n <= shipped and rng.random() < 0.6 else n
                events.append(event("shipment", item="K", location="P", quantity=n))
                shipped += 2 * n
        assert set(statuses(planner.post(events + events[:1]))) <= {"applied", "duplicate"}
        in_stock = sum(worth[sku[0]] * quantity for sku, quantity in stock(planner).items())
        elsewhere = sum(worth[order] * (tally.under_way + tally.lost) for order, tally in tallies.items())
        assert in_stock + elsewhere + shipped == 90 + 7 * 2, [vars(tally) for tally in tallies.values()]
        for order, tally in tallies.items():
            assert sum(map(int, lines(planner, "supply_orders", "quantity", order=order))) == tally.open
    assert_equals_a_full_run(planner)


def test_a_change_that_overtakes_the_opening_of_its_line_waits_for_it(planner):
    assert statuses(works(planner).post(event("supply", order="Y1", quantity=7))) == ["parked"]
    planner.post(event("supply", order="Y1", kind="purchase", item="B", location="P", quantity=5, due="2027-03-10"))
    assert lines(planner, "supply_orders", "quantity", order="Y1") == ["7"]


def test_a_late_change_loses_only_the_fields_that_were_changed_after_it(any_planner):
    def change(hour, **fields):
        (outcome,) = any_planner.post(event("supply", order="P1", at=f"2027-03-01T{hour}:00", **fields)).events
        return outcome.status, lines(any_planner, "supply_orders", "quantity,due", order="P1")[0]

    works(any_planner)
    assert change(12, due="2027-03-09") == ("applied", "10,2027-03-09")
    assert change(11, quantity=7, due="2027-03-05") == ("applied", "7,2027-03-09")
    assert change(10, quantity=3, item="B") == ("stale", "7,2027-03-09")
    assert change(11, due="2027-03-20") == ("stale", "7,2027-03-09")


def test_a_file_with_one_changed_row_leaves_the_others_as_events_left_them(any_planner):
    def load(old, new, **options):
        report = any_planner.load(frames(supply_orders=WORKS["supply_orders"].replace(old, new)), **options)
        return lines(any_planner, "supply_orders", "order,quantity,due"), " ".join(report.notes)

    works(any_planner).post([*story("P1", "+10"), *story("W1", "+4"), event("supply", order="W1", due="2027-03-11")])
    standing, notes = load(",30,", ",35,")
    assert standing == ["T1,35,2027-03-04", "W1,6,2027-03-11"]
    assert "stand: P1 line 1, W1 line 1" in notes and "opens more" not in notes
    assert load("2027-03-10", "2027-03-15")[0] == ["T1,30,2027-03-04", "W1,6,2027-03-15"]
    standing, notes = load("B,L,10", "B,L,2")
    assert ("P1,2,2027-03-05" in standing, "opens more" in notes, any_planner.check().findings) == (True, True, [])
    assert "W1,10,2027-03-10" in load("", "", replace=True)[0]


def test_a_reader_that_is_ahead_of_the_outbox_is_told_so(planner):
    end = works(planner).outbox().cursor
    assert planner.outbox(end).entries == []
    with pytest.raises(PlenishError, match=f"restored from a backup.*read on after {end}"):
        planner.outbox(end + 1)
