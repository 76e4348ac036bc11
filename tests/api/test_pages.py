import html
import json
import re

from engine.methods import method_named
from plenish.json_text import write_json
from plenish.web.method_form import form_fields
from plenish.web.visit import reading
from tests.support.mutations import first_cases
from tests.support.tables import frames, lines
from tests.support.web import client_for, text_of
from workers.loading.naming import rows_matching
from workers.loading.network import load_network
from workers.reports.workbench.arrivals import weekly_arrivals

PERFORMANCE = [f"/performance{tab}" for tab in ("", "/backtest", "/fill", "/turnover", "/vendors")]
PAGES = ["/buying", "/buying/draft", "/moves", "/schedule", "/schedule/promise", "/capacity", "/scenarios", "/calc"]
STUDIES = ["/dispatch", "/lean", "/lean/postponement", "/counts", "/logistics/rebuilds", "/logistics/make-or-buy"]


def hidden(page, name):
    return html.unescape(re.search(f'"hidden" name="{name}" value="(.*?)"', page.text)[1])


def test_on_an_empty_database_each_page_says_what_is_missing(any_planner):
    client = client_for(any_planner)
    for address in [*PAGES, *STUDIES, *PERFORMANCE, *(f"{page}?run=1" for page in PERFORMANCE)]:
        page = client.get(address)
        assert page.status_code in (200, 422) and "plenish plan" not in page.text, address
        assert re.search('class="(empty|notice)', page.text) or address == "/calc", address


def test_each_page_shows_the_demo(demo):
    client = client_for(demo, "viewer")
    expected = {
        "/buying?sort=-skus": "Harbour Gear Company",
        "/schedule": "CITY-BIKE",
        "/schedule/item?item=CITY-BIKE&location=PLANT": "Available to promise",
        "/capacity?resource=ASSEMBLY&by=month": "Hours to spare",
        "/performance/backtest?run=1": "Error of repeating last month",
        "/performance/fill?run=1&item=HANGER": "textbook",
        "/performance/turnover?by=family": "bicycles",
        "/data/classes?q=hanger": "HANGER NORTH",
        "/data/planned_orders?item=FORK": "FORK PLANT purchase",
        "/performance/vendors?vendor=METALS": "TUBE",
    }
    assert [address for address, text in expected.items() if text not in text_of(client.get(address))] == []


def test_a_large_company_asks_for_an_analysis_which_is_kept_until_the_data_changes(demo, monkeypatch):
    monkeypatch.setattr("plenish.web.analyses._SMALL_COMPANY_SKUS", 1)
    client, product = client_for(demo), "/schedule/item?item=CITY-BIKE&location=PLANT"
    for page in (
        "/performance",
        "/performance/vendors",
        "/capacity",
        "/counts",
        "/logistics",
        "/dispatch",
        "/lean/savings",
        "/lean",
        "/logistics/docks",
    ):
        assert re.search("[Rr]ead(s|ing) the whole company", text_of(client.get(page))), page
    assert "data-follow" in client.get("/performance/turnover").text
    assert "Turns a year" in text_of(client.get("/performance/turnover?run=1"))
    assert "Turns a year" in text_of(client.get("/performance/turnover?sort=stock"))
    assert "data-follow" in client.get("/performance/turnover?by=family").text
    demo.post({"id": "c", "type": "count", "item": "HANGER", "location": "PLANT", "quantity": 1})
    assert "data-follow" in client.get("/performance/turnover").text
    quick, whole = text_of(client.get(product)), text_of(client.get(f"{product}&run=1"))
    assert "Available to promise" in whole and "Available to promise" not in quick
    assert re.search(r"Projected stock( \S+){4}", quick)[0] in whole


def test_a_draft_is_released_as_it_was_shown_and_only_once(api, shop):
    assert "V 1 30.00" in text_of(api.get("/buying"))
    draft = api.get("/buying/draft?vendor=V&limit=10&measure=pieces")
    assert "Release 1 order for 20.00" in text_of(draft)
    assert "Draft, not released" in api.get("/buying/print?vendor=V&limit=10&measure=pieces").text
    sent = {"fingerprint": hidden(draft, "fingerprint")}
    assert api.post("/buying/release?vendor=V", data=sent).status_code == 409
    assert "Released 1 order: PO-270301-001 to V" in text_of(
        api.post("/buying/release?vendor=V&limit=10&measure=pieces", data=sent)
    )
    assert api.post("/buying/release?vendor=V&limit=10&measure=pieces", data=sent).status_code == 409
    assert lines(shop, "supply_orders", "item,quantity") == ["A,10"]
    assert "Purchase order PO-270301-001" in api.get("/buying/print?order=PO-270301-001").text
    assert "limit: 'much' is not a number" in text_of(api.get("/buying/draft?limit=much"))


def test_one_vendors_draft_is_its_part_of_all_drafts(demo):
    orders = demo.buy(days_ahead=60).orders
    assert len(orders) > 1
    assert [demo.buy(vendor=order.vendor, days_ahead=60).orders for order in orders] == [[order] for order in orders]


