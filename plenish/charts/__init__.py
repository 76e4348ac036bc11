"""Plotly figures, one module per topic, for the command line and the workbench alike."""

import json
import os
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

from domain.errors import PlenishError

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

TEMPLATE = "plotly_white"
# Told apart with any kind of colour blindness.
OURS, REFERENCE, ACTUAL, ALARM = "#0072b2", "#e69f00", "#444444", "#d55e00"
SERIES = (OURS, REFERENCE, "#009e73", "#cc79a7", "#56b4e9", ALARM, "#8c8c8c")
_MARKUP = re.compile(r"&|<(?!br>)")


def with_codes_as_text(figure: "Figure | dict[str, Any]") -> dict[str, Any]:
    """Plotly reads tags in any label, so a code could become a link. Only line breaks and templates keep theirs."""
    return _escaped(figure if isinstance(figure, dict) else json.loads(figure.to_json()))


def _escaped(part: Any) -> Any:
    if isinstance(part, dict):
        return {name: value if name.endswith("template") else _escaped(value) for name, value in part.items()}
    if isinstance(part, list | tuple):
        return [_escaped(value) for value in part]
    return _MARKUP.sub(lambda sign: "&amp;" if sign[0] == "&" else "&lt;", part) if isinstance(part, str) else part


def write_chart(figure: "Figure", path: str | os.PathLike[str]) -> None:
    """Writes one HTML file that holds its own script, so it opens offline."""
    from plotly.io import to_html

    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise PlenishError(f"A chart is a web page: end {os.fspath(path)} in .html.")
    page = to_html(with_codes_as_text(figure), include_plotlyjs=True, validate=False, config={"displaylogo": False})
    try:
        Path(path).write_text(page, encoding="utf-8")
    except OSError as error:
        raise PlenishError(f"{os.fspath(path)} cannot be written: {error.strerror}.") from None
