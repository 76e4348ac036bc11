"""Turning planned orders and proposals into open or firm orders."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, TypedDict, Unpack

from domain.fields import Day
from domain.tables import describe
from domain.views.distribution import HeldLine, Origin, ReleaseKind, ReleaseLine
from plenish.files.formats import as_frame
from plenish.planner.tables import Tables

if TYPE_CHECKING:
    import pandas as pd

    from workers.actions.releasing.candidates import Choice
    from workers.actions.releasing.job import Outcome


class LineFilters(TypedDict, total=False):
    """Which lines are meant. Every filter that is given must match."""

    item: str | None
    location: str | None
    from_location: str | None
    vendor: str | None
    kind: ReleaseKind | None
    origin: Origin | None
    order: str | None
    """The number of a firm order."""
    through: date | str | None
    """The last release date. Default: today, or the next working day; any date for references and for an order."""


@dataclass(frozen=True)
class ReleaseReport:
    dry_run: bool
    lines: "pd.DataFrame"
    """What was done, with the order and line numbers. A dry run gives out no numbers."""
    held: "pd.DataFrame"
    """What was chosen and not done, with the reason."""
    next_release: date | None
    """The next day on which a planned order of the chosen SKUs is to be released."""
    notes: list[str] = field(default_factory=list)
    """The production orders among `lines` that lack parts, with those parts."""


class Releasing(Tables):
    def releasable(self, **filters: Unpack[LineFilters]) -> "pd.DataFrame":
        """Firm orders, proposals and planned orders, each with the reference by which to release or pin it."""
        from workers.actions.releasing.candidates import list_candidates
        from workers.loading.network import load_network

        today, choice = self._planned_today(), _choice(None, filters)
        with self._database.read() as connection:
            return as_frame(describe(ReleaseLine), list_candidates(connection, load_network(connection), today, choice))

    def release(
        self,
        references: Iterable[str] | None = None,
        *,
        allow_short: bool = False,
        dry_run: bool = False,
        **filters: Unpack[LineFilters],
    ) -> ReleaseReport:
        """Opens orders for the chosen lines, exactly once. With no choice: for all that is due for release today.

        If a reference no longer matches its line, PlanChanged is raised and nothing is released. Planned
        transfers share what their source has, and the rest is held back, unless `allow_short`. Production that lacks
        parts is opened, with a note.
        """
        from workers.actions.releasing.job import release

        choice = _choice(references, filters)
        outcome = release(self._database, self.today, choice, allow_short=allow_short, dry_run=dry_run)
        return self._reported(outcome, dry_run)

    def firm(
        self,
        references: Iterable[str] | None = None,
        *,
        quantity: Decimal | float | str | None = None,
        due: date | str | None = None,
        dry_run: bool = False,
        **filters: Unpack[LineFilters],
    ) -> ReleaseReport:
        """Pins the chosen lines, so that the plan no longer changes them. One line may get a new quantity or date."""
        from workers.actions.releasing.job import firm
        from workers.loading.naming import checked

        choice, day = _choice(references, filters), checked("due", Day | None, due)
        outcome = firm(self._database, self.today, choice, quantity=quantity, due=day, dry_run=dry_run)
        return self._reported(outcome, dry_run)

    def unfirm(
        self, references: Iterable[str] | None = None, *, dry_run: bool = False, **filters: Unpack[LineFilters]
    ) -> ReleaseReport:
        """Drops the chosen firm orders, and leaves their needs to the plan again."""
        from workers.actions.releasing.job import unfirm

        return self._reported(
            unfirm(self._database, self.today, _choice(references, filters), dry_run=dry_run), dry_run
        )

    def _reported(self, outcome: "Outcome", dry_run: bool) -> ReleaseReport:
        if not dry_run:
            self._react()
        lines, held = as_frame(describe(ReleaseLine), outcome.lines), as_frame(describe(HeldLine), outcome.held)
        return ReleaseReport(dry_run, lines, held, outcome.next_release, outcome.notes)


def _choice(references: Iterable[str] | None, filters: LineFilters) -> "Choice":
    from workers.actions.releasing.candidates import Choice
    from workers.loading.naming import checked

    listed = None if references is None else [references] if isinstance(references, str) else list(references)
    return Choice(listed, **{**filters, "through": checked("through", Day | None, filters.get("through"))})
