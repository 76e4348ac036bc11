"""The cards and the batch of each kanban loop."""

import math

from domain.changes import RowChange
from domain.columns import texts
from domain.entities.shop_floor import KanbanLoop
from domain.views.shop_floor import KanbanSize
from engine.lean import kanban_card_count
from engine.numerics.rounding import up
from engine.order_quantity.lot_costs import economic_lot
from persistence.facts.entities import load_entities
from workers.loading.naming import require_known
from workers.studies.costs import holding_costs, setup_costs
from workers.studies.next_step import NextStep
from workers.studies.outlook import Outlook
from workers.studies.shop_floor.usage import usage_over


def size_kanban(outlook: Outlook, days: int, item: str | None, location: str | None) -> list[KanbanSize]:
    network, times, skus = outlook.network, outlook.times, outlook.network.skus
    require_known(network, item=item, location=location)
    loops = load_entities(outlook.connection, KanbanLoop, item=item, location=location)
    rows = network.rows_named(texts(loop.item for loop in loops), texts(loop.location for loop in loops))
    unknown = [f"{loop.item} at {loop.location}" for loop, row in zip(loops, rows, strict=True) if row < 0]
    outlook.note("Nothing stocks or needs these, so their loops are left out", unknown)
    loops, rows = [loop for loop, row in zip(loops, rows, strict=True) if row >= 0], rows[rows >= 0]

    days = min(days, times.horizon + 1)
    calendar = times.calendar[rows]
    used, yearly = usage_over(outlook, rows, days)
    daily = used / times.rank_of(calendar, days).clip(1)
    lead_time = times.rank_of(calendar, times.arrival(rows, 0)) - times.rank_of(calendar, 0)
    batches = economic_lot(yearly, setup_costs(outlook)[rows], holding_costs(outlook)[rows])
    sizes = []
    for loop, row, rate, lead, batch in zip(loops, rows, daily, lead_time, batches, strict=True):
        loop_days, container = lead if loop.loop_days is None else loop.loop_days, float(loop.container_quantity)
        count = kanban_card_count(
            demand_rate=rate,
            loop_lead_time=loop_days,
            container_quantity=container,
            safety_fraction=loop.safety_fraction,
        )
        sizes.append(
            KanbanSize(
                **vars(count),
                item=loop.item,
                location=loop.location,
                daily_usage=rate,
                loop_days=loop_days,
                container_quantity=container,
                current_cards=loop.cards,
                change=None if loop.cards is None else count.cards - loop.cards,
                stock_value=count.stock_ceiling * skus["unit_cost"][row],
                batch_size=batch,
                batch_cards=None if math.isnan(batch) else max(int(up(batch / container)), 1),
            )
        )
    return sizes


def run_by_cards(sizes: list[KanbanSize]) -> NextStep:
    """The plan orders a container whenever one is empty, so stock and orders never exceed the cards."""
    changes = []
    for size in sizes:
        sku, container = {"item": size.item, "location": size.location}, size.container_quantity
        changes.append(RowChange("kanban_loops", sku | {"cards": size.cards}, "change"))
        if size.cards:
            fields = {"policy": "qr", "lot_rule": "fixed", "lot_size": container, "order_level": None}
            changes.append(RowChange("skus", sku | fields | {"order_point": round((size.cards - 1) * container, 6)}))
    return NextStep("The cards of the kanban loops", changes)
