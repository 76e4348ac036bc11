"""The worked connection to AdventureWorks gives the company that the public data sets hold as input tables."""

from pathlib import Path

import pandas as pd
import pytest

from domain.tables import input_tables
from tests.support.tables import exported

FILE = Path(__file__).parents[2] / "examples" / "adventureworks.toml"
DAY = "2014-05-05"


def load_as_it_is(erp, folder):
    """Names are left unquoted, so that PostgreSQL folds them as it folds those of the queries."""
    fold = str.lower if erp.url.startswith("postgresql") else str
    for file in sorted(folder.glob("*.csv*")):
        table = pd.read_csv(file, keep_default_na=False, na_values=[""], low_memory=False)
        for name in table.filter(regex="Date$"):
            table[name] = pd.to_datetime(table[name], format="ISO8601")
        name = fold(file.name.partition(".")[0])
        table.convert_dtypes().rename(columns=fold).to_sql(name, erp.engine, index=False, chunksize=20_000)
    erp.run(
        "CREATE INDEX product_key ON Product (ProductID)", "CREATE INDEX sale_key ON SalesOrderHeader (SalesOrderID)"
    )


def content(planner, table):
    """The files number the lines of each order anew, and the sync keeps the source's numbers."""
    return sorted([value for name, value in row.items() if name != "line"] for row in exported(planner, table))


@pytest.mark.parametrize("kind", ["postgres", "mariadb"])
def test_it_gives_the_tables_of_the_bicycle_company(kind, public_data, new_erp, new_planner, monkeypatch):
    erp, synced, from_files = new_erp(kind), new_planner(DAY), new_planner(DAY)
    load_as_it_is(erp, public_data / "adventureworks")
    monkeypatch.setenv("ADVENTUREWORKS_URL", erp.url)
    from_files.load(public_data / "bicycles")

    synced.sync(FILE)

    assert len(exported(synced, "history")) == 23_963
    for table in input_tables():
        assert content(synced, table) == content(from_files, table), table

    week_later, afresh = new_planner("2014-05-12", synced._database.name), new_planner("2014-05-12")
    history = next(table for table in week_later.sync(FILE).tables if table.table == "history")
    afresh.sync(FILE)
    assert history.only_changes and history.fetched < 1_000
    for table in input_tables():
        assert exported(week_later, table) == exported(afresh, table), table
