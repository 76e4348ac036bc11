"""Reads numbers as people write them: 1.250,5 and $1,250.50, (12) and 12-, 95%."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal

from plenish.files.options import DECIMAL_MARKS
from plenish.files.sheet import Typed

CURRENCY = (
    r"(?:US|[ACR]|NZ|HK|S)?\$|[€£¥₹₩₽₺₪฿₫₴]|kr\.?|Fr\.?|Rs\.?|zł|Kč|Ft"
    r"|USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|BRL|MXN|ZAR|SGD|HKD|KRW|TRY"
)

_DRESSED = re.compile(
    rf"(?P<before>(?:[-+( ]|{CURRENCY})*)(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?[.,]?)(?P<power>[eE][-+]?\d{{1,2}})?"
    rf"(?P<after>(?:[-%) ]|{CURRENCY})*)"
)
_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'"})


def _digits_pattern(mark: str, other: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}(?P<gap>[{other}' ])\d{{3}}(?:(?P=gap)\d{{3}})*"
    lakhs = rf"[1-9]\d?(?:[{other}]\d\d)+[{other}]\d{{3}}"
    return re.compile(rf"(?P<whole>\d*|{thousands}|{lakhs})(?:[{mark}](?P<fraction>\d*))?")


_DIGITS = {"point": _digits_pattern(".", ","), "comma": _digits_pattern(",", ".")}


@dataclass(frozen=True)
class WrittenNumber:
    readings: dict[str, str]
    """The plain number under each decimal mark that makes sense of it."""
    currency: str = ""
    is_percent: bool = False


def read_number(text: str) -> WrittenNumber:
    if isinstance(text, Typed):
        return WrittenNumber(dict.fromkeys(DECIMAL_MARKS, str(text)))
    parts = _DRESSED.fullmatch(unicodedata.normalize("NFKC", text).translate(_SIGNS)) if len(text) < 400 else None
    if not parts:
        return WrittenNumber({})
    around = parts["before"] + "n" + parts["after"]
    currencies = re.findall(CURRENCY, around)
    signs = re.sub(rf"{CURRENCY}| ", "", around)
    is_percent = "%" in signs
    signs = signs.replace("%", "", 1)
    if signs not in ("n", "+n", "-n", "n-", "(n)") or len(currencies) + is_percent > 1:
        return WrittenNumber({})
    readings = {}
    for mark, pattern in _DIGITS.items():
        if digits := pattern.fullmatch(parts["digits"]):
            whole = re.sub(r"\D", "", digits["whole"])
            number = Decimal(f"{whole or 0}.{digits['fraction'] or 0}{parts['power'] or ''}")
            number = number.scaleb(-2) if is_percent else number
            readings[mark] = f"{(number if signs in ('n', '+n') else -number).normalize():f}"
    return WrittenNumber(readings, "".join(currencies), is_percent)
