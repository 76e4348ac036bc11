"""What Windows does differently, as far as it can be acted out here."""

import mimetypes
import sys
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest

from plenish.cli import main
from plenish.web.assets import asset
from tests.support.events import event
from tests.support.tables import frames, lines


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr("platform.system", lambda: "Windows")


@pytest.mark.usefixtures("windows")
def test_a_time_before_1970_is_placed_by_the_name_of_the_machines_zone(planner, monkeypatch):
    monkeypatch.setattr("tzlocal.get_localzone", lambda: ZoneInfo("Asia/Tokyo"))
    planner.load(frames(stock="item,quantity A,5"))
    planner.post(event("adjustment", item="A", quantity=1, at="1969-07-20T20:17:00Z")).require_applied()
    assert lines(planner, "ledger", "date", kind="adjustment") == ["1969-07-21"]


@pytest.mark.usefixtures("windows")
def test_a_star_stands_for_files(monkeypatch):
    for name in ("stock.csv", "items.csv"):
        Path(name).touch()
    monkeypatch.setattr(sys, "argv", ["plenish", "import", "*.csv", "*.xlsx"])
    assert main._own_arguments() == ["import", "items.csv", "stock.csv", "*.xlsx"]


def test_a_script_is_served_as_one_whatever_the_registry_says(monkeypatch):
    mimetypes.init()
    monkeypatch.setitem(mimetypes.types_map, ".js", "text/plain")
    assert asset("workbench.js").media_type == "text/javascript"
