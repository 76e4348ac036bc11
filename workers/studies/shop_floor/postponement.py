"""The safety stock that fitting options late would save."""

from dataclasses import dataclass

import numpy as np

from domain.calendar import DAYS_A_MONTH
from domain.columns import coalesce, find, pick
from domain.views.shop_floor import OptionBuild, PostponedProduct
from engine.lean import postponement_base_mix, postponement_stock
from engine.lean.postponement import Feature, Option
from engine.numerics.rounding import nearest
from workers.studies.outlook import Outlook
from workers.studies.shop_floor.line_data import load_features, share_chosen
from workers.studies.shop_floor.usage import demand_reaching, stocked_rows, yearly_usage


@dataclass(frozen=True)
class Postponed:
    products: list[PostponedProduct]
    options: list[OptionBuild]


def weigh_postponement(outlook: Outlook, service_level: float, item: str | None, location: str | None) -> Postponed:
    skus, times, products = outlook.network.skus, outlook.times, load_features(outlook.connection, item)
    rows = np.array([row for row in stocked_rows(outlook, item, location) if skus["item"][row] in products], np.int64)
    result = Postponed([], [])
    if not len(rows):
        return result
    demand, monthly = demand_reaching(outlook), yearly_usage(outlook, rows) / 12
    sigma = coalesce(pick(demand.sigma, find(rows, demand.rows)), 0)
    cover = (times.arrival(rows, 0) - times.day_of(times.calendar[rows], 0) + skus["review_days"][rows]) / DAYS_A_MONTH
    unpriced = np.isnan(skus["unit_cost"][rows])
    outlook.note("These products have no unit cost and are left out", sorted(set(skus["item"][rows[unpriced]])))
    for place in sorted(np.flatnonzero(~unpriced).tolist(), key=lambda n: outlook.network.name(int(rows[n]))):
        row = rows[place]
        sku, features = {name: skus[name][row] for name in ("item", "location")}, products[skus["item"][row]]
        late = {name: all(option.postponed for option in options) for name, options in features.items()}
        stock = postponement_stock(
            monthly_forecast=monthly[place],
            monthly_sigma=sigma[place],
            lead_time_months=cover[place],
            unit_cost=skus["unit_cost"][row],
            features=[
                Feature(options=[Option(share=o.share, cost=float(o.cost)) for o in options], postponed=late[name])
                for name, options in features.items()
            ],
            service_level=service_level,
        )
        result.products.append(
            PostponedProduct(
                **sku,
                monthly_usage=monthly[place],
                variants=stock.variants,
                base_variants=stock.base_variants,
                option_parts=sum(len(options) for name, options in features.items() if late[name]),
                built_in_value=stock.built_in_value,
                postponed_value=stock.postponed_value,
                yearly_saving=(stock.built_in_value - stock.postponed_value) * skus["holding_rate"][row],
            )
        )
        for name, options in features.items():
            shares: dict[str | None, float] = {option.option: option.share for option in options}
            if (rest := round(1 - share_chosen(options), 6)) > 0:
                shares[None] = rest
            mix = postponement_base_mix(units=int(nearest(monthly[place])), forecast_weights=list(shares.values()))
            result.options.extend(
                OptionBuild(**sku, feature=name, option=option, postponed=late[name], share=share, units=units)
                for (option, share), units in zip(shares.items(), mix.build_quantities, strict=True)
            )
    return result
