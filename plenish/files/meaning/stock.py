"""Keeps the stock that can be used."""

import re
from datetime import date

import numpy as np

from plenish.files.meaning import vocabulary as words
from plenish.files.meaning.sieve import Sieve
from plenish.files.notation import read_flag


def sift_stock(sieve: Sieve, today: date | None) -> None:
    before = sieve.counted
    for header, cells in sieve.columns(words.STATUS_HEADER, words.MAYBE_STATUS_HEADER):
        meanings = sieve.meanings(header, cells, words.CONDITIONS, ["unusable"], words.STATUS_HEADER)
        sieve.leave_values(header, cells, meanings(["unusable"]))
    for header, cells in sieve.columns(words.BLOCKED_HEADER):
        if all(read_flag(text) is not None for text in cells.texts) and not re.search("(?i)q(ty|uant)", header):
            sieve.leave_ticked(header, cells)
        elif cells.where(re.compile("[1-9]").search).any() and not sieve.rule.layout:
            problem = "may or may not be part of the quantity. Give only the stock that can be used, or say that"
            sieve.fault(f'{problem} it is not with --ignore "{header}"', value=header)
    if "expires" in sieve.cells:
        _expired(sieve, today)
    sieve.unusable = before & ~sieve.counted
    _one_day(sieve)


def _expired(sieve: Sieve, today: date | None) -> None:
    cells, plain = sieve.cells["expires"], sieve.plain("expires")
    days = np.array([text or "NaT" for text in plain], "datetime64[D]")[cells.place]
    is_month = np.array([len(text) == 7 for text in plain])[cells.place]
    days = np.where(is_month, (days.astype("datetime64[M]") + 1).astype("datetime64[D]") - 1, days)
    sieve.leave_out(days < np.datetime64(today or date.today()), "past their expiry date")
    if (dated := ~np.isnat(days) & sieve.counted & (sieve.quantities > 0)).any():
        sieve.caution(
            f"shelf life is not planned: {np.nansum(sieve.quantities[dated]):,.10g} pieces with an expiry date "
            f"count as good until they are used, although the first expire on {days[dated].min()}"
        )


def _one_day(sieve: Sieve) -> None:
    """Bins add up, but not the balances of several days, nor a ledger's movements."""
    if (days := sieve.cells.get("as_of")) and len(days.texts) > 1:
        named = (cells for header, cells in sieve.layout.others if re.search("(?i)lot|batch|bin|serial", header))
        keys = [*(sieve.cells[name] for name in ("item", "location") if name in sieve.cells), *named]
        rows = np.column_stack([cells.place for cells in (*keys, days)])[sieve.counted]
        if len(np.unique(rows, axis=0)) > len(np.unique(rows[:, :-1], axis=0)):
            header = sieve.layout.headers.get("as_of", "as_of")
            problem = "gives an item's stock on several days, which must not be added up. Keep the latest day"
            sieve.fault(f'{problem}; or, if the rows do add up, give --ignore "{header}"', value=header)
