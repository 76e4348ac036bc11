"""Prints results to standard output, and progress and warnings to standard error."""

import json
import math
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, is_dataclass
from datetime import date, datetime, time
from decimal import Decimal
from numbers import Number
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd
    from rich.console import Console

_PIPED_WIDTH = 200
_STEPS = {
    "read": "Reading the files",
    "check": "Checking the data",
    "import": "Importing",
    "load": "Loading",
    "forecast": "Forecasting",
    "policies": "Setting safety stocks",
    "plan": "Planning (the first run after installing also compiles)",
    "store": "Storing the plan",
    "improve": "Searching for a better sequence",
    "write": "Writing the results",
}


class Money(float):
    """A number that a table shows with two decimals."""


def console() -> "Console":
    from rich.console import Console

    return Console(markup=False, highlight=False, emoji=False, width=None if sys.stdout.isatty() else _PIPED_WIDTH)


def say(text: str = "", style: str | None = None) -> None:
    console().print(text, style=style, soft_wrap=True)


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        print(f"Note: {message}", file=sys.stderr)


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def print_json(result: object) -> None:
    """Dataclasses, frames, dates and decimals as plain JSON."""
    print(json.dumps(result, default=_plain, indent=2, ensure_ascii=False))


def print_table(headers: Sequence[str], rows: Iterable[Iterable[object]], title: str | None = None) -> None:
    """Nothing is ever cut off: `fit_columns` makes room on a narrow terminal."""
    from rich import box
    from rich.table import Table

    from plenish.cli.fitting import ShownColumn, fit_columns

    body, terminal = [list(row) for row in rows], console()
    columns = [
        ShownColumn(
            header,
            [shown(row[place]) for row in body],
            any(isinstance(row[place], Number) and not isinstance(row[place], bool) for row in body),
        )
        for place, header in enumerate(headers)
    ]
    fitted = fit_columns(columns, terminal.width)
    if title:
        say(title, "bold")
    if fitted.alike:
        say("On every line: " + ", ".join(f"{column.header} {column.cells[0]}".strip() for column in fitted.alike))
    for number, part in enumerate(fitted.parts):
        table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False, collapse_padding=True)
        for column in part:
            table.add_column(column.header, justify="right" if column.is_numeric else "left", width=column.width)
        for row in zip(*(column.cells for column in part), strict=True):
            table.add_row(*row)
        if number:
            say()
        terminal.print(table, crop=False)


def print_frame(frame: "pd.DataFrame", title: str | None = None) -> None:
    print_table([name.replace("_", " ") for name in frame.columns], (row.values() for row in rows_of(frame)), title)


def shown(value: object) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Money):
        return f"{value:,.2f}"
    if isinstance(value, int | float | Decimal):
        return f"{value:,.6f}".rstrip("0").removesuffix(".")
    return str(_plain(value) if isinstance(value, date) else value)


@contextmanager
def progress_bar() -> Iterator[Callable[[str], None] | None]:
    """Shows each step of long work on a terminal, and nothing when piped."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (BarColumn(24), TimeElapsedColumn(), TextColumn("{task.description}"))
    bar = Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
    task = bar.add_task("", total=len(_STEPS))
    begun: set[str] = set()

    def begin(step: str) -> None:
        bar.update(task, description=_STEPS.get(step, step.capitalize()), completed=min(len(begun), len(_STEPS) - 1))
        begun.add(step)
        bar.start()

    try:
        yield begin
    finally:
        bar.stop()


def rows_of(frame: "pd.DataFrame") -> list[dict[str, Any]]:
    """With None in the empty cells."""
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def _plain(value: Any) -> object:
    if is_dataclass(value) and not isinstance(value, type):
        return asdict(value)
    if isinstance(value, Decimal):
        return int(value) if value == value.to_integral_value() else float(value)
    if isinstance(value, datetime) and value.tzinfo is None and value.time() == time.min:
        return value.date().isoformat()
    if isinstance(value, date):
        return value.isoformat()
    return rows_of(value) if hasattr(value, "columns") else value.tolist()
