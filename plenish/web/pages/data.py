"""Uploading, browsing and downloading tables."""

import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Form, HTTPException, Request, Response, UploadFile
from fastapi.responses import FileResponse
from starlette.background import BackgroundTask

from domain.errors import InputError, PlenishError
from domain.fields import Kind
from domain.tables import input_tables, result_tables, table_named
from plenish.files.options import DateOrder, DecimalMark, Upload
from plenish.files.templates import write_templates
from plenish.web.analyses import analyse_company, is_small, typed
from plenish.web.display import shown
from plenish.web.listing import Col, listing
from plenish.web.navigation import in_navigation
from plenish.web.rendering import render
from plenish.web.visit import CurrentPlanner, follow_change, reading
from workers.reports.lookups import browse, can_browse

router = APIRouter()
in_navigation("Data", "Upload", "/upload", 10)
in_navigation("Data", "Tables", "/data", 20)

_PROSE = ("description", "content", "reason", "error", "detail", "timings", "counts", "message")


@router.get("/upload")
def upload_page(request: Request) -> Response:
    return _upload_page(request)


@router.post("/upload")
def upload(
    request: Request,
    planner: CurrentPlanner,
    files: list[UploadFile],
    act: Annotated[Literal["check", "import"], Form()] = "check",
    replace: Annotated[bool, Form()] = False,
    table: Annotated[str | None, Form()] = None,
    decimal: Annotated[DecimalMark | None, Form()] = None,
    dates: Annotated[DateOrder | None, Form()] = None,
) -> Response:
    sources = [Upload(file.filename, file.file.read()) for file in files if file.filename]
    try:
        if not sources:
            raise PlenishError("Choose one or more files first.")
        report = planner.load(
            *sources, replace=replace, dry_run=act == "check", table=table, decimal=decimal, dates=dates
        )
    except InputError as refusal:
        return _upload_page(request, 422, faults=refusal.faults)
    if act == "import":
        follow_change(planner)
    return _upload_page(request, report=report)


@router.get("/data")
def tables(request: Request) -> Response:
    groups = {"Results": result_tables().values(), "Inputs": input_tables().values()}
    return render(request, "data/tables.html", groups=groups)


@router.get("/data/{name}")
def table_page(request: Request, planner: CurrentPlanner, name: str) -> Response:
    if name not in input_tables() | result_tables():
        raise HTTPException(404, f"There is no table '{name}'.")
    table, derived = table_named(name), None
    columns = [
        Col(column.name, write=_month if column.kind == Kind.MONTH else shown, wraps=column.name in _PROSE)
        for column in table.columns.values()
    ]
    if can_browse(table):
        with reading(planner) as connection:
            rows = listing(request, lambda window: browse(connection, table, window), columns)
    else:
        only = {key: typed(request, key) for key in ("item", "location") if key in table.columns}
        is_short = only.get("item") or (name != "planned_orders" and is_small(planner))
        derived = analyse_company(request, planner, lambda: planner.records(name, **only), when=bool(is_short))
        rows = listing(request, derived.result or [], columns)
    return render(request, "data/table.html", table=table, rows=rows, derived=derived, is_input=name in input_tables())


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


def _month(value: Any) -> str:
    return shown(value)[:7]


def _upload_page(request: Request, status_code: int = 200, **result: Any) -> Response:
    values = {"faults": None, "report": None, "tables": list(input_tables())} | result
    return render(request, "data/upload.html", status_code, **values)


def _file(name: str, write: Callable[[Path], object]) -> Response:
    folder = Path(tempfile.mkdtemp(prefix="plenish-"))
    try:
        write(folder / name)
    except BaseException:
        shutil.rmtree(folder)
        raise
    return FileResponse(folder / name, filename=name, background=BackgroundTask(shutil.rmtree, folder))
