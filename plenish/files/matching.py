"""Decides which of a sheet's columns is which of ours."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from domain.errors import Fault
from domain.fields import Kind
from domain.suggestions import did_you_mean
from domain.written_dates import is_date_heading
from plenish.files import other_names
from plenish.files.decorations import MENTIONS_TOTAL
from plenish.files.headers import Wanted, is_own_unit, listed, names_of, without_unit
from plenish.files.mapping import Rule
from plenish.files.numbers import read_number
from plenish.files.shapes.splitting import read_template
from plenish.files.sheet import Findings, Sheet, some_of, squeezed

OUTLINE = re.compile(r"\d+([.,]0*[1-9]\d*)+")
"""The number of a row within a numbered row: 1.2."""
_STILL_OPEN, _WHOLE_PERIODS = listed(other_names.STILL_OPEN), listed(other_names.WHOLE_PERIODS)


@dataclass
class Match:
    places: dict[str, int] = field(default_factory=dict)
    stand_ins: dict[str, list[int]] = field(default_factory=dict)
    """Further places for a column, which count where its cell is empty."""
    periods: list[int] = field(default_factory=list)
    """The columns of months or weeks."""
    free: list[int] = field(default_factory=list)
    """The columns that are neither used nor ignored."""
    given: set[str] = field(default_factory=set)
    """Our columns that the rows will have."""

    def take(self, name: str, places: Sequence[int]) -> None:
        if places:
            self.places[name], *self.stand_ins[name] = places
            self.free = [place for place in self.free if place not in places]
            self.given.add(name)


def match_columns(sheet: Sheet, wanted: Wanted, rule: Rule, findings: Findings | None = None) -> Match:
    """The mapping is believed first, then our own names, then other names, then lesser ones."""
    findings, ignored = findings or Findings(), set(map(squeezed, rule.ignore))
    folded = list(map(squeezed, sheet.header))
    match = Match(free=[place for place, name in enumerate(folded) if name not in ignored])
    _take_mapped(match, sheet, wanted, rule, findings)
    if not rule.only_listed:
        mapped = set(match.places)
        _take_named(match, sheet, wanted, findings)
        _take_periods(match, sheet, wanted, findings)
        match.given |= set(rule.fixed) | _split_off(rule, match.places)
        for name, names in wanted.names.lesser.items():
            if name not in match.given:
                match.take(name, _places_of(names, sheet, match.free, name)[:1])
        if squeezed(sheet.header[match.places.get("date", 0)]) == "shipdate" and "date" in match.places:
            # What has not yet been shipped was demand when it was ordered.
            match.stand_ins["date"] += _places_of(listed(other_names.ORDER_DATE), sheet, match.free, "date")
        _take_further(match, sheet, wanted)
        guessed = [(name, p) for name, p in match.places.items() if name not in mapped and folded[p] != squeezed(name)]
        if guessed:
            findings.note(sheet.source, "read " + ", ".join(f"'{sheet.header[p]}' as {name}" for name, p in guessed))
    match.given |= set(rule.fixed) | _split_off(rule, match.places)
    if "level" in match.places and "parent" not in match.places:
        match.given.add("parent")
    return match


def _split_off(rule: Rule, columns: Collection[str]) -> set[str]:
    forms = (form for name in columns for form in rule.split.get(name, ()))
    return {field for form in forms for field in read_template(form).fields}


def _take_mapped(match: Match, sheet: Sheet, wanted: Wanted, rule: Rule, findings: Findings) -> None:
    folded, allowed = list(map(squeezed, sheet.header)), set(match.free)
    split_off = sorted(_split_off(rule, rule.split))
    for name in dict.fromkeys((*rule.mapped, *rule.fixed, *rule.values, *rule.split, *split_off, *rule.last_part)):
        if name and name not in wanted.kinds:
            problem = f"is mapped to `{name}`, which is not a column here.{did_you_mean(name, wanted.kinds)}"
            findings.faults.append(Fault(sheet.source, problem))
    for name, headers in rule.mapped.items():
        if name in rule.columns and folded.count(squeezed(headers[0])) != 1:
            problem = f"needs exactly one column '{headers[0]}', from which the mapping takes {name}"
            findings.faults.append(Fault(sheet.source, f"{problem}. It has: {some_of(sheet.header)}"))
            match.given.add(name)
        elif name in wanted.kinds:
            places = dict.fromkeys(folded.index(header) for header in map(squeezed, headers) if header in folded)
            places |= dict.fromkeys(place for place, header in enumerate(folded) if "" in headers and not header)
            match.take(name, [place for place in places if place in allowed or name in rule.columns])


def _take_named(match: Match, sheet: Sheet, wanted: Wanted, findings: Findings) -> None:
    claims: dict[str, list[int]] = {}
    for place in match.free:
        if (column := wanted.names.column_of(sheet.header[place])) and column not in match.given:
            claims.setdefault(column, []).append(place)
    for name, rivals in claims.items():
        ranks = {place: _rank(squeezed(without_unit(sheet.header[place])), name) for place in rivals}
        best = [place for place in rivals if ranks[place] == min(ranks.values())]
        match.take(name, best[:1])
        if len(best) > 1:
            both = " and ".join(f"'{sheet.header[place]}'" for place in best[:2])
            findings.faults.append(Fault(sheet.source, f"has two columns for {name}: {both}. Delete or --ignore one"))


def _rank(header: str, column: str) -> int:
    """Of several names for one column, the lowest counts: Product ID before Product, Open Qty before Quantity."""
    if header in _STILL_OPEN:
        return 0
    if header == squeezed(column):
        return 1
    if column == "item" and header.startswith("sku"):
        return 2
    if column in other_names.CODES and header not in listed(other_names.CODES[column]):
        return 3 if header not in ("id", "number") else 5
    return 5 if header in _WHOLE_PERIODS else 4


def _take_periods(match: Match, sheet: Sheet, wanted: Wanted, findings: Findings) -> None:
    if not wanted.period or wanted.period in match.places:
        return
    periods = [place for place in match.free if is_date_heading(sheet.header[place])]
    if not periods:
        return
    if "quantity" in match.places:
        header = sheet.header[match.places["quantity"]]
        problem = f"has both a column for quantity, '{header}', and a column for each month or week"
        findings.faults.append(Fault(sheet.source, f"{problem}. Delete or --ignore the first"))
    match.periods, match.free = periods, [place for place in match.free if place not in periods]
    match.given |= {wanted.period, "quantity"}
    for place in match.free:
        header = sheet.header[place]
        is_among_them = periods[0] < place < periods[-1] or re.fullmatch(r"[\d./-]{6,}|(?i:\d{4}\W*wk?\d+)", header)
        is_sum = MENTIONS_TOTAL.search(header) or re.fullmatch(r"(?i)(fy ?)?\d{4}|.*\b[qh][1-4]\b.*|", header)
        if is_among_them and not is_sum:
            problem = "stands among the months or weeks, but is not one. Write it as 2027-03 or 2027 W09"
            findings.faults.append(Fault(sheet.source, f"{problem}, or pass it over with --ignore", value=header))


def _take_further(match: Match, sheet: Sheet, wanted: Wanted) -> None:
    if "level" in wanted.names.further and not match.given >= {"parent", "component"}:
        _take_levels(match, sheet, wanted)
    for name, names in wanted.names.further.items():
        if name not in match.given:
            places = _places_of(names, sheet, match.free, name)
            match.take(
                name, [place for place in places if _holds(name, sheet.header[place], sheet.cells[place].texts)][:1]
            )


def _take_levels(match: Match, sheet: Sheet, wanted: Wanted) -> None:
    """In a bill by levels, a row's item is the component. A drawing's parts list numbers its rows under `Item No.`."""
    outlines = [
        place
        for place in sorted([*match.free, *(match.places[name] for name in {"line"} & set(match.places))])[:2]
        if "1" in (texts := sheet.cells[place].texts) and any(map(OUTLINE.fullmatch, texts))
    ]
    match.take("level", (_places_of(wanted.names.further["level"], sheet, match.free, "level") or outlines)[:1])
    if match.places.get("line", -1) == match.places.get("level"):
        del match.places["line"]
    if "component" not in match.given and match.given & {"level", "parent"}:
        items = [place for place in match.free if names_of("stock").column_of(sheet.header[place]) == "item"]
        counters = [place for place in items if {"1", "10"} & set(sheet.cells[place].texts) and len(items) > 1]
        ranked = sorted(items, key=lambda place: (place in counters, _rank(squeezed(sheet.header[place]), "item")))
        match.take("component", ranked[:1])


def _holds(name: str, header: str, texts: Collection[str]) -> bool:
    """`In stock` may say yes or no, `Shipped` may be a date, and `Unit` a price."""
    kind, some = other_names.FURTHER[name][0], [text for text, _ in zip(texts, range(200), strict=False) if text]
    has_numbers = any(read_number(text).readings for text in some)
    if squeezed(header) in ("instock", "available") and set(some) <= {"0", "1"}:
        return False
    if name == "unit":
        return bool(some) and not has_numbers
    return bool(some) and (has_numbers or name == "lead_time_days" or kind != Kind.DECIMAL)


def _places_of(names: Sequence[str], sheet: Sheet, among: Collection[int], column: str) -> list[int]:
    """In the order of the names. A unit in brackets must be the column's own."""
    found: dict[str, int] = {}
    for place in among:
        bare = without_unit(header := sheet.header[place])
        is_plain = bare != header and is_own_unit(header[len(bare) :].strip(" ()[]"), column)
        found.setdefault(squeezed(header), place)
        if is_plain:
            found.setdefault(squeezed(bare), place)
    return list(dict.fromkeys(found[name] for name in names if name in found))
