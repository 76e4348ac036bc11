"""Alder Cycles: a small invented company, dated from today."""

from collections.abc import Callable
from datetime import date
from io import StringIO
from typing import TYPE_CHECKING

import pandas as pd

from domain.discovery import import_modules
from domain.errors import PlenishError
from plenish.demo.parts import PARTS
from workers.reports.lookups import holds_data, holds_only_the_demo, last_event_number
from workers.running.runs import Run

if TYPE_CHECKING:
    from plenish import Planner
    from workers.reports.summary import PlanSummary


def demo_tables(today: date) -> dict[str, pd.DataFrame]:
    import_modules(f"{__name__}.parts")
    parts = [part(today) for part in PARTS]
    names = dict.fromkeys(name for part in parts for name in part)
    return {name: pd.concat([part[name] for part in parts if name in part], ignore_index=True) for name in names}


def build_demo(planner: "Planner") -> "PlanSummary":
    """Loads and plans the company. A database that already holds the demo is planned as it stands."""
    database = planner._database
    with database.read() as connection:
        is_empty = not (holds_data(connection) or last_event_number(connection))
        has_other_data = not holds_only_the_demo(connection)
    if is_empty:
        planner.load(demo_tables(planner.today))
        with database.write() as connection:
            Run("demo", planner.today, counts={"events": last_event_number(connection)}).record(connection)
    elif has_other_data:
        raise PlenishError(
            f"{database.name} holds other data, which the demo leaves alone. Try: plenish demo --db demo.db"
        )
    return planner.plan()
