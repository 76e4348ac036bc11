import html
import re
from datetime import timedelta

import pandas as pd

from domain.tables import input_tables, result_tables
from plenish.web.display import url
from plenish.web.visit import database_of
from tests.support.tables import TODAY, frames, lines
from tests.support.web import client_for, text_of
from workers.jobs.requests import carry_out, request_job

ITEM_PAGES = [f"/item{tab}" for tab in ("", "/orders", "/pegging", "/forecast", "/bill", "/fields")]
LISTS = [f"/?view={view}" for view in ("inbox", "release", "trouble", "firm", "advice", "snoozed")] + [
    "/items?",
    "/activity?view=events",
]
LISTS += [f"/orders?view={view}" for view in ("sales", "supply", "planned")] + ["/activity?", "/upload?", "/data?"]


RELEASES = "/?view=release"


def shop():
    """All four are late. Customers wait for 1,000 worth of BIG and 20 of SMALL; the others lack safety stock."""
    return frames(
        items="item,description,unit_cost,price BIG,Big_one,50,100 SMALL,Small,5,10 DEAR,Dear,900, CHEAP,Cheap,1,",
        skus="item,lead_time_days,safety_stock BIG,10, SMALL,10, DEAR,10,3 CHEAP,10,3",
        settings="name,value alert_below,safety_stock",
        sales_orders="""order,item,quantity,due,customer S1,BIG,6,2027-03-03,Ann S2,BIG,4,2027-03-04,Bob
            S3,SMALL,2,2027-03-03,Ann S4,SMALL,70,2027-06-01,Cy""",
    )


def rows(response, *columns, table=0):
    """The cells under these headings, row by row."""
    assert response.status_code == 200, text_of(response)
    found = response.text.split("<table")[table + 1].partition("</table>")[0]
    head, *body = (
        [html.unescape(re.sub("<[^>]*>", "", cell)).strip() for cell in re.findall(r"<t[hd]\b.*?</t[hd]>", row, re.S)]
        for row in found.split("<tr")[1:]
    )
    return [" ".join(row[head.index(name)] for name in columns).strip() for row in body]


def references(response):
    return re.findall('name="reference" value="(.+?)"', response.text)


def test_today_ranks_releases_by_the_sales_at_stake(any_planner):
    any_planner.plan(shop())
    client = client_for(any_planner)
    stakes = rows(client.get(RELEASES), "Item", "Customers", "Sales at stake")
    # Cy's line falls due long after the supply is back, so it is not at stake.
    assert stakes == ["BIG 2 1,000.00", "SMALL 1 20.00", "DEAR", "CHEAP"]
    assert rows(client.get(RELEASES), "Item", "Quantity", "Cost") == [
        "BIG 10 500.00",
        "SMALL 2 10.00",
        "DEAR 3 2,700.00",
        "CHEAP 3 3.00",
    ]
    assert "Their cost 3,213.00" in text_of(client.get(RELEASES))
    assert rows(client.get(f"{RELEASES}&sort=-cost"), "Item") == ["DEAR", "BIG", "SMALL", "CHEAP"]
    assert rows(client.get(f"{RELEASES}&q=big_"), "Item") == ["BIG"]
    assert "Nothing matches" in text_of(client.get(f"{RELEASES}&q=b_g"))


def test_selected_rows_are_released_once_or_firmed(planner):
    planner.plan(shop())
    client = client_for(planner)
    big, small, dear, _ = references(client.get(RELEASES))
    chosen = {"act": "release", "reference": [big, dear], "then": RELEASES}
    assert rows(client.post("/release", data=chosen), "Item") == ["SMALL", "CHEAP"]
    assert client.post("/release", data=chosen).status_code == 409
    assert sorted(lines(planner, "supply_orders", "item,quantity")) == ["BIG,4", "BIG,6", "DEAR,3"]

    firm = client.post("/release", data={"act": "firm", "reference": small, "then": "/?view=firm"})
    assert rows(firm, "Item", "Quantity") == ["SMALL 2"]
    assert "SMALL" in rows(
        client.post("/release", data={"act": "unfirm", "reference": references(firm), "then": RELEASES}), "Item"
    )
    assert "Select the orders first" in text_of(client.post("/release", data={"act": "release"}))
    assert len(lines(planner, "supply_orders", "item")) == 3


