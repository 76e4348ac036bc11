"""What the command line, the web and the API read just as it is stored. No query object passes this module."""

from datetime import date

from domain.columns import Columns
from domain.selection import Page, Window
from persistence.database import Connection
from persistence.facts.entities import load_entities
from persistence.facts.event_log import count_entries
from persistence.facts.inputs import holds_data, last_sku_id
from persistence.planned.results import first_release, read_filtered, select_releases
from persistence.sql.paging import read_page
from persistence.work.changes import plan_state
from persistence.work.job_requests import FAILED
from persistence.work.outbox import read_outbox
from persistence.work.runs import holds_only_the_demo, last_event_number
from persistence.workbench import overviews
from persistence.workbench.agenda import (
    Agenda,
    page_of_firm_orders,
    read_agenda,
    to_release,
)
from persistence.workbench.browsing import browse, can_browse, page_of_skus
from persistence.workbench.codes import matching_codes, tables_in_use
from persistence.workbench.item import bill_rows, item_named, summaries_of_item
from persistence.workbench.overviews import proposal_counts
from persistence.workbench.planned_orders import MOST_SORTED_SINGLY, page_of_planned_orders, sorts_by_sku
from persistence.workbench.stamp import data_stamp


def first_releases(connection: Connection, today: date) -> Columns:
    """The planned orders of the first day that has any."""
    return read_filtered(connection, select_releases(first_release(connection) or today), None, None)


def page_of_bill(connection: Connection, window: Window, item: str, *, where_used: bool) -> Page:
    return read_page(connection, bill_rows(item, where_used=where_used), window)


def page_of_proposals(connection: Connection, window: Window, kind: str) -> Page:
    return read_page(connection, overviews.proposal_rows(kind), window)


def page_of_purchase_orders(connection: Connection, window: Window) -> Page:
    return read_page(connection, overviews.purchase_order_rows(), window)


def page_of_resources(connection: Connection, window: Window) -> Page:
    return read_page(connection, overviews.resource_rows(), window)


def page_of_vendors(connection: Connection, window: Window, day: date) -> Page:
    return read_page(connection, overviews.vendor_rows(day), window)
