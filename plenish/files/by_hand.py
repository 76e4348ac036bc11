"""Shows a person how a sheet's columns were matched, and turns their corrections into a rule."""

import glob
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from plenish.files.headers import wanted_for
from plenish.files.mapping import Rule, fits
from plenish.files.matching import match_columns
from plenish.files.sheet import Sheet, squeezed

IGNORED, SKIPPED = "-", "-"
"""In the place of a column of ours, and of a table."""
_SAMPLES = 3
_DATE_OR_NUMBER = re.compile(r"\d[\d._ -]{2,}\d| \(\d+\)")


@dataclass(frozen=True)
class FileColumn:
    header: str
    samples: list[str]
    ours: str
    """Empty: none of ours."""


@dataclass(frozen=True)
class Reading:
    """How one sheet was read."""

    source: str
    file: str
    sheet: str | None
    table: str | None
    layout: str | None
    columns: list[FileColumn]
    periods: int
    """Further columns, one for each month or week."""
    choices: list[str]
    """Our columns."""
    fixed: dict[str, str]
    """The columns that no header gives and that need a value, with the one given for all rows."""

    @classmethod
    def of(cls, sheet: Sheet, rule: Rule, table: str | None) -> "Reading":
        where = sheet.source, sheet.file, sheet.name if sheet.origin == "workbook" else None
        if table is None:
            return cls(*where, SKIPPED if rule.skip else None, rule.layout, [], 0, [], {})
        wanted = wanted_for(table)
        match, ignored = match_columns(sheet, wanted, rule), set(map(squeezed, rule.ignore))
        ours = {place: name for name, place in match.places.items()}
        columns = [
            FileColumn(header, _samples(sheet, place), IGNORED if squeezed(header) in ignored else ours.get(place, ""))
            for place, header in enumerate(sheet.header)
            if header and place not in match.periods
        ]
        needed = [name for name in wanted.kinds if name in wanted.required or name == "location"]
        fixed = dict.fromkeys((name for name in needed if name not in match.given), "")
        fixed |= {name: str(value) for name, value in rule.fixed.items()}
        return cls(*where, table, rule.layout, columns, len(match.periods), list(wanted.kinds), fixed)

    def is_read_by(self, rule: Rule) -> bool:
        return fits(self.file, rule.name) and (rule.sheet is None or fits(self.sheet or "", rule.sheet))

    def corrected(
        self, rule: Rule | None, table: str, columns: Mapping[str, str], fixed: Mapping[str, str]
    ) -> Rule | None:
        """The rule made by hand so far, with what was now chosen: the table, ours for each header, and fixed values."""
        said: dict[str, Any] = {"name": self.file, **({"sheet": self.sheet} if self.sheet else {})}
        if table != (self.table or ""):
            return Rule(**said, skip=True) if table == SKIPPED else Rule(**said, table=table or None)
        moved = {c.header: columns[c.header] for c in self.columns if columns.get(c.header, c.ours) != c.ours}
        refixed = {name: value for name, value in fixed.items() if value != self.fixed.get(name, "")}
        if not (moved or refixed):
            return rule
        old = rule or Rule()
        named = {name: header for name, header in old.columns.items() if header not in moved}
        named |= {name: header for header, name in moved.items() if name not in ("", IGNORED)}
        # A header that was matched by its name would be matched again, unless it is ignored.
        unmatched = [c.header for c in self.columns if moved.get(c.header) == "" and c.ours != IGNORED]
        ignore = [h for h in old.ignore if h not in moved] + [h for h in moved if moved[h] == IGNORED] + unmatched
        values = {name: value for name, value in (old.fixed | refixed).items() if value and name not in named}
        headers = [[header] for header in named.values()]
        said |= {"table": table, "columns": named, "ignore": ignore, "fixed": values, "headers": headers}
        return Rule(**said, **({"layout": self.layout} if self.layout else {}))


def for_later_files(rule: Rule) -> Rule:
    """The rule for stock 2027-03.csv is also for stock 2027-04.csv, but that for shop 1.csv is not for shop 2.csv."""
    if "*" in rule.name:
        return rule
    return rule.changed(name="*".join(map(glob.escape, _DATE_OR_NUMBER.split(rule.name))))


def _samples(sheet: Sheet, place: int) -> list[str]:
    cells = sheet.cells[place]
    return [text for text in dict.fromkeys(cells[row] for row in range(min(len(sheet.rows), 200))) if text][:_SAMPLES]
