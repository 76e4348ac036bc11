"""Small invented companies, dated from today: Alder Cycles, and Brook Dairy."""

from collections.abc import Callable
from datetime import date
from io import StringIO
from typing import TYPE_CHECKING

import pandas as pd

from domain.discovery import import_modules
from domain.errors import PlenishError
from plenish.demo.dairy import dairy_tables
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


def build_demo(planner: "Planner", company: str = "bicycles") -> "PlanSummary":
    """Loads and plans the company. A database that already holds the demo is planned as it stands."""
    tables = {"bicycles": demo_tables, "dairy": dairy_tables}
    if company not in tables:
        raise PlenishError(f"There is no demo company '{company}'. Choose {' or '.join(tables)}.")
    database, number = planner._database, list(tables).index(company)
    with database.read() as connection:
        is_empty = not (holds_data(connection) or last_event_number(connection))
        has_other_data = not holds_only_the_demo(connection, number)
    if is_empty:
        planner.load(tables[company](planner.today))
        with database.write() as connection:
            Run("demo", planner.today, counts={"events": last_event_number(connection), "company": number}).record(
                connection
            )
    elif has_other_data:
        raise PlenishError(
            f"{database.name} holds other data, which the demo leaves alone. Try: plenish demo --db demo.db"
        )
    return planner.plan()
