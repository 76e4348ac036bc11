"""Decides which table a sheet holds, by its name, its title and its columns."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from domain.errors import Fault
from domain.suggestions import did_you_mean
from domain.tables import input_tables, result_tables
from plenish.files import other_names
from plenish.files.headers import listed, names_a_column, wanted_for
from plenish.files.matching import Match, match_columns
from plenish.files.meaning.vocabulary import KIND_HEADER, STATUS_HEADER, STATUSES, any_of, words_of
from plenish.files.shapes.joining import Placed
from plenish.files.sheet import Findings, squeezed
from plenish.files.sources import stem_of
from plenish.files.suggesting import entry_for, likeliest_table, mapping_for
from plenish.files.table_names import table_called, table_fitting

GUIDE_SHEET = "guide"

_SALES = any_of(r"sales?, sold, invoices?, demand, usage, consumption, shipments?, customers?, clients?, revenue")
_BUYING = any_of(
    r"purchas\w+, po, open pos, bills, goods rec\w+, grn, "
    r"receiving, receipts from, (vendor|supplier) (deliveries|invoices|orders), einkauf"
)
_TELLING_TITLE = re.compile(r"\b(?:open (?:\w+ )?orders?|purchases|purchase (?:orders?|history|invoices|detail))\b")
_PAST = any_of(r"purchases, received, receipts?, history, bills, invoices, closed, past")
_OPEN = any_of(r"open, outstanding, backlog, pending, unshipped, on order")
_NOT_DEMAND = any_of(r"transfers?, production, adjustments?, scrap, write ?offs?, budget, targets?, quot(es|ations)")
_USED = any_of(r"usage, consumption, demand, actuals?")
_MOVEMENTS = any_of(r"ledger, movements?, moves, transactions?, entries, journal, history")
_BESIDE = any_of(r"summary, pivot\w*, totals?, dashboard, overview, charts?")
_NO_TABLE_OF_OURS = any_of(
    r"customers?, categor(y|ies), employees?, employee territories, people, contacts?, shippers?, regions?, "
    r"territor(y|ies), payments?, accounts?, users?, reviews?, notes?, read ?me"
)
_NAMED_BY = {
    "forecasts": any_of(r"forecasts?"),
    "bom": any_of(r"boms?, bills? of materials?, recipes?"),
    "history": _SALES,
    "stock": any_of(r"stock, inventory, on hand, bestand"),
    "items": any_of(r"products?, items?, articles?, parts, catalog(ue)?, materials"),
}
_ON_HAND = listed(other_names.FURTHER["on_hand"][1])


@dataclass(frozen=True)
class Recognised:
    table: str
    kind: str | None = None
    """Of supply orders."""


def recognise(placed: Placed, findings: Findings) -> Recognised | None:
    """None if the sheet is passed over or refused, which is then among the findings."""
    return _Clues(placed, findings).verdict()


def is_aside(placed: Placed) -> bool:
    """A workbook may have sheets of prose or sums beside its tables."""
    mapped = {squeezed(header) for headers in placed.rule.mapped.values() for header in headers}
    return placed.has_siblings and sum(names_a_column(h) or squeezed(h) in mapped for h in placed.sheet.header) < 2


class _Clues:
    def __init__(self, placed: Placed, findings: Findings) -> None:
        self._placed, self._sheet, self._findings = placed, placed.sheet, findings
        name, file = words_of(self._sheet.name), words_of(stem_of(self._sheet.file))
        is_telling = placed.has_siblings and not re.fullmatch(r"(sheet|tabelle|feuil|hoja|data)? ?\d*", name)
        self._name = name if is_telling or name == file else f"{name} {file}"
        self._headers = [words_of(header) for header in self._sheet.header]
        # A title also has the firm's name and address, so only plain statements in it count.
        self._title = " ".join(_TELLING_TITLE.findall(words_of(self._sheet.title)))
        self._is_ledger = any(map(KIND_HEADER.fullmatch, self._headers))

    def verdict(self) -> Recognised | None:
        sheet, aside = self._sheet, is_aside(self._placed)
        others = ["lots", *["ledger"] * ("at" not in self._headers)]  # another system's file may have these names too
        if _is_among(sheet.name, {*result_tables(), GUIDE_SHEET, "today"}.difference(input_tables(), others)):
            return self._pass_over("it is not an input table")
        named = table_called(sheet.name) or (None if aside or self._is_beside() else table_called(stem_of(sheet.file)))
        if named and named.name == "sales_orders" and self._are_past_orders():
            return self._read_as("history", "columns")
        if named and named.name == "stock" and self._is_ledger and self._has("history"):
            return self._read_as("history", "columns")
        if named and named.name == "bom" and not self._has("bom") and self._has("history"):
            return self._pass_over("past purchases are not sales")  # bills, of the other kind
        if named and (self._has(named.name) or table_called(sheet.name) or not self._placed.has_siblings):
            return Recognised(named.name) if _is_among(sheet.name, [named.name]) else self._read_as(named.name, "name")
        table = None if aside or self._is_beside() else self._by_columns()
        if table in ("history", "sales_orders"):
            return self._lines(table)
        if table == "stock" and _SALES.search(self._name) and not _NAMED_BY["stock"].search(self._name):
            # Sales by item with no dates have the columns of stock.
            return self._no_table() if self._placed.has_siblings else self._read_as("history", "name")
        is_dated = any(re.search(r"date\b", header) for header in self._headers)
        if table in (None, "stock") and is_dated and self._has("stock") and self._says(_BUYING):
            return self._purchases()
        return self._read_as(table, "columns") if table else self._no_table()

    def _by_columns(self) -> str | None:
        if fitting := table_fitting(self._sheet.header):
            return fitting.name
        named = [table for table, pattern in _NAMED_BY.items() if pattern.search(self._name)]
        usual = ["history", "bom", *(["sales_orders"] if self._says(_OPEN) or self._says(_BUYING) else [])]
        if self._has("supply_orders") and not self._has("history"):
            return "supply_orders"
        if not self._has("history") and self._has("supply_orders", "kind") and self._are_purchases():
            return "sales_orders"  # or rather lines of orders, whose kind is found next
        quantity = self._match("stock").places.get("quantity")
        if quantity is not None and squeezed(self._sheet.header[quantity]) in _ON_HAND:
            usual.append("stock")
        tables = [*(table for table in named if table not in ("stock", "items")), *usual, *named]
        return next((t for t in tables if self._has(t) and (t != "items" or self._is_list_of_items())), None)

    def _lines(self, table: str) -> Recognised | None:
        """An item, a day and a quantity are not yet a sale."""
        sheet = self._sheet
        if self._are_purchases():
            return self._purchases()
        if _NAMED_BY["forecasts"].search(self._name) and not re.search("history|actual", self._name):
            return self._read_as("forecasts", "name")
        if self._says(_OPEN):
            return self._read_as("sales_orders", "name")
        if table == "sales_orders":
            return self._read_as("history" if self._are_past_orders() else table, "columns")
        if (what := _NOT_DEMAND.search(self._name)) and not (self._is_ledger or _USED.search(self._name)):
            return self._pass_over(f"its name says '{what[0]}', which is not past demand. If it is, give --as history")
        is_stock = _NAMED_BY["stock"].search(self._name) and not (_MOVEMENTS.search(self._name) or self._is_ledger)
        if is_stock and "type" not in self._headers and not _SALES.search(f"{self._name} {' '.join(self._headers)}"):
            return self._read_as("stock", "name")
        self._findings.note(sheet.source, "read as history, going by its columns")
        return Recognised("history")

    def _are_purchases(self) -> bool:
        headers = " , ".join(self._headers)
        has_customer = re.search(r"\b(customer|client)", f"{self._name} {headers}")
        if has_customer and not re.search("vendor|supplier", headers):
            return False
        if self._says(_BUYING) and not re.search(r"\bsales\b", self._name):
            return True
        has_seller = re.search(r"\b(vendor|supplier|lieferant)|\b(po|purchase order) ?(no|number|id)?\b", headers)
        is_received = re.search(r"\b(receipts|received|deliveries|inbound)\b", self._name) and "cost" in headers
        is_sold = _SALES.search(f"{self._name} {headers}".replace("invoice", "")) or "type" in self._headers
        # A planner's sheet of demand by month often names each item's vendor.
        is_by_period = self._match("history").periods or {"month", "week", "period"} & set(self._headers)
        is_sales_order = re.search(r"\bso (no|number)\b", headers)
        return bool(has_seller or is_received) and not (is_sold or self._is_ledger or is_by_period or is_sales_order)

    def _purchases(self) -> Recognised | None:
        match = self._match("supply_orders")
        tells_open = "delivered" in match.places or any(map(STATUS_HEADER.fullmatch, self._headers))
        tells_open |= not set(map(squeezed, self._headers)).isdisjoint(["eta", *listed(other_names.STILL_OPEN)])
        if self._says(_OPEN) or (tells_open and self._has("supply_orders", "kind")):
            self._findings.note(self._sheet.source, "read as supply_orders of the kind purchase")
            return Recognised("supply_orders", "purchase")
        if "due" in match.places and not self._says(_PAST):
            lines = ['table = "supply_orders"', 'fixed.kind = "purchase"', "skip = false  # true if they have arrived"]
            problem = "holds purchases, but does not say whether they are still open. To say so,"
            self._findings.faults.append(Fault(self._sheet.source, f"{problem} {entry_for(self._sheet, lines)}"))
            return None
        text = "passed over, as past purchases are not sales. If these are sales, give --as history"
        self._findings.caution(self._sheet.source, text)
        return None

    def _are_past_orders(self) -> bool:
        """Lines with the day of the order or invoice, and no sign that they are the open ones."""
        day = self._match("history").places.get("date")
        if not self._has("history") or day is None or self._says(_OPEN):
            return False
        if not set(map(squeezed, self._headers)).isdisjoint(listed(other_names.STILL_OPEN)):
            return False
        if not self._has("sales_orders"):
            return self._headers[day] != "date" or self._placed.is_joined
        if table_called(self._sheet.name):
            return False
        statuses = (c for h, c in zip(self._headers, self._sheet.cells, strict=True) if STATUS_HEADER.fullmatch(h))
        has_ended = any(STATUSES.meaning_of(text) in ("shipped", "done") for c in statuses for text in c.texts[:50])
        is_billed = any(re.search(r"invoice ?(date|no|num)|shipped ?date|date shipped", h) for h in self._headers)
        return has_ended or is_billed or self._placed.is_joined

    def _is_list_of_items(self) -> bool:
        match = self._match("items")
        is_dated = self._match("history").given & {"date", "quantity"}
        return len(match.places) > 1 and not is_dated

    def _is_beside(self) -> bool:
        """A sheet called Summary only repeats the others."""
        name = words_of(self._sheet.name)
        return (
            self._placed.has_lines_beside
            and bool(_BESIDE.search(name))
            and not any(pattern.search(name) for pattern in _NAMED_BY.values())
        )

    def _no_table(self) -> Recognised | None:
        sheet = self._sheet
        near = did_you_mean(sheet.name, input_tables()) if any(map(names_a_column, sheet.header)) else ""
        is_foreign = _NO_TABLE_OF_OURS.fullmatch(re.sub(r" (export|list|data|\d+)", "", self._name))
        is_typo = did_you_mean(sheet.name, [likeliest_table(sheet)]) == near != "" and self._has(likeliest_table(sheet))
        if is_foreign or (self._placed.has_siblings and not is_typo):
            tell = self._findings.caution if {"item", "quantity"} <= self._match("stock").given else self._findings.note
            return tell(sheet.source, "passed over, as it does not look like an input table")
        table = likeliest_table(sheet)
        guess = did_you_mean(sheet.name, [table]) or f" It looks most like {table}."
        mapping = mapping_for(sheet, wanted_for(table), self._placed.rule)
        mend = f"Name it after its table, or give --as {table}, or {mapping}"
        self._findings.faults.append(Fault(sheet.source, f"is not named after an input table.{guess} {mend}"))
        return None

    def _match(self, table: str) -> Match:
        return match_columns(self._sheet, wanted_for(table), self._placed.rule)

    def _has(self, table: str, *excused: str) -> bool:
        excused += ("kind",) if table_called(self._sheet.name) or table_called(stem_of(self._sheet.file)) else ()
        return self._match(table).given.union(excused).issuperset(wanted_for(table).required)

    def _says(self, pattern: re.Pattern[str]) -> bool:
        return bool(pattern.search(f"{self._name} , {self._title}"))

    def _read_as(self, table: str, clue: str) -> Recognised:
        self._findings.note(self._sheet.source, f"read as {table}, going by its {clue}")
        return Recognised(table)

    def _pass_over(self, why: str) -> Recognised | None:
        self._findings.note(self._sheet.source, f"passed over, as {why}")
        return None


def _is_among(name: str, names: Iterable[str]) -> bool:
    return squeezed(name) in map(squeezed, names)
