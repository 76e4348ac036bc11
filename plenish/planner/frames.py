"""Rows that a job built one by one, as a frame."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeVar

from domain.tables import Row, describe
from plenish.files.formats import as_frame

if TYPE_CHECKING:
    import pandas as pd

Kind = TypeVar("Kind", bound=Row)


def frame_of(kind: type[Kind], rows: Sequence[Kind]) -> "pd.DataFrame":
    from domain.column_values import as_column

    table = describe(kind)
    return as_frame(
        table, {name: as_column(c, [getattr(row, name) for row in rows]) for name, c in table.columns.items()}
    )
