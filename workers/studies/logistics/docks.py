"""Sizes docks and picking crews for the arrivals that the plan and the history show."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Final, Literal

import numpy as np

from domain.columns import Columns, coalesce, stack, take
from domain.entities.logistics import ServicePoint
from domain.errors import PlenishError
from domain.views.logistics import PointOption, PointSize
from engine.logistics.queues import keeps_up, queue_minimum_servers, queue_service_level
from engine.methods import MethodError
from persistence.database import Connection
from persistence.facts.entities import load_entities
from persistence.planned.plans import load_orders_due_before
from workers.loading.plan_inputs import load_counted_supply
from workers.planning.history import load_monthly_history
from workers.studies.logistics.order_lines import lines_sold
from workers.studies.outlook import Outlook

_OF_A_MOVE: Final = ("item", "location", "vendor", "from_location")
_DAYS_AHEAD, _MONTHS_BACK, _OPTIONS_EACH_WAY = 28, 3, 3


@dataclass(frozen=True)
class Sizing:
    points: list[PointSize]
    options: list[PointOption]
    notes: list[str]


class _Traffic:
    """Arrivals in a working day, by location."""

    def __init__(self, connection: Connection) -> None:
        self.outlook = Outlook(connection)
        self._network, self._today = self.outlook.network, self.outlook.today
        self._end = self._today + timedelta(min(_DAYS_AHEAD, self.outlook.times.horizon + 1))

    def receiving(self, location: str) -> float:
        """What one source delivers on one day is one arrival."""
        arriving = self._moves("location", location)
        sources = coalesce(arriving["vendor"], arriving["from_location"], arriving["item"])
        return self._daily(
            len(set(zip(sources, arriving["due"].tolist(), strict=True))), location, self._today, self._end
        )

    def picking(self, location: str) -> float:
        """Lines for customers and lines for transfers."""
        leaving = ~self._moves("from_location", location)["started"]
        sold = self._lines[self._network.skus["location"] == location].sum()
        return self._daily(sold, location, *self._past) + self._daily(leaving.sum(), location, self._today, self._end)

    @cached_property
    def _past(self) -> list[date]:
        starts = load_monthly_history(self.outlook.connection, self._network, self._today, np.zeros(0, np.int64)).starts
        return starts[-_MONTHS_BACK - 1 :][[0, -1]].tolist()

    @cached_property
    def _lines(self) -> np.ndarray:
        first, end = self._past
        return lines_sold(self.outlook.connection, self._network, first, end, self.outlook.notes)

    @cached_property
    def _opened(self) -> Columns:
        opened = load_counted_supply(self.outlook.connection, self._network, self.outlook.today)
        opened = take(opened, opened["kind"] != "production")
        own = {name: self._network.skus[name][self._network.rows_of(opened["sku_id"])] for name in _OF_A_MOVE}
        for name in ("vendor", "from_location"):
            applies = opened["kind"] == ("purchase" if name == "vendor" else "transfer")
            own[name] = np.where(applies, coalesce(opened[name], own[name]), np.array(None))
        return own | {"due": np.maximum(opened["due"], np.datetime64(self._today)), "started": opened["started"]}

    def _moves(self, side: Literal["location", "from_location"], location: str) -> Columns:
        """The purchases and transfers to or from a location, planned and open, that arrive in the days ahead."""
        skus = self._network.skus
        sku_ids = skus["id"][(skus["source"] != "make") & (skus[side] == location)]
        planned = load_orders_due_before(self.outlook.connection, sku_ids, self._end)
        rows, due = self._network.rows_of(planned["sku_id"]), planned["due"] + planned["days_late"]
        usual = {name: skus[name][rows] for name in _OF_A_MOVE}
        moves = stack([usual | {"due": due, "started": np.zeros(len(due), bool)}, self._opened])
        return take(moves, (moves[side] == location) & (moves["due"] < np.datetime64(self._end)))

    def _daily(self, count: float, location: str, first: date, end: date) -> float:
        network = self._network
        calendar = network.calendars[network.location_calendars[network.master.locations["location"] == location][0]]
        return float(count / max(int(np.busday_count(first, end, calendar.weekdays, list(calendar.holidays))), 1))


def size_points(connection: Connection, location: str | None) -> Sizing:
    points = load_entities(connection, ServicePoint, location=location)
    traffic = _Traffic(connection) if any(point.arrivals_per_day is None for point in points) else None
    sizing = Sizing([], [], traffic.outlook.notes if traffic else [])
    for point in points:
        arrivals = point.arrivals_per_day or 0
        if traffic and point.arrivals_per_day is None:
            arrivals = (traffic.receiving if point.activity == "receiving" else traffic.picking)(point.location)
        try:
            _size(point, arrivals, sizing)
        except MethodError as refusal:
            raise PlenishError(f"service_points: {point.point}: {refusal}.") from None
    return sizing


def _size(point: ServicePoint, arrivals: float, sizing: Sizing) -> None:
    load = arrivals * point.peak_factor * point.service_minutes / (60 * point.hours_per_day)

    def option(servers: int) -> PointOption:
        queue = queue_service_level(
            mean_interarrival_time=point.service_minutes / load,
            mean_service_time=point.service_minutes,
            servers=servers,
        )
        return PointOption(
            point=point.point,
            servers=servers,
            utilization=round(queue.utilization, 4),
            service_level=round(queue.service_level, 4),
            wait_minutes=round(queue.mean_wait, 2),
        )

    needed = queue_minimum_servers(service_levels=[point.service_level], offered_load=load).servers[0] if load else 0
    nearby = range(needed - _OPTIONS_EACH_WAY, needed + _OPTIONS_EACH_WAY + 1) if load else ()
    sizing.options.extend(option(servers) for servers in nearby if keeps_up(servers, load))
    is_judged = load > 0 and point.servers is not None
    now = option(point.servers) if is_judged and point.servers and keeps_up(point.servers, load) else None
    sizing.points.append(
        PointSize(
            point=point.point,
            location=point.location,
            arrivals_per_day=round(arrivals, 2),
            load=round(load, 2),
            target=point.service_level,
            servers_needed=needed,
            servers=point.servers,
            service_level=now.service_level if now else 0 if is_judged else None,
            wait_minutes=now.wait_minutes if now else None,
        )
    )
