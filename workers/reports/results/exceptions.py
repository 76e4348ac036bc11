"""The exceptions table, with each message worded from the stored figures."""

import numpy as np

from domain.columns import MISSING, Columns, stack, take, texts
from domain.quantity import format_micros
from persistence.database import Connection
from persistence.planned.alerts import select_alerts
from persistence.planned.results import read_filtered, select_exceptions
from workers.reports.results import reads

_MESSAGES = {
    "shortage": "Stock runs out on {date}, and is short by up to {quantity}",
    "late": "{quantity} wanted by {date} will be {days} late, even if released at once",
    "held": "{quantity} wanted by {date} will be {days} late because of {note}",
    "blocked": "{quantity} wanted by {date} cannot be planned because of {note}",
    "frozen": "{quantity} needed from {date} falls inside the frozen period and is planned at its end",
    "expedite": "Bring {order} ({quantity}) forward by {days}: it is needed on {date}",
    "overdue": "{order} ({quantity}) was due on {date}, {days} ago; the plan counts it today",
    "defer": "Put {order} ({quantity}) back by {days}: it is not needed until {date}",
    "cancel": "Cancel {order} ({quantity}): nothing within the horizon needs it",
    "negative_stock": "The balance is {quantity}. Count it, or book what is missing",
    "excess": "Stock covers over two years of demand; {quantity} will be left over at the horizon",
    "data": "{note}",
}


@reads("exceptions")
def exceptions(connection: Connection, item: str | None, location: str | None) -> Columns:
    found = read_filtered(connection, select_exceptions(), item, location)
    alerts = read_filtered(connection, select_alerts(), item, location)
    return stack([alerts, {**found, "message": messages_of(connection, found)}])


def messages_of(connection: Connection, found: Columns) -> np.ndarray:
    messages = worded(found)
    if (expedited := np.flatnonzero(found["code"] == "expedite")).size:
        from workers.reports.explaining.expediting import parts_short_if_expedited, stock_lasts_anyway

        for row in expedited[stock_lasts_anyway(connection, take(found, expedited))]:
            messages[row] += ". Stock lasts without this; only the safety margin is at stake"
        for row, parts in zip(expedited, parts_short_if_expedited(connection, take(found, expedited)), strict=True):
            if parts:
                messages[row] += f". Parts that would then be short: {', '.join(parts)}"
    return messages


def worded(found: Columns) -> np.ndarray:
    names = ("code", "order", "line", "date", "quantity", "days", "note")
    return texts(
        _MESSAGES["held" if code == "late" and note else code].format(
            order=order if line == "1" else f"{order} line {line}",
            date=date,
            quantity=format_micros(quantity) if quantity != MISSING else "",
            days="1 day" if days == 1 else f"{days} days",
            note=note,
        )
        for code, order, line, date, quantity, days, note in zip(*(found[name].tolist() for name in names), strict=True)
    )
