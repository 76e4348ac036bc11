"""Does Plenish order better than a spreadsheet? It buys every Monday as the plan says, and serves real demand.

    python -m benchmarks.weekly_orders DATA [--only NAME]

DATA is a folder with retail.csv.gz, invoices.csv.gz (Chen, Sain and Guo 2012), and the files of the VN2 contest
(Vandeput 2025), as docs/safety-stock.md describes them. Without it, only the synthetic firms are run. The exit status
is 1 if a limit is missed.
"""

import argparse
import sys
import tempfile
from collections.abc import Callable, Iterator
from datetime import date
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.firms import SKU, Firm, promoted_firm, read_firm, smooth_firm
from plenish import Planner

TARGET, SCORED_WEEKS = 0.95, 26
LOWEST_FILL, HIGHEST_FILL, HIGHEST_RATIO, FIFTH_PLACE, DEAD_SHARE = 0.925, 0.985, 1.05, 3824, 0.01

Buyer = Callable[[int, np.ndarray, np.ndarray], np.ndarray]
"""From the day, the stock and what is due on each day (by day and SKU), to the day's purchases."""


def plenish_buyer(firm: Firm, database: Path, **settings: object) -> Buyer:
    """Plenish is told each week's sales, the stock and the open orders, and nothing of the future."""
    settings = {"fill_rate": TARGET, "horizon_days": firm.lead + 42} | settings
    untold = {
        "items": firm.skus.drop_duplicates("item").drop(columns="location"),
        "locations": firm.skus[["location"]].drop_duplicates().assign(workdays="Mon-Sun"),
        "skus": firm.skus[SKU].assign(lead_time_days=firm.lead, review_days=7, lot_rule="lot_for_lot"),
        "settings": pd.DataFrame({"name": list(settings), "value": [str(value) for value in settings.values()]}),
        **firm.told,
    }

    def buy(day: int, stock: np.ndarray, due: np.ndarray) -> np.ndarray:
        today, (when, sku) = firm.days[day], np.nonzero(due)
        lines = firm.skus[SKU].iloc[sku].assign(kind="purchase", quantity=due[when, sku], due=firm.days[when])
        lines["order"] = [f"{arrival}/{row}" for arrival, row in zip(when, sku, strict=True)]
        since = firm.sales["date"].min() if untold else firm.days[day - 7]
        with Planner(database, broker="", today=today.date()) as planner:
            if untold:
                planner.load(dict(untold))
                untold.clear()
            planner.load({"stock": firm.skus[SKU].assign(quantity=stock.round()), "supply_orders": lines}, replace=True)
            planner.plan({"history": firm.sales[(firm.sales["date"] >= since) & (firm.sales["date"] < today)]})
            orders = planner.table("planned_orders")
        return firm.by_sku(orders[pd.to_datetime(orders["release"]) == today], "quantity")

    return buy


