"""Tells which stock is blocked, and when it expires."""

import re
from dataclasses import replace

import numpy as np

from plenish.files.layout import Layout
from plenish.files.meaning import vocabulary as words
from plenish.files.meaning.sieve import Sieve, as_numbers
from plenish.files.meaning.vocabulary import words_of
from plenish.files.notation import read_flag
from plenish.files.numbers import read_number
from plenish.files.sheet import Cells, Typed, rows_counted


def sift_stock(sieve: Sieve) -> None:
    layout = sieve.layout
    if (own := sieve.cells.get("blocked")) and _holds_quantities(sieve, "", own):
        layout.others.append((layout.headers.get("blocked", "blocked"), sieve.cells.pop("blocked")))
    for header, cells in sieve.columns(words.STATUS_HEADER, words.MAYBE_STATUS_HEADER):
        meanings = sieve.meanings(header, cells, words.CONDITIONS, ["unusable"], words.STATUS_HEADER)
        if (rows := meanings(["unusable"])).any() or meanings(["usable"]).any():
            _block(sieve, header, rows)
    amounts = []
    for header, cells in sieve.columns(words.BLOCKED_HEADER):
        if _holds_quantities(sieve, header, cells):
            amounts.append((header, cells))
        else:
            _block(sieve, header, sieve.ticked(cells))
    if amounts and not sieve.rule.layout:  # a known layout takes the usable quantity
        _block_amounts(sieve, amounts)
    if "expires" in sieve.cells:
        expire_with_the_month(sieve)
    _one_day(sieve)


def expire_with_the_month(sieve: Sieve) -> None:
    """Stock marked 2027-03 may be used until the last day of March."""
    cells, plain = sieve.cells["expires"], sieve.plain("expires")
    ends = (Typed((np.datetime64(text) + 1).astype("M8[D]") - 1) if len(text) == 7 else None for text in plain)
    sieve.cells["expires"] = cells.rewritten([end or text for end, text in zip(ends, cells.texts, strict=True)])


def _holds_quantities(sieve: Sieve, header: str, cells: Cells) -> bool:
    """0 and 1 are no and yes, except beside a quantity that is all usable."""
    numbers = [text for text in cells.texts if read_number(text).readings]
    if sieve.rule.layout or words.USABLE_STOCK.search(words_of(sieve.layout.headers.get("quantity", ""))):
        return bool(numbers)
    return any(read_flag(text) is None for text in numbers) or bool(re.search("(?i)q(ty|uant)", header))


def _block(sieve: Sieve, header: str, rows: np.ndarray) -> None:
    sieve.cells["blocked"] = _flags(sieve).put_text(rows, "true")
    if rows.any():
        sieve.note(f"the stock of {rows_counted(rows.sum())} is blocked, as '{header}' says")


def _flags(sieve: Sieve) -> Cells:
    if "blocked" in sieve.cells or "blocked_until" not in sieve.cells:
        return sieve.cells.get("blocked") or Cells.repeating("", sieve.count)
    return Cells.repeating("", sieve.count).put_text(~sieve.cells["blocked_until"].blank(), "true")


def _block_amounts(sieve: Sieve, columns: list[tuple[str, Cells]]) -> None:
    """Such a row becomes two. What is `available` is without the blocked pieces, and what is `on hand` with them."""
    total, quantity = np.zeros(sieve.count), words_of(sieve.layout.headers.get("quantity", ""))
    is_within, is_beside = words.WHOLE_STOCK.search(quantity), words.USABLE_STOCK.search(quantity)
    for header, cells in columns:
        amounts = as_numbers(
            Layout(sieve.layout.sheet, {**sieve.cells, "quantity": cells}, {}), "quantity", sieve.rule, "stock"
        )
        unread = (np.isnan(amounts) & cells.where(lambda text: read_flag(text) != "") | (amounts < 0)) & sieve.counted
        if unread.any():
            row = int(unread.argmax())
            sieve.fault("is not a quantity", int(sieve.layout.sheet.rows[row]), header, str(cells[row]))
        elif (amounts > 0).any() and not (is_within or is_beside):
            problem = "may or may not be part of the quantity. Call the quantity 'On hand' if it is, and 'Available'"
            sieve.fault(f'{problem} if it is not; or pass it over with --ignore "{header}"', value=header)
        total += np.nan_to_num(amounts).clip(0) * sieve.counted
    sieve.cells["blocked"], rows = _flags(sieve), np.flatnonzero(total > 0)
    if not len(rows):
        return
    blocked = {name: column.only(rows) for name, column in sieve.cells.items()}
    blocked |= {"quantity": _as_cells(total[rows]), "blocked": Cells.repeating("true", len(rows))}
    sieve.added = Layout(replace(sieve.layout.sheet, rows=sieve.layout.sheet.rows[rows]), blocked, {})
    if not is_beside:
        free = sieve.quantities - total
        for row in np.flatnonzero((free < 0) & (total > 0))[:1].tolist():
            sieve.fault("has more blocked than on hand", int(sieve.layout.sheet.rows[row]))
        sieve.cells["quantity"] = sieve.cells["quantity"].put((total > 0) & ~np.isnan(free), _as_cells(free))
    if "blocked_until" in sieve.cells:
        sieve.cells["blocked_until"] = sieve.cells["blocked_until"].put_text(total > 0, "")
        sieve.cells["blocked"] = sieve.cells["blocked"].put_text(total > 0, "")
    headers = ", ".join(f"'{header}'" for header, _ in columns)
    sieve.note(
        f"{total.sum():,.10g} pieces under {headers} are blocked, {'beside' if is_beside else 'within'} the quantity"
    )


def _as_cells(quantities: np.ndarray) -> Cells:
    return Cells.of(Typed(f"{value:.6f}") for value in quantities.tolist())


def _one_day(sieve: Sieve) -> None:
    """Bins add up, but not the balances of several days, nor a ledger's movements."""
    if (days := sieve.cells.get("as_of")) and len(days.texts) > 1:
        named = (cells for header, cells in sieve.layout.others if re.search("(?i)lot|batch|bin|serial", header))
        keys = [*(sieve.cells[name] for name in ("item", "location", "lot") if name in sieve.cells), *named]
        rows = np.column_stack([cells.place for cells in (*keys, days)])[sieve.counted]
        if len(np.unique(rows, axis=0)) > len(np.unique(rows[:, :-1], axis=0)):
            header = sieve.layout.headers.get("as_of", "as_of")
            problem = "gives an item's stock on several days, which must not be added up. Keep the latest day"
            sieve.fault(f'{problem}; or, if the rows do add up, give --ignore "{header}"', value=header)
