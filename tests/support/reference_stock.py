"""Stock that expires, for the reference planner."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

NEVER = date(2100, 1, 1)


@dataclass(eq=False)
class Supply:
    quantity: Fraction
    counted: date
    """The day from which netting counts it."""
    arrives: date
    last: date
    is_planned: bool = False
    source: dict | None = None
    is_netted_apart: bool = False


def levels(supplies, required, days, start):
    """Stock at the end of each day, and what expires. Supplies count from their day named by `start`."""
    left, owed, found, expired = [supply.quantity for supply in supplies], 0, {}, Counter()
    coming, there, stock = defaultdict(list), [], 0
    for n, supply in enumerate(supplies):
        coming[max(start(supply), days[0])].append(n)
    for day in days:
        there = sorted([*there, *coming[day]], key=lambda n: supplies[n].last) if day in coming else there
        if required[day] or day in coming or (there and supplies[there[0]].last < day):
            owed += required[day]
            for n in there:
                if supplies[n].last < day:
                    expired[day], left[n] = expired[day] + left[n], 0
                if owed:
                    left[n], owed = max(left[n] - owed, 0), max(owed - left[n], 0)
            there = [n for n in there if left[n]]
            stock = sum(left[n] for n in there) - owed
        found[day] = stock
    return found, expired, left
