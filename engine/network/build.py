"""Builds the network from the master data."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal

import numpy as np

from domain.calendar import Calendar, parse_workdays
from domain.columns import Columns, Named, find, group_starts, members, positions, take
from domain.company import MasterData
from domain.settings.planning import PlanningSettings
from engine.network.bills import ALWAYS_FROM, ALWAYS_TO, Bills, read_bills
from engine.network.defaults import Skus, apply_defaults
from engine.network.levels import low_level_codes
from engine.network.non_stock import without_non_stock
from engine.network.options import PRODUCTION, Option, list_options, options_of
from engine.network.vendor_terms import read_offers
from engine.records import Records

_IDS_TABLED_PER_SKU = 16


class Links(Named[Literal["parent", "child", "numerator", "denominator", "valid_from", "valid_to"]]):
    """The SKU `parent` draws numerator ÷ denominator of `child` for each unit released between the two dates."""


@dataclass(frozen=True)
class Network:
    """All SKUs and the links between them. A SKU is named by its row in `skus`."""

    master: MasterData
    settings: PlanningSettings
    bills: Bills
    offers: Columns
    calendars: tuple[Calendar, ...]
    location_calendars: np.ndarray
    """The calendar of each location."""
    skus: Skus

    def __len__(self) -> int:
        return len(self.skus["id"])

    @cached_property
    def options(self) -> Records[Option]:
        """Every way in which a SKU can be had. The one that the plan uses stands at the SKU's own row."""
        return list_options(self)

    @property
    def every_day(self) -> int:
        """The calendar that has no closed day."""
        return len(self.calendars) - 1

    @cached_property
    def longest_wait(self) -> int:
        """No order arrives more than so many days after it is wanted."""
        days = int(self.options["lead_time"].max(initial=0) + self.skus["fence"].max(initial=0))
        return max((days + len(kept.holidays) + 14) * 7 // sum(kept.weekdays) for kept in self.calendars)

    @cached_property
    def links(self) -> Links:
        """Those of the usual options, sorted by child."""
        links = self.links_of(self.options[: len(self)])
        links["parent"] = links.pop("place")
        return take(Links.of(links), np.argsort(links["child"], kind="stable"))

    @cached_property
    def link_starts(self) -> np.ndarray:
        return group_starts(self.links["child"], len(self))

    @cached_property
    def children(self) -> np.ndarray:
        """Of each link, by parent, with the deepest last."""
        return self.links["child"][np.lexsort((self.levels[self.links["child"]], self.links["parent"]))]

    @cached_property
    def child_starts(self) -> np.ndarray:
        return group_starts(self.links["parent"], len(self))

    @cached_property
    def levels(self) -> np.ndarray:
        """The low-level code of each SKU."""
        return low_level_codes(len(self), self.links["parent"], self.links["child"], "skus", self.name)

    def check_for_cycles(self) -> None:
        """Raises CycleError for a loop in the bills, even one that no SKU makes yet, or among the SKUs."""
        items, lines = self.master.items["item"], self.bills.lines
        low_level_codes(len(items), lines["parent"], lines["component"], "bom", lambda item: items[item])
        _ = self.levels

    def links_of(self, options: Records[Option]) -> Columns:
        """The SKU `child` that the option at each `place` draws on, and on what terms; -1 if it is not listed yet."""
        made, moved = np.flatnonzero(options["bill"] >= 0), np.flatnonzero(options["origin"] >= 0)
        place, lines = self.bills.lines_of(options["bill"][made])
        once = {"numerator": 1, "denominator": 1, "valid_from": ALWAYS_FROM, "valid_to": ALWAYS_TO}
        links = {name: np.append(lines[name], np.full(len(moved), term)) for name, term in once.items()}
        links["place"] = np.append(made[place], moved)
        item = np.append(lines["component"], self.skus["item_row"][options["sku"][moved]])
        location = np.append(self.skus["location_row"][options["sku"][made[place]]], options["origin"][moved])
        return links | {"child": self.rows_at(item, location)}

    def parents_of(self, rows: np.ndarray) -> np.ndarray:
        return np.unique(self.links["parent"][members(self.link_starts, rows)[1]])

    def children_of(self, rows: np.ndarray) -> np.ndarray:
        return np.unique(self.children[members(self.child_starts, rows)[1]])

    def parts_of(self, rows: np.ndarray) -> np.ndarray:
        """What making these SKUs takes, whether or not they are usually made."""
        return np.setdiff1d(self.links_of(options_of(self, rows, PRODUCTION))["child"], [-1])

    def rows_of(self, sku_ids: np.ndarray) -> np.ndarray:
        """The row of each SKU id; -1 if its item or location is gone."""
        if self._row_by_id is None:
            return find(sku_ids, self.skus["id"])
        return self._row_by_id[sku_ids.clip(max=len(self._row_by_id) - 1)]

    def rows_at(self, item_rows: np.ndarray, location_rows: np.ndarray) -> np.ndarray:
        """The SKU of each item at each location; -1 if there is none."""
        if not len(item_rows):
            return np.zeros(0, np.int64)
        width = len(self.location_calendars)
        keys = np.where(location_rows >= 0, item_rows * width + location_rows, -1)
        return find(keys, self.skus["item_row"] * width + self.skus["location_row"])

    def rows_named(self, items: np.ndarray, locations: np.ndarray) -> np.ndarray:
        """As `rows_at`, by the codes."""
        master = self.master
        return self.rows_at(positions(items, master.items["item"]), positions(locations, master.locations["location"]))

    def name(self, row: int) -> str:
        return f"{self.skus['item'][row]} at {self.skus['location'][row]}"

    @cached_property
    def _row_by_id(self) -> np.ndarray | None:
        """None where the ids lie so far apart that a table by id would cost more than searching."""
        if self.skus["id"].max(initial=0) > _IDS_TABLED_PER_SKU * len(self):
            return None
        rows = np.full(self.skus["id"].max(initial=0) + 2, -1)
        rows[self.skus["id"]] = np.arange(len(self))
        return rows


def build_network(master: MasterData, bills: Bills | None = None) -> Network:
    """`bills` are those of `master`, if they have been read already."""
    master = without_non_stock(master)
    settings, bills, offers = PlanningSettings.of(master.settings), bills or read_bills(master), read_offers(master)
    calendars, location_calendars = _calendars(master)
    skus = apply_defaults(master, settings, bills, offers)
    return Network(master, settings, bills, offers, calendars, location_calendars, skus)


def _calendars(master: MasterData) -> tuple[tuple[Calendar, ...], np.ndarray]:
    """The distinct calendars and then that of every day, and which of them each location keeps."""
    holidays: dict[str | None, set[date]] = defaultdict(set)
    for location, day in zip(master.holidays["location"], master.holidays["date"].tolist(), strict=True):
        holidays[location].add(day)
    numbers: dict[Calendar, int] = {}
    kept = []
    for location, workdays in zip(master.locations["location"], master.locations["workdays"], strict=True):
        calendar = Calendar(parse_workdays(workdays), tuple(sorted(holidays[None] | holidays[location])))
        kept.append(numbers.setdefault(calendar, len(numbers)))
    return (*numbers, Calendar((True,) * 7)), np.array(kept, np.int64)
