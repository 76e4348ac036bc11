"""Safety stock, order quantity, order point and order level of each SKU. A typed value wins."""

from dataclasses import dataclass

import numpy as np

from domain.calendar import DAYS_A_MONTH
from domain.columns import MISSING, Columns, as_floats, as_micros, coalesce, find, pick, take
from domain.settings.safety import SafetySettings
from engine.inventory.policies.choice import Choice, choose_methods
from engine.inventory.policies.company import CompanyFigures
from engine.inventory.policies.exposure import Exposure, exposure_of
from engine.inventory.policies.reach import SkuDemand
from engine.inventory.policies.targets import MODELLED, modelled_triggers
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
    exposure = exposure_of(network, demand, figures)
    choice = choose_methods(network, exposure, targets)
    place = find(rows, demand.rows)
    computed = {
        name: pick(values, place) for name, values in _computed(network, exposure, choice, figures, targets).items()
    }
    computed["lot"][place < 0] = _lots_without_demand(network, rows[place < 0])
    return Policies(_with_typed(take(network.skus, rows), computed), choice.warnings)


def _computed(
    network: Network, exposure: Exposure, choice: Choice, figures: CompanyFigures, targets: Columns
) -> Columns:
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
    triggers, fill = modelled_triggers(network, exposure, choice, figures, targets)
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
