"""Says why a planned order has its source."""

import numpy as np

from domain.columns import Columns, find, take
from engine.mrp.kernel import records
from engine.network import Network
from engine.view import PlanView


def source_names(sources: Columns) -> np.ndarray:
    """Of rows of `Network.sources`. One that is only a vendor of its item goes by the vendor's code."""
    return np.where(sources["name"].astype(bool), sources["name"], sources["vendor"])


class SourceReasons:
    """For the `orders` of `PlanView.reasons`, each named by its place."""

    def __init__(self, plan: PlanView, orders: Columns) -> None:
        self._times, self._orders = plan.times, orders
        network: Network = plan.network
        own = np.isin(network.sources["sku"], orders["row"])
        self._sources = take(network.sources.by_any_name, own) | {"option": network.source_options[own]}
        self._sources["name"] = source_names(self._sources)

    def of_order(self, place: int) -> dict[str, str | None]:
        """Its `source` and `source_reason`; nothing if its SKU has only the source of its own fields."""
        order = {name: cells[place] for name, cells in self._orders.items()}
        own, preferred = find(np.array([order["option"], order["preferred"]]), self._sources["option"])
        if own < 0:
            return {}
        name, first = self._sources["name"][[own, preferred]]
        if not order["is_netted"]:
            reason = "the finite plan has it from this source"
        elif order["choice"] == records.STEPS_IN:
            reason = f"it steps in, as {first} cannot deliver before {self._times.date(order['until'])}"
        elif order["choice"] == records.OVERFLOW:
            reason = f"{first} has reached its limit for that week, and this is the next source that is in time"
        else:
            reason = self._preference(own, self._times.dates(order["release"]))
        return {"source": name, "source_reason": reason}

    def _preference(self, own: int, day: np.ndarray) -> str:
        sources = self._sources
        others = take(sources, (sources["sku"] == sources["sku"][own]) & (sources["option"] != sources["option"][own]))
        if not len(others["sku"]):
            return "it is the only source"
        valid = take(others, (others["valid_from"] <= day) & (day <= others["valid_to"]))
        if not len(valid["sku"]):
            return f"it is the only source that is valid on {day}"
        if (is_better := valid["priority"] < sources["priority"][own]).any():
            return (
                f"an order from {_named(valid, is_better)} would be released outside its validity, or expire too soon"
            )
        if not (is_equal := valid["priority"] == sources["priority"][own]).any():
            return f"it ranks before {_named(valid, ~is_equal)}"
        if share := sources["share"][own]:
            return f"it is furthest behind its share of {share / (share + valid['share'][is_equal].sum()):.0%}"
        return f"it costs no more than {_named(valid, is_equal)} for this order"


def _named(sources: Columns, chosen: np.ndarray) -> str:
    return ", ".join(sources["name"][chosen])
