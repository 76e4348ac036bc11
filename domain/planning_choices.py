"""The words that choose how a SKU is planned."""

from typing import Literal

Policy = Literal["mrp", "mps", "order_point", "base_stock", "qr", "none"]
VendorChoice = Literal["priority", "cost"]
Measure = Literal["value", "pieces", "weight", "volume"]
OrderKind = Literal["purchase", "production", "transfer"]
SourceKind = Literal["buy", "make", "transfer", "subcontract"]
LotRule = Literal[
    "lot_for_lot",
    "fixed",
    "period",
    "order_up_to",
    "eoq",
    "silver_meal",
    "least_unit_cost",
    "part_period_balancing",
    "wagner_whitin",
]


RULES_WITHOUT_COSTS: tuple[LotRule, ...] = ("lot_for_lot", "fixed", "period", "order_up_to")
