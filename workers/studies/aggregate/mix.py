"""What to make and sell when the resources cannot meet all demand."""

from dataclasses import dataclass, replace

import numpy as np

from domain.changes import RowChange
from domain.columns import Columns, as_floats, coalesce, find, pick, take
from domain.errors import PlenishError
from domain.quantity import DECIMALS, SCALE
from engine.aggregate_planning import product_mix_lp
from engine.aggregate_planning.usage import origin_rows, roll_up
from engine.numerics.portions import ratio
from engine.numerics.rounding import TOLERANCE
from engine.solvers.linear_program import Infeasible
from workers.studies.costs import holding_costs
from workers.studies.master_schedule import Output, schedule_receipts
from workers.studies.next_step import NextStep, sku_change
from workers.studies.outlook import Outlook


@dataclass(frozen=True)
class Mix:
    status: str
    gap: float
    profit: float
    lost_margin: float
    booked_orders_met: bool
    products: Columns
    resources: Columns


def plan_mix(outlook: Outlook, months: int, utilization: float, time_limit: float) -> Mix:
    """A product is an item at the location that makes it, with the demand and stock of all that it supplies."""
    if not 0 < utilization <= 1:
        raise PlenishError("utilization must be above 0 and at most 1.")
    network, skus, edges = outlook.network, outlook.network.skus, outlook.month_edges(months)
    hours = _hours_per_unit(outlook)
    rows = np.flatnonzero(hours.any(axis=1))
    needs, origin = outlook.needs(rows, edges), origin_rows(network)[rows]
    booked, demand, stock = np.zeros((len(network), months)), np.zeros((len(network), months)), np.zeros(len(network))
    for total, values in ((booked, needs.sales), (demand, needs.sales + needs.forecast), (stock, needs.on_hand)):
        np.add.at(total, origin, values)
    products = np.flatnonzero(demand.any(axis=1))
    if not len(products):
        raise PlenishError(
            "Nothing that is forecast or ordered takes time on a resource. Import resources and routings."
        )
    products = products[np.lexsort((skus["location"][products].astype(str), skus["item"][products].astype(str)))]
    booked, demand, hours = booked[products], demand[products], hours[products]
    margin = as_floats(network.master.items["price"])[skus["item_row"][products]] - skus["unit_cost"][products]
    unpriced = np.isnan(margin)
    outlook.note("Without a price or unit_cost, all demand is taken as due", skus["item"][products[unpriced]])
    outlook.note("Only booked orders are met where price is below unit_cost", skus["item"][products[margin < 0]])
    margin = coalesce(margin, 0)
    capacity = utilization * outlook.routings.hours_between(edges) / SCALE

    for due in (np.where(unpriced[:, None], demand, booked), None):
        mix = product_mix_lp(
            max_demand=np.where(margin[:, None] < 0, booked, demand).tolist(),
            min_sales=None if due is None else due.tolist(),
            unit_profit=margin.clip(1e-6).tolist(),  # so that what earns nothing is still sold if there is room
            holding_cost=coalesce(holding_costs(outlook) / 12, 0)[products].tolist(),
            initial_inventory=stock[products].clip(0).tolist(),
            hours_per_unit=hours.tolist(),
            capacity=capacity.tolist(),
            time_limit=time_limit,
        )
        if not isinstance(mix, Infeasible):
            break
        outlook.notes.append("What is due cannot all be made in its month, so booked orders compete on margin too.")
    assert not isinstance(mix, Infeasible), "selling nothing is always possible"

    sales, starts = np.array(mix.sales), outlook.months[:months]
    by_product = {"demand": demand, "booked": booked, "sales": sales, "lost": (demand - sales).clip(0)}
    by_product |= {"production": np.array(mix.production), "stock": np.array(mix.inventory)}
    slack = np.array(mix.slack)
    return Mix(
        status=mix.status,
        gap=mix.gap,
        profit=round(mix.profit + float((margin - margin.clip(1e-6)) @ sales.sum(axis=1)), 2),
        lost_margin=round(float(margin.clip(0) @ by_product["lost"].sum(axis=1)), 2),
        booked_orders_met=bool((sales >= booked - 1 / SCALE).all()),
        products={
            "item": skus["item"][products].repeat(months),
            "location": skus["location"][products].repeat(months),
            "month": np.tile(starts, len(products)),
            "margin": np.where(unpriced, np.nan, margin).repeat(months).round(DECIMALS),
            **{name: values.ravel().round(DECIMALS) for name, values in by_product.items()},
        },
        resources={
            "resource": outlook.routings.resources["resource"].repeat(months),
            "month": np.tile(starts, len(capacity)),
            "capacity": capacity.ravel().round(DECIMALS),
            "load": (capacity - slack).ravel().round(DECIMALS),
            "bottleneck": ((slack == 0) & (capacity > 0)).ravel(),
        },
    )


