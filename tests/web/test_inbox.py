import html
import re
from datetime import timedelta

from plenish.web import create_app
from tests.support.tables import TODAY, frames, lines
from tests.support.web import client_for, text_of
from tests.web.test_pages import RELEASES, references, rows


def orders(**changes):
    """A comes too late, B too early, C is too much and D is not needed."""
    tables = {
        "items": "item,price,unit_cost A,25,10 B,,100 C,,4 D,,3",
        "vendors": "vendor V W",
        "skus": "item,lead_time_days,vendor,planner A,5,V,ana B,5,V,ana C,5,W,bo D,5,W,",
        "sales_orders": "order,item,quantity,due S1,A,7,2027-03-10 S2,B,73,2027-04-09 S3,C,50,2027-03-10",
        "supply_orders": """order,kind,item,quantity,due,vendor P1,purchase,A,7,2027-03-15,V
            P2,purchase,B,73,2027-03-20,V P3,purchase,C,600,2027-03-10,W P4,purchase,D,10,2027-03-10,V""",
    }
    return frames(**tables | changes)


def listed(client, query=""):
    answer = client.get(f"/?{query}")
    return rows(answer, "Kind", "Item") if "<table" in answer.text else []


def test_each_message_is_a_row_ranked_by_its_own_value(any_planner):
    any_planner.plan(orders())
    client = client_for(any_planner)
    assert rows(client.get("/"), "Kind", "Item", "Value") == [
        "reduce C 2,200.00",
        "shortage A 105.00",
        "expedite A 105.00",
        "defer B 96.00",
        "cancel D 30.00",
    ]
    assert sorted(rows(client.get("/"), "Message")) == sorted(r["message"] for r in any_planner.records("exceptions"))
    assert listed(client, "sort=-item")[:2] == ["cancel D", "reduce C"]


def test_the_late_orders_of_a_sku_are_one_message(any_planner):
    sales = "order,item,quantity,due S1,A,3,2027-03-02 S2,A,4,2027-03-03"
    any_planner.plan(frames(items="item,unit_cost A,2", skus="item,lead_time_days A,10", sales_orders=sales))
    assert rows(client_for(any_planner).get("/?code=late"), "Message", "Value") == [
        "2 orders (7 in all), wanted from 2027-03-02 on, will be up to 9 days late 14.00"
    ]


def test_filters_find_kinds_vendors_planners_and_any_visible_text(planner):
    planner.plan(orders())
    client = client_for(planner)
    assert listed(client, "code=defer") == listed(client, "q=not+needed+UNTIL") == ["defer B"]
    assert listed(client, "q=cancel") == listed(client, "q=p4") == ["cancel D"]
    assert listed(client, "vendor=W") == listed(client, "planner=bo") == listed(client, "q=2,200") == ["reduce C"]
    assert listed(client, "q=175.00") == listed(client, "view=trouble") == ["shortage A", "expedite A"]
    assert listed(client, "planner=ana&location=MAIN&view=advice") == ["defer B"]
    assert "All 3 defer 1 expedite 1 shortage 1" in text_of(client.get("/?planner=ana"))
    assert "Nothing matches" in text_of(client.get("/?vendor=NOBODY"))


def test_one_message_is_accepted_once_and_only_as_it_was_shown(planner):
    planner.plan(orders())
    client = client_for(planner)
    reduce, shortage, _, _, cancel = _selectable(client)
    assert "Cancelled 10 on P4 line 1 (D). Remember to tell V." in _said(client, "accept", reference=cancel)
    assert "the plan has changed" in _said(client, "accept", reference=cancel)
    assert "Only expedite, defer" in _said(client, "accept", reference=shortage)
    planner.post({"id": "e", "type": "demand", "order": "S3", "quantity": 20})
    assert "the plan has changed" in _said(client, "accept", reference=reduce)
    assert lines(planner, "supply_orders", "order,quantity") == ["P1,7", "P2,73", "P3,600"]
    assert lines(planner, "outbox", "order,actor", topic="order_changed") == ["P4,the planner"]


def test_all_that_match_are_accepted_after_one_question_also_beyond_the_page(planner):
    many = " ".join(f"X{n},purchase,D,1,2027-03-10,W" for n in range(60))
    planner.plan(orders(supply_orders=f"order,kind,item,quantity,due,vendor P3,purchase,C,600,2027-03-10,W {many}"))
    client, address = client_for(planner), "/inbox/accept?q=cancel"
    assert 'name="all" value="60"' in client.get("/?q=cancel").text
    assert "the list has changed" in text_of(client.post(address, data={"all": 59, "sure": True}))
    asked = client.post(address, data={"all": 60})
    assert "Change 60 order lines?" in text_of(asked) and len(lines(planner, "supply_orders", "order")) == 61
    action = html.unescape(re.search(r'id="question".*?action="(.*?)"', asked.text, re.S)[1])
    assert "Changed 60 order lines" in text_of(client.post(action, data={"reference": references(asked), "sure": True}))
    assert lines(planner, "supply_orders", "order") == ["P3"]


