"""Plotly figures, one module per topic, for the command line and the workbench alike."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from domain.errors import PlenishError

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

TEMPLATE = "plotly_white"
# Told apart with any kind of colour blindness.
OURS, REFERENCE, ACTUAL, ALARM = "#0072b2", "#e69f00", "#444444", "#d55e00"
SERIES = (OURS, REFERENCE, "#009e73", "#cc79a7", "#56b4e9", ALARM, "#8c8c8c")


def write_chart(figure: "Figure", path: str | os.PathLike[str]) -> None:
    """Writes one HTML file that holds its own script, so it opens offline."""
    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise PlenishError(f"A chart is a web page: end {os.fspath(path)} in .html.")
    page = figure.to_html(include_plotlyjs=True, config={"displaylogo": False})
    try:
        Path(path).write_text(page, encoding="utf-8")
    except OSError as error:
        raise PlenishError(f"{os.fspath(path)} cannot be written: {error.strerror}.") from None
