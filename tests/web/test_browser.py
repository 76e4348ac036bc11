"""A planner's day, in a real browser."""

import re
from pathlib import Path

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from plenish.demo import demo_tables
from tests.support.mail import attached_text, mail_server, pdf_text
from tests.support.tables import TODAY, frames, lines, write_files


def test_upload_plan_override_release_and_post(planner, open_page):
    history = [
        "item,date,quantity",
        *(f"BELL,2026-{month:02d},30" for month in range(1, 13)),
        "BELL,2027-01,30",
        "BELL,2027-02,30",
    ]
    folder = Path(
        write_files("tables", history=history, stock="item,quantity BELL,few", skus="item,lead_time_days BELL,20")
    )
    page = open_page(planner)
    page.get_by_role("link", name="Upload files").click()
    page.get_by_label("Files", exact=True).set_input_files(list(folder.iterdir()))
    expect(page.locator("#result tbody").first).to_contain_text("is not a number")

    write_files(folder, stock="item,quantity BELL,2")
    page.get_by_label("Files", exact=True).set_input_files(list(folder.iterdir()))
    page.get_by_role("button", name="Check", exact=True).click()
    expect(page.locator("#result")).to_contain_text("No faults")
    page.get_by_role("button", name="Import and plan").click()
    expect(page.locator(".freshness")).to_contain_text("is current")
    page.get_by_role("link", name="See what to do today").click()

    page.get_by_role("link", name="BELL", exact=True).first.click()
    expect(page.locator(".chart .legendtext").first).to_have_text("Projected stock")
    page.locator("main").get_by_role("link", name="Forecast", exact=True).click()
    page.get_by_label("Your figure for 2027-03").fill("300")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_contain_text("Saved and planned again")
    quantity = lines(planner, "planned_orders", "quantity")[0]
    assert int(quantity) > 150  # 20 days of lead time at nearly 10 a day

    page.get_by_role("link", name="Today").click()
    page.get_by_role("link", name="To release").click()
    expect(page.get_by_role("button", name="Release")).to_be_disabled()
    page.get_by_label("Select all").check()
    page.get_by_role("button", name="Release").click()
    page.get_by_role("button", name="Release 1 line").click()
    expect(page.get_by_role("status").first).to_contain_text("Released 1 line")
    assert lines(planner, "supply_orders", "item,quantity") == [f"BELL,{quantity}"]
    page.get_by_role("link", name="Inbox").click()
    expect(page.locator(".chips")).to_contain_text("shortage 1")

    page.get_by_role("link", name="Activity").click()
    page.get_by_role("link", name="Events", exact=True).click()
    if not page.locator("textarea").is_visible():
        page.get_by_text("Post events").click()
    page.locator("textarea").fill('{"id": "c1", "type": "count", "item": "BELL", "quantity": 5000}')
    page.get_by_role("button", name="Post").click()
    expect(page.get_by_role("status")).to_contain_text("1 applied")
    page.get_by_role("link", name="Today").click()
    expect(page.locator(".tabs")).to_contain_text("To release 0")
    expect(page.locator(".chips")).not_to_contain_text("shortage")


def test_in_a_large_company_an_analysis_follows_its_page_unasked(demo, open_page, monkeypatch):
    monkeypatch.setattr("plenish.web.analyses._SMALL_COMPANY_SKUS", 1)
    page = open_page(demo)
    page.get_by_role("link", name="Performance").click()
    expect(page.get_by_text("No forecast can be judged yet")).to_be_visible()
    page.go_back()
    expect(page.get_by_role("heading", level=1)).to_have_text("Today")


def test_a_keyboard_and_a_tablet_are_enough(demo, open_page):
    page = open_page(demo, width=768)
    page.keyboard.press("/")
    page.keyboard.type("helmet\n")
    expect(page.get_by_role("heading", level=1)).to_have_text("HELMET at PLANT")
    assert page.evaluate("document.documentElement.scrollWidth") == 768
    page.get_by_role("link", name="Orders", exact=True).press("Enter")
    page.locator("tbody input[type=checkbox]").first.focus()
    for key in ("Space", "ArrowDown", "Space"):
        page.keyboard.press(key)
    expect(page.get_by_text("2 selected")).to_be_visible()
    page.get_by_role("button", name="Firm").press("Enter")
    expect(page.get_by_role("status")).to_contain_text("Firmed 2 lines")

    page.get_by_role("button", name="Menu").press("Enter")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("Today")
    assert page.evaluate("document.documentElement.scrollWidth") == 768


