"""Runs one table's query, and makes its answer into rows for the import."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta, tzinfo
from decimal import Decimal

import numpy as np

from domain.column_values import as_column
from domain.columns import Columns, positions, texts
from domain.errors import MAX_FAULTS_OF_A_KIND, Fault, InputError
from domain.fields import Kind
from domain.limits import MAX_ROWS
from domain.suggestions import did_you_mean
from domain.tables import Table
from persistence.source import CHANGED, Answer
from workers.actions.importing import Incoming
from workers.actions.importing.counting import set_lots_aside
from workers.actions.importing.keys import merge_sources
from workers.actions.linking.values import DistinctValues, as_text, day_of, judged

RELEASED_AS = "released_as"
"""The column in which a query of supply_orders tells the number under which Plenish released a line."""
# A transaction may commit long after it stamped its rows, and two clocks may differ.
_OVERLAP = timedelta(days=1)


@dataclass(frozen=True)
class Rows:
    part: Incoming
    """One row for each key."""
    fetched: int
    released_as: np.ndarray | None
    changed_since: date | int | None
    """From where the next sync may ask for changes. None if the query does not tell, or these rows do not."""
    by_lot: Incoming | None = None
    """The rows of stock as they came, if they say anything of lots."""


def read_answer(label: str, table: Table, answer: Answer, today: date, zone: tzinfo | None) -> Rows:
    """Raises InputError with every fault."""
    if faults := _header_faults(label, table, answer.columns):
        raise InputError(faults)
    found = _gather(label, answer)
    count = len(found[answer.columns[0]].place)
    columns: Columns = {}
    labels: Columns = {}
    has_lots = bool(found.keys() & table.details.keys())
    for name, column in (table.accepted if has_lots else table.columns).items():
        if name not in found:
            columns[name] = np.repeat(as_column(column, [column.default]), count)
            continue
        values, problems = judged(column, found[name].values, zone)
        columns[name] = values[found[name].place]
        faults += _value_faults(label, name, found[name], problems)
        if column.is_key and column.kind == Kind.TEXT and not problems:  # 'A' and 'A ' have become one code
            labels[name] = positions(values, values).astype(np.int32)[found[name].place]
    sources = np.broadcast_to(np.array(label, object), count)
    given = frozenset(found.keys() & table.accepted.keys())
    whole = Incoming(table, columns, given, sources, np.arange(count) + 1, np.ones(count, bool), labels)
    changed_since = _next_changes(label, found[CHANGED], today, zone, faults) if CHANGED in found else None
    parts = [] if faults else merge_sources(set_lots_aside([whole], faults)[0], faults)
    if faults:
        raise InputError(with_keys(faults, [whole]))
    released_as = None
    if RELEASED_AS in found:
        numbers = found[RELEASED_AS]
        released_as = texts(number and as_text(number) for number in numbers.values)[numbers.place]
    if has_lots:  # a SKU's rows are all its lots, so the changed ones alone would not do
        return Rows(parts[0], count, None, None, whole)
    return Rows(parts[0], count, released_as, changed_since)


def with_keys(faults: Iterable[Fault], parts: Sequence[Incoming]) -> list[Fault]:
    """A query's rows have no fixed order, so a row's number alone would not find it again."""
    by_label = {part.sources[0]: part for part in parts if len(part)}

    def keyed(fault: Fault) -> Fault:
        if fault.row is None or fault.source not in by_label:
            return fault
        part = by_label[fault.source]
        place = min(int(np.searchsorted(part.rows, fault.row)), len(part) - 1)
        cells = {name: part.columns[name][place : place + 1].tolist()[0] for name in part.table.key}
        key = ", ".join(f"{name} {cell}" for name, cell in cells.items() if isinstance(cell, str | date))
        return replace(fault, problem=f"{fault.problem} ({key})") if key and part.rows[place] == fault.row else fault

    return list(map(keyed, faults))


def _header_faults(label: str, table: Table, names: list[str]) -> list[Fault]:
    known = [*table.accepted, CHANGED, *[RELEASED_AS] * (table.name == "supply_orders")]
    faults = []
    for name in dict.fromkeys(names):
        if name not in known:
            hint = did_you_mean(name, known) or f" Name it with AS: {', '.join(known)}"
            faults.append(Fault(label, f"is not a column of {table.name}.{hint}", column=name))
        elif names.count(name) > 1:
            faults.append(Fault(label, "is given twice", column=name))
    lacking = (name for name, column in table.columns.items() if column.required and name not in names)
    return faults + [Fault(label, f"is lacking. Select it with AS {name}", column=name) for name in lacking]


def _gather(label: str, answer: Answer) -> dict[str, DistinctValues]:
    found, count = {name: DistinctValues() for name in answer.columns}, 0
    for chunk in answer.chunks:
        if (count := count + len(chunk)) > MAX_ROWS:
            raise InputError([Fault(label, f"gives more than {MAX_ROWS:,} rows, which is the limit. Group them")])
        for name, values in zip(answer.columns, zip(*chunk, strict=True), strict=True):
            try:
                found[name].add(values)
            except TypeError:
                raise InputError([Fault(label, "holds lists or documents. Select one value", column=name)]) from None
    return found


def _value_faults(label: str, name: str, values: DistinctValues, problems: dict[int, str]) -> list[Fault]:
    if not problems:
        return []
    place, given = values.place, values.values
    rows = np.flatnonzero(np.isin(place, list(problems)))
    shown = {number: None if given[number] is None else str(given[number]) for number in problems}
    listed = rows[:MAX_FAULTS_OF_A_KIND].tolist()
    faults = [Fault(label, problems[place[row]], row + 1, name, shown[place[row]]) for row in listed]
    return faults + Fault.for_the_rest(label, len(rows), name)


def _next_changes(
    label: str, changed: DistinctValues, today: date, zone: tzinfo | None, faults: list[Fault]
) -> date | int | None:
    stamps = {place: value for place, value in enumerate(changed.values) if value is not None}
    if all(isinstance(stamp, int | Decimal) for stamp in stamps.values()):
        return max(map(int, stamps.values()), default=None)
    days, problems = [], {}
    for place, stamp in stamps.items():
        try:
            if isinstance(stamp, str) and stamp[4:5] != "-":  # the source compares it with a day written 2027-03-31
                raise ValueError(stamp)
            days.append(day_of(stamp, zone))
        except ValueError:
            problems[place] = "is neither a time such as 2027-03-31 14:05 nor a whole number"
    faults += _value_faults(label, CHANGED, changed, problems)
    # One row stamped far in the future must not hide every change until then.
    return max(min(max(days), today), date.min + _OVERLAP) - _OVERLAP if days else None
