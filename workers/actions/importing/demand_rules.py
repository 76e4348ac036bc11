"""Rules for what tells demand from sales."""

from collections.abc import Collection, Iterator

from domain.columns import is_missing, positions, texts
from domain.company import MasterData
from domain.settings.forecasting import listed_codes
from domain.suggestions import did_you_mean
from persistence.database import Connection
from persistence.facts.inputs import read_input
from workers.actions.importing.rules import Breach, breaches_in


def broken_demand_rules(connection: Connection, master: MasterData, imported: Collection[str]) -> Iterator[Breach]:
    for table in ("stockouts", "promotions"):
        if table in imported:
            rows = read_input(connection, table)
            yield from breaches_in(table, rows, rows["end"] < rows["start"], "end", "is before start")
    skus, items = master.skus, master.items["item"]
    yield from breaches_in("skus", skus, skus["like"] == skus["item"], "like", "is the item itself. Name another")
    unknown = ~is_missing(skus["like"])
    unknown[unknown] = positions(skus["like"][unknown], items) < 0
    yield from breaches_in("skus", skus, unknown, "like", "is not in items")
    # The setting may come before the first items, but once there are some, a code that is not among them is a slip.
    codes = texts(listed_codes(master.settings.get("non_stock_items")) if "settings" in imported and len(items) else ())
    for code in codes[positions(codes, items) < 0]:
        problem = f"for non_stock_items names {code}, which is no item.{did_you_mean(code, items.tolist())}"
        yield Breach("settings", {"name": "non_stock_items"}, "value", problem)
