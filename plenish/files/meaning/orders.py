"""Keeps what is still open of order lines."""

import re

import numpy as np

from plenish.files import other_names
from plenish.files.headers import listed
from plenish.files.meaning import vocabulary as words
from plenish.files.meaning.sieve import Sieve
from plenish.files.meaning.statuses import by_status, refuse_stray_words
from plenish.files.sheet import Cells, squeezed


def sift_open_lines(sieve: Sieve) -> None:
    is_sale = sieve.table == "sales_orders"
    by_status(sieve, ("void", "draft", "returned", "done", *(("shipped", "billed") if is_sale else ())))
    for header, cells in sieve.columns(words.DONE_HEADER):
        sieve.leave_ticked(header, cells)
    if is_sale:
        for header, cells in sieve.columns(words.KIND_HEADER, words.MAYBE_KIND_HEADER):
            sieve.leave_values(header, cells, cells.where(re.compile(r"(?i)quot|estimate|return|credit").search))
    if squeezed(sieve.layout.headers.get("quantity", "")) not in listed(other_names.STILL_OPEN):
        sieve.take_off("shipped" if "shipped" in sieve.cells else "delivered")
        sieve.take_off("cancelled")
        if sieve.rule.layout and not {"delivered", "shipped"} & set(sieve.cells):
            sieve.caution("has no quantity delivered so far, so the whole of each open line is still expected")
    refuse_stray_words(sieve)
    _number_lines(sieve)


def _number_lines(sieve: Sieve) -> None:
    """Lines without numbers are counted within their order. The same item twice stays a fault: it may be a copy."""
    if "line" in sieve.cells or len(sieve.cells["order"].texts) == sieve.count:
        return
    orders = sieve.cells["order"].codes().place
    same = np.column_stack([orders, *(sieve.cells[n].place for n in ("item", "due", "location") if n in sieve.cells)])
    is_ours = all(name == header for name, header in sieve.layout.headers.items())
    if not is_ours and (sieve.rule.layout or len(np.unique(same[sieve.counted], axis=0)) == sieve.counted.sum()):
        sieve.cells["line"] = Cells.counting(orders.tolist())
        sieve.note("numbered the lines of each order as they stand. Import the next export with --replace")