def click(page, name, role="button"):
    """In the question, if one is open."""
    within = page.locator("dialog") if page.locator("dialog").count() else page
    within.get_by_role(role, name=name, exact=isinstance(name, str)).first.click()


def answer(page, name):
    page.locator("dialog").get_by_role("button", name=name).click()
    expect(page.locator("dialog")).to_have_count(0)


def cell(page, row, heading):
    table = page.locator("table", has=page.locator("tbody tr", has_text=row)).first
    expect(table).to_be_visible()
    place = [" ".join(text.split()) for text in table.locator("thead tr > *").all_inner_texts()].index(heading)
    return table.locator("tbody tr", has_text=row).first.locator("td").nth(place)


def test_a_planners_day_from_upload_to_received_goods(planner, open_page, monkeypatch):
    for name, frame in demo_tables(TODAY).items():
        frame.to_csv(f"{name}.csv", index=False)
    page = open_page(planner)
    click(page, "Upload files", "link")
    page.get_by_label("Files", exact=True).set_input_files(list(Path().glob("*.csv")))
    expect(page.locator("#result")).to_contain_text("No faults")
    click(page, "Import and plan")
    click(page, "See what to do today", "link")

    # The inbox. The forks are hurried, and their order then has the date that the message named.
    messages, badge = page.locator(".inbox tbody tr"), page.get_by_role("link", name="Inbox").locator(".badge")
    expect(messages).to_have_count(int(badge.inner_text()))
    needed = re.search(r"needed on (\S+)", cell(page, "Bring PO-2208", "Message").inner_text())[1]
    click(page, "Accept expedite of PO-2208")
    expect(page.get_by_role("status")).to_contain_text(f"→ {needed}")
    expect(messages.get_by_role("link", name="FORK", exact=True)).to_have_count(0)
    click(page, "Note overdue of PO-2209")
    page.locator("dialog").get_by_label("Note").fill("On the lorry")
    answer(page, "Save")
    expect(cell(page, "PO-2209", "Message")).to_contain_text("On the lorry")
    page.get_by_label("Search").fill("PO-2208")
    page.keyboard.press("Enter")
    expect(cell(page, "FORK", "Due")).to_have_text(needed)

    # The worksheet starts from the plan's cost. Cover and total follow what is typed.
    click(page, "Buying", "link")
    planned = cell(page, "RIMWORK", "As planned").inner_text()
    click(page, "RIMWORK", "link")
    total = page.locator(".worksheet .sum strong")
    if planned:
        expect(total).to_have_text(planned)
    page.get_by_label("Another item").fill("HUB")
    click(page, "Add a line")
    added = page.locator("tr", has_text="added")
    cover, before = cell(page, "added", "Months of cover").inner_text(), float(total.inner_text().replace(",", ""))
    added.get_by_label("Quantity of HUB").fill("-5")
    page.keyboard.press("Tab")
    expect(page.get_by_role("alert")).to_contain_text("quantity of HUB")
    added.get_by_label("Quantity of HUB").fill("6000")
    click(page, re.compile("Release 1 order"))  # straight from the field, before the sheet has followed
    amount = f"{before + (6000 - 50) * 16:,.2f}"
    expect(page.locator("dialog")).to_contain_text(f"Release 1 order for {amount}")
    expect(total).to_have_text(amount)
    months = cell(page, "added", "Months of cover").inner_text()
    assert float(months) > 12 > float(cover)
    expect(page.locator("dialog")).to_contain_text(f"HUB will last {float(months):.0f} months")
    assert lines(planner, "purchase_lines", "order") == []
    answer(page, "Release now")

    # The order has that total on its page, in its PDF, in the mail and in the list.
    expect(page.get_by_role("heading", level=1)).to_have_text("Purchase order PO-270301-001")
    expect(page.locator(".sum strong")).to_have_text(amount)
    with page.expect_download() as download:
        click(page, "PDF", "link")
    assert f" {amount} Please confirm" in pdf_text(download.value.path().read_bytes())
    with mail_server(monkeypatch) as mailbox:
        click(page, "Mail to vendor")
        answer(page, "Send")
        expect(page.get_by_role("status")).to_contain_text("Mailed PO-270301-001 to orders@rimwork.example")
    assert [f" {amount} Please confirm" in attached_text(mail) for _, mail in mailbox] == [True]
    click(page, "Buying", "link")
    click(page, "Released", "link")
    expect(cell(page, "PO-270301-001", "Total")).to_have_text(amount)
    expect(cell(page, "PO-270301-001", "Mailed")).to_have_text("yes")

    # The rest is released for what the list said that it costs.
    click(page, "Today", "link")
    click(page, re.compile("To release"), "link")
    cost = page.locator(".stat", has_text="Their cost").locator("strong").inner_text()
    page.get_by_label("Select all").check()
    click(page, "Release")
    expect(page.locator("dialog h1")).to_contain_text(f"for {cost}?")
    answer(page, "Release")

    # The overdue hubs come. Stock rises by as many, and their message goes.
    click(page, re.compile("Inbox"), "link")
    click(page, "HUB", "link")
    stock = page.locator(".stat", has_text="In stock").locator("strong")
    had = int(stock.inner_text())
    click(page, "Today", "link")
    click(page, re.compile("PO-2209 .* was due"), "link")
    expect(page.get_by_label("Receive now of line 1")).to_have_value("100")
    click(page, "Receive")
    expect(cell(page, "HUB", "Status")).to_have_text("received")
    click(page, "HUB", "link")
    expect(stock).to_have_text(str(had + 100))

    click(page, "Today", "link")
    expect(messages.filter(has_text="PO-2209")).to_have_count(0)
    count = badge.inner_text()
    page.get_by_label("Select all").check()
    click(page, "Snooze")
    answer(page, "Snooze")
    expect(page.get_by_text("The inbox is empty")).to_be_visible()
    expect(page.get_by_role("link", name="Snoozed").locator(".badge")).to_have_text(count)


