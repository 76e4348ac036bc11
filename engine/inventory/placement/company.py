"""The service times that hold the least value of safety stock in a company's own network."""

from dataclasses import dataclass, replace

import numpy as np

from domain.columns import coalesce
from engine.inventory.placement.chain import Chain, Costs
from engine.inventory.placement.search import best_placement
from engine.inventory.policies.controls import StockModel
from engine.inventory.policies.service_times import chain_of, service_in_force
from engine.network.groups import connected

_KNOTS = 6
"""Each SKU's safety stock is worked out for so many net times, and read off between them."""


@dataclass(frozen=True)
class Placed:
    """For the SKUs that demand reaches."""

    service_days: np.ndarray
    covered_days: np.ndarray
    safety_stock: np.ndarray


@dataclass(frozen=True)
class CompanyPlacement:
    before: Placed
    after: Placed
    unit_cost: np.ndarray


def place_company(model: StockModel, time_limit: float) -> CompanyPlacement:
    """Each SKU's stock is what its own method would set. A connected group that would not gain stays as it is."""
    network, exposure, rows = model.network, model.exposure, model.exposure.demand.rows
    now = chain_of(network, exposure, model.is_fixed)
    cost, phantom = _unit_costs(network.skus["unit_cost"][rows], model), network.skus["phantom"][rows]
    fixed = model.is_fixed | (~(cost > 0) & ~phantom)
    chain = chain_of(network, exposure, fixed)
    cost = coalesce(cost, 0) * ~phantom

    def placed(service: np.ndarray) -> Placed:
        days = chain.net_times(service)
        return Placed(service, days, model.safety_stocks(days))

    costs = _costs(model, chain, cost, phantom)
    service = best_placement(chain, costs, time_limit).service
    # Nobody is kept waiting where delivering at once costs nothing.
    waiting, at_once = costs(np.column_stack([chain.net_times(service), chain.inbound(service) + chain.times])).T
    found = placed(chain.kept(service * ((waiting < at_once) | phantom)))
    before, group = (
        placed(service_in_force(network, exposure, now)),
        connected(len(rows), chain.suppliers, chain.receivers),
    )
    gains = np.bincount(group, cost * (before.safety_stock - found.safety_stock), len(rows))[group] > 0
    after = replace(found, **{name: np.where(gains, new, getattr(before, name)) for name, new in vars(found).items()})
    return CompanyPlacement(before, after, cost)


def _unit_costs(known: np.ndarray, model: StockModel) -> np.ndarray:
    """A SKU without a cost has that of what it is made or moved from."""
    cost, inputs = known.copy(), np.zeros(len(known))
    for draw in reversed(model.exposure.demand.draws):
        inputs += np.bincount(draw["parent"], draw["ratio"] * coalesce(cost[draw["child"]], 0), len(cost))
        cost = np.where((known > 0) | (inputs == 0), known, inputs)
    return cost


def _costs(model: StockModel, chain: Chain, unit_cost: np.ndarray, phantom: np.ndarray) -> Costs:
    """Straight in the root of the net time between the knots, as the textbook's stock is throughout."""
    longest = (chain.inbound(chain.slowest) + chain.times).clip(1)
    spread = [np.ceil(longest * (knot / _KNOTS) ** 2).astype(np.int64) for knot in range(1, _KNOTS + 1)]
    days = np.sort([0 * longest, chain.times, *spread], axis=0)
    values = np.maximum.accumulate([0 * unit_cost, *(unit_cost * model.safety_stocks(each) for each in days[1:])])
    values[days == 0] = 0
    values = np.where(phantom, days * (values.sum() + 1), values)  # a phantom must not be left to hold stock
    roots = np.sqrt(days)
    slopes = np.diff(values, axis=0) / np.diff(roots, axis=0).clip(1e-12)

    def costs(net: np.ndarray) -> np.ndarray:
        root = np.sqrt(net)
        return sum(
            (
                slope[:, None] * (root - low[:, None]).clip(0, (high - low)[:, None])
                for slope, low, high in zip(slopes, roots, roots[1:], strict=False)
            ),
            np.zeros(net.shape),
        )

    return costs