def test_the_inbox_can_be_emptied_and_what_is_snoozed_comes_back(demo):
    client, until = client_for(demo), TODAY + timedelta(3)
    shown = listed(client)
    assert any(row.startswith("out of control") for row in shown)
    assert "is not after today" in _said(client, "snooze", all=len(shown), sure=True, until=TODAY)
    assert "The inbox is empty" in _said(client, "snooze", all=len(shown), sure=True, until=until, note="On leave")
    assert rows(client.get("/?view=snoozed"), "Shows again", "Note") == [f"{until} On leave"] * len(shown)
    client.post("/inbox/restore?view=snoozed", data={"all": len(shown)})
    assert listed(client) == shown


def test_a_note_stays_with_its_message_in_view_and_is_found(any_planner):
    any_planner.plan(orders())
    client = client_for(any_planner)
    _said(client, "note", reference=_selectable(client)[0], sure=True, note="Rang <b>Mo</b>")
    any_planner.post({"id": "e", "type": "demand", "order": "S3", "quantity": 20})
    assert rows(client.get("/?q=rang"), "Message")[0].endswith("Rang <b>Mo</b> (the planner, 2027-03-01)")
    assert len(listed(client)) == 5
    _said(client, "note", reference=_selectable(client)[0], sure=True, note="")
    assert listed(client, "q=rang") == []


def test_a_release_first_shows_its_total_and_what_speaks_against_it(planner):
    items = [f"I{n}" for n in range(55)]
    planner.plan(
        frames(
            items="item,unit_cost " + " ".join(f"{item},2" for item in items),
            skus="item,lead_time_days,safety_stock,min_qty I0,0,1,900 " + " ".join(f"{i},0,1," for i in items[1:]),
            forecasts="item,month,quantity " + " ".join(f"I0,2027-{month:02d},6" for month in range(3, 13)),
        )
    )
    client = client_for(planner)
    assert "Their cost 1,908.00" in text_of(client.get(RELEASES))
    asked = client.post("/release?view=release", data={"act": "review", "all": 55})
    assert "Release 55 lines for 1,908.00?" in text_of(asked)
    assert re.search(r"I0: The order of 900 .* will last \d+ months", text_of(asked))
    assert lines(planner, "supply_orders", "item") == []
    client.post("/release", data={"act": "release", "reference": references(asked)})
    assert sorted(lines(planner, "supply_orders", "item")) == sorted(items)


def _selectable(client):
    return list(dict.fromkeys(references(client.get("/"))))


def _said(client, act, **data):
    return text_of(client.post(f"/inbox/{act}", data={name: str(value) for name, value in data.items()}))


def test_an_inbox_that_follows_changes_equals_one_that_is_read_anew(demo):
    client = client_for(demo)
    events = [
        {
            "type": "demand",
            "order": "BIG",
            "item": "CITY-BIKE",
            "location": "PLANT",
            "quantity": 900,
            "due": "2027-03-20",
        },
        {"type": "supply", "order": "PO-2209", "vendor": "METALS"},
        {"type": "demand", "order": "BIG", "quantity": 0},
    ]
    seen = [rows(client.get("/?q=e"), "Kind", "Item", "Message", "Vendor")]
    for number, event in enumerate(events):
        assert demo.post({"id": f"e{number}", **event}).applied == 1
        seen.append(rows(client.get("/?q=e"), "Kind", "Item", "Message", "Vendor"))
        anew = type(client)(create_app(demo), base_url="http://localhost", headers=client.headers)
        assert seen[-1] == rows(anew.get("/?q=e"), "Kind", "Item", "Message", "Vendor") != seen[-2]


def test_a_late_purchase_leads_to_the_draft_that_has_it_whoever_the_vendor_is(planner):
    planner.plan(
        frames(
            items="item A",
            vendors="vendor USUAL QUICK",
            vendor_items="vendor,item,price,lead_time_days,priority USUAL,A,1,30,1 QUICK,A,2,10,2",
            sales_orders="order,item,quantity,due S1,A,50,2027-03-02",
        )
    )
    client = client_for(planner)
    step = html.unescape(re.search('href="([^"]*)" aria-label="Order: late', client.get("/").text)[1])
    assert "Release 1 order for 100.00" in text_of(client.get(step))


def test_select_all_takes_every_page_of_an_items_orders_and_of_the_moves(demo):
    client = client_for(demo)

    def form_of(page):
        return html.unescape(re.search('action="(/release[^"]*)"', page.text)[1])

    page = client.get("/item/orders?item=HELMET&location=NORTH")
    count = len(lines(demo, "planned_orders", "due", item="HELMET", location="NORTH"))
    assert count > len(references(page)) and f'name="all" value="{count}"' in page.text
    assert f"Firmed {count} lines" in text_of(client.post(form_of(page), data={"act": "firm", "all": count}))

    demo.post({"id": "lot", "type": "count", "item": "CITY-BIKE", "location": "PLANT", "quantity": 2000})
    page = client.post("/moves/allocation", data={"item": "CITY-BIKE", "from_location": "PLANT"})
    asked = client.post(form_of(page), data={"act": "review", "all": len(references(page))})
    assert sorted(references(asked)[0].split()) == sorted(references(page))
