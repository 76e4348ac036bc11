"""The monthly production plan of each product family."""

import numpy as np

from domain.columns import Columns, as_floats, coalesce, find, pick, positions, stack, take, texts
from domain.errors import PlenishError
from domain.quantity import DECIMALS, SCALE
from domain.suggestions import did_you_mean
from domain.wording import some_of
from engine.aggregate_planning.usage import origin_rows
from engine.master_schedule import production_plan
from persistence.facts.inputs import read_input
from workers.loading.plan_inputs import load_counted_supply
from workers.studies.master_schedule import Output, by_equal_cover, schedule_receipts
from workers.studies.next_step import NextStep
from workers.studies.outlook import Needs, Outlook, repeated


def plan_families(outlook: Outlook, months: int, family: str | None) -> Columns:
    """All families that are listed or have a made item, or the one named."""
    network, listed = outlook.network, read_input(outlook.connection, "families")
    of_sku = _family_of_sku(outlook)
    known = set(of_sku) - {None}
    if family is not None and family not in known:
        raise PlenishError(f"No item is in a family '{family}'.{did_you_mean(family, known)}")
    names = [family] if family else sorted(known & {*of_sku[outlook.times.is_made], *listed["family"]})
    if not names:
        raise PlenishError("No made item has a family. Fill in the column family of the items table.")
    outlook.note("No item is in these families", sorted(set(listed["family"]) - known))

    group = positions(of_sku, texts(names))
    rows = np.flatnonzero(group >= 0)
    asked_for = outlook.month_edges(months)
    # A target looks one month ahead, and the backlog holds orders up to the horizon.
    edges = np.append(outlook.month_edges(len(outlook.months)), outlook.times.horizon + 1)
    needs, on_the_way = outlook.needs(rows, edges), _in_transit(outlook)
    rules = {name: pick(values, positions(texts(names), listed["family"])) for name, values in listed.items()}
    targets, starts = read_input(outlook.connection, "family_targets"), outlook.months[:months]
    plans = []
    for number, name in enumerate(names):
        own = group[rows] == number
        skus, typed = rows[own], take(targets, targets["family"] == name)
        if len(set(network.master.items["unit"][network.skus["item_row"][skus]])) > 1:
            outlook.notes.append(f"The items of {name} have different units, which are added up as they are.")
        total = Needs(**{field: values[own].sum(axis=0) for field, values in vars(needs).items()})
        typed_rows = find(starts.astype(np.int64), typed["month"].astype(np.int64))
        plan = _plan_family(
            total,
            total.on_hand + on_the_way[skus].sum(),
            rules["strategy"][number] or "stock",
            {level: rules[f"{level}_months"][number] for level in ("stock", "backlog")},
            {level: as_floats(pick(typed[level], typed_rows)) for level in ("stock", "backlog")},
        )
        maker = skus[np.argmax(outlook.times.is_made[skus])]
        workdays = outlook.workdays(outlook.times.calendar[maker], asked_for)
        rate = plan["production"] / np.where(workdays > 0, workdays, np.nan)
        plans.append({"family": repeated(name, months), "month": starts, "daily_rate": rate.round(DECIMALS), **plan})
    return stack(plans)


def schedule_families(outlook: Outlook, plan: Columns) -> NextStep:
    """Each month's production goes to the family's items, where they are made or bought, for an equal cover."""
    if not plan["feasible"].all():
        unfit = some_of(sorted(set(plan["family"][~plan["feasible"]])))
        raise PlenishError(f"The family_targets of {unfit} would take negative production. Change them first.")
    network, names = outlook.network, list(dict.fromkeys(plan["family"]))
    production = plan["production"].reshape(len(names), -1)
    edges, group = outlook.month_edges(production.shape[1]), positions(_family_of_sku(outlook), texts(names))
    rows = np.flatnonzero(group >= 0)
    needs, (origins, origin) = outlook.needs(rows, edges), np.unique(origin_rows(network)[rows], return_inverse=True)
    spare, required = (
        np.bincount(origin, needs.on_hand + _in_transit(outlook)[rows] - needs.safety_stock),
        np.zeros((len(origins), len(edges) - 1)),
    )
    np.add.at(required, origin, needs.sales + needs.forecast + needs.dependent)
    quantities, gets_orders = np.zeros(required.shape), network.skus["gets_orders"][origins]
    for number, totals in enumerate(production):
        own = (group[origins] == number) & gets_orders
        quantities[own] = by_equal_cover(totals, np.ones(own.sum()), spare[own], required[own])
    output = Output(origins[gets_orders], edges, quantities[gets_orders])
    return schedule_receipts(outlook, output, f"The production plan of {some_of(names)} for {len(edges) - 1} months")


def _family_of_sku(outlook: Outlook) -> np.ndarray:
    network = outlook.network
    return np.where(network.skus["phantom"], np.array(None), network.master.items["family"][network.skus["item_row"]])


def _in_transit(outlook: Outlook) -> np.ndarray:
    """By SKU: what has left another location for it, and so is the family's stock though no location has it."""
    orders = load_counted_supply(outlook.connection, outlook.network, outlook.today)
    rows = outlook.network.rows_of(orders["sku_id"])
    left = (orders["kind"] == "transfer") & orders["started"] & (rows >= 0)
    return np.bincount(rows[left], orders["quantity"][left], len(outlook.network)) / SCALE


def _plan_family(
    needs: Needs, on_hand: np.ndarray, strategy: str, cover: dict[str, float], typed: dict[str, np.ndarray]
) -> Columns:
    """`needs` has every whole month of the plan, and one more period for the rest of the horizon."""
    months, has_stock, has_backlog = len(typed["stock"]), strategy != "order", strategy != "stock"
    expected = needs.forecast + needs.dependent
    whole = (expected + needs.sales)[:-1]
    next_month = np.append(whole[1:], whole[-1])[:months]
    demand = (expected if has_backlog else whole)[:months].copy()
    opening_stock, opening_backlog = float(on_hand) * has_stock, float(needs.sales.sum()) * has_backlog
    demand[0] += max(-opening_stock, 0)
    opening_stock = max(opening_stock, 0)
    due_later = (needs.sales.sum() - needs.sales.cumsum()[:months]).clip(0)
    stock = coalesce(typed["stock"], cover["stock"] * next_month, needs.safety_stock) * has_stock
    backlog = coalesce(typed["backlog"], cover["backlog"] * next_month, due_later) * has_backlog

    # A target that comes from a rule gives way where only negative production could reach it. A typed one does not.
    position = opening_stock - opening_backlog
    for month in range(months):
        surplus = max(position - demand[month] - (stock[month] - backlog[month]), 0)
        if has_backlog and np.isnan(typed["backlog"][month]):
            cut = min(surplus, max(backlog[month] - due_later[month] * has_stock, 0))
            backlog[month], surplus = backlog[month] - cut, surplus - cut
        if has_stock and np.isnan(typed["stock"][month]):
            stock[month] += surplus
        position = stock[month] - backlog[month]

    plan = production_plan(
        forecasts=demand.tolist(),
        opening_inventory=opening_stock,
        inventory_targets=stock.tolist(),
        opening_backlog=opening_backlog,
        backlog_targets=backlog.tolist(),
    )
    production = np.round(plan.production, DECIMALS) + 0.0
    return {
        "strategy": repeated(strategy, months),
        "demand": demand.round(DECIMALS),
        "production": production,
        "stock": np.where(has_stock, stock.round(DECIMALS), np.nan),
        "backlog": np.where(has_backlog, backlog.round(DECIMALS), np.nan),
        "feasible": production >= 0,
    }
