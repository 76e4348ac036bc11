"""Settings, who has access, and the connection to another system."""

from typing import Annotated, Any

from fastapi import APIRouter, Form, Request, Response

from domain.errors import InputError, PlenishError
from domain.fields import Code
from domain.selection import Window
from domain.settings import SettingsGroup, known_settings
from domain.tables import describe_columns, input_tables
from plenish.planner import Planner
from plenish.web.listing import Col, listing
from plenish.web.navigation import in_navigation
from plenish.web.rendering import redirect, render
from plenish.web.sheets import HELPERS
from plenish.web.visit import CurrentPlanner, LivePlanner, follow_change, reading
from workers.actions.access import Role
from workers.actions.linking.link_file import read_link, scheduled_file
from workers.reports.workbench.editing import page_of_cells

router = APIRouter()
in_navigation("Data", "Settings", "/settings", 40, also=("/access", "/connection", "/docs"))

_FIRST_GROUPS = ("Planning", "Safety", "Forecast", "Buying")
_EXAMPLE_LINK = '''\
# The password stays out of this file: ${ERP_PASSWORD} is taken from the server's environment.
[source]
url = "postgresql://reader:${ERP_PASSWORD}@erp.example.com/erp"

# One query for each table. Its columns are named as on the page Tables.
[tables.items]
query = "SELECT code AS item, name AS description, cost AS unit_cost FROM products"

[tables.stock]
query = "SELECT product AS item, warehouse AS location, on_hand AS quantity FROM balances"

[tables.history]
query = """
SELECT product AS item, warehouse AS location, shipped_on AS date, sum(quantity) AS quantity
FROM shipments GROUP BY product, warehouse, shipped_on"""
'''


@router.get("/settings")
def settings(request: Request, planner: CurrentPlanner) -> Response:
    table = input_tables()["settings"]
    with reading(planner) as connection:
        stored = {
            row["name"]: row for row in page_of_cells(connection, table, Window(limit=len(known_settings()))).rows
        }
    groups = {g.__name__.removesuffix("Settings"): describe_columns(g) for g in SettingsGroup.__subclasses__()}
    groups = {name: groups[name] for name in (*_FIRST_GROUPS, *sorted(groups)) if name in groups}
    return render(request, "setup/settings.html", table=table, stored=stored, groups=groups, **HELPERS)


@router.get("/access")
def access(request: Request, planner: LivePlanner) -> Response:
    return _access_page(request, planner)


@router.post("/access")
def give_access(
    request: Request,
    planner: LivePlanner,
    name: Annotated[Code, Form()],
    role: Annotated[Role, Form()] = "viewer",
    days: Annotated[int | None, Form()] = None,
) -> Response:
    return _access_page(request, planner, name=name, secret=planner.create_token(name, role=role, days=days))


@router.post("/access/revoke")
def withdraw_access(request: Request, planner: LivePlanner, name: Annotated[Code, Form()]) -> Response:
    if name == request.state.visitor.name:
        raise PlenishError("You cannot withdraw your own access, or nobody might be left. Ask another planner.")
    planner.revoke_token(name)
    return redirect("/access", f"{name} has no access any more.")


@router.get("/connection")
def connection_page(request: Request) -> Response:
    return _connection_page(request)


@router.get("/connection/example.toml")
def example_link() -> Response:
    return Response(_EXAMPLE_LINK, media_type="application/toml")


@router.post("/connection")
def read_source(
    request: Request,
    planner: LivePlanner,
    dry_run: Annotated[bool, Form()] = False,
    accept_loss: Annotated[bool, Form()] = False,
) -> Response:
    if request.state.visitor.scenario:
        raise PlenishError("The connection feeds the live company. Leave the scenario first.")
    try:
        report = planner.sync(dry_run=dry_run, accept_loss=accept_loss)
    except InputError as refusal:
        return _connection_page(request, 422, problem="Nothing was changed.", faults=refusal.faults)
    if not dry_run:
        follow_change(planner)
    columns = ("table", Col("rows", "Rows in the source"), "added", "changed", "removed")
    return _connection_page(request, report=report, tables=listing(request, report.tables, columns))


def _access_page(request: Request, planner: Planner, name: str | None = None, secret: str | None = None) -> Response:
    holders: dict[str, dict[str, Any]] = {}
    known = planner.tokens() if request.state.visitor.may_change else []
    for token in (token for token in known if token.revoked_at is None):
        holder = holders.setdefault(token.name, vars(token) | {"browsers": 0, "expires_at": None})
        holder["browsers"] += token.kind == "session"
        if token.kind == "token":
            holder |= vars(token)
    columns = (
        "name",
        "role",
        Col("created_at", "Since"),
        Col("expires_at", "Until"),
        Col("browsers", "Browsers signed in"),
    )
    listed = listing(request, list(holders.values()), columns)
    return render(request, "setup/access.html", holders=listed, name=name, secret=secret)


def _connection_page(request: Request, status_code: int = 200, **outcome: Any) -> Response:
    values: dict[str, Any] = {"link": None, "problem": None, "faults": None, "report": None}
    try:
        values["link"] = scheduled_file() and read_link(None)
    except PlenishError as error:
        values["problem"] = str(error)
    return render(request, "setup/connection.html", status_code, **values | outcome)
