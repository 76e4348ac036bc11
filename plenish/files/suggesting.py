"""Writes a mapping for a sheet that was refused, ready to be edited."""

import json
import re
from collections.abc import Sequence
from difflib import get_close_matches

from domain.fields import Kind
from domain.tables import input_tables
from domain.written_dates import read_date
from plenish.files.headers import Wanted, wanted_for
from plenish.files.mapping import Rule
from plenish.files.matching import Match, match_columns
from plenish.files.notation import DATE_KINDS, NUMBER_KINDS
from plenish.files.numbers import read_number
from plenish.files.sheet import Sheet, squeezed

_USUAL = ("history", "stock", "items", "bom", "sales_orders", "supply_orders", "vendor_items", "forecasts")
_HOW = "save this as mapping.toml, check it, and add --mapping mapping.toml:"


def mapping_for(sheet: Sheet, wanted: Wanted, rule: Rule) -> str:
    """The end of a sentence, and the mapping below it."""
    match = match_columns(sheet, wanted, rule)
    table = next((name for name in input_tables() if wanted_for(name) is wanted), None)
    lines, guesses = [f"table = {quoted(table)}"] if table else [], _guesses(sheet, wanted, match)
    for name in wanted.kinds:
        if name in match.places and name not in wanted.names.further:
            lines.append(f"columns.{name} = {quoted(sheet.header[match.places[name]])}")
        elif (place := guesses.get(name)) is not None:
            lines.append(f"columns.{name} = {quoted(sheet.header[place])}  # a guess")
        elif name in guesses:
            lines.append(f'fixed.{name} = ""  # one value for every row; or name its header as columns.{name}')
    return entry_for(sheet, lines)


def entry_for(sheet: Sheet, lines: Sequence[str]) -> str:
    where = [f"name = {quoted(sheet.file)}", *([f"sheet = {quoted(sheet.name)}"] if sheet.origin == "workbook" else [])]
    return "\n    ".join([_HOW, "[[file]]", *where, *lines])


def quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def likeliest_table(sheet: Sheet) -> str:
    """The usual table of which the sheet has the most, by the names or else the contents of its columns."""

    def score(table: str) -> float:
        wanted = wanted_for(table)
        match = match_columns(sheet, wanted, Rule.model_construct())
        places = _guesses(sheet, wanted, match).values()
        named = len(set(match.places) - set(wanted.names.further))
        return named + sum(-1 if place is None else 0.5 for place in places)

    is_named = get_close_matches(squeezed(sheet.name), input_tables(), 1, 0.8)
    return is_named[0] if is_named else max(_USUAL, key=score)


def _guesses(sheet: Sheet, wanted: Wanted, match: Match) -> dict[str, int | None]:
    """A place for each column that is needed and absent."""
    guesses: dict[str, int | None] = {}
    for name in wanted.required:
        if name not in match.given:
            free = [place for place in match.free if place not in guesses.values()]
            guesses[name] = _likeliest(sheet, free, name, wanted.kinds[name])
    return guesses


def _likeliest(sheet: Sheet, free: Sequence[int], name: str, kind: Kind) -> int | None:
    """A column whose values are of the right kind, and best one whose header is like the name."""

    def kind_of(place: int) -> str:
        texts = [text for text in sheet.cells[place].texts[:20] if text]
        if texts and all(read_date(text) and not re.fullmatch(r"[\d.,]{5}", text) for text in texts):
            return "date"
        return "number" if texts and all(read_number(text).readings for text in texts) else "text" * bool(texts)

    wanted = "date" if kind in DATE_KINDS else "number" if kind in NUMBER_KINDS else "text"
    fitting = [place for place in free if sheet.header[place] and kind_of(place) == wanted]
    alike = [place for place in fitting if name[:4] in squeezed(sheet.header[place])]
    return next(iter(alike or (fitting if name != "kind" else [])), None)
