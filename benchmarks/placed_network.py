"""Does placed safety stock serve customers as well, with less? A three-level network follows the daily plan.

    python -m benchmarks.placed_network [--products 60] [--weeks 26] [--seed 1] [--nightly]

Each product is made at a plant from two bought parts. It is sold at one branch or at three, to customers who want it
at once or order five days ahead. The same seeded demand is played twice: with each SKU stocked for itself, and after
`place-stock --apply`. The plan is made every day, and forecasts and controls every Monday. With --nightly, every day
is imported and has a whole nightly run, which takes about 20 minutes.
"""

import argparse
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from domain.columns import as_floats, as_micros, pick
from domain.company import Stock
from engine.mrp import PlanInputs, plan_network
from plenish import Planner
from workers.loading.network import load_network
from workers.loading.plan_inputs import load_plan_inputs

SKU = ["item", "location"]
PAST_DAYS, _SETTLING_DAYS, _NOTICE = 78 * 7, 42, 5
_BRANCHES = ("NORTH", "SOUTH", "WEST")

Orders = Callable[[int, np.ndarray, np.ndarray], np.ndarray]
"""From the day, the stock and what is due (by day and SKU), to what the plan releases on that day."""


@dataclass(frozen=True)
class Firm:
    skus: pd.DataFrame
    draws: np.ndarray
    """By SKU ordered and SKU drawn on."""
    demand: np.ndarray
    """By the day on which it is due, from the first of the history, and by SKU."""

    def booked(self, day: int) -> np.ndarray:
        """The demand that is known on the morning of a day."""
        ahead = np.arange(len(self.demand))[:, None] - day
        return self.demand * ((ahead >= 0) & (ahead < self.skus["customer_wait_days"].to_numpy()))


def seeded_firm(products: int, weeks: int, seed: int) -> Firm:
    """Daily demand is negative binomial around a steady mean. Every place works every day, and orders lot for lot."""
    rng, rows, links = np.random.default_rng(seed), [], []
    for number in range(products):
        product, branches, wait = f"P{number:02}", _BRANCHES[: 1 + number % 2 * 2], number // 2 % 2 * _NOTICE
        parts, shape, made = rng.uniform(5, 30, 2).round(2), (len(branches), wait), len(rows) + 2
        cost = round(parts.sum() * rng.uniform(1.1, 2), 2)
        for name, each in zip("AB", parts, strict=True):
            rows.append((f"{product}-{name}", "PLANT", "purchase", rng.integers(7, 29), None, each, *shape, 0))
        rows.append((product, "PLANT", "production", rng.integers(3, 11), None, cost, *shape, 0))
        for branch in branches:
            rows.append((product, branch, "transfer", rng.integers(2, 8), "PLANT", cost, *shape, rng.uniform(4, 20)))
        links += [(made, made - 2), (made, made - 1), *((row, made) for row in range(made + 1, len(rows)))]
    terms = ["kind", "lead_time_days", "from_location", "unit_cost", "branches", "customer_wait_days", "mean"]
    skus, draws = pd.DataFrame(rows, columns=[*SKU, *terms]), np.zeros((len(rows), len(rows)))
    draws[*np.transpose(links)] = 1
    days = PAST_DAYS + _SETTLING_DAYS + 7 * weeks + _NOTICE
    return Firm(skus, draws, rng.poisson(rng.gamma(2, skus.pop("mean") / 2, (days, len(skus)))))


def play(firm: Firm, orders: Orders) -> pd.DataFrame:
    """By SKU: the pieces asked for, those filled on their day, and the value on hand at the end of the average day.

    Each day's orders leave as far as their source has stock. Customers wait for what is short.
    """
    skus, lead, days = firm.skus, firm.skus["lead_time_days"].to_numpy(), len(firm.demand) - _NOTICE
    due, (filled, held) = np.zeros((days + lead.max() + 1, len(skus))), np.zeros((2, len(skus)))
    rate, scored = firm.demand[:PAST_DAYS].mean(axis=0), PAST_DAYS + _SETTLING_DAYS
    stock = ((rate + rate @ firm.draws + rate @ firm.draws @ firm.draws) * (lead + 3)).round()
    for day in range(PAST_DAYS, days):
        stock, due[day] = stock + due[day], 0
        wanted = orders(day, stock, due)
        there = np.minimum(stock.clip(0) / (wanted @ firm.draws).clip(1e-9), 1)
        leaving = np.floor(wanted * np.where(firm.draws > 0, there, 1).min(axis=1) + 1e-9)
        due[day + lead, np.arange(len(skus))] += leaving
        stock = stock - leaving @ firm.draws
        filled += stock.clip(0, firm.demand[day]) * (day >= scored)
        stock = stock - firm.demand[day]
        held += stock.clip(0) * (day >= scored) / (days - scored)
    return skus.assign(asked=firm.demand[scored:days].sum(axis=0), filled=filled, value=held * skus["unit_cost"])


def date_of(day: int) -> date:
    return date(2027, 3, 1) + timedelta(day - PAST_DAYS)


def first_tables(firm: Firm) -> dict[str, pd.DataFrame]:
    skus = firm.skus
    parts = skus.loc[skus["kind"] == "purchase", "item"]
    return {
        "settings": pd.DataFrame({"name": ["horizon_days"], "value": ["63"]}),
        "items": skus[["item", "unit_cost"]].drop_duplicates(),
        "locations": skus[["location"]].drop_duplicates().assign(workdays="Mon-Sun"),
        "bom": pd.DataFrame({"parent": parts.str[:-2], "component": parts, "quantity": 1}),
        "skus": skus[[*SKU, "lead_time_days", "from_location", "customer_wait_days"]],
        "history": _dated(firm, firm.demand, 0, PAST_DAYS, "date"),
    }


