"""What has changed since the plan was stored. A change is noted in the transaction that makes it."""

import secrets
from dataclasses import dataclass
from datetime import UTC, date, datetime

import numpy as np
from sqlalchemy import Connection, delete, exists, func, select, update

from persistence.models.work import CycleRow, Mark, PlanStateRow
from persistence.sql.inserting import insert_columns
from persistence.sql.reading import read_columns
from persistence.work.stamps import stamp_company, stamp_skus

# Beyond this, planning the whole company is cheaper than marking and refreshing.
_MOST_SKUS_REFRESHED = 5_000


@dataclass(frozen=True)
class PlanState:
    version: int
    """Rises with every change. A snapshot that sees a version sees every change up to it."""
    today: date | None
    """The day of the stored plan."""
    rebuild: int | None
    """The version of the last change that only a run over the whole company can take in."""
    cycle: int | None
    """The run over the whole company that is under way."""
    has_marks: bool
    has_refresh_marks: bool

    def needs_cycle(self, today: date) -> bool:
        """Net change never takes the plan back to an earlier day, so two clocks cannot pull it to and fro."""
        return self.today is None or self.today < today or self.rebuild is not None or self.cycle is not None

    def is_stale(self, today: date) -> bool:
        return self.needs_cycle(today) or self.has_marks


_STATE = select(
    PlanStateRow.version,
    PlanStateRow.today,
    PlanStateRow.rebuild,
    select(func.max(CycleRow.run)).scalar_subquery(),
    exists().select_from(Mark),
    exists().where(Mark.refresh),
)


def plan_state(connection: Connection) -> PlanState:
    return PlanState(*connection.execute(_STATE).one())


def mark_skus(connection: Connection, sku_ids: np.ndarray, *, refresh: bool = False) -> None:
    """Notes that these SKUs must be planned again; with `refresh`, after their forecasts and policies."""
    if count := len(sku_ids := np.unique(sku_ids)):
        marks = {
            "sku_id": sku_ids,
            "refresh": np.full(count, refresh),
            "version": np.full(count, _next_version(connection)),
            "since": np.full(count, np.datetime64(datetime.now(UTC).replace(tzinfo=None), "us")),
        }
        insert_columns(connection, Mark.__table__, marks, update=["version"])
        stamp_skus(connection, sku_ids)


def marked_skus(connection: Connection, *, refresh: bool = False) -> np.ndarray:
    return read_columns(connection, select(Mark.sku_id).where(Mark.refresh == refresh))["sku_id"]


def clear_marks(connection: Connection, version: int, *, refresh: bool = False) -> None:
    """Clears what a snapshot at this version saw. A SKU marked again since then stays marked, and waits anew."""
    connection.execute(delete(Mark).where(Mark.version <= version, Mark.refresh == refresh))
    connection.execute(update(Mark).where(Mark.refresh == refresh).values(since=datetime.now(UTC)))


@dataclass(frozen=True)
class Backlog:
    skus: int
    since: datetime | None


def backlog(connection: Connection) -> Backlog:
    return Backlog(*connection.execute(select(func.count(Mark.sku_id.distinct()), func.min(Mark.since))).one())


def request_rebuild(connection: Connection) -> int:
    """Notes a change that may move any SKU's forecast, policy or plan. Returns its version."""
    version = _next_version(connection)
    connection.execute(update(PlanStateRow).values(rebuild=version))
    stamp_company(connection)
    return version


def clear_rebuild(connection: Connection, version: int) -> None:
    connection.execute(update(PlanStateRow).where(PlanStateRow.rebuild <= version).values(rebuild=None))


def set_plan_date(connection: Connection, today: date) -> None:
    connection.execute(update(PlanStateRow).values(today=today))


def structure_stamp(connection: Connection) -> str:
    """Names the master data as this transaction sees it."""
    return connection.execute(select(PlanStateRow.structure)).scalar_one()


def note_structure_change(connection: Connection) -> None:
    # Random, because a counter would give the stamp of a rolled-back change to the next one.
    connection.execute(update(PlanStateRow).values(structure=secrets.token_hex(16)))


def note_new_skus(connection: Connection, sku_ids: np.ndarray) -> None:
    note_structure_change(connection)
    mark_for_refresh(connection, sku_ids)


def mark_for_refresh(connection: Connection, sku_ids: np.ndarray) -> None:
    if len(sku_ids) > _MOST_SKUS_REFRESHED:
        request_rebuild(connection)
    else:
        mark_skus(connection, sku_ids, refresh=True)


def _next_version(connection: Connection) -> int:
    raised = update(PlanStateRow).values(version=PlanStateRow.version + 1)
    return connection.execute(raised.returning(PlanStateRow.version)).scalar_one()
