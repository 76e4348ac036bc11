import csv
import io
import tempfile
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, example, given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from domain.column_values import as_column
from domain.tables import input_tables
from plenish.files.parsing import parse_sources
from plenish.files.sheet import tidy
from plenish.files.writer import write_tables
from tests.support.tables import exported, frames

AWKWARD = ["=1+1", "'=x", "''-y", "@a", "-5", '="007"', "007", "1E5", "NA", "NULL", "Total", "a,b;c", 'say "x"', "a\nb"]
AWKWARD += ["a\rb", "<r>x</r>", "_x000D_", "1,250", "03/04/2027", "true", "item", "# 5", "sep=;", "{=A1}", "é中😀"]
texts = st.one_of(
    st.sampled_from(AWKWARD),
    st.text(st.characters(exclude_categories=["Cs", "Cn"], exclude_characters="\0"), max_size=8).map(tidy).filter(bool),
)
money = st.one_of(
    st.sampled_from([Decimal("1.25"), Decimal("1.125"), Decimal("999999999999.999999")]),
    st.decimals(0, 10**12, places=6),
)
items = st.lists(st.tuples(texts, texts, money, st.floats(0, 1e12)), min_size=1, max_size=5)


@pytest.mark.parametrize("target", ["tables", "tables.xlsx"])
@settings(
    max_examples=30,
    derandomize=True,
    deadline=None,
    database=None,
    phases=[Phase.explicit, Phase.generate],
    suppress_health_check=list(HealthCheck),
)
@example(rows=[(text, text, Decimal("1.125"), 0.1 + 0.2) for text in AWKWARD])
@given(rows=items)
def test_awkward_text_and_numbers_come_back_unchanged(target, rows):
    table = input_tables()["items"]
    given = dict(zip(("item", "description", "unit_cost", "weight"), map(list, zip(*rows, strict=True)), strict=True))
    columns = {name: as_column(c, given.get(name, [c.default] * len(rows))) for name, c in table.columns.items()}
    with tempfile.TemporaryDirectory() as folder:
        write_tables(Path(folder, target), [(table, columns)])
        parsed = parse_sources([Path(folder, target)], {})
    assert parsed.faults == []
    assert {name: parsed.incoming[0].columns[name].tolist() for name in given} == {
        n: columns[n].tolist() for n in given
    }


def test_text_never_becomes_a_formula(planner):
    planner.load(frames(items="item,description @A,=HYPERLINK(1)", stock="item,quantity @A,-5"))
    text = io.StringIO()
    planner.export("items", text)
    assert list(csv.reader(io.StringIO(text.getvalue())))[1][:2] == ["'@A", "'=HYPERLINK(1)"]
    assert exported(planner, "stock")[0]["quantity"] == "-5"
    planner.export("items", "items.xlsx")
    assert CalamineWorkbook.from_path("items.xlsx").get_sheet_by_index(0).to_python()[1][:2] == ["@A", "=HYPERLINK(1)"]


@pytest.mark.parametrize("target", ["tables", "tables.xlsx"])
def test_everything_exported_gives_the_same_plan_in_a_new_database(cli, demo, new_planner, target):
    assert cli("export", "--inputs", "--out", target).status == 0
    copy = new_planner()
    copy.plan(target)
    assert exported(demo, "planned_orders")
    for table in (*input_tables(), "planned_orders", "demand_plan", "policies"):
        assert exported(copy, table) == exported(demo, table), table
