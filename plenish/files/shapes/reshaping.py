"""The steps of a mapping that change a sheet's shape, before its columns are matched with ours."""

import re
from dataclasses import replace

import numpy as np

from domain.errors import Fault
from domain.limits import MAX_CELLS
from domain.written_dates import is_date_heading
from plenish.files.mapping import Across, Rule
from plenish.files.shapes.headings import under_headings
from plenish.files.sheet import Cells, Findings, Sheet, check_size, some_of


def reshaped(sheet: Sheet, rule: Rule, findings: Findings) -> Sheet:
    def place_of(header: str) -> int | None:
        if (place := sheet.place_of(header)) is None and not rule.layout:
            problem = f"has no column '{header}', which the mapping names. It has: {some_of(sheet.header)}"
            findings.faults.append(Fault(sheet.source, problem))
        return place

    if rule.data_after:
        sheet = _below(sheet, rule.data_after, rule, findings)
    if rule.headings or rule.table in (None, "history", "stock", "bom", "sales_orders", "supply_orders"):
        sheet = under_headings(sheet, rule, findings)
    if rule.table in (None, "history", "forecasts"):
        sheet = _with_whole_periods(sheet)
    within = place_of(rule.within) if rule.within else None
    for header in rule.fill_down:
        if (place := place_of(header)) is not None and (within is not None or not rule.within):
            sheet = sheet.with_column(header, _filled_down(sheet, place, within))
    if rule.across and (places := [p for p in map(place_of, rule.across.after) if p is not None]):
        sheet = _down_the_rows(sheet, max(places) + 1, rule.across)
    return sheet


def _below(sheet: Sheet, marker: str, rule: Rule, findings: Findings) -> Sheet:
    is_marker = np.any([cells.where(lambda text: marker.casefold() in text.casefold()) for cells in sheet.cells], 0)
    if is_marker.any():
        return sheet.only(np.arange(len(is_marker)) > is_marker.argmax())
    if not rule.layout and marker.casefold() not in sheet.title.casefold():
        findings.faults.append(Fault(sheet.source, f"has no row that says '{marker}', which the mapping names"))
    return sheet


def _with_whole_periods(sheet: Sheet) -> Sheet:
    """202713 across the header is a week, and so are its neighbours. A month or week takes the year beside it."""
    if any(re.fullmatch(r"20\d\d(1[3-9]|[2-5]\d)", header) for header in sheet.header):
        return replace(sheet, header=[re.sub(r"^(20\d\d)(\d\d)$", r"\1 W\2", header) for header in sheet.header])
    year = sheet.place_of("year")
    for header, form in (("Week", "{} W{}"), ("Month", "{}-{}")):
        if year is not None and (place := sheet.place_of(header)) is not None:
            years, periods = sheet.cells[year], sheet.cells[place]
            if not any(map(is_date_heading, periods.texts)):
                pairs, rows = np.unique(np.column_stack([years.place, periods.place]), axis=0, return_inverse=True)
                texts = [(years.texts[y], periods.texts[p].lstrip("Ww")) for y, p in pairs.tolist()]
                whole = Cells.of(form.format(*pair) if all(pair) else pair[1] for pair in texts).only(rows)
                return sheet.with_column(header, whole)
    return sheet


def _filled_down(sheet: Sheet, place: int, within: int | None) -> Cells:
    """Blank rows stay blank."""
    cells = sheet.cells[place]
    starts = ~cells.blank()
    if within is not None:
        owners = sheet.cells[within]
        starts = np.diff(owners.filled_down(~owners.blank()).place, prepend=-1) != 0
    return cells.put(np.any([~other.blank() for other in sheet.cells], axis=0), cells.filled_down(starts))


def _down_the_rows(sheet: Sheet, first: int, across: Across) -> Sheet:
    places = [place for place in range(first, len(sheet.header)) if sheet.header[place]]
    if not places:
        return sheet
    check_size(len(places) * len(sheet.rows), first + 2, MAX_CELLS)
    headers = Cells.of(sheet.header[place] for place in places)
    cells = [Cells(column.texts, np.tile(column.place, len(places))) for column in sheet.cells[:first]]
    cells.append(Cells(headers.texts, np.repeat(headers.place, len(sheet.rows))))
    cells.append(Cells.joined([sheet.cells[place] for place in places]))
    header = [*sheet.header[:first], across.header_as, across.cells_as]
    return replace(sheet, header=header, cells=cells, rows=np.tile(sheet.rows, len(places)))
