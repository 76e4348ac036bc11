"""A planner's day, in a real browser."""

from pathlib import Path

from playwright.sync_api import expect

from tests.support.tables import lines, write_files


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

    page.get_by_role("link", name="BELL").click()
    expect(page.locator(".chart .legendtext").first).to_have_text("Projected stock")
    page.get_by_role("link", name="Forecast", exact=True).click()
    page.get_by_label("Your figure for 2027-03").fill("300")
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_contain_text("Saved and planned again")
    quantity = lines(planner, "planned_orders", "quantity")[0]
    assert int(quantity) > 150  # 20 days of lead time at nearly 10 a day

    page.get_by_role("link", name="Today").click()
    expect(page.get_by_role("button", name="Release")).to_be_disabled()
    page.get_by_label("Select all").check()
    page.get_by_role("button", name="Release").click()
    expect(page.get_by_role("status").first).to_contain_text("Released 1 line")
    assert lines(planner, "supply_orders", "item,quantity") == [f"BELL,{quantity}"]
    expect(page.locator(".stat", has_text="Late or short")).to_contain_text("1 SKU")

    page.get_by_role("link", name="Activity").click()
    page.get_by_role("link", name="Events", exact=True).click()
    if not page.locator("textarea").is_visible():
        page.get_by_text("Post events").click()
    page.locator("textarea").fill('{"id": "c1", "type": "count", "item": "BELL", "quantity": 5000}')
    page.get_by_role("button", name="Post").click()
    expect(page.get_by_role("status")).to_contain_text("1 applied")
    page.get_by_role("link", name="Today").click()
    expect(page.get_by_text("Nothing to release")).to_be_visible()
    expect(page.locator(".stat", has_text="Late or short")).to_contain_text("0 SKUs")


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
