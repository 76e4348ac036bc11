"""Lists that filter, sort and page by the parameters of the address. The macro `ui.table` shows one."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, is_dataclass, replace
from functools import cached_property
from typing import Any

from fastapi import Request

from domain.selection import Page, Window
from plenish.web.display import is_blank, is_number, item_url, order_url, shown, unless_zero, words
from plenish.web.rendering import here

Record = Mapping[str, Any]
_PARAMETERS = ("q", "sort", "page")
_MOST_WORDS, _LONGEST_FILTER, _LONGEST_PAGE_NUMBER = 6, 200, 9


@dataclass(frozen=True)
class Col:
    """A column. One named `item` links to the item's page, and one that is empty on a page is left out."""

    name: str
    label: str | None = None
    write: Callable[[Any], str] = shown
    link: Callable[[Record], str | None] | None = None
    tone: Callable[[Record], str | None] | None = None
    """Marks a cell as good, warn or bad."""
    sortable: bool = True
    minor: bool = False
    """Left out on a narrow screen."""
    wraps: bool = False
    """For prose."""

    @property
    def heading(self) -> str:
        return words(self.name).capitalize() if self.label is None else self.label

    def address(self, row: Record) -> str | None:
        if self.link:
            return self.link(row)
        return item_url(row["item"], row.get("location")) if self.name == "item" and shown(row["item"]) else None


def order_column(side: str) -> Col:
    return Col("order", link=lambda row: order_url(row["order"], side))


DAYS_LATE = Col("days_late", write=unless_zero, tone=lambda _: "bad")


@dataclass(frozen=True)
class Listing:
    request: Request
    prefix: str
    columns: Sequence[Col]
    window: Window
    rows: list[dict[str, Any]]
    total: int

    @cached_property
    def filled_columns(self) -> list[Col]:
        return [c for c in self.columns if any(c.write(row[c.name]) for row in self.rows)]

    @property
    def filter(self) -> str:
        return " ".join(self.window.words)

    @property
    def page(self) -> int:
        return self.window.offset // self.window.limit + 1

    @property
    def pages(self) -> int:
        return max(-(-self.total // self.window.limit), 1)

    @property
    def other_parameters(self) -> dict[str, str]:
        own = (f"{self.prefix}q", f"{self.prefix}page")
        return {name: value for name, value in self.request.query_params.items() if name not in own}

    def is_numeric(self, column: Col) -> bool:
        return any(is_number(row[column.name]) for row in self.rows)

    def address(self, **changes: Any) -> str:
        return here(self.request, **{f"{self.prefix}{name}": value for name, value in changes.items()})

    def sorted_by(self, column: Col) -> str:
        """Numbers begin with the largest, and a second click turns the order round."""
        descending = not self.window.descending if self.window.sort == column.name else self.is_numeric(column)
        return self.address(sort=f"{'-' * descending}{column.name}", page=None)


def listing(request: Request, source: Any, columns: Iterable[Col | str], *, name: str = "", size: int = 50) -> Listing:
    """`source` is a function from a Window to a Page, which is how a long list stays in the database.

    A frame, or a list of mappings or dataclasses, is paged in memory. Lists on one page each need their own `name`.
    """
    described = [Col(column) if isinstance(column, str) else column for column in columns]
    prefix = f"{name}_" if name else ""
    text, sort, page = (request.query_params.get(f"{prefix}{key}", "") for key in _PARAMETERS)
    number = max(int(page), 1) if page.isascii() and page.isdigit() and len(page) <= _LONGEST_PAGE_NUMBER else 1
    window = replace(
        window_for(text, size),
        sort=next((column.name for column in described if column.sortable and column.name == sort.lstrip("-")), None),
        descending=sort.startswith("-"),
        offset=(number - 1) * size,
    )
    read = source if callable(source) else lambda wanted: _page_in_memory(source, described, wanted)
    found = read(window)
    if found.total and not found.rows:  # the list has shrunk since the address was made
        window = replace(window, offset=(found.total - 1) // size * size)
        found = read(window)
    return Listing(request, prefix, described, window, found.rows, found.total)


def is_about_a_list(parameter: str) -> bool:
    return parameter.rpartition("_")[2] in _PARAMETERS


def window_for(text: str, size: int) -> Window:
    """The first rows that match what was typed."""
    return Window(tuple(text[:_LONGEST_FILTER].split()[:_MOST_WORDS]), limit=size)


def _page_in_memory(source: Any, columns: Sequence[Col], window: Window) -> Page:
    is_frame = hasattr(source, "to_dict")

    def cells(name: str) -> list[Any]:
        if is_frame:
            return list(source[[name]].to_dict("list")[name])
        return [_as_record(row)[name] for row in source]

    places = list(range(len(source)))
    written = [[column.write(cell).casefold() for cell in cells(column.name)] for column in columns if window.words]
    for word in map(str.casefold, window.words):
        places = [place for place in places if any(word in texts[place] for texts in written)]
    page = window.of(places, [None if is_blank(cell) else cell for cell in cells(window.sort)] if window.sort else ())
    rows = source.iloc[page].to_dict("records") if is_frame else [_as_record(source[place]) for place in page]
    return Page(rows, len(places))


def _as_record(row: Any) -> dict[str, Any]:
    return vars(row) if is_dataclass(row) else row
