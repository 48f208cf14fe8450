"""A round with 60 phones, over loopback: `python -m tests.benchmarks.tournament [PART ...]`.

Each phone is a websocket client that polls as the page does. All 60 designs differ, and none is the
house's, which is the most work that 60 entries can make. The parts are `plain`; `errors`, with all
three at 5% and judged by reputation; and `heavy`, a ranking beside three tabs that keep the job
queue full.
"""

import functools
import itertools
import os
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import numpy as np

from reputation_model.norms import NORMS
from reputation_model.web.tournament.worlds import ERRORS
from tests.benchmarks.classroom import CLASS, idle_server, megabytes
from tests.web.sockets import SocketTab

ENTRIES, SEEDS = 60, 20
RULES = [rule for rule in NORMS if len(set(rule)) == 2]
DESIGNS = [
    {"rule": rule, "intolerance": threshold}
    for threshold, rule in itertools.product((0.2, 0.4, 0.6, 0.7, 0.9), RULES)
][:ENTRIES]
ROUNDS = {
    "plain": {"context": "last-action"} | dict.fromkeys(ERRORS, 0),
    "errors": {"context": "reputation"} | dict.fromkeys(ERRORS, 0.05),
}
HEAVY_TABS = [
    ("phase-map", "size=100&mutation=0.01&seed=3&computed=true"),
    ("compare", "size=200&mutation=0.01&seed=1&at=20000"),
    ("compare", "size=200&mutation=0.01&seed=2&at=20000"),
]


def send(tab, command, **arguments):
    """The seconds until its answer."""
    start = time.perf_counter()
    reply = tab.send(command, **arguments)
    assert not reply.get("error"), reply["error"]
    return time.perf_counter() - start


def poll_until(tab, is_done):
    waits = [send(tab, "poll")]
    while not is_done(tab.state):
        time.sleep(0.25 if tab.state["job"] else tab.state["pollEvery"])
        waits.append(send(tab, "poll"))
    return waits


def timed(title, phones, each_phone, meanwhile=lambda: None):
    start = time.perf_counter()
    with ThreadPoolExecutor(len(phones)) as pool:
        results = pool.map(each_phone, phones)
        meanwhile()
        waits = [wait for own in results for wait in own]
    print(
        f"  {title}: {time.perf_counter() - start:.1f} s; a phone's median wait "
        f"{statistics.median(waits):.3f} s, longest {max(waits):.2f} s"
    )


def a_round(teacher, phones):
    def enter(phone):
        number = phones.index(phone)
        return [send(phone, "enter", name=f"Entry {number}", **DESIGNS[number])]

    def try_out(phone):
        wait = send(phone, "try", **DESIGNS[phones.index(phone)])
        return [wait, *poll_until(phone, lambda state: not state["job"])]

    def watch(phone):
        return poll_until(phone, lambda state: (state["match"] or {}).get("generation") == 100)

    def play():
        send(teacher, "move", stage="match")
        poll_until(teacher, lambda state: state["match"])
        for generation in range(1, 101):
            time.sleep(max(0, 0.15 - send(teacher, "show", generation=generation)))

    def await_rank(phone):
        number = teacher.state["room"]["number"]
        return poll_until(phone, lambda state: (state["result"] or {}).get("number") == number)

    timed("One tries a design, with any compiling", phones[:1], try_out)
    timed("All try another at once", phones[1:], try_out)
    timed("All enter at once", phones, enter)
    timed("The match, at its fastest", phones, watch, play)
    timed(
        f"Ranking over {SEEDS} seeds, until every phone has it (target: 30 s)",
        phones,
        await_rank,
        lambda: send(teacher, "move", stage="ranking"),
    )
    assert all(len(phone.state["result"]["rows"]) == ENTRIES + 6 for phone in phones)
    send(teacher, "move", stage="open")


def clocks(server):
    return np.array([time.perf_counter(), sum(server.cpu_times()[:2])])


def ranking_seconds(server, teacher):
    """By the clock, and of the server's processor time, which other programs do not disturb."""
    send(teacher, "move", stage="match")
    poll_until(teacher, lambda state: state["match"])
    start = clocks(server)
    send(teacher, "move", stage="ranking")
    while teacher.send("poll")["waiting"]:
        time.sleep(0.05)
    seconds = clocks(server) - start
    assert teacher.state["result"]["number"] == teacher.state["room"]["number"]
    send(teacher, "move", stage="open")
    return seconds


def beside_heavy_tabs(server, title, **options):
    """Rank 25 designs alone and beside the heavy tabs by turns, and compare the medians."""
    with SocketTab(server.url, "tournament", **options) as teacher:
        send(teacher, "open_room", alone=False)
        for number, design in enumerate(DESIGNS[:25]):
            send(teacher, "type_in", name=f"Entry {number}", **design)
        ranking_seconds(server, teacher)  # with any compiling
        alone, beside = [], []
        for _ in range(3):
            alone.append(ranking_seconds(server, teacher))
            with ExitStack() as stack:
                tabs = [stack.enter_context(SocketTab(server.url, *link)) for link in HEAVY_TABS]
                while not all(tab.send("poll")["job"]["progress"] for tab in tabs):
                    time.sleep(0.25)  # until each has compiled its engine
                beside.append(ranking_seconds(server, teacher))
                assert all(tab.send("poll")["job"] for tab in tabs), "a heavy tab ended early"
    medians = np.median(alone, axis=0), np.median(beside, axis=0)
    for clock, one, other in zip(("clock", "processor"), *medians, strict=True):
        print(f"{title}, {clock}: {one:.1f} s alone, {other / one:.2f} times that (target: 2)")


def class_rounds(server, parts):
    opened = functools.partial(SocketTab, server.url, "tournament")
    send(teacher := opened(), "open_room", alone=False)
    phones = [opened(f"room={teacher.state['room']['code']}") for _ in range(ENTRIES)]
    for part in parts:
        print(f"{part}: {ENTRIES} phones")
        send(teacher, "set", values=ROUNDS[part] | {"seeds": SEEDS})
        a_round(teacher, phones)
    print(f"The server holds {megabytes(server):.0f} MB")
    for tab in (teacher, *phones):
        tab.socket.close()


def main():
    parts = sys.argv[1:] or [*ROUNDS, "heavy"]
    with tempfile.TemporaryDirectory() as folder:
        os.environ["REPUTATION_ROOMS"] = folder
        with idle_server(CLASS) as server:
            if rounds := [part for part in parts if part != "heavy"]:
                class_rounds(server, rounds)
            if "heavy" in parts:
                beside_heavy_tabs(server, "A room at the server's machine")
                proxied = {"additional_headers": {"Via": "1.1 proxy"}}
                beside_heavy_tabs(server, "A room from elsewhere", **proxied)


if __name__ == "__main__":
    main()
