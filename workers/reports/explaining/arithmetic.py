"""Words the reasons that the plan gives for its orders, as sums that a planner can check."""

from types import SimpleNamespace

import numpy as np

from domain.columns import take
from domain.quantity import format_micros
from domain.wording import day_count
from engine.mrp.kernel import records
from engine.view import PlanView
from persistence.database import Connection
from persistence.planned.plans import load_exceptions


class OrderArithmetic:
    """For the planned orders and passes of the SKUs `rows`, each named by its place in `orders`."""

    def __init__(self, connection: Connection, plan: PlanView, rows: np.ndarray) -> None:
        self.orders, self._times, self._skus = plan.reasons(rows), plan.times, plan.network.skus
        found = load_exceptions(connection, self._skus["id"][rows])
        self._late = take(found, (found["code"] == "late") & found["note"].astype(bool))

    def of_quantity(self, place: int) -> str:
        order = self._order(place)
        if self._times.is_phantom[order.row]:
            return f"{format_micros(order.quantity)} is what the phantom's own stock does not cover"
        if not order.is_netted:
            return (
                f"{format_micros(order.quantity)} covers the demands below, as the finite plan has divided or moved it"
            )
        reason = self._position(order) if order.rule >= records.ORDER_LEVEL else self._shortfall(order)
        if terms := self._lot_terms(order):
            reason += f"; ordered as {format_micros(order.lot)} ({terms})"
        if order.lot > order.quantity:
            most = self._times.network.options["max_qty"][order.option]
            reason += f", in {-(-order.lot // most)} orders of at most {format_micros(most)}"
        return reason

    def of_dates(self, place: int) -> str:
        times, order = self._times, self._order(place)
        if times.is_phantom[order.row]:
            return "a phantom hands it on to its parts the same day"
        lead_time = day_count(times.lead_time[order.option], "working " if times.is_made[order.option] else "")
        forward = f"released {times.date(order.release)} + {lead_time} of lead time"
        if (stretched := order.arrival - times.arrival(order.option, order.release)) > 0:
            forward += f" + {day_count(stretched)} for free hours"
        forward += f" = arrives {times.date(order.arrival)}"
        if (late := order.arrival - order.due) > 0:
            at_once = not stretched and order.release == times.first_release(order.option)
            usual = "it cannot be released sooner" if at_once else "it waits for parts or hours"
            cause = self._cause(order.row, order.due, late) or usual
            return f"wanted {times.date(order.due)}, but {cause}: {forward}, {day_count(late)} late"
        if not order.is_netted:
            return f"{forward}: the latest dates that resources and the demands below allow"
        if order.rule >= records.ORDER_LEVEL:
            return forward
        safety_days = max(int(self._skus["safety_days"][order.row]), 0)
        reason = f"needed {times.date(order.need)}" + (f" − {day_count(safety_days, 'safety ')}" if safety_days else "")
        if order.due != order.need - safety_days:
            reason += ", on a working day" + " after the frozen period" * bool(
                0 < times.fence[order.row] > order.need - safety_days
            )
        return (
            f"{reason} = due {times.date(order.due)}; − {lead_time} of lead time = release {times.date(order.release)}"
        )

    def _order(self, place: int) -> SimpleNamespace:
        return SimpleNamespace(**{name: cells.item(place) for name, cells in self.orders.items()})

    def _shortfall(self, order: SimpleNamespace) -> str:
        terms = {
            "sales orders": order.sales,
            "for other orders": order.dependent,
            "forecast": order.forecast,
            "safety stock": order.safety_stock,
            "on hand": -order.on_hand,
            "on order": -order.on_order,
            "planned earlier": -order.planned_earlier,
        }
        return f"up to {self._times.date(order.until)}: {_sum(terms)} short"

    def _position(self, order: SimpleNamespace) -> str:
        terms = {
            "on hand": order.on_hand,
            "on order": order.on_order,
            "planned earlier": order.planned_earlier,
            "booked": -order.sales,
            "forecast": -order.forecast,
        }
        reason, level = (
            f"position on {self._times.date(order.until)}: {_sum(terms)}",
            sum(terms.values()) + order.shortfall,
        )
        less_position = f"{format_micros(level)} − position = {format_micros(order.shortfall)}"
        if order.rule == records.BOOKED_AHEAD:
            return f"{reason}, too little for what is booked before the next order could arrive; booked {less_position}"
        wanted = f"order level {less_position}"
        if order.rule == records.WHOLE_LOTS:
            wanted = f"the fewest lots of {format_micros(order.reorder_lot)} that lift it above that"
        return f"{reason}, at or below the order point of {format_micros(order.order_point)}; {wanted}"

    def _lot_terms(self, order: SimpleNamespace) -> str:
        """The rule that sized the lot, and each term that then changed it."""
        skus, option = self._skus, self._times.network.options[order.option : order.option + 1]
        terms = []
        if records.LOT_FOR_LOT < order.rule < records.ORDER_LEVEL:
            size, days = format_micros(skus["lot_size"][order.row]), day_count(skus["lot_days"][order.row])
            named = {
                records.FIXED: f"whole lots of {size}",
                records.PERIOD: f"covering {days}",
                records.ORDER_UP_TO: f"filling up to {size}",
            }
            terms.append(named.get(order.rule, f"the rule {records.LOT_RULES[order.rule]}"))
        if order.fitted < order.sized:
            terms.append(f"a bin of {format_micros(skus['bin_max'][order.row])}")
        if order.fitted < (least := option["min_qty"][0]):
            terms.append(f"a minimum of {format_micros(least)}")
        if order.lot != max(order.fitted, least) and order.rule != records.WHOLE_LOTS:
            packs = dict.fromkeys(
                pack for pack in (order.reorder_lot or option["multiple"][0], option["step"][0]) if pack
            )
            terms += [
                f"multiples of {format_micros(pack)}" for pack in packs if pack == max(packs) or max(packs) % pack
            ]
        return ", ".join(terms)

    def _cause(self, row: int, due: int, days: int) -> str | None:
        late = self._late
        own = (
            (late["sku_id"] == self._skus["id"][row])
            & (late["date"] == self._times.dates(due))
            & (late["days"] == days)
        )
        return next((f"held up by {note}" for note in late["note"][own]), None)


def _sum(terms: dict[str, int]) -> str:
    written = " ".join(
        f"{'+' if value > 0 else '−'} {format_micros(abs(value))} {name}" for name, value in terms.items() if value
    )
    return f"{written.removeprefix('+ ') or 'nothing'} = {format_micros(sum(terms.values()))}"
