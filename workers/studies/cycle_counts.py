"""Today's cycle counts, and how accurate the counts so far found the records."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

import numpy as np

from domain.columns import Columns, as_floats, coalesce, find, pick, stack, take, texts
from domain.settings.logistics import CountMethod, CountsADay, CountSettings
from engine.counting.lists import Store, draw_counts
from engine.inventory.classes import usage_weights
from engine.network import Network
from engine.numerics.rounding import TOLERANCE
from persistence.database import Connection, Database
from persistence.facts.company import load_settings
from persistence.facts.count_lists import load_count_list, store_count_list
from persistence.facts.deliveries import load_stock_counts
from persistence.facts.inputs import read_input
from workers.loading.naming import checked, require_known
from workers.loading.network import load_network
from workers.reports.analysis.classes import sku_classes

AccuracyBy = Literal["month", "location", "abc", "item"]


@dataclass(frozen=True)
class CountList:
    method: str
    tasks: Columns
    """The columns of `CountTask`."""


@dataclass(frozen=True)
class Accuracy:
    tolerance: float
    groups: Columns
    """The columns of `AccuracyGroup`."""


def count_list(
    database: Database, today: date, location: str | None, method: str | None, per_day: int | None, *, keep: bool
) -> CountList:
    """The first request of a day that may `keep` it draws the list for every location, and later ones read it."""
    with database.read() as connection:
        network, settings = load_network(connection), CountSettings.of(load_settings(connection))
        require_known(network, location=location)
        method = settings.count_method if method is None else checked("method", CountMethod, method)
        per_day = settings.counts_per_day if per_day is None else checked("per_day", CountsADay, per_day)
        settings = settings.model_copy(update={"count_method": method, "counts_per_day": per_day})
        rule = f"{method} {per_day or ''}".strip()
        skus, counts = _classified(connection, network), _counts(connection, network)
        sku_ids = load_count_list(connection, today, rule)
    earlier = take(counts, counts["date"] < np.datetime64(today))
    if not len(sku_ids) and len(sku_ids := _draw(network, skus, earlier, settings, today)) and keep:
        with database.write() as connection:
            if len(stored := load_count_list(connection, today, rule)):
                sku_ids = stored
            else:
                store_count_list(connection, today, rule, sku_ids)

    skus = take(skus, np.isin(network.skus["id"][skus["row"]], sku_ids))
    skus = take(skus, np.argsort(skus["location"].astype(str), kind="stable"))
    skus = skus if location is None else take(skus, skus["location"] == location)
    items = take(network.master.items, network.skus["item_row"][skus["row"]])
    done = _latest(take(counts, counts["date"] == np.datetime64(today)), skus["row"])
    tasks = {name: items[name] for name in ("description", "barcode", "unit")}
    tasks |= {"last_counted": _latest(earlier, skus["row"])["date"], "counted": done["counted"]}
    return CountList(
        settings.count_method, skus | tasks | {"difference": (done["counted"] - done["recorded"]).round(6)}
    )


def record_accuracy(connection: Connection, by: AccuracyBy, since: date, location: str | None) -> Accuracy:
    network = load_network(connection)
    require_known(network, location=location)
    tolerance, counts = CountSettings.of(network.master.settings).count_tolerance, _counts(connection, network)
    here = location is None or network.skus["location"][counts["row"]] == location
    counts = take(counts, (counts["date"] >= np.datetime64(since)) & here)
    if checked("by", AccuracyBy, by) == "month":
        labels = network.settings.months.holding(counts["date"])
    elif by == "abc":
        skus = _classified(connection, network)
        labels = coalesce(pick(skus["abc"], find(counts["row"], skus["row"])), "C")
    else:
        labels = network.skus["item" if by == "item" else "location"][counts["row"]]
    names, group, number = np.unique(labels.astype(str), return_inverse=True, return_counts=True)
    difference = counts["counted"] - counts["recorded"]
    value = difference * coalesce(network.skus["unit_cost"][counts["row"]], 0)
    accurate = np.bincount(group, np.abs(difference) <= tolerance * np.abs(counts["recorded"]) + TOLERANCE)
    groups = {
        "group": texts(names.tolist()),
        "counts": number,
        "accurate": accurate.astype(np.int64),
        "accuracy": (accurate / number).round(4),
        "gained_value": np.bincount(group, value.clip(0)).round(2),
        "lost_value": np.bincount(group, (-value).clip(0)).round(2),
        "net_value": np.bincount(group, value).round(2),
    }
    return Accuracy(tolerance, groups)


def _draw(network: Network, skus: Columns, counts: Columns, settings: CountSettings, today: date) -> np.ndarray:
    value = as_floats(skus["yearly_demand"]) * usage_weights(as_floats(skus["unit_cost"]))
    drawn = [np.zeros(0, np.int64)]
    for location, calendar in zip(network.master.locations["location"], network.location_calendars, strict=True):
        if (here := skus["location"] == location).any():
            rows = skus["row"][here]
            places = {"place": find(counts["row"], rows), "date": counts["date"]}
            own = take(places, places["place"] >= 0)
            store = Store(location, network.calendars[calendar], skus["abc"][here], value[here], own)
            drawn.append(network.skus["id"][rows[draw_counts(store, settings, today)]])
    return np.concatenate(drawn)


def _classified(connection: Connection, network: Network) -> Columns:
    skus = sku_classes(connection, None, None)
    return skus | {"row": network.rows_named(skus["item"], skus["location"])}


def _counts(connection: Connection, network: Network) -> Columns:
    """row, date, recorded and counted, oldest first. A count that was both posted and imported counts once."""
    posted, past = load_stock_counts(connection), read_input(connection, "past_counts")
    posted["row"], past["row"] = (
        network.rows_of(posted["sku_id"]),
        network.rows_named(past["item"], past["location"]),
    )
    keys = [part["row"] << 32 | part["date"].astype(np.int64) + 2**31 for part in (past, posted)]
    past = take(past, ~np.isin(keys[0], keys[1]))
    counts = stack([{name: part[name] for name in ("row", "date", "recorded", "counted")} for part in (past, posted)])
    counts |= {name: as_floats(counts[name]) for name in ("recorded", "counted")}
    counts = take(counts, counts["row"] >= 0)
    return take(counts, np.argsort(counts["date"], kind="stable"))


def _latest(counts: Columns, rows: np.ndarray) -> Columns:
    newest_first = take(counts, slice(None, None, -1))
    return {name: pick(values, find(rows, newest_first["row"])) for name, values in newest_first.items()}
