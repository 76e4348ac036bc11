"""The substitutions table."""

import numpy as np

from domain.columns import Columns, take
from engine.network.ties import SUBSTITUTION
from engine.supply.draws import scaled
from persistence.database import Connection
from workers.loading.naming import rows_matching
from workers.loading.plan import load_plan
from workers.reports.results import reads


@reads("substitutions")
def substitutions(connection: Connection, item: str | None, location: str | None) -> Columns:
    plan = load_plan(connection)
    network, skus = plan.network, plan.network.skus
    rows = np.intersect1d(
        rows_matching(network, item, location), network.ties["sku"][network.ties["kind"] == SUBSTITUTION]
    )
    taken = plan.orders(rows[np.lexsort((skus["location_row"][rows], skus["item_row"][rows]))], passes=True)
    taken = take(taken, network.options["kind"][taken["option"]] == SUBSTITUTION)
    ties = take(network.ties, taken["option"] - network.other_starts[-1])
    return {
        "item": skus["item"][taken["row"]],
        "location": skus["location"][taken["row"]],
        "substitute": skus["item"][ties["partner"]],
        "date": plan.times.dates(taken["due"]),
        "quantity": scaled(taken["quantity"], ties["numerator"], ties["denominator"]),
    }
