"""What the stored plan holds out to the sales lines of some SKUs, to be compared before and after a booking."""

from dataclasses import dataclass
from datetime import date

import numpy as np

from engine.pegging.flows import OPEN, OPEN_DRAW, PLANNED_DRAW, SALE
from engine.pegging.holdups import holdups
from engine.supply.lead_times import LeadTimes
from persistence.database import Connection
from workers.loading.pegging import load_pegging


@dataclass(frozen=True)
class Slip:
    """A sales line that can ship only later than it could before, or than it was promised for."""

    order: str
    line: str
    was: date | None
    expected: date | None
    """Empty if never."""
    waits_for: str
    can_be_expedited: bool
    """It waits for an open order that the plan uses instead of a new one, which could come in time."""


class Prospects:
    """`rows` must hold everything below each of its SKUs."""

    def __init__(self, connection: Connection, times: LeadTimes, rows: np.ndarray) -> None:
        self._times, self._pegging = times, load_pegging(connection, times, rows)
        pegging, asked = self._pegging, self._pegging.flows.requirements
        is_late, sales = pegging.ready > asked["day"], pegging.booked.sales
        late = np.flatnonzero(is_late & (asked["kind"] == SALE))
        lines = zip(*(sales[name][asked["index"][late]].tolist() for name in ("order", "line")), strict=True)
        self._late_lines = dict(zip(lines, late.tolist(), strict=True))
        self._waits_above: set[tuple[int, ...]] = set()
        opened = times.network.rows_of(pegging.booked.open_orders["sku_id"])
        for kind, owners in ((PLANNED_DRAW, pegging.orders["row"]), (OPEN_DRAW, opened)):
            late = np.flatnonzero(is_late & (asked["kind"] == kind))
            late = late[~np.isin(owners[asked["index"][late]], rows)]
            draws = (asked[name][late] for name in ("row", "day", "quantity"))
            waits = np.column_stack([owners[asked["index"][late]], *draws, pegging.ready[late]])
            self._waits_above.update(map(tuple, waits.tolist()))

    def unsettled_since(self, before: "Prospects") -> np.ndarray:
        """The SKUs further up whose orders now wait longer, or less long, for a part from among these."""
        return np.array(sorted({wait[0] for wait in self._waits_above ^ before._waits_above}), np.int64)

    def slips_since(self, before: "Prospects") -> list[Slip]:
        pegging, asked, slipped = self._pegging, self._pegging.flows.requirements, []
        for line, sale in self._late_lines.items():
            was = before._pegging.ready[before._late_lines[line]] if line in before._late_lines else asked["day"][sale]
            if pegging.ready[sale] > was:
                slipped.append((line, sale, was))
        return self._slips(slipped)

    def slip_of(self, order: str, line: str) -> Slip | None:
        """Against its due date."""
        if (sale := self._late_lines.get((order, line))) is None:
            return None
        return self._slips([((order, line), sale, self._pegging.flows.requirements["day"][sale])])[0]

    def _slips(self, slipped: list[tuple[tuple[str, str], int, int]]) -> list[Slip]:
        """From each line's key, its requirement, and the day on which it could ship before."""
        times, pegging = self._times, self._pegging
        asked, supplies = pegging.flows.requirements, pegging.flows.supplies
        sales = np.array([sale for _, sale, _ in slipped], np.int64)
        roots = pegging.holdups(sales)
        is_open = np.append(supplies["kind"] == OPEN, False)[pegging.last_supply[roots]]
        rows = asked["row"][roots]
        in_time = times.gets_orders[rows] & (
            np.maximum(times.arrival(rows, 0), times.first_due(rows)) <= asked["need"][roots]
        )
        return [
            Slip(order, line, times.date(was), times.date(pegging.ready[sale]), cause, bool(expedite))
            for ((order, line), sale, was), cause, expedite in zip(
                slipped, holdups(pegging, sales), is_open & in_time, strict=True
            )
        ]
