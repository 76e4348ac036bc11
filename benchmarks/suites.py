"""What is measured, in suites that can be chosen by name."""

import os
import shutil
import statistics
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from pathlib import Path

import numpy as np

from benchmarks import companies, events, finite, pages, promise
from benchmarks.companies import TODAY
from benchmarks.report import Figure
from benchmarks.units import Spent, bare_insert, median, run_plenish, timed
from engine.mrp.inputs import lay_out
from engine.mrp.planning import net_below
from persistence.database import Database
from plenish import Planner
from tests.support.cluster import Cluster
from tests.support.servers import PostgresServer, RedisServer, wait_until
from workers.loading.network import load_network
from workers.loading.plan_inputs import load_plan_inputs

_REPEATS = 5
_EVENT = '{"id": "b%d", "type": "receipt", "item": "CITY-BIKE", "location": "PLANT", "quantity": 5}'


@dataclass
class Bench:
    """Makes each company, and its first plan, once for all the suites that need it."""

    folder: Path
    scale: float
    units: list[float] = field(default_factory=list)
    """The seconds of every bare insert so far."""
    _planned: set[Path] = field(default_factory=set)

    def compile(self) -> None:
        run_plenish("demo", "--db", self.folder / "compiling.db")

    def sized(self, size: int) -> int:
        return round(size * self.scale)

    def tables(self, shape: str, size: int) -> Path:
        folder = self.folder / f"{shape}-{size}"
        return folder if folder.exists() else companies.write_company(getattr(companies, shape)(size), folder)

    def in_units(self, work: Callable[[], Spent], times: int = 3) -> Spent:
        """The median run. A shared machine drifts, so each is held against the bare inserts just before and after."""
        runs = []
        self.units.append(bare_insert().seconds)
        for _ in range(times if self.scale == 1 else 1):
            spent = work()
            self.units.append(bare_insert().seconds)
            runs.append(replace(spent, units=spent.seconds / statistics.mean(self.units[-2:])))
        return median(runs)

    def first_plan(self, tables: Path) -> Spent:
        self._planned.add(tables)
        return plan(_vacant(tables.with_suffix(".db")), tables)

    def planned_copy(self, tables: Path) -> Path:
        if tables not in self._planned:
            self.first_plan(tables)
        copy = _vacant(self.folder / "copy.db")
        with copy.open("wb") as file, tables.with_suffix(".db").open("rb") as source:
            shutil.copyfileobj(source, file)
            os.fsync(file.fileno())  # or the timed run would pay for writing the copy out
        return copy


def plan(database: Path | str, *arguments: object, today: date = TODAY) -> Spent:
    return run_plenish("plan", *arguments, "--db", database, "--today", today)


def start(bench: Bench) -> Iterator[Figure]:
    def demo(name: object, **environment: str) -> Spent:
        return run_plenish("demo", "--db", bench.folder / f"demo-{name}.db", "--today", TODAY, **environment)

    def post(number: int) -> Spent:
        (event := bench.folder / "event.jsonl").write_text(_EVENT % number)
        return run_plenish("post", event, "--db", bench.folder / "demo-0.db", "--today", TODAY)

    yield Figure("`plenish --help`", median([run_plenish("--help") for _ in range(_REPEATS)]), seconds=0.3)
    yield Figure("`demo`", median(list(map(demo, range(3)))), seconds=3)
    yield Figure("`post` of one event on the demo", median(list(map(post, range(_REPEATS)))), seconds=1.5)
    yield Figure("the first `demo` after installing", demo("new", NUMBA_CACHE_DIR=str(bench.folder)), seconds=20)


def factory(bench: Bench) -> Iterator[Figure]:
    size = bench.sized(50_000)
    tables = bench.tables("factory", size)
    first = bench.in_units(lambda: bench.first_plan(tables))
    yield Figure(f"factory, {size:,} items: files to a stored plan", first, units=2.5, gib=1.2)
    for work, day in (("`plan` again", TODAY), ("`plan` on the next day", TODAY + timedelta(1))):
        spent = bench.in_units(lambda day=day: plan(bench.planned_copy(tables), today=day))
        yield Figure(f"factory: {work}", spent, units=1)
    netting = bench.in_units(lambda: _netting(bench.planned_copy(tables)), times=1)
    yield Figure("factory: netting and explosion alone", netting, units=0.1)


def network(bench: Bench) -> Iterator[Figure]:
    size = bench.sized(100_000)
    tables = bench.tables("network", size)
    first = bench.in_units(lambda: bench.first_plan(tables))
    yield Figure(f"network, {size:,} SKUs: files to a stored plan", first, units=8, gib=2)
    yield Figure("network: `plan` again", bench.in_units(lambda: plan(bench.planned_copy(tables))), units=4)


def postgres(bench: Bench) -> Iterator[Figure]:
    def on_a_new_server() -> Spent:
        with PostgresServer(durable=True) as server:
            return plan(server.create_database("factory"), tables)

    tables = bench.tables("factory", bench.sized(50_000))
    yield Figure("factory on PostgreSQL: files to a stored plan", bench.in_units(on_a_new_server), units=4)