def schedule_mix(outlook: Outlook, mix: Mix) -> NextStep:
    """The production as firm orders. What is not to be sold comes off the forecast, or the plan would make it too."""
    network, months = outlook.network, len(set(mix.products["month"].tolist()))
    products = network.rows_named(mix.products["item"][::months], mix.products["location"][::months])
    edges, ordered = (
        outlook.month_edges(months),
        network.skus["gets_orders"][products] & ~network.skus["phantom"][products],
    )
    production, lost = (mix.products[name].reshape(-1, months) for name in ("production", "lost"))
    step = schedule_receipts(
        outlook,
        Output(products[ordered], edges, production[ordered]),
        f"The product mix for {months} months",
        lost[ordered],
    )
    product = find(origin_rows(network), products)
    rows = np.flatnonzero(pick(lost.sum(axis=1), product) > 0)
    rows = rows[outlook.needs(rows, edges).forecast.any(axis=1)] if len(rows) else rows
    outlook.notes.append("The mix counts on no safety stock. The plan adds the orders that keep it.")
    if not mix.booked_orders_met:
        outlook.notes.append("Booked orders that the mix leaves out stay in the plan. Move or cancel them.")
    return replace(step, changes=step.changes + _lower_forecasts(outlook, rows, product[rows], lost, edges))


def _lower_forecasts(
    outlook: Outlook, rows: np.ndarray, product: np.ndarray, lost: np.ndarray, edges: np.ndarray
) -> list[RowChange]:
    """Each location gives up the same share of its product's unsold forecast."""
    if not len(rows):
        return []
    network, needs, inputs = outlook.network, outlook.needs(rows, edges), outlook.plan.source.inputs(rows)
    unsold, ids = np.zeros(lost.shape), network.skus["id"][rows]
    np.add.at(unsold, product, needs.forecast)
    kept = needs.forecast * (1 - ratio(lost, unsold).clip(max=1))[product]
    whole = as_floats(inputs.demand.micros[find(ids, inputs.demand.sku_id), : lost.shape[1]])
    figures = whole - needs.forecast + kept
    # Of the current month, the plan counts no more than the share of the forecast that is still ahead.
    sold = take(
        inputs.facts.sold,
        (inputs.facts.sold["date"] < inputs.demand.starts[1]) & np.isin(inputs.facts.sold["sku_id"], ids),
    )
    taken = np.bincount(find(sold["sku_id"], ids), sold["quantity"], len(rows)) / SCALE + needs.sales[:, 0]
    figures[:, 0] = np.minimum(
        figures[:, 0], np.maximum(taken + kept[:, 0], whole[:, 0] * ratio(kept, needs.forecast)[:, 0])
    )
    step = as_floats(network.skus["step"][rows])[:, None]
    figures = (np.floor(figures / step + TOLERANCE) * step).clip(0).round(DECIMALS)
    return [
        sku_change(
            network, rows[sku], "forecasts", month=outlook.months[month].item(), quantity=figures[sku, month].item()
        )
        for sku, month in zip(*np.nonzero(kept < needs.forecast - 1 / SCALE), strict=True)
    ]


def _hours_per_unit(outlook: Outlook) -> np.ndarray:
    """By SKU and resource, through the whole bill. A setup is spread over the SKU's mean planned order."""
    orders, steps, count = outlook.planned_orders, outlook.routings.steps, len(outlook.network)
    made = np.bincount(orders["row"], orders["quantity"], count) / SCALE
    setups_per_unit = np.bincount(orders["row"], minlength=count) / np.where(made > 0, made, np.inf)
    is_worked = (outlook.times.is_made & ~outlook.times.is_phantom)[steps["row"]]
    hours = (steps["run_hours"] + steps["setup_hours"] * setups_per_unit[steps["row"]]) * is_worked
    by_sku = roll_up(outlook.network, outlook.today, steps["row"], steps["resource"], hours, len(outlook.routings))
    return outlook.routings.pooled(by_sku.T).T
