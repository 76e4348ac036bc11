"""A seeded network of parts, plant and branches follows the dated plan day by day, with and without placed stock."""

from dataclasses import replace

import numpy as np

from benchmarks.placed_network import compared, date_of, first_tables, play, seeded_firm
from domain.columns import pick
from domain.company import OpenSales, OpenSupply, Stock
from domain.quantity import SCALE
from engine.mrp import plan_network
from workers.loading.network import load_network
from workers.loading.plan_inputs import load_plan_inputs


def daily_orders(firm, planner):
    """The plan of each day, on the stored forecasts and controls. The benchmark renews those every night too."""
    with planner._database.read() as connection:
        network = load_network(connection)
    ids, by_month = (
        network.skus["id"][
            network.rows_named(firm.skus["item"].to_numpy(object), firm.skus["location"].to_numpy(object))
        ],
        {},
    )

    def orders(day, stock, due):
        today = date_of(day)
        if today.month not in by_month:
            with planner._database.read() as connection:
                by_month[today.month] = load_plan_inputs(connection, network, today)
        inputs = by_month[today.month]

        def lines(table, like):
            when, sku = np.nonzero(table[day:])
            given = {"sku_id": ids[sku], "quantity": table[day + when, sku].astype(np.int64) * SCALE}
            given |= {"due": np.datetime64(today) + when, "kind": firm.skus["kind"].to_numpy(object)[sku]}
            given |= {"started": sku >= 0, "undrawn": 0 * sku}
            return {name: given.get(name, pick(empty, np.full(len(sku), -1))) for name, empty in like.items()}

        facts = replace(
            inputs.facts,
            stock=Stock.of({"sku_id": ids, "quantity": stock.astype(np.int64) * SCALE}),
            supply_orders=OpenSupply.of(lines(due, inputs.facts.supply_orders)),
            sales_orders=OpenSales.of(lines(firm.booked(day), inputs.facts.sales_orders)),
        )
        planned = plan_network(replace(inputs, today=today, facts=facts)).orders
        now = planned["quantity"] * (planned["release"] == np.datetime64(today))
        return np.bincount(planned["sku_id"], now, ids.max() + 1)[ids] / SCALE

    return orders


def played(planner, products, weeks, seed):
    firm = seeded_firm(products, weeks, seed)
    planner.plan(first_tables(firm))
    alone = play(firm, daily_orders(firm, planner))
    planner.place_stock(apply=True)
    return compared(alone, play(firm, daily_orders(firm, planner)))


def test_placed_stock_fills_as_much_with_less(planner):
    found = played(planner, products=60, weeks=26, seed=1)
    at_once = found.loc[0, 0]
    assert abs(at_once["fill_placed"] - at_once["fill_alone"]) < 0.01
    assert at_once["saving"] > 0.05
