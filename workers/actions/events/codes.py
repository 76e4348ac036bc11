"""The items, locations, vendors and SKUs that a batch of events names."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from decimal import Decimal
from functools import cached_property
from typing import Any

from domain.company import unit_factors
from domain.quantity import MAX_MICROS, MAX_QUANTITY, to_micros
from domain.suggestions import did_you_mean
from domain.tables import input_tables
from domain.units import UnitFactors, stock_units_in
from persistence.database import Connection
from persistence.facts.inputs import known_codes, read_input
from persistence.facts.lookups import (
    NamedItem,
    NamedSku,
    add_sku,
    allocating_locations,
    items_among,
    skus_of_items,
    skus_with_ids,
    source_names,
)
from persistence.sql.forms import as_rows
from workers.actions.events.handlers import Rejected

# Finding the nearest code reads every known one, so it is done for the first few only.
_MAX_SUGGESTIONS = 10


class Codes:
    """Whatever was not fetched ahead is fetched when it is first asked for."""

    def __init__(self, connection: Connection) -> None:
        self.allocates = allocating_locations(connection)
        self.by_id: dict[int, NamedSku] = {}
        self.added: list[int] = []
        self._connection = connection
        self._by_name: dict[tuple[str, str], NamedSku] = {}
        self._items: dict[str, NamedItem | None] = {}
        self._all: dict[str, Collection[str]] = {"locations": self.allocates}
        self._sources: dict[int, list[str]] = {}
        self._related: dict[str, dict[str, list[dict[str, Any]]]] = {}
        self._suggestions: dict[tuple[str, str], str] = {}

    def fetch(self, items: Collection[str], sku_ids: Collection[int] = ()) -> None:
        self._remember(skus_with_ids(self._connection, set(sku_ids) - self.by_id.keys()))
        if wanted := {*items, *(self.by_id[sku_id].item for sku_id in sku_ids)} - self._items.keys():
            found = items_among(self._connection, wanted)
            self._items |= {item: found.get(item) for item in wanted}
            self._remember(skus_of_items(self._connection, found))

    def check(self, table: str, field: str, code: str | None) -> None:
        """Rejects a code that is given and not known."""
        if table == "items" and code is not None and code not in self._items:
            self.fetch([code])
        if code is None or (self._items[code] if table == "items" else code in self._codes_of(table)):
            return
        if (table, code) not in self._suggestions and len(self._suggestions) < _MAX_SUGGESTIONS:
            self._suggestions[table, code] = did_you_mean(code, self._codes_of(table))
        advice = self._suggestions.get((table, code)) or " Import it, then run `plenish retry`"
        raise Rejected(f"{field} '{code}' is not in {table}.{advice}")

    def location(self, code: str | None) -> str:
        """With none given, the company's one location is meant."""
        if code is None and len(self.allocates) != 1:
            raise Rejected(f"location is required, because the company has {len(self.allocates)} locations")
        return code or next(iter(self.allocates))

    def find_sku(self, item: str, location: str) -> NamedSku | None:
        self.check("items", "item", item)
        self.check("locations", "location", location)
        return self._by_name.get((item, location))

    def sku(self, item: str, location: str) -> NamedSku:
        """A known item met at a known location for the first time becomes a SKU with the defaults."""
        if not (sku := self.find_sku(item, location)):
            sku = add_sku(self._connection, item, location)
            self._remember([sku])
            self.added.append(sku.id)
        return sku

    def sku_with_id(self, sku_id: int) -> NamedSku:
        if sku_id not in self.by_id:
            self.fetch((), [sku_id])
        return self.by_id[sku_id]

    def skus_of(self, item: str) -> list[NamedSku]:
        self.check("items", "item", item)
        return [sku for location in self.allocates if (sku := self._by_name.get((item, location)))]

    def sources_of(self, sku_id: int) -> list[str]:
        if sku_id not in self._sources:
            self._sources |= source_names(self._connection, {sku_id, *self.by_id} - self._sources.keys())
        return self._sources[sku_id]

    def may_subcontract(self, sku_id: int) -> bool:
        return self.sku_with_id(sku_id).source == "subcontract" or bool(self.sources_of(sku_id))

    def item(self, item: str) -> NamedItem:
        if found := self._items.get(item):
            return found
        self.check("items", "item", item)
        return self.item(item)

    def rows_naming(self, table: str, item: str) -> list[dict[str, Any]]:
        """An item's rows in successors, substitutes or outputs."""
        if table not in self._related:
            self._related[table], key = defaultdict(list), input_tables()[table].key[0]
            for row in as_rows(read_input(self._connection, table)):
                self._related[table][row[key]].append(row)
        return self._related[table].get(item, [])

    def in_stock_units(self, item: str, quantity: Decimal, unit: str | None) -> int:
        """In micros."""
        if unit is None:
            return to_micros(quantity)
        stock_unit = self.item(item).unit
        if (ratio := stock_units_in(unit, item, stock_unit, self._factors)) is None:
            raise Rejected(
                f"unit '{unit}' cannot be converted to {stock_unit}, the stock unit of {item}. "
                "Add its factor to units, then run `plenish retry`"
            )
        if abs(micros := round(to_micros(quantity) * ratio)) > MAX_MICROS or (quantity and not micros):
            raise Rejected(f"quantity is not between 0.000001 and {MAX_QUANTITY:,} {stock_unit}")
        return micros

    @cached_property
    def _factors(self) -> UnitFactors:
        return unit_factors(read_input(self._connection, "units"))

    def _codes_of(self, table: str) -> Collection[str]:
        if table not in self._all:
            self._all[table] = set(known_codes(self._connection, input_tables()[table]))
        return self._all[table]

    def _remember(self, skus: Iterable[NamedSku]) -> None:
        for sku in skus:
            self.by_id[sku.id] = self._by_name[sku.item, sku.location] = sku
