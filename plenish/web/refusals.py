"""Turns a refusal into a page for people and JSON for programs."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from starlette.exceptions import HTTPException

from domain.changes import RowConflict
from domain.errors import Fault, FieldError, InputError, OutboxPruned, PlanChanged, PlenishError
from domain.validation import problem_of
from plenish.web.rendering import render, render_bare
from plenish.web.visit import visitor_of
from workers.running.database import DatabaseUnavailable

_STATUSES = {DatabaseUnavailable: 503, PlanChanged: 409, RowConflict: 409, OutboxPruned: 410}
_TITLES = {403: "Not allowed", 404: "Not found", 409: "This has changed meanwhile", 422: "That could not be done"}


def explain_refusals(app: FastAPI) -> None:
    for kind in (PlenishError, HTTPException, RequestValidationError, Exception):
        app.add_exception_handler(kind, refusal_for)


def refusal_for(request: Request, error: Exception) -> Response:
    """JSON is {"error": text, "faults": [{source, row, column, value, problem}]}; `column` names the field."""
    match error:
        case RequestValidationError():
            faults = [
                Fault(str(found["loc"][0]), problem_of(found), column=".".join(map(str, found["loc"][1:])) or None)
                for found in error.errors()
            ]
            return refusal_for(request, FieldError(faults))
        case InputError() | FieldError():
            return _refusal(request, 422, str(error), error.faults)
        case PlenishError():
            status = next((status for kind, status in _STATUSES.items() if isinstance(error, kind)), 422)
            return _refusal(request, status, str(error))
        case HTTPException():
            response = _refusal(request, error.status_code, str(error.detail))
            response.headers.update({"WWW-Authenticate": "Bearer"} if error.status_code == 401 else error.headers or {})
            return response
    return _refusal(request, 500, "Plenish failed on this request. The server's log has the cause.")


def _refusal(request: Request, status: int, message: str, faults: Sequence[Fault] = ()) -> Response:
    path = request.scope["path"]
    if path.startswith(("/api/", "/metrics", "/healthz")) or "text/html" not in request.headers.get("accept", ""):
        return _EscapedJson({"error": message, "faults": [asdict(fault) for fault in faults]}, status)
    if status == 401:
        query = request.scope["query_string"].decode("latin-1")
        then = (f"{path}?{query}" if query else path) if request.method == "GET" else "/"
        return render_bare("sign_in.html", status, then=then, problem=None)
    title = _TITLES.get(status, HTTPStatus(status).phrase)
    if visitor_of(request) is None or status >= 500:
        return render_bare("bare_refusal.html", status, title=title, message=message)
    if message == HTTPStatus.NOT_FOUND.phrase:
        message = "There is no page at this address."
    return render(request, "refusal.html", status, title=title, message=message, faults=faults)


class _EscapedJson(JSONResponse):
    """A refusal may quote text that UTF-8 cannot hold."""

    def render(self, content: object) -> bytes:
        return json.dumps(content).encode()
