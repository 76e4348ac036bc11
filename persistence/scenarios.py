"""Makes, finds and drops the what-if copies of a company."""

import secrets
from contextlib import closing, nullcontext
from dataclasses import dataclass
from datetime import UTC, datetime

from sqlalchemy import delete, insert, select, update

from domain.errors import PlenishError
from domain.suggestions import did_you_mean
from persistence.database import Connection, Database
from persistence.models.base import all_tables
from persistence.models.scenarios import ScenarioRow
from persistence.scenario_copies import copy_of
from persistence.schema import known_revisions, stored_revision, upgrade
from persistence.work.changes import plan_state, request_rebuild

_LONGEST_NAME, _LONGEST_DESCRIPTION = 100, 2000
_ORIGIN = "\n"
"""Beside each scenario lies a copy that nobody changes. Its name ends so, which no other's can."""


@dataclass(frozen=True)
class Scenario:
    name: str
    description: str | None
    base: str | None
    """The scenario it was copied from. None: the live company."""
    copied_at: datetime | None
    """None while it is being copied, or if copying was cut short."""


@dataclass(frozen=True)
class _Entry:
    scenario: Scenario
    token: str


def list_scenarios(live: Database) -> list[Scenario]:
    return [entry.scenario for name, entry in _entries(live).items() if not name.endswith(_ORIGIN)]


def is_scenario(connection: Connection) -> bool:
    return connection.scalar(select(ScenarioRow.token).where(ScenarioRow.is_this_database)) is not None


def scenarios_without_tables(live: Database) -> list[str]:
    gone = (name for name, entry in _entries(live).items() if not copy_of(live, entry.token).exists())
    return [name for name in gone if not name.endswith(_ORIGIN)]


def create_scenario(live: Database, name: str, description: str | None, base: str | None) -> Scenario:
    if not (0 < len(name) <= _LONGEST_NAME and name.isprintable() and name == name.strip()):
        raise PlenishError(f"A scenario's name has 1 to {_LONGEST_NAME} printable characters and no space at its ends.")
    if description and (len(description) > _LONGEST_DESCRIPTION or not description.isprintable()):
        raise PlenishError(f"A scenario's description is one line of at most {_LONGEST_DESCRIPTION} characters.")
    _entries(live)  # refuses a database that is itself a scenario
    created = _copy(live, name, description, base)
    try:
        _copy(live, name + _ORIGIN, None, name)
    except BaseException:
        drop_scenario(live, name)
        raise
    return created


def origin_location(live: Database, name: str) -> str | None:
    """Of the scenario as it was when it was copied. None if that was not kept, as by earlier releases."""
    _entry(live, name)
    origin = _entries(live).get(name + _ORIGIN)
    is_kept = origin and origin.scenario.copied_at and copy_of(live, origin.token).exists()
    return scenario_location(live, name + _ORIGIN) if is_kept else None


def _copy(live: Database, name: str, description: str | None, base: str | None) -> Scenario:
    """The name is taken first, so that a copy that is cut short can still be found and dropped."""
    row = {"name": name, "token": secrets.token_hex(8), "description": description, "base": base}
    copy = copy_of(live, str(row["token"]))
    with nullcontext(live) if base is None else closing(Database(scenario_location(live, base))) as source:
        with live.write() as connection:
            if connection.scalar(select(ScenarioRow.name).where(ScenarioRow.name == name)):
                raise PlenishError(f"There is already a scenario '{name}'. Drop it, or choose another name.")
            connection.execute(insert(ScenarioRow).values(**row, is_this_database=False))
        try:
            copied_at = datetime.now(UTC).replace(microsecond=0)
            copy.fill_from(source)
            _detach(copy.location, {**row, "copied_at": copied_at})
            with live.write() as connection:
                finished = update(ScenarioRow).where(ScenarioRow.token == row["token"]).values(copied_at=copied_at)
                if not connection.execute(finished).rowcount:
                    raise PlenishError(f"The scenario '{name}' was dropped while it was being copied.")
        except BaseException:
            _remove(live, str(row["token"]))
            raise
    return Scenario(name, description, base, copied_at)


def scenario_location(live: Database, name: str) -> str:
    """The path or URL of a scenario. One from an earlier release is upgraded, as the live database has been."""
    entry = _entry(live, name)
    copy = copy_of(live, entry.token)
    if entry.scenario.copied_at is None:
        raise PlenishError(f"The scenario '{name}' is still being copied. If that was cut short, drop it.")
    if not copy.exists():
        raise PlenishError(f"The tables of the scenario '{name}' are gone. Drop it, and create it again.")
    with closing(Database(copy.location)) as database:
        with database.read() as connection:
            own = connection.scalar(select(ScenarioRow.token).where(ScenarioRow.is_this_database))
            is_current = stored_revision(connection) == known_revisions()[-1]
        if own != entry.token:
            raise PlenishError(f"The connection for the scenario '{name}' leads to other data, so it is not used.")
        if not is_current:
            upgrade(database)
    return copy.location


def drop_scenario(live: Database, name: str) -> None:
    token = _entry(live, name).token
    if origin := _entries(live).get(name + _ORIGIN):
        _remove(live, origin.token)
    _remove(live, token)


def _entries(live: Database) -> dict[str, _Entry]:
    with live.read() as connection:
        rows = connection.execute(select(ScenarioRow.__table__).order_by(ScenarioRow.name)).all()
    if own := next((row.name for row in rows if row.is_this_database), None):
        raise PlenishError(f"This is the scenario '{own}'. Scenarios are managed from the live company.")
    return {row.name: _Entry(Scenario(row.name, row.description, row.base, row.copied_at), row.token) for row in rows}


def _entry(live: Database, name: str) -> _Entry:
    entries = _entries(live)
    if name not in entries:
        hint = (
            did_you_mean(name, [each for each in entries if not each.endswith(_ORIGIN)])
            or " `plenish scenario list` shows those there are."
        )
        raise PlenishError(f"There is no scenario '{name}'.{hint}")
    return entries[name]


def _detach(location: str, row: dict[str, object]) -> None:
    """Clears what belongs to the live company's workers and subscribers, and marks the database as a scenario."""
    with closing(Database(location)) as database, database.write() as connection:
        if plan_state(connection).cycle is not None:  # a run was under way, and nobody will finish it here
            request_rebuild(connection)
        for table in reversed(all_tables().sorted_tables):
            if table.info.get("live_only"):
                connection.execute(delete(table))
        connection.execute(delete(ScenarioRow))
        connection.execute(insert(ScenarioRow).values(**row, is_this_database=True))


def _remove(live: Database, token: str) -> None:
    copy_of(live, token).remove()
    with live.write() as connection:
        connection.execute(delete(ScenarioRow).where(ScenarioRow.token == token))
