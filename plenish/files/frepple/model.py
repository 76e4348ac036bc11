"""frePPLe's tables as rows of Python values. Only the fields that have a counterpart here are read."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import Any

import numpy as np

from domain.calendar import WEEKDAYS
from domain.errors import Fault
from domain.fields import Kind
from domain.written_dates import is_date_heading
from plenish.files.headers import names_of, period_column, required_columns, squeezed
from plenish.files.mapping import Instructions, Rule
from plenish.files.notation import Notation, Plain, Written, read_flag
from plenish.files.sheet import Findings, Sheet, Typed, some_of
from plenish.files.sources import stem_of
from plenish.files.table_names import table_called

DAY = 86_400

_SIZES = "sizeminimum sizemultiple sizemaximum priority"
_DATED = "effective_start effective_end"
_MARGINS = "hard_safety_leadtime extra_safety_leadtime"
_ORDER = "reference status quantity* quantity_completed startdate enddate"
_FIELDS = {  # * marks what a row cannot do without
    "item": "name* description owner cost weight volume uom",
    "location": "name* description owner available",
    "supplier": "name* description",
    "customer": "name*",
    "buffer": "item* location* type onhand minimum minimum_calendar",
    "demand": "name* item* location* customer due* quantity* status priority",
    "itemsupplier": f"item* supplier* location leadtime {_MARGINS} cost resource resource_qty {_SIZES} {_DATED}",
    "itemdistribution": f"item* location origin* leadtime {_SIZES} {_DATED}",
    "operation": f"name* location* item type duration duration_per posttime available owner {_SIZES} {_DATED}",
    "suboperation": f"operation* suboperation* priority {_DATED}",
    "operationmaterial": f"operation* item* quantity quantity_fixed type name priority {_DATED}",
    "resource": "name* type location owner maximum maximum_calendar efficiency available cost",
    "operationresource": f"operation* resource* quantity name priority {_DATED}",
    "calendar": "name* defaultvalue",
    "calendarbucket": f"calendar* startdate enddate value priority starttime endtime {' '.join(WEEKDAYS)}",
    "purchaseorder": f"{_ORDER} item* location* supplier",
    "distributionorder": f"{_ORDER} item* origin* destination*",
    "manufacturingorder": f"{_ORDER} operation*",
}
_FORECAST = "demand is forecast here from the closed sales orders, and typed forecasts go in the table forecasts"
_WITHOUT_COUNTERPART = {  # with what that does to the plan
    **dict.fromkeys(("skill", "resourceskill"), "skills do not limit which resource is used"),
    **dict.fromkeys(("setupmatrix", "setupmatrice", "setuprule"), "changeovers take no time"),
    **dict.fromkeys(("operationdependency", "operationdependencie"), "operations wait only for their materials"),
    **dict.fromkeys(("operationplanmaterial", "operationplanresource", "deliveryorder", "parameter"), ""),
    **dict.fromkeys(("bucket", "bucketdetail", "bucketdate"), ""),
}
_ONLY_IN_A_MODEL = {  # names that other files have too
    **dict.fromkeys(("forecast", "forecastplan", "forecastreport", "forecastdemand"), _FORECAST),
    **dict.fromkeys(("inventoryplanning", "inventoryplanningparameter"), "safety stock is a buffer's minimum"),
    **dict.fromkeys(("measure", "inventorydetail", "resourcedetail", "workorder", "comment", "attribute"), ""),
}
_UNUSED_THAT_MATTER = {
    "itemsupplier": {"fence": "orders may be due within the fence"},
    "itemdistribution": {"resource": "a lane's capacity is not limited"},
    "operation": {"fence": "orders may be due within the fence"},
    "operationmaterial": {
        **dict.fromkeys(("transferbatch", "transferbatchquantity", "offset"), "parts are needed when an order starts"),
        "location": "parts are taken at the operation's location",
    },
    "buffer": {"batch": "stock is not kept apart by batch", "maximum": "stock is not filled up to the maximum"},
    "demand": {"batch": "stock is not kept apart by batch", "operation": "a delivery takes no time"},
}
_LABELS = {
    "orderingdate": "startdate",
    "shippingdate": "startdate",
    "receiptdate": "enddate",
    "unitofmeasure": "uom",
    "durationperunit": "duration_per",
    "completedquantity": "quantity_completed",
    "postoptime": "posttime",
    "softsafetyleadtime": "extra_safety_leadtime",
    "identifier": "reference",
    "fixedquantity": "quantity_fixed",
    "resourcequantity": "resource_qty",
}
_NUMBERS = "cost weight volume onhand minimum maximum quantity quantity_completed value defaultvalue efficiency"
_TIMES_OF_DAY = ("starttime", "endtime")
_DURATIONS = ("leadtime", "duration", "duration_per", "posttime", *_MARGINS.split(), *_TIMES_OF_DAY)
_IN_DAYS = "excel_duration_in_days"
_HOUR = 3600
_KINDS = {
    **dict.fromkeys(f"{_NUMBERS} {_SIZES} quantity_fixed resource_qty".split(), Kind.NUMBER),
    **dict.fromkeys(("due", "startdate", "enddate", "effective_start", "effective_end"), Kind.DATE),
    **dict.fromkeys(WEEKDAYS, Kind.FLAG),
}
_CLOCK = re.compile(r"(?:(\d{1,5}) ?(?:days?,?|d| ) ?)?(?:(\d{1,6}):(\d\d)(?::(\d\d(?:\.\d+)?))?)?")


@dataclass(frozen=True, eq=False)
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
    """Those that are frePPLe's tables."""

    def is_sure(sheet: Sheet, table: str) -> bool:
        is_order = "reference" in _FIELDS.get(table, "")
        return "reference" in _places(sheet, table) if is_order else table not in _ONLY_IN_A_MODEL

    named = [(sheet, table) for sheet in sheets if (table := _model_table_of(sheet))]
    is_model = any(table in _FIELDS and table != "customer" and is_sure(sheet, table) for sheet, table in named)
    return [sheet for sheet, table in named if is_model or is_sure(sheet, table)]


