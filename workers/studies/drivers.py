"""Forecasts from drivers such as price, tested on held-out months against the statistical forecast."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from domain.calendar import month_names
from domain.changes import RowChange
from domain.columns import Columns, as_floats, find, is_missing, take
from domain.errors import PlenishError
from domain.suggestions import did_you_mean
from domain.views.forecasting import DrivenMonth, DrivenSku
from engine.forecasting import causal_regression
from engine.methods import MethodError
from persistence.facts.inputs import read_input
from workers.planning.history import load_monthly_history
from workers.reports.analysis.backtest import run_backtest
from workers.studies.next_step import NextStep, sku_change
from workers.studies.outlook import Outlook

_MONTHS_FOR_A_TERM = 4
"""With fewer months for each coefficient, a fit says more about chance than about the driver."""


@dataclass(frozen=True)
class Driven:
    skus: list[DrivenSku]
    months: list[DrivenMonth]
    step: NextStep


def forecast_from_drivers(
    outlook: Outlook, named: Sequence[str], held_out: int | None, item: str | None, location: str | None
) -> Driven:
    """A driver is named as `price`, or as `price:2` if it acts two months later."""
    connection, network, today = outlook.connection, outlook.network, outlook.today
    table = read_input(connection, "drivers")
    terms = [_term(text, set(table["driver"])) for text in dict.fromkeys(named)]
    if not terms:
        raise PlenishError("Name at least one driver.")
    rival = run_backtest(connection, network, today, held_out, "pattern", item, location)
    rows, tested = (
        network.rows_named(rival.skus["item"], rival.skus["location"]),
        int((rival.months["forecast"] >= 0).sum()),
    )
    history = load_monthly_history(connection, network, today, np.sort(rows))
    months = np.concatenate([month_names(history.starts), outlook.months.astype("datetime64[M]")])
    sold = as_floats(history.micros[find(network.skus["id"][rows], history.sku_id)])
    skus, ahead, unfit = [], [], []
    changes: list[RowChange] = []
    for row, demand, statistical in zip(rows.tolist(), sold, rival.skus["error_percent"].tolist(), strict=True):
        sku = {name: network.skus[name][row] for name in ("item", "location")}
        values = np.array([_values(table, name, sku["item"], months - lag) for name, lag in terms])
        if np.isnan(values).all(axis=1).any():
            continue
        if (fit := _fit(demand, values, tested)) is None:
            unfit.append(network.name(row))
            continue
        is_better = fit.error_percent < statistical
        effects = ", ".join(f"{name} {each:+.4g}" for (name, _), each in zip(terms, fit.effects, strict=True))
        figures = {"error_percent": round(fit.error_percent, 1), "statistical_error_percent": round(statistical, 1)}
        skus.append(DrivenSku(**sku, **figures, effects=effects, is_better=is_better))
        step = as_floats(network.skus["step"][row])
        for month, quantity in zip(
            outlook.months.tolist(), ((fit.ahead / step).round() * step).round(6).tolist(), strict=False
        ):
            ahead.append(DrivenMonth(**sku, month=month, quantity=quantity))
            changes += [sku_change(network, row, "forecasts", month=month, quantity=quantity)] * is_better
    outlook.note("These have too few months with every driver, or a driver that never moved by itself", unfit)
    if not skus:
        raise PlenishError(" ".join(["No SKU can be forecast from these drivers.", *outlook.notes]))
    if not ahead:
        outlook.notes.append("The table drivers has no value for this month or a later one, so nothing is forecast.")
    return Driven(skus, ahead, NextStep(f"Forecasts from {', '.join(named)}", changes))


def _term(text: str, known: set[str]) -> tuple[str, int]:
    name, _, lag = text.rpartition(":") if text not in known and ":" in text else (text, "", "0")
    if name not in known:
        raise PlenishError(f"The table drivers has no driver '{name}'.{did_you_mean(name, known)}")
    if not (lag.isdecimal() and int(lag) <= 24):
        raise PlenishError(f"The lag in '{text}' must be a whole number of months, up to 24.")
    return name, int(lag)


def _values(table: Columns, driver: str, item: str, months: np.ndarray) -> np.ndarray:
    """The item's own rows, else those for all items. A value holds until the next, and NaN stands beyond the ends."""
    rows = take(table, table["driver"] == driver)
    rows = take(rows, own if (own := rows["item"] == item).any() else is_missing(rows["item"]))
    given = np.sort(rows["month"]).astype("datetime64[M]")
    values = np.append(rows["value"][np.argsort(rows["month"])], np.nan)[np.searchsorted(given, months, "right") - 1]
    return np.where(np.searchsorted(given, months) < len(given), values, np.nan)


@dataclass(frozen=True)
class _Fit:
    effects: list[float]
    error_percent: float
    ahead: np.ndarray


def _fit(demand: np.ndarray, values: np.ndarray, tested: int) -> _Fit | None:
    """`values` is by term and month, and goes on after the demand ends."""
    closed, known = len(demand), ~np.isnan(values).any(axis=0)
    past, ahead = np.flatnonzero(known[:closed] & ~np.isnan(demand)), closed + np.flatnonzero(known[closed:])
    trained, judged = past[past < closed - tested], past[past >= closed - tested]
    if len(trained) < _MONTHS_FOR_A_TERM * (len(values) + 1) or len(judged) < tested or demand[judged].sum() <= 0:
        return None

    def regression(fitted: np.ndarray, wanted: np.ndarray) -> tuple[list[float], np.ndarray]:
        drivers = {str(term): each[np.append(fitted, wanted)].tolist() for term, each in enumerate(values)}
        terms = [[(name, 0)] for name in drivers]
        model = causal_regression(
            demands=demand[fitted].clip(0).tolist(), drivers=drivers, terms=terms, horizon=len(wanted)
        )
        return model.coefficients[1:], np.array(model.forecasts)

    try:
        errors = regression(trained, judged)[1] - demand[judged]
    except MethodError:
        return None
    effects, forecasts = regression(past, ahead if len(ahead) else judged)
    return _Fit(effects, float(100 * np.abs(errors).sum() / demand[judged].sum()), forecasts[: len(ahead)])
