"""Says what an import closes, zeroes and opens again."""

from collections.abc import Collection, Iterator, Sequence

from domain.columns import Columns, row_count, stack, take, texts
from domain.quantity import format_micros
from domain.tables import input_tables
from domain.wording import some_of
from persistence.database import Connection
from persistence.facts.inputs import read_input
from persistence.facts.order_lines import changed_by_events
from workers.actions.importing.comparing import COUNTED_TABLES, ORDER_TABLES, matching_rows
from workers.actions.importing.incoming import Incoming
from workers.actions.importing.old_news import OldNews


def what_goes(
    connection: Connection, merged: Sequence[Incoming], replaced: Collection[str], spared: Collection[tuple[str, str]]
) -> Iterator[str]:
    """Call it before anything is written. The `spared` supply lines are told of elsewhere."""
    for name in (name for name in COUNTED_TABLES if name in replaced):
        key, held = input_tables()[name].key, read_input(connection, name)
        parts = [part.columns for part in merged if part.table.name == name and part.standing != "closing"]
        listed = [{column: part[column] for column in key} for part in parts]
        if name == "supply_orders":
            listed.append({column: texts(line[place] for line in spared) for place, column in enumerate(key)})
        gone = take(held, (held["quantity"] != 0) & (matching_rows(held, stack(listed), key) < 0))
        if count := row_count(gone):
            what = "zeroes {:,} balance{}" if name == "stock" else "closes {:,} line{}"
            yield f"{name}: --replace {what.format(count, 's' * (count != 1))} not in the file: {_named(gone)}"


def what_reopens(connection: Connection, merged: Sequence[Incoming], old_news: OldNews) -> Iterator[str]:
    """Call it before anything is written. A file that is older than the events would count their pieces twice."""
    for part in (part for part in merged if part.table.name in ORDER_TABLES and part.is_given):
        given = take(part.columns, part.sound)
        held = changed_by_events(connection, part.table.name, given["order"])
        places = matching_rows(held, given, part.table.key).tolist()
        raised = [
            f"{order} line {line} (from {format_micros(left)} to {format_micros(int(given['quantity'][place]))})"
            for order, line, left, place in zip(
                held["order"], held["line"], held["quantity"].tolist(), places, strict=True
            )
            if place >= 0 and given["quantity"][place] > left
            if "quantity" not in old_news.kept.get((part.table.name, order, line), ())
        ]
        if raised:
            yield (
                f"{part.table.name}: the file opens more than events had left open. "
                f"Check that it is newer than their deliveries and cancellations: {some_of(sorted(raised))}"
            )


def _named(rows: Columns) -> str:
    amounts = [
        f"{format_micros(quantity)} {item} at {location}"
        for quantity, item, location in zip(rows["quantity"].tolist(), rows["item"], rows["location"], strict=True)
    ]
    if "order" in rows:
        amounts = [f"{o} line {n} ({what})" for o, n, what in zip(rows["order"], rows["line"], amounts, strict=True)]
    return some_of(amounts)
