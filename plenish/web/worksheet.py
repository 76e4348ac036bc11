"""The buying worksheet. Its edits stand in its address, as FIELD.NUMBER.SKU, so it survives a reload and a link."""

import re
from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
from fastapi import Request

from domain.errors import PlenishError
from domain.fields import Days
from domain.views.buying import PurchaseOrder, Purchases
from engine.network import Network
from plenish.web.analyses import typed
from plenish.web.listing import Listing, listing
from workers.actions.buying.purchase_orders import BuyRequest
from workers.loading.naming import checked, require_known, rows_matching

TERMS = ("vendor", "item", "location", "limit", "goal", "measure", "days_ahead")
_EDIT = re.compile(r"(quantity|due|vendor)\.([0-9]{1,6})\.([0-9]{1,9})")


@dataclass(frozen=True)
class Worksheet:
    request: Request
    network: Network

    @property
    def terms(self) -> dict[str, Any]:
        return {name: typed(self.request, name) for name in TERMS}

    @property
    def edits(self) -> dict[str, str]:
        return {name: text for name, text in self.request.query_params.items() if _EDIT.fullmatch(name) and text}

    def asked(self) -> BuyRequest:
        lines: dict[tuple[int, int], dict[str, Any]] = defaultdict(dict)
        for name, text in self.edits.items():
            field, number, sku_id = name.split(".")
            lines[int(number), int(sku_id)][field] = text.strip()
        edits = []
        for (place, sku), fields in lines.items():
            if (row := self.network.rows_of(np.array([sku]))[0]) < 0:
                raise PlenishError("An item on this worksheet has been removed.")
            edits.append(
                {name: self.network.skus[name][row] for name in ("item", "location")} | {"number": place} | fields
            )
        days = checked("days_ahead", Days, self.terms["days_ahead"] or 0)
        return BuyRequest(**self.terms | {"days_ahead": days}, edits=edits)

    def added(self) -> dict[str, str | None]:
        """The edits that stand for the line which the address asks to add."""
        item, location, vendor = (typed(self.request, f"add_{name}") for name in ("item", "location", "vendor"))
        require_known(self.network, item=item, location=location)
        if not len(rows := rows_matching(self.network, item, location)):
            raise PlenishError(f"{item} is not stocked at {location or 'any location'}.")
        if len(bought := rows[self.network.skus["source"][rows] == "buy"]) != 1 and len(rows) > 1:
            places = ", ".join(self.network.skus["location"][rows])
            raise PlenishError(f"Choose the location that {item} is for: {places}.")
        row = (bought if len(bought) == 1 else rows)[0]
        if not (vendor := vendor or self.network.skus["vendor"][row]):
            raise PlenishError(f"{item} has no vendor. Add it on the worksheet of the vendor that is to deliver it.")
        key = f"0.{self.network.skus['id'][row]}"
        return {f"vendor.{key}": vendor, f"quantity.{key}": typed(self.request, "add_quantity")}

    def lines(self, order: PurchaseOrder, name: str) -> Listing:
        """A dropped line keeps its place."""
        in_place = sorted((*order.lines, *order.left_out), key=lambda x: (not x.number, x.item, x.location, x.number))
        found, edited = listing(self.request, in_place, ["item", "description"], name=name, size=100), self.edits
        found.rows[:] = [dict(row) for row in found.rows]
        skus, offers = self.network.skus, self.network.offers
        named = (np.array([line[name] for line in found.rows], object) for name in ("item", "location"))
        for line, row in zip(found.rows, self.network.rows_named(*named), strict=True):
            line["key"] = key = f"{line['number']}.{skus['id'][row]}"
            line["edited"] = [field for field in ("quantity", "due", "vendor") if f"{field}.{key}" in edited]
            offering = offers["vendor"][offers["item"] == skus["item_row"][row]].tolist()
            line["vendors"] = sorted({*offering, order.vendor} - {None}) if offering else []
        return found


def warnings_on(purchases: Purchases) -> list[str]:
    """All that a buyer should have seen before releasing."""
    found = [note for order in purchases.sendable for note in order.notes]
    lines = [line for order in purchases.sendable for line in order.lines]
    reasons = [f"{line.item}: {reason}." for line in lines for reason in line.reasons if is_warning(reason)]
    found += sorted(reasons, key=lambda reason: ": stock runs out" in reason)  # not ordering would not mend those
    if unsent := sum(len(order.lines) for order in purchases.orders if not order.vendor):
        found.append(f"Lines that have no vendor are not released: {unsent:,}.")
    return found


def is_warning(reason: str) -> bool:
    """The other reasons only explain a quantity."""
    return reason.startswith(
        ("below", "above", "not in", "the vendor's lead", "this vendor's", "it has no", "stock runs")
    )