def workers(bench: Bench) -> Iterator[Figure]:
    """The first nightly run after an import, on copies of one database, by workers of one process each."""
    with PostgresServer(durable=True) as server, RedisServer() as redis:
        with Planner(server.create_database("imported"), broker="", today=TODAY) as planner:
            planner.load(bench.tables("network", bench.sized(100_000)))
        pairs = [
            [_nightly_run(bench, server, redis, count, f"w{count}_{pair}") for count in (1, 2)]
            for pair in range(3 if bench.scale == 1 else 1)
        ]
    one, two = sorted(pairs, key=lambda pair: pair[0].seconds / pair[1].seconds)[len(pairs) // 2]
    yield Figure("network on PostgreSQL: nightly run, one worker", one)
    faster = f"the same, two workers ({one.seconds / two.seconds:.2f} times as fast)"
    yield Figure(faster, two, seconds=one.seconds / 1.6, aim="1.6 times as fast")


def event_latency(bench: Bench, logged: int = 0) -> Iterator[Figure]:
    size = bench.sized(50_000)
    measured = events.measure(str(bench.planned_copy(bench.tables("factory", size))), bench.folder, size, logged=logged)
    where = f"factory, {logged:,} events logged" if logged else "factory"
    yield Figure(f"{where}: a part's receipt to its plan", Spent(statistics.median(measured.receipts)), seconds=0.1)
    yield Figure(f"{where}: an end item's order to its plan", Spent(statistics.median(measured.orders)), seconds=1)
    yield Figure(f"{where}: 5,000 events taken in", Spent(5000 / measured.events_a_second_alone), seconds=1)
    yield Figure("the same, while a worker plans them", Spent(5000 / measured.events_a_second), seconds=1)


def long_log(bench: Bench) -> Iterator[Figure]:
    return event_latency(bench, bench.sized(1_000_000))


def promises(bench: Bench) -> Iterator[Figure]:
    size = bench.sized(50_000)
    with Planner(bench.planned_copy(bench.tables("factory", size)), broker="", today=TODAY) as planner:
        yield Figure("factory: a promise, in a warm process", median(promise.measure(planner, size)), seconds=0.05)


def finite_plan(bench: Bench) -> Iterator[Figure]:
    def planned(size: int) -> Spent:
        tables = companies.factory(size)
        folder = companies.write_company(finite.with_resources(tables, 1.0), bench.folder / f"finite-{size}")
        return plan(_vacant(folder.with_suffix(".db")), folder, "--finite", today=finite.first_day(tables))

    planned(60)  # compiles
    size = bench.sized(10_000)
    spent = bench.in_units(lambda: planned(size))
    yield Figure(f"factory, {size:,} items, fully loaded: `plan --finite` from files", spent, units=2)


def page_times(bench: Bench) -> Iterator[Figure]:
    size = bench.sized(50_000)
    measured = pages.measure(bench.planned_copy(bench.tables("factory", size)), size)
    for when, series in (("at rest", "at_rest"), ("during a nightly run", "during_run")):
        times = {page.path: statistics.median(getattr(page, series)) for page in measured}
        slowest, aim = max(times, key=times.__getitem__), pages.AIM_SECONDS
        yield Figure(f"factory: the median page {when}", Spent(statistics.median(times.values())), seconds=aim)
        yield Figure(
            f"factory: the slowest of {len(times)} pages {when}, `{slowest}`", Spent(times[slowest]), seconds=aim
        )


def million(bench: Bench) -> Iterator[Figure]:
    size = bench.sized(1_000_000)
    small, large = bench.tables("network", bench.sized(100_000)), bench.tables("network", size)
    before, spent, after = map(bench.first_plan, (small, large, small))
    tenth = Spent(statistics.mean([before.seconds, after.seconds]))
    work = f"network, {size:,} SKUs: files to a stored plan ({spent.seconds / tenth.seconds:.1f} times a tenth of it)"
    yield Figure(work, spent, seconds=12 * tenth.seconds, aim="12 times", gib=4)


def _vacant(database: Path) -> Path:
    for file in database.parent.glob(f"{database.name}*"):
        file.unlink()
    return database


def _netting(path: Path) -> Spent:
    database = Database(path)
    with database.read() as connection:
        inputs = load_plan_inputs(connection, load_network(connection), TODAY)
    database.close()
    layout = lay_out(inputs, np.arange(len(inputs.network)))
    return median([timed(lambda: net_below(inputs, layout)) for _ in range(_REPEATS)])


def _nightly_run(bench: Bench, server: PostgresServer, redis: RedisServer, count: int, name: str) -> Spent:
    (folder := bench.folder / name).mkdir()
    with Cluster(server.create_database(name, template="imported"), redis, folder, TODAY) as cluster:
        for _ in range(count):
            cluster.start("plenish", "worker", "--concurrency=1")
        wait_until(lambda: len(cluster.logged(" ready.")) == count, "the workers to start")
        return Spent(timed(lambda: cluster.planner.run("nightly", wait=True)).seconds)


Suite = Callable[[Bench], Iterator[Figure]]
USUAL: dict[str, Suite] = {
    "start": start,
    "factory": factory,
    "postgres": postgres,
    "network": network,
    "workers": workers,
    "events": event_latency,
    "promise": promises,
    "finite": finite_plan,
    "pages": page_times,
}
LONG: dict[str, Suite] = {"long-log": long_log, "million": million}
