"""What an order takes in place of a component that it lacks."""

from datetime import date
from fractions import Fraction

from domain.quantity import DECIMALS, SCALE
from domain.units import default_decimals
from persistence.facts.lookups import NamedSku
from workers.actions.events.batch import Batch
from workers.actions.events.parts import Parts, Stock


def with_stand_ins(batch: Batch, needed: Parts, day: date, stock: Stock) -> Parts:
    """As in the plan: substitutes give what they have, and a successor takes over all that is still lacking."""
    taken, waiting = needed.copy(), list(needed)
    for sku in map(batch.codes.sku_with_id, waiting):
        substitutes, successors = (batch.codes.rows_naming(name, sku.item) for name in ("substitutes", "successors"))
        if not (substitutes or successors):
            continue
        own = max(stock(sku.id), 0)
        for row in sorted(substitutes, key=lambda row: row["priority"]):
            if taken[sku.id] > own and (other := batch.codes.find_sku(row["substitute"], sku.location)):
                free, step = max(stock(other.id) - taken[other.id], 0), _step(batch, sku)
                covered = min(taken[sku.id] - own, free * SCALE // row["ratio"] // step * step)
                taken[sku.id] -= covered
                taken[other.id] += round(Fraction(covered * row["ratio"], SCALE))
        for row in successors:
            if row["successor"] and row["start"] <= day and (lacking := taken[sku.id] - own) > 0:
                other = batch.codes.sku(row["successor"], sku.location)
                taken[sku.id] -= lacking
                taken[other.id] += round(Fraction(lacking * row["ratio"], SCALE))
                waiting.append(other.id)
    return +taken


def _step(batch: Batch, sku: NamedSku) -> int:
    item = batch.codes.item(sku.item)
    step: int = 10 ** (DECIMALS - (default_decimals(item.unit) if item.decimals is None else item.decimals))
    return step
