"""Changes to the rows of input tables: as they are asked for, and as they turned out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from domain.errors import PlenishError

Cells = dict[str, str]
"""A row as an export writes it. An empty cell is an empty text."""
Action = Literal["added", "changed", "deleted", "closed", "zeroed"]
ChangeKind = Literal["edit", "import", "sync", "undo", "setup"]


@dataclass(frozen=True)
class RowChange:
    """One row of an input table to add, change or delete."""

    table: str
    values: Mapping[str, Any]
    """Its key, and the fields to set. A field left out keeps its value, and None gives it its default."""
    action: Literal["set", "add", "change", "delete"] = "set"
    """`set` adds the row or changes it. Deleting closes an order line, zeroes stock, and gives a SKU its defaults."""
    expect: Mapping[str, Any] | None = None
    """Fields as they were last seen. If one differs now, or the row is gone, nothing is changed."""


@dataclass(frozen=True)
class RowDifference:
    """A row before and after: the fields that differ, or those that a new or removed row does not leave at default."""

    table: str
    action: Action
    key: Cells
    before: Cells
    after: Cells


@dataclass(frozen=True)
class PlanEffect:
    """The plan after a change, against the plan before it."""

    totals: list[dict[str, Any]]
    """measure, base, scenario and change, as in the comparison of a scenario."""
    resources: list[dict[str, Any]]
    skus: list[dict[str, Any]]
    """Those whose plan differs, the largest change of cost first."""


@dataclass(frozen=True)
class ChangeReport:
    """What a set of changes did or, in a dry run, would do."""

    change: int | None
    """Its number on the audit trail. None in a dry run, and if no row changed."""
    counts: dict[str, dict[str, int]]
    """By table: the rows added, changed, deleted, closed and zeroed. Those of a large import are only `written`."""
    rows: list[RowDifference]
    """Of an import, only the first of each table and action."""
    can_undo: bool
    notes: list[str] = field(default_factory=list)
    effect: PlanEffect | None = None


class RowConflict(PlenishError):
    """Rows are no longer as they were seen."""

    def __init__(self, conflicts: Sequence[str], most: int = 10) -> None:
        self.conflicts = list(conflicts)
        rest = [f"{len(conflicts) - most:,} more rows have changed too."] * (len(conflicts) > most)
        super().__init__("\n".join(["Nothing was changed.", *conflicts[:most], *rest]))

    def __reduce__(self) -> tuple[type, tuple[list[str]]]:
        return type(self), (self.conflicts,)


def row_name(table: str, key: Mapping[str, str]) -> str:
    return f"{table} ({', '.join(filter(None, key.values()))})"
