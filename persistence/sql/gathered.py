"""Reads a column that the database has gathered into one array, because drivers are slow for each value."""

import json
from datetime import date

import numpy as np

from domain.columns import MISSING, texts

_NO_DATE = '"0000-01-01"'
_QUOTED_DATE = np.dtype({"names": ["date"], "formats": ["S10"], "offsets": [2], "itemsize": len(_NO_DATE) + 1})


def from_gathered(array: str, count: int, dtype: str) -> np.ndarray:
    """A column from its array in text."""
    if not count:
        return np.zeros(0, dtype)
    first = array[1 : array.find(",")]
    if count > 1 and len(array) == (len(first) + 1) * count + 1 and array == f"[{f'{first},' * (count - 1)}{first}]":
        return np.repeat(from_gathered(f"[{first}]", 1, dtype), count)
    match dtype:
        case "i8":
            return np.fromstring(array[1:-1].replace("null", str(MISSING)), np.int64, sep=",")
        case "?":
            return np.fromstring(array[1:-1].replace("null", "0"), np.int64, sep=",") != 0
        case "f8":
            return np.fromstring(array[1:-1].replace("null", "nan").replace('"', ""), np.float64, sep=",")
        case "M8[D]":
            dates = np.frombuffer(array.replace("null", _NO_DATE).encode(), _QUOTED_DATE, count)["date"].astype(dtype)
            dates[dates < np.datetime64(date.min)] = "NaT"
            return dates
    return texts(json.loads(array)).astype(dtype, copy=False)
