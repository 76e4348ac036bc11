"""frePPLe's tables as rows of Python values. Only the fields that have a counterpart here are read."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

from domain.calendar import WEEKDAYS
from domain.errors import Fault
from domain.fields import Kind
from plenish.files.headers import names_of, required_columns, squeezed
from plenish.files.mapping import Instructions, Rule
from plenish.files.notation import Notation, Plain, Written
from plenish.files.sheet import Findings, Sheet, Typed, some_of
from plenish.files.sources import stem_of
from plenish.files.table_names import table_called

DAY = 86_400

_SIZES = "sizeminimum sizemultiple sizemaximum priority"
_ORDER = "reference* status quantity* quantity_completed startdate enddate"
_FIELDS = {  # * marks what a row cannot do without
    "item": "name* description owner cost weight volume uom",
    "location": "name* description available",
    "supplier": "name* description",
    "customer": "name*",
    "buffer": "item* location* type onhand minimum",
    "demand": "name* item* location* customer due* quantity* status priority",
    "itemsupplier": f"item* supplier* location leadtime cost {_SIZES}",
    "itemdistribution": f"item* location* origin* leadtime {_SIZES}",
    "operation": f"name* location* item type duration duration_per owner {_SIZES}",
    "operationmaterial": "operation* item* quantity type effective_start effective_end name priority",
    "resource": "name* type location maximum available cost",
    "operationresource": "operation* resource* quantity",
    "calendar": "name* defaultvalue",
    "calendarbucket": f"calendar* startdate enddate value starttime endtime {' '.join(WEEKDAYS)}",
    "purchaseorder": f"{_ORDER} item* location* supplier",
    "distributionorder": f"{_ORDER} item* origin* destination*",
    "manufacturingorder": f"{_ORDER} operation*",
}
_WITHOUT_COUNTERPART = (
    "skill resourceskill setupmatrix setuprule suboperation operationdependency operationplanmaterial "
    "operationplanresource deliveryorder bucket bucketdetail bucketdate parameter"
)
_LABELS = {
    "orderingdate": "startdate",
    "shippingdate": "startdate",
    "receiptdate": "enddate",
    "unitofmeasure": "uom",
    "durationperunit": "duration_per",
    "completedquantity": "quantity_completed",
}
_NUMBERS = "cost weight volume onhand minimum maximum quantity quantity_completed value defaultvalue"
_DURATIONS = ("leadtime", "duration", "duration_per", "starttime", "endtime")
_KINDS = {
    **dict.fromkeys(f"{_NUMBERS} {_SIZES}".split(), Kind.NUMBER),
    **dict.fromkeys(("due", "startdate", "enddate", "effective_start", "effective_end"), Kind.DATE),
    **dict.fromkeys(WEEKDAYS, Kind.FLAG),
}
_CLOCK = re.compile(r"(?:(\d{1,5}) ?(?:days?,?|d| ) ?)?(?:(\d{1,6}):(\d\d)(?::(\d\d(?:\.\d+)?))?)?")


@dataclass(frozen=True)
class Line:
    """One row. An empty cell is None, a number a Decimal, a duration its seconds, and anything else text."""

    source: str
    row: int
    values: dict[str, Any]

    def __getitem__(self, field: str) -> Any:
        return self.values.get(field)

    def get(self, field: str, default: Any) -> Any:
        return self.values.get(field, default)


Model = defaultdict[str, list[Line]]


def model_sheets(sheets: Sequence[Sheet]) -> list[Sheet]:
    return [sheet for sheet in sheets if model_table_of(sheet)]


def model_table_of(sheet: Sheet) -> str | None:
    """The frePPLe table that a sheet is named after, if it has that table's columns and not ours."""
    for name in (sheet.name, stem_of(sheet.file)):
        table = squeezed(re.split(r"[.(]", name)[0]).removesuffix("s").replace("salesorder", "demand")
        if table in _FIELDS or table in _WITHOUT_COUNTERPART.split():
            fits = table not in _FIELDS or set(_required(table)) <= set(_places(sheet, table))
            return table if fits and not _is_one_of_ours(name, sheet) else None
    return None


def read_model(sheets: Sequence[Sheet], instructions: Instructions, findings: Findings) -> Model:
    model: Model = defaultdict(list)
    for sheet in sheets:
        table = model_table_of(sheet) or ""
        if table in _FIELDS and table != "customer":
            model[table] += _lines(sheet, table, instructions.rule_for(sheet.file, sheet.name), findings)
        else:
            findings.note(sheet.source, f"frePPLe's table {table} has no counterpart here")
    return model