def begin(firm: Firm, database: Path, *, placed: bool) -> Path:
    with Planner(database, broker="", today=date_of(PAST_DAYS)) as planner:
        planner.plan(first_tables(firm))
        planner.place_stock(apply=placed)
    return database


def daily_orders(firm: Firm, database: Path, run_every: int = 7) -> Orders:
    """Each day's plan is made in memory, on the forecasts and controls of the last nightly run."""
    loaded: dict[tuple[int, int], PlanInputs] = {}

    def orders(day: int, stock: np.ndarray, due: np.ndarray) -> np.ndarray:
        today, (runs, since) = date_of(day), divmod(day - PAST_DAYS, run_every)
        if (runs, today.month) not in loaded:
            with Planner(database, broker="", today=today) as planner:
                if runs and not since:
                    planner.plan({"history": _dated(firm, firm.demand, day - run_every, day, "date")})
                with planner._database.read() as connection:
                    loaded[runs, today.month] = load_plan_inputs(connection, load_network(connection), today)
        inputs = loaded[runs, today.month]
        ids = inputs.network.skus["id"][inputs.network.rows_named(*firm.skus[SKU].to_numpy(object).T)]

        def lines(table: np.ndarray, first: int, like: Any) -> Any:
            when, sku = np.nonzero(table[first:])
            given = dict.fromkeys(("due", "date"), np.datetime64(date_of(first)) + when)
            given |= {"sku_id": ids[sku], "quantity": as_micros(table[first + when, sku].astype(float))}
            given |= {"kind": firm.skus["kind"].to_numpy(object)[sku], "started": sku >= 0, "undrawn": 0 * sku}
            return type(like).of({name: given.get(name, pick(cells, 0 * sku - 1)) for name, cells in like.items()})

        facts = replace(
            inputs.facts,
            stock=Stock.of({"sku_id": ids, "quantity": as_micros(stock)}),
            supply_orders=lines(due, day, inputs.facts.supply_orders),
            sales_orders=lines(firm.booked(day), day, inputs.facts.sales_orders),
            sold=lines(firm.demand[:day], day - today.day + 1, inputs.facts.sold),
        )
        planned = plan_network(replace(inputs, today=today, facts=facts)).orders
        now = as_floats(planned["quantity"]) * (planned["release"] == np.datetime64(today))
        return np.bincount(planned["sku_id"], now, ids.max() + 1)[ids]

    return orders


def nightly_orders(firm: Firm, database: Path) -> Orders:
    """Plenish is told yesterday's sales, the stock and the open orders, and nothing of the future."""

    def orders(day: int, stock: np.ndarray, due: np.ndarray) -> np.ndarray:
        supply, sales = (_dated(firm, table, day, len(table), "due") for table in (due, firm.booked(day)))
        supply = supply.assign(kind=firm.skus["kind"].to_numpy()[supply.index], started=True)
        books = {
            name: lines.assign(order=lines["due"].astype(str), line=lines.index.astype(str))
            for name, lines in (("supply_orders", supply), ("sales_orders", sales))
        }
        with Planner(database, broker="", today=date_of(day)) as planner:
            planner.load(books | {"stock": firm.skus[SKU].assign(quantity=stock)}, replace=True)
            planner.plan({"history": _dated(firm, firm.demand, day - 1, day, "date")})
            planned = planner.table("planned_orders")
        today = planned[pd.to_datetime(planned["release"]) == pd.Timestamp(date_of(day))].groupby(SKU)["quantity"].sum()
        return today.reindex(pd.MultiIndex.from_frame(firm.skus[SKU]), fill_value=0).to_numpy(float)

    return orders


def _dated(firm: Firm, table: np.ndarray, first: int, end: int, column: str) -> pd.DataFrame:
    day, sku = np.nonzero(table[first:end])
    dates = np.datetime64(date_of(first)) + day
    return firm.skus[SKU].iloc[sku].assign(quantity=table[first + day, sku], **{column: dates})


def compared(alone: pd.DataFrame, placed: pd.DataFrame) -> pd.DataFrame:
    """By how long customers wait and the number of branches, where 0 stands for both."""
    columns = {}
    for name, skus in (("alone", alone), ("placed", placed)):
        shapes = pd.concat([skus, skus.assign(branches=0)]).groupby(["customer_wait_days", "branches"])
        sums = shapes[["asked", "filled", "value"]].sum()
        columns |= {f"fill_{name}": sums["filled"] / sums["asked"], f"value_{name}": sums["value"].round()}
    return pd.DataFrame(columns | {"saving": 1 - columns["value_placed"] / columns["value_alone"]})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for name, default in (("products", 60), ("weeks", 26), ("seed", 1)):
        parser.add_argument(f"--{name}", type=int, default=default)
    parser.add_argument("--nightly", action="store_true")
    options = parser.parse_args()
    firm, orders = (
        seeded_firm(options.products, options.weeks, options.seed),
        nightly_orders if options.nightly else daily_orders,
    )
    with tempfile.TemporaryDirectory() as folder:
        played = [play(firm, orders(firm, begin(firm, Path(folder, f"{way}.db"), placed=way))) for way in (False, True)]
    print(compared(*played).round(4).to_string())


if __name__ == "__main__":
    main()
