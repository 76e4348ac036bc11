"""Exceptions that do not come from a SKU's plan. They are listed with those that do."""

import json

import numpy as np
from sqlalchemy import Connection, Text, cast, delete, null, select

from domain.columns import Columns, row_count, texts
from persistence.models.plan import Alert, PlanException
from persistence.sql.inserting import insert_columns
from persistence.sql.reading import Query, among, read_columns
from persistence.work.outbox import exception_changes, publish_columns


def replace_alerts(connection: Connection, code: str, subjects: np.ndarray | None, alerts: Columns) -> None:
    """Makes these (subject, item, location, date, quantity, message) the only ones of a code for the subjects."""
    chosen = (Alert.code == code) & among(connection, Alert.subject, subjects)
    before = read_columns(connection, select(Alert.__table__).where(chosen).order_by(Alert.id))
    connection.execute(delete(Alert).where(chosen))
    alerts = {**alerts, "code": np.full(row_count(alerts), code, object)}
    insert_columns(connection, Alert.__table__, alerts)
    for topic, changed in exception_changes(before, alerts, ("subject",)).items():
        shown: Columns = {
            name: changed[name] for name in ("code", "item", "location", "date", "quantity") if name in changed
        }
        details = texts(json.dumps({"subject": subject}) for subject in changed["subject"])
        publish_columns(connection, topic, shown | {"detail": details})


def select_alerts() -> Query:
    no_order = (cast(null(), Text).label(name) for name in ("order", "line"))
    query = select(Alert.code, Alert.item, Alert.location, Alert.date, Alert.quantity, Alert.message, *no_order)
    query = query.add_columns(cast(null(), PlanException.value.type).label("value"))
    return query.order_by(Alert.code, Alert.subject, Alert.date, Alert.id)