def test_the_inbox_is_dense_keeps_its_buttons_in_view_and_is_worked_by_keys(planner, open_page):
    needless = " ".join(f"P{n},purchase,A,{100 - n},2027-03-10" for n in range(60))
    planner.plan(frames(items="item,unit_cost A,1", supply_orders=f"order,kind,item,quantity,due {needless}"))
    page = open_page(planner, 1366, 650)
    expect(page.locator(".inbox tbody tr").nth(14)).to_be_in_viewport(ratio=1)
    page.locator(".inbox tbody tr").last.scroll_into_view_if_needed()
    for part in (page.locator("thead"), page.get_by_role("button", name="Accept", exact=True)):
        expect(part).to_be_in_viewport(ratio=1)

    page.keyboard.type("jja")
    expect(page.get_by_role("status")).to_contain_text("Cancelled 99 on P1")
    expect(page.get_by_label("Select cancel of P2", exact=True)).to_be_focused()
    page.keyboard.type("xjxs")
    expect(page.locator("dialog h1")).to_have_text("Snooze 2 messages")
    page.keyboard.type("ask Jan\n")
    expect(page.get_by_role("status")).to_contain_text("Snoozed 2 messages")
    assert lines(planner, "snoozes", "order,note") == ["P2,ask Jan", "P3,ask Jan"]
    page.wait_for_load_state()
    page.keyboard.type("*")
    expect(page.get_by_text("All 57 selected")).to_be_visible()
    page.keyboard.type("a")
    expect(page.locator("dialog h1")).to_have_text("Change 57 order lines?")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_contain_text("Changed 57 order lines")


def test_the_inbox_and_receiving_work_on_a_phone(demo, open_page):
    page = open_page(demo, 375, 700)
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    click(page, re.compile("PO-2209 .* was due"), "link")
    page.get_by_label("Receive now of line 1").fill("40")
    assert page.evaluate("document.documentElement.scrollWidth") == 375
    click(page, "Receive")
    expect(page.get_by_role("status")).to_contain_text("Received 1 line")
    assert lines(demo, "supply_orders", "quantity", order="PO-2209") == ["60"]


def test_axe_finds_no_serious_fault_on_the_daily_pages_in_either_theme(demo, open_page):
    page, axe, faults, papers = open_page(demo), Axe(), [], set()
    home, sale = page.url.removesuffix("/"), lines(demo, "sales_orders", "order")[0]
    pages = ["/", "/?view=release", "/buying", "/buying/draft?days_ahead=14", "/orders?view=supply"]
    pages += ["/order?order=PO-2209&lots=1", f"/order?order={sale}&mode=change", "/item?item=FORK"]
    for address, button in [*((address, None) for address in pages), ("/", "Snooze overdue of PO-2209")]:
        assert page.goto(home + address).ok
        if button:
            click(page, button)
            expect(page.locator("dialog")).to_be_visible()
        for theme in ("light", "dark"):
            page.emulate_media(color_scheme=theme)
            papers.add(page.evaluate("getComputedStyle(document.body).backgroundColor"))
            faults += [
                (address, theme, fault["id"], fault["nodes"][0]["html"])
                for fault in axe.run(page).response["violations"]
                if fault["impact"] in ("serious", "critical")
            ]
    assert faults == [] and len(papers) == 2
