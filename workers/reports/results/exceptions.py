"""The exceptions table, with each message worded from the stored figures."""

from collections import defaultdict
from typing import Any

import numpy as np

from domain.calendar import DAYS_A_TWELFTH
from domain.columns import MISSING, Columns, stack, take, texts
from domain.wording import amount, day_count, some_of
from persistence.database import Connection
from persistence.planned.alerts import select_alerts
from persistence.planned.results import read_filtered, select_exceptions
from workers.reports.results import reads

_MESSAGES = {
    "shortage": "Stock runs out on {date}, and is short by up to {quantity}",
    "late": "{quantity} wanted by {date} will be {days} late, even if released at once",
    "late firm": "The firm order {order} ({quantity}), due on {date}, will be {days} late, even if released at once",
    "late held": "{quantity} wanted by {date} will be {days} late because of {note}",
    "blocked": "{quantity} wanted by {date} cannot be planned because of {note}",
    "frozen": "{quantity} needed from {date} falls inside the frozen period and is planned at its end",
    "expedite": "Bring {order} ({quantity}) forward by {days}: it is needed on {date}",
    "overdue": "{order} ({quantity}) was due on {date}, {days} ago; the plan counts it today",
    "overdue stale": "{order} ({quantity}) was due on {date}, {days} ago; the plan no longer counts on it. "
    "Close it, or give it a new date",
    "defer": "Put {order} ({quantity}) back by {days}: it is not needed until {date}",
    "cancel": "Cancel {order} ({quantity}): nothing needs it",
    "reduce": "Take {quantity} off {order}: the rest covers all that is needed",
    "overbuy": "The order of {quantity} on {date} {lasting}. The cause is {note}",
    "beyond_horizon": "{order} ({quantity}) is due on {date}, after the horizon, but takes {days} to supply. "
    "Raise horizon_days to plan it",
    "negative_stock": "The balance is {quantity}. Count it, or book what is missing",
    "excess": "Stock covers over two years of demand; {quantity} will be left over at the horizon",
    "data": "{note}",
    "expiring": "{quantity} of {note} will be left after {date}, the last day on which it can be used",
    "expiring past": "{quantity} of {note} could be used only until {date}. Write it off, or correct its date",
}
_ADDED = {
    "shortage sales": ". Booked sales orders are short",
    "shortage parts": ". Production or transfers that draw on it are short",
    "shortage partly": ". Of that, {booked} is for orders, and the rest is only forecast",
    "shortage forecast": ". Only the forecast is short, and the chance of that is {chance}%",
    "expedite lasts": ". Stock lasts without this; only the safety margin is at stake",
}
_SEVERAL = {
    "late": "{count} orders ({quantity} in all), wanted from {date} on, will be up to {days} late",
    "blocked": "{count} orders ({quantity} in all), wanted from {date} on, cannot be planned",
    "expedite": "Bring {order} forward: the first is needed on {date}",
    "overdue": "{order} are overdue, by up to {days}",
    "defer": "Put {order} back, by up to {days}",
    "cancel": "Cancel {order} ({quantity} in all): nothing needs them",
    "reduce": "Take {quantity} in all off {order}",
    "expiring": "{count} lots or orders will not be used in time: {quantity} in all are lost, the first after {date}",
    "beyond_horizon": "{order} are due after the horizon, but must be started within it",
}
_TOLD_FIRST = ("negative_stock", "shortage", "expedite", "overdue", "late")
"""What is wrong, then what can be done about it."""


@reads("exceptions")
def exceptions(connection: Connection, item: str | None, location: str | None) -> Columns:
    found = read_filtered(connection, select_exceptions(), item, location)
    alerts = read_filtered(connection, select_alerts(), item, location)
    return stack([alerts, {**found, "message": messages_of(connection, found)}])


def messages_of(connection: Connection, found: Columns) -> np.ndarray:
    messages = worded(found)
    if (expedited := np.flatnonzero(found["code"] == "expedite")).size:
        from workers.reports.explaining.expediting import parts_short_if_expedited

        for row, parts in zip(expedited, parts_short_if_expedited(connection, take(found, expedited)), strict=True):
            if parts:
                messages[row] += f". Parts that would then be short: {', '.join(parts)}"
    return messages


def worded(found: Columns) -> np.ndarray:
    return texts(map(_message, _records(found)))


def worded_together(found: Columns) -> np.ndarray:
    """Each row has the summed figures of a `count` of exceptions."""
    rows = zip(_records(found), found["count"].tolist(), strict=True)
    return texts(_message(row) if count == 1 else _several(row | {"count": count}) for row, count in rows)


def stories(found: Columns) -> dict[int, list[tuple[str, str]]]:
    """By SKU: a code and one sentence for each kind of exception that it has."""
    kinds: dict[int, dict[str, list[dict[str, Any]]]] = defaultdict(lambda: defaultdict(list))
    for row in sorted(_records(found), key=lambda row: (*_TOLD_FIRST, row["code"]).index(row["code"])):
        kinds[row["sku_id"]][row["code"]].append(row)
    return {sku_id: [(code, _together(code, rows)) for code, rows in own.items()] for sku_id, own in kinds.items()}


def _records(found: Columns) -> list[dict[str, Any]]:
    names = ("sku_id", "code", "order", "line", "date", "quantity", "days", "note", "chance")
    return [dict(zip(names, row, strict=True)) for row in zip(*(found[name].tolist() for name in names), strict=True)]


def _message(row: dict[str, Any]) -> str:
    code, kind = row["code"], f"{row['code']} {row['note']}"
    if code == "late":
        kind = "late firm" if row["order"] else "late held" if row["note"] else code
    elif code == "expiring":
        lot = row["note"].removeprefix("lot:")
        named = {"open": _order_name(row), "planned": "a planned order", "lot:": "the stock"}
        kind, row = code + " past" * (row["days"] < 0), row | {"note": named.get(row["note"], f"lot {lot}")}
    elif code == "shortage":
        kind, _, booked = kind.partition(":")
        row = row | {"booked": booked}
    return _filled(_MESSAGES.get(kind, _MESSAGES[code]) + _ADDED.get(kind, ""), row | {"order": _order_name(row)})


def _together(code: str, rows: list[dict[str, Any]]) -> str:
    if len(rows) == 1 or code == "data":
        return ". ".join(map(_message, rows))
    summed = {
        "count": len(rows),
        "quantity": sum(row["quantity"] for row in rows),
        "date": min(row["date"] for row in rows),
    }
    summed |= {"days": max(row["days"] for row in rows), "order": some_of([_order_name(row) for row in rows], 3)}
    causes = {row["note"] for row in rows if code in ("late", "blocked")}
    return _several(summed | {"code": code, "note": causes.pop() if len(causes) == 1 else None})


def _several(summed: dict[str, Any]) -> str:
    return _filled(_SEVERAL[summed["code"]], summed) + (f" because of {summed['note']}" if summed["note"] else "")


def _order_name(row: dict[str, Any]) -> str:
    return str(row["order"]) if row["line"] == "1" else f"{row['order']} line {row['line']}"


def _filled(text: str, figures: dict[str, Any]) -> str:
    days, quantity = figures["days"], figures["quantity"]
    lasting = f"will last {days / DAYS_A_TWELFTH:,.0f} months" if days else "has no requirement within the horizon"
    shown = {
        "quantity": "" if quantity == MISSING else amount(quantity),
        "days": day_count(days),
        "lasting": lasting,
    }
    return text.format(**figures | shown)
