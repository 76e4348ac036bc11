"""The fill model and its calibration, against simulated demand."""

import numpy as np
import pandas as pd
import pytest

from domain.columns import as_micros
from domain.company import Forecasts, MonthlyDemand
from engine.inventory.auto.fill import FillModel, Span
from engine.inventory.auto.ladder import Ladder
from engine.inventory.auto.profile import Kind
from engine.inventory.past import PastMonths
from engine.inventory.simulation import simulate
from engine.numerics import normal, poisson
from workers.loading.network import load_network


def model_of(orders_a_day, sizes, lead, lot):
    """Of daily reviews, when orders arrive at random with these equally likely sizes."""

    def span(days):
        orders = np.array([orders_a_day * days])
        return Span(orders * sizes.mean(), orders * (sizes**2).mean(), -np.expm1(-orders))

    return FillModel(span(lead), span(1), np.zeros(1), np.ones(1), np.array([float(lot)]), np.zeros(1, bool))


def trigger_for(model, fill):
    return Ladder.of(model, np.ones(1), np.ones(1), lost=False).for_fill(fill)


@pytest.mark.parametrize(
    ("orders_a_day", "largest", "lead", "lot"),
    [(0.05, 1, 20, 1), (0.1, 1, 10, 4), (0.02, 40, 10, 1), (0.5, 10, 10, 1), (0.5, 10, 20, 80), (4, 20, 5, 1)],
)
def test_the_model_foretells_the_simulated_fill(orders_a_day, largest, lead, lot):
    random, sizes = np.random.default_rng(1), np.arange(1, largest + 1)
    demand = sum(size * random.poisson(orders_a_day / largest, (600, 300)) for size in sizes)
    model = model_of(orders_a_day, sizes, lead, lot)
    trigger = trigger_for(model, 0.95)
    point = np.full(demand.shape, trigger - 1)
    filled = simulate(demand, point, point + lot, lead).filled[100:].sum() / demand[100:].sum()
    assert filled == pytest.approx(1 - model.short_share(trigger).item(), abs=0.02)
    assert model.short_share(trigger) <= 0.05 < model.short_share(trigger - 1)


def test_shortages_wait_and_orders_arrive_after_the_lead_time():
    demand, level = np.array([[3.0], [4], [0], [2]]), np.full((4, 1), 5)
    outcome = simulate(demand, level - 1, level, lead=1)
    # 5 on hand; 3 are ordered in the second period and make good its 2 short in the third; 4 more come in the fourth.
    assert outcome.filled.ravel().tolist() == [3, 2, 0, 2]
    assert outcome.stock.ravel().tolist() == [2, 0, 1, 3]


@pytest.mark.parametrize("lost", [False, True])
@pytest.mark.parametrize(
    ("orders_a_day", "largest", "lead", "lot"), [(0.1, 1, 10, 1), (0.5, 10, 10, 30), (4, 20, 5, 1)]
)
def test_the_model_foretells_the_simulated_stock_and_the_lost_sales(orders_a_day, largest, lead, lot, lost):
    random, sizes = np.random.default_rng(1), np.arange(1, largest + 1)
    demand = sum(size * random.poisson(orders_a_day / largest, (600, 200)) for size in sizes)
    model = model_of(orders_a_day, sizes, lead, lot)
    trigger = trigger_for(model, 0.95)
    point = np.full(demand.shape, trigger - 1)
    played, (short, stock) = simulate(demand, point, point + lot, lead, lost=lost), model.outcome(trigger, lost)
    assert 1 - played.filled[100:].sum() / demand[100:].sum() == pytest.approx(short.item(), abs=0.02)
    # The model's stock is the day's average, and the simulation's what is left in the evening.
    assert played.stock[100:].mean() + played.filled[100:].mean() / 2 == pytest.approx(stock.item(), rel=0.15)


def past_of(planner, demand, monkeypatch, claimed_sigma=20.0):
    """With a forecaster that always says 100 a month."""

    def forecaster(_, history, starts):
        count = len(history.sku_id)
        monthly = MonthlyDemand(history.sku_id, starts, as_micros(np.full((count, 12), 100.0)))
        return Forecasts(monthly, np.full(count, claimed_sigma), np.full(count, "flat", object))

    monkeypatch.setattr("engine.inventory.past.forecast_by_month", forecaster)
    planner.load({"skus": pd.DataFrame({"item": [f"S{n}" for n in range(len(demand))], "lead_time_days": 30})})
    with planner._database.read() as connection:
        network = load_network(connection)
    starts = (np.datetime64("2024-01") + np.arange(demand.shape[1] + 1)).astype("datetime64[D]")
    return PastMonths(network, MonthlyDemand(network.skus["id"][: len(demand)], starts, as_micros(demand.round())))


def test_tuning_asks_more_of_an_overconfident_forecast_and_less_of_a_timid_one(planner, monkeypatch):
    def asked(sigma):
        past = past_of(planner, np.random.default_rng(2).normal(100, 20, (100, 30)), monkeypatch, sigma)
        return past.tuning(past.calibration(30)).steady.to_ask(0.95)

    assert asked(10.0) > 0.98
    assert asked(20.0) == pytest.approx(0.95, abs=0.01)
    assert asked(40.0) < 0.9


def test_errors_that_last_are_found(planner, monkeypatch):
    random = np.random.default_rng(3)
    demand = 100 + random.normal(0, 14, (200, 1)) + random.normal(0, 14, (200, 36))
    persistence = past_of(planner, demand, monkeypatch).calibration(36).persistence
    assert persistence[Kind.REGULAR] == pytest.approx(0.5, abs=0.08)


def test_items_that_never_sold_are_stocked_only_where_such_items_do_sell(planner, monkeypatch):
    def stocks(demand):
        return past_of(planner, demand, monkeypatch).calibration(36).weights(np.array([Kind.NEVER_SOLD])) > 0.05 / 4

    assert stocks(50.0 * (np.random.default_rng(4).random((300, 36)) < 0.04))
    assert not stocks(np.vstack([np.full((100, 36), 100.0), np.zeros((200, 36))]))


def test_the_partial_expectation_is_inverted_over_its_whole_range():
    expectations = np.logspace(-200, 9, 500)
    assert normal.partial_expectation(normal.inverse_partial_expectation(expectations)) == pytest.approx(
        expectations, rel=1e-8, abs=0
    )


def test_the_poisson_shortage_is_the_sum_it_stands_for():
    counts = np.arange(200)
    assert poisson.shortage(7.5, 9) == pytest.approx(poisson.probability(7.5, counts) @ (counts - 9).clip(0))
