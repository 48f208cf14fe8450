"""Helpers for tests that start processes. Everything listens on loopback."""

import socket
import subprocess
import sys
import time
from contextlib import contextmanager

REPUTATION = [sys.executable, "-m", "reputation_model"]


@contextmanager
def started(*command, **options):
    with subprocess.Popen([str(word) for word in command], **options) as process:
        try:
            yield process
        finally:
            process.kill()


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.name != ".lock"}


def has_results(folder):
    journal = folder / "journal.csv"
    return journal.exists() and journal.read_bytes().count(b"\n") > 1
