"""Sums up each SKU's exceptions, so that SKUs can be ranked without reading them."""

import numpy as np

from domain.columns import MISSING, Columns, coalesce, positions, take, texts
from domain.quantity import MAX_MICROS
from domain.results.plan import TROUBLE_CODES


def trouble_totals(sku_ids: np.ndarray, exceptions: Columns) -> Columns:
    """For each of the sorted `sku_ids`: how many troubles and how much advice, their values, what is missing, and when.

    A shortage and the late orders behind it tell of the same pieces, so what is missing is the largest sum of one code.
    """
    count, place = len(sku_ids), np.searchsorted(sku_ids, exceptions["sku_id"])
    code = positions(exceptions["code"], texts(TROUBLE_CODES))
    advice = np.bincount(place[code < 0], minlength=count)
    values = np.full((2, count), MISSING)
    np.maximum.at(values, ((code < 0).astype(np.int64), place), exceptions["value"])
    found = take({name: exceptions[name] for name in ("date", "days", "quantity")}, code >= 0)
    place, code = place[code >= 0], code[code >= 0]

    width, quantity = len(TROUBLE_CODES), np.abs(coalesce(found["quantity"], 0))
    by_code = np.bincount(place * width + code, quantity, count * width).reshape(count, width)
    dated = ~np.isnat(found["date"])
    day, until, since = found["date"].view(np.int64)[dated], np.full(count, MISSING), np.full(count, MISSING)
    since[place[dated]] = day
    np.minimum.at(since, place[dated], day)
    np.maximum.at(until, place[dated], day + coalesce(found["days"], 0)[dated])
    return {
        "troubles": np.bincount(place, minlength=count),
        "advice": advice,
        "trouble_value": values[0],
        "advice_value": values[1],
        "trouble_quantity": by_code.max(axis=1).clip(max=MAX_MICROS).astype(np.int64),
        "trouble_from": since.view("datetime64[D]"),
        "trouble_until": until.view("datetime64[D]"),
    }
