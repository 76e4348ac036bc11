from decimal import Decimal

from domain.tables import input_tables, result_tables
from plenish import Planner
from tests.support.tables import exported, frames, lines
from tests.support.web import client_for


def rows(client, address):
    answer = client.get(f"/api/{address}")
    assert answer.status_code == 200, answer.text
    return answer.json(parse_float=Decimal)["rows"]


def refused_fields(answer, status=422):
    assert answer.status_code == status, answer.text
    return [fault["column"] for fault in answer.json()["faults"]]


def test_each_event_is_reported_and_the_plan_follows(api):
    count = {"id": "c1", "type": "count", "item": "A", "quantity": 20}
    assert api.post("/api/events", json=count).json()["applied"] == 1
    early = {"id": "r1", "type": "receipt", "order": "P9", "quantity": 1}
    report = api.post("/api/events", json=[count, early, {**count, "id": "c2", "item": "Z"}, 7]).json()
    assert [event["status"] for event in report["events"]] == ["duplicate", "parked", "rejected", "rejected"]
    assert [order["quantity"] for order in rows(api, "tables/planned_orders")] == [5]
    assert [(e["id"], e["actor"]) for e in rows(api, "events?status=parked")] == [("r1", "the planner")]

    api.post("/api/tables/items", json=[{"item": "Z"}])
    assert api.post("/api/events/retry", json={"ids": ["c2"]}).json()["applied"] == 1
    assert len(api.post("/api/events/dismiss", json={}).json()) == 2
    assert 'plenish_events{state="dismissed"} 2.0' in api.get("/metrics").text


def test_a_quantity_keeps_all_eighteen_digits(api):
    digits = "999999999999.000001"
    api.post("/api/events", content=f'{{"id": 1, "type": "count", "item": "A", "quantity": {digits}}}')
    api.post("/api/tables/stock", content=f'[{{"item": "B", "quantity": {digits}}}]')
    assert [row["quantity"] for row in rows(api, f"tables/stock?quantity={digits}")] == [Decimal(digits)] * 2


def test_a_field_left_out_of_one_row_keeps_its_value_and_null_clears_it(api, shop):
    changes = [{"item": "A", "unit_cost": 3}, {"item": "B", "description": None}, {"item": "Total"}]
    assert api.post("/api/tables/items", json=changes).json()["rows"] == {"items": 3}
    assert lines(shop, "items", "item,description,unit_cost") == ["A,Axle,3", "B,,1", "C,Cog,", "Total,,"]


def test_one_bad_row_stops_the_whole_import_and_every_fault_is_placed(api, shop):
    before = exported(shop, "items")
    tables = {
        "items": [{"item": "D"}, {"item": "E", "unit_cost": -1}, {"item": "F", "colour": "red"}, {"price": [1]}],
        "bom": [{"parent": "D", "component": "Q", "quantity": 1}],
    }
    faults = api.post("/api/import", json=tables).json()["faults"]
    assert [(fault["source"], fault["row"], fault["column"]) for fault in faults] == [
        ("bom", 1, "component"),
        ("items", 2, "unit_cost"),
        ("items", 3, "colour"),
        ("items", 4, "item"),
        ("items", 4, "price"),
    ]
    assert api.post("/api/tables/items?dry_run=true", json=[{"item": "D"}]).json()["dry_run"]
    assert refused_fields(api.post("/api/tables/items?dryrun=true", json=[{"item": "D"}])) == ["dryrun"]
    assert exported(shop, "items") == before


def test_put_replaces_a_table_even_by_nothing_and_a_job_plans_it(api):
    assert api.put("/api/tables/sales_orders", json=[]).status_code == 200
    assert not api.get("/api/status").json()["is_current"]
    assert api.post("/api/jobs/replan").json()["status"] == "done"
    assert rows(api, "tables/planned_orders") == []
    assert api.put("/api/tables/planned_orders", json=[]).status_code == 405


def test_rows_are_filtered_sorted_and_paged(api):
    def items(query):
        return "".join(row["item"] for row in rows(api, f"tables/items?{query}"))

    assert items("sort=unit_cost") == "BAC"
    assert items("sort=-unit_cost") == "ABC"
    assert items("item=C&item=A") == "AC"
    assert items("unit_cost.min=1&unit_cost.max=1.5&decimals.max=99999999999&phantom=false") == "B"
    assert api.get("/api/tables/items?limit=2").json()["next_offset"] == 2
    assert api.get("/api/tables/items?limit=2&offset=1").json()["next_offset"] is None
    assert items(f"offset={2**40}") == ""
    assert rows(api, "tables/exceptions?code=none") == []
    wrong = api.get("/api/tables/items?itme=A&unit_cost.min=x&sort=size&limit=0")
    assert refused_fields(wrong) == ["itme", "unit_cost.min", "sort", "limit"]
    assert "Did you mean 'items'" in api.get("/api/tables/itmes").json()["error"]


