"""Finds the items that have ended, and the lines of a bill that are not always used."""

import numpy as np

from plenish.files.meaning import vocabulary as words
from plenish.files.meaning.sieve import MOST_VALUES, Sieve
from plenish.files.meaning.statuses import by_status
from plenish.files.meaning.stock import expire_with_the_month
from plenish.files.meaning.vocabulary import words_of
from plenish.files.notation import read_flag
from plenish.files.numbers import read_number
from plenish.files.sheet import Cells, some_of
from plenish.files.suggesting import entry_for, quoted


def sift_bill_lines(sieve: Sieve) -> None:
    by_status(sieve, ("void", "draft", "ended"))
    for header, cells in sieve.columns(words.ACTIVE_HEADER):
        sieve.leave_out(cells.where(lambda text: read_flag(text) == "false"), f"where '{header}' says no")
    for header, cells in sieve.columns(words.ALTERNATIVE_HEADER):
        if all(read_flag(text) is not None for text in cells.texts):
            sieve.leave_ticked(header, cells)
            sieve.caution(f"substitutes and by-products are not planned, so lines marked '{header}' are left out")
        else:
            sieve.fault(
                "marks substitutes or by-products, which are not planned. If every row is a part that is always "
                f'used, pass it over with --ignore "{header}"; if not, leave the others out with a mapping',
                value=header,
            )
    for header, cells in sieve.columns(words.KIND_HEADER, words.MAYBE_KIND_HEADER):
        if (aside := cells.where(lambda text: words.ALTERNATIVE_HEADER.fullmatch(words_of(text)))).any():
            sieve.leave_values(header, cells, aside)
            sieve.caution("substitutes and by-products are not planned, so their lines are left out")
    if "version" in sieve.cells and "parent" in sieve.cells and "valid_from" not in sieve.cells:
        _first_bills(sieve)
    if sieve.rule.layout and "line" not in sieve.cells and "parent" in sieve.cells:  # a part may have two lines
        keys = (sieve.cells["parent"].place.tolist(), sieve.cells["component"].place.tolist(), sieve.counted.tolist())
        sieve.cells["line"] = Cells.counting(zip(*keys, strict=True))


def _first_bills(sieve: Sieve) -> None:
    """Added up, two ways to make one product would ask for the parts of both."""
    parents, versions, counted = sieve.cells["parent"], sieve.cells["version"].place, np.flatnonzero(sieve.counted)
    first = np.zeros(len(parents.texts), versions.dtype)
    first[parents.place[counted[::-1]]] = versions[counted[::-1]]
    if (later := (versions != first[parents.place]) & sieve.counted).any():
        sieve.leave_out(later, "in a second bill of the same product")
        sieve.caution(f"an item has one bill here, so only the first is used for {some_of(parents.only(later).texts)}")


def sift_items(sieve: Sieve) -> None:
    """An item that has ended keeps its row, and is no longer planned."""
    ended = np.zeros(sieve.count, bool)
    for _, cells in sieve.columns(words.ENDED_HEADER):
        ended |= sieve.ticked(cells)
    for _, cells in sieve.columns(words.ACTIVE_HEADER):
        ended |= cells.where(lambda text: read_flag(text) == "false")
    for header, cells in sieve.columns(words.STATUS_HEADER, words.MAYBE_STATUS_HEADER):
        ended |= (rows := cells.where(lambda text: words.ENDED.search(words_of(text))))
        if usual := [repr(text) for text in cells.only(~rows).texts if text and not sieve.rule.layout]:
            sieve.note(f"items whose '{header}' is {some_of(usual)} are planned as usual")
    if (ended := ended & sieve.counted).any():
        sieve.cells["policy"] = Cells.repeating("", sieve.count).put_text(ended, "none")
        named = some_of(sieve.cells["item"].only(ended).texts)
        sieve.caution(f"nothing will be ordered of the items that are discontinued or inactive: {named}")
    for header, cells in sieve.columns(words.STOCK_HEADER, claim=False):
        is_count = any(read_number(text).readings and read_flag(text) is None for text in cells.texts[:MOST_VALUES])
        if is_count and "on_hand" not in sieve.cells and not sieve.rule.layout:
            entry = entry_for(sieve.layout.sheet, [f"columns.on_hand = {quoted(header)}"])
            sieve.fault(f'may be the stock on hand. If not, give --ignore "{header}". If so, {entry}', value=header)
    if "expires" in sieve.cells:
        header = sieve.layout.headers.get("expires", "expires")
        if "on_hand" not in sieve.cells:
            sieve.caution(f"did not use '{header}'. Give expiry dates with the stock, and items their shelf_life_days")
        expire_with_the_month(sieve)
