"""The codes that a pick list offers."""

from typing import Any

from fastapi import APIRouter, HTTPException

from domain.tables import input_tables
from plenish.web.listing import window_for
from plenish.web.visit import CurrentPlanner, reading
from workers.reports.lookups import matching_codes

router = APIRouter()
_MOST_OFFERED = 50


@router.get("/pick")
def pick(planner: CurrentPlanner, table: str, text: str = "") -> list[dict[str, Any]]:
    described, window = input_tables().get(table), window_for(text, _MOST_OFFERED)
    if described is None or len(described.key) != 1:
        raise HTTPException(404, f"'{table}' is not a table of codes.")
    with reading(planner) as connection:
        return matching_codes(connection, described, window.words, window.limit)
