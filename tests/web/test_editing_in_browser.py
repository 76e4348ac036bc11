from playwright.sync_api import expect

from plenish import RowChange
from tests.support.tables import frames, lines, write_files

PASTE = """(field, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  field.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def save(page):
    with page.expect_event("load"):
        page.get_by_role("button", name="Save and plan").click()
    expect(page.locator("main > .notice")).to_contain_text("Saved")


def test_an_item_is_added_edited_beside_another_planner_and_the_edit_undone(planner, open_page):
    planner.plan(frames(items="item BOLT", vendors="vendor V", stock="item,quantity BOLT,1"))
    page = open_page(planner)
    for name in ("Tables", "items Items", "New item"):
        page.get_by_role("link", name=name, exact=True).click()
    page.get_by_label("Item", exact=True).fill("A&B")
    save(page)
    page.get_by_text("Bill of materials", exact=True).click()
    page.get_by_role("button", name="Add a row to bom").first.click()
    page.keyboard.type("BO")
    expect(page.locator("datalist option[value=BOLT]")).to_be_attached()
    page.keyboard.type("LT")
    page.get_by_label("quantity of new row", exact=True).fill("two")
    page.get_by_role("button", name="Save and plan").click()
    expect(page.get_by_role("alert")).to_contain_text("quantity of new row: “two” is not a number")
    page.get_by_label("quantity of new row", exact=True).fill("2")
    save(page)

    planner.acting_as("ann").change([RowChange("items", {"item": "A&B", "price": 9})])
    page.get_by_label("Unit cost", exact=True).fill("4")
    page.get_by_role("button", name="Save and plan").click()
    expect(page.get_by_role("alert")).to_contain_text("price is now 9, not empty. See change 4, made by ann")
    expect(page.get_by_label("Price", exact=True)).to_have_value("9")
    page.get_by_role("button", name="Delete A&B, BOLT").click()
    page.get_by_label("Why").fill("Bought in")
    page.get_by_role("button", name="Save and plan").click()
    expect(page.locator("main > .notice")).to_contain_text("change 5")
    assert lines(planner, "items", "unit_cost,price", item="A&B") == ["4,9"] and lines(planner, "bom", "parent") == []

    page.get_by_role("link", name="Who changed what").click()
    page.get_by_role("row", name="Bought in").get_by_role("link", name="Undo").click()
    page.get_by_role("button", name="Undo").click()
    expect(page.locator("main > .notice")).to_contain_text("Undid change 5")
    assert lines(planner, "items", "unit_cost,price", item="A&B") == [",9"] and lines(planner, "bom", "quantity") == [
        "2"
    ]


def test_a_file_is_matched_by_hand_and_a_forecast_tried_in_a_scenario_is_applied(planner, open_page):
    sales = (f"{item},2026-{month:02d},{sold}" for item, sold in (("A", 30), ("B", 10)) for month in range(1, 13))
    page = open_page(planner)
    page.get_by_role("link", name="Upload files").click()
    page.wait_for_load_state()
    page.get_by_label("Files", exact=True).set_input_files(
        write_files("in", history=["Wot,date,Hm", *sales]) + "/history.csv"
    )
    page.get_by_label("Wot is read as").select_option("item")
    page.get_by_label("Hm is read as").select_option("quantity")
    page.get_by_role("button", name="Check with this matching").click()
    page.get_by_role("button", name="Import and plan").click()
    expect(page.locator("#result")).to_contain_text("Imported and planned")

    page.get_by_role("link", name="Scenarios").click()
    page.get_by_label("Name").fill("Fair")
    page.get_by_role("button", name="Copy and enter").click()
    page.get_by_role("link", name="Forecast").click()
    page.wait_for_load_state()
    page.get_by_label("B in 2027-05").evaluate(PASTE, "1\n2\n")
    expect(page.get_by_role("alert")).to_contain_text("Nothing was pasted")
    page.get_by_label("A in 2027-05").evaluate(PASTE, "1,000\t\r\n5\t6\r\n")
    page.get_by_label("Total in 2027-07").fill("80")
    page.get_by_role("button", name="Show the effect first").click()
    expect(page.locator("#outcome")).to_contain_text("A at MAIN")
    save(page)
    expect(page.get_by_label("Total in 2027-05")).to_have_value("1,005")
    page.get_by_role("link", name="Settings").click()
    page.get_by_label("Fill rate", exact=True).fill("0.9")
    save(page)
    assert planner.records("forecasts") == planner.records("settings") == []

    page.get_by_role("link", name="Compare").click()
    page.get_by_role("link", name="Apply").click()
    page.get_by_role("button", name="Apply to the live company").click()
    expect(page.locator("main > .notice")).to_contain_text("Applied Fair")
    expect(page.get_by_role("button", name="Leave")).to_have_count(0)
    typed = ["A,2027-05,1000", "A,2027-07,60", "B,2027-05,5", "B,2027-06,6", "B,2027-07,20"]
    assert lines(planner, "forecasts", "item,month,quantity") == typed and lines(planner, "settings", "value") == [
        "0.9"
    ]
