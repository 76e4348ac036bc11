"""Browsing and downloading tables."""

import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, Literal

from fastapi import APIRouter, HTTPException, Request, Response
from fastapi.responses import FileResponse
from starlette.background import BackgroundTask

from domain.fields import Kind
from domain.tables import Column, Table, input_tables, result_tables, table_named
from plenish.files.templates import write_templates
from plenish.web.analyses import analyse_company, is_small, typed
from plenish.web.display import shown
from plenish.web.listing import Col, listing
from plenish.web.navigation import in_navigation
from plenish.web.rendering import render
from plenish.web.sheets import has_records, record_url
from plenish.web.visit import CurrentPlanner, reading
from workers.reports.lookups import browse, can_browse

router = APIRouter()
in_navigation("Data", "Tables", "/data", 20, also=("/record",))

_PROSE = ("description", "content", "reason", "error", "detail", "timings", "counts", "message")


@router.get("/data")
def tables(request: Request) -> Response:
    groups = {"Inputs": input_tables().values(), "Results": result_tables().values()}
    return render(request, "data/tables.html", groups=groups)


@router.get("/data/{name}")
def table_page(request: Request, planner: CurrentPlanner, name: str) -> Response:
    if name not in input_tables() | result_tables():
        raise HTTPException(404, f"There is no table '{name}'.")
    table, derived = table_named(name), None
    columns = [_listed(table, column) for column in table.columns.values()]
    if can_browse(table):
        with reading(planner) as connection:
            rows = listing(request, lambda window: browse(connection, table, window), columns)
    else:
        only = {key: typed(request, key) for key in ("item", "location") if key in table.columns}
        is_short = only.get("item") or (name != "planned_orders" and is_small(planner))
        derived = analyse_company(request, planner, lambda: planner.records(name, **only), when=bool(is_short))
        rows = listing(request, derived.result or [], columns)
    return render(
        request,
        "data/table.html",
        table=table,
        rows=rows,
        derived=derived,
        is_input=name in input_tables(),
        has_records=has_records(table),
    )


@router.get("/download")
def download(
    planner: CurrentPlanner, table: str, format: Literal["csv", "xlsx"] = "csv", item: str = "", location: str = ""
) -> Response:
    name = table_named(table).name
    return _file(
        f"{name}.{format}", lambda path: planner.export(name, path, item=item or None, location=location or None)
    )


@router.get("/download/{book}.xlsx")
def workbook(planner: CurrentPlanner, book: Literal["plan", "inputs", "template"]) -> Response:
    writers: dict[str, Callable[[Path], object]] = {
        "plan": planner.write_results,
        "inputs": planner.export_inputs,
        "template": write_templates,
    }
    return _file(f"{book}.xlsx", writers[book])


def _listed(table: Table, column: Column) -> Col:
    """A code leads to its record. An item's leads to its plan, except in the list of items itself."""
    is_linked = column.name != "item" or table.name == "items"
    link = (lambda row: row[column.name] and record_url(table, column, row[column.name])) if is_linked else None
    return Col(
        column.name, write=_month if column.kind == Kind.MONTH else shown, link=link, wraps=column.name in _PROSE
    )


def _month(value: Any) -> str:
    return shown(value)[:7]


def _file(name: str, write: Callable[[Path], object]) -> Response:
    folder = Path(tempfile.mkdtemp(prefix="plenish-"))
    try:
        write(folder / name)
    except BaseException:
        shutil.rmtree(folder)
        raise
    return FileResponse(folder / name, filename=name, background=BackgroundTask(shutil.rmtree, folder))
