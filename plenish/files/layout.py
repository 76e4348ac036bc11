"""Puts the cells of a sheet laid out for people under our column names."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from domain.errors import Fault
from plenish.files.decorations import data_rows
from plenish.files.headers import Wanted, names_of
from plenish.files.mapping import Rule, fits
from plenish.files.matching import Match, match_columns
from plenish.files.shapes.continuation import carried_down
from plenish.files.shapes.splitting import last_parts, split_cells
from plenish.files.sheet import Cells, Findings, Sheet, Typed, some_of, squeezed
from plenish.files.suggesting import mapping_for


@dataclass
class Layout:
    """A sheet's data rows, with their cells under our column names."""

    sheet: Sheet
    cells: dict[str, Cells]
    headers: dict[str, str]
    is_wide: bool = False
    others: list[tuple[str, Cells]] = field(default_factory=list)
    """The columns that are none of ours, by header."""
    reasons: Cells | None = None
    """Why each row is left out; empty for those that count."""

    def only(self, rows: np.ndarray) -> "Layout":
        cells = {name: column.only(rows) for name, column in self.cells.items()}
        others = [(header, column.only(rows)) for header, column in self.others]
        return Layout(replace(self.sheet, cells=[]).only(rows), cells, self.headers, self.is_wide, others)

    def column(self, name: str) -> Cells | None:
        """By the file's header, or by our name."""
        named = [*self.others, *((self.headers.get(own, own), cells) for own, cells in self.cells.items())]
        return next((cells for header, cells in named if squeezed(header) == squeezed(name)), self.cells.get(name))


def lay_out(sheet: Sheet, wanted: Wanted, rule: Rule, findings: Findings) -> Layout | None:
    """None if the columns do not make up the table, which is then among the faults."""
    earlier = len(findings.faults)
    match = match_columns(sheet, wanted, rule, findings)
    _refuse_near_names(sheet, wanted, match, rule, findings)
    if absent := [name for name in wanted.required if name not in match.given]:
        needs = " and ".join(f"a column `{name}`" for name in absent)
        problem = (
            f"needs {needs}. It has: {some_of([header for header in sheet.header if header])}. Rename a column, or"
        )
        findings.faults.append(Fault(sheet.source, f"{problem} {mapping_for(sheet, wanted, rule)}"))
    if len(findings.faults) > earlier:
        return None
    sheet, bills = carried_down(sheet, match, findings)
    cells = {name: sheet.cells[place] for name, place in match.places.items()}
    names_at = {place: name for name, place in reversed(match.places.items())}
    for name, places in match.stand_ins.items():
        for place in places:
            cells[name] = cells[name].put(cells[name].blank(), sheet.cells[place])
    sheet = replace(sheet, cells=[cells.get(names_at.get(place, ""), c) for place, c in enumerate(sheet.cells)])
    reasons = _filtered(sheet, cells, rule, findings)
    cells |= {"version": bills} if bills else {}
    names = {place: name for place, name in names_at.items() if name not in wanted.names.further}
    kept = data_rows(sheet, wanted, names | dict.fromkeys(match.periods, "quantity"), ~reasons.blank(), findings)
    headers = {name: sheet.header[place] for name, place in match.places.items()}
    others = [(sheet.header[p] or f"number {p + 1}, which has no name", sheet.cells[p]) for p in match.free]
    layout = Layout(sheet, cells, headers, others=[other for other in others if any(other[1].texts)])
    layout = layout if kept.all() else layout.only(kept)
    layout.reasons = reasons if kept.all() else reasons.only(kept)
    if match.periods and wanted.period:
        quantities = {sheet.header[place]: sheet.cells[place].only(kept) for place in match.periods}
        if len(quantities) < len(match.periods):
            findings.faults.append(Fault(sheet.source, "has two columns for one month or week. Delete one"))
        layout = _periods_down_the_rows(layout, quantities, wanted.period)
    _apply_values(layout, rule)
    return layout