def test_a_release_warns_of_production_that_lacks_parts(planner):
    products = [f"P{number}" for number in range(7)]
    planner.plan(
        frames(
            items=f"item BOLT {' '.join(products)}",
            skus="item,lead_time_days BOLT,7",
            bom="parent,component,quantity " + " ".join(f"{item},BOLT,2" for item in products),
            sales_orders="order,item,quantity,due " + " ".join(f"S{item},{item},3,{TODAY}" for item in products),
        )
    )
    client = client_for(planner)
    answer = client.post("/release", data={"act": "release", "reference": references(client.get(RELEASES))})
    assert f"3 P0 at MAIN cannot start on {TODAY} without 6 more BOLT." in text_of(answer)
    assert "Parts are missing for 2 more." in text_of(answer)
    assert answer.history[0].cookies["plenish_notice"].startswith("warn")


def test_every_page_opens_before_any_data_before_a_plan_and_after(any_planner):
    client = client_for(any_planner)
    tables = [f"/data/{name}?q=b&sort=-item" for name in input_tables() | result_tables()]
    items = [f"{page}?item=BIG" for page in ITEM_PAGES]
    failed = [path for path in LISTS if client.get(path).status_code != 200]
    any_planner.load(shop())
    failed += [path for path in LISTS + items if client.get(path).status_code != 200]
    any_planner.plan()
    odd = [f"{path}&q=%25%C3%A9+b&sort=nothing&page={page}" for path in LISTS for page in ("-1", "9" * 30)]
    assert failed + [path for path in LISTS + items + tables + odd if client.get(path).status_code != 200] == []
    assert "Did you mean 'BIG'" in text_of(client.get("/item?item=BIGG"))


def test_every_column_that_offers_to_sort_does(any_planner):
    firm = "order,kind,item,quantity,due,firm F1,purchase,BIG,1,2027-05-03,yes F2,purchase,DEAR,1,2027-05-03,yes"
    any_planner.plan(shop() | frames(supply_orders=firm))
    client = client_for(any_planner)
    for path in ("/", RELEASES, "/?view=firm", "/items", "/orders", "/orders?view=planned"):
        links = re.findall(r'<a href="([^"]*sort=[^"]*)"', client.get(path).text)
        assert len(links) == 4 if path == "/" else len(links) > 4, path
        assert all("aria-sort" in client.get(html.unescape(link)).text for link in links), path


