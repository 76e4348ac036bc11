"""Transfers, allocations and shares: proposed here, and approved by releasing them."""

from typing import Annotated

import numpy as np
from fastapi import APIRouter, Form, Request, Response

from domain.fields import Code, Number, PositiveQuantity
from domain.results.proposals import ProposalKind
from domain.tables import describe
from domain.views.distribution import ReleaseLine
from plenish.cli.output import counted
from plenish.files.formats import as_records
from plenish.planner.distribution import FairShare
from plenish.web.display import money, rounded, url
from plenish.web.first_steps import NEEDS_PLAN
from plenish.web.listing import Col, listing
from plenish.web.navigation import in_navigation
from plenish.web.rendering import redirect, render
from plenish.web.visit import CurrentPlanner, reading
from workers.actions.releasing.candidates import Stage
from workers.loading.network import load_network
from workers.loading.plan_inputs import plan_date
from workers.reports.lookups import page_of_proposals, proposal_counts
from workers.reports.workbench.lines import releasable_lines

router = APIRouter()
in_navigation("Daily", "Moves", "/moves", 14, needs=("locations",))

_LABELS = {"transfer": "Transfers", "allocation": "Allocations", "share": "Shares"}
_MOST_NOTES = 5
_COLUMNS = (
    Col("item"),
    Col("description", minor=True, wraps=True),
    Col("from_location", "From"),
    Col("location", "To"),
    Col("quantity"),
    Col("months_before", "Months of supply now", rounded),
    Col("months_after", "After", rounded),
    Col("distance", write=rounded, minor=True),
    Col("due", "Arrives", sortable=False),
    Col("cost", "Value", money, sortable=False, minor=True),
)


@router.get("/moves", dependencies=NEEDS_PLAN)
def moves(request: Request, planner: CurrentPlanner, kind: ProposalKind | None = None) -> Response:
    with reading(planner) as connection:
        today, counts, network = plan_date(connection), proposal_counts(connection), load_network(connection)
        shown = kind or next((each for each in ("transfer", "allocation", "share") if each in counts), "transfer")
        found = listing(request, lambda window: page_of_proposals(connection, window, shown), _COLUMNS)
        sku_ids, by_move = np.array([row["sku_id"] for row in found.rows], np.int64), {}
        if found.rows:
            lines = releasable_lines(connection, network, today, sku_ids, Stage("proposal", found.rows[0]["kind"]))
            by_move = {_move(line): line for line in as_records(describe(ReleaseLine), lines)}
    for row in found.rows:
        row |= {name: by_move.get(_move(row), {}).get(name) for name in ("reference", "due", "cost")}
    labels = {each: f"{label} ({counts.get(each, 0):,})" for each, label in _LABELS.items()}
    tabs = {label: url("/moves", kind=each) for each, label in labels.items()}
    codes, sources = network.master.locations["location"], network.skus["from_location_row"]
    hubs_first = np.argsort(-np.bincount(sources[sources >= 0], minlength=len(codes)), kind="stable")
    locations = {code: code for code in codes[hubs_first]}
    values = {"tabs": tabs, "tab": labels[shown], "locations": locations}
    return render(request, "moves/moves.html", kind=shown, moves=found, **values)


@router.post("/moves/transfer")
def transfer(
    planner: CurrentPlanner,
    item: Annotated[Code | None, Form()] = None,
    low: Annotated[Number | None, Form()] = None,
    high: Annotated[Number | None, Form()] = None,
) -> Response:
    return _proposed("transfer", planner.transfer(item, low=low, high=high))


@router.post("/moves/allocation")
def allocate(
    planner: CurrentPlanner,
    item: Annotated[Code, Form()],
    from_location: Annotated[Code, Form()],
    quantity: Annotated[PositiveQuantity | None, Form()] = None,
) -> Response:
    return _proposed("allocation", planner.allocate(item, quantity, from_location=from_location))


@router.post("/moves/share")
def share(
    planner: CurrentPlanner,
    location: Annotated[Code, Form()],
    keep: Annotated[Number, Form()],
    item: Annotated[Code | None, Form()] = None,
) -> Response:
    return _proposed("share", planner.share(location, keep=keep, item=item))


def _move(line: dict) -> tuple[str, ...]:
    return line["item"], line["from_location"], line["location"]


def _proposed(kind: str, found: FairShare) -> Response:
    told = f"Proposed {counted(len(found.proposals), 'move')}." if len(found.proposals) else "No move is called for."
    notice = "\n".join([told, *found.notes[:_MOST_NOTES]])
    return redirect(url("/moves", kind=kind), notice, warning=found.proposals.empty)
