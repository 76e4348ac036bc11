"""Leaves out the rows whose status says that they do not count."""

import re
from collections.abc import Collection

from plenish.files.meaning import vocabulary as words
from plenish.files.meaning.sieve import MOST_VALUES, Sieve
from plenish.files.meaning.vocabulary import words_of


def by_status(sieve: Sieve, out: Collection[str]) -> None:
    for header, cells in sieve.columns(words.STATUS_HEADER, words.MAYBE_STATUS_HEADER):
        if words.OTHERS_HEADER.search(words_of(header)):
            continue
        meanings = sieve.meanings(header, cells, words.STATUSES, out, words.STATUS_HEADER)
        rows = meanings(("void", "draft", "returned") if words.MONEY_HEADER.search(words_of(header)) else out)
        if sieve.table == "history" and (back := meanings(["returned"])).any():
            # Returns that have rows of their own, with a minus, correct the sales that stay.
            rows &= ~back if (sieve.quantities[back] < 0).all() else True
        sieve.leave_values(header, cells, rows)
    for header, cells in sieve.columns(words.VOID_HEADER):
        sieve.leave_ticked(header, cells)


def refuse_stray_words(sieve: Sieve) -> None:
    """A column that is not called a status may still be one."""
    for header, cells in sieve.columns(re.compile(".*"), claim=False):
        if len(cells.texts) <= MOST_VALUES and not sieve.rule.layout:
            rows = cells.where(re.compile(r"(?i)cancell?ed|void(ed)?").fullmatch) & sieve.counted
            if rows.any():
                sieve.ask(header, cells, rows, "may mean that the row does not count")
