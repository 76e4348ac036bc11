"""Turns the laid-out cells of one table into rows ready for import, gathering every fault on the way."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import partial

import numpy as np

from domain.column_values import as_column
from domain.columns import texts
from domain.errors import MAX_FAULTS_OF_A_KIND, Fault
from domain.fields import Kind
from domain.settings import known_settings
from domain.tables import Column, Table
from plenish.files.headers import must_be_given, period_column, squeezed, wanted_for
from plenish.files.judging import as_choices, judge, takes_percentages
from plenish.files.layout import Layout
from plenish.files.mapping import Rule
from plenish.files.notation import Notation, Written
from plenish.files.sheet import Cells, Findings, Typed
from workers.actions.importing import Incoming

_WITNESSED = 1_000
_SHORTENED_CODE = re.compile(r"\d[.,]\d+E\+\d\d")


def typed_rows(
    table: Table, layout: Layout, rule: Rule, findings: Findings, beside: Iterable[Written] = ()
) -> Incoming:
    """`beside` are other columns of the same file."""
    sheet, cells = layout.sheet, layout.cells
    count, note = len(sheet.rows), partial(findings.note, sheet.source)
    findings.faults += sheet.ragged_faults()
    whole = ~sheet.is_ragged()
    if table.name == "settings":
        cells |= _plain_settings(layout, rule, findings)
    recorded = np.ones(count, bool)
    if period_column(table) and (layout.is_wide or table.name in ("history", "forecasts")):
        recorded = ~cells["quantity"].blank()
        if not recorded.all():
            note(f"passed over {count - recorded.sum():,} entries with no quantity")
    wanted = table.accepted if cells.keys() & table.details else table.columns
    own = [name for name in cells if name in wanted]
    written = [_written(wanted[name], cells[name].texts, layout.headers.get(name, "")) for name in own]
    notation = Notation(sheet, rule, written, note, [*_witnesses(table, layout), *beside])
    columns, labels, sound = {}, {}, whole.copy()
    for name, column in wanted.items():
        if name not in cells:
            columns[name] = np.repeat(as_column(column, [column.default]), count)
            if column.is_key and not column.required:
                labels[name] = np.zeros(count, np.int8)
            continue
        plain = notation.plain(name)
        judged = judge(column, plain)
        columns[name], problems = judged.values[cells[name].place], judged.problems
        if plain.doubt:
            findings.faults.append(plain.doubt.as_fault(sheet, name, cells[name]))
        if "" in plain.texts and (plain.doubt or must_be_given(column)):
            for number in [number for number, text in enumerate(plain.texts) if not text and number not in problems]:
                if plain.doubt and cells[name].texts[number]:
                    problems[number] = ""
                elif must_be_given(column):
                    problems[number] = "is empty. Fill it in"
        if problems:
            sound &= ~_report(layout, name, problems, whole & recorded, period_column(table), findings)
        elif column.kind == Kind.TEXT and _texts_differ_as_values_do(column, cells[name]):
            labels[name] = cells[name].place
        if judged.rounded:
            note(f"rounded {name} to six decimals, as in {judged.rounded}")
        if (column.is_key or column.refers_to) and column.kind == Kind.TEXT and (doubt := _code_doubt(cells[name])):
            note(f"{name} {doubt}")
    sources = np.broadcast_to(np.array(sheet.source, object), count)
    if "unit" in cells and "unit" not in table.columns:
        units = cells["unit"].codes()
        columns["unit"], labels["unit"] = texts(text or None for text in units.texts)[units.place], units.place
    part = Incoming(table, columns, frozenset(own), sources, sheet.rows, sound, labels, source=sheet.source)
    return part if recorded.all() else part.only(recorded)


def _witnesses(table: Table, layout: Layout) -> Iterator[Written]:
    """Columns that are not imported, but may show how the file writes its numbers and dates."""
    kinds = wanted_for(table.name).kinds
    for name, cells in layout.cells.items():
        if name in kinds and name not in table.accepted:
            yield Written(name, kinds[name], cells.texts[:_WITNESSED])
    for header, cells in layout.others:
        if "date" in header.lower():
            yield Written(header, Kind.DATE, cells.texts[:_WITNESSED])


def _written(column: Column, texts: list[str], header: str, *, is_kept_as_text: bool = False) -> Written:
    is_share = column.kind != Kind.TEXT and "%" in header + "".join(texts) and takes_percentages(column)
    return Written(column.name, column.kind, texts, header, is_share, is_kept_as_text or column.kind == Kind.RATIO)


def _texts_differ_as_values_do(column: Column, cells: Cells) -> bool:
    """Not so for Buy and buy, for an empty cell and the default, or for 7 as a number and as text."""
    return not column.choices and "" not in cells.texts and Typed not in set(map(type, cells.texts))


def _report(
    layout: Layout, name: str, problems: Mapping[int, str], judged: np.ndarray, period: str | None, findings: Findings
) -> np.ndarray:
    """Adds a fault for each judged row whose problem is worded, and returns the rows that have any."""
    cells, sheet = layout.cells[name], layout.sheet
    worded = np.isin(cells.place, [number for number, problem in problems.items() if problem]) & judged
    rows = np.flatnonzero(worded)
    found = (
        Fault(
            sheet.source,
            problems[cells.place[row]],
            int(sheet.rows[row]),
            layout.cells[period][row] if layout.is_wide and period and name == "quantity" else name,
            str(cells[row]),
        )
        for row in rows[:MAX_FAULTS_OF_A_KIND].tolist()
    )
    findings.faults += [*dict.fromkeys(found), *Fault.for_the_rest(sheet.source, len(rows), name)]
    return np.isin(cells.place, list(problems))


def _code_doubt(cells: Cells) -> str | None:
    if "E+" in "".join(cells.texts) and (code := next(filter(_SHORTENED_CODE.fullmatch, cells.texts), None)):
        return f"holds '{code}', which looks like a long code that a spreadsheet shortened. It is taken as it stands"
    return None


def _plain_settings(layout: Layout, rule: Rule, findings: Findings) -> dict[str, Cells]:
    """Each setting's value is read as its own kind, so 95% and 0,95 are both a fill rate."""
    sheet, known = layout.sheet, known_settings()
    by_name = {squeezed(name): name for name in known}
    names = layout.cells["name"]
    names = names.rewritten([by_name.get(squeezed(text), text) for text in names.texts])
    if "value" not in layout.cells:
        return {"name": names}
    values = [layout.cells["value"][row] for row in range(len(sheet.rows))]
    rows = {names[row]: row for row in range(len(values)) if names[row] in known}
    written = [_written(known[name], [values[row]], "", is_kept_as_text=True) for name, row in rows.items()]
    notation = Notation(sheet, rule, written, partial(findings.note, sheet.source))
    for name, row in rows.items():
        plain = notation.plain(name)
        if problem := plain.doubt.problem if plain.doubt else plain.problems.get(0):
            fault = Fault(sheet.source, f"for {name} {problem}", int(sheet.rows[row]), "value", values[row])
            findings.faults.append(fault)
        values[row] = "" if problem else as_choices(known[name], plain.texts)[0]
    return {"name": names, "value": Cells.of(values)}
