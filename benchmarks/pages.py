"""Time of each page of the workbench on the factory, from a real server: at rest, and during a nightly run.

    python -m benchmarks.pages [--items 50000] [--db FILE] [--at-rest | --analyses] [PATH ...]

The factory first gets what it lacks to fill the pages: costs, customers, vendors, resources, history, open orders, a
branch, proposals and studies. FILE keeps it for the next run. Without PATH it asks for every page in the menu, their
views, and the tabs of an end item and of a bought part. A page whose result follows it is timed without that result.
Those results and the first Today of a new server come in a second table, timed once each. --analyses prints only that
table, with the results that wait for a click too.
"""

import argparse
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import httpx
import numpy as np
import pandas as pd

from benchmarks.companies import TODAY, Tables, factory
from benchmarks.finite import with_resources
from plenish import Planner

AIM_SECONDS = 0.3
_REPEATS = 5
_UNRANKED = "still being worked out"
_VIEWS = (
    *(f"/?view={view}" for view in ("release", "trouble", "firm", "snoozed")),
    *("/?page=20", "/?sort=item", "/?sort=-sales_value", "/?q=I0012", "/?q=part", "/?code=late&vendor=V001"),
    *(f"/?view=release&{more}" for more in ("sort=-quantity", "sort=item", "sort=-customers", "q=I0012", "q=part")),
    "/buying?view=released",
    *("/items?sort=-stock", "/items?q=I0012", "/search?text=I0012", "/search?text=nothing"),
    *("/orders?sort=due", "/orders?sort=-item", "/orders?q=D12-", "/orders?q=C012", "/orders?view=supply"),
    *(f"/orders?view=planned{more}" for more in ("", "&page=20000", "&q=V012", "&sort=-cost")),
    *("/buying/draft?vendor=V001", "/schedule/item?item=I000001&location=PLANT", "/logistics/make-or-buy"),
    *("/performance/turnover", "/performance/vendors", "/lean/savings", "/lean/postponement", "/logistics/docks"),
    *("/forecast?by=week", "/forecast?rows=item", "/data/skus/edit", "/record?table=items&code=I000001"),
    *("/record?table=vendors&code=V001", "/record?table=locations&code=PLANT", "/changes?q=I0012"),
    *("/data/bom", "/data/history", "/data/ledger", "/activity?view=events"),
)
_FOLLOWING = (
    *(f"{page}?run=1" for page in ("/performance", "/performance/turnover", "/performance/vendors", "/counts")),
    *(f"/logistics{tab}?run=1" for tab in ("", "/docks", "/make-or-buy")),
    *(f"/lean{tab}?run=1" for tab in ("", "/postponement")),
    *("/capacity?run=1", "/buying/draft?vendor=V001"),
)
_ON_A_CLICK = (
    *("/lean/savings?run=1", "/buying/draft"),
    "/schedule/promise?item=I000001&quantity=10&location=PLANT",
    "/schedule/item?item=I000001&location=PLANT&run=1",
)
_TABS = ("", "/orders", "/pegging", "/forecast", "/bill", "/fields")


@dataclass(frozen=True)
class PageTimes:
    path: str
    at_rest: list[float]
    during_run: list[float]


def measure(database: Path, items: int, paths: list[str] | None = None, *, at_rest: bool = False) -> list[PageTimes]:
    _fill_out(database, items)
    with _served(database) as client:
        _wait_for_ranking(client)
        if not paths:
            menu = re.findall('<a href="(.+?)"', client.get("/").text.partition('id="menu"')[2].partition("</nav>")[0])
            paths = [*menu, *_VIEWS, *(f"/item{tab}?item=I{number:06d}" for number in (1, items - 2) for tab in _TABS)]
        for path in paths:
            _seconds(client, path)
        pages = [PageTimes(path, [_seconds(client, path) for _ in range(_REPEATS)], []) for path in paths]
        while not (at_rest or all(len(page.during_run) >= _REPEATS for page in pages)):
            with subprocess.Popen(_plenish(database, "plan", "--full"), stdout=subprocess.DEVNULL) as run:
                while run.poll() is None:
                    page = min(pages, key=lambda page: len(page.during_run))
                    page.during_run.append(_seconds(client, page.path))
            if run.returncode:
                raise SystemExit("The nightly run failed.")
    return pages


def measure_first_times(database: Path, items: int, paths: Sequence[str]) -> dict[str, float]:
    """On a new server, which has kept no result."""
    _fill_out(database, items)
    with _served(database) as client:
        start, times = time.perf_counter(), {"the first Today": _seconds(client, "/")}
        _wait_for_ranking(client)
        times["until Today is ranked"] = time.perf_counter() - start
        return times | {path: _seconds(client, path) for path in paths}


def _fill_out(database: Path, items: int) -> None:
    with Planner(database, broker="", today=TODAY) as planner:
        if not planner.rows("proposals", limit=1).rows:
            tables = factory(items)
            shop = with_resources(tables, 1.2)
            planner.plan(_trade(tables) | _studies(tables) | {name: shop[name] for name in ("resources", "routings")})
            planner.share("BRANCH", keep=1)


