"""Importing lots, successors, substitutes and co-products."""

from datetime import timedelta

import numpy as np
import pytest

from persistence.facts.lots import load_lots
from plenish import InputError
from plenish.files.plain_rows import parse_rows
from tests.support.tables import TODAY, exported, frames, lines
from workers.actions.importing import import_tables

STOCK = """item,lot,quantity,expires,blocked,blocked_until
    A,L2,20,2027-09-30,, A,L1,5,2027-05-31,, A,L1,3,2027-05-31,, A,Q,6,2027-04-30,true,2027-03-15 A,,4,,, B,,9,,,"""


def lots(planner):
    assert planner.check().findings == []
    return lines(planner, "lots", "lot,quantity,expires,blocked")


def test_lots_add_up_to_one_balance_and_stock_without_any_stores_none(any_planner):
    any_planner.load(frames(stock=STOCK))
    assert exported(any_planner, "stock")[0] == {"item": "A", "location": "MAIN", "quantity": "38"}
    assert lots(any_planner) == ["Q,6,2027-04-30,true", "L1,8,2027-05-31,false", "L2,20,2027-09-30,false", ",4,,false"]
    with any_planner._database.read() as connection:
        assert load_lots(connection)["lot"].tolist() == ["Q", "L1", "L2"]
        assert load_lots(connection, np.array([2]))["lot"].tolist() == []


def test_a_later_file_is_all_of_a_skus_lots_and_keeps_what_it_has_no_column_for(planner):
    planner.load(frames(stock=STOCK))
    planner.load(frames(stock="item,lot,quantity A,Q,5 A,L2,18 A,L3,1"))
    assert lots(planner) == ["Q,5,2027-04-30,true", "L2,18,2027-09-30,false", "L3,1,,false"]
    planner.load(frames(stock="item,quantity B,1"), replace=True)
    assert lots(planner) == []


def test_a_balance_without_lots_takes_a_loss_from_what_expires_first_and_from_blocked_stock_last(planner):
    planner.load(frames(stock=STOCK))
    planner.load(frames(stock="item,quantity A,28"))
    assert lots(planner) == ["Q,6,2027-04-30,true", "L2,18,2027-09-30,false", ",4,,false"]
    planner.load(frames(stock="item,quantity A,30"))
    assert lots(planner)[-1] == ",6,,false"


def test_a_change_of_lots_alone_makes_the_plan_stale(planner):
    planner.plan(frames(stock=STOCK))
    planner.load(frames(stock=STOCK))
    assert planner.check().skipped == []
    planner.load(frames(stock=STOCK.replace("true,2027-03-15", ",")))
    assert planner.check().skipped


def test_lots_survive_an_export_of_all_inputs(planner, new_planner):
    planner.load(frames(stock=STOCK))
    planner.export_inputs("all")
    (copy := new_planner()).load("all")
    assert [exported(copy, name) for name in ("stock", "lots")] == [exported(planner, n) for n in ("stock", "lots")]


def test_a_program_may_send_rows_with_different_fields(planner):
    rows = [{"item": "A", "quantity": 2, "lot": "L1"}, {"item": "A", "quantity": 3, "expires": "2027-04-01"}]
    import_tables(planner._database, parse_rows({"stock": rows}).incoming, TODAY)
    assert lots(planner) == [",3,2027-04-01,false", "L1,2,,false"]


def test_a_successor_starts_on_the_day_it_is_first_imported(planner, new_planner):
    tables = frames(items="item A B", successors="item,start,successor A,,B")
    planner.load(tables)
    later = new_planner(TODAY + timedelta(9), planner._database.url.database)
    later.load(tables, replace=True)
    assert lines(later, "successors", "item,start,successor,ratio") == ["A,2027-03-01,B,1"]


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"successors": "item,successor A,B B,C C,B"}, "closes a loop: B → C → B"),
        ({"successors": "item,successor A,A"}, "closes a loop: A → A"),
        ({"substitutes": "item,substitute A,A"}, "is the item itself"),
        ({"outputs": "parent,item,quantity A,A,1"}, "is the parent itself"),
        ({"outputs": "parent,item,quantity K,A,1"}, "is a phantom"),
        ({"items": "item,shelf_life_days,min_life_days A,5,6"}, "is above shelf_life_days"),
        ({"stock": "item,quantity,blocked,blocked_until A,1,false,2027-04-01"}, "that is not blocked"),
        ({"stock": "item,quantity A,1", "lots": "item,lot,quantity A,L1,2"}, "more in its lots than its balance"),
        ({"stock": "item,quantity,blocked B,1,true"}, "is kept by lot"),
    ],
)
def test_what_cannot_be_meant_is_refused(planner, tables, words):
    planner.load(frames(items="item,phantom A, B, C, K,true", stock="item,lot,quantity B,L1,1"))
    with pytest.raises(InputError, match=words):
        planner.load(frames(**tables))
