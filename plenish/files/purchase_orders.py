"""Purchase orders as a printable page, a PDF or a workbook. They show nothing that is the buyer's own business."""

from decimal import Decimal
from importlib.resources import files
from pathlib import Path
from typing import Any

from domain.errors import PlenishError
from domain.views.buying import PurchaseOrder, Purchases
from plenish.files.writer import HEADING_STYLE, SHEET_NAME_LENGTH, is_workbook, replacing

_COLUMNS = {
    "Line": 6,
    "Item": 18,
    "Your code": 16,
    "Description": 36,
    "Deliver to": 14,
    "Deliver by": 12,
    "Quantity": 11,
    "Unit": 8,
    "Price": 12,
    "Setup": 10,
    "Amount": 14,
}


def require_order_format(path: Path) -> None:
    if not is_workbook(path) and path.suffix.lower() not in (".html", ".htm", ".pdf"):
        raise PlenishError(f"out: {path} must end in .xlsx for a workbook, or in .html or .pdf for pages to print.")


def write_purchases(path: Path, purchases: Purchases) -> None:
    require_order_format(path)
    if not purchases.sendable:
        raise PlenishError(f"There is no order with a vendor to write to {path}.")
    with replacing(path) as draft:
        if is_workbook(path):
            _write_workbook(draft, purchases)
        elif path.suffix.lower() == ".pdf":
            from plenish.files.purchase_order_pdf import purchases_pdf

            draft.write_bytes(purchases_pdf(purchases))
        else:
            draft.write_text(purchases_page(purchases), encoding="utf-8")


def purchases_page(purchases: Purchases) -> str:
    """One HTML document that prints each order on its own sheet."""
    from jinja2 import Environment, StrictUndefined

    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.filters["money"] = price_text
    template = files(__package__).joinpath("purchase_orders.html").read_text(encoding="utf-8")
    return environment.from_string(template).render(purchases=purchases)


def price_text(value: Decimal) -> str:
    """At least two decimals, and more where a price has them."""
    return f"{value:,.2f}" if value == round(value, 2) else f"{value:,f}"


def _write_workbook(path: Path, purchases: Purchases) -> None:
    import xlsxwriter

    # Text stays text, even if it looks like a formula or a link.
    options = {"strings_to_formulas": False, "strings_to_urls": False}
    with path.open("wb") as file, xlsxwriter.Workbook(file, options) as book:
        styles = {
            "title": {"bold": True, "font_size": 16},
            "label": {"bold": True},
            "heading": HEADING_STYLE,
            "number_heading": HEADING_STYLE | {"align": "right"},
            "date": {"num_format": "yyyy-mm-dd", "align": "left"},
            "price": {"num_format": "#,##0.00####"},
            "money": {"num_format": "#,##0.00"},
            "total": {"num_format": "#,##0.00", "bold": True, "top": 1},
        }
        formats, taken = {name: book.add_format(style) for name, style in styles.items()}, {"history"}
        for order in purchases.sendable:
            _fill_sheet(book.add_worksheet(_sheet_name(order, taken)), formats, purchases, order.in_vendor_money())


def _sheet_name(order: PurchaseOrder, taken: set[str]) -> str:
    """A name that spreadsheets allow and that is not yet taken."""
    wanted = f"{order.order or 'Draft'} {order.vendor}"
    name = plain = "".join(sign if sign.isalnum() or sign in " -." else "_" for sign in wanted)[:SHEET_NAME_LENGTH]
    if name.lower() in taken:
        name = f"{plain[: SHEET_NAME_LENGTH - 8]} ({len(taken)})"
    taken.add(name.lower())
    return name


def _fill_sheet(sheet: Any, formats: dict[str, Any], purchases: Purchases, order: PurchaseOrder) -> None:
    def put(row: int, place: int, value: object, style: str | None = None) -> None:
        if isinstance(value, str):
            sheet.write_string(row, place, value, formats.get(style or ""))
        elif value is not None:
            sheet.write(row, place, value, formats.get(style or ""))

    def joined(*parts: str | None) -> str:
        return ", ".join(line for part in parts if part for line in part.splitlines())

    state = f", revision {order.revision}" * bool(order.revision) + ": cancelled" * (not order.lines)
    put(0, 0, f"Purchase order {order.order}{state}" if order.order else "Draft purchase order: not released", "title")
    places = dict.fromkeys(line.location for line in order.lines)
    header = {
        "Date": order.date.isoformat(),
        "To": joined(f"{order.name} ({order.vendor})" if order.name else order.vendor, order.address, order.email),
        "From": joined(purchases.company_name, purchases.company_address),
        "Site": "; ".join(f"{place}: {purchases.locations[place]}" for place in places if purchases.locations[place]),
    }
    shown = [(label, text) for label, text in header.items() if text]
    for row, (label, text) in enumerate(shown, 2):
        put(row, 0, label, "label")
        put(row, 1, text)

    top = len(shown) + 3
    for place, (name, width) in enumerate(_COLUMNS.items()):
        sheet.set_column(place, place, width)
        put(top, place, name, "number_heading" if name in ("Quantity", "Price", "Setup", "Amount") else "heading")
    for row, line in enumerate(order.lines, top + 1):
        rest = "Received in part. The rest is cancelled, do not deliver it." * line.rest_cancelled
        words = (line.line, line.item, line.vendor_item, joined(line.description, rest) or None, line.location)
        cells: list[tuple[object, str | None]] = [(text, None) for text in words]
        cells += [(line.due, "date"), (line.purchase_quantity, None), (line.purchase_unit, None), (line.price, "price")]
        cells += [(line.setup_cost or None, "money"), (line.cost, "money")]
        for place, (value, style) in enumerate(cells):
            put(row, place, value, style)

    for row, line in enumerate(order.cancelled, top + len(order.lines) + 1):
        put(row, 0, line.line)
        put(row, 1, f"Cancelled, do not deliver: {line.item} {line.description or ''}".strip(), "label")

    totals = {f"Discount {order.discount_rate * 100:g}%": -order.discount} if order.discount else {}
    totals[f"Total {order.currency or purchases.currency or ''}".strip()] = order.total
    for row, (label, value) in enumerate(totals.items(), top + len(order.lines) + len(order.cancelled) + 1):
        put(row, len(_COLUMNS) - 3, label, "label")
        put(row, len(_COLUMNS) - 1, value, "total")
    sent = [(line, part) for line in order.lines for part in line.parts]
    for row, (line, part) in enumerate(sent, top + len(order.lines) + len(order.cancelled) + len(totals) + 2):
        for place, value in {
            0: line.line,
            1: part.item,
            2: "We send you",
            3: part.description,
            6: part.quantity,
            7: part.unit,
        }.items():
            put(row, place, value)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    sheet.repeat_rows(top)
    sheet.hide_gridlines(2)
