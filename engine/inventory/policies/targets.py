"""The triggers of the methods auto, family and least_cost, and the bars of the SKUs that keep one target together."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from domain.columns import Columns, coalesce
from domain.settings.safety import SafetySettings
from domain.weeks import WEEKS_A_MONTH
from engine.forecasting.weeks import month_variance
from engine.inventory.auto.profile import Profile, Sales
from engine.inventory.auto.stocking import Evidence, MainProducts, Stocking
from engine.inventory.policies.choice import Choice, choose_methods
from engine.inventory.policies.company import CompanyFigures
from engine.inventory.policies.exposure import Exposure, exposure_of
from engine.inventory.policies.reach import SkuDemand
from engine.network import Network

MODELLED = ("auto", "family", "least_cost")


def stocking_of(network: Network, exposure: Exposure, figures: CompanyFigures, among: np.ndarray) -> Stocking:
    """Of SKUs that are all forecast by week, or all by month."""
    demand, calibration = exposure.demand, figures.calibration
    if demand.weeks and demand.weeks.by_week[among].any():
        sold, persistence, usual_sale = demand.weeks.history[among], demand.weeks.persistence[among], 0.0
        variance = demand.sigma[among] ** 2 / month_variance(np.ones(1), persistence) * WEEKS_A_MONTH
        profile = Profile.by_week(demand.statistical[among, :12].mean(axis=1), variance, persistence)
        weight = 1.0 * ~profile.asleep
    else:
        sold, usual_sale = demand.history[among], float(np.exp(calibration.prior.log_mean))
        profile = calibration.profile(Sales.of(sold), demand.statistical[among], demand.sigma[among])
        weight = calibration.weights(profile.kind) * demand.has_history[among]
    evidence, (pieces, cost) = Evidence.of(sold, profile.period, usual_sale), _sales(network, demand, among)
    cycle = exposure.cycle(among)
    return Stocking.of(profile, cycle, evidence, weight, loses_sales(network), pieces=pieces, unit_cost=cost)


def loses_sales(network: Network) -> bool:
    return SafetySettings.of(network.master.settings).backorder_share == 0


def modelled_triggers(
    network: Network, exposure: Exposure, choice: Choice, figures: CompanyFigures, targets: Columns
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each SKU's trigger, the fill it is set for, and the share short by the untuned model.

    A trigger is NaN for other methods, and where nothing is expected to sell.
    """
    (triggers, shorts), fills = np.full((2, len(choice.method)), np.nan), choice.fill_rate.copy()
    for by_week, among in _paces(exposure.demand, np.isin(choice.method, MODELLED)):
        stocking, tuning = stocking_of(network, exposure, figures, among).under(fills[among]), figures.tuning(by_week)
        cost, worth = _cost_and_worth(network, exposure.demand.rows[among], choice, among, targets)
        names, group = np.unique(_groups(choice, among, by_week), return_inverse=True)
        bar = np.array([figures.bars.get(name, np.nan) for name in names])[group] * cost / worth
        bar[stocking.is_main(figures.main_products) & (choice.pool[among] == "company")] = np.nan
        least_cost = choice.method[among] == "least_cost"
        found = np.select(
            [least_cost, bar > 0],
            [stocking.for_least_cost(coalesce(choice.cost_bar[among], 1)), stocking.for_gain(coalesce(bar, 1))],
            tuning.for_fill(stocking, fills[among]),
        )
        triggers[among], shorts[among] = _where_selling(stocking, found), stocking.ladder.short_at(found)
        fills[among] = np.where(least_cost | (bar > 0), tuning.shared.to_expect(shorts[among]), fills[among])
    return triggers, fills, shorts


def triggers_as_short(
    network: Network, exposure: Exposure, choice: Choice, figures: CompanyFigures, shorts: np.ndarray
) -> np.ndarray:
    """Those at which the model leaves these shares short. A SKU whose share is NaN is stocked for its own target."""
    triggers = np.full(len(shorts), np.nan)
    for by_week, among in _paces(exposure.demand, np.isin(choice.method, MODELLED)):
        fill, short = choice.fill_rate[among], shorts[among]
        stocking = stocking_of(network, exposure, figures, among).under(fill)
        same = stocking.ladder.for_fill(1 - coalesce(short, 0.5).clip(1e-9, 1 - 1e-9)).clip(
            stocking.least, stocking.most
        )
        found = np.where(np.isnan(short), figures.tuning(by_week).for_fill(stocking, fill), same)
        triggers[among] = _where_selling(stocking, found)
    return triggers


def _where_selling(stocking: Stocking, triggers: np.ndarray) -> np.ndarray:
    return np.where((stocking.most > 0) & ~(stocking.asleep & (triggers == 0)), triggers, np.nan)


def with_shared_bars(
    network: Network, demand: SkuDemand, rows: np.ndarray, figures: CompanyFigures, targets: Columns
) -> CompanyFigures:
    """The figures with their bars and main products, from the SKUs `rows`: a sample of the company, and whole families.

    They hold all week.
    """
    demand = replace(demand, weeks=demand.weeks and replace(demand.weeks, weekday=0))
    exposure = exposure_of(network, demand, figures)
    choice, bars = choose_methods(network, exposure, targets), {}
    for by_week, sharing in _paces(demand, (choice.pool != "") & np.isin(demand.rows, rows)):
        groups = _groups(choice, sharing, by_week)
        for name in np.unique(groups).tolist():
            among = sharing[groups == name]
            fill = choice.fill_rate[among[0]]
            # By week, the trials were made with these very SKUs and their real lead times.
            if by_week and choice.pool[among[0]] == "company" and (bar := figures.by_week.bar_for(fill)):
                bars[name] = bar
            elif by_week or choice.method[among[0]] == "family" or figures.shares_by_month:
                asked = float(figures.tuning(by_week).shared.to_ask(fill))
                weights = _cost_and_worth(network, demand.rows[among], choice, among, targets)
                bars[name] = stocking_of(network, exposure, figures, among).under(fill).bar_for(asked, *weights)
    pieces, cost = _sales(network, demand, np.flatnonzero((choice.pool == "company") & np.isin(demand.rows, rows)))
    return replace(figures, bars=bars, main_products=MainProducts.among(pieces, cost) if bars else None)


def _sales(network: Network, demand: SkuDemand, among: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The pieces a month over the coming year, and the cost of one."""
    return demand.statistical[among, :12].mean(axis=1), network.skus["unit_cost"][demand.rows[among]]


def _paces(demand: SkuDemand, wanted: np.ndarray) -> Iterator[tuple[bool, np.ndarray]]:
    for by_week in (False, True):
        if len(among := np.flatnonzero(wanted & (demand.by_week == by_week))):
            yield by_week, among


def _groups(choice: Choice, among: np.ndarray, by_week: bool) -> np.ndarray:
    return (choice.pool[among] + (" by week" if by_week else " by month")).astype(str)


def _cost_and_worth(
    network: Network, rows: np.ndarray, choice: Choice, among: np.ndarray, targets: Columns
) -> tuple[np.ndarray, np.ndarray]:
    """What a piece in stock counts for, and a piece filled."""
    price = network.skus["unit_cost"][rows]
    by_value = np.append(targets["measure"] == "value", False)[choice.family[among]]
    in_money = choice.in_money[among]
    return np.where(in_money, price, 1), np.where(in_money & by_value, price, 1)
