"""Fair share, and stock in the wrong place."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING

import numpy as np

from domain.columns import coalesce, row_count
from domain.quantity import from_micros
from domain.results.proposals import Proposal, ProposalKind
from domain.tables import describe
from domain.views.distribution import DirectShipment, ShortLine, SurplusStock, SurplusUse
from plenish.files.formats import as_frame
from plenish.planner.session import Session

if TYPE_CHECKING:
    import pandas as pd

    from engine.distribution.proposals import Proposed


@dataclass(frozen=True)
class FairShare:
    proposals: "pd.DataFrame"
    """Rows of the proposals table."""
    notes: list[str]


@dataclass(frozen=True)
class NetworkBuy:
    item: str
    vendor: str | None
    quantity: Decimal
    shipments: "pd.DataFrame"
    """What goes to each location; with order and line once released."""
    notes: list[str]


@dataclass(frozen=True)
class ExcessStock:
    through: date
    """The last day whose requirements count."""
    excess_value: Decimal
    dead_value: Decimal
    usable_value: Decimal
    """The part of both that other locations plan to get. SKUs with no cost count in none of the values."""
    stock: "pd.DataFrame"
    """One row per SKU, the most valuable first."""
    uses: "pd.DataFrame"


class Distribution(Session):
    def allocate(
        self, item: str, quantity: Decimal | float | str | None = None, *, from_location: str, dry_run: bool = False
    ) -> FairShare:
        """Proposes how to divide stock over a location and those it supplies, so that all last equally long.

        The quantity defaults to all that the location can spare, and only a dry run may exceed that.
        """
        from workers.actions.distribution import fair_share

        result = fair_share.allocate(
            self._database, self._planned_today(), item, quantity, from_location, dry_run=dry_run
        )
        return _fair_share("allocation", result)

    def transfer(
        self, item: str | None = None, *, low: float | None = None, high: float | None = None, dry_run: bool = False
    ) -> FairShare:
        """Proposes moves from locations above `high` months of supply to those below `low`, by the shortest ways.

        The limits default to the settings months_supply_low and months_supply_high.
        """
        from workers.actions.distribution import fair_share

        result = fair_share.transfer(self._database, self._planned_today(), item, low=low, high=high, dry_run=dry_run)
        return _fair_share("transfer", result)

    def share(self, location: str, *, keep: float, item: str | None = None, dry_run: bool = False) -> FairShare:
        """Proposes to spread what a location holds beyond `keep` months of supply over the other locations."""
        from workers.actions.distribution import fair_share

        result = fair_share.share(self._database, self._planned_today(), location, keep, item, dry_run=dry_run)
        return _fair_share("share", result)

    def network_buy(
        self,
        item: str,
        quantity: Decimal | float | str | None = None,
        *,
        vendor: str | None = None,
        release: bool = False,
    ) -> NetworkBuy:
        """Splits one purchase over the item's locations for direct shipment; `release` also orders it.

        The quantity defaults to what the plan buys today, but a release needs it typed.
        """
        from workers.actions.buying.network_buy import network_buy

        split = network_buy(self._database, self._planned_today(), item, quantity, vendor, release=release)
        if release:
            self._react()
        total = from_micros(split.shipments["quantity"].sum())
        return NetworkBuy(item, split.vendor, total, as_frame(describe(DirectShipment), split.shipments), split.notes)

    def source(self, order: str | None = None, *, line: str | None = None, release: bool = False) -> "pd.DataFrame":
        """Short sales order lines, each with the nearest location that can spare the whole rest.

        With no order: the lines that are due before their usual supply could arrive. `release` opens the transfers.
        """
        from workers.actions.releasing.order_sourcing import source_short_lines

        lines = source_short_lines(self._database, self.today, order, line, release=release)
        if release:
            self._react()
        return as_frame(describe(ShortLine), lines)

    def excess(
        self, *, item: str | None = None, location: str | None = None, months: float | None = None
    ) -> ExcessStock:
        """Stock beyond the needs of the next `months` (default: a year), its value, and who could use it."""
        from workers.actions.distribution.surplus import find_surplus

        self._planned_today()
        with self._database.read() as connection:
            found = find_surplus(connection, item, location, months)
        values, dead = coalesce(found.stock["value"], 0), found.stock["status"] == "dead"
        return ExcessStock(
            through=found.through,
            excess_value=from_micros(sum(values[~dead].tolist())),
            dead_value=from_micros(sum(values[dead].tolist())),
            usable_value=from_micros(sum(coalesce(found.uses["value"], 0).tolist())),
            stock=as_frame(describe(SurplusStock), found.stock),
            uses=as_frame(describe(SurplusUse), found.uses),
        )


def _fair_share(kind: ProposalKind, result: "Proposed") -> FairShare:
    moves = {**result.moves, "kind": np.full(row_count(result.moves), kind, object)}
    return FairShare(as_frame(describe(Proposal), moves), result.notes)
