"""What safety stock takes from the whole company: its tuning, its vendors' delays and the bars of shared targets.

So that net change equals a full run, these and the forecasts may depend only on the week and the month, the imported
tables other than stock and orders, and the demand and deliveries before them.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

import numpy as np

from domain.columns import is_missing, positions, take
from engine.forecasting import forecast_months
from engine.forecasting.company import History, Lessons, only
from engine.inventory.past import PastMonths, PastWeeks
from engine.inventory.policies import CompanyFigures, VendorDelays, with_shared_bars
from engine.inventory.policies.choice import is_component
from engine.network import Network
from engine.network.reach import with_ancestors
from persistence.database import Connection
from persistence.facts.deliveries import load_deliveries
from persistence.facts.inputs import read_input
from persistence.planned.pooled import load_pooled, store_pooled
from workers.loading.plan_inputs import load_demand
from workers.planning.forecast import load_lessons
from workers.planning.history import drawn, load_sample
from workers.planning.replenish import FIGURES, load_demand_reaching
from workers.running.runs import Run

_DELIVERY_DAYS = 730
_NOTABLE_MISS = 0.01
_SAMPLE_HUBS = 200
_TUNED, _SAMPLE = "tuning", "sample"


def calibrate_company(connection: Connection, network: Network, run: Run) -> Callable[[Connection], None]:
    """It needs no stored forecast, so it can run beside the forecasts."""
    with run.step("policies"):
        sample, lessons = load_sample(connection, network, run.today), load_lessons(connection, network, run.today)
        figures, sampled = _tuned(network, sample, lessons), np.unique(sample.record.entries["sku_id"])

    def store(writer: Connection) -> None:
        store_pooled(writer, _TUNED, figures.to_json())
        store_pooled(writer, _SAMPLE, sampled.tolist() if figures.shares_by_month or lessons.patterns.skus else [])

    return store


def measure_company(connection: Connection, network: Network, run: Run) -> Callable[[Connection], None]:
    with run.step("policies"):
        stored = load_pooled(connection, _TUNED)  # none in a run that an earlier release began
        figures = CompanyFigures.from_json(stored) if stored else CompanyFigures()
        figures = replace(figures, delays=_vendor_delays(connection, network, run.today))
        figures = _with_bars(connection, network, run, figures)
    target = network.settings.fill_rate
    if "company by week" in figures.bars and (best := figures.by_week.best_fill(target)) < target - _NOTABLE_MISS:
        run.warnings.append(
            f"On your recent sales, no sensible stock would have filled {target:.1%}. It is set for {best:.1%}. "
            "`plenish service` shows what each fill rate takes."
        )
    return lambda writer: store_pooled(writer, FIGURES, figures.to_json())


def speaking_for_company(connection: Connection, network: Network) -> np.ndarray:
    """The SKUs whose terms bear on the stock of the others: the sample, and some of the hubs."""
    sampled = np.setdiff1d(network.rows_of(np.array(load_pooled(connection, _SAMPLE) or [], np.int64)), [-1])
    hubs = np.unique(network.links["child"]) if len(sampled) else sampled
    return np.union1d(sampled, drawn(network, hubs[~is_component(network)[hubs]])[:_SAMPLE_HUBS])


def _tuned(network: Network, sample: History, lessons: Lessons) -> CompanyFigures:
    figures, weekly, (months, _) = CompanyFigures(), sample.weekly_skus(network, lessons), sample.base
    months = only(months, ~np.isin(months.sku_id, weekly))
    if months.micros.size:
        past = PastMonths(network, months)
        calibration = past.calibration(past.origins)
        figures = CompanyFigures(calibration, by_month=past.tuning(calibration), shares_by_month=past.is_tuned)
    if len(weekly):
        figures = replace(figures, by_week=PastWeeks(network, sample, weekly, lessons).tuning(figures.calibration))
    return figures


def _vendor_delays(connection: Connection, network: Network, today: date) -> dict[str, VendorDelays]:
    month = forecast_months(today, network.settings)[0]
    deliveries = load_deliveries(connection, before=month.item())
    judged = (
        (deliveries["kind"] == "purchase") & ~is_missing(deliveries["vendor"]) & ~is_missing(deliveries["promised"])
    )
    deliveries = take(deliveries, judged & (deliveries["received"] >= month - _DELIVERY_DAYS))
    days_late = (deliveries["received"] - deliveries["promised"]).astype(np.int64)
    return VendorDelays.measured(deliveries["vendor"], days_late)


def _with_bars(connection: Connection, network: Network, run: Run, figures: CompanyFigures) -> CompanyFigures:
    targets, families = read_input(connection, "fill_targets"), network.master.items["family"]
    if unknown := targets["family"][positions(targets["family"], families) < 0].tolist():
        run.warnings.append(f"fill_targets names a family that no item is in: {', '.join(unknown)}.")
    speaking = speaking_for_company(connection, network)
    in_families = np.flatnonzero(positions(families, targets["family"])[network.skus["item_row"]] >= 0)
    if not len(counted := np.union1d(speaking[~is_component(network)[speaking]], in_families)):
        return figures
    rows = with_ancestors(network, counted)
    forecasts, demand = load_demand(connection, network, run.today, network.skus["id"][rows])
    reaching = load_demand_reaching(connection, network, run.today, forecasts, demand, rows)
    return with_shared_bars(network, reaching, counted, figures, targets)
