"""Finds the parents in a bill that is written by levels: 1, 2, 2, or .1, ..2, or 1.1, 1.2."""

import re
from dataclasses import replace

import numpy as np

from domain.errors import Fault
from plenish.files.layout import Layout
from plenish.files.matching import OUTLINE
from plenish.files.numbers import read_number
from plenish.files.sheet import Cells, Findings
from plenish.files.suggesting import entry_for


def with_parents(layout: Layout, findings: Findings) -> Layout | None:
    """One row for each line of each bill. A row's parent is the nearest row above it with a lower level."""
    if "parent" in layout.headers:
        is_top = layout.cells["parent"].blank() & layout.cells["level"].where(_is_one_at_most)
        return layout.only(~is_top) if is_top.any() else layout
    earlier, cells, sheet = len(findings.faults), layout.cells, layout.sheet

    def fault(row: int, column: str, problem: str) -> None:
        findings.faults.append(Fault(sheet.source, problem, int(sheet.rows[row]), column, str(cells[column][row])))

    is_outline = any(map(OUTLINE.fullmatch, cells["level"].texts))
    depths = [_depth(cells["level"][row], is_outline) for row in range(len(sheet.rows))]
    top = min((depth for depth in depths if depth is not None), default=0)
    above: list[int] = []
    children: dict[int, list[int]] = {}
    for row, depth in enumerate(depths):
        if depth is None or depth - top > len(above):
            fault(row, "level", "is not a level" if depth is None else "has no row of the level above it before it")
            continue
        del above[depth - top :]
        children.setdefault(above[-1] if above else -1, []).append(row)
        above.append(row)
    tops = children.pop(-1, [])
    # The product itself has no quantity, and has parts. Otherwise the list begins with its parts.
    headless = [row for row in tops if row not in children or not _is_one_at_most(cells["quantity"][row])]
    if headless and "parent" not in cells and "per" not in cells:
        entry = ['table = "bom"', 'fixed.parent = ""  # the product; or fixed.per, the batch that the quantities make']
        problem = "is on the top level, so the product that it goes into is not named. Add that as a row above, or"
        fault(headless[0], "component", f"{problem} {entry_for(sheet, entry)}")
    parents = {row: cells["parent"][row] for row in tops if "parent" in cells and depths[row]}
    bills: dict[str, list[tuple[str, str]]] = {}
    for head, rows in children.items():
        parent, bill = str(cells["component"][head]), [(str(cells["component"][r]), cells["quantity"][r]) for r in rows]
        if parent not in bills:
            bills[parent] = sorted(bill)
            parents |= dict.fromkeys(rows, parent)
        elif bills[parent] != sorted(bill):
            fault(head, "component", "has other parts or quantities than further up. Export quantities per parent")
    if len(findings.faults) > earlier:
        return None
    findings.note(sheet.source, f"took each row's parent from '{layout.headers.get('level', 'level')}'")
    rows = sorted(parents)
    lines = layout.only(np.isin(np.arange(len(depths)), rows))
    pairs = [(parents[row], str(cells["component"][row])) for row in rows]
    found = {"parent": Cells.of(parents[row] for row in rows)}
    found["line"] = lines.cells.get("line") or Cells.counting(pairs)
    return replace(lines, cells=lines.cells | found)


def _is_one_at_most(text: str) -> bool:
    return not text or not {"0", "1"}.isdisjoint(read_number(text).readings.values())


def _depth(text: str, is_outline: bool) -> int | None:
    if is_outline:
        parts = re.sub(r"([.,]0)+$|\.$", "", text)
        return (
            None if not re.fullmatch(r"\d+([.,]\d+)*", parts) else 0 if parts == "0" else len(re.split("[.,]", parts))
        )
    level = re.fullmatch(r"(?i)(?:[-.*_> ]*|l|level ?)(\d{1,4})(?:[.,]0+)?", text)
    return int(level[1]) if level else None
