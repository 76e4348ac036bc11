"""The company's SKUs as a chain of stages, in calendar days."""

import numpy as np

from domain.columns import MISSING, coalesce
from domain.fields import MAX_DAYS
from engine.inventory.placement.chain import Chain
from engine.inventory.policies.exposure import Exposure
from engine.network import Network


def chain_of(network: Network, exposure: Exposure, fixed: np.ndarray) -> Chain:
    """The stock of the `fixed` SKUs cannot follow, so they deliver at once and must be supplied at once."""
    demand, skus = exposure.demand, network.skus
    links = [np.column_stack([draw["child"], draw["parent"]])[draw["ratio"] > 0] for draw in demand.draws]
    has_customers = demand.dependent_share < 1 - 1e-9
    longest = np.where(has_customers, coalesce(skus["customer_wait_days"][demand.rows], 0), MAX_DAYS) * ~fixed
    phantom = skus["phantom"][demand.rows]
    for supplier, receiver in (level.T for level in links):
        np.minimum.at(longest, supplier, np.where((phantom | fixed)[receiver], longest[receiver], MAX_DAYS))
    suppliers, receivers = np.concatenate([np.zeros((0, 2), np.int64), *links]).T
    return Chain(exposure.days * ~phantom, longest, suppliers, receivers, -network.levels[demand.rows])


def service_in_force(network: Network, exposure: Exposure, chain: Chain) -> np.ndarray:
    """A phantom holds nothing, so it passes on whatever it waits."""
    rows = exposure.demand.rows
    return chain.kept(
        np.where(network.skus["phantom"][rows], MAX_DAYS, coalesce(network.skus["service_days"][rows], 0))
    )


def with_typed_levels(network: Network, rows: np.ndarray) -> np.ndarray:
    skus = network.skus
    typed = (skus["order_point"] != MISSING) | (skus["order_level"] != MISSING) | (skus["lot_rule"] == "order_up_to")
    return (typed & (skus["policy"] == "order_point"))[rows]
