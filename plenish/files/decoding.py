"""Turns the bytes of a text file into UTF-8, whatever it was saved in."""

import codecs
import re
from collections.abc import Callable
from itertools import islice

from plenish.files.sheet import Unreadable

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN_PAGES = ("cp1252", "cp1250", "cp850")
_OTHER_PAGES = ["cp1251", "gb18030", "cp932", "cp949", "cp950", "cp1253", "cp1255", "cp1256", "cp874", "cp866"]
# From @ upward, because the second byte of an East Asian character may be any of these.
_FOREIGN_WORD = re.compile(rb"(?<![@-\x7f])[@-\x7f]*+[\x80-\xff][@-\xff]*")
_WORDS_SAMPLED = 2000
_NOT_LATIN = re.compile(
    r"(?![äöüßÄÖÜ]+\b)(?:[^\x00-\x7f]{4}|^[À-ɏ]{2,}$)"  # nothing but accents
    r"|[a-z][À-ÖÙ-Þ]"  # a capital inside a word
    r"|[^\W\d_][^\w\x00-\x7f’‘–—°×´·®™\xa0]+[^\W\d_]"  # a sign inside a word
    r"|[a-z]{3}[¹³]|[¹²³][a-z]|[ƒˆ]"
)


def as_utf8(data: bytes, encoding: str | None, note: Callable[[str], None]) -> bytes:
    """A byte-order mark is believed before the `encoding` given, and so is text that is valid UTF-8."""
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    if marked not in (None, "utf-8"):
        return _decoded(data, marked).encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    if b"\0" in data[:4096] and re.search(rb"[\x01-\x08\x0e-\x19]", data[:4096]):
        raise Unreadable("is neither text nor a workbook. Save it as CSV or .xlsx")
    if _is_utf8(data):
        return data
    if not (chosen := marked or encoding):
        words = list(dict.fromkeys(found[0] for found in islice(_FOREIGN_WORD.finditer(data), _WORDS_SAMPLED)))
        chosen = "utf-8" if _is_partly_utf8(words) else _code_page(words)
        if chosen != "utf-8":
            example = max(words[:20], key=len).decode(chosen, "replace")
            note(f"read as {chosen}, as in '{example}'. If that looks wrong, name the code page with --encoding")
    return _decoded(data, chosen).encode()


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:64]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) * 3 > len(head) and not min(even, odd):
        return "utf-16-le" if odd else "utf-16-be"
    return None


def _is_utf8(data: bytes) -> bool:
    try:
        return data.isascii() or bool(data.decode())
    except UnicodeDecodeError:
        return False


def _is_partly_utf8(words: list[bytes]) -> bool:
    """Legacy text is valid UTF-8 only by chance, so a good share of valid words means that two files were mixed."""
    return sum(map(_is_utf8, words)) * 4 >= len(words)


def _is_japanese(words: list[bytes]) -> bool:
    """Three kana in a row are bytes that no other code page makes a word of."""
    text = b" ".join(words).decode("cp932", "replace")
    return "\ufffd" not in text and bool(re.search("[ぁ-ヶー]{3}", text))


def _code_page(words: list[bytes]) -> str:
    if _is_japanese(words):
        return "cp932"
    for page in _LATIN_PAGES:
        readings = [word.decode(page, "replace") for word in words]
        odd = sum(bool(_NOT_LATIN.search(word)) for word in readings)
        if odd * 20 <= len(words) and not re.search("[\ufffd\u2500-\u25ff]", "".join(readings)):
            return page
    from charset_normalizer import from_bytes

    fits = list(from_bytes(b" ".join(words), cp_isolation=_OTHER_PAGES))
    if len(fits) == 1 or (fits and max(fits[0].coherence - fits[1].coherence, fits[1].chaos - fits[0].chaos) > 0.1):
        return fits[0].encoding
    word = max(words[:20], key=len)
    pages = sorted((fit.encoding for fit in fits), key=_OTHER_PAGES.index)[:4] or _LATIN_PAGES
    shown = ", ".join(f"'{word.decode(page, 'replace')}' in {page}" for page in pages)
    raise Unreadable(f"is not UTF-8, and its code page is unclear: {shown}. Name it with --encoding")


def _decoded(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        row = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise Unreadable(
            f"holds the byte {data[error.start]:#04x}, which is not {encoding}. "
            "Type that text again, or name the file's code page with --encoding",
            row,
        ) from None