def read_model(sheets: Sequence[Sheet], instructions: Instructions, findings: Findings) -> Model:
    model: Model = defaultdict(list)
    in_days = _numbers_are_days(sheets, findings)
    for sheet in sheets:
        table = _model_table_of(sheet) or ""
        if table in _FIELDS and table != "customer":
            model[table] += _lines(sheet, table, instructions.rule_for(sheet.file, sheet.name), in_days, findings)
        elif (effect := (_WITHOUT_COUNTERPART | _ONLY_IN_A_MODEL).get(table)) and len(sheet.rows):
            findings.caution(sheet.source, f"frePPLe's table {table} has no counterpart here: {effect}")
        else:
            findings.note(sheet.source, f"frePPLe's table {table} has no counterpart here")
    return model


def _model_table_of(sheet: Sheet) -> str | None:
    """The frePPLe table that a sheet is named after, if it has that table's columns and not ours."""
    for name in (sheet.name, stem_of(sheet.file)):
        table = squeezed(re.split(r"[.(]", name)[0]).removesuffix("s").replace("salesorder", "demand")
        if table in _FIELDS or table in _WITHOUT_COUNTERPART or table in _ONLY_IN_A_MODEL:
            fits = table not in _FIELDS or set(_required(table)) <= set(_places(sheet, table))
            return table if fits and not _is_one_of_ours(name, sheet) else None
    return None


def _numbers_are_days(sheets: Sequence[Sheet], findings: Findings) -> bool | None:
    """What a workbook's bare durations are. None if nothing says that they are not seconds."""
    for sheet in sheets:
        names, values = sheet.place_of("name"), sheet.place_of("value")
        if _model_table_of(sheet) == "parameter" and names is not None and values is not None:
            for row in np.flatnonzero(sheet.cells[names].where(_IN_DAYS.__eq__)).tolist():
                return read_flag(sheet.cells[values][row]) == "true"
    leads = [
        (float(text), sheet.source)
        for sheet in sheets
        if (place := sheet.place_of("leadtime")) is not None and sheet.origin == "workbook"
        for text in sheet.cells[place].texts
        if isinstance(text, Typed)
    ]
    if not (leads and 0 < max(leads)[0] < 1000):
        return None
    # A lead time of 7 seconds is nobody's, and frePPLe's own installations set the parameter.
    longest, source = max(leads)
    reading = f"bare durations are read as days, as no lead time is above {longest:g}"
    findings.caution(source, f"{reading}. The parameter {_IN_DAYS} settles it")
    return True


