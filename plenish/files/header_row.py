"""Finds the header among the first rows of a sheet."""

from collections.abc import Iterable, Sequence

from domain.written_dates import is_date_heading
from plenish.files.headers import every_column_name, squeezed, without_unit
from plenish.files.sheet import Findings

HEAD_ROWS = 60
"""The header is looked for in this many rows."""
_SAYS_SO = "Column Name:"
"""ERPNext's templates have a row of labels above it, which may look more like a header."""


class HeaderFinder:
    """Tells the header from the titles above it: it is the row with the most known names."""

    def __init__(self, mapped: Iterable[str], findings: Findings) -> None:
        self._known, self.findings = every_column_name().union(map(squeezed, mapped)), findings

    def score(self, row: Sequence[str]) -> tuple[int, float, int]:
        filled = [cell for cell in row if cell.strip()]
        known = {squeezed(without_unit(cell[:100])) for cell in filled} & self._known
        months = sum(map(is_date_heading, filled)) if known and len(filled) > 2 else 0
        count = len(known) + min(months // 3, 2)
        return count, count / (len(filled) or 1), 0 if known else len(filled)

    def header_row(self, rows: Sequence[Sequence[str]]) -> int | None:
        if named := [number for number, row in enumerate(rows) if _SAYS_SO in row]:
            return named[0]
        scores = [self.score(row) for row in rows]
        if not any(map(any, scores)):
            return None
        most = max(score[0] for score in scores)
        best = scores.index(max(scores))
        # One known word in a row of data must not make it the header, and the rows above it a title.
        width = sum(bool(cell.strip()) for cell in rows[best])
        as_wide = (n for n, row in enumerate(rows) if sum(bool(cell.strip()) for cell in row) >= width)
        return best if most > 1 or width == 1 else next(as_wide)

    def note_title(self, source: str, above: Sequence[Sequence[str]]) -> str:
        if titles := [text for row in above if (text := " ".join(" ".join(row).split()))]:
            more = f" and {len(titles) - 1} more" if len(titles) > 1 else ""
            self.findings.note(source, f"passed over what stands above the header: '{titles[0][:60]}'{more}")
        return " ".join(titles)[:1000]