def note_unused(layout: Layout, rule: Rule, findings: Findings) -> None:
    named = {squeezed(name) for name in (*rule.keep, *rule.drop, "heading group", "heading text")}
    unused = [header for header, _ in layout.others if squeezed(header) not in named]
    if unused and not rule.only_listed:
        listed = ", ".join(header if header.startswith("number ") else f"'{header}'" for header in unused)
        findings.note(layout.sheet.source, f"ignored the column{'s' * (len(unused) > 1)} {listed}")


def among(cells: Cells, patterns: Sequence[str]) -> np.ndarray:
    return cells.where(lambda text: any(map(partial(fits, text), patterns)))


def _refuse_near_names(sheet: Sheet, wanted: Wanted, match: Match, rule: Rule, findings: Findings) -> None:
    """A column that nearly names one of ours is refused: passing it over would plan on a default instead."""
    absent = [name for name in wanted.kinds if name not in match.given]
    terms = [name for name in absent if name in wanted.names.further and name == "lead_time_days"]
    for place in () if rule.only_listed else match.free:
        if (header := sheet.header[place]) and any(sheet.cells[place].texts):
            meant = wanted.names.nearly(header, absent) or (terms and names_of("skus").nearly(header, terms))
            if meant:
                problem = f"is not a column here. Did you mean '{meant}'? Rename it, converting any other unit"
                mend = f'or pass it over with --ignore "{header}"'
                findings.faults.append(Fault(sheet.source, f"{problem}, {mend}", value=header))


def _filtered(sheet: Sheet, cells: dict[str, Cells], rule: Rule, findings: Findings) -> Cells:
    """Why the mapping leaves out each row. A row with too many or too few cells may only seem to lack a value."""
    reasons = Cells.repeating("", len(sheet.rows))
    for is_kept, filters in ((False, rule.drop), (True, rule.keep)):
        for name, patterns in filters.items():
            place = sheet.place_of(name)
            if column := cells.get(name) or (None if place is None else sheet.cells[place]):
                out = ~among(column, patterns) & ~sheet.is_ragged() if is_kept else among(column, patterns)
                is_few = len(column.only(out).texts) < 8
                why = [
                    f"where {name} is {(repr(t) if is_few else 'filled so') if t else 'empty'}" for t in column.texts
                ]
                reasons = reasons.put(out & reasons.blank(), column.rewritten(why))
            elif not rule.layout:
                problem = f"has no column '{name}', by which the mapping chooses rows. It has: {some_of(sheet.header)}"
                findings.faults.append(Fault(sheet.source, problem))
    return reasons


def _periods_down_the_rows(layout: Layout, quantities: dict[str, Cells], period: str) -> Layout:
    def tiled(cells: Cells) -> Cells:
        return Cells(cells.texts, np.tile(cells.place, len(quantities)))

    cells, headings = {name: tiled(column) for name, column in layout.cells.items()}, Cells.of(quantities)
    cells[period] = Cells(headings.texts, np.repeat(headings.place, len(layout.sheet.rows)))
    cells["quantity"] = Cells.joined(list(quantities.values()))
    sheet = replace(layout.sheet, cells=[], rows=np.tile(layout.sheet.rows, len(quantities)))
    others = [(header, tiled(column)) for header, column in layout.others]
    return Layout(sheet, cells, layout.headers, True, others, layout.reasons and tiled(layout.reasons))


def _apply_values(layout: Layout, rule: Rule) -> None:
    cells = layout.cells
    is_odoos = squeezed(layout.headers.get("item", "")) in ("product", "productid") and not rule.split
    is_odoos = is_odoos and any(text.startswith("[") and "] " in text for text in cells["item"].texts)
    for name, templates in ({"item": ["[{item}] {}"]} if is_odoos else rule.split).items():
        for part, column in split_cells(cells[name], name, templates).items() if name in cells else ():
            cells[part] = column if part == name or part not in cells else cells[part].put(cells[part].blank(), column)
    for name in set(rule.last_part).intersection(cells):
        cells[name] = cells[name].rewritten(last_parts(cells[name].texts))
    for name, value in rule.fixed.items():
        text = Typed(value) if type(value) in (int, float) else str(value)
        cells.setdefault(name, Cells.repeating(text, len(layout.sheet.rows)))
    for name, ours in rule.values.items():
        if name in cells:
            cells[name] = cells[name].rewritten([ours.get(text, text) for text in cells[name].texts])
