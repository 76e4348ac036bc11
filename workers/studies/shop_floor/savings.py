"""What shorter setups and lead times would save."""

from dataclasses import replace

import numpy as np

from domain.columns import Columns, as_floats, coalesce, take
from engine.inventory.policies import stock_policies
from engine.network.defaults import Skus
from engine.numerics.rounding import nearest
from engine.order_quantity.lot_costs import economic_lot
from persistence.facts.inputs import read_input
from workers.planning.replenish import load_figures
from workers.studies.costs import holding_costs, setup_costs
from workers.studies.outlook import Outlook
from workers.studies.shop_floor.usage import demand_reaching, stocked_rows, yearly_usage


def find_savings(
    outlook: Outlook, setup_ratio: float, lead_time_ratio: float, item: str | None, location: str | None
) -> Columns:
    """The columns of `Saving`. Safety stocks are set anew by each SKU's own method, so a typed one saves nothing."""
    network, skus = outlook.network, outlook.network.skus
    rows = stocked_rows(outlook, item, location)
    usage = yearly_usage(outlook, rows)
    rows, usage = rows[usage > 0], usage[usage > 0]
    holding, unit_cost = holding_costs(outlook)[rows], skus["unit_cost"][rows]
    setup = np.where(outlook.times.is_made, setup_costs(outlook), np.nan)[rows]
    batch, new_batch = (economic_lot(usage, cost, holding) for cost in (setup, setup * setup_ratio))

    lead_time = skus["lead_time_days"].copy()
    lead_time[rows] = [nearest(days * lead_time_ratio) for days in lead_time[rows].tolist()]
    demand, figures = demand_reaching(outlook), load_figures(outlook.connection)
    targets = read_input(outlook.connection, "fill_targets")
    safety, new_safety = (
        as_floats(stock_policies(variant, rows, demand, figures, targets).columns["safety_stock"])
        for variant in (network, replace(network, skus=Skus.of(skus | {"lead_time_days": lead_time}, besides=skus)))
    )
    outlook.note("Without a unit cost, no saving is given for", sorted(set(skus["item"][rows][np.isnan(holding)])))
    columns = {
        **{name: skus[name][rows] for name in ("item", "location", "lead_time_days")},
        "yearly_usage": usage,
        "setup_cost": setup,
        "batch_size": batch,
        "new_batch_size": new_batch,
        # At the economic batch, setups cost as much as its stock, so the two together cost the holding of a batch.
        "setup_saving": holding * (batch - new_batch),
        "new_lead_time_days": lead_time[rows],
        "safety_stock": safety,
        "new_safety_stock": new_safety,
        "lead_time_saving": holding * (safety - new_safety),
        "stock_released": unit_cost * (coalesce(batch - new_batch, 0) / 2 + safety - new_safety),
    }
    order = np.argsort(-coalesce(columns["setup_saving"], 0) - coalesce(columns["lead_time_saving"], 0), kind="stable")
    return take(columns, order)
