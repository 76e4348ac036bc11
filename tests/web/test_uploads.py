import ast
import html
import re
from pathlib import Path

import plenish
from plenish.web.page_wording import for_page
from tests.support.tables import frames, lines
from tests.support.web import client_for, text_of

ODD = "Ref,Wot,Hm\nA,5,x\nB,7,y\n"


def form_of(page):
    """What the browser would send again, untouched."""
    fields = dict(
        re.findall(
            r'<input type="(?:hidden|text)" name="((?:sheet|fixed|checked)[^"]*)"[^>]*? value="([^"]*)"', page.text
        )
    )
    for name, options in re.findall(r'<select name="((?:table|column|fixed)\.[^"]*)"(.*?)</select>', page.text, re.S):
        fields[name] = next(iter(re.findall(r'value="([^"]*)" selected', options)), "")
    return {name: html.unescape(value) for name, value in fields.items()}


def test_columns_are_matched_by_hand_and_the_matching_is_kept(any_planner):
    any_planner.load(frames(locations="location NORTH SOUTH"))
    client = client_for(any_planner)

    def send(name, fields, text=ODD):
        page = client.post("/upload", data=fields, files={"files": (name, text)})
        assert not re.search(r"--\w|mapping\.toml", text_of(page))
        return page

    page = send("dump 2027-03-01.csv", {})
    assert page.status_code == 422 and "Choose its table under Match columns" in text_of(page)
    page = send("dump 2027-03-01.csv", form_of(page) | {"table.0": "stock"})
    assert "Wot 5 · 7" in text_of(page)
    chosen = {"column.0.0": "item", "column.0.1": "quantity", "fixed.0.location": "SOUTH"}
    page = send("dump 2027-03-01.csv", form_of(page) | chosen)
    assert "stock 2 added" in text_of(page) and lines(any_planner, "stock", "item") == []
    done = send("dump 2027-03-01.csv", form_of(page) | {"act": "import", "keep": "true", "reason": "Count"})
    assert "Imported and planned" in text_of(done)
    assert lines(any_planner, "stock", "item,location,quantity") == ["A,SOUTH,5", "B,SOUTH,7"]
    assert lines(any_planner, "changes", "actor,reason", kind="import")[-1] == "the planner,Count"

    page = send("dump 2027-04-01.csv", {}, ODD.replace("7", "9"))
    assert "as matched before" in text_of(page) and "B SOUTH quantity 7 → 9" in text_of(page)
    send("dump 2027-04-01.csv", form_of(page) | {"act": "import"}, ODD.replace("7", "9"))
    assert lines(any_planner, "stock", "quantity") == ["5", "9"]
    assert send("other.csv", {}).status_code == 422
    client.post("/upload/forget", data={"file": "dump *.csv"})
    assert send("dump 2027-04-01.csv", {}).status_code == 422


def test_a_correction_keeps_the_rest_of_a_known_layout(planner):
    header = "Name,Created at,Lineitem quantity,Lineitem sku,Lineitem name,Cancelled at,Financial Status,Our code"
    rows = ["#1,2027-02-01,2,X,Bell,,paid,BELL", "#2,2027-02-01,5,X,Bell,2027-02-02,paid,BELL"]
    client, files = client_for(planner), {"files": ("orders_export.csv", "\n".join([header, *rows]))}
    page = client.post("/upload", files=files)
    page = client.post("/upload", data=form_of(page) | {"column.0.7": "item"}, files=files)
    client.post("/upload", data=form_of(page) | {"act": "import"}, files=files)
    assert lines(planner, "history", "item,quantity") == ["BELL,2"]  # without the order that was cancelled


def test_only_what_was_previewed_is_imported(planner):
    planner.load(frames(stock="item,quantity A,1 B,2"))
    client, files = client_for(planner), {"files": ("stock.csv", "item,quantity\nA,3\n")}
    previewed = form_of(client.post("/upload", files=files))
    page = client.post("/upload", data=previewed | {"act": "import", "replace": "true"}, files=files)
    assert "Nothing is stored until" in text_of(page) and "zeroed B MAIN quantity 2" in text_of(page)
    assert lines(planner, "stock", "quantity") == ["1", "2"]
    client.post("/upload", data=form_of(page) | {"act": "import", "replace": "true"}, files=files)
    assert lines(planner, "stock", "quantity") == ["3", "0"]


def test_no_page_advises_a_command():
    advice = re.compile(r"(?<![\w-])--[a-z]{2}|`plenish |<code>plenish |mapping\.toml")
    root = Path(plenish.__file__).parents[1]
    assert [path.name for path in root.glob("plenish/web/templates/**/*.html") if advice.search(path.read_text())] == []
    for message, on_a_page in {
        "needs a column `item`. Rename a column, or save this as mapping.toml, add --mapping x:\n [[file]]": (
            "needs a column `item`. Rename a column, or match it by hand under Match columns"
        ),
        "could be 1.25 (--decimal point) or 1250 (--decimal comma). Give the option that is right": (
            "could be 1.25 or 1250. Say which under Decimals or Dates"
        ),
        "No such exception is open. See `plenish export exceptions`.": "No such exception is open.",
        "'--x1' is not in items. Add it there": "'--x1' is not in items. Add it there",
    }.items():
        assert for_page(message) == on_a_page
    # Each piece of advice that the file readers and the importer can give, whole or as a part of a sentence.
    texts = [
        ast.unparse(node)[2:-1]
        for folder in ("plenish/files", "workers/actions/importing")
        for path in sorted(root.glob(f"{folder}/**/*.py"))
        for node in ast.walk(ast.parse(path.read_text()))
        if isinstance(node, ast.JoinedStr) and advice.search(ast.unparse(node))
    ]
    assert len(texts) > 10 and [text for text in texts if advice.search(for_page(text))] == []
