"""What a buyer would refuse, or want to look at twice, among the first day's purchases."""

import shlex
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal

import numpy as np

from domain.columns import Columns, coalesce, is_missing, take
from domain.quantity import format_micros, from_micros
from domain.settings.forecasting import ForecastSettings
from engine.forecasting.charges import looks_like_a_charge
from engine.network import Network
from persistence.database import Connection
from persistence.planned.first_buys import load_first_buys

_SILENT_DAYS = 183
_LISTED = 5


@dataclass(frozen=True)
class DoubtfulBuy:
    item: str
    location: str
    description: str | None
    quantity: Decimal
    reason: str


@dataclass(frozen=True)
class Doubt:
    kind: str
    """not_goods, overbuy, silent, one_off or above_sales."""
    skus: int
    message: str
    largest: list[DoubtfulBuy]


def find_doubts(connection: Connection, network: Network, day: date) -> list[Doubt]:
    """The gravest kind first. A SKU is named under one kind only."""
    buys = load_first_buys(connection, day)
    rows = network.rows_of(buys["sku_id"])
    buys, rows = take(buys, rows >= 0), rows[rows >= 0]
    buys |= {name: network.skus[name][rows] for name in ("item", "location")}
    buys["description"] = network.master.items["description"][network.skus["item_row"][rows]]
    # Where other SKUs, a like item or a planner's figure ask for it, its own sales prove nothing.
    on_its_sales = ~is_missing(buys["last_sale"]) & ~np.isin(rows, network.links["child"]) & ~buys["is_typed"]
    on_its_sales &= is_missing(network.skus["like"][rows]) & (buys["order_level"] > 0)
    is_charge = ~is_missing(buys["last_sale"])
    names = coalesce(buys["description"], buys["item"])[is_charge].tolist()
    verdicts = {name: looks_like_a_charge(name) for name in set(names)}
    is_charge[is_charge] = [verdicts[name] for name in names]

    known = ForecastSettings.of(network.master.settings).non_stock
    codes = shlex.quote(",".join(sorted({*known, *buys["item"][is_charge]})))
    wanted = np.minimum(buys["quantity"], buys["order_level"])
    kinds = {
        "not_goods": (
            is_charge,
            "Bought, but named like postage, a fee or a correction. To take these out of the plan: "
            f"plenish settings non_stock_items {codes}",
        ),
        "overbuy": (buys["is_overbuy"], "Bought for far longer than needed. The overbuy exceptions name the causes."),
        "silent": (
            on_its_sales & (buys["last_sale"] < np.datetime64(day - timedelta(_SILENT_DAYS))),
            "Bought with no sale for six months. For an item that has been given up, set its policy to none.",
        ),
        "one_off": (
            on_its_sales & (2 * buys["largest_sale"] > buys["sold"]) & (wanted > buys["sold"] - buys["largest_sale"]),
            "Bought on the strength of one sale. If it will not come again, set the policy to none.",
        ),
        "above_sales": (
            on_its_sales & (wanted > buys["sold"]),
            "Bought for more than has ever been sold, mostly because the item is new or rising.",
        ),
    }
    doubts, named = [], np.zeros(len(rows), bool)
    for kind, (found, message) in kinds.items():
        if (found := found & ~named).any():
            doubts.append(Doubt(kind, int(found.sum()), message, _largest(take(buys, found))))
            named |= found
    return doubts


def _largest(buys: Columns) -> list[DoubtfulBuy]:
    largest = take(buys, np.lexsort((-buys["quantity"], -coalesce(buys["cost"], 0)))[:_LISTED])
    reasons = [
        "" if np.isnat(last) else f"{format_micros(sold)} sold in all, last on {last}"
        for sold, last in zip(largest["sold"], largest["last_sale"], strict=True)
    ]
    quantities = map(from_micros, largest["quantity"])
    return list(map(DoubtfulBuy, largest["item"], largest["location"], largest["description"], quantities, reasons))
