"""Releasing and firming the selected rows of a list."""

from typing import Annotated, Literal

from fastapi import APIRouter, Form, Request, Response

from domain.errors import Outdated
from domain.wording import some_of
from plenish.cli.output import counted, rows_of
from plenish.planner import Planner
from plenish.planner.releasing import ReleaseReport
from plenish.web.display import own_address, shown
from plenish.web.release_lists import ReleaseLists
from plenish.web.rendering import redirect, render
from plenish.web.visit import CurrentPlanner, reading
from workers.reports.workbench.lines import overbuys_among

router = APIRouter()
_MOST_NAMED, _MOST_LISTED = 5, 100


@router.post("/release")
def release(
    request: Request,
    planner: CurrentPlanner,
    act: Annotated[Literal["review", "release", "firm", "unfirm"], Form()],
    reference: Annotated[list[str] | None, Form()] = None,
    everything: Annotated[int | None, Form(alias="all")] = None,
    then: Annotated[str, Form()] = "/",
) -> Response:
    """Each `reference` may hold several, parted by spaces. With `all` or an order, the address names the list."""
    if everything is not None or "order" in request.query_params:
        with reading(planner) as connection:
            reference = ReleaseLists(request, connection).all_references()
        if everything not in (None, len(reference)):
            raise Outdated("Nothing was changed: the list has changed since it was shown. Look at it again.")
    if not (references := " ".join(reference or ()).split()):
        return redirect(own_address(then), "Select the orders first.", warning=True)
    if act == "review":
        return _review(request, planner, references, own_address(then))
    report = getattr(planner, act)(references)
    done = {"release": "Released", "firm": "Firmed", "unfirm": "Handed back to the plan:"}[act]
    numbers, warnings = list(dict.fromkeys(report.lines["order"])), _warnings(report)
    told = [f"{done} {counted(len(report.lines), 'line')} ({some_of(numbers)})."] if numbers else []
    return redirect(own_address(then), "\n".join(told + warnings), warning=bool(warnings))


def _review(request: Request, planner: Planner, references: list[str], back: str) -> Response:
    """What a release would commit, and all that speaks against it."""
    report = planner.release(references, dry_run=True)
    lines = sorted(rows_of(report.lines), key=lambda line: -(line["cost"] or 0))
    with reading(planner) as connection:
        warnings = overbuys_among(connection, lines)
    if unsent := [line["item"] for line in lines if line["kind"] == "purchase" and not line["vendor"]]:
        warnings.append(f"There is no vendor to send an order to for {some_of(list(dict.fromkeys(unsent)))}.")
    costs = [line["cost"] for line in lines if line["cost"] is not None]
    values = {"total": sum(costs) if costs else None, "unpriced": len(lines) - len(costs), "most": _MOST_LISTED}
    values |= {"warnings": warnings + _warnings(report), "references": references}
    return render(request, "today/review.html", lines=lines, back=back, **values)


def _warnings(report: ReleaseReport) -> list[str]:
    told = [
        f"Held back {shown(line.quantity)} {line.item} for {line.location}: {line.reason}."
        for line in report.held.head(_MOST_NAMED).itertuples()
    ]
    if len(report.held) > _MOST_NAMED:
        told.append(f"{len(report.held) - _MOST_NAMED:,} more were held back, and are still listed.")
    told += report.notes[:_MOST_NAMED]
    if len(report.notes) > _MOST_NAMED:
        told.append(f"Parts are missing for {len(report.notes) - _MOST_NAMED:,} more.")
    return told