def moving_average_buyer(firm: Firm, weeks: int, cover: float, deviations: float) -> Buyer:
    """Orders up to `cover` times the demand of the lead time and a week, plus so many of its deviations."""
    mean, deviation, length = *firm.moving_average(weeks), firm.lead / 7 + 1
    level = (cover * mean * length + deviations * deviation * np.sqrt(length)).round()
    return lambda day, stock, due: (level[day // 7 - 1] - stock.round() - due.sum(axis=0)).clip(0)


def trade(firm: Firm, buyer: Buyer) -> tuple[float, float]:
    """The fill, and the average stock in weeks of demand. It starts with nothing, and shortages wait."""
    scored = len(firm.demand) - 7 * SCORED_WEEKS
    stock, due, filled, held = np.zeros(len(firm.skus)), np.zeros((len(firm.days), len(firm.skus))), 0.0, 0.0
    for day in range(firm.first_order_day(SCORED_WEEKS), len(firm.demand)):
        stock, due[day] = stock + due[day], 0
        if day % 7 == 0:
            due[day + firm.lead] = buyer(day, stock, due)
        filled += stock.clip(0, firm.demand[day]).sum() * (day >= scored)
        stock = stock - firm.demand[day]
        held += stock.clip(0).sum() * (day >= scored)
    return filled / firm.demand[scored:].sum(), held / firm.demand[scored:].sum() / 7


def least_rival_stock(firm: Firm, fill: float) -> float:
    """Of four moving-average rules, each tuned with hindsight to this fill."""
    sweeps = [(cover, 0) for cover in np.geomspace(0.6, 12, 40)], [(1, z - 2) for z in np.geomspace(1, 24, 40)]
    stocks = []
    for weeks in (8, 13):
        for sweep in sweeps:
            fills, held = np.transpose([trade(firm, moving_average_buyer(firm, weeks, *knobs)) for knobs in sweep])
            stocks.append(np.exp(np.interp(fill, np.maximum.accumulate(fills), np.log(held.clip(1e-9)), right=np.inf)))
    return float(min(stocks))


def closed_loop(make: Callable[[], Firm], database: Path) -> tuple[str, bool]:
    firm = make()
    fill, stock = trade(firm, plenish_buyer(firm, database))
    rival = least_rival_stock(firm, fill)
    found = f"fill {fill:.1%} with {stock:.2f} weeks of stock; moving average {rival:.2f}; ratio {stock / rival:.2f}"
    return found, LOWEST_FILL <= fill <= HIGHEST_FILL and stock <= HIGHEST_RATIO * rival


def contest(data: Path, database: Path) -> tuple[str, bool]:
    """Six orders, each there two weeks later. From the third week on, a piece left costs 0.2 and a lost sale 1."""
    firm, start = read_firm(data / "vn2", scored_weeks=5), pd.read_csv(data / "vn2_start.csv")
    first, empty = len(firm.demand) - 56, pd.read_csv(data / "vn2_out_of_stock.csv.gz", parse_dates=["date"])
    empty = empty[empty["date"] < firm.days[first]].merge(firm.skus[SKU]).rename(columns={"date": "start"})
    firm.told["stockouts"], firm.skus["unit_cost"] = empty.assign(end=empty["start"] + pd.Timedelta(days=6)), 52
    buy = plenish_buyer(
        firm, database, safety_method="least_cost", shortage_cost=1, holding_rate=0.2, backorder_share=0
    )
    stock, due, cost = firm.by_sku(start, "stock"), np.zeros((len(firm.days), len(firm.skus))), 0.0
    due[first], due[first + 7] = firm.by_sku(start, "due_week_1"), firm.by_sku(start, "due_week_2")
    for day in range(first, first + 56, 7):
        stock, due[day] = stock + due[day], 0
        if day < first + 42:
            due[day + 14] = buy(day, stock, due)
        balance = stock - firm.demand[day : day + 7].sum(axis=0).round()
        stock = balance.clip(0)
        cost += (0.2 * stock.sum() + (stock - balance).sum()) * (day >= first + 14)
    return f"cost {cost:,.1f}; the winner 3,763.2, the organisers' benchmark 4,334.0", cost <= FIFTH_PLACE


def raw_export(data: Path, database: Path) -> tuple[str, bool]:
    with Planner(database, broker="", today=date(2011, 12, 12)) as planner:
        planner.load({"settings": pd.DataFrame({"name": ["default_lead_time_days"], "value": ["14"]})})
        planner.plan(data / "invoices.csv.gz")
        orders, history = planner.table("planned_orders"), planner.table("history")
    buys = orders[pd.to_datetime(orders["release"]) == "2011-12-12"].astype({"quantity": float})
    alive = history.loc[(pd.to_datetime(history["date"]) >= "2011-06-12") & (history["quantity"] > 0), "item"]
    share = buys.loc[~buys["item"].isin(alive), "quantity"].sum() / buys["quantity"].sum()
    return f"{share:.3%} of the pieces go to items with no sale for six months", share <= DEAD_SHARE


def cases(data: Path | None) -> Iterator[tuple[str, Callable[[Path], tuple[str, bool]]]]:
    if data:
        for name, file, terms in (
            ("wholesaler", "retail", {}),
            ("wholesaler, another sample", "retail", {"seed": 1}),
            ("wholesaler, lead time 3", "retail", {"lead": 3}),
            ("wholesaler, lead time 30", "retail", {"lead": 30}),
            ("retail chain", "vn2", {}),
            ("retail chain, to December", "vn2", {"end": "2023-12-10"}),
        ):
            yield name, partial(closed_loop, partial(read_firm, data / file, SCORED_WEEKS, **terms))
        yield "VN2 contest", partial(contest, data)
        yield "raw export", partial(raw_export, data)
    yield "synthetic, smooth", partial(closed_loop, smooth_firm)
    yield "synthetic, promotions untold", partial(closed_loop, partial(promoted_firm, told=False))
    yield "synthetic, promotions told", partial(closed_loop, partial(promoted_firm, told=True))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path, nargs="?")
    parser.add_argument("--only", default="", help="only the cases whose name ends in this")
    options, missed = parser.parse_args(), False
    for name, run in cases(options.data):
        if name.endswith(options.only):
            with tempfile.TemporaryDirectory() as folder:
                found, kept = run(Path(folder, "plenish.db"))
            print(f"{name}: {found}" + ("" if kept else ". MISSED"), flush=True)
            missed |= not kept
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
