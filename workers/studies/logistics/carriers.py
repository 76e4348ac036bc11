"""Rates carriers by the shipments that they delivered."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

import numpy as np

from domain.columns import take
from domain.views.logistics import CarrierScore
from engine.logistics.transport import CARRIER_WEIGHTS, Carrier, carrier_rating
from engine.methods import require
from engine.numerics.portions import ratio
from persistence.database import Connection
from persistence.facts.inputs import read_input


@dataclass(frozen=True)
class Ranking:
    carriers: list[CarrierScore]
    notes: list[str]


def rank_carriers(connection: Connection, since: date, weights: Sequence[float] | None) -> Ranking:
    weights = list(CARRIER_WEIGHTS if weights is None else weights)
    require(
        len(weights) == len(CARRIER_WEIGHTS), "weights: give five, for time, damage, billing, equipment and service."
    )
    shipments = read_input(connection, "carrier_shipments")
    shipments = take(shipments, shipments["delivered"] >= np.datetime64(since))
    names, group, counts = np.unique(shipments["carrier"], return_inverse=True, return_counts=True)
    if not len(names):
        return Ranking([], [])
    marks = {
        "on_time": 100.0 * (shipments["delivered"] <= shipments["promised"]),
        "undamaged": 100.0 * ~shipments["damaged"],
        "billed_right": 100.0 * ~shipments["billing_error"],
        "equipment": shipments["equipment"],
        "service": shipments["service"],
    }
    means = {
        n: ratio(np.bincount(group, np.nan_to_num(m)), np.bincount(group, ~np.isnan(m)), np.nan)
        for n, m in marks.items()
    }
    notes = []
    for place, (criterion, scores) in enumerate(means.items()):
        if np.isnan(scores).any() and weights[place]:
            weights[place] = 0
            notes.append(
                f"The rating leaves out {criterion}, which {', '.join(names[np.isnan(scores)])} has no mark for."
            )
    table = np.nan_to_num(np.array(list(means.values())).T).clip(max=100).tolist()
    carriers = [Carrier(name=name, scores=scores) for name, scores in zip(names, table, strict=True)]
    rated = carrier_rating(carriers=carriers, weights=weights)
    ranked = [
        CarrierScore(
            carrier=names[place],
            shipments=counts[place],
            rating=round(rated.ratings[place], 1),
            **{criterion: round(scores[place], 1) for criterion, scores in means.items()},
        )
        for place in map(names.tolist().index, rated.ranking)
    ]
    return Ranking(ranked, notes)