def test_pages_of_every_table_add_up_to_its_export(demo):
    for name in input_tables() | result_tables():
        whole = demo.records(name)
        half = max(len(whole) // 2, 1)
        paged = demo.rows(name, limit=half).rows + demo.rows(name, offset=half, limit=10_000).rows
        plain = [{key: float(v) if isinstance(v, Decimal) else v for key, v in row.items()} for row in paged]
        if name == "exceptions":  # alerts may come in another order
            plain, whole = sorted(plain, key=str), sorted(whole, key=str)
        assert plain == whole, name


def test_a_derived_table_is_filtered_and_sorted_like_a_stored_one(demo):
    page = demo.rows("capacity", {"resource": "ASSEMBLY", "start.max": "2027-06-30", "load.min": 1}, sort="-load")
    weeks = demo.capacity("ASSEMBLY").query("start <= '2027-06-30' and load >= 1")
    assert [float(row["load"]) for row in page.rows] == sorted(weeks["load"], reverse=True) != []


def test_a_reference_releases_once_and_the_outbox_tells(api):
    (line,) = api.get("/api/releasable").json()
    cursor = api.get("/api/outbox").json()["cursor"]
    released = api.post("/api/release", json={"references": [line["reference"]]}).json()["lines"]
    assert [(each["quantity"], each["due"], each["order"]) for each in released] == [
        (15, "2027-03-08", "PO-270301-001")
    ]
    assert api.post("/api/release", json={"references": [line["reference"]]}).status_code == 409
    news = api.get(f"/api/outbox?after={cursor}").json()
    assert [(entry["topic"], entry["actor"]) for entry in news["entries"]] == [("order_released", "the planner")]
    assert api.get(f"/api/outbox?after={news['cursor']}").json() == {"entries": [], "cursor": news["cursor"]}


def test_a_release_names_the_parts_that_production_lacks(planner):
    planner.plan(
        frames(
            items="item BIKE WHEEL",
            skus="item,lead_time_days WHEEL,7",
            bom="parent,component,quantity BIKE,WHEEL,2",
            sales_orders="order,item,quantity,due S1,BIKE,3,2027-03-01",
        )
    )
    answer = client_for(planner).post("/api/release", json={"item": "BIKE"}).json()
    assert answer["notes"] == ["3 BIKE at MAIN cannot start on 2027-03-01 without 6 more WHEEL."]


def test_a_misspelt_filter_releases_nothing(api):
    assert refused_fields(api.post("/api/release", json={"items": "B"})) == ["items"]
    assert api.post("/api/release").status_code == 422
    assert rows(api, "tables/supply_orders") == []


def test_firm_and_unfirm(api):
    api.post("/api/firm", json={"item": "A", "quantity": 40})
    assert [(order["quantity"], order["firm"]) for order in rows(api, "tables/supply_orders")] == [(40, True)]
    api.post("/api/unfirm", json={"item": "A"})
    assert rows(api, "tables/supply_orders") == []


def test_too_many_lines_are_refused_before_they_are_listed(api, monkeypatch):
    monkeypatch.setattr("plenish.api.orders.MOST_LINES", 0)
    assert api.get("/api/releasable?through=2099-01-01").json()["error"].startswith("through: over 0 lines")
    assert api.get("/api/releasable?through=2099-01-01&item=B").json() == []


def test_a_viewer_gets_a_promise_and_a_draft_but_only_a_planner_commits(api, shop):
    viewer, asked = client_for(shop, "viewer"), {"item": "B", "quantity": 3}
    assert viewer.post("/api/promise", json=asked).json()["basis"] == "atp"
    assert viewer.post("/api/buy", json={}).json()["orders"][0]["total"] == 30
    assert viewer.post("/api/promise", json={**asked, "book": "S2"}).status_code == 403
    assert viewer.post("/api/buy", json={"release": True}).status_code == 403
    assert (len(rows(api, "tables/sales_orders")), rows(api, "tables/supply_orders")) == (1, [])
    assert api.post("/api/promise", json={**asked, "book": "S2"}).json()["booked"] == "S2"
    assert api.post("/api/buy", json={"release": True}).json()["orders"][0]["order"] == "PO-270301-001"


def test_with_a_broker_a_job_is_accepted_and_can_be_followed(planner, redis):
    with Planner(planner._options.db, broker=redis.url.removesuffix("0") + "9", today=planner.today) as sender:
        client = client_for(sender)
        answer = client.post("/api/jobs/nightly", json={"full": True})
        assert answer.status_code == 202
        request = client.get(f"/api/job-requests/{answer.json()['key']}").json()
        assert (request["status"], request["arguments"], request["actor"]) == ("waiting", {"full": True}, "the planner")
        assert "wait is not a known field" in client.post("/api/jobs/nightly", json={"wait": True}).json()["error"]
        assert client.post("/api/jobs/sweep").status_code == client.get("/api/job-requests/x").status_code == 404


def test_a_body_that_is_no_json_is_refused(planner):
    client = client_for(planner)
    for body in ("{", "[" * 5000, '{"id": NaN}', '{"quantity": 1e-999999999}', '"\\ud800"', b"\xff"):
        answer = client.post("/api/events", content=body)
        assert (answer.status_code, answer.json()["error"][:20]) == (400, "The body is not JSON"), body


def test_request_times_are_kept_by_route_and_not_by_address(planner):
    client = client_for(planner)
    for address in ("/api/tables/items", "/api/tables/stock", "/nowhere"):
        client.get(address)
    text = client.get("/metrics").text
    assert 'plenish_request_seconds_count{method="GET",route="/api/tables/{table}",status="200"} 2.0' in text
    assert "nowhere" not in text
    assert "plenish_oldest_pending_seconds 0.0" in text
