"""Books a sales line for a date that the plan keeps.

A quote takes the stored orders as they are and gives the line new ones of its own. The plan does neither: it sizes
its lots anew, together with forecasts and safety stock, and a finite plan also places them anew. Only planning shows
what comes of that, so a date is tried on the plan itself, and taken back if it does not hold. Next the
quote's own orders are tried as firm ones, which the plan leaves as they are; then later dates.

Every other writer waits meanwhile, so a large company books the quoted date and looks at the plan afterwards.
"""

import uuid
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass
from datetime import date, timedelta
from decimal import Decimal

import numpy as np

from domain.columns import Columns
from engine.mrp.planning import order_kinds
from engine.network.reach import with_ancestors, with_descendants
from engine.promising.netting import NewOrder
from engine.supply.lead_times import LeadTimes
from persistence.database import Connection
from persistence.planned.finite import plan_is_finite
from workers.actions.events import apply_events
from workers.actions.promising.prospects import Prospects, Slip
from workers.actions.releasing.orders import number_lines, post_lines
from workers.planning.replanning import update_plan
from workers.running.runs import Progress

MOST_SKUS_TRIED = 2_000
_STEPS = (1, 3, 7, 21)
"""The least number of days from each date that did not hold to the next that is tried."""
_HALVINGS = 2
"""How often a date is then tried halfway between the last that did not hold and one that does."""
_LINES_NAMED = 5
_EXPEDITE = " To keep the date, follow the expedite exceptions, or order more."


@dataclass(frozen=True)
class SalesLine:
    order: str
    line: str
    customer: str | None
    item: str
    location: str
    quantity: Decimal

    def post(self, connection: Connection, due: date, today: date) -> None:
        event = {"id": f"promise-{uuid.uuid4().hex}", "type": "demand", "due": due, **vars(self)}
        apply_events(connection, [event], today).require_applied()


@dataclass(frozen=True)
class _Trial:
    due: date
    firmed: list[str]
    """The numbers of the firm orders that were made for it."""
    own: Slip | None
    others: list[Slip]

    @property
    def harm(self) -> tuple[int, bool]:
        """How many other lines it delays, and whether it is late itself.

        What expediting cures does not count, unless a new firm order may be what takes the place of a planned one.
        """
        slips = [slip for slip in (self.own, *self.others) if slip and (self.firmed or not slip.can_be_expedited)]
        return sum(slip is not self.own for slip in slips), self.own in slips


