"""Heavy work waits its turn, so that one visitor cannot take the processor from the rest."""

import gc
import queue
import threading
from collections.abc import Generator
from concurrent.futures import Future
from typing import Any

from ... import theory
from ...compiled.batch import totals
from ...inputs.values import notices_to
from ...parameters import Parameters
from ...run import simulate

Work = Generator[float, None, Any]  # yields the share that is done, and returns the result


class Job:
    def __init__(self, work: Work) -> None:
        self.work = work
        self.progress: float | None = None  # None until its first turn
        self.outcome: Future = Future()
        self.notices: list[str] = []
        self.stepping = threading.Lock()

    def cancel(self, waits: bool = False) -> None:
        """No further step begins. With `waits`, any step that is under way has ended too."""
        self.outcome.cancel()
        if waits:
            with self.stepping:
                pass


class _Worker:
    """One thread. Jobs take turns a step at a time, so a short one never waits for a long one."""

    def __init__(self) -> None:
        self._waiting: queue.SimpleQueue[Job] = queue.SimpleQueue()
        threading.Thread(target=self._serve, name="heavy work", daemon=True).start()

    def submit(self, work: Work) -> Job:
        self._waiting.put(job := Job(work))
        return job

    def _serve(self) -> None:
        while True:
            self._serve_one(self._waiting.get())

    def _serve_one(self, job: Job) -> None:
        with job.stepping, notices_to(job.notices.append):
            self._take_turn(job)

    def _take_turn(self, job: Job) -> None:
        if job.outcome.cancelled():
            job.work.close()
            return
        job.progress = job.progress or 0.0
        try:
            job.progress = next(job.work)
            self._waiting.put(job)
        except StopIteration as end:
            if job.outcome.set_running_or_notify_cancel():
                job.outcome.set_result(end.value)
        except Exception as error:  # raised again in the tab that asked; the thread must live on
            if job.outcome.set_running_or_notify_cancel():
                job.outcome.set_exception(error)


submit = _Worker().submit


def warm_up() -> None:
    """Load or compile the engine and the theory now, and not at a teacher's first click."""

    def work() -> Work:
        simulate(1, size=3)
        yield 0.3
        theory.trajectory(1)
        yield 0.6
        totals([Parameters(size=3, benefit=benefit) for benefit in (1, 2)], [0, 1])
        gc.collect()
        gc.freeze()  # or every full collection walks all the libraries, and every tab stutters

    submit(work())
