"""Purchase orders as a PDF, each from a new page. It says what the printable page says."""

import io
import os
import re
from collections.abc import Iterator
from functools import cache
from html import escape
from importlib.resources import files
from pathlib import Path
from typing import Any

from reportlab.lib.colors import HexColor
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFError, TTFont
from reportlab.platypus import PageBreak, Paragraph, SimpleDocTemplate, Spacer, Table

from domain.errors import PlenishError
from domain.views.buying import OrderLine, PurchaseOrder, Purchases
from plenish.files.purchase_orders import price_text

_OWN_FONT = "PLENISH_PDF_FONT"
_MARGIN = 16 * mm
_WIDTH = A4[0] - 2 * _MARGIN - 12  # the frame has its own padding
_DARK, _GREY, _RULE, _RED = map(HexColor, ("#1f3a5f", "#566173", "#dde2e9", "#a3271f"))
_STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "strong": {"bold": True},
    "aside": {"textColor": _GREY},
    "warning": {"bold": True, "textColor": _RED},
    "label": {"bold": True, "fontSize": 7.5, "textColor": _GREY},
    "title": {"bold": True, "fontSize": 17, "leading": 22, "textColor": _DARK},
    "total": {"bold": True, "fontSize": 10.5, "leading": 14},
}
_CELLS = [
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ("LEFTPADDING", (0, 0), (0, -1), 0),
    ("RIGHTPADDING", (-1, 0), (-1, -1), 0),
]


def file_name(order: PurchaseOrder) -> str:
    revision = f"-revision-{order.revision}" * bool(order.revision)
    return re.sub(r"[^A-Za-z0-9.-]+", "_", order.order or "draft") + f"{revision}.pdf"


def purchases_pdf(purchases: Purchases) -> bytes:
    out, orders, story = io.BytesIO(), purchases.sendable, []
    for order in orders:
        story += [*_order(purchases, order.in_vendor_money()), PageBreak()]
    title = f"Purchase order {orders[0].order or 'draft'}" if len(orders) == 1 else "Purchase orders"

    def foot(canvas: Any, document: Any) -> None:
        canvas.setFont(_font(bold=False).fontName, 8)
        canvas.setFillColor(_GREY)
        canvas.drawRightString(A4[0] - _MARGIN - 6, 10 * mm, f"{title}, page {document.page}")

    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), _MARGIN)
    document = SimpleDocTemplate(out, pagesize=A4, title=title, author=purchases.company_name or "", **margins)
    document.build(story[:-1], onFirstPage=foot, onLaterPages=foot)
    return out.getvalue()


def _order(purchases: Purchases, order: PurchaseOrder) -> Iterator[Any]:
    title = f"Purchase order {order.order or ''}" + f", revision {order.revision}" * bool(order.revision)
    state = "Draft, not released" if not order.order else "" if order.lines else "Cancelled"
    head = [_text(title, "title"), [*_text(state, "warning", right=True), *_text(order.date, right=True)]]
    rule = [("VALIGN", (0, 0), (-1, -1), "BOTTOM"), ("LINEBELOW", (0, 0), (-1, 0), 1.5, _DARK)]
    yield Table([head], [0.78 * _WIDTH, 0.22 * _WIDTH], style=_CELLS + rule, spaceAfter=6 * mm)

    places = list(dict.fromkeys(line.location for line in order.lines or order.cancelled))
    vendor = f"{order.name} ({order.vendor})" if order.name else order.vendor
    parties = {
        "VENDOR": _text(vendor, "strong") + _text(order.address) + _text(order.email),
        "BUYER": _text(purchases.company_name, "strong") + _text(purchases.company_address),
        "DELIVER TO": [part for place in places for part in _text(place, "strong") + _text(purchases.locations[place])],
    }
    cells = [_text(label, "label") + parts for label, parts in parties.items() if parts]
    yield Table([cells], [_WIDTH / len(cells)] * len(cells), style=_CELLS, spaceAfter=7 * mm, splitInRow=1)
    yield _lines(purchases, order, names_places=len(places) > 1)
    if order.order:
        request = f"Please confirm the prices and dates, and quote {order.order} on delivery notes and invoices."
        replaces = "This replaces every earlier copy of the order. " * bool(order.revision)
        yield Spacer(0, 7 * mm)
        yield from _text(replaces + (request if order.lines else "Please confirm the cancellation."), "aside")


