"""The further tables that one file gives: an invoice export describes its items, and a product list has their stock."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from domain.tables import input_tables
from domain.units import stock_units_in
from domain.written_dates import DATE_ORDERS, read_date
from plenish.files.layout import Layout
from plenish.files.mapping import Rule
from plenish.files.meaning.sieve import as_numbers, as_written
from plenish.files.rows import typed_rows
from plenish.files.sheet import Cells, Findings, Typed
from workers.actions.importing import Incoming, Standing

_OF_AN_ITEM = ("description", "family", "price", "unit_cost")
_OF_A_SKU = ("vendor", "lead_time_days", "order_point", "safety_stock", "min_qty", "multiple", "policy")
_OF_AN_OFFER = ("lead_time_days", "min_qty", "multiple")


@dataclass(frozen=True)
class Rich:
    """A sheet that was read as one table, and may have columns for others."""

    table: str
    layout: Layout
    rule: Rule


def companions(rich: Rich, given: Collection[Incoming], findings: Findings) -> Iterator[Incoming]:
    """A table that the import has in its own right comes first: then these only fill its gaps."""
    tables = {part.table.name for part in given}
    reader, cells, source = _Reader(rich, findings), rich.layout.cells, rich.layout.sheet.source
    if not len(rich.layout.sheet.rows):
        return
    if rich.table != "items":
        yield from reader.items()
    channels = {part.channel for part in given if part.table.name == "stock"}
    if "on_hand" in cells and channels and (not rich.rule.channel or channels & {"", rich.rule.channel}):
        findings.note(source, f"did not use '{reader.header('on_hand')}', as the import has a table of stock")
    elif "on_hand" in cells:
        yield from reader.stock()
    if rich.table in ("items", "stock"):
        offered = set().union(*(part.codes("item") for part in given if part.table.name == "vendor_items"))
        yield from reader.terms(offered, "gaps" if "skus" in tables else "implied")
    if "on_order" in cells and "supply_orders" not in tables and (pieces := np.nansum(reader.numbers("on_order"))):
        problem = f"'{reader.header('on_order')}' has {pieces:,.10g} pieces with no due date, which are not counted"
        findings.caution(source, f"{problem}. Import the open orders as supply_orders, or they may be bought again")


class _Reader:
    def __init__(self, rich: Rich, findings: Findings) -> None:
        self._rich, self._findings, self._cells = rich, findings, rich.layout.cells

    @cached_property
    def _items(self) -> Cells:
        return self._cells["component" if self._rich.table == "bom" else "item"].codes()

    def header(self, name: str) -> str:
        return self._rich.layout.headers.get(name, name)

    def numbers(self, name: str) -> np.ndarray:
        return as_numbers(self._rich.layout, name, self._rich.rule, self._rich.table)

    def items(self) -> Iterator[Incoming]:
        """The commonest description and the median price, as one line may be a discount or a remark."""
        columns = {}
        for name in filter(self._cells.__contains__, _OF_AN_ITEM):
            if name in ("description", "family"):
                columns[name] = _commonest(self._items, self._cells[name])
            elif doubt := self._why_no_money():
                self._note(f"did not use '{self.header(name)}', as {doubt}")
            else:
                columns[name] = _median(self._items, self.numbers(name))
        if columns:
            firsts = np.unique(self._items.place, return_index=True)[1]
            yield from self._part("items", firsts, {"item": self._items.only(firsts), **columns}, "gaps", is_aside=True)
        if "kit" in self._cells and "parent" in self._cells:
            parents = self._cells["parent"].codes()
            rows = _firsts(self._cells["kit"].where("yes".__eq__), parents)
            kits = {"item": parents.only(rows), "phantom": self._cells["kit"].only(rows)}
            yield from self._part("items", rows, kits, "implied")

    def stock(self) -> Iterator[Incoming]:
        rich, cells, keys = self._rich, self._cells["on_hand"], self._keys()
        rows = np.flatnonzero(~cells.blank())
        standing: Standing = "given"
        if rich.table == "history" and rich.layout.is_wide:
            rows, standing = _firsts(~cells.blank(), *keys.values()), "implied"
        elif rich.table == "history":
            rows, standing = self._latest(rows, keys.values()), "gaps"
            latest = f"took '{self.header('on_hand')}' of each item's latest row as its stock, where none is known"
            self._findings.caution(rich.layout.sheet.source, f"{latest}. Import a list of stock if that is out of date")
        dated = {name: column for name, column in self._cells.items() if name == "expires"}
        columns = {name: column.only(rows) for name, column in (keys | dated | {"quantity": cells}).items()}
        for part in self._part("stock", rows, columns, standing):
            yield replace(part, channel=rich.rule.channel)

    def terms(self, offered: Collection[str], standing: Standing) -> Iterator[Incoming]:
        """In a list of products, 0 stands for a value that nobody has set."""
        terms = {name: self._cells[name] for name in _OF_A_SKU if name in self._cells}
        for name in set(terms) - {"vendor", "policy"}:
            terms[name] = terms[name].put_text(self.numbers(name) == 0, "")
        for name in set(terms).intersection(("vendor", *_OF_AN_OFFER)):
            terms[name] = terms[name].put_text(self._items.where(offered.__contains__), "")
        if "vendor" in terms:
            offers = {"vendor": terms["vendor"].codes(), "item": self._items}
            rows = _firsts(~terms["vendor"].blank(), *offers.values())
            offers |= {name: terms[name] for name in _OF_AN_OFFER if name in terms}
            yield from self._part("vendor_items", rows, {n: c.only(rows) for n, c in offers.items()}, "implied")
        if terms:
            keys = self._keys()
            rows = _firsts(np.any([~cells.blank() for cells in terms.values()], axis=0), *keys.values())
            yield from self._part("skus", rows, {n: c.only(rows) for n, c in (keys | terms).items()}, standing)

    def _keys(self) -> dict[str, Cells]:
        return {"item": self._items} | {n: self._cells[n].codes() for n in ("location",) if n in self._cells}

    def _latest(self, rows: np.ndarray, keys: Collection[Cells]) -> np.ndarray:
        days = self._cells["date"]
        readings = [read_date(text) for text in days.texts]
        likeliest = max(DATE_ORDERS, key=lambda order: sum(order in reading for reading in readings))
        order = self._rich.rule.dates or likeliest
        rank = np.unique([reading.get(order, "") for reading in readings], return_inverse=True)[1][days.place]
        rows = rows[np.argsort(rank[rows], kind="stable")][::-1]
        return np.sort(rows[_firsts(np.ones(len(rows), bool), *(key.only(rows) for key in keys))])

    def _why_no_money(self) -> str | None:
        if len([text for text in self._cells.get("currency", Cells.of([])).texts if text]) > 1:
            return "the rows are in several currencies"
        units = self._cells.get("unit", Cells.of([])).texts
        if self._rich.table != "stock" and any(stock_units_in(unit, "", "ea", {}) != 1 for unit in units):
            return "the rows' unit may not be the stock unit"
        return None

    def _part(
        self, table: str, rows: np.ndarray, cells: dict[str, Cells], standing: Standing, *, is_aside: bool = False
    ) -> Iterator[Incoming]:
        """What is only `is_aside` never stops the import."""
        cells = {name: column for name, column in cells.items() if name == "item" or any(column.texts)}
        if not len(rows) or set(cells) <= {"item", "location"}:
            return
        whole, findings = self._rich.layout, Findings() if is_aside else self._findings
        headers = {name: self.header("on_hand" if name == "quantity" else name) for name in cells}
        layout = Layout(replace(whole.sheet, cells=[], rows=whole.sheet.rows[rows], ragged={}), cells, headers)
        part = typed_rows(input_tables()[table], layout, self._rich.rule, findings, as_written(whole, self._rich.table))
        if is_aside and findings.faults:
            self._note(f"took no {findings.faults[0].column} for {(~part.sound).sum():,} items: {findings.faults[0]}")
        part = part.only(part.sound) if is_aside else part
        self._note(f"also gives {table}: {', '.join(name for name in cells if name not in ('item', 'location'))}")
        yield replace(part, standing=standing, creates=("vendors",), by_description=self._rich.rule.by_description)

    def _note(self, text: str) -> None:
        self._findings.note(self._rich.layout.sheet.source, text)


def _firsts(among: np.ndarray, *keys: Cells) -> np.ndarray:
    """Of these rows, the first of each key."""
    rows = np.flatnonzero(among)
    key = np.ravel_multi_index([cells.place[rows] for cells in keys], [max(len(cells.texts), 1) for cells in keys])
    return np.sort(rows[np.unique(key, return_index=True)[1]])


def _commonest(items: Cells, texts: Cells) -> Cells:
    """For each item in the order of `items.texts`; empty only if all its rows are."""
    pairs, counts = np.unique(items.place.astype(np.int64) * len(texts.texts) + texts.place, return_counts=True)
    item, text = np.divmod(pairs, len(texts.texts))
    counts[np.array([not text for text in texts.texts])[text]] = 0
    order = np.lexsort((text, -counts, item))
    return Cells(texts.texts, text[order][np.unique(item[order], return_index=True)[1]]).only(
        np.arange(len(items.texts))
    )


def _median(items: Cells, values: np.ndarray) -> Cells:
    """Of each item's values above 0; of two in the middle, the higher, since discounts are commoner than surcharges."""
    rows = np.flatnonzero(values > 0)
    rows = rows[np.lexsort((values[rows], items.place[rows]))]
    item, first, count = np.unique(items.place[rows], return_index=True, return_counts=True)
    medians = dict(zip(item.tolist(), values[rows[first + count // 2]].tolist(), strict=True))
    return Cells.of(Typed(f"{medians[n]:.6f}") if n in medians else "" for n in range(len(items.texts)))
