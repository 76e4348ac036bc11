"""What every optimising method shares: a limit on its time, and the status that says if it was enough.

A caller that serves many users can cap the time, whatever the input asks for.
"""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field

TimeLimit = Annotated[float, Field(gt=0, description="Seconds the solver may search")]
DEFAULT_TIME_LIMIT = 30.0
SolverStatus = Literal["optimal", "time_limit"]

_DEADLINE: ContextVar[float] = ContextVar("solver_deadline", default=math.inf)


@contextmanager
def solver_time_cap(seconds: float) -> Iterator[None]:
    """All solvers inside the block, in this thread or task, share `seconds`. A cap inside another only tightens it."""
    token = _DEADLINE.set(min(_DEADLINE.get(), time.monotonic() + seconds))
    try:
        yield
    finally:
        _DEADLINE.reset(token)


def allowed_seconds(time_limit: float) -> float:
    """The limit to give a solver that starts now."""
    return max(min(time_limit, _DEADLINE.get() - time.monotonic()), 0.0)


@dataclass(frozen=True)
class Deadline:
    moment: float

    @classmethod
    def after(cls, time_limit: float) -> Self:
        return cls(time.monotonic() + allowed_seconds(time_limit))

    @property
    def seconds_left(self) -> float:
        return max(self.moment - time.monotonic(), 0)

    @property
    def passed(self) -> bool:
        return time.monotonic() >= self.moment

    def share(self, share: float) -> "Deadline":
        """An earlier deadline, for one stage of a search."""
        return Deadline(time.monotonic() + share * self.seconds_left)


def status_of(value: float, bound: float) -> SolverStatus:
    return "optimal" if value <= bound else "time_limit"