def _is_one_of_ours(name: str, sheet: Sheet) -> bool:
    if not (table := table_called(name)):
        return False
    if table.name == "settings":  # both have names and values, but frePPLe's names have points, as in plan.type
        return not any(re.fullmatch(r"currentdate|[a-zA-Z]+\.\w+", text) for text in sheet.cells[0].texts)
    found = {names_of(table.name).column_of(header) for header in sheet.header} | {"kind"}
    return found.issuperset(required_columns(table))


def _required(table: str) -> list[str]:
    return [field[:-1] for field in _FIELDS[table].split() if field.endswith("*")]


def _places(sheet: Sheet, table: str) -> dict[str, int]:
    fields = _FIELDS[table].replace("*", "").split()
    known = {squeezed(field) + ending: field for field in fields for ending in ("", "id")}
    known |= {label: field for label, field in _LABELS.items() if field in fields}
    return {known[name]: place for place, name in enumerate(map(squeezed, sheet.header)) if name in known}


def _lines(sheet: Sheet, table: str, rule: Rule, findings: Findings) -> list[Line]:
    places, note = _places(sheet, table), partial(findings.note, sheet.source)
    unused = [
        h for place, h in enumerate(sheet.header) if place not in places.values() and any(sheet.cells[place].texts)
    ]
    note(f"read as frePPLe's {table}" + (f"; no counterpart here for {some_of(unused)}" if unused else ""))
    written = {f: Written(f, _KINDS.get(f, Kind.TEXT), sheet.cells[place].texts) for f, place in places.items()}
    notation = Notation(sheet, rule, list(written.values()), note)
    lines = [Line(sheet.source, row, {}) for row in sheet.rows.tolist()]
    faults = sheet.ragged_faults()
    for field, place in places.items():
        cells = sheet.cells[place]
        plain = (
            _seconds(field, cells.texts, sheet.origin == "workbook") if field in _DURATIONS else notation.plain(field)
        )
        if plain.doubt:
            faults.append(plain.doubt.as_fault(sheet, field, cells))
        is_number = field in _DURATIONS or written[field].kind == Kind.NUMBER
        for line, number in zip(lines, cells.place.tolist(), strict=True):
            if number in plain.problems:
                faults.append(Fault(sheet.source, plain.problems[number], line.row, field, cells.texts[number]))
            elif text := plain.texts[number]:
                line.values[field] = (
                    Decimal(text) if is_number else text.lower() if field in ("type", "status") else text
                )
    lines = [line for line in lines if line.values]
    required, filled = _required(table), {line.row for line in lines}
    for field in required:
        empty = filled.intersection(sheet.rows[sheet.cells[places[field]].blank()].tolist())
        faults += [Fault(sheet.source, "is empty. Fill it in", row, field) for row in empty]
    findings.faults += faults
    return [line for line in lines if all(line[field] is not None for field in required)]


def _seconds(field: str, texts: Sequence[str], in_workbook: bool) -> Plain:
    """frePPLe takes `7 days`, `7 08:00:00` and `00:30:00`; a bare number is days in a workbook, else seconds."""
    plain = Plain([""] * len(texts))
    for number, text in enumerate(texts):
        if re.fullmatch(r"\d{1,12}([.,]\d+)?", text):
            seconds = Decimal(text.replace(",", ".")) * (DAY if in_workbook and isinstance(text, Typed) else 1)
            plain.texts[number] = str(round(seconds, 3))
            if field == "leadtime" and 0 < seconds < 3600 and not isinstance(text, Typed):
                plain.problems[number] = f"means seconds to frePPLe, but looks like days. Write {text} days"
        elif text and (clock := _CLOCK.fullmatch(text.lower())):
            parts = zip(clock.groups(0), (DAY, 3600, 60, 1), strict=True)
            plain.texts[number] = str(sum(Decimal(count) * size for count, size in parts))
            if clock[2] and not clock[4] and not field.endswith("time"):
                plain.problems[number] = "could be hours or minutes. Write hours, minutes and seconds: 01:30:00"
        elif text:
            plain.problems[number] = "is not a duration. Write, for example, 7 days or 01:30:00"
    return plain
