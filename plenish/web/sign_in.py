"""Signing a browser in and out, and the health check."""

from typing import Annotated

from fastapi import APIRouter, Form, Request, Response
from fastapi.responses import RedirectResponse

from plenish.web.access import allow_viewers
from plenish.web.display import own_address
from plenish.web.entered import cookie_name, entering
from plenish.web.rendering import render_bare
from plenish.web.visit import database_of, reading
from workers.actions.access import SESSION_LIFE, TokenKind, forget, open_session, recognise
from workers.reports.lookups import plan_state

router = APIRouter()
allow_viewers("/sign-out")


@router.get("/healthz")
def health(request: Request) -> dict[str, str]:
    with reading(request.app.state.planner) as connection:
        plan_state(connection)
    return {"status": "ok"}


@router.get("/sign-in")
def sign_in_page(request: Request, code: str | None = None) -> Response:
    if code is None:
        return render_bare("sign_in.html", then="/", problem=None)
    if signed_in := _sign_in(request, code, "link", "/"):
        return signed_in
    with reading(request.app.state.planner) as connection:
        if recognise(connection, request.cookies.get(cookie_name(request), ""), "session"):
            return RedirectResponse("/", 303)
    return render_bare("sign_in.html", 401, then="/", problem="This link was used already, or has expired.")


@router.post("/sign-in")
def sign_in(request: Request, token: Annotated[str, Form()] = "", then: Annotated[str, Form()] = "/") -> Response:
    then = own_address(then)
    problem = "This token is unknown, has expired or was revoked."
    return _sign_in(request, token.strip(), "token", then) or render_bare(
        "sign_in.html", 401, then=then, problem=problem
    )


@router.post("/sign-out")
def sign_out(request: Request) -> Response:
    with database_of(request.app.state.planner).write(exclusive=False) as connection:
        forget(connection, request.state.visitor.session or "")
    response = RedirectResponse("/sign-in", 303)
    response.delete_cookie(cookie_name(request))
    return entering(request, response, None)


def _sign_in(request: Request, secret: str, kind: TokenKind, then: str) -> Response | None:
    database = database_of(request.app.state.planner)
    with database.read() as connection:  # a stranger must not be able to hold up the writers
        if not recognise(connection, secret, kind):
            return None
    with database.write() as connection:
        if (session := open_session(connection, secret, kind)) is None:
            return None
    response, seconds = RedirectResponse(then, 303), int(SESSION_LIFE.total_seconds())
    response.set_cookie(
        cookie_name(request), session, seconds, httponly=True, secure=request.scope["scheme"] == "https"
    )
    return response
