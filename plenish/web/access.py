"""Denies by default: every request needs a token, and every change the planner role."""

import hmac
import re
from urllib.parse import urlsplit

from fastapi import HTTPException, Request
from starlette.concurrency import run_in_threadpool
from starlette.routing import compile_path
from starlette.types import ASGIApp, Receive, Scope, Send

from domain.errors import PlenishError
from plenish.web.entered import cookie_name, scenario_entered
from plenish.web.refusals import refusal_for
from plenish.web.visit import Visitor, reading, require_planner, visitor_of
from workers.actions.access import recognise

OPEN_PATHS = ("/healthz", "/sign-in")
_STALE_FORM = (
    "This form is from an earlier sign-in, from another site, or from before a scenario was entered or left. "
    "Reload the page and try again."
)
_READING_METHODS = ("GET", "HEAD", "OPTIONS")
_OPEN_TO_VIEWERS: dict[str, re.Pattern[str]] = {}


def allow_viewers(path: str) -> None:
    """Lets viewers POST to a route that changes nothing, such as "/api/calc/{method}"."""
    _OPEN_TO_VIEWERS[path] = compile_path(path)[0]


class AccessControl:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self.app
        if scope["type"] == "http" and scope["path"] != "/healthz":
            request = Request(scope)
            try:
                await run_in_threadpool(_admit, request)
            except (HTTPException, PlenishError) as error:
                answer = await run_in_threadpool(refusal_for, request, error)
        await answer(scope, receive, send)


async def check_csrf(request: Request) -> None:
    """A browser's change must carry the value that only our own pages know."""
    visitor = visitor_of(request)
    if request.method in _READING_METHODS or visitor is None or visitor.session is None:
        return
    given = request.headers.get("x-csrf-token") or (await request.form()).get("csrf")
    if not (isinstance(given, str) and hmac.compare_digest(given.encode(errors="replace"), visitor.csrf.encode())):
        raise HTTPException(403, _STALE_FORM)


def _admit(request: Request) -> None:
    path, changes = request.scope["path"], request.method not in _READING_METHODS
    if changes and "authorization" not in request.headers and _is_from_elsewhere(request):
        raise HTTPException(403, "A page of another site may not send this.")
    if path in OPEN_PATHS:
        return
    request.state.visitor = _identify(request)
    if changes and not any(pattern.match(path) for pattern in _OPEN_TO_VIEWERS.values()):
        require_planner(request)


def _identify(request: Request) -> Visitor:
    scheme, _, bearer = request.headers.get("authorization", "").partition(" ")
    session = None if scheme.lower() == "bearer" else request.cookies.get(cookie_name(request))
    secret = bearer.strip() if scheme.lower() == "bearer" else session
    if not secret:
        raise HTTPException(401, "Send a token as `Authorization: Bearer TOKEN`. `plenish token create` makes one.")
    with reading(request.app.state.planner) as connection:
        token = recognise(connection, secret, "session" if session else "token")
    if token is None:
        raise HTTPException(401, "The token is unknown, has expired or was revoked.")
    scenario = scenario_entered(request) if session else None
    request.state.entered = scenario and request.app.state.entered.company(scenario)
    return Visitor(token.name, token.role, session, scenario if request.state.entered else None)


def _is_from_elsewhere(request: Request) -> bool:
    if site := request.headers.get("sec-fetch-site"):
        return site not in ("same-origin", "none")
    origin = request.headers.get("origin")
    try:
        return origin is not None and urlsplit(origin).netloc != request.headers.get("host")
    except ValueError:
        return True
