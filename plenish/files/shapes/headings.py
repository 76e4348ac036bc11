"""Turns a grouped report into plain rows: each takes the headings above it, and subtotals go."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from domain.written_dates import is_date_heading
from plenish.files.decorations import MENTIONS_TOTAL, REMARK, TOTAL, TOTAL_WORDS
from plenish.files.headers import names_a_column, wanted_for
from plenish.files.mapping import Rule
from plenish.files.matching import match_columns
from plenish.files.shapes.splitting import last_parts
from plenish.files.sheet import Cells, Findings, Sheet

_CLOSING = re.compile(rf"(?i)(?:{TOTAL_WORDS})(?: for| of)?:? (?P<after>.+)|(?P<before>.+?):? (?:{TOTAL_WORDS}):?")
_LABELLED = re.compile(r"([^:]{2,30}): *(.+)")
_DESCRIBED = (re.compile(r"(.+?) \((.*)\)"), re.compile(r"\[(.+?)\] (.*)"), re.compile(r"(\S*\d\S*) [-–] (.*)"))
_BY_SOMETHING_ELSE = re.compile(r"(?i)by[ _-]?(customer|client|rep|sales ?person|region|class|vendor|supplier)")
_MOST_CELLS = 3


@dataclass
class _Outline:
    """The rows that are not data, and the headings that stand after each."""

    rows: list[int] = field(default_factory=list)
    paths: list[tuple[str, ...]] = field(default_factory=list)
    labelled: list[dict[str, str]] = field(default_factory=list)
    """Those that say what they are, as `Warehouse: North` does."""
    has_subtotals: bool = False


def under_headings(sheet: Sheet, rule: Rule, findings: Findings) -> Sheet:
    """Without a mapping, a heading is taken for the item, or the parent, that the rows lack."""
    places = (
        match_columns(sheet, wanted_for("stock"), rule).places
        | match_columns(sheet, wanted_for("history"), rule).places
    )
    if not rule.headings and not ("quantity" in places and "" in sheet.cells[places["quantity"]].texts):
        return sheet
    places |= {
        name: p for name, p in match_columns(sheet, wanted_for("bom"), rule).places.items() if name != "quantity"
    }
    outline = _outline(sheet, places)
    is_data = np.any([~cells.blank() for cells in sheet.cells], axis=0)
    is_data[outline.rows] = False
    if not (outline.rows and is_data.any()):
        return sheet
    after = np.searchsorted(outline.rows, np.flatnonzero(is_data))
    data = sheet.only(is_data)
    paths = [(), *outline.paths]
    labels = dict.fromkeys(label for known in outline.labelled for label in known)
    is_headed = any(paths[number] for number in np.unique(after).tolist())
    target = rule.headings or (_what_is_lacking(data, places, outline) if is_headed and not labels else None)
    if not (target or labels):
        return sheet
    columns: dict[str, list[tuple[str, ...]]] = {
        label: [(known[label],) if label in known else () for known in [{}, *outline.labelled]] for label in labels
    }
    for header, values in (columns | ({target: paths} if target else {})).items():
        data = _with_headings(data, header, values, after)
    example = next((cells[0] for cells in data.cells[len(sheet.cells) :]), "")
    named = " and ".join(f"'{header}'" for header in [*labels, *filter(None, [target])])
    findings.note(sheet.source, f"took {named} from the headings{f', as in {example!r}' * bool(example)}")
    findings.note(sheet.source, f"passed over {len(outline.rows):,} rows of headings and subtotals")
    return data


def _what_is_lacking(data: Sheet, places: Mapping[str, int], outline: _Outline) -> str | None:
    lacking = "parent" if "component" in places and "date" not in places and "level" not in places else "item"
    if lacking not in places:
        is_doubtful = _BY_SOMETHING_ELSE.search(f"{data.name} {data.title}") or "component" in places
        return lacking.title() if lacking == "parent" or not is_doubtful else None
    for name in (lacking, "location"):
        if name in places and not any(data.cells[places[name]].texts):
            return data.header[places[name]]
    # Headings of stock may be its warehouses, which must not be lost. Those of dated rows are customers or groups.
    return "Heading" if outline.has_subtotals and "date" in places else None


def _outline(sheet: Sheet, places: Mapping[str, int]) -> _Outline:
    def blank(name: str, otherwise: bool) -> np.ndarray:
        return sheet.cells[places[name]].blank() if name in places else np.full(len(sheet.rows), otherwise)

    filled = np.sum([~cells.blank() for cells in sheet.cells], axis=0)
    is_undated = ~sheet.cells[places["date"]].where(is_date_heading) if "date" in places else blank("date", False)
    may_head = (filled == 1) | (blank("quantity", False) & is_undated & (filled <= _MOST_CELLS))
    may_head &= blank("quantity", True)
    may_close, is_sum_only = is_undated.copy(), blank("date", False) & blank("item", True) & ~may_head
    for cells in sheet.cells if "date" not in places else ():
        may_close |= cells.where(lambda text: TOTAL.fullmatch(text) or _CLOSING.fullmatch(text))
    outline, known = _Outline(), dict[str, str]()
    path: tuple[str, ...] = ()
    for row in np.flatnonzero((may_head | may_close) & (filled > 0)).tolist():
        texts = [text for cells in sheet.cells if (text := cells[row])]
        if "date" in places:
            texts.sort(key=lambda text: not (may_head[row] or MENTIONS_TOTAL.search(text)))
        is_bare_sum = is_sum_only[row] and not re.search(r"[^\W\d]", "".join(texts))
        if (closed := _closed_by(texts[0], path, known)) is not None or is_bare_sum:
            path, outline.has_subtotals = path if closed is None else closed, True
        elif not may_head[row]:
            continue
        elif (label := _LABELLED.fullmatch(" ".join(texts[:2]))) and names_a_column(label[1]):
            known = known | {label[1].strip(): label[2]}
        elif not REMARK.match(texts[0]):
            heading = f"{texts[0]} ({texts[1]})" if len(texts) > 1 and not texts[0].endswith(")") else texts[0]
            # Without subtotals, nothing ends a heading but the next one.
            is_nested = row - 1 in outline.rows[-1:] or outline.has_subtotals
            path = (*(path if is_nested else path[:-1]), heading)[-10:]
        outline.rows.append(row)
        outline.paths.append(path)
        outline.labelled.append(known)
    return outline


def _closed_by(text: str, path: tuple[str, ...], known: Mapping[str, str]) -> tuple[str, ...] | None:
    """The headings that stay open after this subtotal. None if it is not one."""
    if TOTAL.fullmatch(text):
        return path[:-1]
    if not (closing := _CLOSING.fullmatch(text)):
        return None
    name = (closing["after"] or closing["before"]).removesuffix(" with sub-items")
    for depth, heading in reversed(list(enumerate(path))):
        if heading == name or heading.startswith(f"{name} "):
            return path[:depth]
    is_labelled = any(value.startswith(name) or value in name or label in name for label, value in known.items())
    return path if is_labelled or text.endswith(" with sub-items") else None


def _with_headings(sheet: Sheet, header: str, paths: list[tuple[str, ...]], after: np.ndarray) -> Sheet:
    """Adds the innermost heading's code, its description, and the outermost heading."""
    used = Cells.of(map("\0".join, paths)).only(after)
    innermost = {text.rpartition("\0")[2] for text in used.texts}
    form = next((form for form in _DESCRIBED if _is_written_so(form, innermost, sheet)), None)

    def divided(heading: str) -> tuple[str, str]:
        parts = form.fullmatch(heading) if form else None
        return (parts[1], parts[2]) if parts else (heading, "")

    def column(texts: list[str]) -> Cells:
        return replace(used, texts=texts).codes()

    chains = [text.split("\0") for text in used.texts]
    for chain in chains:  # the sales of a parent item itself
        if len(chain) > 1 and divided(chain[-1])[0] == f"{divided(chain[-2])[0]} - Other":
            chain.pop()
    codes = [":".join(divided(heading)[0].replace(":", "\0") for heading in chain) for chain in chains]
    is_item = wanted_for("history").names.column_of(header) == "item"
    codes = last_parts(codes) if is_item else [code.rpartition(":")[2] for code in codes]
    sheet = sheet.with_column(header, column([code.replace("\0", ":") for code in codes]))
    if is_item:
        sheet = sheet.with_column("Heading text", column([divided(chain[-1])[1] for chain in chains]))
    return sheet.with_column("Heading group", column([chain[0] if len(chain) > 1 else "" for chain in chains]))


def _is_written_so(form: re.Pattern[str], headings: set[str], sheet: Sheet) -> bool:
    """`Pump (large)` and `Pump (small)` are two names, not a code with two descriptions."""
    parts = [found for heading in headings if (found := form.fullmatch(heading))]
    codes = {found[1] for found in parts}
    if not parts or len(codes) < len(parts):
        return False
    texts = {found[2] for found in parts}
    is_repeated_below = any(not texts.isdisjoint(cells.texts) for cells in sheet.cells)
    return is_repeated_below or (2 * len(parts) > len(headings) and not any(" " in code for code in codes))