class Booking:
    """Needs the transaction of `current_plan`. `row` is the line's SKU."""

    def __init__(
        self,
        connection: Connection,
        times: LeadTimes,
        row: int,
        line: SalesLine,
        today: date,
        progress: Progress | None,
    ) -> None:
        self._connection, self._times, self._line = connection, times, line
        self._today, self._progress = today, progress
        self._savepoint = connection.begin_nested()
        # Resources tie all SKUs together.
        self._watch(np.arange(len(times.network)) if plan_is_finite(connection) else np.array([row]))

    def make(self, quoted: date, orders: Sequence[NewOrder]) -> tuple[date, list[str]]:
        """Stores the line and its plan. Returns its date, and notes on all that is not as quoted."""
        trials = [plain := self._try(quoted)]
        firm = _firm_lines(self._times, orders)
        if any(plain.harm) and firm:
            trials.append(self._try(quoted, firm))
        if any(trials[-1].harm):
            trials += self._try_later_dates(plain)
        best = min(trials, key=lambda trial: (trial.harm, trial.due))
        if best is not trials[-1]:
            best = self._try(best.due, firm if best.firmed else None)
        self._savepoint.commit()
        return best.due, _notes(plain, best)

    def _try_later_dates(self, failed: _Trial) -> Iterator[_Trial]:
        # Past the horizon nothing is planned for the line, so any harm would only be out of sight.
        horizon = self._times.today + timedelta(self._times.horizon)
        for step in _STEPS:
            expected = failed.own.expected if failed.own and failed.own.expected else failed.due
            if (due := max(expected, min(failed.due + timedelta(step), horizon))) <= failed.due:
                return
            yield (trial := self._try(due))
            if not any(trial.harm):
                break
            failed = trial
        else:
            return
        too_soon = failed.due
        for _ in range(_HALVINGS):
            if too_soon < (halfway := too_soon + (due - too_soon) // 2) <= horizon:
                yield (trial := self._try(halfway))
                too_soon, due = (halfway, due) if any(trial.harm) else (too_soon, halfway)

    def _watch(self, rows: np.ndarray) -> None:
        self._watched = with_descendants(self._times.network, rows)
        self._before = Prospects(self._connection, self._times, self._watched)

    def _try(self, due: date, firm: Columns | None = None) -> _Trial:
        """Takes back the trial before, and leaves the line and its plan in an open savepoint."""
        connection, network, line, numbers = self._connection, self._times.network, self._line, []
        self._savepoint.rollback()
        while True:
            self._savepoint = connection.begin_nested()
            line.post(connection, due, self._today)
            if firm:
                numbered = firm | number_lines(connection, network, self._today, firm, each_alone=True)
                post_lines(connection, network, self._today, numbered, firm=True)
                numbers = numbered["order"].tolist()
            update_plan(connection, self._progress)
            after = Prospects(connection, self._times, self._watched)
            if not len(unsettled := after.unsettled_since(self._before)):
                break
            # The products that share its parts can be most of the company, so they are read only if they are touched.
            self._savepoint.rollback()
            self._watch(np.union1d(self._watched, with_ancestors(network, unsettled)))
        slips = {(slip.order, slip.line): slip for slip in after.slips_since(self._before)}
        own = slips.pop((line.order, line.line), None)
        return _Trial(due, numbers, own, list(slips.values()))


def _firm_lines(times: LeadTimes, orders: Sequence[NewOrder]) -> Columns | None:
    """The orders that take parts, as `post_lines` wants them. None if there are none, or one is larger than allowed."""
    skus = times.network.skus
    orders = [order for order in orders if skus["source"][order.row] != "buy" and not times.is_phantom[order.row]]
    if not orders or any(0 < skus["max_qty"][order.row] < order.quantity for order in orders):
        return None
    rows, quantity, release, due = np.array([astuple(order) for order in orders]).T
    return {
        "sku_id": skus["id"][rows],
        "kind": order_kinds(times.network, rows),
        "quantity": quantity,
        "release": times.dates(release),
        "due": times.dates(due),
        "vendor": np.full(len(rows), None),
        "from_location": np.where(times.is_made[rows], np.array(None), skus["from_location"][rows]),
    }


def _notes(quoted: _Trial, booked: _Trial) -> list[str]:
    notes = []
    if booked.firmed or booked.due != quoted.due:
        slip = quoted.own or quoted.others[0]
        who = "it" if quoted.own else f"order {slip.order} line {slip.line}"
        done = f"It is booked for {booked.due}, not for {quoted.due}."
        if booked.firmed:
            done = f"It got firm orders of its own: {', '.join(booked.firmed)}."
        notes.append(f"{done} Otherwise {who} would ship {_when(slip)}, waiting for {slip.waits_for}.")
    if booked.own:
        notes.append(lateness_note(booked.own))
    notes += [
        f"It delays order {slip.order} line {slip.line}, which could ship on {slip.was} and now ships {_when(slip)}, "
        f"as it waits for {slip.waits_for}.{_EXPEDITE * slip.can_be_expedited}"
        for slip in booked.others[:_LINES_NAMED]
    ]
    if rest := booked.others[_LINES_NAMED:]:
        notes.append(f"It delays {len(rest):,} more: see the table expected_dates.")
    return notes


def lateness_note(own: Slip) -> str:
    expects = f"expects it {_when(own)}" if own.expected else "does not cover it"
    return f"The plan {expects}, as it waits for {own.waits_for}.{_EXPEDITE * own.can_be_expedited}"


def _when(slip: Slip) -> str:
    return f"only on {slip.expected}" if slip.expected else "on no day in the plan"
