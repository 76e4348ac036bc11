"""Fills templates, with everything escaped, and gives each page its menu and the state of the plan."""

import json
import re
from functools import partial
from typing import Any
from urllib.parse import quote, unquote

from fastapi import Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse
from jinja2 import Environment, PackageLoader, StrictUndefined

from plenish.charts import with_codes_as_text
from plenish.cli.output import counted
from plenish.web import display
from plenish.web.assets import asset_url, map_style_ids, stylesheet
from plenish.web.navigation import current_entry, menu, needed_tables
from plenish.web.page_wording import for_page
from plenish.web.visit import database_of, planner_of, reading, visitor_of
from workers.jobs.status import read_status
from workers.reports.lookups import tables_in_use

_NOTICE_COOKIE = "plenish_notice"
_LONGEST_NOTICE = 3600


def render(request: Request, template: str, status_code: int = 200, /, **values: Any) -> Response:
    """A page that extends base.html."""
    planner = planner_of(request)
    tone, _, notice = unquote(request.cookies.get(_NOTICE_COOKIE, "")).partition(":")
    with reading(planner) as connection:
        in_use = tables_in_use(connection, needed_tables())
    shared = {
        "request": request,
        "visitor": visitor_of(request),
        "plan_status": read_status(database_of(planner), planner.today, None),
        "menu": menu(in_use),
        "theme": theme if (theme := request.cookies.get("plenish_theme")) in ("light", "dark") else None,
        "current_entry": current_entry(request.scope["path"]),
        "here": partial(here, request),
        "last_notice": {"text": notice, "tone": "warn" if tone == "warn" else "good"},
    }
    response = render_bare(template, status_code, **shared | values)
    if notice:
        response.delete_cookie(_NOTICE_COOKIE)
    return response


def render_bare(template: str, status_code: int = 200, /, **values: Any) -> Response:
    """A page that needs neither a visitor nor the database."""
    return HTMLResponse(_TEMPLATES.get_template(template).render(values), status_code)


def redirect(address: str, notice: str | None = None, *, warning: bool = False) -> Response:
    """The answer to a form that was accepted. The next page shows the notice, once."""
    response = RedirectResponse(address, 303)
    if notice:
        text = f"{'warn' if warning else 'good'}:{notice}"
        while len(quote(text, safe="")) > _LONGEST_NOTICE:
            text = f"{text[: len(text) * 3 // 4]}…"
        response.set_cookie(_NOTICE_COOKIE, quote(text, safe=""), 60, httponly=True)
    return response


def here(request: Request, /, **changes: Any) -> str:
    """This page's address, with some parameters changed or, by None, left out."""
    return display.url(quote(request.scope["path"]), **{**request.query_params, **changes})


def _with_whole_dates(html: str) -> str:
    """A line may break at any hyphen, unless it is told not to."""
    return re.sub(r"\b\d{4}-\d\d-\d\d\b", r"<time>\g<0></time>", str(html))


def _figure_json(figure: Any) -> str:
    return json.dumps(with_codes_as_text(figure), default=str)


_TEMPLATES = Environment(
    loader=PackageLoader("plenish.web"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_FILTERS = (
    display.shown,
    display.plain,
    display.rounded,
    display.money,
    display.percent,
    display.day,
    display.words,
    display.ago,
    display.action,
)
_TEMPLATES.filters |= {write.__name__: write for write in _FILTERS}
_TEMPLATES.filters |= {
    "for_page": for_page,
    "counted": counted,
    "figure_json": _figure_json,
    "with_whole_dates": _with_whole_dates,
}
_TEMPLATES.globals |= {
    "url": display.url,
    "item_url": display.item_url,
    "order_url": display.order_url,
    "asset_url": asset_url,
    "map_style_ids": map_style_ids,
    "stylesheet": stylesheet,
}
