"""Gives order lines what the sheet of their headers says: the date, the status, the customer."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from domain.errors import Fault
from plenish.files.headers import wanted_for
from plenish.files.mapping import Join, Rule, fits
from plenish.files.matching import match_columns
from plenish.files.sheet import Cells, Findings, Sheet, some_of, squeezed

_OWN_KEYS = ("id", "no", "number", "name", "ref", "reference")
_NAMES_A_DOCUMENT = re.compile(r"(order|invoice|document|doc|sale|receipt|transaction|po|so|header)")


@dataclass
class Placed:
    """A sheet with the rule by which it is read."""

    sheet: Sheet
    rule: Rule
    has_siblings: bool = False
    """It is one of several in its workbook."""
    has_lines_beside: bool = False
    """Another sheet of its workbook has items and quantities."""
    is_joined: bool = False


def join_sheets(sheets: Sequence[Placed], findings: Findings) -> list[Placed]:
    """Without those that only gave their columns to another."""
    spent = []
    for lines in sheets:
        others = [other for other in sheets if other is not lines]
        found = _named(lines, lines.rule.join, others, findings) if lines.rule.join else _headers_of(lines, others)
        if found:
            heads, on, to = found
            lines.sheet, lines.is_joined = _joined(lines.sheet, heads.sheet, on, to, findings), True
            lines.rule = _dated_by_order(lines)
            spent += [] if heads.rule.table and heads.rule.table != lines.rule.table else [id(heads)]
    return [placed for placed in sheets if id(placed) not in spent]


def has_lines(sheet: Sheet, rule: Rule) -> bool:
    return {"item", "quantity"} <= match_columns(sheet, wanted_for("history"), rule).given


def _dated_by_order(lines: Placed) -> Rule:
    """Headers have several dates, and demand arose on the first."""
    names, rule = list(map(squeezed, lines.sheet.header)), lines.rule
    if "shipdate" in names and "orderdate" in names and "date" not in rule.mapped:
        return rule.changed(ignore=[*rule.ignore, "ship date"])
    return rule


def _named(lines: Placed, join: Join, others: Sequence[Placed], findings: Findings) -> tuple[Placed, int, int] | None:
    on, key = lines.sheet.place_of(join.on), join.to or join.on
    fitting = [
        (other, on, to)
        for other in others
        if fits(other.sheet.file, join.name) and fits(other.sheet.name, join.sheet or "*")
        if on is not None and (to := other.sheet.place_of(key)) is not None
    ]
    if len(fitting) != 1:
        problem = f"is joined by '{join.on}' to one sheet '{join.sheet or join.name}' with a column '{key}'"
        cause = "it has no such column" if on is None else f"this import has {len(fitting) or 'none'}"
        findings.faults.append(Fault(lines.sheet.source, f"{problem}, but {cause}"))
    return fitting[0] if len(fitting) == 1 else None


def _headers_of(lines: Placed, others: Sequence[Placed]) -> tuple[Placed, int, int] | None:
    """The sheet with no items that has a date or a status for most of the lines' orders."""
    sheet, wanted = lines.sheet, wanted_for("history")
    if not others or lines.rule.layout or not has_lines(sheet, lines.rule):
        return None
    best, most = None, 0.5
    for heads in others:
        names = list(map(squeezed, heads.sheet.header))
        is_telling = any(re.search("date|datum|status|created", name) for name in names)
        if not is_telling or "item" in match_columns(heads.sheet, wanted, heads.rule).given:
            continue
        for on in (place for place, header in enumerate(sheet.header) if _is_document(header)):
            codes = set(map(str, sheet.cells[on].texts)) - {""}
            for to, name in enumerate(names):
                if codes and (name in _OWN_KEYS or _is_document(name)):
                    share = len(codes.intersection(heads.sheet.cells[to].texts)) / len(codes)
                    share += 0.01 * (name == squeezed(sheet.header[on])) - 0.01 * (name in _OWN_KEYS)
                    is_own = name not in _OWN_KEYS or _NAMES_A_DOCUMENT.search(squeezed(heads.sheet.name))
                    if share > most and is_own:
                        best, most = (heads, on, to), share
    return best


def _is_document(header: str) -> bool:
    name = squeezed(header)
    is_key = _NAMES_A_DOCUMENT.search(name) and re.search("(id|no|nr|number|num|ref|key)$", name)
    return name in wanted_for("history").names.further["order"] or bool(
        is_key and not re.search("line|detail|item|person|rep", name)
    )


def _joined(lines: Sheet, heads: Sheet, on: int, to: int, findings: Findings) -> Sheet:
    """Where both have a column, that of the lines counts; but an order is cancelled if either says so."""
    keys, own = heads.cells[to].codes(), lines.cells[on].codes()
    findings.faults += heads.ragged_faults()
    _, firsts = np.unique(keys.place, return_index=True)
    for row in np.setdiff1d(np.flatnonzero(~keys.blank()), firsts)[:1].tolist():
        problem = f"stands twice, so {lines.source} cannot be joined to it. Keep one"
        findings.faults.append(Fault(heads.source, problem, int(heads.rows[row]), heads.header[to], keys[row]))
    row_of = {keys[row]: row for row in firsts.tolist() if keys[row]}
    rows = np.array([row_of.get(code, -1) for code in own.texts], np.int64)[own.place]
    if (lost := (rows < 0) & ~own.blank()).any():
        named = some_of(own.only(lost).texts)
        problem = f"names orders that are not in {heads.source}: {named}. Export both for the same days"
        findings.faults.append(Fault(lines.source, problem, int(lines.rows[lost.argmax()]), lines.header[on]))
    header, cells = list(lines.header), list(lines.cells)
    for place, name in enumerate(heads.header):
        is_new = lines.place_of(name) is None
        if name and place != to and (is_new or "status" in squeezed(name)):
            header.append(name if is_new else f"Order {name}")
            cells.append(Cells.joined([heads.cells[place], Cells.repeating("", 1)]).only(rows))
    findings.note(lines.source, f"joined to {heads.source} by '{lines.header[on]}'")
    return replace(lines, header=header, cells=cells, title=f"{lines.title} {heads.name}").only(~lost)
