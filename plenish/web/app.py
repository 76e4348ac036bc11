"""Puts the pages, the API and their guards together."""

import pkgutil
import threading
from collections.abc import AsyncIterator, Iterable, Iterator
from contextlib import asynccontextmanager
from functools import cache, partial
from importlib import import_module
from importlib.metadata import version

from fastapi import APIRouter, Depends, FastAPI
from starlette.concurrency import run_in_threadpool
from starlette.middleware.gzip import GZipMiddleware

from engine.solvers import DEFAULT_TIME_LIMIT
from plenish.api.document import api_document
from plenish.api.metrics import RequestTiming, request_histogram
from plenish.planner import Planner
from plenish.web import assets, sign_in
from plenish.web.access import AccessControl, check_csrf
from plenish.web.analyses import KeptAnalyses, ResultFollows, result_follows
from plenish.web.entered import Company, Entered
from plenish.web.first_steps import NoPlanYet, first_steps
from plenish.web.guards import Guards
from plenish.web.refusals import explain_refusals
from plenish.web.visit import database_of


def create_app(
    planner: Planner,
    *,
    hosts: Iterable[str] = (),
    max_body_bytes: int = 64 << 20,
    solver_seconds: float = DEFAULT_TIME_LIMIT,
) -> FastAPI:
    """The workbench and the API as an ASGI application. It answers to localhost, IP addresses and `hosts`."""
    app = FastAPI(
        title="Plenish",
        version=version("plenish"),
        openapi_url="/api/openapi.json",
        docs_url=None,  # both viewers load their scripts from other sites
        redoc_url=None,
        dependencies=[Depends(check_csrf)],
        lifespan=_ranking_meanwhile,
    )
    app.state.planner, app.state.request_seconds = planner, request_histogram()
    app.state.live, app.state.entered, app.state.analyses = Company(planner), Entered(planner), KeptAnalyses()
    app.openapi = cache(partial(api_document, app))  # type: ignore[method-assign]
    for router in (sign_in.router, assets.router, *_routers("plenish.web.pages", "router")):
        app.include_router(router, include_in_schema=False)
    for router in _routers("plenish.api", "router"):
        app.include_router(router, prefix="/api")
    for router in _routers("plenish.api", "root_router"):
        app.include_router(router)
    explain_refusals(app)
    app.add_exception_handler(NoPlanYet, first_steps)
    app.add_exception_handler(ResultFollows, result_follows)
    # The last one added is the first to see a request.
    app.add_middleware(AccessControl)
    app.add_middleware(Guards, hosts=hosts, max_body_bytes=max_body_bytes, solver_seconds=solver_seconds)
    app.add_middleware(GZipMiddleware, compresslevel=1)
    app.add_middleware(RequestTiming, seconds=app.state.request_seconds)
    return app


@asynccontextmanager
async def _ranking_meanwhile(app: FastAPI) -> AsyncIterator[None]:
    """Ranking also loads the network, so no page has to wait for either."""
    stop = threading.Event()
    follower = threading.Thread(
        target=app.state.live.ranker.follow,
        args=(database_of(app.state.planner), stop, app.state.live.messages),
        daemon=True,
    )
    follower.start()
    try:
        yield
    finally:
        stop.set()
        await run_in_threadpool(follower.join)
        app.state.entered.close()


def _routers(package: str, name: str) -> Iterator[APIRouter]:
    for found in pkgutil.iter_modules(import_module(package).__path__):
        if (router := getattr(import_module(f"{package}.{found.name}"), name, None)) is not None:
            yield router
