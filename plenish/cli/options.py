"""Options that commands of several topics share."""

from pathlib import Path
from typing import Annotated, Any

import typer

ChartFile = Annotated[Path | None, typer.Option("--chart", help="Also draw it into this .html file.")]
Since = Annotated[str | None, typer.Option(metavar="DATE", help="From this day on.", show_default="a year ago")]
TimeLimit = Annotated[float, typer.Option(help="Seconds that the solver may search, for each program.")]
SOLVER_SECONDS = 30.0  # as in engine.solvers; importing that would slow --help


def date_option(text: str, default: str | bool = True) -> Any:
    return typer.Option(formats=["%Y-%m-%d"], metavar="DATE", help=text, show_default=default)
