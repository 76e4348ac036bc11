"""What each SKU's planned orders add up to."""

import numpy as np

from domain.columns import MISSING, Columns, find, pick, take
from domain.quantity import SCALE
from engine.network import Network
from engine.network.options import KINDS


def order_totals(sku_ids: np.ndarray, orders: Columns) -> Columns:
    """One row per SKU: the totals of all its orders, and of those on its first release day. `orders` are by sku_id."""
    starts = _starts(orders["sku_id"])
    place, counts = find(sku_ids, orders["sku_id"][starts]), np.diff(starts, append=len(orders["sku_id"]))
    first_release = _least(orders["release"], starts)
    first = take(orders, np.flatnonzero(orders["release"] == np.repeat(first_release, counts)))
    firsts, unpriced = _starts(first["sku_id"]), orders["cost"] == MISSING
    first_costs = np.where(first["cost"] == MISSING, 0, first["cost"])
    has_cost = np.logical_or.reduceat(first["cost"] != MISSING, firsts)
    has_cost &= np.add.reduceat(first_costs, firsts, dtype=float) < 2.0**63
    sums = {
        "orders": counts,
        "late_orders": np.add.reduceat(orders["days_late"] > 0, starts, dtype=np.int64),
        "unpriced_orders": np.add.reduceat(unpriced, starts, dtype=np.int64),
        "cost": np.add.reduceat(np.where(unpriced, 0.0, orders["cost"]), starts) / SCALE,
        "first_quantity": np.add.reduceat(first["quantity"], firsts),
        "first_days_late": np.maximum.reduceat(first["days_late"], firsts),
    }
    may_be_empty = {
        "first_release": first_release,
        "first_due": _least(first["due"], firsts),
        "first_cost": np.where(has_cost, np.add.reduceat(first_costs, firsts), MISSING),
    }
    return {name: np.append(values, 0)[place] for name, values in sums.items()} | {
        name: pick(values, place) for name, values in may_be_empty.items()
    }


def source_totals(network: Network, sku_ids: np.ndarray, orders: Columns) -> Columns:
    """The same for each source of those among the SKUs that have several, or a named one."""
    sources = take(network.sources, np.isin(network.sources["id"], sku_ids))
    keys, options = (
        sources["id"] << 20 | sources["number"],
        network.source_options[np.isin(network.sources["id"], sku_ids)],
    )
    own = take(orders, np.isin(orders["sku_id"], sources["id"]) if len(keys) else slice(0))
    own["sku_id"] = own["sku_id"] << 20 | own["option"]
    return {
        "sku_id": sources["id"],
        "option": sources["number"],
        "source": sources["name"],
        "kind": KINDS[network.options["kind"][options]],
        **{name: sources[name] for name in ("vendor", "from_location")},
        **order_totals(keys, take(own, np.argsort(own["sku_id"], kind="stable"))),
    }


def _starts(sku_ids: np.ndarray) -> np.ndarray:
    return np.flatnonzero(np.concatenate([sku_ids[:1] == sku_ids[:1], sku_ids[1:] != sku_ids[:-1]]))


def _least(dates: np.ndarray, starts: np.ndarray) -> np.ndarray:
    return np.minimum.reduceat(dates.view(np.int64), starts).view(dates.dtype)
