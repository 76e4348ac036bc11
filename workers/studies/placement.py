"""Where in the company's own network safety stock should be held."""

from dataclasses import dataclass

import numpy as np

from domain.changes import RowChange
from domain.columns import Columns, coalesce, stack, take
from domain.errors import PlenishError
from engine.inventory.placement.company import CompanyPlacement, place_company
from engine.inventory.policies.controls import StockModel
from engine.network.groups import balanced_ranges, group_leaders
from engine.solvers import Deadline
from persistence.facts.inputs import read_input
from workers.loading.naming import rows_matching
from workers.loading.plan_inputs import load_demand
from workers.planning.replenish import load_demand_reaching, load_figures
from workers.studies.next_step import NextStep, sku_change
from workers.studies.outlook import Outlook

_SKUS_AT_ONCE = 5_000


@dataclass(frozen=True)
class Placing:
    levels: Columns
    skus: Columns
    step: NextStep


def place_stock(outlook: Outlook, item: str | None, time_limit: float) -> Placing:
    """With `item`, only all that bills and transfers connect with it."""
    connection, network, today = outlook.connection, outlook.network, outlook.today
    leaders, figures, targets = group_leaders(network), load_figures(connection), read_input(connection, "fill_targets")
    wanted = np.isin(leaders, leaders[rows_matching(network, item, None)])
    batches = balanced_ranges(leaders[wanted], _SKUS_AT_ONCE, int(leaders.max(initial=0)))
    deadline, parts, changes = Deadline.after(time_limit), [], []
    for done, batch in enumerate(batches):
        rows = np.flatnonzero(wanted & (leaders >= batch.first) & (leaders < batch.end))
        forecasts = load_demand(connection, network, today, network.skus["id"][rows])
        demand = load_demand_reaching(connection, network, today, *forecasts, rows)
        if len(demand.rows):
            model = StockModel(network, demand, figures, targets)
            found = place_company(model, deadline.seconds_left / (len(batches) - done))
            parts.append(_figures(model, found))
            changes += _changes(model, found)
    if not parts:
        raise PlenishError("Nothing is forecast, so there is no safety stock to place. Import a history of sales.")
    skus = stack(parts)
    for name, text in (
        (
            "is_fixed",
            "These have a typed stock, no history or no orders, so they stay and their sources deliver at once",
        ),
        ("lacks_cost", "These have no unit_cost, so they stay as they are and their sources deliver at once"),
    ):
        outlook.note(text, [network.name(row) for row in skus["row"][skus.pop(name)]])
    del skus["row"]
    order = np.lexsort((skus["location"].astype(str), skus["item"].astype(str), skus["level"]))
    return Placing(_by_level(skus), take(skus, order), NextStep("Placed safety stock across the network", changes))


def _figures(model: StockModel, found: CompanyPlacement) -> Columns:
    network, rows, before, after = model.network, model.exposure.demand.rows, found.before, found.after
    columns = {
        "row": rows,
        "level": network.levels[rows],
        **{name: network.skus[name][rows] for name in ("item", "location")},
        "service_days": after.service_days,
        "covered_days": after.covered_days,
        "safety_stock_before": before.safety_stock,
        "safety_stock": after.safety_stock,
        "value_before": (before.safety_stock * found.unit_cost).round(2),
        "value": (after.safety_stock * found.unit_cost).round(2),
        "is_fixed": model.is_fixed,
        "lacks_cost": (found.unit_cost == 0) & ~model.is_fixed,
    }
    return take(columns, ~network.skus["phantom"][rows])


def _changes(model: StockModel, found: CompanyPlacement) -> list[RowChange]:
    network, rows, days = model.network, model.exposure.demand.rows, found.after.service_days
    differs = (days != coalesce(network.skus["service_days"][rows], 0)) & ~network.skus["phantom"][rows]
    return [sku_change(network, rows[at], service_days=int(days[at]) or None) for at in np.flatnonzero(differs)]


def _by_level(skus: Columns) -> Columns:
    levels, level = np.unique(skus["level"], return_inverse=True)
    counts = {
        "skus": skus["level"] >= 0,
        "stocked_before": skus["safety_stock_before"] > 0,
        "stocked": skus["safety_stock"] > 0,
    }
    return {
        "level": levels,
        **{name: np.bincount(level, counted).astype(np.int64) for name, counted in counts.items()},
        **{name: np.bincount(level, skus[name]).round(2) for name in ("value_before", "value")},
    }
