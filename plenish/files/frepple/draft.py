"""Our tables as they are put together from frePPLe's, each row remembering the line it came from."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from decimal import Decimal
from math import ceil
from typing import Any

import numpy as np

from domain.errors import Fault
from domain.tables import input_tables
from plenish.files.frepple.model import DAY, Line
from plenish.files.sheet import Cells, Findings, Sheet, Typed, rows_counted

_NO_END = "2030-12-31"
"""What frePPLe writes for none."""


class Draft:
    def __init__(self, findings: Findings, today: date) -> None:
        self._findings, self._today = findings, today
        self._rows: dict[str, list[Line]] = defaultdict(list)
        self._by_key: dict[tuple[Any, ...], Line] = {}
        self._remarks: Counter[tuple[str, str, bool]] = Counter()

    def add(self, table: str, origin: Line, **values: Any) -> None:
        self._rows[table].append(Line(origin.source, origin.row, values))

    def merge(self, table: str, origin: Line, **values: Any) -> None:
        """Adds to the row of the same key, for rows that several frePPLe tables have a part in."""
        key = (table, *(values.get(name) for name in input_tables()[table].key))
        if key not in self._by_key:
            self.add(table, origin)
            self._by_key[key] = self._rows[table][-1]
        self._by_key[key].values.update(values)

    def remark(self, line: Line, what: str) -> None:
        """Counts a row that is left out or changed; `what` says how and why."""
        self._remarks[line.source, what, False] += 1

    def caution(self, line: Line, what: str) -> None:
        """The same for what changes the plan, which is said first."""
        self._remarks[line.source, what, True] += 1

    def has_ended(self, line: Line) -> bool:
        return line.get("effective_end", _NO_END) <= min(str(self._today), "2030-12-30")

    def ends_soon(self, line: Line) -> bool:
        return line.get("effective_end", _NO_END) < min(str(self._today + timedelta(730)), _NO_END)

    def is_to_come(self, line: Line) -> bool:
        return line.get("effective_start", "") > str(self._today)

    def fault(self, line: Line, field: str, problem: str) -> None:
        self._findings.faults.append(Fault(line.source, problem, line.row, field, line[field]))

    def sheets(self) -> Iterator[Sheet]:
        for (source, what, is_first), count in self._remarks.items():
            (self._findings.caution if is_first else self._findings.note)(source, f"{what} ({rows_counted(count)})")
        for table, rows in self._rows.items():
            for source in dict.fromkeys(line.source for line in rows):
                lines = [line for line in rows if line.source == source]
                header = [name for name in input_tables()[table].columns if any(x[name] is not None for x in lines)]
                cells = [Cells.of(_as_text(line[name]) for line in lines) for name in header]
                yield Sheet(source, table, table, "frame", header, cells, np.array([line.row for line in lines]))


def whole_days(seconds: Decimal | None) -> int:
    """Rounded up. To frePPLe, no lead time is a lead time of zero."""
    return ceil((seconds or 0) / DAY)


def lot_limits(line: Line, makes: Decimal = Decimal(1)) -> dict[str, Decimal | None]:
    """An operation's sizes count its runs, each of which `makes` so many."""
    sizes = {"min_qty": line["sizeminimum"], "multiple": line["sizemultiple"] or None, "max_qty": line["sizemaximum"]}
    return {name: size and size * makes for name, size in sizes.items()}


def _as_text(value: object) -> str:
    return Typed(f"{value.normalize():f}") if isinstance(value, Decimal) else "" if value is None else str(value)
