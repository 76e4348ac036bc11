from contextlib import ExitStack

import pytest
from playwright.sync_api import expect

from plenish.web.server import sign_in_link
from tests.support.web import chromium, serving

expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser(demo_file):
    """Planning the demo has compiled the kernel, so no page waits for that."""
    with chromium() as browser:
        yield browser


@pytest.fixture
def open_page(browser):
    """Signs in by the link. A script error, a breach of the content policy or a request elsewhere fails the test."""
    problems = []
    with ExitStack() as opened:

        def open_page(planner, width=1280, height=900):
            url = opened.enter_context(serving(planner))
            page = opened.enter_context(browser.new_context(viewport={"width": width, "height": height})).new_page()
            page.set_default_timeout(60_000)
            page.on("pageerror", problems.append)
            page.on("console", lambda said: "Content Security Policy" in said.text and problems.append(said.text))
            page.on("request", lambda request: request.url.startswith(url) or problems.append(request.url))
            page.goto(sign_in_link(planner, url))
            assert page.url == f"{url}/"
            return page

        yield open_page
    assert problems == []
