"""What all the tabs of an item's page share."""

from typing import Any, Final

from fastapi import Request, Response

from domain.tables import table_named
from plenish.files.formats import as_records
from plenish.web.display import url
from plenish.web.rendering import render
from workers.reports.lookups import summaries_of_item
from workers.reports.results import read_table
from workers.reports.workbench.sku import SkuView

_TABS = {
    "Plan": "/item",
    "Orders": "/item/orders",
    "Pegging": "/item/pegging",
    "Forecast": "/item/forecast",
    "Bill": "/item/bill",
    "Planning fields": "/item/fields",
}
_IN_FORCE: Final = ("source", "vendor", "from_location", "policy", "lead_time_days", "lot_rule", "is_driven")


def render_item(
    request: Request, sku: SkuView, tab: str, template: str, status_code: int = 200, /, **values: Any
) -> Response:
    known = set(sku.network.skus["id"][sku.rows].tolist())
    places = [place for place in summaries_of_item(sku.connection, sku.item) if place["id"] in known]
    return render(
        request,
        template,
        status_code,
        sku=sku,
        places=places,
        own=next(place for place in places if place["id"] == sku.id),
        in_force={name: sku.network.skus[name][sku.row] for name in _IN_FORCE},
        other_sources=max(int((sku.network.sources["sku"] == sku.row).sum()) - 1, 0),
        ends=sku.network.skus["ends"][sku.row].item(),
        tab=tab,
        tabs={label: url(path, item=sku.item, location=sku.location) for label, path in _TABS.items()},
        locations={place["location"]: url(_TABS[tab], item=sku.item, location=place["location"]) for place in places},
        **values,
    )


def forecast_months(sku: SkuView) -> list[dict[str, Any]]:
    """Its rows of demand_plan. None if it has neither a history nor a forecast of the planner's."""
    table = table_named("demand_plan")
    return as_records(table, read_table(sku.connection, table, sku.item, sku.location))
