"""Each command and page, on the demo company and on one without these tables."""

import json
from pathlib import Path

from tests.support.tables import frames, lines
from tests.support.web import client_for, text_of

SHOWN = {
    "control charts": "not_capable",
    "control show FRAME-ALIGN --chart a.html": "above the upper limit",
    "count list --method random --per-day 2": "To count on 2027-03-01",
    "count accuracy --by location --chart b.html": "agreed exactly",
    "logistics network --items --chart c.html": "close south",
    "logistics docks --chart d.html": "Plant dock",
    "logistics rebuild": "FORK-DAMPER",
    "logistics consignment": "KITBAG is due",
    "logistics replenish": "City bike hire",
    "logistics make-or-buy": "WHEEL",
    "logistics carriers": "Kestrel Freight",
}
PAGES = {
    "/control": "PAINT-COAT",
    "/counts": "agreed with the record",
    "/logistics": "close south",
    "/logistics/docks": "Plant dock",
    "/logistics/rebuilds": "FORK-DAMPER",
    "/logistics/customers": "City bike hire",
    "/logistics/consignment": "Due to KITBAG",
    "/logistics/make-or-buy": "WHEEL",
    "/logistics/carriers": "Kestrel Freight",
}


def test_the_demo_has_something_to_show_for_every_command(demo, cli):
    for command, text in SHOWN.items():
        assert text in cli(*command.split()).out, command
        assert json.loads(cli(*command.partition(" --chart")[0].split(), "--json").out), command
    assert len(list(Path().glob("?.html"))) == 4


def test_every_page_shows_the_demo(demo):
    client = client_for(demo, "viewer")
    for path, text in PAGES.items():
        assert text in text_of(client.get(path)), path


def test_every_page_copes_without_its_table(planner):
    history = "item,date,quantity A,2027-01,5 A,2027-02,7"
    planner.plan(frames(items="item,unit_cost A,3", history=history, settings="name,value order_cost,9"))
    client = client_for(planner)
    assert {path: client.get(path).status_code for path in PAGES} == dict.fromkeys(PAGES, 200)


def test_the_network_page_says_what_it_lacks_and_keeps_its_tabs(planner):
    text = text_of(client_for(planner).get("/logistics"))
    assert "needs a history" in text
    assert "Carriers" in text


def test_work_is_done_from_the_pages(demo):
    client, chart = client_for(demo), {"chart": "FRAME-ALIGN"}
    assert "Loose clamp" in text_of(client.post("/control/explain", data=chart | {"cause": "Loose clamp"}))
    for _ in range(2):
        client.post("/control/measure", data=chart | {"event": "1", "readings": "135 135.1 134.9 135"})
    assert "has 2 readings" in text_of(client.post("/control/measure", data=chart | {"event": "2", "readings": "1 2"}))
    assert demo.control_chart("FRAME-ALIGN").summary["samples"] == 31
    assert demo.status().rejected_events == 0

    client.post("/counts", data={"event": "3", "item": "HUB", "location": "PLANT", "quantity": "7"})
    assert lines(demo, "stock_counts", "item,counted") == ["HUB,7"]
    assert "Released MO-" in text_of(client.post("/logistics/rebuilds"))
    assert "Booked CR-" in text_of(client.post("/logistics/customers"))


def test_a_large_company_asks_for_its_count_list(demo, monkeypatch):
    monkeypatch.setattr("plenish.web.analyses._SMALL_COMPANY_SKUS", 1)
    client = client_for(demo)
    assert "Show the result" in text_of(client.get("/counts"))
    assert "agreed with the record" in text_of(client.get("/counts?run=1"))
