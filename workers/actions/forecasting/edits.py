"""Turns new figures for families, items and locations into the rows of forecasts and week_forecasts."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

import numpy as np

from domain.changes import ChangeReport, RowChange, RowConflict
from domain.columns import find
from domain.errors import Fault, InputError, PlenishError
from domain.quantity import MAX_QUANTITY
from domain.views.forecast import ForecastEdit, Period
from persistence.database import Connection, Database
from workers.actions.changing import change_within
from workers.actions.forecasting.grid import ForecastGrid, rows_in_scope
from workers.loading.network import load_network

_FIGURE = re.compile(r"(?P<sign>[-+]?) *(?P<number>(?:[1-9]\d{0,2}(?:,\d{3})+|\d+)(?:\.\d*)?|\.\d+) *(?P<percent>%?)")
_DECIMALS = 3
_CLOSE = 10**-_DECIMALS


def adjust_forecast(
    database: Database, today: date, edits: Sequence[ForecastEdit], by: Period, *, reason: str | None, dry_run: bool
) -> ChangeReport:
    with database.write() as connection:
        report = change_within(
            connection, today, forecast_changes(connection, edits, by), reason=reason, dry_run=dry_run
        )
        if dry_run:
            connection.rollback()
    return report


def forecast_changes(connection: Connection, edits: Sequence[ForecastEdit], by: Period) -> list[RowChange]:
    """The narrower of two edits stands, and the wider one's other SKUs make up its sum."""
    if by not in ("month", "week"):
        raise PlenishError(f"A forecast is by month or by week, not by '{by}'.")
    network, none = load_network(connection), np.zeros(0, np.int64)
    scopes = {scope: rows_in_scope(network, *scope) for scope in dict.fromkeys(map(_scope, edits))}
    named = [rows for (_, item, _), rows in scopes.items() if item is not None]
    everything = np.unique(np.concatenate([none, *scopes.values()]))
    grid = ForecastGrid.load(connection, by, everything, np.concatenate([none, *named]))
    members = {scope: np.flatnonzero(np.isin(grid.skus["row"], rows)) for scope, rows in scopes.items()}
    sheet, faults, conflicts = _Sheet.of(grid), [], []
    for number, edit in sorted(enumerate(edits, 1), key=lambda each: len(members[_scope(each[1])])):
        try:
            rows, column = members[_scope(edit)], _column(grid, edit.period)
            now = float(grid.in_force[rows, column].sum())
            if edit.expect is not None and abs(now - float(edit.expect)) > _CLOSE:
                name = " ".join(filter(None, _scope(edit))) or "the company"
                was = float(edit.expect)
                conflicts.append(
                    f"The forecast of {name} for {grid.periods[column]} is now {now:,.1f}, not {was:,.1f}."
                )
            else:
                sheet.put(rows, column, _figure(edit.figure, now))
        except ValueError as refusal:
            faults.append(Fault("forecast", str(refusal), number, "figure", str(edit.figure)))
    if faults:
        raise InputError(faults)
    if conflicts:
        raise RowConflict(conflicts)
    return list(sheet.changes())


@dataclass(frozen=True)
class _Sheet:
    """By SKU and period."""

    grid: ForecastGrid
    figures: np.ndarray
    is_set: np.ndarray
    is_cleared: np.ndarray

    @classmethod
    def of(cls, grid: ForecastGrid) -> "_Sheet":
        return cls(grid, grid.in_force.copy(), np.zeros_like(grid.is_typed), np.zeros_like(grid.is_typed))

    def put(self, rows: np.ndarray, column: int, total: float | None) -> None:
        if not len(rows):
            raise ValueError("is for SKUs of which none has a forecast. Name an item")
        free = rows[~(self.is_set | self.is_cleared)[rows, column]]
        if total is None:
            self.is_cleared[free, column], self.figures[free, column] = True, self.grid.statistical[free, column]
            return
        taken = float(self.figures[rows, column].sum() - self.figures[free, column].sum())
        if not len(free) and abs(total - taken) <= len(rows) / 2:  # a pasted sum of rounded figures
            return
        if not len(free) or total < taken - _CLOSE:
            raise ValueError(f"does not fit the figures given within it, which add up to {taken:,.1f}")
        usual = self.grid.in_force[free]
        weights = next(w for w in (usual[:, column], usual.sum(axis=1), np.ones(len(free))) if w.any())
        rest = max(total - taken, 0)
        shares = np.diff((weights.cumsum() / weights.sum() * rest).round(_DECIMALS), prepend=0)
        self.figures[free, column] = shares if len(free) > 1 else rest
        self.is_set[free[weights > 0], column] = True

    def changes(self) -> Iterator[RowChange]:
        grid, is_monthly = self.grid, self.grid.by == "month"
        table, period = ("forecasts", "month") if is_monthly else ("week_forecasts", "monday")
        for row, column in zip(*np.nonzero(self.is_set), strict=True):
            figure = f"{self.figures[row, column]:.6f}"
            yield RowChange(table, self._key(row) | {period: str(grid.periods[column]), "quantity": figure})
        stored, names = (grid.months if is_monthly else grid.weeks), grid.periods.astype("datetime64[D]")
        columns = find(stored[period].view(np.int64), names.view(np.int64))
        for row, column in zip(find(stored["sku_id"], grid.skus["id"]), columns, strict=True):
            if row >= 0 and column >= 0 and self.is_cleared[row, column]:
                yield RowChange(table, self._key(row) | {period: str(names[column])}, "delete")
        # A figure for a week would stand on top of the month's, which would then not be what was typed.
        is_edited = (self.is_set | self.is_cleared) & is_monthly
        for row, monday in zip(find(grid.weeks["sku_id"], grid.skus["id"]), grid.weeks["monday"], strict=True):
            if row >= 0 and (is_edited[row] & (monday + 7 > grid.starts[:-1]) & (monday < grid.starts[1:])).any():
                yield RowChange("week_forecasts", self._key(row) | {"monday": str(monday)}, "delete")

    def _key(self, row: int) -> dict[str, str]:
        return {name: self.grid.skus[name][row] for name in ("item", "location")}


def _scope(edit: ForecastEdit) -> tuple[str | None, str | None, str | None]:
    return edit.family, edit.item, edit.location


def _column(grid: ForecastGrid, period: date | str) -> int:
    names = grid.periods.astype(str).tolist()
    if (name := str(period)[: len(names[0])]) not in names:
        what = "months" if grid.by == "month" else "Mondays"
        raise ValueError(f"is for {period}, and the forecast has the {what} from {names[0]} to {names[-1]}")
    return names.index(name)


def _figure(given: Decimal | float | str | None, now: float) -> float | None:
    """A number is the figure itself. In a text, a sign makes it a change."""
    if given is None or not str(given).strip():
        return None
    if not isinstance(given, str):
        figure = float(given)
    elif not (parts := _FIGURE.fullmatch(given.strip().replace("−", "-"))) or (parts["percent"] and not parts["sign"]):
        raise ValueError("is not a figure. Write 1250.5 to set it, or +20, -20, +20% or -20% to change it")
    else:
        number = float(parts["sign"] + parts["number"].replace(",", ""))
        figure = now * (1 + number / 100) if parts["percent"] else now + number if parts["sign"] else number
    if not 0 <= figure <= MAX_QUANTITY:
        raise ValueError(f"would make it {figure:,.1f}, and it must be at least 0 and at most {MAX_QUANTITY:,}")
    return figure
