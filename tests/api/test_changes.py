import pytest

from tests.support.tables import frames, lines
from tests.support.web import client_for, text_of


@pytest.fixture
def client(any_planner):
    any_planner.load(frames(items="item A B C", bom="parent,component,quantity A,B,1 A,C,2"))
    return client_for(any_planner)


def test_rows_are_deleted_by_their_keys(client, any_planner):
    for refused in ("bom", "bom?parent=A", "bom?quantity=1", "items?item=B", "items?item=B&item=C"):
        assert client.delete(f"/api/tables/{refused}").status_code == 422, refused
    assert client.delete("/api/tables/runs?run=1").status_code == 405
    assert client.delete("/api/tables/bom?parent=A&component=B&dry_run=true").json()["change"] is None
    assert client.delete("/api/tables/bom?parent=A&component=B").json()["counts"] == {"bom": {"deleted": 1}}
    assert client.delete("/api/tables/bom?parent=A&component=B").status_code == 409
    assert client.request("DELETE", "/api/tables/bom", json=[{"parent": "A", "component": "C"}]).status_code == 200
    assert lines(any_planner, "bom", "parent") == []


def test_changes_and_events_are_listed_with_who_made_them_and_undone(client, any_planner, cli, database_url):
    edit = {"table": "items", "values": {"item": "A", "price": 2.5}, "expect": {"price": None}}
    number = client.post("/api/changes", json={"changes": [edit], "reason": "New list"}).json()["change"]
    assert client.post("/api/changes", json={"changes": [edit]}).status_code == 409
    any_planner.load(frames(stock="item,quantity B,1"))
    any_planner.acting_as("scanner").post([{"id": "c1", "type": "count", "item": "B", "quantity": 4}])
    edited, counted = "the planner Edit items A: price empty → 2.5 New list", "scanner Event count: item B, quantity 4"
    listed = text_of(client.get("/changes"))
    assert listed.index(counted) < listed.index(edited)
    for address, expected in {"?item=A": edited, "?q=price": edited, "?view=events": counted}.items():
        assert [row for row in (edited, counted) if row in text_of(client.get(f"/changes{address}"))] == [expected]

    undone = client.post(f"/api/changes/{number}/undo", json={}).json()["change"]
    assert lines(any_planner, "items", "price", item="A") == [""]
    assert f"undone by change {undone}" in text_of(client.get(f"/change?number={number}"))
    assert "price 2.5" in cli("undo", undone, "--db", database_url).out
    assert lines(any_planner, "items", "price", item="A") == ["2.5"]


def test_access_is_given_and_withdrawn_on_a_page(planner):
    client = client_for(planner)
    secret = (
        text_of(client.post("/access", data={"name": "bob", "role": "viewer"})).split("bearer token. ")[1].split()[0]
    )
    bob = {"Authorization": f"Bearer {secret}"}
    assert "the planner" not in text_of(client.get("/access", headers=bob))
    assert client.post("/access", data={"name": "eve"}, headers=bob).status_code == 403
    assert client.post("/access/revoke", data={"name": "the planner"}).status_code == 422
    client.post("/access/revoke", data={"name": "bob"})
    assert client.get("/api/status", headers=bob).status_code == 401
    assert lines(planner, "changes", "reason") == ["Gave bob access as a viewer", "Withdrew the access of bob"]
    assert secret not in str(planner.records("changes"))


def test_a_connection_is_previewed_and_read_on_a_page(planner, tmp_path, monkeypatch):
    client = client_for(planner)
    assert "No system is connected" in text_of(client.get("/connection"))
    link = tmp_path / "erp.toml"
    link.write_text(client.get("/connection/example.toml").text)
    monkeypatch.setenv("PLENISH_SYNC", str(link))
    assert "It reads items, stock, history" in text_of(client.get("/connection"))
    (tmp_path / "erp.db").touch()
    link.write_text('[source]\nurl = "sqlite:///erp.db"\n[tables.items]\nquery = "SELECT 7 AS item"')
    assert "items 1 1 0 0" in text_of(client.post("/connection", data={"dry_run": "true"}))
    assert lines(planner, "items", "item") == []
    client.post("/connection")
    assert "the planner Connection items 7: added erp" in text_of(client.get("/changes"))
