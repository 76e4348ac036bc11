"""Safety stock, order quantity, order point and order level of each SKU. A typed value wins."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from domain.calendar import DAYS_A_MONTH
from domain.columns import MISSING, Columns, as_floats, as_micros, coalesce, find, pick, take
from domain.settings.safety import SafetySettings
from engine.inventory.policies.choice import Choice, choose_methods
from engine.inventory.policies.company import CompanyFigures
from engine.inventory.policies.exposure import Exposure, exposure_of
from engine.inventory.policies.reach import SkuDemand
from engine.inventory.policies.service_times import chain_of, service_in_force, with_typed_levels
from engine.inventory.policies.shelf_life import expected_waste
from engine.inventory.policies.targets import MODELLED, modelled_triggers, triggers_as_short
from engine.inventory.policies.textbook import NORMAL_METHODS, normal_stock, poisson_points
from engine.network import Network
from engine.numerics.portions import cover
from engine.order_quantity import fit_order_levels, usual_lots

_LARGEST = 1e12


@dataclass(frozen=True)
class Policies:
    columns: Columns
    """Those of the table policies."""
    warnings: list[str]


def stock_policies(
    network: Network, rows: np.ndarray, demand: SkuDemand, figures: CompanyFigures, targets: Columns
) -> Policies:
    """For the SKUs `rows`, given the demand that reaches them and the table fill_targets."""
    model, place = StockModel(network, demand, figures, targets), find(rows, demand.rows)
    computed = {name: pick(values, place) for name, values in model.in_force().items()}
    computed["lot"][place < 0] = _lots_without_demand(network, rows[place < 0])
    columns = _with_typed(take(network.skus, rows), computed)
    columns["waste"], warnings = expected_waste(network, demand, columns)
    return Policies(columns, [*model.choice.warnings, *warnings])


class StockModel:
    """The controls of the SKUs that demand reaches: each for its own lead time and review, or for another time."""

    def __init__(self, network: Network, demand: SkuDemand, figures: CompanyFigures, targets: Columns) -> None:
        self.network, self._figures, self._targets = network, figures, targets
        self.exposure = exposure_of(network, demand, figures)
        self.choice = choose_methods(network, self.exposure, targets)
        triggers, self._fill, self._shorts = modelled_triggers(network, self.exposure, self.choice, figures, targets)
        self._alone = _computed(network, self.exposure, self.choice, triggers, self._fill)

    @cached_property
    def is_fixed(self) -> np.ndarray:
        """Whose stock would be the same however long it had to last."""
        rows, skus = self.exposure.demand.rows, self.network.skus
        at_risk = self.exposure.covering(self.exposure.days + 1)
        unmoved = np.isin(
            choose_methods(self.network, at_risk, self._targets).method, ("none", "typed", "months_supply")
        )
        # What ends, or comes as an output of something else, has no lead time of its own to pass on.
        unordered = ~skus["gets_orders"] | skus["is_driven"] | ~np.isnat(skus["ends"])
        return (unmoved | with_typed_levels(self.network, rows) | unordered[rows]) & ~skus["phantom"][rows]

    def in_force(self) -> Columns:
        """With the SKUs' service_days, if they have any."""
        if not (self.network.skus["service_days"][self.exposure.demand.rows] > 0).any():
            return self._alone
        chain = chain_of(self.network, self.exposure, self.is_fixed)
        controls = self._covering(chain.net_times(service_in_force(self.network, self.exposure, chain)))
        # What is booked within the customers' notice comes off the stock position, so it needs no cover.
        notice = self.network.skus["notice_days"][self.exposure.demand.rows] / DAYS_A_MONTH
        return controls | {name: controls[name] - self.exposure.expected(notice) for name in ("expected", "point")}

    def safety_stocks(self, days: np.ndarray) -> np.ndarray:
        """As they would be stored, if each had to last for so many days."""
        skus = take(self.network.skus, self.exposure.demand.rows)
        return as_floats(_with_typed(skus, self._covering(days))["safety_stock"])

    def _covering(self, days: np.ndarray) -> Columns:
        """Each SKU keeps the fill that it has alone. The forecast still flows, so an order point holds all of it."""
        network, exposure, alone = self.network, self.exposure.covering(days), self._alone
        choice, moved = choose_methods(network, exposure, self._targets), (days != self.exposure.days) & ~self.is_fixed
        choice.method[~moved] = "none"
        triggers = triggers_as_short(network, exposure, choice, self._figures, self._shorts)
        other = _computed(network, exposure, choice, triggers, self._fill)
        other["point"] += alone["expected"] - other["expected"]
        other["method"][days == 0] = "passes_on"
        kept = ("expected", "lot")
        moved &= ~network.skus["phantom"][exposure.demand.rows]
        return alone | {name: np.where(moved, other[name], alone[name]) for name in alone if name not in kept}


