"""What all pages share: the menu, the theme, pick lists and charts."""

import re

from plenish.charts import with_codes_as_text
from tests.support.tables import frames
from tests.support.web import client_for


def menu_of(client):
    menu = client.get("/items").text.partition('id="menu"')[2].partition("</nav>")[0]
    return [re.findall(r"<a [^>]*>(.+?)</a>", part) for part in menu.partition("<details")[::2]]


def test_daily_work_comes_first_and_studies_without_data_are_folded_away(any_planner):
    any_planner.load(frames(stock="item,quantity A,1"))
    client = client_for(any_planner)
    shown, folded = menu_of(client)
    assert shown[:3] == ["Today", "Buying", "Orders"]
    assert {"Moves", "Dispatch", "Logistics", "Control charts"} <= set(folded) - set(shown)
    any_planner.load(frames(locations="location NORTH"))
    assert "Moves" in menu_of(client)[0]


def test_a_pick_list_finds_a_code_by_its_name(any_planner):
    any_planner.load(frames(items="item,description A1,Red_bell A2,Horn B1,", vendors="vendor,name V,Acme"))
    client = client_for(any_planner, "viewer")
    assert client.get("/pick?table=items&text=BELL").json() == [{"code": "A1", "name": "Red_bell"}]
    assert [row["code"] for row in client.get("/pick?table=items").json()] == ["A1", "A2", "B1"]
    assert client.get("/pick?table=vendors&text=v").json() == [{"code": "V", "name": "Acme"}]
    assert [client.get(f"/pick?table={name}").status_code for name in ("tokens", "bom")] == [404, 404]


def test_a_chart_shows_a_code_as_text():
    trace = {"name": "<a href='/x'>A&B</a>", "y": ["Mon<br><b>"], "hovertemplate": "%{y}<extra></extra>"}
    assert with_codes_as_text({"data": [trace]})["data"] == [
        {"name": "&lt;a href='/x'>A&amp;B&lt;/a>", "y": ["Mon<br>&lt;b>"], "hovertemplate": "%{y}<extra></extra>"}
    ]