def _trade(tables: Tables) -> Tables:
    """For every 100 items a vendor and 4 customers; every bought part has an open order and two past deliveries."""
    rng, today = np.random.default_rng(1), np.datetime64(TODAY)
    items, sales = tables["items"], tables["sales_orders"]
    products, bought = sales["item"].unique(), np.setdiff1d(items["item"].astype(str), tables["bom"]["parent"].unique())
    vendors, cost = [f"V{number:03d}" for number in range(len(items) // 100 + 1)], rng.lognormal(1, 1, len(items))
    parts = pd.DataFrame({"item": bought, "vendor": rng.choice(vendors, len(bought))})
    delivered, opened = pd.concat([parts, parts]), parts.assign(kind="purchase", location="PLANT", quantity=100)
    due = today - rng.integers(10, 300, len(delivered))
    months = np.datetime_as_string(np.datetime64(TODAY, "M") + np.arange(-12, 0))
    sold = pd.MultiIndex.from_product([products, ["PLANT", "BRANCH"], months], names=["item", "location", "date"])
    at_branch = pd.DataFrame({"item": products, "location": "BRANCH"})
    return {
        "locations": pd.DataFrame({"location": ["BRANCH"]}),
        "items": items.assign(
            description="Part " + items["item"].str[::-1],
            family=rng.choice(list("ABCDEFGH"), len(items)),
            unit_cost=cost.round(2),
            price=(1.5 * cost).round(2),
        ),
        "skus": at_branch.assign(from_location="PLANT", lead_time_days=2),
        "stock": at_branch.assign(quantity=rng.integers(0, 600, len(products))),
        "history": sold.to_frame(index=False).assign(quantity=rng.integers(10, 100, len(sold))),
        "sales_orders": sales.assign(customer=[f"C{n:04d}" for n in rng.integers(0, 4 * len(vendors), len(sales))]),
        "vendors": pd.DataFrame({"vendor": vendors, "name": [f"Works {code}" for code in vendors]}),
        "vendor_items": parts.assign(price=rng.lognormal(1, 1, len(parts)).round(2)),
        "supply_orders": opened.assign(
            order="P-" + opened["item"], due=today + rng.integers(-3, 40, len(opened)), firm=opened.index % 10 == 0
        ),
        "past_deliveries": delivered.assign(
            order=[f"Q{number}" for number in range(len(due))],
            quantity=100,
            ordered=due - 14,
            due=due,
            received=due + rng.integers(-2, 5, len(due)),
        ),
    }


def _studies(tables: Tables) -> Tables:
    """One made item in a hundred has a kanban loop and could be bought, and one product in a hundred has options."""
    some = pd.DataFrame({"item": tables["bom"]["parent"].unique()[::100], "location": "PLANT"})
    products = pd.DataFrame({"item": tables["sales_orders"]["item"].unique()[::100], "feature": "colour", "share": 0.5})
    return {
        "kanban_loops": some.assign(container_quantity=50),
        "make_or_buy": some.assign(fixed_cost=1000, make_unit_cost=2, buy_price=3),
        "product_options": pd.concat(products.assign(option=colour, cost=1) for colour in ("red", "blue")),
        "service_points": pd.DataFrame(
            {"point": ["DOCK"], "location": "PLANT", "service_minutes": 1, "activity": "picking"}
        ),
    }


def _plenish(database: Path, *arguments: str) -> list[str]:
    return [sys.executable, "-m", "plenish", *arguments, "--db", str(database), "--broker=", "--today", str(TODAY)]


@contextmanager
def _served(database: Path) -> Iterator[httpx.Client]:
    with subprocess.Popen(_plenish(database, "serve", "--port", "0"), stdout=subprocess.PIPE, text=True) as server:
        try:
            link = next(line.strip() for line in server.stdout or () if "/sign-in" in line)
            with httpx.Client(base_url=link.partition("/sign-in")[0], timeout=600, trust_env=False) as client:
                client.get(link)
                yield client
        finally:
            server.terminate()


def _wait_for_ranking(client: httpx.Client) -> None:
    while _UNRANKED in client.get("/").text:
        time.sleep(0.5)


def _seconds(client: httpx.Client, path: str) -> float:
    start = time.perf_counter()
    client.get(path).raise_for_status()
    return time.perf_counter() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--items", type=int, default=50_000)
    parser.add_argument("--db", type=Path)
    parser.add_argument("--at-rest", action="store_true", help="leave the nightly run out")
    parser.add_argument("--analyses", action="store_true", help="time no pages, and more results")
    parser.add_argument("paths", nargs="*", metavar="PATH")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        database = given.db or Path(folder, "plenish.db")
        if not database.exists():
            with Planner(database, broker="", today=TODAY) as planner:
                planner.plan(factory(given.items))
        if not given.analyses:
            _print_pages(measure(database, given.items, given.paths, at_rest=given.at_rest))
        if given.analyses or not given.paths:
            paths = given.paths or _FOLLOWING + _ON_A_CLICK * given.analyses
            _print_first_times(measure_first_times(database, given.items, paths))


def _print_first_times(times: dict[str, float]) -> None:
    print(f"{'ms: the first time':<60}{'at rest':>14}")
    for name, seconds in times.items():
        print(f"{name:<60}{1000 * seconds:>14.0f}{'  over the aim' * (seconds > AIM_SECONDS)}")


def _print_pages(pages: list[PageTimes]) -> None:
    print(f"{'ms: median (slowest)':<60}{'at rest':>14}{'during a run':>14}")
    for page in pages:
        series = [times for times in (page.at_rest, page.during_run) if times]
        figures = "".join(
            f"{f'{1000 * statistics.median(times):.0f} ({1000 * max(times):.0f})':>14}" for times in series
        )
        print(f"{page.path:<60}{figures}{'  over the aim' * (max(map(statistics.median, series)) > AIM_SECONDS)}")


if __name__ == "__main__":
    main()
