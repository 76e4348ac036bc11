"""Rules that span the columns of the tables for quality and logistics."""

from collections.abc import Callable, Collection, Iterator
from typing import Any

from domain.chart_choices import ATTRIBUTE_KINDS, MAX_SUBGROUP, SUBGROUP_KINDS
from domain.columns import MISSING
from domain.entities.logistics import CustomerStock, DesignLocation, Rebuild, SalvageRate, ServicePoint, SourcingChoice
from domain.entities.quality import ControlChart, misfit_of
from domain.tables import Entity, describe
from engine.numerics.rounding import TOLERANCE
from persistence.database import Connection
from persistence.facts.entities import load_entities
from persistence.facts.inputs import read_input
from workers.actions.importing.rules import Breach

# By table: the column to blame, what is wrong with it, and whether a row has that fault.
_RULES: dict[type[Entity], list[tuple[str, str, Callable[[Any], bool]]]] = {
    ControlChart: [
        (
            "subgroup_size",
            f"must be from 2 to {MAX_SUBGROUP} for this kind. Single readings take the kind individuals",
            lambda row: row.kind in SUBGROUP_KINDS and not 2 <= (row.subgroup_size or 0) <= MAX_SUBGROUP,
        ),
        ("subgroup_size", "is needed for the kind np", lambda row: row.kind == "np" and not row.subgroup_size),
        (
            "upper_spec",
            "must be above lower_spec",
            lambda row: None not in (row.lower_spec, row.upper_spec) and row.upper_spec <= row.lower_spec,
        ),
        (
            "kind",
            "counts, so it has no lower_spec or upper_spec. Give an acceptable_limit",
            lambda row: row.kind in ATTRIBUTE_KINDS and (row.lower_spec, row.upper_spec) != (None, None),
        ),
        (
            "acceptable_limit",
            "is a share for p and np, so at most 1",
            lambda row: row.kind in ("p", "np") and (row.acceptable_limit or 0) > 1,
        ),
    ],
    DesignLocation: [("served_by", "needs the role served", lambda row: row.served_by and row.role != "served")],
    ServicePoint: [
        (
            "activity",
            "is needed without arrivals_per_day",
            lambda row: not row.activity and row.arrivals_per_day is None,
        )
    ],
    Rebuild: [("core", "is the rebuilt item itself. Give cores their own item", lambda row: row.core == row.item)],
    SalvageRate: [("rework", "and as_is add up to more than 1", lambda row: row.as_is + row.rework > 1 + TOLERANCE)],
    CustomerStock: [("order_level", "is below order_point", lambda row: row.order_level < row.order_point)],
    SourcingChoice: [("must_make", "needs can_make", lambda row: row.must_make and not row.can_make)],
}


def broken_study_rules(connection: Connection, imported: Collection[str]) -> Iterator[Breach]:
    for entity, rules in _RULES.items():
        for row in load_entities(connection, entity) if entity.table in imported else ():
            key = {name: getattr(row, name) for name in describe(entity).key}
            yield from (Breach(entity.table, key, column, problem) for column, problem, breaks in rules if breaks(row))
    if "control_charts" in imported or "measurements" in imported:
        yield from _misfit_readings(connection)


def _misfit_readings(connection: Connection) -> Iterator[Breach]:
    charts, readings = load_entities(connection, ControlChart), read_input(connection, "measurements")
    by_code = {chart.chart: chart for chart in charts}
    rows = zip(*(readings[name].tolist() for name in ("chart", "sample", "reading", "value", "size")), strict=True)
    for code, sample, reading, value, size in rows:
        if code in by_code and (misfit := misfit_of(by_code[code], reading, value, None if size == MISSING else size)):
            key = {"chart": code, "sample": sample, "reading": reading}
            yield Breach("measurements", key, misfit.column, misfit.problem)
