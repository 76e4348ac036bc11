"""Walks every route of the application, so a page that is added is held to the same rules."""

import re
import sqlite3
from contextlib import closing

from fastapi.routing import iter_route_contexts

from plenish.web.access import _OPEN_TO_VIEWERS
from tests.support.web import client_for, new_token

OPEN = {"/healthz", "/sign-in"}


def answers(client, wanted, **sent):
    """The status for each method and route that is wanted."""
    routes = [(method, route.path) for route in iter_route_contexts(client.app.routes) for method in route.methods]
    assert {("GET", "/api/openapi.json"), ("POST", "/api/release"), ("GET", "/static/{name}")} <= set(routes)
    return {
        (method, path): client.request(
            method, re.sub(r"{.*?}", "items", path), follow_redirects=False, **sent
        ).status_code
        for method, path in routes
        if path not in OPEN and wanted(method, path)
    }


def changes(method, _path):
    return method not in ("GET", "HEAD")


def other_than(status, found):
    return {route: got for route, got in found.items() if got != status}


def test_without_a_valid_token_every_route_refuses(planner):
    with client_for(planner, None) as stranger:
        for headers in ({}, {"Authorization": "Bearer made-up"}, {"Cookie": "plenish=made-up"}):
            assert other_than(401, answers(stranger, lambda *_: True, headers=headers)) == {}


def test_a_viewer_is_refused_every_change(planner):
    found = answers(client_for(planner, "viewer"), changes)
    assert {path for _, path in other_than(403, found)} == set(_OPEN_TO_VIEWERS)


def test_a_viewer_may_read_everything_and_leaves_no_trace(demo):
    viewer = client_for(demo, "viewer")
    viewer.get("/api/status")  # a token's first use is noted
    with closing(sqlite3.connect("plenish.db")) as database:
        before = [row for row in database.iterdump() if '"tokens"' not in row]
        found = answers(viewer, lambda method, path: path != "/api/openapi.json")
        assert [row for row in database.iterdump() if '"tokens"' not in row] == before
    assert {route: got for route, got in found.items() if not changes(*route) and got in (401, 403)} == {}


def test_a_browser_cannot_change_anything_without_the_csrf_value(planner):
    browser = client_for(planner, None)
    assert browser.post("/sign-in", data={"token": new_token(planner)}, follow_redirects=False).status_code == 303
    assert browser.get("/api/status").status_code == 200
    assert other_than(403, answers(browser, changes)) == {}
