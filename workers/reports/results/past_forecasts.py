"""The tables past_forecasts and forecast_accuracy."""

import numpy as np

from domain.columns import Columns, take
from persistence.database import Connection
from persistence.planned.forecasts import load_past_forecasts
from workers.loading.network import load_network
from workers.reports.results import reads


@reads("past_forecasts")
def past_forecasts(connection: Connection, item: str | None, location: str | None) -> Columns:
    from workers.planning.forecast import rows_wanted

    network = load_network(connection)
    wanted = rows_wanted(network, item, location)
    past = load_past_forecasts(connection, sku_ids=None if wanted is None else network.skus["id"][wanted])
    past = take(past, network.rows_of(past["sku_id"]) >= 0)
    past |= {name: network.skus[name][network.rows_of(past["sku_id"])] for name in ("item", "location")}
    past = take(past, np.lexsort((past["location"].astype(str), past["item"].astype(str))))
    monthly = past.pop("monthly")
    months = past["made_in"].astype("datetime64[M]")[:, None] + np.arange(monthly.shape[1])
    repeated = {name: values.repeat(monthly.shape[1]) for name, values in past.items()}
    return repeated | {"month": months.ravel().astype("datetime64[D]"), "quantity": monthly.ravel()}


@reads("forecast_accuracy")
def forecast_accuracy(connection: Connection, item: str | None, location: str | None) -> Columns:
    from workers.loading.plan_inputs import plan_date
    from workers.reports.analysis.accuracy import live_accuracy

    return live_accuracy(connection, load_network(connection), plan_date(connection), item, location).skus
