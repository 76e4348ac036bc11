"""The menu, to which each page adds itself."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Literal, get_args

Section = Literal["Daily", "Plan", "Make", "Analyse", "Data"]


@dataclass(frozen=True, order=True)
class Entry:
    place: int
    label: str
    path: str
    also: tuple[str, ...]
    needs: tuple[str, ...]


@dataclass(frozen=True)
class Menu:
    sections: dict[Section, list[Entry]]
    without_data: list[Entry]
    """These are folded away."""


_ENTRIES: dict[Section, set[Entry]] = {section: set() for section in get_args(Section)}


def in_navigation(
    section: Section, label: str, path: str, place: int, *, also: tuple[str, ...] = (), needs: tuple[str, ...] = ()
) -> None:
    """A lower `place` comes first. The entry is marked on its path, on those below it, and on those in `also`.

    A page that `needs` tables stays out of the way while none of them is in use.
    """
    _ENTRIES[section].add(Entry(place, label, path, also, needs))


def needed_tables() -> tuple[str, ...]:
    return tuple(sorted({table for entries in _ENTRIES.values() for entry in entries for table in entry.needs}))


def menu(in_use: Collection[str]) -> Menu:
    found = Menu({}, [])
    for section, entries in _ENTRIES.items():
        for entry in sorted(entries):
            has_data = not entry.needs or any(table in in_use for table in entry.needs)
            (found.sections.setdefault(section, []) if has_data else found.without_data).append(entry)
    return found


def current_entry(path: str) -> Entry | None:
    above = [
        entry
        for entries in _ENTRIES.values()
        for entry in entries
        if any(path == own or path.startswith(f"{own}/") for own in (entry.path, *entry.also))
    ]
    return max(above, key=lambda entry: len(entry.path), default=None)
