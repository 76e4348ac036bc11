"""Recognises which table a sheet holds, by its name or by its columns."""

import re
from collections.abc import Sequence
from functools import cache

from domain.tables import Table, input_tables
from domain.written_dates import is_date_heading
from plenish.files import other_names
from plenish.files.headers import listed, names_of, period_column, required_columns, squeezed

_COPY_MARKS = re.compile(r"(export|data|list|table|report|copy|final|part|v|\d)+$|^\d+")


def table_called(name: str) -> Table | None:
    """The table that a file or sheet is named after, also as `Stock export 2027-03 (2)`."""
    known = _tables_by_name()
    return next((input_tables()[known[form]] for form in _forms_of(name) if form in known), None)


@cache
def _tables_by_name() -> dict[str, str]:
    tables = input_tables()
    names = {table: other_names.TABLES.get(table, "") for table in tables}
    names["supply_orders"] = ",".join([names["supply_orders"], *other_names.ORDER_TABLES.values()])
    known = {other.removesuffix("s"): table for table, others in names.items() for other in listed(others)}
    return known | {squeezed(table).removesuffix("s"): table for table in tables}


def order_kind_called(name: str) -> str | None:
    """`purchase` for purchase_orders.csv."""
    kinds = {o.removesuffix("s"): kind for kind, others in other_names.ORDER_TABLES.items() for o in listed(others)}
    return next((kinds[form] for form in _forms_of(name) if form in kinds), None)


def _forms_of(name: str) -> list[str]:
    return [form.removesuffix("s") for form in (squeezed(name), _COPY_MARKS.sub("", squeezed(name[:100])))]


def table_fitting(header: Sequence[str]) -> Table | None:
    """The one table that these columns make up. Past demand is likelier than a forecast."""
    header = [name for name in header if name]
    fits = {table.name: fit for table in input_tables().values() if (fit := _fit(table, header))}
    best = [name for name, fit in fits.items() if fit == max(fits.values())]
    if len(best) > 1 and "history" in best and all(period_column(input_tables()[name]) for name in best):
        best = ["history"]
    return input_tables()[best[0]] if len(best) == 1 else None


def _fit(table: Table, header: Sequence[str]) -> int:
    """How many of the columns the table knows; 0 if it is doubtful that they are this table."""
    columns = {name: names_of(table.name).column_of(name) for name in header}
    found, unknown = set(columns.values()) - {None}, [name for name, column in columns.items() if not column]
    period = period_column(table)
    if period and not found & {period, "quantity"} and any(map(is_date_heading, unknown)):
        found, unknown = found | {period, "quantity"}, [name for name in unknown if not is_date_heading(name)]
    needed = set(required_columns(table))
    harmless = len(needed) > 2 and not {squeezed(name) for name in unknown} & {"order", "due", "type", "kind"}
    return len(found) if needed <= found and (harmless or not unknown) else 0
