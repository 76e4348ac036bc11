"""The options of every command that reads users' files."""

import inspect
from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from plenish.cli.output import print_table, say
from plenish.files.options import DateOrder, DecimalMark

if TYPE_CHECKING:
    from workers.actions.importing import SourceTotal


def _option(text: str, metavar: str | None = None) -> Any:
    return typer.Option(help=text, metavar=metavar, rich_help_panel="Reading files")


_OPTIONS = {
    "decimal": Annotated[DecimalMark | None, _option("The decimal mark, where 1,250 could be read two ways.")],
    "dates": Annotated[DateOrder | None, _option("The order of day, month and year in 03/04/2027.")],
    "encoding": Annotated[str | None, _option("The code page of text files, such as cp1251.", "NAME")],
    "mapping": Annotated[Path | None, _option("A TOML file that describes your exports.", "FILE")],
    "ignore": Annotated[list[str] | None, _option("Pass over this column. May be repeated.", "COLUMN")],
}


AsTable = Annotated[
    str | None, typer.Option("--as", metavar="TABLE", help="The table that the files hold, whatever their names.")
]


def print_totals(totals: Sequence["SourceTotal"]) -> None:
    """Figures to hold against the system that the files came from."""
    if not totals:
        return
    rows = ([total.source, total.table, total.rows, total.pieces, total.first, total.last] for total in totals)
    print_table(["file", "as", "rows", "pieces", "from", "to"], rows, "Read")
    for total in totals:
        for what in total.left_out:
            say(f"Left out of {total.source}: {what}")
    say()


def reads_files(function: Callable[..., None]) -> Callable[..., None]:
    """Gives a command these options, which it receives together as its parameter `reading: ReadOptions`."""

    @wraps(function)
    def with_options(**arguments: Any) -> None:
        reading = {name: arguments.pop(name) for name in _OPTIONS}
        function(**arguments, reading=reading)

    parameters = [p for p in inspect.signature(function).parameters.values() if p.name != "reading"]
    parameters += [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
        for name, annotation in _OPTIONS.items()
    ]
    with_options.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    with_options.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return with_options
