"""A sheet's rows while it is decided which of them count, and what is known of why the others do not."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

import numpy as np

from domain.errors import Fault
from domain.fields import Kind
from domain.written_dates import read_date
from plenish.files.headers import wanted_for
from plenish.files.layout import Layout, among
from plenish.files.mapping import Rule
from plenish.files.meaning import vocabulary as words
from plenish.files.meaning.vocabulary import Vocabulary, words_of
from plenish.files.notation import Notation, Written, read_flag
from plenish.files.numbers import read_number
from plenish.files.sheet import Cells, Findings, Typed, rows_counted, some_of, squeezed
from plenish.files.suggesting import entry_for, quoted
from workers.actions.importing import LeftOut

ORDER_TABLES = ("sales_orders", "supply_orders")
MOST_VALUES = 50


@dataclass(frozen=True)
class Sifted:
    layout: Layout
    left_out: list[LeftOut]
    closed: Layout | None
    """Order lines that were left out. If they are open here, they must be closed."""
    channel: str


def as_numbers(layout: Layout, name: str, rule: Rule, table: str) -> np.ndarray:
    """A column as floats, with NaN where it is empty or unreadable."""
    plain = _notation(layout, rule, table).plain(name)
    return np.array([text or "nan" for text in plain.texts], np.float64)[layout.cells[name].place]


def as_written(layout: Layout, table: str) -> list[Written]:
    """But for the dates of history, which are many and tell nothing of numbers."""
    kinds = wanted_for(table).kinds
    return [Written(name, kinds.get(name, Kind.TEXT), c.texts) for name, c in layout.cells.items() if name != "date"]


def _notation(layout: Layout, rule: Rule, table: str) -> Notation:
    return Notation(layout.sheet, rule, as_written(layout, table), lambda _: None)


class Sieve:
    def __init__(self, table: str, layout: Layout, rule: Rule, findings: Findings) -> None:
        self.table, self.rule, self.findings = table, rule, findings
        self.layout = layout = replace(layout, cells=dict(layout.cells), others=list(layout.others))
        self.cells, self.count = layout.cells, len(layout.sheet.rows)
        self._reasons = layout.reasons or Cells.repeating("", self.count)
        self.added: Layout | None = None
        """Further rows, which a row's other columns stand for."""
        self._settled = set(map(squeezed, rule.keep))
        self._judged = set(map(squeezed, [*rule.drop, *(rule.negate if isinstance(rule.negate, dict) else ())]))
        """The user has looked at these columns, so a word in them that is not known counts."""
        self.channel = rule.channel
        self._written = replace(layout, cells=dict(layout.cells))
        if rule.negate and "quantity" in self.cells:
            self.negate(self._rows_to_negate())
        self._without_item()

    def result(self) -> Sifted:
        layout, out = self.layout, ~self.counted
        if not out.any():
            return Sifted(self._with_added(layout), [], None, self.channel)
        left_out, reasons = [], self._reasons
        has_pieces = "quantity" in self.cells and self.table != "bom"
        written = as_numbers(self._written, "quantity", self.rule, self.table) if has_pieces else np.zeros(self.count)
        for number, reason in enumerate(reasons.texts):
            if reason and (rows := reasons.place == number).any():
                pieces = Decimal(f"{np.nansum(written[rows]):.6f}").normalize() + 0 if has_pieces else None
                left_out.append(LeftOut(reason, len(np.unique(layout.sheet.rows[rows])), pieces))
        closed = layout.only(out & ~self.cells["order"].blank()) if self.table in ORDER_TABLES else None
        return Sifted(self._with_added(layout.only(~out)), left_out, closed, self.channel)

    def _with_added(self, layout: Layout) -> Layout:
        if not (added := self.added):
            return layout
        cells = {name: Cells.joined([column, added.cells[name]]) for name, column in layout.cells.items()}
        others = [
            (header, Cells.joined([c, Cells.repeating("", len(added.sheet.rows))])) for header, c in layout.others
        ]
        sheet = replace(layout.sheet, cells=[], rows=np.concatenate([layout.sheet.rows, added.sheet.rows]))
        return Layout(sheet, cells, layout.headers, others=others)

    def _without_item(self) -> None:
        """Freight, tips and comments. In a bare table of ours, an empty item is a mistake instead."""
        name = "component" if self.table == "bom" else "item"
        if name not in self.cells or "" not in self.cells[name].texts:
            return
        rows = self.cells[name].blank()
        if not self.rule.layout:
            clues = [self.cells[clue] for clue in ("description", "order", "price") if clue in self.cells]
            if self.table == "history":
                clues += [cells for _, cells in self.layout.others]
            elif self.table in ("stock", *ORDER_TABLES):
                clues = clues[:1] if "description" in self.cells else []
            else:
                clues = []
            rows &= np.any([~cells.blank() for cells in clues], axis=0)
        self.leave_out(rows, f"with no {name}")

    @cached_property
    def quantities(self) -> np.ndarray:
        return as_numbers(self.layout, "quantity", self.rule, self.table)

    def _set_quantities(self, rows: np.ndarray, cells: Cells) -> None:
        self.cells["quantity"] = self.cells["quantity"].put(rows, cells)
        vars(self).pop("quantities", None)

    def _rows_to_negate(self) -> np.ndarray:
        rows = np.full(self.count, self.rule.negate is True)
        for name, patterns in self.rule.negate.items() if isinstance(self.rule.negate, dict) else ():
            if cells := self.layout.column(name):
                rows |= among(cells, patterns)
            elif not self.rule.layout:
                self.fault(f"has no column '{name}', by which the mapping turns signs")
        return rows

    def negate(self, rows: np.ndarray) -> None:
        cells = self.cells["quantity"]
        self._set_quantities(rows, cells.rewritten(list(map(_negated, cells.texts))))

    def take_off(self, name: str) -> None:
        """What was delivered, cancelled or returned of a line."""
        if name not in self.cells:
            return
        less = np.abs(np.array([text or "0" for text in self.plain(name)], np.float64))[self.cells[name].place]
        if not (rows := (less > 0) & (self.quantities > 0) & self.counted).any():
            return
        header = self.layout.headers.get(name, name)
        self.leave_out(rows & (less >= self.quantities), f"where '{header}' is the whole quantity")
        if (rows := rows & self.counted).any():
            rest = Cells.of(Typed(f"{value:.6f}") for value in (self.quantities - less)[rows].tolist())
            self._set_quantities(rows, rest.only(np.cumsum(rows) - 1))
            self.note(f"took '{header}' off the quantity of {rows_counted(rows.sum())}")

    def plain(self, name: str) -> list[str]:
        """A further column's texts in plain form. One that cannot be read is a fault."""
        cells, sheet = self.cells[name], self.layout.sheet
        plain, header = _notation(self.layout, self.rule, self.table).checked(name), self.layout.headers.get(name)
        if plain.doubt:
            self.findings.faults.append(plain.doubt.as_fault(sheet, header or name, cells))
        for row in np.flatnonzero(np.isin(cells.place, list(plain.problems)) & self.counted)[:MOST_VALUES].tolist():
            self.fault(plain.problems[cells.place[row]], int(sheet.rows[row]), header, str(cells[row]))
        return plain.texts

    @property
    def counted(self) -> np.ndarray:
        return self._reasons.blank()

    def columns(self, *patterns: re.Pattern[str], claim: bool = True) -> Iterator[tuple[str, Cells]]:
        """The unused columns with such headers, in the order of the patterns, but for those of a mapping's `keep`."""
        for pattern in patterns:
            for header, cells in list(self.layout.others):
                if squeezed(header) not in self._settled and pattern.fullmatch(words_of(header)):
                    if claim and (pattern is patterns[0]):
                        self.claim(header)
                    yield header, cells

    def claim(self, header: str) -> None:
        self.layout.others[:] = [other for other in self.layout.others if other[0] != header]

    def meanings(
        self, header: str, cells: Cells, vocabulary: Vocabulary, telling: Collection[str], sure: re.Pattern[str]
    ) -> Callable[[Collection[str]], np.ndarray]:
        """Gives the rows of some meanings. A column is judged if its header is `sure`, or a value `telling`."""
        present = cells.only(self.counted).texts
        known = {text: vocabulary.meaning_of(text) for text in present[:MOST_VALUES] if text}
        if not sure.fullmatch(words_of(header)):
            is_telling = len(present) <= MOST_VALUES and any(meaning in telling for meaning in known.values())
            if not is_telling and set(known.values()) not in ({"sale"}, {"issue"}):
                return lambda _: np.zeros(self.count, bool)
            self.claim(header)
        unknown = cells.where(lambda text: text and not known.get(text)) & self.counted
        if unknown.any() and squeezed(header) not in self._judged:
            if words.MONEY_HEADER.search(words_of(header)) and vocabulary is words.STATUSES:
                self.note(f"rows whose {header} is {some_of(cells.only(unknown).texts)} count")
            elif len(present) > 1:
                self.ask(header, cells, unknown, "is not a word that Plenish knows, and may change what the row means")
            else:
                self.note(f"every row has the {header} '{present[0]}', and all of them count")
        return lambda meanings: cells.where(lambda text: known.get(text) in meanings) & self.counted

    def ask(self, header: str, cells: Cells, rows: np.ndarray, problem: str) -> None:
        values, sheet = cells.only(self.counted).texts[:MOST_VALUES], self.layout.sheet
        lines = [f"keep.{quoted(header)} = {quoted(values)}  # delete those that do not count"]
        lines += [f"negate.{quoted(header)} = []  # those whose sign must be turned"] * (self.table == "history")
        mend = f'If every row counts, give --ignore "{header}". If not, {entry_for(sheet, lines)}'
        self.fault(f"{problem}. {mend}", int(sheet.rows[rows.argmax()]), header, str(cells[int(rows.argmax())]))

    def ticked(self, cells: Cells) -> np.ndarray:
        """Yes, or anything but no, such as the day on which it happened."""
        return cells.where(lambda text: read_flag(text) not in ("", "false") and re.search(r"[^\W0]|[✓✔]", text))

    def leave_ticked(self, header: str, cells: Cells, only: np.ndarray | bool = True) -> None:
        rows = self.ticked(cells) & only & self.counted
        counts = rows & cells.where(lambda t: read_flag(t) is None and read_number(t).readings and not read_date(t))
        if counts.any():
            problem = f'may be a part of the quantity. If so, call it "Qty {header}"; if not, give --ignore "{header}"'
            self.fault(problem, int(self.layout.sheet.rows[counts.argmax()]), header, str(cells[int(counts.argmax())]))
        self.leave_out(rows, f"where '{header}' says so")

    def leave_values(self, header: str, cells: Cells, rows: np.ndarray) -> None:
        if rows.any():
            self.claim(header)
            self._leave(rows, cells.rewritten([f"where {header} is '{text}'" for text in cells.texts]))

    def leave_out(self, rows: np.ndarray, reason: str) -> None:
        self._leave(rows, Cells.repeating(reason, self.count))

    def _leave(self, rows: np.ndarray, reasons: Cells) -> None:
        self._reasons = self._reasons.put(rows & self.counted & ~self.layout.sheet.is_ragged(), reasons)

    def note(self, text: str) -> None:
        self.findings.note(self.layout.sheet.source, text)

    def caution(self, text: str) -> None:
        self.findings.caution(self.layout.sheet.source, text)

    def fault(self, problem: str, row: int | None = None, column: str | None = None, value: str | None = None) -> None:
        self.findings.faults.append(Fault(self.layout.sheet.source, problem, row, column, value))


def _negated(text: str) -> str:
    """In the same notation, so that what the column shows of its decimal mark is kept."""
    if not re.search("[1-9]", text):
        return text
    bare = re.sub(r"(?<![eE])[-−–]|[()]", "", text)
    return type(text)(bare if bare != text else f"-{text.lstrip('+')}")
