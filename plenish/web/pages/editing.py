"""Editing any input table, and one item, vendor, location or resource with all that names it."""

from fastapi import APIRouter, HTTPException, Request, Response

from domain.selection import Condition, Window
from plenish.web.rendering import render
from plenish.web.sheets import HELPERS, has_records, input_table, sheet_of, sheets_naming
from plenish.web.visit import CurrentPlanner, reading
from workers.reports.lookups import summaries_of_item
from workers.reports.workbench.editing import blank_cells, page_of_cells

router = APIRouter()


@router.get("/data/{name}/edit")
def edit_table(request: Request, planner: CurrentPlanner, name: str) -> Response:
    with reading(planner) as connection:
        sheet = sheet_of(request, connection, input_table(name), {})
    return render(request, "data/edit.html", sheet=sheet, **HELPERS)


@router.get("/record")
def record(request: Request, planner: CurrentPlanner, table: str, code: str = "") -> Response:
    """Without a code, a new one."""
    if not has_records(described := input_table(table)):
        raise HTTPException(404, f"The rows of {table} have no pages of their own.")
    cells, related, has_sku = blank_cells(described), [], False
    if code:
        with reading(planner) as connection:
            found = page_of_cells(
                connection, described, Window(conditions=[Condition(described.key[0], "among", [code])])
            )
            if not found.rows:
                raise HTTPException(404, f"'{code}' is not in {table}.")
            cells, related = found.rows[0], sheets_naming(request, connection, described, code)
            has_sku = table == "items" and bool(summaries_of_item(connection, code))
    values = {"table": described, "code": code, "cells": cells, "related": related, "has_sku": has_sku}
    return render(request, "data/record.html", **values, **HELPERS)
