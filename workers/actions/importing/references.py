"""Checks that every code names something, creating items and locations where a table may."""

from collections.abc import Collection, Sequence
from functools import cache

import numpy as np

from domain.columns import Columns, is_missing, texts
from domain.entities.locations import DEFAULT_LOCATION
from domain.errors import Fault
from domain.suggestions import did_you_mean, look_alikes
from domain.tables import Table, input_tables
from domain.wording import some_of
from persistence.database import Connection
from persistence.facts.inputs import codes_in_use, forget_lines_naming, known_codes, read_input
from workers.actions.importing.incoming import Incoming

# Finding the nearest code reads every known one, so it is done for the first few only.
_MAX_SUGGESTIONS = 25
_MAX_CODES_NAMED = 10


class Codes:
    """The codes of each referred-to table as they will be after the import."""

    def __init__(
        self,
        connection: Connection,
        incoming: Sequence[Incoming],
        replaced: Collection[str],
        removed: Sequence[Incoming] = (),
        *,
        creates: bool = True,
    ) -> None:
        tables = input_tables()
        referred = {column.refers_to for table in tables.values() for column in table.columns.values()}
        self.stored = {name: set(known_codes(connection, tables[name])) for name in referred if name}
        self.known = {name: set() if name in replaced else set(codes) for name, codes in self.stored.items()}
        self.created: dict[str, list[str]] = {name: [] for name in self.known}
        self._pools = set() if "resources" in replaced else set(read_input(connection, "resources")["pool"]) - {None}
        for part in incoming:
            if part.table.name == "resources":
                self._pools |= part.codes("pool")
            if part.table.name in self.known and part.is_given:
                self.known[part.table.name] |= part.codes(part.table.key[0])
        for part in removed:
            if part.table.name in self.known:
                self.known[part.table.name] -= part.codes(part.table.key[0])
        self._replaced = replaced
        for part in incoming if creates else ():
            for column in part.table.columns.values():
                if column.refers_to in (*part.table.creates, *part.creates) and part.standing != "closing":
                    self._create(column.refers_to, part.codes(column.name))

    @property
    def notes(self) -> list[str]:
        """Warns of new codes that are likely to be known ones, written in another way."""
        notes = []
        for table, created in self.created.items():
            if created:
                twins = [codes for codes in look_alikes(self.known[table]) if not self.stored[table].issuperset(codes)]
                if named := [" and ".join(map(repr, codes)) for codes in twins[:_MAX_CODES_NAMED]]:
                    problem = "look like one code written in two ways, but are kept apart"
                    notes.append(f"{table}: {'; '.join(named)} {problem}")
        return notes

    def can_place(self, part: Incoming) -> bool:
        """Whether it is clear where rows that a file gives in passing belong."""
        if part.standing == "closing" or "location" not in part.table.key:
            return True
        return len(self.known["locations"]) == 1 or not is_missing(part.columns["location"]).any()

    def fill_location(self, part: Incoming, faults: list[Fault]) -> None:
        """With no location given, the company's one location is meant."""
        column = part.table.columns.get("location")
        if not (column and column.required and column.refers_to):
            return
        if "location" in part.labels:  # a required column has labels only if no cell is empty
            return
        empty = is_missing(part.columns["location"])
        if empty.any() and not self.known["locations"]:
            self._create("locations", {DEFAULT_LOCATION})
        if len(self.known["locations"]) == 1:
            part.columns["location"][empty] = next(iter(self.known["locations"]))
        elif "location" in part.given:
            faults += part.faults(np.flatnonzero(empty & part.sound), "location", "is empty. Name a location")
        elif empty.any():
            named = ", ".join(sorted(self.known["locations"])[:_MAX_CODES_NAMED])
            problem = f"needs a column `location`, because there are several: {named}"
            mend = 'A file for --mapping can name one for all its rows: fixed.location = "..."'
            faults.append(Fault(part.sources[0], f"{problem}. {mend}"))
        part.sound[is_missing(part.columns["location"])] = False

    def check(self, part: Incoming, faults: list[Fault]) -> None:
        """Reports each unknown code, and marks its row as unsound."""
        for column in part.table.columns.values():
            if column.refers_to and (unknown := part.codes(column.name) - self._allowed(part.table, column.refers_to)):
                rows = np.flatnonzero([code in unknown for code in part.columns[column.name].tolist()])
                faults += self._unknown_code_faults(part, column.name, column.refers_to, rows)
                part.sound[rows] = False

    def new_rows(self, table: Table) -> Columns:
        """Default rows for the codes created in a table."""
        codes = self.created.get(table.name, [])
        defaults = {name: np.full(len(codes), c.default) for name, c in table.columns.items() if c.default is not None}
        return {
            table.key[0]: texts(codes),
            **{n: v.astype(object) if v.dtype.kind == "U" else v for n, v in defaults.items()},
        }

    def release_removed(self, connection: Connection, faults: list[Fault]) -> None:
        """Once all is written: no other table may still name a code that was dropped or deleted."""
        for table in input_tables().values():
            for column in table.columns.values():
                name = column.refers_to
                if not name or not (removed := self.stored[name] - self._allowed(table, name)):
                    continue
                if table.name == "supply_orders" and column.name in ("vendor", "from_location"):
                    forget_lines_naming(connection, column.name, texts(removed))
                if used := sorted(removed.intersection(codes_in_use(connection, table, column.name))):
                    named = f"{some_of(used, _MAX_CODES_NAMED)}, which {table.name} still names as {column.name}"
                    dropped = f"no longer lists {named}. Keep them, or replace {table.name} too"
                    deleted = f"cannot do without {named}. Change or delete those rows first"
                    faults.append(Fault(name, dropped if name in self._replaced else deleted))

    def _allowed(self, table: Table, referred: str) -> set[str]:
        """A routing step may name a pool instead of a resource."""
        known = self.known[referred]
        return known | self._pools if (table.name, referred) == ("routings", "resources") else known

    def _create(self, table: str, codes: set[str]) -> None:
        new = codes - self.known[table]
        self.created[table] += sorted(new)
        self.known[table] |= new

    def _unknown_code_faults(self, part: Incoming, column: str, table: str, rows: np.ndarray) -> list[Fault]:
        @cache
        def problem(code: str) -> str:
            if table == "resources" and code in self._pools:
                return "is a pool. Name each of its members instead"
            is_early = problem.cache_info().currsize < _MAX_SUGGESTIONS
            nearest = did_you_mean(code, self._allowed(part.table, table)) if is_early else ""
            return f"is not in {table}.{nearest or ' Add it there, or correct the code'}"

        return part.faults(rows, column, lambda row: problem(part.columns[column][row]))