def _is_one_of_ours(name: str, sheet: Sheet) -> bool:
    if not (table := table_called(name)):
        return False
    if table.name == "settings":  # both have names and values, but frePPLe's names have points, as in plan.type
        return not any(re.fullmatch(rf"currentdate|{_IN_DAYS}|[a-zA-Z]+\.\w+", text) for text in sheet.cells[0].texts)
    found = {names_of(table.name).column_of(header) for header in sheet.header} | {"kind"}
    if any(map(is_date_heading, sheet.header)) and sheet.place_of("data field") is None:
        found |= {period_column(table), "quantity"}
    return found.issuperset(required_columns(table))


def _required(table: str) -> list[str]:
    return [field[:-1] for field in _FIELDS[table].split() if field.endswith("*")]


def _places(sheet: Sheet, table: str) -> dict[str, int]:
    fields = _FIELDS[table].replace("*", "").split()
    known = {squeezed(field) + ending: field for field in fields for ending in ("", "id")}
    known |= {label: field for label, field in _LABELS.items() if field in fields}
    return {known[name]: place for place, name in enumerate(map(squeezed, sheet.header)) if name in known}


def _lines(sheet: Sheet, table: str, rule: Rule, in_days: bool | None, findings: Findings) -> list[Line]:
    places, note = _places(sheet, table), partial(findings.note, sheet.source)
    unused = [
        h for place, h in enumerate(sheet.header) if place not in places.values() and any(sheet.cells[place].texts)
    ]
    note(f"read as frePPLe's {table}" + (f"; no counterpart here for {some_of(unused)}" if unused else ""))
    for header in unused:
        is_set = any(re.search(r"[^\s0.:,]", text) for text in sheet.cells[sheet.header.index(header)].texts)
        if is_set and (effect := _UNUSED_THAT_MATTER.get(table, {}).get(squeezed(header))):
            findings.caution(sheet.source, f"'{header}' has no counterpart here: {effect}")
    written = {f: Written(f, _KINDS.get(f, Kind.TEXT), sheet.cells[place].texts) for f, place in places.items()}
    notation = Notation(sheet, rule, list(written.values()), note)
    lines = [Line(sheet.source, row, {}) for row in sheet.rows.tolist()]
    faults = sheet.ragged_faults()
    for field, place in places.items():
        cells = sheet.cells[place]
        plain = (
            _seconds(field, cells.texts, in_days if sheet.origin == "workbook" else None)
            if field in _DURATIONS
            else notation.checked(field)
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


def _seconds(field: str, texts: Sequence[str], in_days: bool | None) -> Plain:
    """frePPLe takes `7 days`, `7 08:00:00` and `00:30:00`. A bare number is seconds, or a workbook's days."""
    plain = Plain([""] * len(texts))
    for number, text in enumerate(texts):
        if re.fullmatch(r"\d{1,12}([.,]\d+)?(e-\d\d)?", text):
            value = Decimal(text.replace(",", "."))
            is_days = isinstance(text, Typed) and (value <= 1 if field in _TIMES_OF_DAY else in_days)
            plain.texts[number] = str(round(seconds := value * (DAY if is_days else 1), 3))
            if field == "leadtime" and 0 < seconds < _HOUR and (in_days is None or not isinstance(text, Typed)):
                plain.problems[number] = f"means seconds to frePPLe, but looks like days. Write {text} days"
        elif text and (clock := _CLOCK.fullmatch(text.lower())):
            parts = zip(clock.groups(0), (DAY, _HOUR, 60, 1), strict=True)
            plain.texts[number] = str(sum(Decimal(count) * size for count, size in parts))
            if clock[2] and not clock[4] and field not in _TIMES_OF_DAY:
                plain.problems[number] = "could be hours or minutes. Write hours, minutes and seconds: 01:30:00"
        elif text:
            plain.problems[number] = "is not a duration. Write, for example, 7 days or 01:30:00"
    return plain
