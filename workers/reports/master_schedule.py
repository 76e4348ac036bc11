"""The master schedule, derived from the stored plan and so as current as that is."""

import numpy as np

from domain.columns import Columns, pick, take
from engine.buckets import bucket_edges, bucket_sums
from engine.master_schedule.availability import discrete_atp
from engine.network import Network
from engine.pegging.flows import DEFICIT, FORECAST, OPEN, OPEN_DRAW, PLANNED, PLANNED_DRAW, SALE, STOCK
from engine.promising.available import claimed, free_by_day
from persistence.database import Connection
from workers.loading.naming import rows_matching
from workers.loading.plan import load_plan


def scheduled_rows(network: Network) -> np.ndarray:
    """The SKUs with policy mps; if there are none, those that are made and go into nothing else."""
    skus, links = network.skus, network.links
    chosen = (skus["policy"] == "mps") & ~skus["phantom"]
    if not chosen.any():
        chosen = (skus["source"] == "make") & ~skus["phantom"]
        chosen[links["child"][skus["source"][links["parent"]] == "make"]] = False
    return np.flatnonzero(chosen)


def master_schedule(connection: Connection, item: str | None = None, location: str | None = None) -> Columns:
    """The columns of `domain.results.schedule.MasterScheduleWeek`."""
    plan = load_plan(connection)
    times, network, edges = plan.times, plan.network, bucket_edges(plan.times.today, plan.times.horizon, "week")
    rows = np.intersect1d(scheduled_rows(network), rows_matching(network, item, location))
    booked = plan.source.commitments(rows, named=False)
    pegging = plan.pegging(rows, booked, forecast=True)
    supplies, asked = pegging.supplies, pegging.requirements

    def weekly(moves: Columns, where: np.ndarray | slice) -> np.ndarray:
        moves = take(moves, where)
        return bucket_sums(len(rows), edges, np.searchsorted(rows, moves["row"]), moves["day"], moves["quantity"])

    opened = supplies["kind"] == OPEN
    firm = pick(booked.open_orders["firm"], np.where(opened, supplies["index"], -1))
    series = {
        "forecast": weekly(asked, asked["kind"] == FORECAST),
        "booked": weekly(asked, asked["kind"] == SALE),
        "dependent": weekly(asked, np.isin(asked["kind"], (OPEN_DRAW, PLANNED_DRAW))),
        "released": weekly(supplies, opened & ~firm),
        "firm": weekly(supplies, firm),
        "planned": weekly(supplies, supplies["kind"] == PLANNED),
    }
    series["quantity"] = series["released"] + series["firm"] + series["planned"]
    on_hand, owed = weekly(supplies, supplies["kind"] == STOCK), weekly(asked, asked["kind"] == DEFICIT)
    taken = series["booked"] + series["dependent"] + owed
    series["projected_stock"] = np.cumsum(on_hand + series["quantity"] - taken - series["forecast"], axis=1)
    arriving = weekly({**supplies, "day": supplies["ready"]}, supplies["kind"] != STOCK)
    series["atp"] = discrete_atp(on_hand + arriving, weekly(claimed(times, pegging), slice(None)))
    series["cumulative_atp"] = free_by_day(times, rows, pegging)[:, edges[1:] - 1]
    fences = [edges[:-1] < times.fence[rows, None], edges[1:] <= times.from_scratch[rows, None]]
    series["zone"] = np.select(fences, ["frozen", "firm"], "free").astype(object)

    names = take({name: network.skus[name] for name in ("item", "location")}, rows)
    order = np.lexsort((names["location"].astype(str), names["item"].astype(str)))
    return {
        **{name: np.repeat(codes[order], len(edges) - 1) for name, codes in names.items()},
        "week": np.tile(times.dates(edges[:-1]), len(rows)),
        **{name: cells[order].ravel() for name, cells in series.items()},
    }
