"""How tabs share the processor.

Python threads that all run at once spend their time fighting for the GIL, so only two commands run
at a time. While others wait, a frame holds a single generation, and a tab that is often slow rests.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from ...inputs.values import Whole, read

FRAME_SECONDS = 0.015
FAIR_SECONDS = 0.03  # of processor time for one command
MOST_CREDIT = 0.3  # saved up by quick commands, so that a single slow one is forgiven
LONGEST_REST = 10

_line: list[threading.Event] = []  # first come, first served: the first two are running
_line_lock = threading.Lock()
_heavy = threading.Lock()  # tabs that are out of credit get only one of those two places


class Turns:
    """One for each tab."""

    _rests_until, _credit = 0.0, MOST_CREDIT

    @contextmanager
    def take(self) -> Iterator[None]:
        if (rest := self._rests_until - time.monotonic()) > 0:
            time.sleep(rest)
        ticket = threading.Event()
        with _heavy if self._credit < 0 else nullcontext():
            _move_line(_line.append, ticket)
            try:
                ticket.wait()
                start = time.thread_time()
                yield
            finally:
                _move_line(_line.remove, ticket)
        cost = time.thread_time() - start
        self._credit = min(max(self._credit, 0) + FAIR_SECONDS - cost, MOST_CREDIT)
        self._rests_until = time.monotonic() + min(-self._credit * len(_line), LONGEST_REST)


def _move_line(change: Callable[[threading.Event], None], ticket: threading.Event) -> None:
    with _line_lock:
        change(ticket)
        for running in _line[:2]:
            running.set()


def within_a_frame(generations: Any) -> Iterator[None]:
    """Yield for each generation that was asked for: at least once, and then while there is time."""
    deadline = time.monotonic() + FRAME_SECONDS
    for _ in range(read("generations", generations, Whole(1, 100))):
        yield
        if len(_line) > 2 or time.monotonic() > deadline:
            return
