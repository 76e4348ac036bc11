"""Reads dates as people and spreadsheets write them: 31.03.2027, 3/31/27, 31 Mar 2027, Mar-27, 2027 W13, 46477."""

import re
import unicodedata
from collections.abc import Sequence
from datetime import date, datetime, timedelta

DATE_ORDERS = ("dmy", "mdy", "ymd")
SPREADSHEET_EPOCH = date(1899, 12, 30)

# English, German, French, Spanish, Italian, Portuguese and Dutch, without accents.
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio janeiro januari",
    "february februar fevrier febrero febbraio fevereiro februari",
    "march marz maerz mrz mars marzo marco maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, start=1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
_TIME = re.compile(
    r"(?:t|,? +)(?P<hour>\d{1,2}):(?P<minute>\d\d)(?::(?P<second>\d\d)(?P<fraction>[.,]\d+)?)? ?(?P<half>[ap]m)?"
    r" ?(?P<zone>z|utc|gmt|[-+]\d\d(?::?\d\d)?)?$"
)
_FILLERS = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? |(?<=\d)(st|nd|rd|th)\b|\b(de|of)\b")
_WEEK = r"(?:w|wk|week|cw|kw|semaine|semana)[ ._-]?(?P<week>\d\d?)"
_WEEKS = (
    re.compile(rf"(?P<year>(?:\d\d){{1,2}})[ ,./_-]*{_WEEK}"),
    re.compile(rf"{_WEEK}[ ,./'_-]+(?P<year>(?:\d\d){{1,2}})"),
)
_WEEK_OF = re.compile(r"^(w/?c|w/?b|week (of|commencing|beginning|starting)):? ")
_SERIAL = re.compile(r"[2-7]\d{4}([.,]\d+)?")
_LAST_SHORT_YEAR = 69


def read_date(text: str, *, with_time: bool = False) -> dict[str, str]:
    """The ISO date under each order of its parts that makes sense of it. A month comes back as 2027-03.

    A week is an ISO week, and comes back as its Monday.
    """
    if len(text) > 50:
        return {}
    text = "".join(c for c in unicodedata.normalize("NFKD", text.lower()) if not unicodedata.combining(c))
    if _SERIAL.fullmatch(text):
        seconds = round(float(text.replace(",", ".")) * 86_400)
        moment = datetime.fromordinal(SPREADSHEET_EPOCH.toordinal()) + timedelta(seconds=seconds)
        return dict.fromkeys(DATE_ORDERS, (moment if with_time else moment.date()).isoformat())
    if week := next(filter(None, (form.fullmatch(text) for form in _WEEKS)), None):
        return _whatever_the_order(_monday(week["year"], week["week"]))
    text = _WEEK_OF.sub("", text)
    clock = _TIME.search(text)
    readings = _day_readings(text[: clock.start()] if clock else text)
    return {order: day + _iso_time(clock) for order, day in readings.items()} if clock and with_time else readings


def is_date_heading(text: str) -> bool:
    return any(map(str.isdigit, text)) and bool(read_date(text.strip()))


def _day_readings(text: str) -> dict[str, str]:
    text = re.sub(r"[年月日]|(?<=\d{4})[-_ ]?m(?=\d)", "-", _FILLERS.sub("", text))
    if not re.fullmatch(r"[a-z0-9][a-z0-9 ,./'_-]*", text):
        return {}
    parts = re.findall(r"[a-z]+|\d+", text)
    if len(parts) == 1 and len(text) in (6, 8) and text.isdigit():
        parts = [part for part in (text[:4], text[4:6], text[6:]) if part]
    names = [part for part in parts if part.isalpha()]
    numbers = [part for part in parts if part.isdigit()]
    if names:
        if len(names) > 1 or names[0] not in _MONTHS or len(numbers) not in (1, 2):
            return {}
        if len(numbers) == 1 and len(numbers[0]) < 4 and parts[0].isdigit():  # 15-Mar is a day without its year
            return {}
        year, *day = numbers if len(numbers[0]) == 4 else numbers[::-1]
        return _whatever_the_order(_iso(year, str(_MONTHS[names[0]]), *day))
    if len(numbers) not in (2, 3):
        return {}
    if len(numbers[0]) == 4:
        return _whatever_the_order(_iso(*numbers))
    if len(numbers) == 2:
        return _whatever_the_order(_iso(numbers[1], numbers[0]) if len(numbers[1]) == 4 else None)
    first, second, third = numbers
    readings = {"dmy": _iso(third, second, first), "mdy": _iso(third, first, second), "ymd": _iso(first, second, third)}
    return {order: day for order, day in readings.items() if day}


def _monday(year: str, week: str) -> str | None:
    try:
        return date.fromisocalendar(_full_year(year), int(week), 1).isoformat()
    except ValueError:
        return None


def _full_year(year: str) -> int:
    return int(year) + (0 if len(year) == 4 else 2000 if int(year) <= _LAST_SHORT_YEAR else 1900)


def _whatever_the_order(day: str | None) -> dict[str, str]:
    return dict.fromkeys(DATE_ORDERS, day) if day else {}


def _iso(year: str, month: str, day: str | None = None) -> str | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day or "") > 2:
        return None
    try:
        written = date(_full_year(year), int(month), int(day or 1)).isoformat()
    except ValueError:
        return None
    return written if day else written[:7]


def _iso_time(clock: re.Match[str]) -> str:
    hour = int(clock["hour"])
    if clock["half"] and hour <= 12:
        hour = hour % 12 + (12 if clock["half"] == "pm" else 0)
    zone = clock["zone"] or ""
    if zone:
        zone = "Z" if zone.isalpha() else f"{zone[:3]}:{zone[3:].lstrip(':') or '00'}"
    return f"T{hour:02}:{clock['minute']}:{clock['second'] or '00'}{(clock['fraction'] or '').replace(',', '.')}{zone}"


def likely_orders(texts: Sequence[str]) -> tuple[str, ...]:
    """25/03/27 is taken to end in its year, unless dashes suggest otherwise."""
    return DATE_ORDERS if any(re.match(r"\d\d-\d\d-\d\d\b", text) for text in texts) else DATE_ORDERS[:2]


def is_day_first(joined: str) -> bool:
    """No country writes the month first with points."""
    return "." in joined and "/" not in joined
