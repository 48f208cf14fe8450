"""A class on one server, over loopback: `python -m tests.benchmarks.classroom [PART ...]`.

A hundred browsers would need the cores for themselves, so each tab is a websocket client that sends
what the page sends. The parts are `solara` and `app`, a lesson under either command, and `greedy`.
"""

import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import psutil

from tests.browser.driving import REPUTATION_APP, SOLARA_RUN, serving
from tests.web.sockets import CLOSED, RECONNECTING, SocketTab

TABS, SECONDS = 100, 30
FIRST_GENERATION = 300  # five minutes into a run, so that a replay has work to do
CLASS = [*REPUTATION_APP, "--host", "127.0.0.1"]
GREEDY = [
    ("compare", "size=200&memory=32", "reset", "step"),
    ("", "size=100&topology=small-world", "reset", "new_seed"),
    ("phase-map", "size=100&mutation=0.1", "compute", "poll"),
]


@contextmanager
def idle_server(command):
    with tempfile.TemporaryDirectory() as folder, serving(command, Path(folder, "log")) as process:
        server = psutil.Process(process.pid)
        while server.cpu_percent(1) > 10:  # until any compiling is over
            pass
        server.url, server.peak = process.url, 0
        yield server
        assert "Traceback" not in process.log.read_text(), process.log.read_text()


def megabytes(server):
    return server.memory_info().rss / 1e6


def together(server, act, things):
    """The results, and how long the last took."""
    start, used = time.perf_counter(), sum(server.cpu_times()[:2])
    with ThreadPoolExecutor(len(things)) as pool:
        futures = [pool.submit(act, each) for each in things]
        while not all(each.done() for each in futures):
            server.peak = max(server.peak, megabytes(server))
            time.sleep(0.1)
    seconds, used = time.perf_counter() - start, sum(server.cpu_times()[:2]) - used
    return [each.result() for each in futures], f"{seconds:.1f} s ({used:.1f} s of processor)"


def opened(url, path, query, kept=None, name=None):
    tab = SocketTab(url, path, query, kept, name)
    while tab.state["job"]:
        time.sleep(tab.state["job"]["pause"])
        tab.send("poll")
    assert not tab.state["error"], tab.state["error"]
    return tab


def play(tab, pause, command="step", **arguments):
    """The wait for each answer."""
    waits, end = [], time.monotonic() + SECONDS
    while (start := time.monotonic()) < end:
        reply = tab.send(command, **arguments)
        waits.append(time.monotonic() - start)
        assert not reply.get("error"), reply["error"]
        time.sleep(max(0, pause - waits[-1]))
    return waits


def lesson(command):
    with idle_server(command) as server:
        print(f"No tabs: {megabytes(server):.0f} MB")
        queries = [f"seed={seed}&at={FIRST_GENERATION}" for seed in range(TABS)]
        tabs, took = together(server, lambda query: opened(server.url, "", query), queries)
        print(f"{TABS} tabs open at generation {FIRST_GENERATION} in {took}")

        server.cpu_percent()
        waits, _ = together(server, lambda tab: play(tab, pause=1), tabs)
        every = sorted(wait for own in waits for wait in own)
        print(
            f"A generation a second, all starting in the same instant: median wait "
            f"{every[len(every) // 2]:.2f} s, longest {every[-1]:.2f} s, "
            f"{server.cpu_percent():.0f}% of a core"
        )

        def come_back(old, code):
            old.socket.close(code)
            new = opened(server.url, "", old.state["query"], old.kept, old.name)
            assert new.state["frame"] == old.state["frame"]
            return new

        for what, code in [("lose their network", RECONNECTING), ("reload, and so replay", CLOSED)]:
            tabs, took = together(server, partial(come_back, code=code), tabs)
            print(f"All {what}: back at the same lattice in {took}")
        together(server, lambda tab: tab.socket.close(), tabs)
        time.sleep(10)
        print(f"{server.peak:.0f} MB at most, {megabytes(server):.0f} MB after they closed")


def greedy():
    """Thirty tabs at the fastest speed, while other visitors ask for the most they may."""

    def visitor(job):
        tab, command = job
        if command == "fastest":
            return play(tab, 0.025, generations=100)
        return play(tab, 0.25 if command == "poll" else 0.025, command)

    with idle_server(CLASS) as server:
        jobs = [(opened(server.url, "", f"seed={seed}"), "fastest") for seed in range(30)]
        for path, query, first, command in GREEDY:
            jobs.append((opened(server.url, path, query), command))
            jobs[-1][0].send(first)
        waits = together(server, visitor, jobs)[0][:30]
        print(
            f"30 tabs and 3 greedy ones: at least {min(map(len, waits)) / SECONDS:.1f} frames a "
            f"second, longest wait {max(map(max, waits)):.2f} s, {server.peak:.0f} MB at most"
        )
        together(server, lambda job: job[0].socket.close(), jobs)


PARTS = {"solara": lambda: lesson(SOLARA_RUN), "app": lambda: lesson(CLASS), "greedy": greedy}

if __name__ == "__main__":
    for name in sys.argv[1:] or PARTS:
        print(f"== {name}")
        PARTS[name]()
