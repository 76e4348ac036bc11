"""What-if networks, stocked for the company's own demand."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date

import numpy as np

from domain.calendar import DAYS_A_MONTH
from domain.columns import as_floats, coalesce, is_missing
from domain.entities.logistics import DesignLocation
from domain.errors import PlenishError
from domain.settings.logistics import NetworkSettings
from domain.suggestions import did_you_mean
from domain.views.logistics import DesignAssignment, DesignSite, DesignStock, DesignTotals
from domain.wording import some_of
from engine.inventory.lead_time import lead_days_a_week
from engine.logistics.network_design import (
    DemandLocation,
    NetworkPolicy,
    Part,
    Site,
    Totals,
    demand_location_assignment,
    plan_part,
    summarise,
)
from engine.network import Network
from engine.numerics.geography import great_circle_km
from persistence.database import Connection
from persistence.facts.entities import load_entities
from workers.loading.naming import require_known
from workers.loading.network import load_network
from workers.planning.history import load_monthly_history
from workers.studies.logistics.order_lines import lines_sold

_MONTHS = 24


@dataclass(frozen=True)
class Design:
    name: str
    sites: list[str]
    """The master first."""
    served_by: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class SoldItem:
    item: str
    part: Part
    """With its demand where it arises."""
    order_cost: float
    holding_rate: float


@dataclass
class DesignStudy:
    designs: list[DesignTotals] = field(default_factory=list)
    sites: list[DesignSite] = field(default_factory=list)
    assignments: list[DesignAssignment] = field(default_factory=list)
    stock: list[DesignStock] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def study_designs(connection: Connection, today: date, name: str | None, sites: Sequence[str]) -> DesignStudy:
    network, study = load_network(connection), DesignStudy()
    if name is not None and sites:
        raise PlenishError("Give either a design or sites.")
    for site in sites:
        require_known(network, location=site)
    items = _sold_items(connection, network, today, study.notes)
    markets = sorted({location for sold in items for location in sold.part.demand_by_location})
    designs = [Design("given", list(dict.fromkeys(sites)))] if sites else _stored_designs(connection, name)
    for design in designs or _extremes(network, markets):
        _stock_design(network, design, items, markets, study)
    return study


def _stored_designs(connection: Connection, name: str | None) -> list[Design]:
    rows: dict[str, list[DesignLocation]] = defaultdict(list)
    for row in load_entities(connection, DesignLocation):
        rows[row.design].append(row)
    if name is not None and name not in rows:
        raise PlenishError(f"There is no design '{name}' in network_designs.{did_you_mean(name, rows)}")
    designs = []
    for design in rows if name is None else [name]:
        masters, sites = ([row.location for row in rows[design] if row.role == role] for role in ("master", "site"))
        if len(masters) != 1:
            raise PlenishError(f"network_designs: {design} has {len(masters)} masters. Give one location that role.")
        served_by = {row.location: row.served_by for row in rows[design] if row.served_by}
        if strangers := sorted(set(served_by.values()) - {*masters, *sites}):
            raise PlenishError(f"network_designs: served_by names {strangers[0]}, which is not a site of {design}.")
        designs.append(Design(design, masters + sites, served_by))
    return designs


def _extremes(network: Network, markets: list[str]) -> list[Design]:
    """All stock where most items come in, and stock wherever there is demand."""
    master = Counter(network.skus["location"][network.skus["source"] != "transfer"].tolist()).most_common(1)[0][0]
    return [Design("central", [master]), Design("everywhere", list(dict.fromkeys([master, *markets])))]


def _sold_items(connection: Connection, network: Network, today: date, notes: list[str]) -> list[SoldItem]:
    history, skus = load_monthly_history(connection, network, today), network.skus
    demand, starts = as_floats(history.micros[:, -_MONTHS:]), history.starts[-_MONTHS - 1 :]
    rows, places = network.rows_of(history.sku_id), defaultdict(list)
    for place in np.flatnonzero(np.nansum(demand, axis=1) > 0).tolist():
        places[skus["item"][rows[place]]].append(place)
    if not places:
        raise PlenishError("A what-if network needs a history with sales in closed months. Import one.")
    lines = lines_sold(connection, network, starts[0].item(), starts[-1].item(), notes)
    # An item's terms are those on which it enters the company, at the slowest place if there are several.
    days = skus["lead_time_days"] * (7 / lead_days_a_week(network, skus))
    entries = np.lexsort((days, skus["source"] != "transfer")).tolist()
    entry_of, dearest = {skus["item"][row]: row for row in entries}, np.zeros(len(network.master.items["item"]))
    np.fmax.at(dearest, skus["item_row"], skus["order_cost"])
    order_costs = coalesce(skus["order_cost"], dearest[skus["item_row"]])

    items, unpriced = [], []
    for item, own in sorted(places.items()):
        entry, sold = entry_of[item], demand[own]
        if not (skus["unit_cost"][entry] > 0 and order_costs[entry] > 0):
            unpriced.append(item)
            continue
        monthly = np.nansum(sold, axis=0)[~is_missing(sold).all(axis=0)]
        part = Part(
            unit_cost=skus["unit_cost"][entry],
            months_history=len(monthly),
            lines_history=lines[rows[own]].sum(),
            demand_history=monthly.sum(),
            cov=monthly.std(ddof=min(len(monthly) - 1, 1)) / monthly.mean(),
            lead_time_months=days[entry] / DAYS_A_MONTH,
            demand_by_location=dict(zip(skus["location"][rows[own]], np.nansum(sold, axis=1).tolist(), strict=True)),
        )
        items.append(SoldItem(item, part, float(order_costs[entry]), float(skus["holding_rate"][entry])))
    if unpriced:
        named = some_of(unpriced)
        if not items:
            raise PlenishError(f"No item that sells has both a unit_cost and an order_cost: {named}.")
        notes.append(f"Left out for want of a unit_cost or an order_cost: {named}.")
    return items


def _stock_design(
    network: Network, design: Design, items: list[SoldItem], markets: list[str], study: DesignStudy
) -> None:
    locations, master = network.master.locations, design.sites[0]
    points = {
        name: point
        for name, *point in zip(*(locations[n].tolist() for n in ("location", "latitude", "longitude")), strict=True)
    }
    site_of, settings = _assign(design, markets, points), NetworkSettings.of(network.master.settings)

    def km(site: str, market: str) -> float:
        return 0 if site == market else great_circle_km(*points[site], *points[market])

    plans, lines = [], defaultdict[tuple[str, str], float](float)
    for sold in items:
        part, at_sites = sold.part, defaultdict[str, float](float)
        for market, quantity in part.demand_by_location.items():
            at_sites[site_of[market]] += quantity
        policy = NetworkPolicy(
            master_location=master,
            service_level=settings.network_service_level,
            annual_holding_rate=sold.holding_rate,
            order_cost=sold.order_cost,
            min_lines_to_stock=settings.lines_to_stock,
            min_lines_to_distribute=settings.lines_to_distribute,
            min_lines_at_location=settings.lines_at_site,
            safety_stock_split=settings.safety_stock_split,
        )
        plan = plan_part(part.model_copy(update={"demand_by_location": at_sites}), policy)
        plans.append((part.unit_cost, plan))
        for market, quantity in part.demand_by_location.items():
            source = site_of[market] if site_of[market] in plan.locations else master
            lines[source, market] += plan.annual_lines * quantity / part.demand_history
        study.stock += [
            DesignStock(
                design=design.name,
                item=sold.item,
                site=site,
                portion=round(stock.portion, 4),
                cycle_stock=round(stock.cycle_stock, 2),
                safety_stock=round(stock.safety_stock, 2),
                stock_value=round(stock.total_stock * part.unit_cost, 2),
            )
            for site, stock in plan.locations.items()
        ]

    summary = summarise(plans)
    mean_km = sum(km(*way) * count for way, count in lines.items()) / (sum(lines.values()) or math.nan)
    study.designs.append(
        DesignTotals(
            design=design.name,
            sites=", ".join(design.sites),
            items_stocked=summary.classes["stock"].parts,
            items_distributed=summary.classes["distributed"].parts,
            items_not_stocked=summary.classes["non_stock"].parts,
            mean_km=round(mean_km, 1),
            **_values(summary.classes["stock"]),
        )
    )
    for site in design.sites:
        totals = summary.locations.get(site, Totals())
        study.sites.append(
            DesignSite(
                design=design.name,
                site=site,
                serves=", ".join(market for market in markets if site_of[market] == site),
                items=totals.parts,
                yearly_lines=round(totals.annual_lines, 1),
                demand_value=round(totals.demand_value, 2),
                **_values(totals),
            )
        )
    study.assignments += [
        DesignAssignment(design=design.name, location=market, site=site, distance_km=round(km(site, market), 1))
        for market, site in site_of.items()
    ]


def _assign(design: Design, markets: list[str], points: dict[str, list[float]]) -> dict[str, str]:
    def placed(name: str) -> dict:
        latitude, longitude = points[name]
        return {"name": name} | (
            {} if math.isnan(latitude + longitude) else {"latitude": latitude, "longitude": longitude}
        )

    given = {site: site for site in design.sites} | design.served_by
    only = design.sites[0] if len(design.sites) == 1 else None
    assignment = demand_location_assignment(
        network_locations=[Site(**placed(site)) for site in design.sites],
        demand_locations=[DemandLocation(**placed(market), assigned=given.get(market, only)) for market in markets],
    )
    return dict(zip(markets, assignment.assigned, strict=True))


def _values(totals: Totals) -> dict:
    return {
        "cycle_value": round(totals.cycle_value, 2),
        "safety_value": round(totals.safety_value, 2),
        "stock_value": round(totals.total_value, 2),
        "yearly_receipts": round(totals.annual_receipts, 1),
    }
