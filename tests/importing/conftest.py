from pathlib import Path

import pytest

from domain.column_values import as_texts
from plenish import InputError
from plenish.files.options import Upload
from plenish.files.parsing import parse_sources
from tests.support.tables import lines


class Reader:
    """Reads one file without a database. Rows come back as "A|5", in the order of the table's columns."""

    def __call__(self, content, name="stock.csv", **options):
        parsed = self._parse(content, name, options)
        if parsed.faults:
            raise InputError(parsed.faults)
        rows = []
        for part in parsed.incoming:
            given = [as_texts(c.kind, part.columns[n]) for n, c in part.table.columns.items() if n in part.given]
            rows += map("|".join, zip(*given, strict=True))
        return rows

    def refusal(self, content, name="stock.csv", **options):
        faults = self._parse(content, name, options).faults
        assert faults
        return str(InputError(faults))

    def _parse(self, content, name, options):
        parsed = parse_sources([Upload(name, content.encode() if isinstance(content, str) else content)], options)
        self.notes = "\n".join(parsed.notes)
        return parsed


@pytest.fixture
def read():
    return Reader()


@pytest.fixture(params=["row by row", "arrow"])
def read_both_ways(request, read, monkeypatch):
    if request.param == "arrow":
        monkeypatch.setattr("plenish.files.delimited._ARROW_FROM_BYTES", 0)
    return read


class Importer:
    """Imports files, typed with a slash and spaces between their rows, and shows the tables that result."""

    def __init__(self, planner):
        self.planner = planner

    def __call__(self, files, mapping=None, **options):
        if mapping:
            Path("mapping.toml").write_text(mapping, encoding="utf-8")
        uploads = [Upload(n, t.replace(" / ", "\n").encode() if isinstance(t, str) else t) for n, t in files.items()]
        self.report = self.planner.load(*uploads, mapping=mapping and "mapping.toml", **options)
        self.notes = "\n".join(self.report.notes)
        self.left_out = [str(what) for total in self.report.totals for what in total.left_out]
        return self

    def refusal(self, files, mapping=None, **options):
        with pytest.raises(InputError) as refusal:
            self(files, mapping, **options)
        return str(refusal.value)

    def table(self, name, columns):
        return lines(self.planner, name, columns)

    @property
    def history(self):
        return self.table("history", "item,date,quantity")

    @property
    def stock(self):
        return self.table("stock", "item,location,quantity")

    @property
    def bom(self):
        return self.table("bom", "parent,component,quantity")


@pytest.fixture
def load(planner):
    return Importer(planner)
