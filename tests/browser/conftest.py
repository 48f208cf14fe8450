import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driving import SOLARA_RUN, find_chromium, serving

expect.set_options(timeout=60_000)  # the first use may have to compile


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        if not (path := find_chromium(playwright)):
            stop = pytest.fail if os.environ.get("CI") else pytest.skip
            stop("No Chromium found: install it, or set CHROMIUM to its path.")
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    """As a teacher starts it, and in VS Code's terminal, where Solara prefers a CDN."""
    log = tmp_path_factory.mktemp("app") / "log"
    with serving(SOLARA_RUN, log, VSCODE_PID="1") as process:
        process.log = log
        yield process


@pytest.fixture
def visit(browser, server):
    """Opens a tab. The test fails on a JavaScript error, a server error or an outside request."""
    context, problems = browser.new_context(), []
    context.set_default_timeout(60_000)

    def block(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    def listen(note):
        if note.type == "error" or note.text.startswith("[Vue warn]"):
            problems.append(note.text)

    context.route(lambda url: not url.startswith("http://127.0.0.1:"), block)

    def visit(path, size=(1280, 720), url=server.url):
        page = context.new_page()
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.on("pageerror", lambda error: problems.append(error))
        page.on("console", listen)
        page.goto(url + path)
        page.locator(".app main").wait_for()
        return page

    yield visit
    context.close()
    log = server.log.read_text()
    assert not problems and "OUTSIDE REQUEST" not in log and "Traceback" not in log, (problems, log)
