"""The ways in which a SKU can be had. Whatever dates, sizes or explodes an order reads its option, not its SKU."""

from typing import TYPE_CHECKING

import numpy as np

from domain.columns import MISSING, coalesce, find, pick, positions, take, texts
from engine.network.bills import ALWAYS_FROM, ALWAYS_TO
from engine.network.defaults import Skus
from engine.numerics import Numbers
from engine.records import Record, Records, Small, joined

if TYPE_CHECKING:
    from engine.network.build import Network
    from engine.network.sources import Sources

PURCHASE, PRODUCTION, TRANSFER = range(3)
KINDS = texts(["purchase", "production", "transfer", "successor", "substitute", "output"])
"""The last three are those of `engine.network.ties`."""
NONE = -1


class Option(Record):
    """Rows are those of the network or of the master data, and quantities are micros."""

    sku: Small
    kind: Small
    vendor: Small
    origin: Small
    """The location that a transfer leaves."""
    bill: Small
    """The bill that an order draws. A purchase that has one is subcontracted."""
    release_calendar: Small
    """The days on which an order can be released."""
    lead_calendar: Small
    """The days that count towards the lead time."""
    calendar: Small
    """The days on which it can arrive."""
    open_calendar: Small
    """The release calendar without the vendor's closures; NONE if it has none."""
    lead_time: int
    per_day: int
    """Each so much of an order's quantity adds a day to the lead time; 0 for none."""
    good_share: int
    """The yield."""
    offer: int
    """The vendor's prices in `Network.offers`, or MISSING."""
    step: int
    min_qty: int
    multiple: int
    max_qty: int
    """Whole packs; 0 for no limit."""
    number: Small = 0
    """Among its SKU's sources."""
    priority: Small = 0
    rank: Small = 0
    valid_from: Small = int(ALWAYS_FROM.astype(np.int64))
    """This and the next count days from 1970."""
    valid_to: Small = int(ALWAYS_TO.astype(np.int64))
    share: int = 0
    weekly_limit: int = 0


def list_options(network: "Network") -> Records[Option]:
    """The usual option of each SKU, at the SKU's own row. Then the other sources by SKU, and then one for each tie."""
    skus, sources, ties = network.skus, network.sources, network.ties
    usual, sourced = _options(network, np.arange(len(network)), skus), _options(network, sources["sku"], sources)
    for name in ("number", "priority", "rank", "valid_from", "valid_to", "share", "weekly_limit"):
        sourced[name] = sources.by_any_name[name].astype(np.int64)
    usual[sources["sku"][sources["number"] == 0]] = sourced[sources["number"] == 0]
    usual[skus["phantom"]] = _at_once(network, usual[skus["phantom"]])
    tied = _at_once(network, options_of(network, ties["sku"], PRODUCTION))
    tied["kind"], tied["bill"] = ties["kind"], NONE
    return joined(usual, sourced[sources["number"] > 0], tied)


def options_of(
    network: "Network", rows: np.ndarray, kind: Numbers, origin: Numbers = NONE, vendor: np.ndarray | None = None
) -> Records[Option]:
    """For orders that say themselves how they come. They keep their SKUs' lead times and lot terms."""
    skus = take(network.skus, rows)
    skus |= {"from_location_row": np.broadcast_to(origin, len(rows))}
    skus |= {"bill": np.where(kind == PRODUCTION, np.where(skus["bill"] >= 0, skus["bill"], skus["item_row"]), NONE)}
    skus |= {"vendor_row": skus["vendor_row"] if vendor is None else np.where(vendor >= 0, vendor, skus["vendor_row"])}
    return _options(network, rows, skus, kind)


def _options(
    network: "Network", rows: np.ndarray, skus: "Skus | Sources", kind: Numbers | None = None
) -> Records[Option]:
    if kind is None:
        kind = np.select([skus["source"] == "make", skus["source"] == "transfer"], [PRODUCTION, TRANSFER], PURCHASE)
    days, origin = network.days, np.where(kind == TRANSFER, skus["from_location_row"], NONE)
    here, vendor = days.of_locations[skus["location_row"]], np.where(kind == PURCHASE, skus["vendor_row"], NONE)
    step, multiple = skus["step"], skus["multiple"]
    return Option.array(
        len(rows),
        sku=rows,
        kind=kind,
        vendor=vendor,
        origin=origin,
        bill=skus["bill"],
        release_calendar=np.where(origin >= 0, days.of_locations[origin], days.ordering[vendor, here]),
        lead_calendar=np.where(kind == PRODUCTION, here, days.working[vendor]),
        calendar=here,
        open_calendar=days.ordering_if_open[vendor, here],
        lead_time=skus["lead_time_days"],
        per_day=skus["units_per_day"],
        good_share=skus["yield"],
        offer=skus["offer"],
        step=step,
        min_qty=skus["min_qty"],
        multiple=multiple,
        max_qty=_whole_packs(skus["max_qty"], multiple, step),
    )


def _at_once(network: "Network", options: Records[Option]) -> Records[Option]:
    """A phantom passes any quantity on the same day, and so does a tie."""
    for name in ("release_calendar", "lead_calendar", "calendar"):
        options[name] = network.every_day
    for name in ("lead_time", "per_day", "min_qty", "multiple", "max_qty"):
        options[name] = 0
    options["step"] = 1
    return options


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


def _whole_packs(most: np.ndarray, multiple: np.ndarray, step: np.ndarray) -> np.ndarray:
    most, pack = coalesce(most, 0), np.maximum(multiple, step)
    return np.where(most >= pack, most // pack * pack, most)
