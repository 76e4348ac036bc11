"""Named leases. Each taking gets a higher token, and only the newest token may publish."""

from dataclasses import dataclass
from datetime import UTC, datetime

from sqlalchemy import Connection, delete, select, update

from persistence.models.work import LeaseRow
from persistence.sql.inserting import insert_if_absent


@dataclass(frozen=True)
class LeaseState:
    name: str
    token: int
    holder: str | None
    expires_at: datetime
    attempts: int


def lease_state(connection: Connection, name: str) -> LeaseState | None:
    row = connection.execute(select(LeaseRow.__table__).where(LeaseRow.name == name)).first()
    return LeaseState(*row) if row else None


def take_lease(connection: Connection, name: str, seen: LeaseState | None, holder: str, until: datetime) -> bool:
    """Takes the lease with the next token, provided that it is still as it was `seen`."""
    taken = {"holder": holder, "expires_at": until}
    if seen is None:
        return insert_if_absent(connection, LeaseRow.__table__, name=name, token=1, attempts=1, **taken)
    unchanged = update(LeaseRow).filter_by(name=name, token=seen.token, expires_at=seen.expires_at)
    raised = unchanged.values(token=LeaseRow.token + 1, attempts=LeaseRow.attempts + 1, **taken)
    return connection.execute(raised).rowcount == 1


def change_lease(connection: Connection, name: str, token: int, **values: object) -> bool:
    """False if the lease has been given up or has passed on. Otherwise nobody can take it before the commit."""
    mine = update(LeaseRow).filter_by(name=name, token=token).where(LeaseRow.holder.is_not(None))
    return connection.execute(mine.values(values)).rowcount == 1


def revoke_lease(connection: Connection, name: str) -> None:
    """Whoever holds it can no longer publish, nor can anyone take it before the commit."""
    insert_if_absent(connection, LeaseRow.__table__, name=name, token=0, attempts=0, expires_at=datetime.now(UTC))
    connection.execute(update(LeaseRow).filter_by(name=name).values(token=LeaseRow.token + 1, holder=None, attempts=0))


def forget_leases(connection: Connection, names: list[str]) -> None:
    """For work that is over and will never be taken up again."""
    connection.execute(delete(LeaseRow).where(LeaseRow.name.in_(names)))
