"""The main job, and looking at its result."""

import math
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from domain.errors import PlenishError
from domain.tables import describe, table_named
from domain.views.plan import RecordBucket, Release
from plenish.files.formats import as_frame
from plenish.files.options import ReadOptions, Source
from plenish.files.writer import write_tables
from plenish.planner.session import PathLike
from plenish.planner.tables import Tables
from workers.loading.network import load_master_data_to_plan, load_network
from workers.reports.lookups import first_releases
from workers.reports.results import read_table

if TYPE_CHECKING:
    import pandas as pd

    from engine.buckets import Bucket
    from workers.planning.audit import Audit
    from workers.reports.summary import PlanSummary

_RESULTS = ("exceptions", "planned_orders", "demand_plan", "policies")


class Planning(Tables):
    def plan(
        self,
        *sources: Source,
        full: bool = False,
        finite: bool = False,
        improve: float | None = None,
        table: str | None = None,
        **reading: Unpack[ReadOptions],
    ) -> "PlanSummary":
        """Imports the sources, if any, and runs the whole nightly cycle. `full` reuses nothing of the stored plan.

        With `finite`, orders are dated to fit resources and their parts, and stay so until a plan is made without it.
        `improve` then searches for so many seconds for a sequence under which customers wait less.
        """
        if improve is not None and not (finite and 0 < improve < math.inf):
            raise PlenishError("improve takes the seconds to search, above zero, and needs finite as well.")
        imported = self.load(*sources, table=table, **reading) if sources else None
        if not full:
            self._begin("load")
            with self._database.read() as connection:
                load_network(connection, load_master_data_to_plan)
        from workers.planning.nightly import run_nightly
        from workers.reports.summary import summarise

        run = run_nightly(
            self._database, self.today, full=full, finite=finite, keeps_turns=bool(improve), progress=self._progress
        )
        run.warnings[:0] = imported.notes if imported else []
        improvement = None
        if improve is not None:
            from workers.planning.improving import improve_plan

            improvement = improve_plan(self._database, self.today, improve, self._progress)
        with self._database.read() as connection:
            summary = summarise(connection, run)
        return replace(summary, imported=imported.totals if imported else [], improvement=improvement)

    def write_results(self, out: PathLike) -> None:
        """Writes the plan to a folder of CSV files, or to a workbook that opens on what to release now."""
        self._begin("write")
        with self._database.read() as connection:
            releases = first_releases(connection, self.today)
            sheets = [(table, read_table(connection, table)) for table in map(table_named, _RESULTS)]
        write_tables(Path(out), [(describe(Release), releases), *sheets])

    def show(self, item: str, *, location: str | None = None, by: "Bucket" = "week") -> "pd.DataFrame":
        """The item's time-phased record: one row per location and day, week or month."""
        from workers.reports.explaining.time_phased import item_record

        with self._database.read() as connection:
            return as_frame(describe(RecordBucket), item_record(connection, item, location, by))

    def check(self) -> "Audit":
        """Audits the ledger and the plan."""
        from workers.planning.audit import audit

        return audit(self._database)
