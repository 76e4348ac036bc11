"""Sets a source's rows beside those that Plenish holds."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from domain.column_values import as_column
from domain.columns import Columns, find, is_missing, row_count, take
from domain.tables import Table, input_tables
from workers.actions.importing.incoming import Incoming

ORDER_TABLES = ("sales_orders", "supply_orders")
COUNTED_TABLES = ("stock", *ORDER_TABLES)
"""Here a row of quantity 0 is as good as none."""


def is_always_kept(table: Table) -> bool:
    """The ledger and other tables name such rows, and a planner's settings are not the source's."""
    referred = {column.refers_to for other in input_tables().values() for column in other.columns.values()}
    return table.name in referred or table.name == "settings"


def matching_rows(rows: Columns, among: Columns, key: Sequence[str]) -> np.ndarray:
    """Where each row's key stands in `among`; -1 if it does not."""
    from pandas import factorize

    keys = np.zeros(row_count(rows) + row_count(among), np.int64)
    for name in key:
        labels, distinct = factorize(np.concatenate([rows[name], among[name]]), use_na_sentinel=False)
        keys = factorize(keys * len(distinct) + labels)[0]
    return find(keys[: row_count(rows)], keys[row_count(rows) :])


@dataclass(frozen=True)
class Comparison:
    part: Incoming
    held: Columns
    """The table as users see it: all of it, if rows may have to be removed."""

    @cached_property
    def place(self) -> np.ndarray:
        """Each given row's place in `held`; -1 if it has none."""
        return matching_rows(self.part.columns, self.held, self.part.table.key)

    @cached_property
    def is_listed(self) -> np.ndarray:
        """For each held row, whether the source gave its key."""
        listed = np.zeros(row_count(self.held), bool)
        listed[self.place[self.place >= 0]] = True
        return listed

    @cached_property
    def is_new(self) -> np.ndarray:
        """A closed order line that Plenish does not hold is of no interest."""
        return (self.place < 0) & (self.counts if self.part.table.name in ORDER_TABLES else True)

    @cached_property
    def is_changed(self) -> np.ndarray:
        known, changed = self.place >= 0, np.zeros(len(self.part), bool)
        changed[known] = differ(take(self.part.columns, known), take(self.held, self.place[known]), self._updated)
        return changed

    @property
    def counts(self) -> np.ndarray:
        """For each given row, whether it says anything."""
        quantity = self.part.columns["quantity"] if self.part.table.name in COUNTED_TABLES else None
        return np.ones(len(self.part), bool) if quantity is None else quantity != 0

    def is_owned(self, first_day: np.datetime64 | None = None) -> np.ndarray:
        """The held rows that the source should list, and whose removal would change something.

        A source speaks for history from its first day on, and for firm orders only if it has that column.
        """
        name, held = self.part.table.name, self.held
        if name == "history":
            days = self.part.columns["date"]
            first_day = days.min() if first_day is None and len(days) else first_day
            return np.zeros(row_count(held), bool) if first_day is None else held["date"] >= first_day
        if name == "supply_orders" and "firm" not in self.part.given:
            return ~held["firm"]
        if (blanks := self._blanks) is None:
            return np.ones(row_count(held), bool)
        return differ(held, {**held, **blanks}, blanks)

    def to_write(self, removed: np.ndarray) -> tuple[list[Incoming], Columns | None]:
        """What to import and the keys to delete, so that the table is the source's and the `removed` rows are gone."""
        part, table = self.part, self.part.table
        updating = replace(part, given=self._updated)
        if table.name in ORDER_TABLES:  # a closed line of the same number may still be stored, and must take defaults
            whole = replace(part, given=frozenset(table.columns) - {"ordered"} | part.given)
            parts = [whole.only(self.is_new), updating.only(self.is_changed)]
        else:
            parts = [updating.only(self.is_new | self.is_changed)]
        if not (count := int(removed.sum())) or (blanks := self._blanks) is None:
            # An empty part has the import check the table after rows were deleted from it.
            return [each for each in parts if len(each) or count], take(self.held, removed) if count else None
        sources = np.broadcast_to(np.array(f"stored {table.name}", object), count)
        columns = take({**self.held, **blanks}, removed)
        parts.append(Incoming(table, columns, frozenset(blanks), sources, np.arange(count) + 1, np.ones(count, bool)))
        return [each for each in parts if len(each)], None

    @property
    def _updated(self) -> frozenset[str]:
        """A firm order that the source lists is a real one."""
        return self.part.given | ({"firm"} if self.part.table.name == "supply_orders" else set())

    @cached_property
    def _blanks(self) -> Columns | None:
        """What the columns of a removed row become, in the tables whose rows are never deleted."""
        table, count = self.part.table, row_count(self.held)
        if table.name in COUNTED_TABLES:
            return {"quantity": np.zeros(count, np.int64)}
        if table.name != "skus":
            return None
        given = (table.columns[name] for name in self.part.given - {*table.key})
        return {column.name: np.repeat(as_column(column, [column.default]), count) for column in given}


def differ(one: Columns, other: Columns, names: Iterable[str]) -> np.ndarray:
    differ = np.zeros(row_count(one), bool)
    for name in names:
        differ |= (one[name] != other[name]) & ~(is_missing(one[name]) & is_missing(other[name]))
    return differ
