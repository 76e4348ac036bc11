"""Names the plan's messages one by one, and keeps what planners note on them."""

from collections.abc import Collection
from datetime import date
from hashlib import blake2b
from typing import get_args

import numpy as np

from domain.columns import Columns, texts
from domain.errors import Outdated, PlenishError
from domain.fields import Day, Text
from domain.views.plan import AdviceCode
from persistence.database import Database
from persistence.workbench.inbox import store_notes
from workers.loading.naming import checked

_ALERT = "alert"
_ADVICE = get_args(AdviceCode)


def message_references(found: Columns) -> np.ndarray:
    """For exceptions of SKUs. Advice stops matching when its figures change, so that no other is accepted for it."""
    rows = zip(*(found[name].tolist() for name in ("sku_id", "code", "order", "line", "date", "quantity")), strict=True)
    return texts(
        f"{sku_id}-{_digest(code, order or '', line or '')}" + (f"-{_digest(*figures)}" if code in _ADVICE else "")
        for sku_id, code, order, line, *figures in rows
    )


def alert_references(alerts: Columns) -> np.ndarray:
    rows = zip(*(alerts[name].tolist() for name in ("code", "subject", "date")), strict=True)
    return texts(f"{_ALERT}-{_digest(*row)}" for row in rows)


def is_alert(reference: str) -> bool:
    return reference.startswith(_ALERT)


def is_advice(reference: str) -> bool:
    return reference != key_of(reference)


def key_of(reference: str) -> str:
    """What stays the same whatever a message's figures."""
    return "-".join(reference.split("-")[:2])


def skus_of(references: Collection[str]) -> np.ndarray:
    ids = [reference.partition("-")[0] for reference in references]
    if not all(number.isascii() and number.isdigit() and len(number) < 10 for number in ids):
        raise PlenishError("That is no reference of a message.")
    return np.unique(np.array(ids, np.int64))


def are_referenced(found: Columns, references: Collection[str]) -> np.ndarray:
    """Refuses a reference that matches nothing any more."""
    own, wanted = message_references(found).tolist(), set(references)
    if wanted.difference(own):
        raise Outdated("Nothing was changed: the plan has changed since these messages were shown. Look at them again.")
    return np.array([reference in wanted for reference in own], bool)


def note_messages(database: Database, today: date, references: Collection[str], note: str | None) -> None:
    """The messages stay in view. No note removes theirs."""
    note = checked("note", Text | None, note)
    with database.write() as connection:
        store_notes(connection, today, set(map(key_of, references)), note=note)


def snooze_alerts(
    database: Database, today: date, references: Collection[str], until: date | str | None, note: str | None
) -> None:
    """Takes alerts out of the inbox until a day. With no day, they show again."""
    last, note = checked("until", Day | None, until), checked("note", Text | None, note)
    if last is not None and last <= today:
        raise PlenishError(f"until: {last} is not after today.")
    with database.write() as connection:
        store_notes(connection, today, references, until=last, **({"note": note} if note else {}))


def _digest(*parts: object) -> str:
    return blake2b(repr(parts).encode(), digest_size=5).hexdigest()
