"""Names and codes that were probably mistyped."""

from collections.abc import Iterable
from difflib import get_close_matches
from unicodedata import normalize


def did_you_mean(unknown: str, known: Iterable[str]) -> str:
    """A sentence naming the nearest known name, with a space before it; empty if none is near."""
    by_folded = {name.casefold(): name for name in known}
    nearest = get_close_matches(unknown.casefold(), by_folded, n=1)
    return f" Did you mean '{by_folded[nearest[0]]}'?" if nearest else ""


def look_alikes(codes: Iterable[str]) -> list[list[str]]:
    """Each set of codes that differ only in letter case or width, a final point, or leading zeros."""
    first: dict[str, str] = {}
    alike: dict[str, list[str]] = {}
    for code in codes:
        bare = normalize("NFKC", code).casefold().lstrip("0").rstrip(".")
        if (other := first.setdefault(bare, code)) != code:
            alike.setdefault(bare, [other]).append(code)
    return sorted(map(sorted, alike.values()))
