"""The stylesheet and the scripts. Plotly's comes from its Python package, so nothing is fetched from elsewhere."""

import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from fastapi import APIRouter, HTTPException
from fastapi.responses import FileResponse

router = APIRouter()
_STATIC = Path(__file__).with_name("static")
# Python would ask Windows' registry, which often calls a script plain text. A browser then refuses to run it.
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


@cache
def _assets() -> dict[str, Path]:
    plotly = find_spec("plotly")
    script = Path(plotly.origin if plotly and plotly.origin else "plotly").with_name("package_data") / "plotly.min.js"
    return {path.name: path for path in (*_STATIC.iterdir(), script)}


@cache
def stylesheet() -> str:
    return _assets()["workbench.css"].read_text(encoding="utf-8")


@cache
def asset_url(name: str) -> str:
    """Changes with the file, so that browsers may keep it for good."""
    status = _assets()[name].stat()
    return f"/static/{name}?v={status.st_mtime_ns:x}{status.st_size:x}"


@cache
def map_style_ids() -> list[str]:
    """Plotly adds inline styles for maps, which the content policy refuses, unless the page has elements so named."""
    return re.findall(r'getElementById\("([0-9a-f]{64})"\)', _assets()["plotly.min.js"].read_text(encoding="utf-8"))


@router.get("/static/{name}")
def asset(name: str) -> FileResponse:
    if name not in _assets():
        raise HTTPException(404)
    path, kept = _assets()[name], {"Cache-Control": "private, max-age=31536000, immutable"}
    return FileResponse(path, headers=kept, media_type=_MEDIA_TYPES.get(path.suffix))
