"""What every optimising method shares: a limit on its time, and the solvers in the modules here.

A caller that serves many users can cap the time, whatever the input asks for.
"""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Annotated

from pydantic import Field

TimeLimit = Annotated[float, Field(gt=0, description="Seconds the solver may search")]
DEFAULT_TIME_LIMIT = 30.0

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
