"""A round with 60 phones, over loopback: `python -m tests.benchmarks.tournament [PART ...]`.

Each phone is a websocket client that polls as the page does. All 60 designs differ, and none is the
house's, which is the most work that 60 entries can make. The parts are `plain`, and `errors`: all
three at 5%, judged by reputation.
"""

import functools
import itertools
import os
import statistics
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor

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


def main():
    with tempfile.TemporaryDirectory() as folder:
        os.environ["REPUTATION_ROOMS"] = folder
        with idle_server(CLASS) as server:
            opened = functools.partial(SocketTab, server.url, "tournament")
            send(teacher := opened(), "open_room", alone=False)
            query = f"room={teacher.state['room']['code']}"
            phones = [opened(query) for _ in range(ENTRIES)]
            for part in sys.argv[1:] or ROUNDS:
                print(f"{part}: {ENTRIES} phones")
                send(teacher, "set", values=ROUNDS[part] | {"seeds": SEEDS})
                a_round(teacher, phones)
            print(f"The server holds {megabytes(server):.0f} MB")
            for tab in (teacher, *phones):
                tab.socket.close()


if __name__ == "__main__":
    main()
