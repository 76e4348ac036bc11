"""Checks that the ledger, the order lines and the stored plan keep their invariants."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from domain.columns import Columns, take
from domain.lots import Lot
from domain.quantity import format_micros
from engine.mrp import plan_network
from engine.network import Network
from persistence.database import Connection, Database
from persistence.facts.ledger import unbalanced_skus
from persistence.facts.line_audit import wrongly_fulfilled, wrongly_open
from persistence.facts.lots import unbalanced_lots
from persistence.facts.order_lines import OrderLine, SalesLine, SupplyLine
from persistence.planned.digests import Digests
from persistence.planned.finite import plan_is_finite
from persistence.planned.plans import load_exceptions, load_planned_orders
from persistence.sql.forms import as_rows
from persistence.work.changes import plan_state
from workers.loading.network import load_network
from workers.loading.plan_inputs import load_plan_inputs
from workers.planning.finite import plan_finite


@dataclass(frozen=True)
class Audit:
    """The outcome of `check`."""

    checked: list[str]
    """The invariants that were tested."""
    skipped: list[str]
    """What could not be tested, and why."""
    findings: list[str]
    """Each place where one is broken."""


def audit(database: Database) -> Audit:
    with database.read() as connection:
        report = Audit(["Every stock balance equals the sum of its ledger entries"], [], _ledger_findings(connection))
        report.checked.append("Every lot equals the sum of its ledger entries, so the lots add up to the balance")
        report.findings.extend(_lot_findings(connection))
        report.checked.append("Every open quantity is what was ordered less the shipments or receipts in the ledger")
        report.findings.extend(_order_findings(connection, SalesLine, "Sales", "shipped"))
        report.findings.extend(_order_findings(connection, SupplyLine, "Supply", "received"))
        state = plan_state(connection)
        if not state.today:
            report.skipped.append("There is no plan to check yet")
        elif state.is_stale(state.today):
            report.skipped.append("The plan is older than the last import or event; run `plenish plan` first")
        else:
            network, orders = load_network(connection), load_planned_orders(connection)
            inputs = load_plan_inputs(connection, network, state.today)
            fresh = plan_finite(connection, inputs).plan if plan_is_finite(connection) else plan_network(inputs)
            report.checked.append(
                "Every planned order is above zero, and is released from today on and by its due date"
            )
            report.findings.extend(_impossible_orders(network, orders, np.datetime64(state.today)))
            report.checked.append("The stored orders and exceptions equal a plan made afresh")
            report.findings.extend(_differences(network, "planned orders", orders, fresh.orders))
            report.findings.extend(_differences(network, "exceptions", load_exceptions(connection), fresh.exceptions))
    return report


def _ledger_findings(connection: Connection) -> list[str]:
    skus = unbalanced_skus(connection)
    return [
        f"{item} at {location}: the balance differs from the ledger by {format_micros(difference)}"
        for item, location, difference in zip(skus["item"], skus["location"], skus["difference"], strict=True)
    ]


def _lot_findings(connection: Connection) -> Iterator[str]:
    for row in as_rows(unbalanced_lots(connection)):
        lot, difference = Lot(row["lot"], row["expires"]), format_micros(row["difference"])
        yield f"{row['item']} at {row['location']}: {lot} differs from the ledger by {difference}"


def _order_findings(connection: Connection, side: type[OrderLine], name: str, moved: str) -> Iterator[str]:
    lines = wrongly_open(connection, side.table)
    for order, line, *quantities in zip(*(column.tolist() for column in lines.values()), strict=True):
        left, total, fulfilled = map(format_micros, quantities)
        yield f"{name} order {order}, line {line}: {left} is open, but {fulfilled} of {total} has been {moved}"
    for order, on_lines, in_ledger in wrongly_fulfilled(connection, side.table):
        yield (
            f"{name} order {order}: its lines count {format_micros(on_lines)} as {moved}, and the ledger "
            f"{format_micros(in_ledger)}, so its open quantity is wrong"
        )


def _impossible_orders(network: Network, orders: Columns, today: np.datetime64) -> list[str]:
    backwards = (orders["release"] > orders["due"]) & (orders["days_late"] == 0)
    wrong = take(orders, (orders["quantity"] <= 0) | (orders["release"] < today) | backwards)
    return [
        f"{_name(network, sku_id)}: an order of {format_micros(quantity)} is released {release} and due {due}"
        for sku_id, quantity, release, due in zip(
            *(wrong[n] for n in ("sku_id", "quantity", "release", "due")), strict=True
        )
    ]


def _differences(network: Network, what: str, stored: Columns, fresh: Columns) -> list[str]:
    sku_ids = np.union1d(stored["sku_id"], fresh["sku_id"])
    differing = sku_ids[Digests(sku_ids, stored).whole != Digests(sku_ids, fresh).whole]
    return [
        f"{_name(network, sku)}: the stored {what} differ from a fresh plan; run `plan --full`" for sku in differing
    ]


def _name(network: Network, sku_id: int) -> str:
    row = network.rows_of(np.array([sku_id]))[0]
    return network.name(row) if row >= 0 else f"The removed SKU {sku_id}"
