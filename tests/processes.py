"""Helpers for tests that start processes. Everything listens on loopback."""

import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import numpy as np

REPUTATION = [sys.executable, "-m", "reputation_model"]
HASTY = [  # the same command, with a checkpoint every tenth of a second
    sys.executable,
    "-c",
    "from reputation_model.experiments.workers import worker; worker.SECONDS = 0.1; "
    "import reputation_model.__main__",
]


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


def checkpoint_in(folder):
    """The latest generation that a checkpoint there has reached, or 0."""
    reached = [0]
    for path in folder.glob("checkpoint-*.npz"):
        with suppress(FileNotFoundError), np.load(path) as file:
            reached.append(int(file["progress"][1]))
    return max(reached)