def _lines(purchases: Purchases, order: PurchaseOrder, *, names_places: bool) -> Table:
    labels = ("LINE", "ITEM", "DELIVER BY", "QUANTITY", "PRICE", "AMOUNT")
    rows = [[_text(label, "label", right=place > 2) for place, label in enumerate(labels)]]
    rows += [_line(line, names_places) for line in order.lines]
    for line in order.cancelled:
        item = _text("Cancelled, do not deliver:", "warning") + _text(f"{line.item} {line.description or ''}")
        rows.append([_text(line.line), item, [], [], [], []])
    last = len(rows) - 1
    sums = [("Subtotal", order.subtotal), (f"Discount {order.discount_rate * 100:g}%", -order.discount)]
    for label, amount in [
        *sums * bool(order.discount),
        (f"Total {order.currency or purchases.currency or ''}", order.total),
    ]:
        style = "total" if label.startswith("Total") else "plain"
        rows.append([[], [], [], [], _text(label, style, right=True), _text(price_text(amount), style, right=True)])
    rules = [("LINEBELOW", (0, 0), (-1, 0), 0.75, _DARK), ("LINEBELOW", (0, 1), (-1, last), 0.5, _RULE)]
    widths = [share * _WIDTH for share in (0.06, 0.36, 0.13, 0.14, 0.15, 0.16)]
    return Table(rows, widths, repeatRows=1, style=_CELLS + rules, splitInRow=1)


def _line(line: OrderLine, names_place: bool) -> list[list[Paragraph]]:
    asides = (
        line.vendor_item and f"Your code {line.vendor_item}",
        f"With a setup charge of {price_text(line.setup_cost)}" if line.setup_cost else None,
        f"Deliver to {line.location}" if names_place else None,
        *(f"We send you {part.quantity:,f} {part.unit} {part.item} {part.description or ''}" for part in line.parts),
    )
    item = _text(line.item, "strong") + _text(line.description) + _text("\n".join(filter(None, asides)), "aside")
    return [
        _text(line.line),
        item + _text("Received in part. The rest is cancelled, do not deliver it." * line.rest_cancelled, "warning"),
        _text(line.due),
        _text(f"{line.purchase_quantity:,f} {line.purchase_unit}", right=True),
        _text("to be quoted" if line.price is None else price_text(line.price), right=True),
        _text(None if line.cost is None else price_text(line.cost), right=True),
    ]


def _text(value: object, style: str = "plain", *, right: bool = False) -> list[Paragraph]:
    """No paragraph for no text. A sign that the font lacks is refused, as it would print as a box."""
    if not (text := str(value or "").strip()):
        return []
    look = {"fontSize": 9, "leading": 12.5} | _STYLES[style]
    font = _font(bold=bool(look.pop("bold", False)))
    if missing := [sign for sign in text if not sign.isspace() and ord(sign) not in font.face.charToGlyph]:
        raise PlenishError(
            f"The PDF's font has no '{missing[0]}', which is in '{text}'. Print the order's page instead, "
            f"or have {_OWN_FONT} set to a TrueType file that has it."
        )
    described = ParagraphStyle(style, fontName=font.fontName, alignment=TA_RIGHT if right else 0, **look)
    return [Paragraph(escape(text).replace("\n", "<br/>"), described)]


def _font(*, bold: bool) -> TTFont:
    roboto = files("font_roboto") / "files" / f"Roboto-{'Bold' if bold else 'Regular'}.ttf"
    return _loaded(os.environ.get(_OWN_FONT) or str(roboto))


@cache
def _loaded(path: str) -> TTFont:
    try:
        font = TTFont(Path(path).stem, path)
    except TTFError as error:
        raise PlenishError(f"{_OWN_FONT}: {error}") from None
    pdfmetrics.registerFont(font)
    return font
