import gzip
import io

import pytest

from plenish import InputError, PlenishError
from plenish.files.options import Upload
from tests.support.tables import lines, write_files

CLEAN = 'item,location,quantity\n007,Köln,1250.5\n1E5,"Nord, Süd",-3\nNA,Köln,0.125\n'
ROWS = ["007|Köln|1250.5", "1E5|Nord, Süd|-3", "NA|Köln|0.125"]
TABS = CLEAN.replace(",", "\t").replace("\t S", ", S")
HEADER, BODY = CLEAN.split("\n", 1)

# Without a fixed time in its header, test processes that start a second apart would name these cases differently.
ZIPPED = gzip.compress(CLEAN.encode(), mtime=0)
SAVED_AS = {
    "clean": CLEAN,
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16": TABS.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "windows": CLEAN.replace("\n", "\r\n").encode("cp1252"),
    "dos": CLEAN.encode("cp850") + b"\x1a",
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "decomposed accents": CLEAN.replace("ö", "o\u0308"),
    "gzip": ZIPPED,
    "no last line end": CLEAN.strip(),
    "semicolons": TABS.replace("\t", ";").replace(".", ","),
    "pipes": TABS.replace("\t", "|"),
    "sep line": "sep=;\n" + TABS.replace("\t", ";"),
    "spaces after commas": CLEAN.replace(",", ", ").replace(",  ", ", "),
    "padding": CLEAN.replace("007", "\xa0007 \0").replace("NA", "\u200bNA"),
    "titles": "Stock report\nPrinted:,2027-03-01\n\nWhat,,How many\n" + CLEAN,
    "blank rows": CLEAN.replace("\nNA", "\n\n  \n,,\nNA") + ",,\n\n",
    "totals": CLEAN + "Total,,1247.625\n(3 rows affected)\n",
    "totals without a label": CLEAN + ",,1247.625\n",
    "subtotals": CLEAN.replace("\nNA", "\nTotal,,1247.5\nNA") + "NA Total,,0.125\n",
    "units": f"{HEADER}\n,,pcs\n{BODY}",
    "repeated header": CLEAN.replace("\nNA", f"\n{HEADER}\nNA"),
    "code fence": f"```csv\n{CLEAN}```\n",
    "separator after each row": CLEAN.replace("\n", ",\n"),
    "separator after data rows": HEADER + "\n" + BODY.replace("\n", ",\n"),
    "other names": "Part No., WAREHOUSE ,Qty (pcs)\n" + BODY,
    "codes forced to text": CLEAN.replace("007", '"=""007"""'),
}


@pytest.mark.parametrize("way", SAVED_AS)
def test_a_file_reads_alike_however_it_was_saved(read_both_ways, way):
    assert read_both_ways(SAVED_AS[way]) == ROWS


@pytest.mark.parametrize(
    ("text", "page"),
    [
        ("Größe äöü", "cp1252"),
        ("Café à 12 µm ±5 °C", "cp1252"),
        ("Śruba łącząca", "cp1250"),
        ("Болт оцинкованный Гайка Шайба плоская Москва склад", "cp1251"),
        ("六角ボルト アイ", "cp932"),
        ("螺栓 螺母 垫圈 上海仓库 不锈钢", "gbk"),
    ],
)
def test_a_legacy_code_page_is_recognised_and_named(read, text, page):
    assert read(f"item,description\nA,{text}\n".encode(page), "items.csv") == [f"A|{text}"]
    assert "--encoding" in read.notes


def test_an_unclear_code_page_is_refused_until_it_is_named(read):
    content = "item\nЛепаре\n".encode("cp1251")
    assert "'Лепаре' in cp1251" in read.refusal(content, "items.csv")
    assert read(content, "items.csv", encoding="cp1251") == ["Лепаре"]
    with pytest.raises(PlenishError, match="not a code page"):
        read(content, encoding="russian")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "is empty"),
        (bytes(range(256)), "neither text nor a workbook"),
        (b"PK\x03\x04 cut off", "is damaged"),
        (ZIPPED[:-12], "damaged or unfinished"),
        (b"<html><table>", "web page"),
        (CLEAN.encode() + b"B,M\xfcnchen,1\n", "row 5: holds the byte 0xfc"),
        ('quantity,item\n1,"12 inch\n2,B\n3,C\n', "row 2: opens a quote"),
        ('quantity,item\n1,"12 inch\n2,"B"\n3,C\n', "row 2: opens a quote"),
        ("item,quantity,note\nA,1,250,\nB,2,\nC,3,\n", "row 2: has 4 cells, but the header has 3"),
        ("item,quantity\nA,1\nB,2\nTotal,9\n", "looks like totals"),
        ("item,Qty,On hand\nA,1,2\n", "two columns for quantity"),
        ("item,location,quantity\n,North,\nA,P,1\n", "row 2, column item: is empty"),
        ("item,quantity\n#N/A,1\n", "spreadsheet error"),
        ("item,quantity\n,1000s\nA,1\n", "is not a number"),
        ("item,quantity\n,tons\nA,1\n", "not the unit of this column"),
    ],
)
def test_a_broken_file_is_refused_with_its_cause(read_both_ways, content, words):
    assert words in read_both_ways.refusal(content)


