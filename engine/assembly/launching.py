"""The order in which a shift's units go onto the line."""

import math
from collections import Counter, defaultdict, deque
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field

from engine.assembly.elements import Id, require_distinct
from engine.assembly.jobs import Job, require_alike
from engine.methods import Whole, method, require, require_same_length
from engine.numerics.ranking import evenly_spaced

_MOST_UNITS = 100_000


@dataclass(frozen=True)
class ModelSequence:
    spacing: list[float | None]
    sequence: list[Id]


@dataclass(frozen=True)
class JobSequence:
    sequence: list[Id]
    max_deviation: float


@method
def make_to_stock_sequence(
    *, models: Annotated[list[Id], Field(min_length=1)], quantities: list[Whole]
) -> ModelSequence:
    """A launch order that spreads each model evenly over the shift.

    A model's `spacing` is all units over its own. Its first unit is due after half a spacing and each further one a
    spacing later; units go in that order, a tie to the model listed first.
    """
    require_same_length(models=models, quantities=quantities)
    require_distinct("models", models)
    total = sum(quantities)
    require(total <= _MOST_UNITS, f"quantities add up to {total:,}; a sequence holds at most {_MOST_UNITS:,} units")
    spacing = [total / count if count else None for count in quantities]
    return ModelSequence(spacing, [models[place] for place in evenly_spaced(quantities)])


@method
def make_to_order_sequence(*, jobs: list[Job], rule: Literal["look_ahead", "centered"] = "look_ahead") -> JobSequence:
    """A launch order that spreads every option of every feature over the shift.

    Each option is due at even spacings, and the job whose options are due soonest in sum goes next. look_ahead, the
    published rule, adds one spacing, which leaves rare options to the end; centered does not, and spreads them better.
    `max_deviation` is the most, in jobs, by which any option is ever ahead of or behind its even share.
    """
    require_alike(jobs, len(jobs[0].options) if jobs else 0)
    tally = Counter(option for job in jobs for option in enumerate(job.options))
    common = math.lcm(*tally.values())
    half_spacing = {option: common // count for option, count in tally.items()}
    due = {option: half * (3 if rule == "look_ahead" else 1) for option, half in half_spacing.items()}
    alike: dict[tuple[tuple[int, int], ...], deque[int]] = defaultdict(deque)
    for place, job in enumerate(jobs):
        alike[tuple(enumerate(job.options))].append(place)

    sequence, placed, deviation = list[Id](), Counter[tuple[int, int]](), 0
    while alike:
        options = min(alike, key=lambda options: (sum(due[option] for option in options), alike[options][0]))
        sequence.append(jobs[alike[options].popleft()].id)
        if not alike[options]:
            del alike[options]
        placed.update(options)
        for option in options:
            due[option] += 2 * half_spacing[option]
        gaps = (abs(placed[option] * len(jobs) - len(sequence) * count) for option, count in tally.items())
        deviation = max([deviation, *gaps])
    return JobSequence(sequence, deviation / max(len(jobs), 1))