def test_pages_of_a_list_hold_each_row_once(demo):
    client = client_for(demo)
    paged = [
        rows(client.get(f"/orders?view=planned&q=north+transfer&page={page}"), "Location", "Release")
        for page in range(1, 7)
    ]
    expected = [
        line.replace(",", " ")
        for line in lines(demo, "planned_orders", "location,release", location="NORTH", kind="transfer")
    ]
    pages = -(-len(expected) // 50)
    assert 1 < pages < 6
    assert sorted(row for page in paged[:pages] for row in page) == sorted(expected)
    assert paged[-1] == paged[pages - 1]
    items = sorted(lines(demo, "history", "item"), reverse=True)
    assert rows(client.get("/data/history?sort=-item&page=2"), "Item") == items[50:100]
    sold = sorted(map(int, lines(demo, "history", "quantity")), reverse=True)
    assert rows(client.get("/data/history?sort=-quantity&page=2"), "Quantity") == [f"{n:,}" for n in sold[50:100]]


def test_planned_orders_sort_singly_or_in_a_long_list_by_their_skus(any_planner, monkeypatch):
    weekly = " ".join(f"W{n},BIG,{n},{TODAY + timedelta(weeks=n)}" for n in range(2, 52))
    any_planner.plan(shop())
    any_planner.plan(frames(sales_orders=f"order,item,quantity,due {weekly}"))
    client, stored = client_for(any_planner), any_planner.records("planned_orders")

    def listed(sort, column):
        return [row for n in (1, 2) for row in rows(client.get(f"/orders?view=planned&sort={sort}&page={n}"), column)]

    assert listed("-quantity", "Quantity") == [f"{n:g}" for n in sorted((o["quantity"] for o in stored), reverse=True)]
    assert listed("release", "Release") == sorted(order["release"] for order in stored)
    assert listed("-item", "Item") == sorted((order["item"] for order in stored), reverse=True)
    monkeypatch.setattr("persistence.workbench.planned_orders.MOST_SORTED_SINGLY", 10)
    assert listed("cost", "Item") == ["CHEAP", "SMALL", "SMALL", "DEAR"] + ["BIG"] * (len(stored) - 4)
    assert "placed by their total cost" in text_of(client.get("/orders?view=planned&sort=cost"))


def test_the_item_page_shows_the_record_the_reasons_the_pegging_and_the_bill(demo):
    client = client_for(demo)
    record, asked = demo.show("FORK", by="month"), {"item": "FORK", "by": "month"}
    assert f"Projected stock {record.projected_stock[1]:,g}" in rows(client.get("/item", params=asked), "From", "1 Apr")
    first = next(supply for supply in demo.why("FORK").supplies if supply.status == "planned")
    assert first.quantity_reason in rows(client.get("/item/orders", params=asked), "Why")[0]
    assert "sales order TRAIL-BIKE" in rows(client.get("/item/pegging", params=asked), "Serves", "Item")
    assert rows(client.get("/item/bill", params=asked), "Item") == lines(demo, "bom", "parent", component="FORK")


def test_an_override_changes_the_plan_and_clearing_it_changes_it_back(any_planner):
    any_planner.plan(shop())
    client, page = client_for(any_planner), "/item/forecast?item=CHEAP&location=MAIN"
    before = lines(any_planner, "planned_orders", "item,quantity,due")
    refused = client.post(page, data={"2027-05": "40", "2027-06": "-1"})
    assert refused.status_code == 422 and "must be at least 0" in text_of(refused) and 'value="40"' in refused.text
    assert 'for 2027-06" aria-invalid' in refused.text
    assert lines(any_planner, "forecasts", "month") == []

    assert "their cost 3.00 → 43.00" in text_of(client.post(page, data={"2027-05": "40"}))
    assert "their cost 43.00 → 3.00" in text_of(client.post(page, data={"2027-05": "", "was.2027-05": "40"}))
    assert lines(any_planner, "planned_orders", "item,quantity,due") == before
    assert lines(any_planner, "changes", "actor", kind="edit") == ["the planner"] * 2


def test_a_form_that_was_opened_before_another_edit_gets_a_conflict(planner):
    planner.plan(shop())
    client, page = client_for(planner), "/item/fields?item=CHEAP&location=MAIN"
    opened_earlier = {"lead_time_days": "4", "was.lead_time_days": "4", "safety_stock": "8", "was.safety_stock": "3"}
    refused = client.post(page, data=opened_earlier)
    assert refused.status_code == 409 and "lead_time_days is now 10, not 4" in text_of(refused)
    assert 'name="was.lead_time_days" value="10"' in refused.text and 'value="8"' in refused.text
    opened_now = opened_earlier | {"lead_time_days": "10", "was.lead_time_days": "10"}
    assert "safety stock 3 → 8" in text_of(client.post(page, data=opened_now))
    assert lines(planner, "skus", "lead_time_days,safety_stock", item="CHEAP") == ["10,8"]
    assert "“NOBODY”" in text_of(client.post(page, data={"vendor": "NOBODY"}))
    client.post(page, data={"safety_stock": "", "was.safety_stock": "8"})
    assert lines(planner, "skus", "lead_time_days,safety_stock", item="CHEAP") == ["10,"]


def test_any_code_is_shown_as_text_found_and_edited(planner):
    codes, tables = ["<img/src=x>\"'&", "../a?b#c", "=1+1", "007", "Größe"], shop()
    del tables["settings"]
    for name, frame in tables.items():
        big = frame[frame["item"] == "BIG"].head(1)
        tables[name] = pd.concat(big.replace(dict.fromkeys(["BIG", "Ann", "Big_one", "S1"], code)) for code in codes)
    planner.plan(tables)
    client, paths = client_for(planner), list(LISTS)
    for code in codes:
        paths += [*(url(page, item=code) for page in ITEM_PAGES), url("/search", text=code[:-1])]
        assert f"{code} at MAIN" in text_of(client.get(url("/search", text=code)))
        assert rows(client.get(url("/orders", q=code.upper().replace("SS", "ß"))), "Order") == [code]
        client.post(url("/item/fields", item=code, location="MAIN"), data={"safety_days": "2"})
    for path in paths:
        answer = client.get(path)
        assert answer.status_code == 200 and "<img" not in answer.text, path
    assert sorted(sku["item"] for sku in planner.records("skus") if sku["safety_days"] == 2) == sorted(codes)


def test_a_check_stores_nothing_and_a_fault_is_shown_in_its_place(planner):
    client = client_for(planner)

    def upload(act, text):
        return client.post("/upload", data={"act": act, "table": "", "dates": ""}, files={"files": ("stock.csv", text)})

    assert "stock.csv 3 quantity many is not a number" in text_of(upload("import", "item,quantity\nA,1\nB,many\n"))
    assert "stock: 2 rows" in text_of(upload("check", "item,quantity\nA,1\nB,2\n"))
    assert lines(planner, "stock", "item") == []
    assert "Imported and planned" in text_of(upload("import", "item,quantity\nA,1\nB,2\n"))
    assert client.get("/download?table=stock&item=B").text == "item,location,quantity\nB,MAIN,2\n"


def test_the_downloaded_inputs_can_be_uploaded_to_give_the_same_plan(new_planner):
    first, second = new_planner(), new_planner()
    first.plan(shop())
    book = client_for(first).get("/download/inputs.xlsx").content
    client_for(second).post("/upload", data={"act": "import"}, files={"files": ("inputs.xlsx", book)})
    assert second.records("planned_orders") == first.records("planned_orders") != []


def test_stuck_events_are_shown_retried_and_dismissed(planner):
    planner.plan(shop())
    client = client_for(planner)
    events = "id,type,item,quantity,order\ne1,receipt,NEW,1,\ne2,receipt,BIG,1,P9\n"
    posted = client.post("/activity/events", data={"events": events})
    assert rows(posted, "Event", "Status") == ["e2 parked", "e1 rejected"] and "2 stuck" in posted.text
    planner.load(frames(items="item NEW"))
    assert "1 applied" in text_of(client.post("/activity/retry", data={"event": "e1"}))
    assert rows(client.post("/activity/dismiss"), "Event", "Status") == ["e2 dismissed", "e1 applied"]


def test_a_failed_job_is_shown_and_retried(planner):
    planner.plan(shop())
    request = request_job(database_of(planner), "share", {"location": "NORTH", "keep": 1}, TODAY)
    carry_out(database_of(planner), request.key, TODAY)
    client = client_for(planner)
    assert rows(client.get("/activity"), "Job") == ["share refused"]
    planner.load(frames(locations="location NORTH"))
    retried = text_of(client.post("/activity/retry-job", data={"key": request.key}))
    assert "The job share is done" in retried and "Jobs that failed" not in retried


def test_every_page_says_when_the_plan_is_behind(planner):
    planner.plan(shop())
    client = client_for(planner)
    assert "Plan of 2027-03-01 is current" in client.get("/items").text
    planner.load(frames(stock="item,quantity BIG,10"))
    assert "Plan of 2027-03-01 is behind" in client.get("/items").text
    assert "BIG" not in rows(client.post("/plan", data={"then": RELEASES}), "Item")
