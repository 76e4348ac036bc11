"""Where the database, the broker and the archive are, and what day it is."""

from datetime import date
from typing import Any

from pydantic import ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from domain.errors import PlenishError
from domain.fields import Day
from domain.validation import explain


class Options(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="PLENISH_", env_ignore_empty=True)

    db: str = "plenish.db"
    broker: str | None = None
    today: Day | None = None
    archive: str | None = None


def read_options(db: str | None, broker: str | None, today: date | str | None) -> Options:
    """An argument wins over its environment variable."""
    given: dict[str, Any] = {"db": db, "broker": broker, "today": today}
    try:
        return Options(**{name: value for name, value in given.items() if value is not None})
    except ValidationError as refusal:
        raise PlenishError(f"{explain(refusal)}.") from None
