import sqlite3

import numpy as np
import psycopg
import pytest
import sqlalchemy as sa

from domain.columns import MISSING, take, texts
from persistence.models.base import UtcTime
from persistence.sql import bulk_postgres
from persistence.sql.inserting import insert_columns
from persistence.sql.reading import read_columns

VALUES = {
    "whole": (sa.BigInteger, np.array([MISSING, 0, -7, 2**63 - 1, MISSING + 1])),
    "real": (sa.Double, np.array([np.nan, 0.1 + 0.2, 1 / 3, -1e-300, np.inf])),
    "flag": (sa.Boolean, np.array([True, False, True, True, False])),
    "day": (sa.Date, np.array(["NaT", "0001-01-01", "2027-03-01", "9999-12-31", "1969-12-31"], "M8[D]")),
    "moment": (UtcTime, np.array(["NaT", "2027-03-01T01:02:03.000004", "2027-03-01", "NaT", "1999-01-01"], "M8[us]")),
    "text": (sa.Text, texts([None, "null", 'a,"b"\\\n', "007", "ø𝄞"])),
}
TABLE = sa.Table(
    "sample",
    sa.MetaData(),
    sa.Column("id", sa.Integer, primary_key=True),
    *(sa.Column(name, column_type) for name, (column_type, _) in VALUES.items()),
)


def sample(picks):
    return {"id": np.arange(len(picks)), **{name: values[picks] for name, (_, values) in VALUES.items()}}


def assert_reads_back(connection, written):
    read = read_columns(connection, sa.select(TABLE).order_by(TABLE.c.id.desc()))
    for name, values in take(written, slice(None, None, -1)).items():
        np.testing.assert_array_equal(read[name], values, name, strict=True)


def test_every_value_comes_back_as_it_was_stored(any_planner):
    mixed, almost_uniform = np.arange(603) % 5, (np.arange(603) == 301) * 2
    with any_planner._database.write() as connection:
        TABLE.create(connection)
        for picks in (mixed[:0], mixed[2:3], mixed[:5], mixed, almost_uniform, *(np.full(603, n) for n in range(5))):
            insert_columns(connection, TABLE, sample(picks), update=list(VALUES))
            assert_reads_back(connection, sample(picks))


def test_columns_of_fixed_width_come_back_alone_too(any_planner):
    written = sample(np.arange(603) % 5)
    with any_planner._database.write() as connection:
        TABLE.create(connection)
        insert_columns(connection, TABLE, {name: written[name] for name in ("id", "whole", "real", "flag", "day")})
        empty = sample(np.zeros(603, int))
        assert_reads_back(connection, written | {"moment": empty["moment"], "text": empty["text"]})


def test_postgres_refuses_a_number_too_large_for_its_column(new_planner, postgres):
    planner = new_planner(db=postgres.create_database("too_large", template="migrated"))
    with pytest.raises(psycopg.errors.NumericValueOutOfRange), planner._database.write() as connection:
        TABLE.create(connection)
        insert_columns(connection, TABLE, {"id": np.arange(603) + 2**32})


def test_a_column_longer_than_the_longest_text_is_still_read(planner):
    with planner._database.write() as connection:
        TABLE.create(connection)
        insert_columns(connection, TABLE, written := sample(np.arange(603) % 5))
        connection.connection.driver_connection.setlimit(sqlite3.SQLITE_LIMIT_LENGTH, 2000)
        assert_reads_back(connection, written)


def test_postgres_reads_by_row_what_is_too_long_for_an_array(new_planner, postgres, monkeypatch):
    planner = new_planner(db=postgres.create_database("too_long", template="migrated"))
    monkeypatch.setattr(bulk_postgres, "gathering", lambda _: "count(*), array_fill(0, ARRAY[200000000])")
    with planner._database.write() as connection:
        TABLE.create(connection)
        insert_columns(connection, TABLE, written := sample(np.arange(603) % 5))
        assert_reads_back(connection, written)


def test_an_empty_text_a_long_one_and_bytes_are_kept(any_planner):
    table = sa.Table(
        "mixed",
        sa.MetaData(),
        sa.Column("id", sa.Integer),
        sa.Column("text", sa.Text),
        sa.Column("raw", sa.LargeBinary),
    )
    written = {
        "id": np.arange(300),
        "text": texts(["", None, "x" * 20_000] * 100),
        "raw": texts([b"", b"\0a\0\0", None] * 100),
    }
    with any_planner._database.write() as connection:
        table.create(connection)
        insert_columns(connection, table, written)
        read = read_columns(connection, sa.select(table).order_by(table.c.id))
    assert {name: values.tolist() for name, values in read.items()} == {n: v.tolist() for n, v in written.items()}


def test_a_repeated_key_stores_nothing(planner):
    with planner._database.write() as connection:
        TABLE.create(connection)
    with pytest.raises(sqlite3.IntegrityError), planner._database.write() as connection:
        insert_columns(connection, TABLE, sample(np.arange(603) % 5) | {"id": np.arange(603) % 600})
    with planner._database.read() as connection:
        assert_reads_back(connection, sample(np.arange(0)))
