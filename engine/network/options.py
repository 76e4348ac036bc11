"""The ways in which a SKU can be had. Whatever dates, sizes or explodes an order reads its option, not its SKU."""

from typing import TYPE_CHECKING

import numpy as np

from domain.columns import MISSING, coalesce, find, group_starts, members, pick, positions, take, texts
from engine.network.vendor_terms import offer_terms, pack_sizes
from engine.numerics import Numbers
from engine.records import Record, Records, Small, joined

if TYPE_CHECKING:
    from engine.network.build import Network

PURCHASE, PRODUCTION, TRANSFER = range(3)
KINDS = texts(["purchase", "production", "transfer"])
NONE = -1


class Option(Record):
    """Rows are those of the network or of the master data, and quantities are micros."""

    sku: Small
    kind: Small
    vendor: Small
    origin: Small
    """The location that a transfer leaves."""
    bill: Small
    """The item whose bill an order draws."""
    release_calendar: Small
    """The days on which an order can be released."""
    lead_calendar: Small
    """The days that count towards the lead time."""
    calendar: Small
    """The days on which it can arrive."""
    lead_time: int
    offer: int
    """The vendor's prices in `Network.offers`, or MISSING."""
    step: int
    min_qty: int
    multiple: int
    max_qty: int
    """Whole packs; 0 for no limit."""


def list_options(network: "Network") -> Records[Option]:
    """The usual option of each SKU, at the SKU's own row. Then, by SKU, the other vendors that could step in."""
    skus = network.skus
    kind = np.select([skus["source"] == "buy", skus["source"] == "make"], [PURCHASE, PRODUCTION], TRANSFER)
    usual = options_of(network, np.arange(len(network)), kind, skus["from_location_row"])
    for name in ("release_calendar", "lead_calendar", "calendar"):  # a phantom passes its needs on the same day
        usual[name][skus["phantom"]] = network.every_day
    usual["lead_time"][skus["phantom"]] = usual["max_qty"][skus["phantom"]] = 0
    return joined(usual, _other_vendors(network, usual))


def options_of(network: "Network", rows: np.ndarray, kind: Numbers, origin: Numbers = NONE) -> Records[Option]:
    """For orders that say themselves how they come. They keep their SKUs' lead times and lot terms."""
    skus, calendars = network.skus, network.location_calendars
    here, is_made, origin = skus["location_row"][rows], kind == PRODUCTION, np.where(kind == TRANSFER, origin, NONE)
    step, multiple = skus["step"][rows], skus["multiple"][rows]
    return Option.array(
        len(rows),
        sku=rows,
        kind=kind,
        vendor=np.where(kind == PURCHASE, skus["vendor_row"][rows], NONE),
        origin=origin,
        bill=np.where(is_made, skus["item_row"][rows], NONE),
        release_calendar=calendars[np.where(origin >= 0, origin, here)],
        lead_calendar=np.where(is_made, calendars[here], network.every_day),
        calendar=calendars[here],
        lead_time=skus["lead_time_days"][rows],
        offer=skus["offer"][rows],
        step=step,
        min_qty=skus["min_qty"][rows],
        multiple=multiple,
        max_qty=_whole_packs(skus["max_qty"][rows], multiple, step),
    )


def transfers(network: "Network", origins: np.ndarray, rows: np.ndarray) -> Records[Option]:
    """From each origin to each SKU, in its own lead time from its usual source, else in the lane's.

    A lane stands for the way back too, unless that has one of its own. With no lane, a SKU that is supplied by
    transfer is taken to wait as long as usual, and any other not at all.
    """
    skus, lanes, locations = network.skus, network.master.lanes, network.master.locations["location"]
    lanes = take(lanes, lanes["lead_time_days"] != MISSING)
    start, end = positions(lanes["from_location"], locations), positions(lanes["location"], locations)
    ways = np.append(start * len(locations) + end, end * len(locations) + start)
    by_lane = pick(
        np.tile(lanes["lead_time_days"], 2), find(origins * len(locations) + skus["location_row"][rows], ways)
    )
    usual, options = (
        np.where(skus["source"][rows] == "transfer", skus["lead_time_days"][rows], 0),
        options_of(network, rows, TRANSFER, origins),
    )
    options["lead_time"] = np.where(skus["from_location_row"][rows] == origins, usual, coalesce(by_lane, usual))
    return options


def _other_vendors(network: "Network", usual: Records[Option]) -> Records[Option]:
    """Those with a lead time, where the SKU names no vendor. Its own lot terms hold for every vendor."""
    typed, terms = network.master.skus, offer_terms(network.offers)
    free = np.flatnonzero((usual["kind"] == PURCHASE) & ~typed["vendor"].astype(bool))
    place, offer = members(group_starts(terms["item"], len(network.bills.has_bill)), network.skus["item_row"][free])
    kept = (terms["offer"][offer] != usual["offer"][free[place]]) & (terms["lead_time_days"][offer] != MISSING)
    rows, offer = free[place[kept]], offer[kept]

    def term(name: str) -> np.ndarray:
        return coalesce(typed[name][rows], pick(terms[name], offer), 0)

    others = usual[rows]
    others["vendor"] = positions(terms["vendor"][offer], network.master.vendors["vendor"])
    others["offer"], others["lead_time"] = terms["offer"][offer], terms["lead_time_days"][offer]
    others["min_qty"] = term("min_qty")
    others["multiple"] = pack_sizes(term("multiple"), terms["counted_unit"][offer], others["step"])
    others["max_qty"] = _whole_packs(term("max_qty"), others["multiple"], others["step"])
    return others


def _whole_packs(most: np.ndarray, multiple: np.ndarray, step: np.ndarray) -> np.ndarray:
    most, pack = coalesce(most, 0), np.maximum(multiple, step)
    return np.where(most >= pack, most // pack * pack, most)
