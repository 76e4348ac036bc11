"""Reads everything given to one import, and decides which table each sheet holds."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from domain.errors import Fault, PlenishError
from domain.suggestions import did_you_mean
from domain.tables import Table, input_tables, result_tables
from plenish.files.frames import read_frame
from plenish.files.frepple import model_table_of, translate
from plenish.files.headers import (
    Wanted,
    names_a_column,
    names_of,
    period_column,
    required_columns,
    squeezed,
)
from plenish.files.layout import lay_out
from plenish.files.mapping import Instructions, Rule
from plenish.files.options import ReadOptions, Source
from plenish.files.reader import files_of, read_sheets, reporting
from plenish.files.rows import typed_rows
from plenish.files.sheet import Findings, Sheet
from plenish.files.sources import stem_of
from plenish.files.table_names import order_kind_called, table_called, table_fitting
from workers.actions.importing import Incoming

GUIDE_SHEET = "guide"


@dataclass
class Parsed(Findings):
    """Everything read for one import."""

    incoming: list[Incoming] = field(default_factory=list)
    frepple: list[Sheet] = field(default_factory=list)
    """Sheets in frePPLe's layout. They are translated together, once all are read."""

    def add(self, sheet: Sheet, table: Table | None = None, rule: Rule | None = None) -> None:
        """Reads a sheet as the given table, or as the one it is named after."""
        table, rule = table or _input_table(sheet.name), rule or Rule.model_construct()
        kind = order_kind_called(sheet.name) or order_kind_called(stem_of(sheet.file))
        if table.name == "supply_orders" and kind and "kind" not in rule.fixed:
            rule = rule.model_copy(update={"fixed": {**rule.fixed, "kind": kind}})
        kinds = {name: column.kind for name, column in table.columns.items()}
        wanted = Wanted(names_of(table.name), kinds, required_columns(table), period_column(table))
        if layout := lay_out(sheet, wanted, rule, self):
            self.incoming.append(typed_rows(table, layout, rule, self))


def parse_sources(sources: Sequence[Source], options: ReadOptions, table: str | None = None) -> Parsed:
    """`table` says what every source holds, whatever its name."""
    instructions, parsed = Instructions(options, table and _input_table(table).name), Parsed()
    for source in sources:
        if isinstance(source, Mapping):
            for name, frame in source.items():
                with reporting(name, parsed):
                    _add_sheets([read_frame(name, frame)], instructions, parsed)
        else:
            for file in files_of(source, instructions, parsed):
                _add_sheets(read_sheets(file, instructions, parsed), instructions, parsed)
    if parsed.frepple:
        for sheet in translate(parsed.frepple, instructions, parsed):
            parsed.add(sheet)
    if parsed.notes and not parsed.incoming and not parsed.faults:
        raise PlenishError("\n".join(["Nothing was imported: none of this is an input table.", *parsed.notes]))
    return parsed


def _add_sheets(sheets: Sequence[Sheet], instructions: Instructions, parsed: Parsed) -> None:
    """A workbook may have sheets of prose or sums beside its tables."""
    for sheet in sheets:
        rule = instructions.rule_for(sheet.file, sheet.name)
        headers = [header for header in sheet.header if names_a_column(header) or header in rule.columns.values()]
        is_aside = len(sheets) > 1 and len(headers) < 2
        if rule.table and not is_aside:
            parsed.add(sheet, _input_table(rule.table), rule)
        elif _is_frepple(sheet, rule):
            parsed.frepple.append(sheet)
        elif _is_ours_but_no_input(sheet.name):
            parsed.note(sheet.source, "passed over, as it is not an input table")
        elif table := _table_of(sheet, is_aside, parsed):
            parsed.add(sheet, table, rule)
        elif is_aside and not (headers and did_you_mean(sheet.name, input_tables())):
            parsed.note(sheet.source, "passed over, as it does not look like an input table")
        else:
            mend = f"Name it after its table, or say which it is with --as: {', '.join(input_tables())}"
            problem = f"is not named after an input table.{did_you_mean(sheet.name, input_tables())} {mend}"
            parsed.faults.append(Fault(sheet.source, problem))


def _is_frepple(sheet: Sheet, rule: Rule) -> bool:
    return not rule.columns and model_table_of(sheet) is not None


def _is_ours_but_no_input(name: str) -> bool:
    return _is_among(name, [*result_tables(), GUIDE_SHEET, "today"]) and not _is_among(name, input_tables())


def _is_among(name: str, names: Iterable[str]) -> bool:
    return squeezed(name) in map(squeezed, names)


def _table_of(sheet: Sheet, is_aside: bool, findings: Findings) -> Table | None:
    table = table_called(sheet.name)
    if table and _is_among(sheet.name, [table.name]):
        return table
    table = table or (None if is_aside else table_called(stem_of(sheet.file)))
    clue = "name" if table else "columns"
    if table := table or (None if is_aside else table_fitting(sheet.header)):
        findings.note(sheet.source, f"read as {table.name}, going by its {clue}")
    return table


def _input_table(name: str) -> Table:
    if table := table_called(name):
        return table
    tables = input_tables()
    raise PlenishError(f"There is no input table '{name}'.{did_you_mean(name, tables)} Tables: {', '.join(tables)}.")
