"""Which method sets each SKU's safety stock, and with what target."""

from dataclasses import dataclass

import numpy as np

from domain.columns import MISSING, Columns, as_floats, coalesce, is_missing, pick, positions
from domain.settings.safety import SafetySettings
from engine.inventory.policies.exposure import Exposure
from engine.network import Network
from engine.network.defaults import SkuField
from engine.numerics.portions import ratio

_NAMES_IN_A_WARNING = 3


@dataclass(frozen=True)
class Choice:
    """For the SKUs of an `Exposure`."""

    method: np.ndarray
    fill_rate: np.ndarray
    family: np.ndarray
    """The row in fill_targets, or -1."""
    lagrange_parameter: np.ndarray
    cost_bar: np.ndarray
    """For least_cost: the pieces a month that one more in stock must fill to pay for itself."""
    pool: np.ndarray
    """The name of the group with which it keeps one target. Empty: it keeps its own."""
    in_money: np.ndarray
    """Whether that group holds the least money, and not the fewest pieces."""
    warnings: list[str]


def choose_methods(network: Network, exposure: Exposure, targets: Columns) -> Choice:
    rows, settings = exposure.demand.rows, SafetySettings.of(network.master.settings)

    def field(name: SkuField) -> np.ndarray:
        return network.skus[name][rows]

    family = positions(network.master.items["family"], targets["family"])[field("item_row")]
    own_fill, family_fill = network.master.skus["fill_rate"][rows], pick(targets["fill_rate"], family)
    parameter = coalesce(pick(targets["lagrange_parameter"], family), settings.lagrange_parameter)
    priced, shortage_cost = field("unit_cost") > 0, coalesce(as_floats(field("shortage_cost")), settings.shortage_cost)

    implied = np.select(
        [~np.isnan(field("months_supply")), ~np.isnan(field("service_level")), field("shortage_cost") > 0],
        ["months_supply", "service_level", "least_cost"],
        settings.safety_method,
    )
    method = np.where(field("safety_method") == "auto", implied, field("safety_method"))
    at_risk = exposure.demand.has_history & (exposure.months > 1e-9)
    method[field("phantom") | (~at_risk & (method != "months_supply"))] = "none"
    method[field("safety_stock") != MISSING] = "typed"

    warnings = []
    for name, lacking, what in (
        ("lagrange", np.isnan(parameter), "a lagrange_parameter"),
        ("lagrange", ~priced, "a unit_cost"),
        ("least_cost", ~(shortage_cost > 0), "a shortage_cost"),
        ("least_cost", ~priced, "a unit_cost"),
    ):
        if len(unfit := np.flatnonzero((method == name) & lacking)):
            names = ", ".join(network.name(row) for row in rows[unfit[:_NAMES_IN_A_WARNING]])
            more = " and others" if len(unfit) > _NAMES_IN_A_WARNING else ""
            warnings.append(f"The safety_method {name} needs {what}. The method auto is used for {names}{more}.")
            method[unfit] = "auto"
    method[(method == "auto") & np.isnan(own_fill) & ~np.isnan(family_fill) & priced] = "family"

    shares = (method == "auto") & np.isnan(family_fill) & keeps_company_target(network)[rows]
    in_money = (method == "family") | (shares & priced & (settings.least_stock == "value"))
    pools = np.array(["company", "hubs", "company in money", "hubs in money"], object)
    pool = np.where(shares, pools[(exposure.demand.dependent_share > 0.5) + 2 * in_money], "")
    pool[method == "family"] = "family " + targets["family"][family[method == "family"]]
    cost_bar = ratio(field("unit_cost") * field("holding_rate") / 12, shortage_cost, np.nan)
    fill = coalesce(own_fill, family_fill, field("fill_rate"))
    return Choice(method, fill, family, parameter, np.where(priced, cost_bar, np.nan), pool, in_money, warnings)


def keeps_company_target(network: Network) -> np.ndarray:
    """For each SKU, whether it names no method, stock or target of its own."""
    skus = network.skus
    typed = (network.master.skus["fill_rate"], skus["safety_stock"], skus["months_supply"], skus["service_level"])
    # One missing part stops a whole product, so a component cannot make up for another.
    return (
        np.all([is_missing(values) for values in typed], axis=0)
        & (skus["safety_method"] == "auto")
        & ~is_component(network)
    )


def is_component(network: Network) -> np.ndarray:
    """For each SKU, whether its item is in any bill."""
    return np.isin(network.skus["item_row"], network.bills.lines["component"])
