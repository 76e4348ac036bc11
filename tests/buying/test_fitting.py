"""Limits and goals on random orders with price breaks, setup charges, minimums and packs."""

import math
import random

import pytest

from domain.quantity import SCALE
from engine.buying.fitting import cut_to_limit, fill_to_goal, reachable_load
from engine.buying.lines import Line, Need, total_load
from engine.buying.offers import Offer, PriceBreak
from tests.support.tables import TODAY


def random_lines(rng):
    lines = []
    for row in range(rng.randint(1, 8)):
        pack, price = rng.choice([SCALE // 1000, SCALE, 12 * SCALE]), rng.uniform(0.01, 50)
        breaks = [PriceBreak(0, price, 0, rng.choice([0, 40])), PriceBreak(rng.randint(2, 90) * SCALE, price * 0.7)]
        least = rng.choice([pack, 24 * SCALE])
        offer = Offer("V", TODAY, least, pack, math.inf, "ea", 1, None, breaks[: rng.randint(1, 2)], 1, True)
        quantity = offer.accepted(rng.choice([0, 5, 70, 300]) * SCALE)
        monthly, net = rng.choice([0, 1, 40, 500]) * SCALE, rng.randint(-50, 200) * SCALE
        room = 12 * monthly - net if monthly else 0
        need = Need(row, row, None, "A", quantity, TODAY, TODAY, False, None, monthly, net, room, 0.3, 1, 0.24)
        lines.append(Line(need, offer, quantity, quantity))
    return lines


def is_acceptable(line):
    return line.quantity == line.offer.accepted(line.quantity)


@pytest.mark.parametrize("measure", ["value", "weight"])
def test_a_limit_is_never_exceeded(measure):
    rng = random.Random(1)
    for _ in range(150):
        lines = random_lines(rng)
        limit = int(total_load(lines, measure) * rng.choice([0, rng.random(), 1 - 1e-10]))
        cut_to_limit(lines, measure, limit)
        assert total_load(lines, measure) <= limit
        assert all(is_acceptable(line) and line.quantity <= line.planned for line in lines)


@pytest.mark.parametrize("measure", ["value", "weight"])
def test_a_goal_within_reach_is_always_reached(measure):
    rng = random.Random(2)
    for _ in range(100):
        lines = random_lines(rng)
        goal, ceilings = int(reachable_load(lines, measure) * rng.choice([rng.random(), 1])), [x.ceiling for x in lines]
        fill_to_goal(lines, measure, goal)
        assert total_load(lines, measure) >= goal
        assert all(map(is_acceptable, lines))
        assert all(line.planned <= line.quantity <= most for line, most in zip(lines, ceilings, strict=True))
