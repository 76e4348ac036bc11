"""Whose demand a shortage leaves unserved, and how likely it is if that is only the forecast."""

import numpy as np

from domain.calendar import DAYS_A_MONTH
from domain.columns import MISSING, Columns, as_floats, coalesce, find, pick
from domain.quantity import format_micros
from engine.mrp.inputs import PlanInputs
from engine.mrp.kernel.records import Outcome
from engine.records import Records


def shortage_figures(inputs: PlanInputs, rows: np.ndarray, outcomes: Records[Outcome]) -> Columns:
    """The date, quantity, note and chance of the shortage of each of these SKUs.

    Where only part of it is booked, the note ends in a colon and that quantity.
    """
    whose = [
        outcomes["sales_short"] > 0,
        outcomes["parts_short"] > 0,
        outcomes["forecast_by_then"] >= outcomes["shortage"],
    ]
    note, chance = np.select(whose, ["sales", "parts", "forecast"], "balance"), np.full(len(rows), MISSING)
    note, booked = note.astype(object), outcomes["sales_short"] + outcomes["parts_short"]
    is_mixed = (booked > 0) & (booked < outcomes["shortage"]) & (outcomes["forecast_by_then"] > 0)
    for row in np.flatnonzero(is_mixed).tolist():
        note[row] = f"partly:{format_micros(booked[row])}"
    if (unsure := note == "forecast").any():
        chance[unsure] = _chances(inputs, rows[unsure], outcomes[unsure])
    return {
        "date": inputs.times.dates(outcomes["shortage_day"]),
        "quantity": outcomes["shortage"],
        "note": note,
        "chance": chance,
    }


def _chances(inputs: PlanInputs, rows: np.ndarray, outcomes: Records[Outcome]) -> np.ndarray:
    """In percent: that demand up to the worst day is more than there is for it.

    It is taken as gamma distributed, with the forecast's error, and as no steadier than pieces that sell at random.
    """
    from scipy.special import gammaincc

    skus, known = inputs.network.skus, inputs.statistical
    sigma = coalesce(pick(known.sigma, find(skus["id"][rows], known.monthly.sku_id)), 0) if known else 0
    mean, step = as_floats(outcomes["forecast_by_then"]), as_floats(skus["step"][rows])
    variance = np.maximum(sigma**2 * (outcomes["deepest_day"] + 1) / DAYS_A_MONTH, mean * step)
    covered = mean - as_floats(outcomes["shortage"]) + step / 2
    return np.rint(100 * gammaincc(mean**2 / variance, covered * mean / variance)).clip(1, 99).astype(np.int64)
