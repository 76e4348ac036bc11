"""What safety stock takes from the whole company: its calibration, its vendors' delays and its families' targets.

So that net change equals a full run, these, the forecasts and the policies may depend only on the month, the imported
tables other than stock and orders, and the history and deliveries of closed months.
"""

from collections.abc import Callable
from dataclasses import asdict, replace
from datetime import date

import numpy as np

from domain.columns import is_missing, positions, take
from engine.forecasting import forecast_months
from engine.inventory.auto.calibration import Calibration
from engine.inventory.policies import CompanyFigures, VendorDelays, family_prices
from engine.network import Network
from engine.network.reach import with_ancestors
from persistence.database import Connection
from persistence.facts.deliveries import load_deliveries
from persistence.facts.inputs import read_input
from persistence.planned.pooled import load_pooled, store_pooled
from workers.loading.plan_inputs import load_demand
from workers.planning.past import load_past
from workers.planning.replenish import FIGURES, load_demand_reaching
from workers.running.runs import Run

_DELIVERY_DAYS = 730
_CALIBRATION = "calibration"


def calibrate_company(connection: Connection, network: Network, run: Run) -> Callable[[Connection], None]:
    """It needs no stored forecast, so it can run beside the forecasts."""
    with run.step("policies"):
        calibration = _calibration(connection, network, run.today)
    return lambda writer: store_pooled(writer, _CALIBRATION, asdict(calibration))


def measure_company(connection: Connection, network: Network, run: Run) -> Callable[[Connection], None]:
    with run.step("policies"):
        stored = load_pooled(connection, _CALIBRATION)  # none in a run that an earlier release began
        calibration = Calibration.from_json(stored) if stored else _calibration(connection, network, run.today)
        figures = CompanyFigures(calibration, _vendor_delays(connection, network, run.today))
        figures = replace(figures, prices=_family_prices(connection, network, run, figures))
    return lambda writer: store_pooled(writer, FIGURES, figures.to_json())


def _calibration(connection: Connection, network: Network, today: date) -> Calibration:
    past = load_past(connection, network, today)
    return past.calibration(past.demand.shape[1]) if past else Calibration()


def _vendor_delays(connection: Connection, network: Network, today: date) -> dict[str, VendorDelays]:
    month = forecast_months(today, network.settings)[0]
    deliveries = load_deliveries(connection, before=month.item())
    judged = (
        (deliveries["kind"] == "purchase") & ~is_missing(deliveries["vendor"]) & ~is_missing(deliveries["promised"])
    )
    deliveries = take(deliveries, judged & (deliveries["received"] >= month - _DELIVERY_DAYS))
    days_late = (deliveries["received"] - deliveries["promised"]).astype(np.int64)
    return VendorDelays.measured(deliveries["vendor"], days_late)


def _family_prices(connection: Connection, network: Network, run: Run, figures: CompanyFigures) -> dict[str, float]:
    targets, families = read_input(connection, "fill_targets"), network.master.items["family"]
    if not len(targets["family"]):
        return {}
    if unknown := targets["family"][positions(targets["family"], families) < 0].tolist():
        run.warnings.append(f"fill_targets names a family that no item is in: {', '.join(unknown)}.")
    rows = np.flatnonzero(positions(families, targets["family"])[network.skus["item_row"]] >= 0)
    rows = with_ancestors(network, rows)
    forecasts, demand = load_demand(connection, network, run.today, network.skus["id"][rows])
    reaching = load_demand_reaching(connection, network, run.today, forecasts, demand, rows)
    return family_prices(network, reaching, figures, targets)
