"""What day it is for the company."""

import platform
from datetime import UTC, date, datetime, time
from zoneinfo import ZoneInfo

from domain.errors import PlenishError
from domain.settings.planning import PlanningSettings
from persistence.database import Connection, Database
from persistence.facts.company import load_settings


def company_zone(connection: Connection) -> ZoneInfo | None:
    """None means the machine's, as the system tells it. Windows tells none before 1970, so there it is named."""
    if zone := PlanningSettings.of(load_settings(connection)).timezone:
        return ZoneInfo(zone)
    if platform.system() != "Windows":
        return None
    from tzlocal import get_localzone

    try:
        return get_localzone()
    except (LookupError, OSError) as error:
        raise PlenishError(f"This machine's time zone is not known ({error}). Give the setting timezone.") from None


def company_today(database: Database) -> date:
    with database.read() as connection:
        return datetime.now(UTC).astimezone(company_zone(connection)).date()


def day_begins(day: date, zone: ZoneInfo | None) -> datetime:
    return datetime.combine(day, time.min, zone).astimezone(UTC)


def planning_time(now: datetime, today: date, zone: ZoneInfo | None) -> datetime:
    """The time on the planning day. Where `--today` names another day than the clock's, it is that day's end."""
    if now.astimezone(zone).date() == today:
        return now
    return datetime.combine(today, time(23, 59, 59), zone).astimezone(UTC)
