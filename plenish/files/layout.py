"""Puts the cells of a sheet laid out for people under our column names."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from domain.errors import Fault
from domain.suggestions import did_you_mean
from plenish.files.dates import is_date_heading
from plenish.files.decorations import MENTIONS_TOTAL, data_rows
from plenish.files.headers import Wanted, names_of, squeezed
from plenish.files.mapping import Rule
from plenish.files.sheet import Cells, Findings, Sheet, Typed, some_of


@dataclass
class Layout:
    """A sheet's data rows, with their cells under our column names."""

    sheet: Sheet
    cells: dict[str, Cells]
    headers: dict[str, str]
    is_wide: bool = False


def lay_out(sheet: Sheet, wanted: Wanted, rule: Rule, findings: Findings) -> Layout | None:
    """None if the columns do not make up the table, which is then among the faults."""
    earlier = len(findings.faults)
    places = _match_columns(sheet, wanted, rule, findings)
    months = _month_columns(sheet, wanted, places, rule, findings)
    given = {*places, *rule.fixed, *((wanted.period, "quantity") if months else ())}
    _report_unused(sheet, wanted, {*places.values(), *months}, given, rule, findings)
    for name in wanted.required:
        if name not in given and name not in rule.columns:
            has = some_of([header for header in sheet.header if header])
            mend = "Rename a column, or say which it is in a file for --mapping"
            findings.faults.append(Fault(sheet.source, f"needs a column `{name}`. It has: {has}. {mend}"))
    if len(findings.faults) > earlier:
        return None
    names = {place: name for name, place in places.items()} | dict.fromkeys(months, "quantity")
    sheet = data_rows(sheet, wanted, names, findings)
    cells = {name: sheet.cells[place] for name, place in places.items()}
    layout = Layout(sheet, cells, {name: sheet.header[place] for name, place in places.items()})
    if months and wanted.period:
        layout = _months_down_the_rows(layout, months, wanted.period)
    for name, value in rule.fixed.items():
        text = Typed(value) if type(value) in (int, float) else str(value)
        layout.cells.setdefault(name, Cells.repeating(text, len(layout.sheet.rows)))
    for name, ours in rule.values.items():
        if column := layout.cells.get(name):
            layout.cells[name] = column.rewritten([ours.get(text, text) for text in column.texts])
    return layout


def _match_columns(sheet: Sheet, wanted: Wanted, rule: Rule, findings: Findings) -> dict[str, int]:
    """The mapping is believed first, then our own names, then other names."""
    folded, ignored = list(map(squeezed, sheet.header)), set(map(squeezed, rule.ignore))
    places: dict[str, int] = {}
    for name in (*rule.columns, *rule.fixed, *rule.values):
        if name not in wanted.kinds:
            problem = f"is mapped to `{name}`, which is not a column here.{did_you_mean(name, wanted.kinds)}"
            findings.faults.append(Fault(sheet.source, problem))
    for name, header in rule.columns.items():
        if folded.count(squeezed(header)) == 1:
            places[name] = folded.index(squeezed(header))
        else:
            problem = f"needs exactly one column '{header}', from which the mapping takes {name}"
            findings.faults.append(Fault(sheet.source, f"{problem}. It has: {some_of(sheet.header)}"))
    claims: dict[str, list[int]] = {}
    for place, header in enumerate(sheet.header):
        column = wanted.names.column_of(header)
        if column and column not in rule.columns and place not in places.values() and folded[place] not in ignored:
            claims.setdefault(column, []).append(place)
    renamed = []
    for name, rivals in claims.items():
        rivals = [place for place in rivals if folded[place] in wanted.names.own] or rivals
        places[name] = rivals[0]
        if len(rivals) > 1:
            both = " and ".join(f"'{sheet.header[place]}'" for place in rivals[:2])
            findings.faults.append(Fault(sheet.source, f"has two columns for {name}: {both}. Delete or --ignore one"))
        elif folded[rivals[0]] not in wanted.names.own:
            renamed.append(f"'{sheet.header[rivals[0]]}' as {name}")
    if renamed:
        findings.note(sheet.source, f"read {', '.join(renamed)}")
    return places


def _month_columns(
    sheet: Sheet, wanted: Wanted, places: Mapping[str, int], rule: Rule, findings: Findings
) -> list[int]:
    if not wanted.period or wanted.period in places:
        return []
    ignored = set(map(squeezed, rule.ignore))
    free = [p for p, header in enumerate(sheet.header) if p not in places.values() and squeezed(header) not in ignored]
    months = [place for place in free if is_date_heading(sheet.header[place])]
    if months and "quantity" in places:
        problem = f"has both a column for quantity, '{sheet.header[places['quantity']]}', and a column for each month"
        findings.faults.append(Fault(sheet.source, f"{problem}. Delete or --ignore the first"))
    for place in free if months else ():
        header = sheet.header[place]
        is_among_them = months[0] < place < months[-1] or re.fullmatch(r"[\d./-]{6,}", header)
        is_sum = MENTIONS_TOTAL.search(header) or re.fullmatch(r"(?i)(fy ?)?\d{4}|.*\b[qh][1-4]\b.*|", header)
        if is_among_them and place not in months and not is_sum:
            problem = "stands among the months, but is not one. Write it as 2027-03, or pass it over with --ignore"
            findings.faults.append(Fault(sheet.source, problem, value=header))
    return months


def _report_unused(
    sheet: Sheet, wanted: Wanted, used: Collection[int], given: Collection[object], rule: Rule, findings: Findings
) -> None:
    """A column that nearly names one of ours is refused: passing it over would plan on a default instead."""
    absent, ignored = [name for name in wanted.kinds if name not in given], set(map(squeezed, rule.ignore))
    unused = []
    for place, header in enumerate(sheet.header):
        if place in used or squeezed(header) in ignored or not (header or any(sheet.cells[place].texts)):
            continue
        if header and any(sheet.cells[place].texts) and (meant := wanted.names.nearly(header, absent)):
            problem = f"is not a column here. Did you mean '{meant}'? Rename it, converting any other unit"
            findings.faults.append(
                Fault(sheet.source, f'{problem}, or pass it over with --ignore "{header}"', value=header)
            )
        else:
            unused.append(f"'{header}'" if header else f"number {place + 1}, which has no name")
    if unused:
        findings.note(sheet.source, f"ignored the column{'s' * (len(unused) > 1)} {', '.join(unused)}")
    if wanted.names is names_of("stock"):
        for header in sheet.header:
            if f"'{header}'" in unused and names_of("items").column_of(header) in ("description", "unit_cost"):
                findings.note(sheet.source, f"to use '{header}', also import it with --as items")


def _months_down_the_rows(layout: Layout, months: Sequence[int], period: str) -> Layout:
    sheet, count = layout.sheet, len(months)
    cells = {name: Cells(column.texts, np.tile(column.place, count)) for name, column in layout.cells.items()}
    headings = Cells.of(sheet.header[place] for place in months)
    cells[period] = Cells(headings.texts, np.repeat(headings.place, len(sheet.rows)))
    cells["quantity"] = Cells.joined([sheet.cells[place] for place in months])
    return Layout(replace(sheet, cells=[], rows=np.tile(sheet.rows, count)), cells, layout.headers, is_wide=True)
