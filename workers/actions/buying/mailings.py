"""Keeps track of the purchase orders that were mailed, so that none goes out twice unasked."""

from collections.abc import Callable

from domain.errors import PlenishError
from domain.views.buying import PurchaseOrder
from persistence.database import Database
from persistence.scenarios import is_scenario
from persistence.workbench.orders import add_mailing, mailings_of


def mail_once(database: Database, order: PurchaseOrder, to: str, send: Callable[[], None], *, again: bool) -> None:
    """No transaction waits for the mail server, so an order is noted once the server has taken it."""
    number, vendor = order.order or "", order.vendor or ""
    with database.read() as connection:
        if is_scenario(connection):
            raise PlenishError("This is a scenario, so nothing is mailed from it.")
        sent = {(row["vendor"], row["revision"], row["recipient"]) for row in mailings_of(connection, [number])}
    if (vendor, order.revision, to) in sent and not again:
        raise PlenishError(f"{number} has already been mailed to {to}, and has not changed since.")
    send()
    with database.write() as connection:
        add_mailing(connection, number, vendor, order.revision, to)