def _computed(network: Network, exposure: Exposure, choice: Choice, triggers: np.ndarray, fill: np.ndarray) -> Columns:
    """In stock units, for the SKUs that demand reaches. `point` is NaN where it follows from the safety stock."""
    demand, method, step = exposure.demand, choice.method.copy(), exposure.step
    expected = exposure.expected(exposure.months)
    safety, for_delays, point = np.zeros(len(step)), np.full(len(step), np.nan), np.full(len(step), np.nan)

    if len(among := np.flatnonzero(method == "months_supply")):
        default = SafetySettings.of(network.master.settings).months_supply
        safety[among] = cover(
            demand.forecast[among], coalesce(network.skus["months_supply"][demand.rows[among]], default)
        )
    if len(among := np.flatnonzero(np.isin(method, NORMAL_METHODS))):
        stock = normal_stock(network, exposure, choice, among)
        safety[among], for_delays[among] = stock.safety_stock + stock.safety_time_stock, stock.safety_time_stock
        method[among[stock.truncated]] = "truncated_" + method[among[stock.truncated]]
    if len(among := np.flatnonzero(method == "poisson")):
        point[among] = poisson_points(exposure, choice.fill_rate[among], among)
    point = coalesce(point, triggers - step)
    method[np.isin(method, MODELLED) & np.isnan(triggers)] = "dormant"

    early = network.skus["safety_days"][demand.rows] / DAYS_A_MONTH
    ahead = exposure.expected(exposure.months + early) - expected if early.any() else 0
    has_target = np.isin(choice.method, (*MODELLED, "percent_fill", "poisson")) & (method != "dormant")
    return {
        "method": method,
        "fill_rate": np.where(has_target, fill.round(4), np.nan),
        "safety": coalesce((point + step - expected).clip(0), safety),
        "for_delays": for_delays,
        "expected": expected + ahead,
        "point": point + ahead,
        "lot": np.where(method == "dormant", _lots_without_demand(network, demand.rows), exposure.lot),
        "keeps_one": np.isin(choice.method, NORMAL_METHODS) & (expected > 0),
    }


def _lots_without_demand(network: Network, rows: np.ndarray) -> np.ndarray:
    return usual_lots(network, rows, np.zeros(len(rows)))


def _with_typed(skus: Columns, computed: Columns) -> Columns:
    step = skus["step"]

    def rounded(quantity: np.ndarray) -> np.ndarray:
        micros = as_micros(quantity.clip(-_LARGEST, _LARGEST))
        return np.where(micros == MISSING, MISSING, (micros + step // 2) // step * step)

    safety = coalesce(as_floats(skus["safety_stock"]), computed["safety"], 0)
    set_point = coalesce(as_floats(skus["order_point"]), computed["point"])
    raw_point, lot = coalesce(set_point, coalesce(computed["expected"], 0) + safety), computed["lot"]
    level = np.where(
        np.isnan(set_point),
        np.maximum(rounded(raw_point + lot), step * computed["keeps_one"]),  # nothing is filled from an empty shelf
        coalesce(skus["order_point"], rounded(raw_point)) + np.maximum(rounded(lot), step),
    )
    up_to = np.where(skus["lot_rule"] == "order_up_to", skus["lot_size"], MISSING)
    level = coalesce(skus["order_level"], up_to, level)
    point = coalesce(skus["order_point"], np.minimum(rounded(raw_point), level - step))
    level = np.where(up_to == MISSING, fit_order_levels(skus, point, level), level)
    reorders = skus["policy"] == "order_point"
    return {
        "sku_id": skus["id"],
        "safety_stock": coalesce(skus["safety_stock"], rounded(safety)),
        "order_quantity": np.where(reorders, level - point, np.where(lot > 0, rounded(lot), MISSING)),
        "order_point": np.where(reorders, point, MISSING),
        "order_level": np.where(reorders, level, MISSING),
        "method": np.where(skus["safety_stock"] == MISSING, coalesce(computed["method"], "none"), "typed"),
        "fill_rate": computed["fill_rate"],
        "safety_time_stock": rounded(computed["for_delays"]),
    }
