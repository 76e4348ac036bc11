"""The fair-share routines."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

from domain.columns import row_count
from domain.errors import PlenishError
from persistence.database import Database
from workers.jobs import job

if TYPE_CHECKING:
    from engine.distribution.proposals import Proposed


@dataclass(frozen=True)
class ProposalCount:
    proposals: int
    notes: list[str]


@job("allocate")
def allocate(
    database: Database,
    today: date,
    item: str | None = None,
    quantity: Decimal | None = None,
    from_location: str | None = None,
) -> ProposalCount:
    """Divides a lot of an item, or all that a location can spare; with no location, at every allocating one."""
    from workers.actions.distribution import fair_share
    from workers.planning import replanning

    replanning.replan(database, today)
    if item is not None and from_location is not None:
        return _counted(fair_share.allocate(database, today, item, quantity, from_location))
    if quantity is not None:
        raise PlenishError("quantity: name the item and the from_location that it is of.")
    return ProposalCount(fair_share.allocate_spare_stock(database, today, item, from_location), [])


@job("transfer")
def transfer(
    database: Database, today: date, item: str | None = None, low: float | None = None, high: float | None = None
) -> ProposalCount:
    """Proposes moves from overstocked locations to short ones."""
    from workers.actions.distribution import fair_share
    from workers.planning import replanning

    replanning.replan(database, today)
    return _counted(fair_share.transfer(database, today, item, low=low, high=high))


@job("share")
def share(database: Database, today: date, location: str, keep: float, item: str | None = None) -> ProposalCount:
    """Proposes to spread what a location holds beyond `keep` months of supply over the others."""
    from workers.actions.distribution import fair_share
    from workers.planning import replanning

    replanning.replan(database, today)
    return _counted(fair_share.share(database, today, location, keep, item))


def _counted(result: "Proposed") -> ProposalCount:
    return ProposalCount(row_count(result.moves), result.notes)
