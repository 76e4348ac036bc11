"""Gathers an item's own data for its initial, final or one-season buy. Nothing is written."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from domain.calendar import month_names
from domain.columns import MISSING, as_floats, coalesce, find, pick, positions, texts
from domain.errors import PlenishError
from domain.fields import Month, Number, Share
from domain.quantity import SCALE
from domain.views.buying import BuyAdvice
from engine.buying import Catalogue, one_off
from engine.methods import Probability
from engine.network import Network
from engine.order_quantity.final_buy import ScrapRate, Years, YearsOrNone
from persistence.database import Connection
from workers.loading.naming import checked, require_known, rows_of_item
from workers.loading.network import load_network
from workers.loading.plan_inputs import load_demand
from workers.loading.positions import load_positions
from workers.planning.history import load_monthly_history


class OneOffBuys:
    """One item, at a location or over all of them."""

    def __init__(self, connection: Connection, today: date, item: str, location: str | None) -> None:
        self._connection, self._today, self._network = connection, today, load_network(connection)
        self._rows = rows_of_item(self._network, item, location)
        self._part = _read_part(connection, self._network, today, self._rows, location)

    def initial(self, peers: Sequence[str], goodwill_rate: float) -> BuyAdvice:
        item, items = self._part.item, self._network.master.items
        for peer in peers:
            require_known(self._network, item=peer)
        family = items["family"][self._network.skus["item_row"][self._rows[0]]]
        if not peers and not family:
            raise PlenishError(f"family of {item} is empty, so it has no peers. Fill it in, or name the peers.")
        codes = [code for code in dict.fromkeys(peers or items["item"][items["family"] == family]) if code != item]
        histories = self._monthly_demand(codes)
        rates = {code: max(months[:12].mean(), 0) for code, months in histories.items() if len(months) >= 12}
        if unfit := [peer for peer in peers if peer not in rates]:
            raise PlenishError(f"peers: {', '.join(unfit)} must be another item with twelve months of history.")
        if len(rates) < 2:
            among = "peers" if peers else f"family {family}"
            raise PlenishError(f"{among}: {item} needs two peers with twelve months of history, and has {len(rates)}.")
        return one_off.initial_buy(self._part, rates, self._checked("goodwill_rate", Number, goodwill_rate))

    def final(
        self,
        years: int,
        life: one_off.LifeOfGoods | None,
        service_level: float | None,
        goodwill_rate: float,
        markup_rate: float,
        salvage_rate: float,
    ) -> BuyAdvice:
        item = self._part.item
        months = self._monthly_demand([item])[item]
        if len(months) < 12:
            raise PlenishError(f"history of {item} has {len(months)} closed months, and a final buy needs twelve.")
        if life:
            self._checked("production_years", Years, life.production_years)
            self._checked("scrap_free_years", YearsOrNone, life.scrap_free_years)
            self._checked("scrap_rate", ScrapRate, life.scrap_rate)
            self._checked("age", Years | None, life.age)
        advice = one_off.final_buy(
            self._part,
            months[len(months) % 12 :].reshape(-1, 12).sum(axis=1).clip(0).tolist(),
            self._checked("years", Years, years),
            life,
            service_level=self._checked("service_level", Share | None, service_level),
            goodwill_rate=self._checked("goodwill_rate", Number, goodwill_rate),
            markup_rate=self._checked("markup_rate", Number, markup_rate),
            salvage_rate=self._checked("salvage_rate", Probability, salvage_rate),
        )
        return self._with_scope(advice)

    def season(
        self, first: date | str, last: date | str, salvage_value: float, goodwill_cost: float, level: float | None
    ) -> BuyAdvice:
        item, ids = self._part.item, self._network.skus["id"][self._rows]
        forecasts, demand = load_demand(self._connection, self._network, self._today, ids)
        start, end = (np.datetime64(self._checked("season", Month, month), "M") for month in (first, last))
        months = month_names(demand.starts)
        if not months[0] <= start <= end <= months[-1]:
            raise PlenishError(
                f"season of {item}: {start} to {end} must run forward within {months[0]} to {months[-1]}."
            )
        left = np.minimum((demand.starts[1:] - np.datetime64(self._today)) / np.diff(demand.starts), 1)
        monthly, in_season = as_floats(demand.micros).sum(axis=0) * left, (months >= start) & (months <= end)
        if not monthly[in_season].any():
            raise PlenishError(f"{item} has no forecast from {start} to {end}. Run `plenish plan`, or add forecasts.")
        sigma = coalesce(pick(forecasts.sigma, find(ids, forecasts.monthly.sku_id)), 0)
        advice = one_off.season_buy(
            self._part,
            float(monthly[months < start].sum()),
            float(monthly[in_season].sum()),
            float(np.sqrt((sigma**2).sum() * left[in_season].sum())),
            salvage_value=self._checked("salvage_value", Number, salvage_value),
            goodwill_cost=self._checked("goodwill_cost", Number, goodwill_cost),
            service_level=self._checked("service_level", Share | None, level),
        )
        return self._with_scope(advice)

    def _checked(self, field: str, declared: object, value: object) -> Any:
        return checked(f"{field} of {self._part.item}", declared, value)

    def _with_scope(self, advice: BuyAdvice) -> BuyAdvice:
        """Says which demand is not in the figures."""
        skus, parents = self._network.skus, np.setdiff1d(self._network.parents_of(self._rows), self._rows)
        if not len(parents):
            return advice
        users = ", ".join(self._network.name(row) for row in parents[:3]) + (" and others" if len(parents) > 3 else "")
        note = f"Only its own sales are counted, not what {users} will draw of {skus['item'][self._rows[0]]}."
        return replace(advice, steps=[*advice.steps, note])

    def _monthly_demand(self, items: list[str]) -> dict[str, np.ndarray]:
        """Each item's demand in the closed months from its first sale on."""
        skus, location = self._network.skus, self._part.location
        place = positions(skus["item"], texts(items))
        rows = np.flatnonzero((place >= 0) & ((skus["location"] == location) | (location is None)))
        history = load_monthly_history(self._connection, self._network, self._today, rows)
        item_of = place[self._network.rows_of(history.sku_id)]
        sold, began = (np.zeros((len(items), history.micros.shape[1]), np.int64) for _ in range(2))
        np.add.at(sold, item_of, coalesce(history.micros, 0))
        np.add.at(began, item_of, history.micros != MISSING)
        return {item: sold[number, began[number] > 0] / SCALE for number, item in enumerate(items)}


def _read_part(
    connection: Connection, network: Network, today: date, rows: np.ndarray, location: str | None
) -> one_off.Part:
    skus, stock = network.skus, load_positions(connection, network, today, rows)
    row = int(rows[np.argmax(skus["source"][rows] != "transfer")])
    return one_off.Part(
        item=skus["item"][row],
        location=location,
        offer=Catalogue(network, today).offer(row),
        step=int(skus["step"][row]) / SCALE,
        available=int((stock["on_hand"] + stock["on_order"]).sum()) / SCALE,
        unit_cost=float(skus["unit_cost"][row]),
        price=float(as_floats(network.master.items["price"][skus["item_row"][row]])),
        order_cost=float(np.nan_to_num(skus["order_cost"][row])),
        holding_rate=float(skus["holding_rate"][row]),
        lead_time_days=int(skus["lead_time_days"][row]),
    )