def test_an_allocation_is_proposed_and_released(demo):
    demo.post({"id": "lot", "type": "count", "item": "CITY-BIKE", "location": "PLANT", "quantity": 2000})
    client = client_for(demo)
    page = client.post("/moves/allocation", data={"item": "CITY-BIKE", "from_location": "PLANT", "quantity": ""})
    proposed = lines(demo, "proposals", "location,quantity", kind="allocation")
    references = re.findall('name="reference" value="(.*?)"', page.text)
    assert len(references) == len(proposed) > 0
    client.post("/release", data={"act": "release", "reference": references})
    assert set(proposed) <= set(lines(demo, "supply_orders", "location,quantity", item="CITY-BIKE", kind="transfer"))
    assert "No allocation waits for approval" in text_of(client.get("/moves?kind=allocation"))


def test_the_overview_agrees_with_the_master_schedule(demo):
    with reading(demo) as connection:
        network = load_network(connection)
        for (item, location), weeks in demo.table("master_schedule").groupby(["item", "location"]):
            sku_ids = network.skus["id"][rows_matching(network, item, location)]
            arrivals = weekly_arrivals(connection, demo.today, sku_ids, 30)
            assert arrivals.quantities[0].tolist() == weeks["quantity"].tolist()[:30]


def test_a_promise_is_quoted_and_booked_and_a_later_date_is_pointed_out(api, shop):
    quote = api.get("/schedule/promise?item=B&quantity=3&location=&due=")
    assert "3 B at MAIN 2027-03-01" in text_of(quote)
    booking = {name: hidden(quote, name) for name in ("item", "quantity", "location", "due")}
    assert "Booked 3 B on S2, for 2027-03-01." in text_of(api.post("/schedule/promise", data=booking | {"order": "S2"}))
    later = api.post("/schedule/promise", data=booking | {"item": "A", "quantity": 50, "order": "S3"})
    assert "later than the 2027-03-01 you were quoted" in text_of(later)
    assert "Did you mean" in text_of(api.get("/schedule/promise?item=b&quantity=3"))


def test_a_scenario_is_made_changed_compared_and_deleted(api, shop):
    api.post("/scenarios", data={"name": "theft", "description": ""})
    compared = api.post(
        "/scenarios/change", data={"name": "theft"}, files={"files": ("stock.csv", "item,quantity\nA,0")}
    )
    assert "A MAIN +10 +20" in text_of(compared)
    assert lines(shop, "stock", "quantity", item="A") == ["10"]
    assert "There are no scenarios" in text_of(api.post("/scenarios/drop", data={"name": "theft"}))


def test_what_users_typed_is_escaped(planner):
    code = "<i>x</i>"
    planner.plan(
        frames(
            items=f"item,description {code},{code} P,{code}",
            vendors=f"vendor,name {code},{code}",
            skus=f"item,location,vendor {code},{code},{code} P,{code},",
            bom=f"parent,component,quantity P,{code},1",
            resources=f"resource,location,hours_per_day {code},{code},8",
            sales_orders=f"order,item,location,quantity,due S,P,{code},5,2027-03-01",
        )
    )
    planner.create_scenario(code, description=code)
    client, query = client_for(planner), {"item": code, "location": code, "quantity": 1, "name": code}
    for address in ("/buying", "/buying/draft", "/buying/print", "/schedule", "/schedule/promise", "/capacity"):
        text = client.get(address, params=query).text
        assert code not in text and html.escape(code) in text, address
    for address in ("/scenarios", "/scenarios/compare"):
        assert code not in client.get(address, params=query).text


def typed_as_a_person_would(value, widget):
    if widget == "numbers":
        return ", ".join(map(json.dumps, value)) or "[]"
    if widget == "table" and value and all(value):
        return "\r\n".join("\t".join(map(json.dumps, row)) for row in value)
    return value if isinstance(value, str) else json.dumps(value)


def test_every_worked_case_can_be_typed_into_its_form():
    for method, inputs in first_cases(per_method=3):
        fields = {field.name: field for field in form_fields(method_named(method).input_schema)}
        for name, value in inputs.items():
            if value is not None:
                read = fields[name].read(typed_as_a_person_would(value, fields[name].widget))
                assert json.loads(write_json(read)) == value, f"{method}.{name}"


def test_a_form_shows_its_result_or_marks_the_field(planner):
    viewer = client_for(planner, "viewer")
    entries = {"input.demands": "10 0 30", "input.setup_cost": "50", "input.holding_cost": "1"}
    assert "total cost 100" in text_of(viewer.post("/calc/wagner_whitin", data=entries))
    refused = viewer.post("/calc/wagner_whitin", data=entries | {"input.demands": "10 x"})
    assert refused.status_code == 422
    assert re.search('name="input.demands"[^>]*aria-invalid[^>]*>10 x<', refused.text)
    assert "demands.0 is not a number" in text_of(
        viewer.post("/calc/wagner_whitin", data=entries | {"input.demands": "1,250 980"})
    )
    assert "is not JSON" in text_of(viewer.post("/calc/wagner_whitin", data=entries | {"input.demands": "[1,"}))
