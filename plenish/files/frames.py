"""Reads a pandas frame as a sheet."""

from typing import TYPE_CHECKING

import numpy as np

from domain.limits import MAX_CELLS
from plenish.files.sheet import Cells, Sheet, cell_text, check_size, tidy

if TYPE_CHECKING:
    import pandas as pd


def read_frame(name: str, frame: "pd.DataFrame") -> Sheet:
    import pandas as pd

    check_size(len(frame), len(frame.columns), MAX_CELLS)
    cells = []
    for _, column in frame.items():
        if column.dtype == object:  # 1, 1.0 and True would count as one value
            cells.append(Cells.of(map(cell_text, column.where(column.notna(), None))))
        else:
            place, distinct = pd.factorize(column)
            values = distinct.to_numpy() if column.dtype == np.float32 else distinct.tolist()
            texts = Cells.of([*map(cell_text, values), ""])
            cells.append(Cells(texts.texts, texts.place[place]).only(np.ones(len(frame), bool)))
    header = [tidy(cell_text(label)) for label in frame.columns]
    return Sheet(name, name, name, "frame", header, [c.tidied() for c in cells], np.arange(len(frame)) + 1)
