"""Linear and mixed-integer programs, written with arrays of variables and solved by HiGHS."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from engine.methods import MethodError, require
from engine.solvers import SolverStatus, allowed_seconds

_OPTIMAL, _OUT_OF_TIME, _INFEASIBLE, _UNDECIDED = 0, 1, 2, 4
_LARGEST = 1e15  # HiGHS refuses larger coefficients, and takes bounds not far above for infinite
_DECIMALS = 9


@dataclass(frozen=True)
class Infeasible:
    """No plan meets the constraints."""

    status: Literal["infeasible"] = "infeasible"


@dataclass(frozen=True)
class Solution:
    status: SolverStatus
    gap: float
    """The share of the objective by which the optimum may still be better."""
    objective: float
    values: np.ndarray

    def __getitem__(self, variables: np.ndarray) -> np.ndarray:
        return self.values[variables]


class LinearProgram:
    """Minimises a cost. Variables and rows are arrays of indices, which broadcast against each other."""

    def __init__(self) -> None:
        self._variables: list[np.ndarray] = [np.empty((4, 0))]
        self._rows: list[np.ndarray] = [np.empty((2, 0))]
        self._terms: list[np.ndarray] = [np.empty((3, 0))]

    def variables(
        self,
        shape: int | tuple[int, ...],
        *,
        cost: ArrayLike = 0,
        lower: ArrayLike = 0,
        upper: ArrayLike = np.inf,
        whole: ArrayLike = False,
    ) -> np.ndarray:
        return _append(self._variables, np.empty(shape).shape, cost, lower, upper, whole)

    def at_most(self, limit: ArrayLike) -> np.ndarray:
        return _append(self._rows, np.shape(limit), -np.inf, limit)

    def equal_to(self, value: ArrayLike) -> np.ndarray:
        return _append(self._rows, np.shape(value), value, value)

    def add(self, rows: ArrayLike, variables: ArrayLike, factor: ArrayLike = 1) -> None:
        """Adds factor × variable to each row. Where several variables meet one row, they are summed."""
        self._terms.append(np.reshape(np.broadcast_arrays(rows, variables, factor), (3, -1)))

    def solve(self, time_limit: float) -> Solution | Infeasible:
        from scipy.optimize import Bounds, LinearConstraint, milp
        from scipy.sparse import csr_array

        blocks = [np.hstack(part) for part in (self._variables, self._rows, self._terms)]
        (cost, lower, upper, whole), (floor, ceiling), (rows, columns, factors) = blocks
        require(
            all((np.abs(block[np.isfinite(block)]) < _LARGEST).all() for block in blocks)
            and np.isfinite([*cost, *factors]).all(),
            f"the figures are too large for the solver: use units that keep them below {_LARGEST:g}",
        )
        if (lower > upper).any():
            return Infeasible()
        matrix = csr_array((factors, (rows.astype(int), columns.astype(int))), shape=(len(floor), len(cost)))
        for presolve in (True, False):  # presolve cannot always tell infeasible from unbounded
            seconds = allowed_seconds(time_limit)
            found = milp(
                cost,
                integrality=whole,
                bounds=Bounds(lower, upper),
                constraints=LinearConstraint(matrix, floor, ceiling),
                options={"time_limit": seconds, "mip_rel_gap": 0, "presolve": presolve},
            )
            if found.status != _UNDECIDED:
                break
        if found.status == _INFEASIBLE:
            return Infeasible()
        if found.status == _OUT_OF_TIME and (found.x is None or not whole.any()):
            raise MethodError(f"the solver found no plan within its time_limit of {seconds:.3g} seconds")
        require(found.status in (_OPTIMAL, _OUT_OF_TIME), f"the solver failed: {found.message}")
        values = np.where(whole, found.x.round(), found.x.round(_DECIMALS)) + 0.0  # adding zero clears -0.0
        objective = round(found.fun, _DECIMALS) + 0.0
        if found.status == _OPTIMAL:
            return Solution("optimal", 0.0, objective, values)
        return Solution("time_limit", found.mip_gap, objective, values)


def _append(blocks: list[np.ndarray], shape: tuple[int, ...], *properties: ArrayLike) -> np.ndarray:
    first = sum(block.shape[1] for block in blocks)
    blocks.append(np.array([np.broadcast_to(values, shape).ravel() for values in properties], dtype=float))
    return first + np.arange(blocks[-1].shape[1]).reshape(shape)
