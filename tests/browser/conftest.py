import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.driving import SOLARA_RUN, find_chromium, serving

expect.set_options(timeout=60_000)  # the first use may have to compile


@pytest.fixture(scope="module")
def browser():
    """For a module only: while Playwright runs, no other test could start an event loop."""
    with sync_playwright() as playwright:
        if not (path := find_chromium(playwright)):
            stop = pytest.fail if os.environ.get("CI") else pytest.skip
            stop("No Chromium found: install it, or set CHROMIUM to its path.")
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    """As a teacher starts it, and in VS Code's terminal, where Solara prefers a CDN."""
    log = tmp_path_factory.mktemp("app") / "log"
    with serving(SOLARA_RUN, log, VSCODE_PID="1") as process:
        yield process


@pytest.fixture
def visit(open_tab, server):
    """Opens a tab on `server`. The test also fails on an error there."""
    yield lambda path, size=(1280, 720), url=server.url: open_tab(url + path, size)
    log = server.log.read_text()
    assert "OUTSIDE REQUEST" not in log and "Traceback" not in log, log


@pytest.fixture
def open_tab(browser):
    """The test fails on a JavaScript error or an outside request. A server may be away."""
    context, problems = browser.new_context(), []
    context.set_default_timeout(60_000)

    def block(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    def listen(note):
        is_icon = note.location["url"].endswith("favicon.svg")  # asked for with each new address
        is_away = is_icon or note.text.startswith("WebSocket connection to")
        if (note.type == "error" and not is_away) or note.text.startswith("[Vue warn]"):
            problems.append((note.text, note.location["url"]))

    context.route(lambda url: not url.startswith("http://127.0.0.1:"), block)

    def open_tab(address, size=(1280, 720), ready=".app main"):
        page = context.new_page()
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.on("pageerror", lambda error: problems.append(error))
        page.on("console", listen)
        page.goto(address)
        page.locator(ready).wait_for()
        return page

    yield open_tab
    context.close()
    assert not problems
