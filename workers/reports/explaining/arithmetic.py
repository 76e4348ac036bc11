"""Words the reasons that the plan gives for its orders, as sums that a planner can check."""

from types import SimpleNamespace

import numpy as np

from domain.columns import take
from domain.quantity import format_micros
from domain.wording import day_count
from engine.mrp.kernel import records
from engine.network.options import NONE
from engine.network.ties import OUTPUT, PASS, SUBSTITUTION
from engine.records import together
from engine.supply.dates import lead_days
from engine.supply.draws import scale
from engine.view import PlanView
from persistence.database import Connection
from persistence.planned.plans import load_exceptions


class OrderArithmetic:
    """For the planned orders and passes of the SKUs `rows`, each named by its place in `orders`."""

    def __init__(self, connection: Connection, plan: PlanView, rows: np.ndarray) -> None:
        self.orders, self._times, self._skus = plan.reasons(rows), plan.times, plan.network.skus
        self._stock = plan.source.inputs(rows).stock
        found = load_exceptions(connection, self._skus["id"][rows])
        self._late = take(found, (found["code"] == "late") & found["note"].astype(bool))

    def of_quantity(self, place: int) -> str:
        order = self._order(place)
        if self._times.is_phantom[order.row]:
            return f"{format_micros(order.quantity)} is what the phantom's own stock does not cover"
        if not self._times.is_order(order.option):
            return self._tied(order)
        if not order.is_netted:
            return (
                f"{format_micros(order.quantity)} covers the demands below, as the finite plan has divided or moved it"
            )
        if order.choice == records.STEPS_IN:
            reason = (
                f"stock would be {format_micros(order.shortfall)} below zero before {self._times.date(order.until)}"
            )
        else:
            reason = self._position(order) if order.rule >= records.ORDER_LEVEL else self._shortfall(order)
        if terms := self._lot_terms(order):
            reason += f"; ordered as {format_micros(order.lot)} ({terms})"
        options = self._times.network.options
        if order.lot > order.quantity and order.choice != records.STEPS_IN and options["weekly_limit"][order.preferred]:
            limit = format_micros(options["weekly_limit"][order.preferred])
            whose = "a" if order.option == order.preferred else "the first source's"
            reason += f", of which this is {format_micros(order.quantity)}, under {whose} weekly limit of {limit}"
        elif order.lot > order.quantity:
            most = options["max_qty"][order.option]
            reason += f", in {-(-order.lot // most)} orders of at most {format_micros(most)}"
        return reason

    def of_dates(self, place: int) -> str:
        times, order = self._times, self._order(place)
        if times.is_phantom[order.row]:
            return "a phantom hands it on to its parts the same day"
        if not times.is_order(order.option):
            return "it comes with its parent's order" if self._tie(order).kind == OUTPUT else "on the day of the need"
        option = together(times.network.options[order.option : order.option + 1])
        days = int(lead_days(option, order.quantity)[0])
        lead_time = day_count(days, "working " if times.makes(order.option) else "")
        if np.any(option.per_day):
            making = f"{format_micros(order.quantity)} at {format_micros(np.sum(option.per_day))} a day"
            lead_time += f" ({np.sum(option.lead_time)} + {making})"
        if np.any(option.open_calendar != NONE):
            span = np.array([order.release, max(order.arrival, order.due)])
            if closed := int(np.diff(span - times.rank_of(option.lead_calendar, span))[0]):
                lead_time += f" (the vendor's {day_count(closed, 'closed ')} not counted)"
        forward = f"released {times.date(order.release)} + {lead_time} of lead time"
        if (stretched := order.arrival - times.arrival(order.option, order.release, order.quantity)) > 0:
            forward += f" + {day_count(stretched)} for {'its week' if np.any(option.weekly_limit) else 'free hours'}"
        forward += f" = arrives {times.date(order.arrival)}"
        if (late := order.arrival - order.due) > 0:
            at_once = not stretched and order.release == times.first_release(order.option)
            usual = "it cannot be released sooner" if at_once else "it waits for parts or hours"
            if order.is_netted and not at_once:
                usual = (
                    "earlier weeks are full" if order.choice == records.LATER_WEEK else "its source is not valid sooner"
                )
            cause = self._cause(order.row, order.due, late) or usual
            return f"wanted {times.date(order.due)}, but {cause}: {forward}, {day_count(late)} late"
        if not order.is_netted:
            return f"{forward}: the latest dates that resources and the demands below allow"
        if order.choice == records.STEPS_IN:
            return f"stock runs out on {times.date(order.need)}; {forward}"
        if order.choice == records.EARLIER_WEEK:
            return f"needed {times.date(order.need)}, but that week is full, so due {times.date(order.due)}; {forward}"
        if order.rule >= records.ORDER_LEVEL:
            return forward
        safety_days = max(int(self._skus["safety_days"][order.row]), 0)
        reason = f"needed {times.date(order.need)}" + (f" − {day_count(safety_days, 'safety ')}" if safety_days else "")
        if order.due != order.need - safety_days:
            reason += ", on a working day" + " after the frozen period" * bool(
                0 < times.fence[order.row] > order.need - safety_days
            )
        reason += f" = due {times.date(order.due)}; − {lead_time} of lead time"
        if order.release < times.latest_release(order.option, order.due, order.quantity):
            reason += ", on its source's last valid day"
        elif np.any((option.vendor >= 0) & (option.release_calendar != option.calendar)):
            reason += ", on a day on which the vendor takes orders"
        return f"{reason} = release {times.date(order.release)}"

    def _tie(self, order: SimpleNamespace) -> SimpleNamespace:
        network = self._times.network
        tie = {name: cells.item(order.option - network.other_starts[-1]) for name, cells in network.ties.items()}
        return SimpleNamespace(**tie, item=self._skus["item"][tie["partner"]])

    def _tied(self, order: SimpleNamespace) -> str:
        tie, quantity = self._tie(order), format_micros(order.quantity)
        if tie.kind == OUTPUT:
            made = format_micros(scale(order.quantity, tie.denominator, tie.numerator))
            return f"{quantity} come with making {made} {tie.item}"
        other = f"{format_micros(scale(order.quantity, tie.numerator, tie.denominator))} {tie.item}"
        if tie.kind == PASS:
            ends = self._skus["ends"][order.row]
            return f"it is replaced from {ends} on; its stock and open orders lack {quantity}, which become {other}"
        return f"{other} are spare, and stand in for {quantity}"

    def _order(self, place: int) -> SimpleNamespace:
        return SimpleNamespace(**{name: cells.item(place) for name, cells in self.orders.items()})

    def _gained(self, row: int) -> str:
        """Names the ways in which the SKU gets stock without an order."""
        ties, stock = self._times.network.ties, self._stock
        own = ties["kind"][ties["sku"] == row]
        ways = {
            "unblocked": ((stock["row"] == row) & (stock["day"] > 0)).any(),
            "from substitutes": SUBSTITUTION in own,
            "as an output": OUTPUT in own,
            "left of the item that it replaces": PASS in ties["kind"][ties["partner"] == row],
        }
        return " or ".join(way for way, applies in ways.items() if applies) or "from other items"

    def _shortfall(self, order: SimpleNamespace) -> str:
        terms = {
            "sales orders": order.sales,
            "for other orders": order.dependent,
            "forecast": order.forecast,
            "safety stock": order.safety_stock,
            "on hand": -order.on_hand,
            "on order": -order.on_order,
            "planned earlier": -order.planned_earlier,
            "expired": order.expired,
            self._gained(order.row): -order.gained,
        }
        if order.asked_by != records.NEVER:
            output, until = self._skus["item"][order.asked_by], self._times.date(order.until)
            return (
                f"up to {until}: its output {output} is short, and making {format_micros(order.shortfall)} covers that"
            )
        return f"up to {self._times.date(order.until)}: {_sum(terms)} short"

    def _position(self, order: SimpleNamespace) -> str:
        terms = {
            "on hand": order.on_hand,
            "on order": order.on_order,
            "planned earlier": order.planned_earlier,
            "booked": -order.sales,
            "forecast": -order.forecast,
            self._gained(order.row): order.gained,
            "that will expire": -order.expired,
        }
        reason, level = (
            f"position on {self._times.date(order.until)}: {_sum(terms)}",
            sum(terms.values()) + order.shortfall,
        )
        less_position = f"{format_micros(level)} − position = {format_micros(order.shortfall)}"
        if order.rule == records.BOOKED_AHEAD:
            return f"{reason}, too little for what is booked before the next order could arrive; booked {less_position}"
        closes = self._times.network.options["open_calendar"][order.preferred] != NONE
        cause = "the forecast" + " and the vendor's closures" * bool(closes)
        moved = f" ({format_micros(order.order_point)} today, moved with {cause})" * (order.point != order.order_point)
        wanted = f"order level {less_position}"
        if order.rule == records.WHOLE_LOTS:
            wanted = f"the fewest lots of {format_micros(order.reorder_lot)} that lift it above that"
        return f"{reason}, at or below the order point of {format_micros(order.point)}{moved}; {wanted}"

    def _lot_terms(self, order: SimpleNamespace) -> str:
        """The rule that sized the lot, and each term that then changed it."""
        skus, option = self._skus, self._times.network.options[order.option : order.option + 1]
        terms = []
        if order.choice != records.STEPS_IN and records.LOT_FOR_LOT < order.rule < records.ORDER_LEVEL:
            size, days = format_micros(skus["lot_size"][order.row]), day_count(skus["lot_days"][order.row])
            named = {
                records.FIXED: f"whole lots of {size}",
                records.PERIOD: f"covering {days}",
                records.ORDER_UP_TO: f"filling up to {size}",
            }
            terms.append(named.get(order.rule, f"the rule {records.LOT_RULES[order.rule]}"))
        if order.choice != records.STEPS_IN and order.reach != records.NEVER and order.rule != records.LOT_FOR_LOT:
            terms.append(f"for no need after {self._times.date(order.reach)}")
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
