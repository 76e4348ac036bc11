"""Tells the rows that are there for the eye, such as totals, from data."""

import re
from collections.abc import Mapping
from decimal import Decimal

import numpy as np

from domain.errors import Fault
from plenish.files.headers import Wanted, is_own_unit
from plenish.files.notation import NUMBER_KINDS
from plenish.files.numbers import read_number
from plenish.files.sheet import Findings, Sheet, some_of

TOTAL_WORDS = r"(grand |sub-? ?)?totals?|sum|summe|gesamt(summe|ergebnis)?|totale|totaal|total général"
TOTAL = re.compile(rf"({TOTAL_WORDS}):?", re.IGNORECASE)
MENTIONS_TOTAL = re.compile(rf"\b({TOTAL_WORDS})\b", re.IGNORECASE)
REMARK = re.compile(
    r"```|#\s|[-=*]{3}|\(?[\d,.]+ (rows?|records?)\b|end of |page \d|(printed|generated|(accrual|cash) basis) ", re.I
)


def data_rows(
    sheet: Sheet, wanted: Wanted, names: Mapping[int, str], dropped: np.ndarray, findings: Findings
) -> np.ndarray:
    """False for blank rows, repeated headers, a row of units, remarks and totals. A `dropped` row raises no fault."""
    if not len(sheet.rows) or not names:
        return np.ones(len(sheet.rows), bool)
    kept = sheet.is_ragged()
    for cells in sheet.cells:
        kept |= ~cells.blank()
    judge = _RowJudge(sheet, wanted, names, kept)
    passed_over: dict[str, list[int]] = {}
    for row in judge.suspects():
        if what := judge.what_is(row):
            kept[row] = False
            passed_over.setdefault(what, []).append(int(sheet.rows[row]))
    for what, rows in passed_over.items():
        findings.note(sheet.source, f"passed over {what} in row{'s' * (len(rows) > 1)} {some_of(sorted(rows))}")
    findings.faults += [fault for row, fault in judge.faults if not dropped[row]]
    return kept


class _RowJudge:
    """A row that could be either is data, or a fault."""

    def __init__(self, sheet: Sheet, wanted: Wanted, names: Mapping[int, str], kept: np.ndarray) -> None:
        self._sheet, self._names, self._kept = sheet, names, kept
        self.faults: list[tuple[int, Fault]] = []
        self._numbers = [place for place, name in names.items() if wanted.kinds[name] in NUMBER_KINDS]
        self._others = [place for place in names if place not in self._numbers]
        self._required = [place for place, name in names.items() if name in wanted.required]
        self._identifying = [place for place in self._others if place in self._required or names[place] == "location"]
        self._first, self._last = int(kept.argmax()), len(kept) - 1 - int(kept[::-1].argmax())

    def suspects(self) -> list[int]:
        """Last first, so that a totals row is known as the last once the remarks below it are gone."""
        sheet = self._sheet
        suspect = sheet.is_ragged()
        for place in self._identifying:
            cells = sheet.cells[place]
            if "total" in "".join(cells.texts).lower():
                suspect |= cells.where(MENTIONS_TOTAL.search)
        if len(sheet.header) > 1 and all(h in c.texts for h, c in zip(sheet.header[:2], sheet.cells, strict=False)):
            suspect |= sheet.cells[0].where(sheet.header[0].__eq__)
        suspect[[self._first, *range(max(self._last - 5, 0), self._last + 1)]] = True
        return np.flatnonzero(suspect & self._kept)[::-1].tolist()

    def what_is(self, row: int) -> str | None:
        texts = [cells[row] for cells in self._sheet.cells]
        what = self._kind_of(row, texts)
        if what and row == self._last:
            self._last = row - 1 - int(self._kept[:row][::-1].argmax()) if row else -1
        return what

    def _kind_of(self, row: int, texts: list[str]) -> str | None:
        sheet, filled = self._sheet, [text for text in texts if text]
        if not filled:
            return None
        is_ragged = int(sheet.rows[row]) in sheet.ragged
        is_incomplete = is_ragged or not all(texts[place] for place in self._required)
        if len(texts) > 1 and texts == sheet.header:
            return "the repeated header"
        if is_incomplete and len(filled) == 1 and REMARK.match(filled[0]):
            return "a remark"
        if row == self._first and len(texts) > 1 and all(re.fullmatch(r"-{2,}", text) for text in texts):
            return "a rule"
        if row == self._first and self._is_units(row, texts):
            return "the units"
        return "the totals" if self._is_total(row, texts, is_ragged) else None

    def _is_units(self, row: int, texts: list[str]) -> bool:
        units = {place: texts[place].strip("()[]") for place in self._names if texts[place]}
        codes = [place for place in self._others if place in self._required]
        if not (codes and units) or texts[codes[0]].strip("-") or re.search(r"(?<!m)\d", "".join(units.values())):
            return False
        if not all(is_own_unit(unit, self._names[p]) for p, unit in units.items() if p not in self._numbers):
            return False
        for place, unit in units.items():
            if not is_own_unit(unit, self._names[place]):
                problem = "is not the unit of this column. Convert the values, then delete this row"
                self._fault(row, problem, self._names[place], unit)
        return True

    def _is_total(self, row: int, texts: list[str], is_ragged: bool) -> bool:
        words = [texts[place] for place in self._others if texts[place]]
        unmatched = [text for place, text in enumerate(texts) if text and place not in self._names]
        label = next((text for text in words or unmatched if MENTIONS_TOTAL.search(text)), None)
        if len(words) > 1 or (words and not label):
            return False
        if label and any(not texts[place] for place in self._identifying if self._is_needed(place, label)):
            return True
        if label and not TOTAL.fullmatch(label):
            return False
        if label and (is_ragged or label.lower().startswith("sub")):
            return True
        if row != self._last:
            return False
        numbers = [place for place in self._numbers if texts[place]]
        if any(self._is_sum(row, place) for place in numbers):
            return True
        if label and numbers:
            self._fault(
                row, "looks like totals, but is not the sum. Delete the row, or move it up if it is data", None, label
            )
        return False

    def _is_needed(self, place: int, label: str) -> bool:
        """An empty location is usual in data too, so it gives away only a row that is plainly labelled."""
        return place in self._required or bool(TOTAL.fullmatch(label) or label.lower().endswith(" total"))

    def _is_sum(self, row: int, place: int) -> bool:
        cells = self._sheet.cells[place]
        counts = np.bincount(cells.place[:row][self._kept[:row]], minlength=len(cells.texts)).tolist()
        readings = [read_number(text).readings for text in cells.texts]
        for mark, total in read_number(cells[row]).readings.items():
            added = sum(
                (Decimal(r.get(mark, 0)) * count for r, count in zip(readings, counts, strict=True)), Decimal(0)
            )
            if any(counts) and abs(added - Decimal(total)) <= Decimal("0.005") + abs(added) / 10**6:
                return True
        return False

    def _fault(self, row: int, problem: str, column: str | None, value: str) -> None:
        self.faults.append((row, Fault(self._sheet.source, problem, int(self._sheet.rows[row]), column, value)))
