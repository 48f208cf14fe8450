"""Start the real app and a real Chromium. Shared by the browser tests and the benchmark."""

import os
import shutil
import sys
from contextlib import contextmanager
from pathlib import Path

from tests.processes import free_port, is_listening, started, wait_until

ROOT = Path(__file__).parents[2]
SOLARA_RUN = ["solara", "run", ROOT / "app.py", "--no-check-version", "--no-open"]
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
def serving(command, log, **environment):
    """Yields the server's process, with its address as `url`."""
    port = free_port()
    words = [sys.executable, "-c", GUARD, *command, "--port", port]
    with (
        log.open("w") as file,
        started(
            *words, stdout=file, stderr=file, cwd=log.parent, env=os.environ | environment
        ) as server,
    ):
        wait_until(lambda: is_listening(port) or server.poll() is not None)
        assert server.poll() is None, log.read_text()
        server.url = f"http://127.0.0.1:{port}"
        yield server


def find_chromium(playwright):
    names = [os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"]
    names.append(playwright.chromium.executable_path)
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def generation(page):
    return int(page.get_by_role("heading", name="Generation").inner_text().split()[1])
