"""Reads everything given to one import: each sheet is reshaped, recognised, sifted and typed."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

import numpy as np

from domain.errors import PlenishError
from domain.suggestions import did_you_mean
from domain.tables import Table, input_tables
from plenish.files.companions import Rich, companions
from plenish.files.frames import read_frame
from plenish.files.frepple import model_sheets, translate
from plenish.files.headers import wanted_for
from plenish.files.known_layouts import with_layout
from plenish.files.layout import Layout, lay_out, note_unused
from plenish.files.mapping import Instructions, Rule
from plenish.files.meaning.sifting import sift
from plenish.files.options import ReadOptions, Source
from plenish.files.reader import files_of, read_sheets, reporting
from plenish.files.recognition import is_aside, recognise
from plenish.files.rows import typed_rows
from plenish.files.shapes.joining import Placed, has_lines, join_sheets
from plenish.files.shapes.levels import with_parents
from plenish.files.shapes.reshaping import reshaped
from plenish.files.sheet import Findings, Sheet, some_of
from plenish.files.sources import stem_of
from plenish.files.table_names import order_kind_called, table_called
from workers.actions.importing import Incoming

Watcher = Callable[[Sheet, Rule, str | None], None]
"""Told of each sheet, its rule, and the table that it is read as."""


@dataclass
class Parsed(Findings):
    """Everything read for one import."""

    incoming: list[Incoming] = field(default_factory=list)
    rich: list[Rich] = field(default_factory=list)
    """Sheets with columns for further tables, which are read once it is known what else the import has."""
    watcher: Watcher = field(default=lambda *_: None, repr=False)

    def add(self, sheet: Sheet, table: Table | None = None, rule: Rule | None = None) -> None:
        """Reads a sheet as the given table, or as the one it is named after."""
        table, rule = table or _input_table(sheet.name), rule or Rule.model_construct()
        kind = order_kind_called(sheet.name) or order_kind_called(stem_of(sheet.file))
        if table.name == "supply_orders" and kind:
            rule = rule.changed(fixed={"kind": kind, **rule.fixed})
        self.watcher(sheet, rule, table.name)
        if not (layout := lay_out(sheet, wanted_for(table.name), rule, self)):
            return
        sifted = sift(table.name, layout, rule, self)
        layout, creates = sifted.layout, tuple[str, ...](rule.creates)
        note_unused(layout, rule, self)
        if sifted.left_out and not len(layout.sheet.rows) and not sifted.closed:  # or --replace would empty the table
            self.caution(sheet.source, f"gives no {table.name}, as it has only {some_of(sifted.left_out)}")
            return
        if not set(layout.cells) <= set(table.accepted):
            self.rich.append(Rich(table.name, layout, rule))
        if table.name == "bom" and "level" in layout.cells:
            creates += ("items",) if "description" in layout.cells else ()
            layout = with_parents(layout, self)
        elif table.name == "items" and "location" in layout.cells:
            layout = _once_for_each_item(layout)
        if layout:
            part = typed_rows(table, layout, rule, self)
            part = replace(part, creates=creates, by_description=rule.by_description)
            self.incoming.append(replace(part, channel=sifted.channel, left_out=sifted.left_out))
        if closed := sifted.closed:
            keys = replace(closed, cells={name: closed.cells[name] for name in table.key if name in closed.cells})
            self.incoming.append(replace(typed_rows(table, keys, rule, Findings()), standing="closing"))

    def add_companions(self) -> None:
        given = list(self.incoming)
        while self.rich:
            self.incoming += companions(self.rich.pop(0), given, self)


def parse_sources(
    sources: Sequence[Source],
    options: ReadOptions,
    table: str | None = None,
    today: date | None = None,
    rules: Sequence[Rule] = (),
    watcher: Watcher = lambda *_: None,
) -> Parsed:
    """`table` says what every source holds, whatever its name. `rules` come after those of a mapping file."""
    instructions, parsed = Instructions(options, table and _input_table(table).name, rules), Parsed(watcher=watcher)
    sheets = list(_sheets_of(sources, instructions, parsed))
    model = model_sheets([p.sheet for p in sheets if not (p.rule.mapped or (p.rule.table and not is_aside(p)))])
    sheets = [placed for placed in sheets if not any(placed.sheet is sheet for sheet in model)]
    for placed in sheets:
        with reporting(placed.sheet.source, parsed):
            placed.sheet = reshaped(placed.sheet, placed.rule, parsed)
    for placed in join_sheets(sheets, parsed):
        sheet, rule = placed.sheet, placed.rule
        if rule.table and (rule.layout or not is_aside(placed)):
            parsed.add(sheet, _input_table(rule.table), rule)
        elif found := recognise(placed, parsed):
            fixed = {"kind": found.kind, **rule.fixed} if found.kind else rule.fixed
            parsed.add(sheet, input_tables()[found.table], rule.changed(fixed=fixed))
        else:
            watcher(sheet, rule, None)
    parsed.watcher = lambda *_: None  # what follows is made up here, and has no columns to match
    for sheet in translate(model, instructions, parsed, today or date.today()) if model else ():
        parsed.add(sheet)
    parsed.add_companions()
    parsed.faults = list(dict.fromkeys(parsed.faults))  # a cell that goes into two tables is faulted once
    if parsed.notes and not parsed.incoming and not parsed.faults:
        raise PlenishError("\n".join(["Nothing was imported: none of this is an input table.", *parsed.notes]))
    return parsed


def _sheets_of(sources: Sequence[Source], instructions: Instructions, findings: Parsed) -> Iterator[Placed]:
    for source in sources:
        if isinstance(source, Mapping):
            for name, frame in source.items():
                with reporting(name, findings):
                    yield from _placed([read_frame(name, frame)], instructions, findings)
        else:
            for file in files_of(source, instructions, findings):
                yield from _placed(read_sheets(file, instructions, findings), instructions, findings)


def _placed(sheets: Sequence[Sheet], instructions: Instructions, findings: Parsed) -> Iterator[Placed]:
    with_lines = [sheet for sheet in sheets if has_lines(sheet, Rule.model_construct())] if len(sheets) > 1 else []
    for sheet in sheets:
        rule = instructions.rule_for(sheet.file, sheet.name, sheet.header)
        rule = with_layout(sheet, rule.changed(table=_input_table(rule.table).name) if rule.table else rule)
        if rule.skip:
            findings.note(
                sheet.source, f"passed over, as {f'it is {rule.layout}' if rule.layout else 'the mapping says'}"
            )
            findings.watcher(sheet, rule, None)
            continue
        if rule.layout:
            findings.note(sheet.source, f"read as {rule.layout}")
        yield Placed(sheet, rule, len(sheets) > 1, any(other is not sheet for other in with_lines))


def _once_for_each_item(layout: Layout) -> Layout:
    """A list with a row for each item and location."""
    firsts = np.unique(layout.cells["item"].codes().place, return_index=True)[1]
    return layout.only(np.isin(np.arange(len(layout.sheet.rows)), firsts) | layout.sheet.is_ragged())


def _input_table(name: str) -> Table:
    if table := table_called(name):
        return table
    guess = did_you_mean(name, input_tables()) or " The usual ones are history, stock, items, bom and supply_orders."
    raise PlenishError(f"There is no input table '{name}'.{guess} `plenish init` writes them all.")
