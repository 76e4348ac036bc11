"""Acting on the plan's exceptions."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, get_args

from domain.tables import table_named
from domain.views.plan import Accepted, AdviceCode, SkuExceptionCode
from plenish.files.formats import as_frame
from plenish.planner.tables import Tables

if TYPE_CHECKING:
    import pandas as pd


class Advice(Tables):
    def accept(
        self,
        code: AdviceCode | Iterable[AdviceCode] | None = None,
        *,
        item: str | None = None,
        location: str | None = None,
        vendor: str | None = None,
        order: str | None = None,
        line: str | None = None,
        min_value: Decimal | float | str | None = None,
        dry_run: bool = False,
    ) -> Accepted:
        """Moves, reduces and cancels open orders as the plan advises. With no filter it takes all such advice.

        Each change is a supply event, and the outbox tells of it as order_changed.
        """
        from workers.actions.advice import Messages, accept

        codes = get_args(AdviceCode) if code is None else [code] if isinstance(code, str) else list(code)
        messages = Messages(codes, item, location, order, line)
        changes = accept(self._database, self.today, messages, vendor, min_value, dry_run=dry_run)
        if not dry_run:
            self._react()
        return Accepted(dry_run, changes)

    def snooze(
        self,
        code: SkuExceptionCode,
        *,
        item: str | None = None,
        location: str | None = None,
        order: str | None = None,
        line: str | None = None,
        until: date | str | None = None,
        note: str | None = None,
        undo: bool = False,
    ) -> "pd.DataFrame":
        """Hides the exceptions of one code that match, until a day (in 30 days) or until they get clearly worse.

        `undo` shows them again. Returns them as rows of the table snoozes.
        """
        from workers.actions.advice import Messages, snooze

        snoozes = snooze(
            self._database, self.today, Messages([code], item, location, order, line), until, note, undo=undo
        )
        self._react()
        return as_frame(table_named("snoozes"), snoozes)
