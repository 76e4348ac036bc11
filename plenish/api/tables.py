"""Reads any table, and writes input tables through the import."""

from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import Body, HTTPException, Query, Request

from domain.changes import ChangeReport, RowChange
from domain.tables import input_tables, result_tables, table_named
from plenish.api.routing import Fields, api_router, as_json, require_name
from plenish.planner import Planner
from plenish.planner.tables import RowPage
from plenish.web.visit import CurrentPlanner
from workers.actions.importing import ImportReport
from workers.loading.naming import checked

router = api_router("tables")
Rows = list[dict[str, Any]]


@dataclass(frozen=True)
class TableInfo:
    table: str
    description: str
    is_input: bool
    key: list[str]
    columns: list[str]


class WriteOptions(Fields):
    dry_run: bool = False
    """Check the rows, and store nothing."""


class ImportOptions(WriteOptions):
    replace: bool = False
    """Make each given table the whole truth."""


def page_of(planner: Planner, table: str, request: Request) -> RowPage:
    """Every parameter but sort, offset and limit is a filter."""
    query = request.query_params
    where = {name: query.getlist(name) for name in query if name not in ("sort", "offset", "limit")}
    window = {name: checked(name, int, query[name]) for name in ("offset", "limit") if name in query}
    return planner.rows(table, where, sort=query.get("sort"), **window)


@router.get("/tables")
@as_json
def list_tables() -> list[TableInfo]:
    """Every input and result table."""
    tables = (input_tables() | result_tables()).values()
    return [TableInfo(t.name, t.description, t.name in input_tables(), t.key, list(t.columns)) for t in tables]


@router.get("/tables/{table}")
@as_json
def read_rows(planner: CurrentPlanner, table: str, request: Request) -> RowPage:
    """A page of rows. A filter that is given several times matches any of its values."""
    require_name(table, table_named)
    return page_of(planner, table, request)


@router.post("/tables/{table}")
@as_json
def write_rows(
    planner: CurrentPlanner, table: str, rows: Annotated[Rows, Body()], options: Annotated[WriteOptions, Query()]
) -> ImportReport:
    """Adds rows and updates those whose key exists, all or nothing. A field left out keeps its value."""
    return planner.load_rows({_writable(table): rows}, dry_run=options.dry_run)


@router.put("/tables/{table}")
@as_json
def replace_rows(
    planner: CurrentPlanner, table: str, rows: Annotated[Rows, Body()], options: Annotated[WriteOptions, Query()]
) -> ImportReport:
    """Makes these rows the whole table, all or nothing."""
    return planner.load_rows({_writable(table): rows}, replace=True, dry_run=options.dry_run)


@router.delete("/tables/{table}")
@as_json
def delete_rows(
    planner: CurrentPlanner, table: str, request: Request, keys: Annotated[Rows | None, Body()] = None
) -> ChangeReport:
    """Deletes the row whose key the query gives, or those whose keys the body lists, all or nothing.

    An order line is closed, stock is set to 0, and a SKU goes back to the defaults.
    """
    described, query = input_tables()[_writable(table)], request.query_params
    key = {name: query[name] for name in query if name != "dry_run"}
    if bool(key) == (keys is not None) or len(query.multi_items()) > len(query):
        raise HTTPException(422, f"Give one key ({', '.join(described.key)}) in the query, or a list in the body.")
    rows = [key] if keys is None else keys
    if other := next((name for row in rows for name in row if name not in described.key), None):
        raise HTTPException(422, f"'{other}' is no part of the key of {table}, which is {', '.join(described.key)}.")
    dry_run = checked("dry_run", bool, query.get("dry_run", False))
    return planner.change([RowChange(table, row, "delete") for row in rows], dry_run=dry_run)


@router.post("/import")
@as_json
def import_tables(
    planner: CurrentPlanner, tables: Annotated[dict[str, Rows], Body()], options: Annotated[ImportOptions, Query()]
) -> ImportReport:
    """Writes the rows of several tables in one transaction."""
    return planner.load_rows(tables, replace=options.replace, dry_run=options.dry_run)


def _writable(table: str) -> str:
    if require_name(table, table_named).name not in input_tables():
        raise HTTPException(405, f"{table} is a result, and can only be read.", {"Allow": "GET"})
    return table
