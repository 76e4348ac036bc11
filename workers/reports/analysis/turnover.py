"""Usage, stock and turnover by group of SKUs."""

from typing import Literal

import numpy as np

from domain.columns import Columns, as_floats, coalesce, texts
from engine.inventory.classes import usage_weights
from engine.numerics.portions import ratio
from persistence.database import Connection
from workers.reports.analysis.classes import sku_classes

Grouping = Literal["class", "abc", "xyz", "location", "family"]


def group_turnover(connection: Connection, by: Grouping, location: str | None = None) -> Columns:
    """The columns of `GroupTurnover`. A SKU without a family is in the group with no name."""
    skus = sku_classes(connection, None, location)
    labels = skus["abc"] + skus["xyz"] if by == "class" else coalesce(skus[by], "")
    names, group, count = np.unique(labels.astype(str), return_inverse=True, return_counts=True)
    weight = usage_weights(as_floats(skus["unit_cost"]))
    usage, stock, planned = (
        np.bincount(group, weight * as_floats(skus[name]).clip(0))
        for name in ("yearly_demand", "on_hand", "planned_stock")
    )
    return {
        "group": texts(name or None for name in names.tolist()),
        "skus": count,
        "yearly_usage": usage.round(2),
        "share": ratio(usage, np.full(len(usage), usage.sum()), np.nan).round(4),
        "stock": stock.round(2),
        "turnover": ratio(usage, stock, np.nan).round(2),
        "planned_stock": planned.round(2),
        "planned_turnover": ratio(usage, planned, np.nan).round(2),
    }
