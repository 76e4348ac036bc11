from decimal import Decimal

import pytest

from domain.fields import Kind
from plenish import InputError
from plenish.files.options import Upload
from plenish.files.records import read_records
from tests.importing.test_workbooks import workbook
from tests.support.events import statuses

KINDS = {"id": Kind.TEXT, "type": Kind.TEXT, "at": Kind.TIME, "quantity": Kind.DECIMAL, "due": Kind.DATE}


def rows(content, **options):
    return read_records(Upload("events", content), KINDS, **options).rows


def test_events_are_read_like_tables_and_a_bad_row_holds_up_no_other():
    good, bad, ragged = rows(b"ID;Type;Qty;At\n007;Count;13,75;25.03.2027 1:05 PM\nb;count;x;\nc;count\n")
    assert good.values == {"id": "007", "type": "count", "quantity": "13.75", "at": "2027-03-25T13:05:00"}
    assert (good.problem, bad.row, ragged.row) == (None, 3, 4)
    assert "quantity 'x' is not a number" in bad.problem
    assert "has 2 cells" in ragged.problem


def test_an_ambiguous_column_refuses_the_whole_file():
    content = workbook(Notes=[["hello"]], Sheet1=[["id", "type", "due"], ["a", "demand", "03/04/2027"]])
    with pytest.raises(InputError, match="--dates dmy"):
        rows(content)
    assert rows(content, dates="dmy")[0].values["due"] == "2027-04-03"


@pytest.mark.parametrize("text", ['{"quantity": 0.1}\r\n\r\n', '[\n {"quantity": 0.1}\n]', '{\n"quantity": 0.1\n}'])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_json_keeps_its_decimals_exact(text, encoding):
    assert [row.values for row in rows(text.encode(encoding))] == [{"quantity": Decimal("0.1")}]


def test_a_bad_json_line_holds_up_no_other():
    assert [bool(row.problem) for row in rows(b'{"id": "a"}\n{oops\n5\n{"id": "b"}')] == [False, True, True, False]
    assert [bool(row.problem) for row in rows(b'oops\n{"id": "b"}')] == [True, False]


def test_json_dates_follow_the_option_or_the_other_dates_of_the_file():
    assert rows(b'{"due": "03/04/2027"}', dates="mdy")[0].values == {"due": "2027-03-04"}
    assert rows(b'{"due": "03/04/2027"}\n{"at": "25/03/2027 10:00"}')[0].values == {"due": "2027-04-03"}


@pytest.mark.parametrize("due", ["31 Mar 2027", "31.03.2027", "3/31/27", "20270331", "2027-03-31 14:00:00"])
def test_events_take_the_letter_case_and_the_dates_that_tables_do(load, due):
    planner = load({"stock.csv": "item,quantity / A,0"}).planner
    order = {"order": "P1", "item": "A", "quantity": 5}
    typed = {"ID": "1", "Type": "SUPPLY", "kind": "Purchase", "Due": due, "at": "26.02.2027 1:05 PM", **order}
    plain = {"id": "1", "type": "supply", "kind": "purchase", "due": "2027-03-31", "at": "2027-02-26T13:05", **order}
    assert statuses(planner.post([typed, plain])) == ["applied", "duplicate"]
    assert load.table("supply_orders", "kind,due") == ["purchase,2027-03-31"]


def test_an_event_whose_date_could_be_two_days_is_rejected(load):
    planner = load({"stock.csv": "item,quantity / A,0"}).planner
    report = planner.post({"id": "1", "type": "demand", "order": "S", "item": "A", "quantity": 1, "due": "03/04/2027"})
    assert "could be 2027-03-04 or 2027-04-03" in report.events[0].reason
