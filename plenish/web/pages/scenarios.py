"""Scenarios: copies of the company to enter, change, compare and apply."""

from typing import Annotated, Any

from fastapi import APIRouter, Form, Request, Response, UploadFile

from domain.errors import PlenishError
from domain.fields import Code, Text
from plenish.files.options import Upload
from plenish.web.access import allow_viewers
from plenish.web.analyses import analyse, typed
from plenish.web.display import is_blank, rounded, url, words
from plenish.web.entered import entering
from plenish.web.listing import Col, listing
from plenish.web.navigation import in_navigation
from plenish.web.pages.changes import after_change
from plenish.web.rendering import redirect, render
from plenish.web.visit import LivePlanner, reading
from workers.reports.lookups import holds_data

router = APIRouter()
in_navigation("Analyse", "Scenarios", "/scenarios", 20)
allow_viewers("/scenarios/enter")

_DEMO = "Demo"


def _change(value: Any) -> str:
    return "" if is_blank(value) or not value else f"{'+' * (value > 0)}{rounded(value)}"


def _changes(**labels: str) -> list[Col]:
    return [Col(f"{name}_change", label, _change) for name, label in labels.items()]


@router.get("/scenarios")
def scenarios(request: Request, planner: LivePlanner) -> Response:
    columns = (
        Col("name"),
        Col("description", wraps=True),
        Col("base", "Copy of", lambda base: base or "the live company", minor=True),
        Col("copied_at", "Copied", lambda at: f"{at:%Y-%m-%d %H:%M} UTC" if at else "unfinished"),
    )
    known = planner.scenarios()
    bases = {"": "The live company"} | {scenario.name: scenario.name for scenario in known}
    return render(request, "scenarios/list.html", scenarios=listing(request, known, columns), bases=bases)


@router.get("/scenarios/compare")
def compare(request: Request, planner: LivePlanner, name: Code) -> Response:
    """Against what it was copied from; or with `base`, against that scenario; or with `live`, against today's plan."""
    known = {each.name: each for each in planner.scenarios()}
    source, live = known[name].base if name in known else None, "live" in request.query_params
    base = None if live else typed(request, "base") or source
    found, lists = analyse(lambda: planner.compare_scenario(name, base=base, live=live)), {}
    against = "Live now" if live else "When copied" if base == source else base
    if result := found.result:
        totals = (
            Col("measure", "", lambda measure: words(measure).capitalize().replace("Skus", "SKUs"), sortable=False),
            Col("base", against, rounded, sortable=False),
            Col("scenario", name, rounded, sortable=False),
            Col("change", write=_change, sortable=False),
        )
        loads = _changes(load_hours="Load hours", capacity_hours="Capacity", overloaded_weeks="Weeks overloaded")
        skus = _changes(
            quantity="Ordered", cost="Cost", mean_stock="Mean stock", days_late="Days late", days_short="Days short"
        )
        lists["totals"] = listing(request, result.totals, totals, name="totals")
        lists["resources"] = listing(request, result.resources, ("resource", *loads), name="resources", size=15)
        lists["skus"] = listing(request, result.skus, ("item", "location", *skus), size=25)
    others = {"When copied": url(request.url.path, name=name), "Live now": url(request.url.path, name=name, live=1)}
    others |= {other: url(request.url.path, name=name, base=other) for other in known if other not in (name, source)}
    values = {"name": name, "against": against, "others": others}
    return render(request, "scenarios/compare.html", found.status, found=found, **values, **lists)


@router.get("/scenarios/apply")
def preview(request: Request, planner: LivePlanner, name: Code) -> Response:
    if not request.state.visitor.may_change:  # trying it takes the turn of a writer
        raise PlenishError("A viewer may enter and compare a scenario, but not apply it.")
    found = analyse(lambda: planner.apply_scenario(name, dry_run=True))
    return render(request, "scenarios/apply.html", found.status, name=name, found=found)


@router.post("/scenarios/apply")
def apply(request: Request, planner: LivePlanner, name: Annotated[Code, Form()]) -> Response:
    report = planner.apply_scenario(name)
    return entering(request, after_change(planner, "/changes", report, f"Applied {name} to the live company"), None)


@router.post("/scenarios")
def create(
    request: Request,
    planner: LivePlanner,
    name: Annotated[Code, Form()],
    description: Annotated[Text | None, Form()] = None,
    base: Annotated[Code | None, Form()] = None,
) -> Response:
    planner.create_scenario(name, description=description, base=base)
    notice = f"You are in {name}, a copy of {base or 'the company'}. Change it on any page, and then compare it."
    return entering(request, redirect("/scenarios", notice), name)


@router.post("/scenarios/enter")
def enter(request: Request, planner: LivePlanner, name: Annotated[Code | None, Form()] = None) -> Response:
    """Without a name, the live company."""
    if name is not None:
        planner.scenario(name).close()
    return entering(request, redirect("/", None if name else "You are back in the live company."), name)


@router.post("/scenarios/demo")
def demo(request: Request, planner: LivePlanner) -> Response:
    """It is built in a scenario, because the stock ledger of the company itself could never be rid of it."""
    from plenish.demo import build_demo

    if all(each.name != _DEMO for each in planner.scenarios()):
        with reading(planner) as connection:
            if holds_data(connection):
                raise PlenishError("This company has data of its own, which the demo leaves alone.")
        planner.create_scenario(_DEMO, description="Alder Cycles, an invented bicycle maker")
        with planner.scenario(_DEMO) as copy:
            build_demo(copy)
    notice = "This is Alder Cycles, an invented bicycle maker. Try anything. Leave it when your own data is to come in."
    return entering(request, redirect("/", notice), _DEMO)


@router.post("/scenarios/change")
def change(planner: LivePlanner, name: Annotated[Code, Form()], files: list[UploadFile]) -> Response:
    with planner.scenario(name) as copy:
        copy.plan(*(Upload(file.filename or "upload", file.file) for file in files))
    return redirect(url("/scenarios/compare", name=name), f"Changed {name}, and planned it.")


@router.post("/scenarios/drop")
def drop(request: Request, planner: LivePlanner, name: Annotated[Code, Form()]) -> Response:
    planner.drop_scenario(name)
    request.app.state.entered.forget_dropped()
    response = redirect("/scenarios", f"Deleted {name}.")
    return entering(request, response, None) if name == request.state.visitor.scenario else response
