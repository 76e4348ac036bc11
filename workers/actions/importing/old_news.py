"""What a file says of an order line for the second time must not undo the events in between."""

import json
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from domain.columns import take, texts
from domain.wording import some_of
from persistence.database import Connection
from persistence.facts.order_lines import ORDER_SIDES, OrderLine, changed_since_import, load_lines, store_lines
from persistence.sql.forms import as_rows
from workers.actions.importing.comparing import matching_rows
from workers.actions.importing.incoming import Incoming

Key = tuple[str, str, str]
"""Table, order and line."""


@dataclass
class OldNews:
    """The fields of imported lines that stay as events left them, because the file has not changed them."""

    kept: dict[Key, dict[str, Any]] = field(default_factory=dict)

    @classmethod
    def before(cls, connection: Connection, merged: Sequence[Incoming], *, is_whole: bool) -> "OldNews":
        news = cls()
        for part in (part for part in merged if part.table.name in ORDER_SIDES):
            given = take(part.columns, part.sound)
            if lines := changed_since_import(connection, ORDER_SIDES[part.table.name], given["order"]):
                held = {name: texts(getattr(line, name) for line in lines) for name in part.table.key}
                places = matching_rows(held, given, part.table.key)
                rows = iter(as_rows(take({name: given[name] for name in part.given}, places[places >= 0])))
                for line in (line for line, place in zip(lines, places, strict=True) if place >= 0):
                    row = {"quantity": 0} if part.standing == "closing" else next(rows)
                    news.kept[part.table.name, line.order, line.line] = _kept(line, row, is_whole)
        return news

    @property
    def notes(self) -> list[str]:
        names = defaultdict(list)
        for table, order, line in (key for key, kept in self.kept.items() if len(kept) > 1):
            names[table].append(f"{order} line {line}")
        return [
            f"{table}: the file says the same as before of lines that events have changed since, so those changes "
            f"stand: {some_of(sorted(lines))}. To go back to the file, import it with --replace"
            for table, lines in names.items()
        ]

    def restore(self, connection: Connection) -> None:
        """Call it once the import is written."""
        for table, side in ORDER_SIDES.items():
            if orders := {order for name, order, _ in self.kept if name == table}:
                lines = (
                    line for line in load_lines(connection, side, orders) if (table, line.order, line.line) in self.kept
                )
                store_lines(connection, [replace(line, **self.kept[table, line.order, line.line]) for line in lines])


def _kept(line: OrderLine, row: dict[str, Any], is_whole: bool) -> dict[str, Any]:
    earlier = json.loads(line.as_imported or "{}")
    said = json.loads(json.dumps({name: row[name] for name in earlier if name in row}, default=str))
    same = () if is_whole else (name for name in said if said[name] == earlier[name])
    kept = {name: getattr(line, name) for name in same if row[name] != getattr(line, name)}
    return kept | {"as_imported": json.dumps(earlier | said)} | ({"total": line.total} if "quantity" in kept else {})
