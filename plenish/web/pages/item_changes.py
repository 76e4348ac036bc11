"""Overriding a SKU's forecast and editing its planning fields.

Only what was changed in the form is written, and only if the row is still as the form showed it.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Any

import numpy as np
from fastapi import APIRouter, Depends, Request, Response

from domain.calendar import month_names
from domain.changes import Cells, RowChange, RowConflict
from domain.errors import Fault, InputError
from domain.selection import Condition, Window
from domain.tables import table_named
from domain.views.forecast import ForecastEdit
from engine.forecasting import forecast_months as month_starts
from plenish.charts.item import demand_chart
from plenish.planner import Planner
from plenish.web import forms
from plenish.web.display import money, shown, url
from plenish.web.item_frame import forecast_months, render_item
from plenish.web.rendering import redirect
from plenish.web.sheets import pick_list
from plenish.web.visit import CurrentPlanner, follow_change, reading
from workers.loading.naming import checked
from workers.reports.lookups import plan_state, summaries_of_item
from workers.reports.workbench.editing import blank_cells, page_of_cells
from workers.reports.workbench.sku import SkuView
from workers.running.database import Connection

router = APIRouter()

_SKUS = table_named("skus")
_GROUPS = {
    "Supply": (
        "source",
        "vendor",
        "from_location",
        "policy",
        "lead_time_days",
        "safety_days",
        "review_days",
        "frozen_days",
    ),
    "Forecast and safety stock": (
        *("forecast_method", "safety_method", "fill_rate", "service_level", "months_supply"),
        *("safety_stock", "order_point", "order_level", "shortage_cost", "like"),
    ),
    "Lots": (
        *("lot_rule", "lot_size", "lot_days", "min_qty", "multiple", "max_qty", "bin_max"),
        *("order_cost", "holding_rate", "job_quantity", "production_rate"),
    ),
}
_WATCHED = {
    "safety_stock": ("safety stock", shown),
    "order_point": ("order point", shown),
    "orders": ("planned orders", shown),
    "cost": ("their cost", money),
    "first_release": ("next release", shown),
    "first_quantity": ("its quantity", shown),
}


@dataclass(frozen=True)
class Edits:
    """A form in which each field NAME comes with `was.NAME`, the value that it was shown with."""

    sent: Mapping[str, str]

    def changed(self, names: Sequence[str]) -> dict[str, str]:
        given = {name: self.sent[name].strip() for name in names if name in self.sent}
        return {name: text for name, text in given.items() if text != self.sent.get(f"was.{name}")}

    def seen(self, names: Sequence[str]) -> dict[str, str]:
        return {name: self.sent[f"was.{name}"] for name in names if f"was.{name}" in self.sent}


async def _edits(sent: forms.Sent) -> Edits:
    return Edits(sent)


Sent = Annotated[Edits, Depends(_edits)]


@router.get("/item/forecast")
def forecast(request: Request, planner: CurrentPlanner, item: str, location: str | None = None) -> Response:
    return _forecast_page(request, planner, item, location, {}, {})


@router.post("/item/forecast")
def override(request: Request, planner: CurrentPlanner, edits: Sent, item: str, location: str) -> Response:
    with reading(planner) as connection:
        sku = SkuView.of(connection, item, location)
        changed, before = edits.changed(_month_names(sku)), _summary(sku)
    seen = {
        month: checked(f"seen.{month}", Decimal, text) for month in changed if (text := edits.sent.get(f"seen.{month}"))
    }
    figures = [ForecastEdit(month, text, None, item, location, seen.get(month)) for month, text in changed.items()]
    try:
        planner.adjust_forecast(figures)
    except InputError as refusal:
        errors = {dict(enumerate(changed, 1)).get(fault.row or 0, ""): _sentence(fault) for fault in refusal.faults}
        return _forecast_page(request, planner, item, location, changed, errors)
    except RowConflict as conflict:
        return _forecast_page(request, planner, item, location, changed, _told(conflict), 409)
    return _saved(planner, "/item/forecast", before if changed else None, item, location)


@router.get("/item/fields")
def fields(request: Request, planner: CurrentPlanner, item: str, location: str | None = None) -> Response:
    return _fields_page(request, planner, item, location, {}, {})


@router.post("/item/fields")
def edit(request: Request, planner: CurrentPlanner, edits: Sent, item: str, location: str) -> Response:
    with reading(planner) as connection:
        before, is_listed = _summary(SkuView.of(connection, item, location)), _stored(connection, item, location)
    names = [name for names in _field_groups().values() for name in names]
    if changed := edits.changed(names):
        values, seen = {"item": item, "location": location, **changed}, edits.seen(names)
        is_new = not is_listed and seen.items() <= blank_cells(_SKUS).items()  # it was shown with the defaults
        try:
            planner.change([RowChange("skus", values, "add") if is_new else RowChange("skus", values, "change", seen)])
        except InputError as refusal:
            errors = {fault.column or "": _sentence(fault) for fault in refusal.faults}
            return _fields_page(request, planner, item, location, changed, errors)
        except RowConflict as conflict:
            return _fields_page(request, planner, item, location, changed, _told(conflict), 409)
    return _saved(planner, "/item/fields", before if changed else None, item, location)


def _forecast_page(
    request: Request,
    planner: Planner,
    item: str,
    location: str | None,
    sent: dict[str, str],
    errors: dict[str, str],
    status: int = 422,
) -> Response:
    with reading(planner) as connection:
        sku = SkuView.of(connection, item, location)
        if sku.planned_on is None:
            return render_item(request, sku, "Forecast", "item/frame.html")
        history, months = sku.history(), forecast_months(sku)
        planned, sold = (
            {row["month"]: row for row in months},
            dict(zip(history["month"], history["quantity"], strict=True)),
        )
        rows = [
            {"statistical": None, "quantity": None, "advance_demand": None, "method": None, **planned.get(name, {})}
            | {"month": name, "year_before": sold.get(np.datetime64(name) - 12)}
            for name in _month_names(sku)
        ]
        figure = demand_chart(history, months) if months or sold else None
        values = {"months": rows, "figure": figure, "sent": sent, "errors": errors}
        return render_item(request, sku, "Forecast", "item/forecast.html", status if errors else 200, **values)


def _stored(connection: Connection, item: str, location: str) -> Cells | None:
    key = [Condition("item", "among", [item]), Condition("location", "among", [location])]
    return next(iter(page_of_cells(connection, _SKUS, Window(conditions=key)).rows), None)


def _fields_page(
    request: Request,
    planner: Planner,
    item: str,
    location: str | None,
    sent: dict[str, str],
    errors: dict[str, str],
    status: int = 422,
) -> Response:
    with reading(planner) as connection:
        sku = SkuView.of(connection, item, location)
        stored = _stored(connection, sku.item, sku.location) or blank_cells(_SKUS)
        values = {"groups": _field_groups(), "columns": _SKUS.columns, "stored": stored, "pick_list": pick_list}
        status = status if errors else 200
        return render_item(
            request, sku, "Planning fields", "item/fields.html", status, sent=sent, errors=errors, **values
        )


def _field_groups() -> dict[str, tuple[str, ...]]:
    grouped = {*_SKUS.key, *(name for names in _GROUPS.values() for name in names)}
    return _GROUPS | {"Other fields": tuple(name for name in _SKUS.columns if name not in grouped)}


def _month_names(sku: SkuView) -> list[str]:
    return month_names(month_starts(sku.today, sku.network.settings)).astype(str).tolist()


def _sentence(fault: Fault) -> str:
    subject = f"“{fault.value}”" if fault.value else fault.column or ""
    return f"{subject} {fault.problem}".strip()


def _told(conflict: RowConflict) -> dict[str, str]:
    return {"": f"{' '.join(conflict.conflicts)} What you typed is still here. Check it, and save again"}


def _summary(sku: SkuView) -> dict[str, Any]:
    return next(place for place in summaries_of_item(sku.connection, sku.item) if place["id"] == sku.id)


def _saved(planner: Planner, path: str, before: dict[str, Any] | None, item: str, location: str) -> Response:
    """Plans again, and says what that did to the SKU."""
    address = url(path, item=item, location=location)
    if before is None:
        return redirect(address, "Nothing was changed.", warning=True)
    follow_change(planner)
    with reading(planner) as connection:
        if plan_state(connection).is_stale(planner.today):
            return redirect(address, "Saved. The plan will show it after the next run.")
        after = _summary(SkuView.of(connection, item, location))
    moved = [
        f"{label} {write(before[name]) or 'none'} → {write(after[name]) or 'none'}"
        for name, (label, write) in _WATCHED.items()
        if before[name] != after[name]
    ]
    otherwise = "its orders are the same" if before["orders_digest"] == after["orders_digest"] else "its orders moved"
    return redirect(address, f"Saved and planned again: {'; '.join(moved) or otherwise}.")
