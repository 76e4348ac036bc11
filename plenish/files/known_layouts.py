"""The exports of other systems. Each is a mapping in the folder layouts, recognised by its headers."""

import tomllib
from functools import cache
from pathlib import Path
from typing import Any

from plenish.files.mapping import Rule, fits, has_headers
from plenish.files.sheet import Sheet


@cache
def known_layouts() -> list[dict[str, Any]]:
    """In the order in which they are tried. One that is `like` another states only what differs."""
    layouts = []
    for path in sorted(Path(__file__).with_name("layouts").glob("*.toml")):
        entries = {entry["layout"]: entry for entry in tomllib.loads(path.read_text("utf-8"))["file"]}
        for entry in entries.values():
            base = entries[entry.pop("like")] if "like" in entry else {}
            merged = {key: base[key] | own for key, own in entry.items() if isinstance(own, dict) and key in base}
            whole = {"only_listed": True} | base | entry | merged
            layouts.append(whole | {"headers": [h if isinstance(h, list) else [h] for h in whole["headers"]]})
    return layouts


def layout_headers() -> list[str]:
    return [header for layout in known_layouts() for choices in layout["headers"] for header in choices if header]


def with_layout(sheet: Sheet, rule: Rule) -> Rule:
    """The sheet's layout, under what the user said. A user who names columns or another table knows better,
    unless they name the layout too."""
    named = [layout for layout in known_layouts() if layout["layout"] == rule.layout] if rule.layout else []
    for layout in () if rule.skip else named if rule.mapped else known_layouts():
        is_allowed = rule.table in (None, layout.get("table")) and fits(sheet.file, layout.get("name", "*"))
        if is_allowed and has_headers(sheet.header, layout["headers"], layout.get("without", ())):
            return Rule.model_validate(layout).under(rule)
    return rule
