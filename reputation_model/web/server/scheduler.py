"""Share the processor between the tabs' commands. Long work goes to `jobs` instead.

Python threads that all run at once spend their time fighting for the GIL, so only two commands run
at a time. While others wait, a frame holds one generation, and a tab that is often slow pauses.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext

from ...inputs.values import Whole, read

AT_ONCE = 2  # commands
FRAME_SECONDS = 0.015
FAIR_SECONDS = 0.03  # of processor time for one command
MOST_CREDIT = 0.3  # seconds that quick commands save up, so that one slow command costs no pause
LONGEST_PAUSE = 10

_queue: list[threading.Event] = []  # in order of arrival; the first AT_ONCE are running
_queue_lock = threading.Lock()
_out_of_credit = threading.Lock()  # of the tabs that have no credit left, one runs at a time


class TimeShare:
    """One tab's account of the processor time that its commands take."""

    _paused_until, _credit = 0.0, MOST_CREDIT

    @contextmanager
    def command(self) -> Iterator[None]:
        """Wait until the tab may run a command, and charge it for the time that this takes."""
        if (pause := self._paused_until - time.monotonic()) > 0:
            time.sleep(pause)
        may_run = threading.Event()
        with _out_of_credit if self._credit < 0 else nullcontext():
            _change_queue(_queue.append, may_run)
            try:
                may_run.wait()
                start = time.thread_time()
                yield
            finally:
                _change_queue(_queue.remove, may_run)
        cost = time.thread_time() - start
        self._credit = min(max(self._credit, 0) + FAIR_SECONDS - cost, MOST_CREDIT)
        self._paused_until = time.monotonic() + min(-self._credit * len(_queue), LONGEST_PAUSE)


def _change_queue(change: Callable[[threading.Event], None], may_run: threading.Event) -> None:
    with _queue_lock:
        change(may_run)
        for running in _queue[:AT_ONCE]:
            running.set()


def within_a_frame(generations: object) -> Iterator[None]:
    """Yield for each generation that was asked for: at least once, and then while there is time."""
    deadline = time.monotonic() + FRAME_SECONDS
    for _ in range(read("generations", generations, Whole(1, 100))):
        yield
        if len(_queue) > AT_ONCE or time.monotonic() > deadline:
            return
