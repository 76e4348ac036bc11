import gzip
import io
import zipfile
from datetime import date

import pytest
import xlsxwriter


def workbook(hidden=(), **sheets):
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"default_date_format": "dd/mm/yyyy", "in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if name in hidden:
                sheet.hide()
            for (row, place), value in cells_of(rows).items():
                sheet.write(row, place, *(value if isinstance(value, tuple) else [value]))
    return packed.getvalue()


def cells_of(rows):
    return rows if isinstance(rows, dict) else {(r, c): v for r, row in enumerate(rows) for c, v in enumerate(row)}


def test_a_table_is_found_among_titles_and_other_sheets(read):
    table = [[], [None, "Sales"], [None, "Part", "Date", "Qty"], [None, 7, date(2027, 3, 4), 1.125]]
    table.append([None, "B", "25.03.2027", "1.250,5"])
    content = workbook(hidden=["stock"], Notes=[["Ask Sam"]], Sheet1=table, stock=[["item", "quantity"], ["A", 1]])
    assert read(content, "history.xlsx") == ["7|2027-03-04|1.125", "B|2027-03-25|1250.5"]
    assert "sheet stock: passed over, as it is hidden" in read.notes


def test_a_formula_error_is_not_taken_for_an_empty_cell(read):
    content = workbook(skus=[["item", "lead_time_days"], ["A", ("=1+1", None, 2)], ["B", ("=NA()", None, "#N/A")]])
    assert "row 3, column lead_time_days: '#N/A' is a spreadsheet error" in read.refusal(content, "data.xlsx")


def test_a_stray_cell_in_the_far_corner_is_refused_before_it_fills_the_memory(read):
    content = workbook(items={(0, 0): "item", (1_000_000, 4_000): "x"})
    assert "which is the limit" in read.refusal(content, "data.xlsx")


def test_a_workbook_that_unpacks_beyond_the_limit_is_refused(read, monkeypatch):
    monkeypatch.setattr("plenish.files.workbook.MAX_WORKBOOK_BYTES", 1000)
    assert "unpacks to more than" in read.refusal(workbook(items=[["item"]]), "data.xlsx")


def test_an_open_document_sheet(read):
    def cell(text):
        return f'<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>'

    number = '<table:table-cell office:value-type="float" office:value="1.125"/>'
    rows = "".join(
        f"<table:table-row>{r}</table:table-row>" for r in (cell("item") + cell("Qty"), cell("007") + number)
    )
    table = f'<office:spreadsheet><table:table table:name="Stock">{rows}</table:table></office:spreadsheet>'
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:document-content>{table}</office:document-content>")
    assert read(packed.getvalue(), "data.ods") == ["007|1.125"]


@pytest.fixture
def small_limits(monkeypatch):
    for module in ("sources", "workbook"):
        monkeypatch.setattr(f"plenish.files.{module}.SMALL_UNPACKED_BYTES", 1000)


def test_a_small_workbook_that_repeats_a_long_text_is_refused_before_it_is_read(read, small_limits):
    long_once = [["item", "description"], ["A", "x" * 9_000], *([str(number), "short"] for number in range(400))]
    assert len(read(workbook(items=long_once), "data.xlsx")) == 401
    repeated = [["item", "description"], *([str(number), "x" * 9_000] for number in range(400))]
    assert "repeats texts or cells to more than 200 times its size" in read.refusal(
        workbook(items=repeated), "data.xlsx"
    )


def test_an_open_document_sheet_that_repeats_a_row_without_end_is_refused(read):
    cell = '<table:table-cell table:number-columns-repeated="999" office:value-type="float" office:value="1"/>'
    row = f'<table:table-row table:number-rows-repeated="999999">{cell}</table:table-row>'
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("content.xml", f'<table:table table:name="Stock">{row}</table:table>')
    assert "which is the limit" in read.refusal(packed.getvalue(), "data.ods")


def test_a_gzip_file_is_measured_before_it_is_kept(read, small_limits):
    rows = "item,quantity\n" + "".join(f"A{number},1\n" for number in range(500))
    assert len(read(gzip.compress(rows.encode()))) == 500
    assert "200 times its size" in read.refusal(gzip.compress(rows.encode() + b"\n" * 2_000_000))
