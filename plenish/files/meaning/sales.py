"""Keeps the rows of a history that are sales or returns, each with its right sign."""

import re

import numpy as np

from plenish.files.meaning import vocabulary as words
from plenish.files.meaning.sieve import MOST_VALUES, Sieve, as_numbers
from plenish.files.meaning.statuses import by_status, refuse_stray_words
from plenish.files.meaning.vocabulary import words_of
from plenish.files.sheet import Cells, rows_counted, squeezed
from plenish.files.suggesting import entry_for

_SAYS_RETURNS = re.compile(r"(?!.*\b(and|net|with|incl\w*|excl\w*)\b).*\b(returns|refunds|credit (notes|memos))\b.*")
_SAYS_LEDGER = re.compile(r"\b(stock|inventory|item) (ledger|movements?|card)\b")
_LEDGER = ("negate = true  # false if they are returns", '# keep."Entry type" = ["Sale"]  # if it has other movements')


def sift_sales(sieve: Sieve) -> None:
    _signs(sieve, _returns(sieve))
    by_status(sieve, ("void", "draft", "returned"))
    for header, cells in sieve.columns(words.RETURNED_HEADER):
        sieve.leave_ticked(header, cells, sieve.quantities > 0)
    for name in ("cancelled", "returned"):
        sieve.take_off(name)
    _corrections(sieve)
    refuse_stray_words(sieve)


def _returns(sieve: Sieve) -> np.ndarray | None:
    """Leaves out what is neither a sale nor a return. None if no column tells them apart."""
    returns = None
    for header, cells in sieve.columns(words.KIND_HEADER, words.MAYBE_KIND_HEADER):
        if not words.KIND_HEADER.fullmatch(name := words_of(header)) and words.OTHER_KIND_HEADER.search(name):
            continue
        if words.VAGUE_HEADER.fullmatch(name):
            known = {words.KINDS.meaning_of(text) for text in cells.texts[:MOST_VALUES] if text}
            if None in known and not known & {"sale", "issue"}:
                continue
        meanings = sieve.meanings(header, cells, words.KINDS, ["other", "receipt", "returned"], words.KIND_HEADER)
        # Where nothing is sold, what is issued is the demand.
        others = ["other", "receipt", *(["issue"] if meanings(["sale"]).any() else [])]
        others += ["order"] if meanings(["sale"]).any() and re.search("(?i)invoice", " ".join(cells.texts)) else []
        is_ledger = meanings(["sale", "issue", "returned", *others]).any()
        sieve.leave_values(header, cells, meanings(others))
        _refuse_opposite_signs(sieve, header, cells, meanings(["sale", "issue", "order"]))
        if is_ledger:
            returns = meanings(["returned"]) | (False if returns is None else returns)
    for _, cells in sieve.columns(words.RETURN_HEADER):
        returns = sieve.ticked(cells) | (False if returns is None else returns)
    return returns


def _refuse_opposite_signs(sieve: Sieve, header: str, cells: Cells, sales: np.ndarray) -> None:
    """`Delivery` may be the vendor's. Its sign then gives it away."""
    if sales.any() and sieve.rule.negate is None:
        sums = np.bincount(cells.place[sales], np.nan_to_num(sieve.quantities[sales]), len(cells.texts))
        if sums.min() < 0 < sums.max():
            problem = f"has the opposite sign of '{cells.texts[sums.argmin()]}', so only one of them is a sale"
            sieve.ask(header, cells, sales & (cells.place == sums.argmax()), problem)


def _signs(sieve: Sieve, returns: np.ndarray | None) -> None:
    """A ledger writes a sale as a fall in stock; a list of documents may write a return without a sign."""
    sheet, cells = sieve.layout.sheet, sieve.cells["quantity"]
    if returns is None and _SAYS_RETURNS.fullmatch(words_of(sheet.name)):
        returns, sieve.channel = np.ones(sieve.count, bool), "returns"
    if sieve.rule.negate is not None or (returns is None and not re.search("[-(−]", "".join(cells.texts))):
        return
    sold = sieve.quantities[sieve.counted & (True if returns is None else ~returns)]
    if (sold < 0).sum() > (sold > 0).sum():
        if returns is not None:
            sieve.negate(np.ones(sieve.count, bool))
            sieve.note("sales are negative here, as in a stock ledger, so every sign is turned")
        elif (sold < 0).sum() > 2 and squeezed(sheet.name) != "history":
            problem = "has mostly negative quantities, which would be returns. If it is a stock ledger,"
            sieve.fault(f"{problem} {entry_for(sheet, _LEDGER)}")
    elif returns is None and (sold < 0).any() and _SAYS_LEDGER.search(words_of(sheet.name)):
        problem = "has both signs, and no column tells sales from receipts. As it is a stock ledger,"
        sieve.fault(f"{problem} {entry_for(sheet, _LEDGER)}")
    if returns is not None and (sieve.quantities[returns := returns & sieve.counted] >= 0).all() and returns.any():
        sieve.negate(returns)
        sieve.note(f"read {rows_counted(returns.sum())} of returns and credits as negative")


def _corrections(sieve: Sieve) -> None:
    """Some systems book write-offs and found stock as invoice lines with no price."""
    if "price" in sieve.cells and not sieve.layout.is_wide:
        is_free = (as_numbers(sieve.layout, "price", sieve.rule, sieve.table) == 0) & sieve.counted
        if (sieve.quantities[is_free] < 0).sum() > 2 and is_free.sum() * 5 < sieve.counted.sum():
            sieve.leave_out(is_free, "at a price of 0, which in this file are corrections of stock")
