"""States (Q, r) policies and production rates in the terms of the compiled plan."""

import numpy as np

from domain.calendar import DAYS_A_YEAR
from domain.columns import Columns, coalesce
from domain.quantity import SCALE


def kernel_lot_terms(skus: Columns, fields: Columns) -> Columns:
    """What to change in the SKUs' kernel fields.

    The plan buys the multiple nearest to level − position. With the multiple Q and the level r + Q/2, that is the
    fewest lots of Q that lift the position above r.
    """
    in_lots, point = skus["reorder_rule"] == "qr", fields["order_point"]
    pack = np.maximum(fields["multiple"], fields["step"])
    lot = -(-np.maximum(fields["order_level"] - point, 1) // pack) * pack
    return {
        "multiple": np.where(in_lots, lot, fields["multiple"]),
        "order_level": np.where(in_lots, point + (lot + 1) // 2, fields["order_level"]),
        "daily_output": coalesce(skus["yearly_output"], 0) * SCALE / DAYS_A_YEAR,
    }
