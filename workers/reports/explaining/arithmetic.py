"""Puts the quantity and the dates of planned orders into sums that a planner can check."""

from functools import cached_property

import numpy as np

from domain.columns import MISSING, Columns, find, pick, take
from domain.quantity import format_micros
from domain.wording import day_count
from engine.mrp import TimePhased
from engine.supply.lead_times import LeadTimes
from persistence.database import Connection
from persistence.facts.company import load_supply_orders
from persistence.planned.finite import plan_is_finite
from persistence.planned.plans import load_exceptions, load_policies
from workers.loading.plan_inputs import load_time_phased


class OrderArithmetic:
    """For the orders of the SKUs `rows`, each named by its place in `orders`."""

    def __init__(self, connection: Connection, times: LeadTimes, rows: np.ndarray, orders: Columns) -> None:
        self._connection, self._times, self._rows, self._orders = connection, times, rows, orders
        self._skus, self._is_finite = times.network.skus, plan_is_finite(connection)
        self._open = load_supply_orders(connection, self._skus["id"][rows])
        self._policies = load_policies(connection, self._skus["id"][rows])

    def of_quantity(self, order: int) -> str:
        row, quantity = self._orders["row"][order], self._orders["quantity"][order]
        if self._times.is_phantom[row]:
            return f"{format_micros(quantity)} is what the phantom's own stock does not cover"
        netted = self._netted(row)
        if (number := self._number_in(netted, order)) is None:
            return f"{format_micros(quantity)} covers the demands below ({self._lot_terms(row) or 'lot for lot'})"
        together = netted["need"] == netted["need"][number]
        earlier, lot = netted["quantity"][: together.argmax()].sum(), netted["quantity"][together].sum()
        if self._skus["policy"][row] == "order_point":
            reason = self._position(row, order, earlier)
        else:
            reason = self._shortfall(row, int(self._times.days(netted["need"][number])), earlier)
        if terms := self._lot_terms(row):
            reason += f"; ordered as {format_micros(lot)} ({terms})"
        if together.sum() > 1:
            reason += f", in {together.sum()} orders of at most {format_micros(self._skus['max_qty'][row])}"
        return reason

    def of_dates(self, order: int) -> str:
        times, row = self._times, self._orders["row"][order]
        release, due, arrival = (int(self._orders[name][order]) for name in ("release", "due", "arrival"))
        if times.is_phantom[row]:
            return "a phantom hands it on to its parts the same day"
        lead_time = day_count(times.lead_time[row], "working " if times.is_made[row] else "")
        forward = f"released {times.date(release)} + {lead_time} of lead time"
        if self._is_finite and arrival > times.arrival(row, release):
            forward += f" + {day_count(arrival - times.arrival(row, release))} for free hours"
        forward += f" = arrives {times.date(arrival)}"
        if arrival > due:
            cause = self._cause(row, due, arrival - due) or "it cannot be released sooner"
            return f"wanted {times.date(due)}, but {cause}: {forward}, {day_count(arrival - due)} late"
        netted = self._netted(row)
        if (number := self._number_in(netted, order)) is None:
            return f"{forward}: the latest dates that resources and the demands below allow"
        if self._skus["policy"][row] == "order_point":
            return forward
        need, safety_days = int(times.days(netted["need"][number])), max(int(self._skus["safety_days"][row]), 0)
        reason = f"needed {times.date(need)}" + (f" − {day_count(safety_days, 'safety ')}" if safety_days else "")
        if due != need - safety_days:
            reason += ", on a working day" + (
                " after the frozen period" if times.fence[row] > need - safety_days else ""
            )
        return f"{reason} = due {times.date(due)}; − {lead_time} of lead time = release {times.date(release)}"

    def _shortfall(self, row: int, need: int, earlier: int) -> str:
        times, records, place = self._times, self._records, self._rows.tolist().index(row)
        due, quantity = self._open_orders(row)
        counted = (due <= times.arrival(row, 0)) | (due - times.network.settings.reschedule_days <= need)
        terms = {
            "sales orders": records.sales[place, : need + 1].sum(),
            "for other orders": records.dependent[place, : need + 1].sum(),
            "forecast": records.forecast[place, : need + 1].sum(),
            "safety stock": records.safety_stock[place],
            "on hand": -records.on_hand[place],
            "on order": -quantity[counted & (due <= max(times.horizon, times.arrival(row, 0)))].sum(),
            "planned earlier": -earlier,
        }
        return f"up to {times.date(need)}: {_sum(terms)} short"

    def _position(self, row: int, order: int, earlier: int) -> str:
        records, place, (due, quantity) = self._records, self._rows.tolist().index(row), self._open_orders(row)
        release, arrival = self._orders["release"][order], self._orders["arrival"][order]
        terms = {
            "on hand": records.on_hand[place],
            "on order": quantity[due <= arrival + self._times.network.settings.reschedule_days].sum(),
            "planned earlier": earlier,
            "booked": -(records.sales + records.dependent)[place, : release + 1].sum(),
            "forecast": -records.forecast[place, :release].sum(),
        }
        policy = find(self._skus["id"][[row]], self._policies["sku_id"])
        point, level = (int(pick(self._policies[name], policy)[0]) for name in ("order_point", "order_level"))
        position, reason = sum(terms.values()), f"position on {self._times.date(release)}: {_sum(terms)}"
        if MISSING in (point, level) or position > point:
            return f"{reason}, too little for what is booked before the next order could arrive"
        wanted = f"order level {format_micros(level)} − position = {format_micros(level - position)}"
        if self._skus["reorder_rule"][row] == "qr":
            wanted = f"the fewest lots of {format_micros(level - point)} that lift it above that"
        return f"{reason}, at or below the order point of {format_micros(point)}; {wanted}"

    def _lot_terms(self, row: int) -> str:
        sku = {
            name: self._skus[name][row]
            for name in ("lot_rule", "lot_size", "lot_days", "min_qty", "multiple", "bin_max")
        }
        rules = {
            "lot_for_lot": "",
            "fixed": f"whole lots of {format_micros(sku['lot_size'])}",
            "period": f"covering {day_count(sku['lot_days'])}",
            "order_up_to": f"filling up to {format_micros(sku['lot_size'])}",
        }
        terms = (
            []
            if self._skus["policy"][row] == "order_point"
            else [rules.get(sku["lot_rule"], f"the rule {sku['lot_rule']}")]
        )
        limits = {"bin_max": "a bin of", "min_qty": "a minimum of", "multiple": "multiples of"}
        terms += [f"{words} {format_micros(sku[name])}" for name, words in limits.items() if sku[name] > 0]
        return ", ".join(filter(None, terms))

    def _cause(self, row: int, due: int, days: int) -> str | None:
        late = self._late
        own = (
            (late["sku_id"] == self._skus["id"][row])
            & (late["date"] == self._times.dates(due))
            & (late["days"] == days)
        )
        return next((f"held up by {note}" for note in late["note"][own] if note), None)

    def _open_orders(self, row: int) -> tuple[np.ndarray, np.ndarray]:
        own = self._open["sku_id"] == self._skus["id"][row]
        return self._times.days(self._open["due"][own]), self._open["quantity"][own]

    def _netted(self, row: int) -> Columns:
        return take(self._records.orders, self._records.orders["sku_id"] == self._skus["id"][row])

    def _number_in(self, netted: Columns, order: int) -> int | None:
        """The same order in a fresh netting; None if a finite plan has moved or divided it."""
        number, orders = int(self._orders["number"][order]), self._orders
        if number >= len(netted["number"]) or netted["quantity"][number] != orders["quantity"][order]:
            return None
        return number if self._times.days(netted["release"][number]) == orders["release"][order] else None

    @cached_property
    def _records(self) -> TimePhased:
        return load_time_phased(self._connection, self._times.network, self._times.today, self._rows)

    @cached_property
    def _late(self) -> Columns:
        found = load_exceptions(self._connection, self._skus["id"][self._rows])
        return take(found, found["code"] == "late")


def _sum(terms: dict[str, int]) -> str:
    written = " ".join(
        f"{'+' if value > 0 else '−'} {format_micros(abs(value))} {name}" for name, value in terms.items() if value
    )
    return f"{written.removeprefix('+ ') or 'nothing'} = {format_micros(sum(terms.values()))}"
