"""Divides a cell that holds several things, such as `[K200] Plum sauce` or `Parts:K200`."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from plenish.files.sheet import Cells


@dataclass(frozen=True)
class Template:
    """`[{item}] {description}` has two fields, and three texts around them. A field without a name is dropped."""

    fields: list[str]
    around: list[str]

    def parts_of(self, text: str) -> dict[str, str] | None:
        """Each field ends where the text after it is first met."""
        first, *between, last = self.around
        if not (text.startswith(first) and text.endswith(last) and len(text) >= len(first + last)):
            return None
        rest, parts = text[len(first) : len(text) - len(last)], []
        for separator in between:
            part, found, rest = rest.partition(separator)
            if not found:
                return None
            parts.append(part)
        return {field: part.strip() for field, part in zip(self.fields, [*parts, rest], strict=True) if field}


def read_template(text: str) -> Template:
    pieces = re.split(r"\{(\w*)\}", text)
    if not any(pieces[1::2]) or not all(pieces[2:-1:2]):
        raise ValueError("must name columns in braces, with something between them: '{item} - {description}'")
    return Template(pieces[1::2], pieces[::2])


def split_cells(cells: Cells, column: str, templates: Sequence[str]) -> dict[str, Cells]:
    """The column and those that are split off it. A cell that fits no template stays whole."""
    forms = list(map(read_template, templates))
    parts = [next(filter(None, (form.parts_of(text) for form in forms)), {}) for text in cells.texts]
    split = {field: cells.rewritten([p.get(field, "") for p in parts]) for form in forms for field in form.fields}
    split[column] = cells.rewritten([p.get(column, text) for p, text in zip(parts, cells.texts, strict=True)])
    return {field: values for field, values in split.items() if field}


def last_parts(paths: Sequence[str]) -> list[str]:
    """Bolt for Parts:Bolt; but Shirt:Small and Coat:Small stay apart."""
    names = {path: path.split(":") for path in paths}
    endings = Counter(tuple(parts[-count:]) for parts in names.values() for count in (1, 2) if count <= len(parts))

    def shortest(path: str) -> str:
        return next((":".join(names[path][-n:]) for n in (1, 2) if endings[tuple(names[path][-n:])] == 1), path)

    return list(map(shortest, paths))
