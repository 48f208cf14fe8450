"""Start the real app and a real Chromium. Shared by the browser tests and the benchmark."""

import os
import shutil
import sys
from contextlib import contextmanager
from pathlib import Path

from tests.processes import free_port, is_listening, started, wait_until

ROOT = Path(__file__).parents[2]


def solara_run(app):
    return ["solara", "run", app, "--no-check-version", "--no-open"]


SOLARA_RUN = solara_run(ROOT / "app.py")
REPUTATION_APP = ["reputation_model", "app", "--no-open"]

# Runs a module, but stops and reports any attempt to reach beyond this machine.
GUARD = """
import runpy, sys
def guard(event, details):
    if event in ("socket.connect", "socket.sendto", "socket.getaddrinfo", "socket.gethostbyname"):
        target = details[1] if event in ("socket.connect", "socket.sendto") else details
        if isinstance(target, tuple) and target[0] not in ("localhost", "127.0.0.1", "::1", None):
            print("OUTSIDE REQUEST", target[0], flush=True)
            raise OSError("not loopback")
sys.addaudithook(guard)
runpy.run_module(sys.argv.pop(1), run_name="__main__", alter_sys=True)
"""


@contextmanager
def serving(command, log, port=None, **environment):
    """Yields the server's process, with its `url`, `port` and `log`. It runs beside the log."""
    port = port or free_port()
    words = [sys.executable, "-c", GUARD, *command, "--port", port]
    with (
        log.open("w") as file,
        started(
            *words, stdout=file, stderr=file, cwd=log.parent, env=os.environ | environment
        ) as server,
    ):
        wait_until(lambda: is_listening(port) or server.poll() is not None)
        assert server.poll() is None, log.read_text()
        server.url, server.port, server.log = f"http://127.0.0.1:{port}", port, log
        yield server


def find_chromium(playwright):
    names = [os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    names.append(playwright.chromium.executable_path)
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def generation(page):
    return int(page.get_by_role("heading", name="Generation").inner_text().split()[1])


def expect_generation(page, number):
    page.get_by_role("heading", name=f"Generation {number}", exact=True).wait_for()
    page.locator(".message progress").wait_for(state="hidden")


def step(page, times=1):
    for _ in range(times):
        before = generation(page)
        button(page, "Step").click()
        expect_generation(page, before + 1)


def lattice(page):
    """The picture on the canvas, once it has stopped changing."""
    script = """async (canvas) => {
        const pause = () => new Promise((resolve) => setTimeout(resolve, 150));
        for (let last; last !== (last = canvas.toDataURL()); ) await pause();
        return canvas.toDataURL();
    }"""
    return page.locator(".population canvas").first.evaluate(script)
