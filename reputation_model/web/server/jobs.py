"""Heavy work waits its turn, so that one visitor cannot take the processor from the rest."""

import queue
import threading
from collections.abc import Generator
from concurrent.futures import Future
from typing import Any

from ...inputs.values import notices_to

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
        self._waiting: queue.SimpleQueue[Job | None] = queue.SimpleQueue()
        self._is_stopped = False
        self._thread = threading.Thread(target=self._serve, name="heavy work", daemon=True)
        self._thread.start()

    def stop(self, seconds: float) -> None:
        """For good. Waits so long for the step that is under way."""
        self._is_stopped = True
        self._waiting.put(None)
        self._thread.join(seconds)

    @property
    def poll_seconds(self) -> float:
        """A class that all asked four times a second would leave no time for the work itself."""
        return min(max(0.25, 0.03 * self._waiting.qsize()), 3)

    def submit(self, work: Work) -> Job:
        self._waiting.put(job := Job(work))
        return job

    def _serve(self) -> None:
        while (job := self._waiting.get()) and not self._is_stopped:
            with job.stepping, notices_to(job.notices.append):
                self._take_turn(job)
            del job  # or an idle thread would hold on to its run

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
        except BaseException as error:  # raised again in the tab; this thread must live on
            if job.outcome.set_running_or_notify_cancel():
                job.outcome.set_exception(error)


worker = _Worker()
submit = worker.submit