def test_ragged_rows_are_reported_with_the_other_faults(read_both_ways):
    refusal = read_both_ways.refusal("Title\nitem,location,quantity\nA,P\n\nB,P,x\nC,P,1,5\n")
    assert [line.split(":")[0] for line in refusal.splitlines()[1:]] == [
        "  stock.csv, row 3",
        "  stock.csv, row 5, column quantity",
        "  stock.csv, row 6",
    ]


def test_data_that_resembles_decoration_is_kept(read):
    assert read("item,location,quantity\n# 5,P,2\nSUM,P,2\nTotal,P,4\n") == ["# 5|P|2", "SUM|P|2", "Total|P|4"]
    assert read("vendor\nShell\nVendor\nTotal\n", "vendors.csv") == ["Shell", "Vendor", "Total"]


def test_what_was_guessed_or_ignored_is_told(read):
    read('Report\nPart,Qty,Colour\nA,"1,5",red\nTotal,"1,5",\n', "Inventory 2027-03 (2).csv")
    for words in ("'Report'", "as stock", "'Qty' as quantity", "column 'Colour'", "'1,5' is 1.5", "totals in row 4"):
        assert words in read.notes


@pytest.mark.parametrize("header", ["safty_stock", "lead_time_day", "Lead time (weeks)", "leadtime weeks", "vendro"])
def test_a_column_that_nearly_names_ours_is_refused_unless_ignored(read, header):
    content = f"item,{header}\nA,2\n"
    assert "Did you mean" in read.refusal(content, "skus.csv")
    assert read(content, "skus.csv", ignore=[header]) == ["A"]


@pytest.mark.parametrize("header", ["2027-01,2027-02", "Jan 2027,Feb-27", "01/2027,202702", "01.01.2027,01.02.2027"])
def test_months_across_the_columns(read, header):
    content = f"Part,{header},Total\nA,3,4,7\nB,,1,1\nTotal,3,5,8\n"
    assert read(content, "export.csv") == ["A|2027-01-01|3", "A|2027-02-01|4", "B|2027-02-01|1"]


def test_a_fault_among_the_months_names_the_month(read):
    assert "row 2, column 2027-02: 'x'" in read.refusal("item,2027-01,2027-02\nA,3,x\n", "history.csv")
    assert "'Fbe 2027' stands among" in read.refusal("item,Jan 2027,Fbe 2027,Mar 2027\nA,1,2,3\n", "history.csv")


def test_a_long_list_of_faults_is_cut_and_says_so(read):
    refusal = read.refusal("item,quantity\n" + "A,x\n" * 10_500)
    assert refusal.count("\n") < 210
    assert "more are not shown" in refusal


@pytest.mark.parametrize(
    ("limit", "content"),
    [
        ("sources.MAX_FILE_BYTES", CLEAN),
        ("sources.MAX_UNPACKED_BYTES", ZIPPED),
        ("sheet.MAX_ROWS", CLEAN),
        ("sheet.MAX_COLUMNS", CLEAN),
        ("delimited.MAX_CELLS", CLEAN),
    ],
)
def test_a_file_beyond_a_limit_is_refused(read, monkeypatch, limit, content):
    monkeypatch.setattr(f"plenish.files.{limit}", 2)
    assert "which is the limit" in read.refusal(content)


def test_uploads_are_read_from_bytes_and_streams(planner):
    planner.load(Upload("Stock.CSV", io.BytesIO(b"item,quantity\nA,1")), Upload("items.tsv", b"item\tunit\nA\tkg"))
    assert lines(planner, "stock", "item,quantity") + lines(planner, "items", "unit") == ["A,1", "kg"]


def test_an_import_that_would_load_nothing_is_refused(planner):
    with pytest.raises(PlenishError, match="Nothing was imported"):
        planner.load(write_files("in", planned_orders="item,location,quantity A,P,1"))


def test_a_bill_beyond_the_depth_limit_is_refused(planner):
    items, bom = (
        ["item", *map(str, range(1003))],
        ["parent,component,quantity", *(f"{n},{n + 1},1" for n in range(1002))],
    )
    with pytest.raises(InputError, match=r"levels.*limit"):
        planner.load(write_files("in", items=items, bom=bom))


def test_codes_that_look_alike_are_pointed_out(planner):
    report = planner.load(write_files("in", items="item 007 Bolt", stock="item,quantity 7,1 BOLT,2"))
    assert "'007' and '7'; 'BOLT' and 'Bolt' look like one code" in report.notes[-1]


def test_a_second_copy_of_a_file_does_not_double_the_stock(planner):
    folder = write_files("in", **dict.fromkeys(["stock", "stock (2)"], "item,quantity A,5"))
    with pytest.raises(InputError, match="repeats the item, location of row 2 of stock"):
        planner.load(folder)
