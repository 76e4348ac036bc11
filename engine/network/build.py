"""Builds the network from the master data."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal

import numpy as np

from domain.calendar import Calendar
from domain.columns import Columns, Named, find, group_starts, members, positions, stack, take
from domain.company import MasterData
from domain.fields import MAX_DAYS
from domain.settings.planning import PlanningSettings
from engine.network.bills import ALWAYS_FROM, ALWAYS_TO, Bills, read_bills
from engine.network.calendars import Calendars, read_calendars
from engine.network.defaults import Skus
from engine.network.levels import connected, low_level_codes
from engine.network.non_stock import without_non_stock
from engine.network.options import NONE, PRODUCTION, Option, list_options, options_of
from engine.network.sources import Sources, skus_and_sources
from engine.network.ties import OUTPUT, PASS, SUBSTITUTION, Ties, tied_skus, with_inherited_history
from engine.network.vendor_terms import read_offers
from engine.records import Records, joined

_IDS_TABLED_PER_SKU = 16


_TERMS = Literal["numerator", "denominator", "fixed", "valid_from", "valid_to"]


class Links(Named[Literal["parent", "child", "option", _TERMS, "flow", "flow_from", "flow_to"]]):
    """An order of the SKU `parent` by an `option`, released between the valid dates, draws on the SKU `child`.

    It takes the `fixed` quantity, and numerator ÷ denominator for each unit. The part `flow` of the parent's demand
    is expected to come this way between two dates. The link from a parent to its output draws nothing.
    """


def flowing_on(links: Columns, day: date | np.datetime64) -> np.ndarray:
    """Whether demand is expected to come by each link, or source, on that day."""
    return (links["flow"] > 0) & (links["flow_from"] <= np.datetime64(day)) & (np.datetime64(day) <= links["flow_to"])


@dataclass(frozen=True)
class Network:
    """All SKUs and the links between them. A SKU is named by its row in `skus`."""

    master: MasterData
    settings: PlanningSettings
    bills: Bills
    offers: Columns
    days: Calendars
    skus: Skus
    sources: Sources
    ties: Ties

    def __len__(self) -> int:
        return len(self.skus["id"])

    @cached_property
    def options(self) -> Records[Option]:
        """Every way in which a SKU can be had. The usual one stands at the SKU's own row."""
        return list_options(self)

    @cached_property
    def source_options(self) -> np.ndarray:
        """The option of each of the `sources`."""
        is_other = self.sources["number"] > 0
        return np.where(is_other, len(self) + is_other.cumsum() - 1, self.sources["sku"])

    @cached_property
    def has_sources(self) -> np.ndarray:
        return np.bincount(self.sources["sku"], minlength=len(self)) > 0

    @cached_property
    def subcontracts(self) -> np.ndarray:
        """By SKU: one of its sources does."""
        sent = self.sources["sku"][self.sources["source"] == "subcontract"]
        return (self.skus["source"] == "subcontract") | (np.bincount(sent, minlength=len(self)) > 0)

    @cached_property
    def other_starts(self) -> np.ndarray:
        """By SKU: where its sources but the usual one begin among the options. The last is where the ties begin."""
        return len(self) + group_starts(self.sources["sku"][self.sources["number"] > 0], len(self))

    @property
    def tie_options(self) -> np.ndarray:
        return self.other_starts[-1] + np.arange(len(self.ties["sku"]))

    def numbered_options(self, rows: np.ndarray, numbers: np.ndarray) -> np.ndarray:
        """Of stored orders. One whose source has been removed since stands as the usual one until it is replanned."""
        options = self.other_starts[rows] + numbers - 1
        return np.where((numbers > 0) & (options < self.other_starts[rows + 1]), options, rows)

    def in_force(self, day: date) -> np.ndarray:
        """By SKU: the option that gets its orders on that day. Of several with shares, the slowest."""
        sources, options, active = self.sources, np.arange(len(self)), np.flatnonzero(flowing_on(self.sources, day))
        active = active[np.lexsort((-sources["number"][active], sources["lead_time_days"][active]))]
        options[sources["sku"][active]] = self.source_options[active]
        return options

    def skus_on(self, day: date) -> Skus:
        """With the terms of the sources that are `in_force`."""
        options = self.in_force(day)
        if not len(rows := np.flatnonzero(options >= len(self))):
            return self.skus
        skus, sources = (
            take(self.skus, np.arange(len(self))),
            take(self.sources, find(options[rows], self.source_options)),
        )
        for name in skus.keys() - {"policy", "lot_rule", "order_point", "order_level"}:
            skus.by_any_name[name][rows] = sources.by_any_name[name]
        return skus

    @property
    def calendars(self) -> tuple[Calendar, ...]:
        return self.days.kept

    @property
    def location_calendars(self) -> np.ndarray:
        return self.days.of_locations

    @property
    def every_day(self) -> int:
        """The calendar that has no closed day."""
        return len(self.calendars) - 1

    @cached_property
    def longest_wait(self) -> int:
        """No order arrives more than so many days after it is wanted."""
        options, sites = self.options, self.location_calendars.max(initial=-1) + 1
        days = int((options["lead_time"] + MAX_DAYS * (options["per_day"] > 0)).max(initial=0))
        days += int(self.skus["fence"].max(initial=0))
        worked = (*self.calendars[:sites], self.calendars[-1])
        closed = max(len(kept.holidays) for kept in self.calendars[sites:])
        return max((days + len(kept.holidays) + 14) * 7 // sum(kept.weekdays) for kept in worked) + 8 * closed

    @cached_property
    def links(self) -> Links:
        """Those of every source, successor and output, sorted by child. SKUs that are netted together have none."""
        links, sources, ties = self.links_of(self.options[: self.other_starts[-1]]), self.sources, self.ties
        links["option"] = links.pop("place")
        links["parent"] = self.options["sku"][links["option"]].astype(np.int64)
        source = find(links["option"], self.source_options)
        links["flow"] = np.append(sources["flow"], 1)[source]
        links["flow_from"] = np.maximum(links["valid_from"], np.append(sources["flow_from"], ALWAYS_FROM)[source])
        links["flow_to"] = np.minimum(links["valid_to"], np.append(sources["flow_to"], ALWAYS_TO)[source])
        if len(ties["sku"]):
            ends = np.where(np.isnat(self.skus["ends"]), ALWAYS_TO, self.skus["ends"] - 1)
            links["flow_to"] = np.minimum(links["flow_to"], ends[links["parent"]])
            is_link = (ties["kind"] == PASS) | ((ties["kind"] == OUTPUT) & ~ties["drives"])
            links = stack([links, take(self.tie_links, is_link)])
        return take(Links.of(links), np.argsort(links["child"], kind="stable"))

    @cached_property
    def tie_links(self) -> Links:
        """One for each tie."""
        ties, count = self.ties, len(self.ties["sku"])
        is_output, passes = ties["kind"] == OUTPUT, ties["kind"] == PASS
        links = {
            "parent": np.where(is_output, ties["partner"], ties["sku"]),
            "child": np.where(is_output, ties["sku"], ties["partner"]),
            "option": np.where(is_output, NONE, self.tie_options),
            "numerator": ties["numerator"] * ~is_output,
            "denominator": ties["denominator"],
            "fixed": np.zeros(count, np.int64),
            "valid_from": np.full(count, ALWAYS_FROM),
            "valid_to": np.full(count, ALWAYS_TO),
            "flow": passes * 1.0,
            "flow_from": np.where(passes, self.skus["ends"][ties["sku"]], ALWAYS_FROM),
            "flow_to": np.full(count, ALWAYS_TO),
        }
        return Links.of(links)

    @cached_property
    def netted_with(self) -> np.ndarray:
        """By SKU: the first of those that substitutes and driving outputs join with it."""
        joins = take(self.ties, (self.ties["kind"] == SUBSTITUTION) | self.ties["drives"])
        return connected(len(self), joins["sku"], joins["partner"])

    @cached_property
    def planned_with(self) -> np.ndarray:
        """The same with successors, since they share a forecast."""
        joins = take(self.ties, (self.ties["kind"] != OUTPUT) | self.ties["drives"])
        return connected(len(self), joins["sku"], joins["partner"])

    def with_mates(self, rows: np.ndarray) -> np.ndarray:
        """These SKUs and all that are netted together with them."""
        return self._with_same(self.netted_with, rows) if len(self.ties["sku"]) else rows

    def with_partners(self, rows: np.ndarray) -> np.ndarray:
        """These SKUs and all that a change to one of them replans, apart from those below."""
        return self._with_same(self.planned_with, rows) if len(self.ties["sku"]) else rows

    @cached_property
    def hands_on_unstored(self) -> np.ndarray:
        """By SKU: its stored orders do not tell all that it gives to those below it, or takes from them."""
        found, ties = self.skus["phantom"].copy(), self.ties
        found[ties["sku"][ties["kind"] == PASS]] = found[ties["partner"][ties["kind"] == OUTPUT]] = True
        return found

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
        links, group = self.links, self.netted_with
        return low_level_codes(len(self), group[links["parent"]], group[links["child"]], "skus", self._group_name)[
            group
        ]

    def check_for_cycles(self) -> None:
        """Raises CycleError for a loop in the bills, even one that no SKU makes yet, or among the SKUs."""
        items, lines = self.master.items["item"], self.bills.lines
        low_level_codes(len(items), lines["parent"], lines["component"], "bom", lambda item: items[item])
        _ = self.levels

    def links_of(self, options: Records[Option]) -> Columns:
        """The SKU `child` that the option at each `place` draws on, and on what terms; -1 if it is not listed yet."""
        made, moved = np.flatnonzero(options["bill"] >= 0), np.flatnonzero(options["origin"] >= 0)
        place, lines = self.bills.lines_of(options["bill"][made], options["good_share"][made])
        once = {"numerator": 1, "denominator": 1, "fixed": 0, "valid_from": ALWAYS_FROM, "valid_to": ALWAYS_TO}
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
        """What making these SKUs takes by any source, and whether or not they are usually made."""
        options = joined(options_of(self, rows, PRODUCTION), self.options[members(self.other_starts, rows)[1]])
        return np.setdiff1d(self.links_of(options[options["bill"] >= 0])["child"], [-1])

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

    def _group_name(self, row: int) -> str:
        items = self.skus["item"][self.netted_with == row]
        return self.name(row) if len(items) == 1 else f"{' with '.join(items)} at {self.skus['location'][row]}"

    @staticmethod
    def _with_same(leaders: np.ndarray, rows: np.ndarray) -> np.ndarray:
        is_wanted = np.zeros(len(leaders), bool)
        is_wanted[leaders[rows]] = True
        return np.flatnonzero(is_wanted[leaders])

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
    master = with_inherited_history(without_non_stock(master))
    settings, bills, offers = PlanningSettings.of(master.settings), bills or read_bills(master), read_offers(master)
    skus, sources = skus_and_sources(master, settings, bills, offers)
    skus, ties = tied_skus(master, skus, sources)
    return Network(master, settings, bills, offers, read_calendars(master), skus, sources, ties)
