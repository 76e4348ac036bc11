"""Decides how each column writes its numbers or dates, from all of its values, and rewrites them in plain form."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from domain.errors import Fault
from domain.fields import Kind
from domain.validation import NOT_A_DATE, NOT_A_NUMBER
from domain.written_dates import DATE_ORDERS, is_day_first, likely_orders, read_date
from plenish.files.headers import states_percent
from plenish.files.mapping import Rule
from plenish.files.numbers import WrittenNumber, read_number
from plenish.files.options import DECIMAL_MARKS
from plenish.files.sheet import Cells, Sheet

NUMBER_KINDS = (Kind.DECIMAL, Kind.NUMBER, Kind.WHOLE, Kind.RATIO)
DATE_KINDS = (Kind.DATE, Kind.MONTH, Kind.TIME)
SPREADSHEET_ERROR = re.compile(r"#(N/A|NV|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|NOT CALCULATED|####+)")

_WHOLE = re.compile(r"(?:-?[0-9]{1,18})?")
_POINTED = re.compile(r"(?:-?[0-9]{1,18}(?:\.[0-9]{1,18})?)?")
_ISO_DAY = re.compile(r"(?:[0-9]{4}-[0-9]{2}(?:-[0-9]{2})?)?")
_NOTHING = ("", "NULL", "null", "\\N")
_UNIT_AFTER_NUMBER = {"days": re.compile(r" ?(d|days?)$", re.I), "hours": re.compile(r" ?(h|hrs?|hours?)$", re.I)}
_FLAGS = {
    **dict.fromkeys(re.findall(r"\S+", "true t yes y 1 1.0 x on ja j wahr oui vrai si sí sim ✓ ✔"), "true"),
    **dict.fromkeys(re.findall(r"\S+", "false f no n 0 0.0 off nein nee falsch non faux não"), "false"),
}
_CALLED = {
    "point": "a decimal point",
    "comma": "a decimal comma",
    "dmy": "the day first",
    "mdy": "the month first",
    "ymd": "the year first",
}


@dataclass(frozen=True)
class Written:
    """The distinct texts of one column."""

    name: str
    kind: Kind
    texts: Sequence[str]
    header: str = ""
    is_share: bool = False
    """A percentage makes sense in it."""
    is_kept_as_text: bool = False
    """Its numbers stand as text even in our own workbooks."""


@dataclass(frozen=True)
class Doubt:
    """A text that could be read in two ways, and what to do about it."""

    text: str
    problem: str

    def as_fault(self, sheet: Sheet, column: str, cells: Cells) -> Fault:
        row = int(sheet.rows[cells.where(self.text.__eq__).argmax()])
        return Fault(sheet.source, self.problem, row, column, str(self.text))


@dataclass
class Plain:
    """The texts of one column as 1250.5, 2027-03-31 and true."""

    texts: list[str]
    """Empty where the text is refused."""
    problems: dict[int, str] = field(default_factory=dict)
    doubt: Doubt | None = None
    """The first text that is in doubt. All such are left empty."""


@dataclass(frozen=True)
class _Candidates:
    """What each text of a column could mean, by notation."""

    readings: list[dict[str, str]]
    notations: Sequence[str]

    def proven(self) -> list[str]:
        """The notations under which most texts can be read; all of them if the texts do not tell."""
        votes = Counter(notation for reading in self.readings for notation in reading)
        return [notation for notation in self.notations if votes[notation] == max(votes.values(), default=0)]


class Notation:
    """The numbers and dates of one sheet. A column that does not show its notation follows those that do."""

    def __init__(
        self,
        sheet: Sheet,
        rule: Rule,
        columns: Sequence[Written],
        note: Callable[[str], None],
        witnesses: Iterable[Written] = (),
    ) -> None:
        """The `witnesses` are asked only what the columns leave open."""
        self._sheet, self._witnesses = sheet, list(witnesses)
        self._origin, self._rule, self._note = sheet.origin, rule, note
        self._columns = {column.name: column for column in columns}
        numbers = [column for column in columns if column.kind in NUMBER_KINDS]
        is_clean = rule.decimal == "point" or (not rule.decimal and self._origin in ("commas", "frame"))
        is_clean = is_clean and not any("," in "".join(column.texts) for column in numbers)
        self._numbers = {
            column.name: [read_number(_without_unit(text, column.name)) for text in column.texts]
            for column in numbers
            if not all(map((_POINTED if is_clean else _WHOLE).fullmatch, column.texts)) or states_percent(column.header)
        }
        self._candidates = {
            name: _Candidates([number.readings for number in written], DECIMAL_MARKS)
            for name, written in self._numbers.items()
        }
        for column in columns:
            if column.kind in DATE_KINDS and not all(map(_ISO_DAY.fullmatch, column.texts)):
                self._candidates[column.name] = _date_candidates(column, rule)

    def plain(self, name: str) -> Plain:
        column = self._columns[name]
        if column.kind == Kind.FLAG:
            flags = list(map(read_flag, column.texts))
            problems = {n: "is neither yes nor no. Write one of the two" for n, f in enumerate(flags) if f is None}
            return Plain([flag or "" for flag in flags], problems)
        if name not in self._candidates:
            return Plain(list(column.texts))
        plain = self._rewritten(column, self._candidates[name])
        if name in self._numbers:
            self._check_dress(column, self._numbers[name], plain)
        return plain

    def checked(self, name: str) -> Plain:
        """For a column that no table judges afterwards: 2027-02-30 has a plain form, but is no day."""
        plain = self.plain(name)
        for number, text in enumerate(plain.texts if self._columns[name].kind == Kind.DATE else ()):
            if text and not read_date(text):
                plain.texts[number], plain.problems[number] = "", NOT_A_DATE
        return plain

    def _rewritten(self, column: Written, candidates: _Candidates) -> Plain:
        notations, plain, example = self._notations_of(column, candidates), Plain([]), None
        for number, (text, reading) in enumerate(zip(column.texts, candidates.readings, strict=True)):
            meanings = {notation: reading[notation] for notation in notations if notation in reading}
            values = set(meanings.values())
            plain.texts.append(next(iter(values)) if len(values) == 1 else "")
            if text in _NOTHING or (column.kind == Kind.RATIO and "/" in text):
                plain.texts[-1] = "" if text in _NOTHING else text.replace(" ", "") if text.count(" ") != 1 else text
            elif not reading:
                plain.problems[number] = _why_unreadable(text, column.kind)
            elif not meanings or (len(values) == 1 and len(meanings) < len(notations)):
                plain.problems[number] = self._why_unlike(column, reading, notations)
            elif len(values) > 1:
                plain.doubt = plain.doubt or Doubt(text, _how_to_settle(meanings))
            elif not example and plain.texts[-1] != text and _needs_telling(text, reading, column.kind):
                example = f"read {column.name} so that '{text}' is {plain.texts[-1]}"
        if example:
            self._note(example)
        return plain

    def _notations_of(self, column: Written, candidates: _Candidates) -> list[str]:
        is_number = column.kind in NUMBER_KINDS
        if told := self._rule.decimal if is_number else self._rule.dates:
            return [told]
        own = candidates.proven()
        shown = self._shown()
        if len(own) == 1 or len(shown.intersection(own)) == 1:
            return own if len(own) == 1 else list(shown.intersection(own))
        joined = "".join(column.texts)
        if is_number and "," not in joined:
            is_ours = self._origin in ("commas", "frame") or (self._origin == "workbook" and column.is_kept_as_text)
            if is_ours:
                return ["point"]
        if not is_number and "dmy" in own and is_day_first(joined):
            return ["dmy"]
        witnessed = Notation(replace(self._sheet, origin="text"), self._rule, self._witnesses, self._note)._shown()
        return (
            list(witnessed.intersection(own)) if len(witnessed.intersection(own)) == 1 and not shown & {*own} else own
        )

    def _shown(self) -> set[str]:
        return {n for other in self._candidates.values() if len(proven := other.proven()) == 1 for n in proven}

    def _why_unlike(self, column: Written, reading: Mapping[str, str], notations: Sequence[str]) -> str:
        own = next(iter(reading))
        other = next(notation for notation in notations if notation not in reading)
        told = self._rule.decimal if column.kind in NUMBER_KINDS else self._rule.dates
        against = f"you asked for {_CALLED[other]}" if told else f"others in the column have {_CALLED[other]}"
        return f"has {_CALLED[own]}, but {against}. Write them all alike"

    def _check_dress(self, column: Written, written: Sequence[WrittenNumber], plain: Plain) -> None:
        """Currency and percent signs are dropped only where that cannot change the meaning."""
        currency = next((number.currency for number in written if number.currency), "")
        bare = [n for n, number in enumerate(written) if plain.texts[n] and number.readings and not number.is_percent]
        for place, number in enumerate(written):
            if number.currency not in ("", currency):
                plain.problems[place] = f"is not in {currency}, as others in the column are. Use one currency"
            elif number.is_percent and not column.is_share:
                plain.problems[place] = "is a percentage, which this column does not take. Write the number itself"
        if not (states_percent(column.header) and (bare := [place for place in bare if Decimal(plain.texts[place])])):
            return
        if column.is_share and any(Decimal(plain.texts[place]) > 1 for place in bare):
            self._note(f"read {column.name} as percentages, going by its header '{column.header}'")
            for place in bare:
                plain.texts[place] = f"{Decimal(plain.texts[place]).scaleb(-2):f}"
        else:
            mend = "Write % in each cell, or take it out of the header"
            plain.doubt = Doubt(
                column.texts[bare[0]], f"may or may not be a percentage under '{column.header}'. {mend}"
            )


def read_flag(text: str) -> str | None:
    """true, false or empty; None if it is none of these."""
    return "" if text in _NOTHING else _FLAGS.get(text.lower())


def _date_candidates(column: Written, rule: Rule) -> _Candidates:
    readings = [read_date(text, with_time=column.kind == Kind.TIME) for text in column.texts]
    orders = DATE_ORDERS if rule.dates == "ymd" else likely_orders(column.texts)
    return _Candidates([{order: day for order, day in r.items() if order in orders} for r in readings], orders)


def _without_unit(text: str, column: str) -> str:
    unit = _UNIT_AFTER_NUMBER.get(column.rpartition("_")[2])
    return unit.sub("", text) if unit and type(text) is str and unit.search(text) else text


def _needs_telling(text: str, reading: Mapping[str, str], kind: Kind) -> bool:
    if kind in NUMBER_KINDS:
        return "," in text or len(set(reading.values())) > 1
    return not re.match(r"\d{4}\D", text)


def _why_unreadable(text: str, kind: Kind) -> str:
    if SPREADSHEET_ERROR.fullmatch(text):
        return "is a spreadsheet error. Mend the formula and save the file again"
    if text.lower() in ("-", "n/a", "na", "nan", "none", "?"):
        return f"is not a {'number' if kind in NUMBER_KINDS else 'date'}. Give one, or leave the cell empty"
    return NOT_A_NUMBER if kind in NUMBER_KINDS else NOT_A_DATE


def _how_to_settle(meanings: Mapping[str, str]) -> str:
    option = "--decimal" if "point" in meanings else "--dates"
    choices = " or ".join(f"{value} ({option} {notation})" for notation, value in meanings.items())
    return f"could be {choices}, and nothing else in the column tells. Give the option that is right"
