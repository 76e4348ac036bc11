"""Fills in the rows that continue the one above: an order's further lines, a bill's further components."""

import re
from dataclasses import replace

import numpy as np

from plenish.files.decorations import MENTIONS_TOTAL
from plenish.files.matching import Match
from plenish.files.sheet import Cells, Findings, Sheet, rows_counted, some_of

_OF_THE_WHOLE = ("order", "parent", "date", "due", "customer", "vendor", "location", "per", "kit", "currency")
_SAYS_WHAT_IT_IS = re.compile(r"(?i)status|state|type|active|default|is.return")


def carried_down(sheet: Sheet, match: Match, findings: Findings) -> tuple[Sheet, Cells | None]:
    """The sheet; and for bills that name their product once, the number of each line's bill."""
    bills, places = None, match.places
    owner, member = ("parent", "component") if "component" in places else ("order", "item")
    if owner == "order" and "order" not in places:
        return _items_down(sheet, match, findings), bills
    if owner not in places or member not in places or "level" in places:
        return sheet, bills
    owners, members = sheet.cells[places[owner]], sheet.cells[places[member]]
    is_unnamed = owners.blank() & ~members.blank() & ~sheet.is_ragged()
    starts = ~owners.blank()
    if is_unnamed.any():
        follows = is_unnamed & ~members.where(MENTIONS_TOTAL.fullmatch) & (np.cumsum(starts) > 0)
    else:
        starts &= np.diff(owners.place, prepend=-1) != 0
        follows = ~starts & ~owners.blank()
    # A sale with no order number but a date of its own continues nothing.
    dates = [sheet.cells[places[name]] for name in ("date",) if name in places and is_unnamed.any()]
    if not follows.any() or any(not cells.blank()[follows].all() for cells in dates):
        return sheet, bills
    whole = {places[name] for name in _OF_THE_WHOLE if name in places}
    carried = [
        place
        for place, cells in enumerate(sheet.cells)
        if (place in whole or (place in match.free and _SAYS_WHAT_IT_IS.search(sheet.header[place])))
        and "" in cells.texts
        and cells.blank()[follows].all()
        and not (cells.blank()[starts].all() if is_unnamed.any() else cells.blank()[starts].any())
    ]
    if owner == "parent" and is_unnamed.any():
        bills = Cells.of(map(str, np.cumsum(starts).tolist()))
    return _filled(sheet, carried, starts, follows, findings), bills


def _items_down(sheet: Sheet, match: Match, findings: Findings) -> Sheet:
    """A pivot table names each item once, in its first column. Freight lines have no item either, but are few."""
    if match.places.get("item") != 0 or not {"date", "location"} & set(match.places) or "" not in sheet.cells[0].texts:
        return sheet
    items, within = sheet.cells[0], sheet.cells[match.places.get("date", match.places.get("location", 0))]
    follows, starts = items.blank() & ~within.blank() & ~sheet.is_ragged(), ~items.blank()
    follows &= np.cumsum(starts) > 0
    texts = [match.places[name] for name in ("description",) if name in match.places]
    is_named_once = starts.sum() == len(items.texts) - 1 and follows.sum() >= max(2, (starts & ~within.blank()).sum())
    if not is_named_once or any(not sheet.cells[place].blank()[follows].all() for place in texts):
        return sheet
    return _filled(sheet, [0], starts, follows, findings)


def _filled(sheet: Sheet, places: list[int], starts: np.ndarray, follows: np.ndarray, findings: Findings) -> Sheet:
    cells = list(sheet.cells)
    for place in places:
        cells[place] = cells[place].put(follows, cells[place].filled_down(starts))
    if places:
        named = some_of([f"'{sheet.header[place]}'" for place in places])
        findings.note(sheet.source, f"took {named} from the row above, in {rows_counted(follows.sum())}")
    return replace(sheet, cells=cells)
