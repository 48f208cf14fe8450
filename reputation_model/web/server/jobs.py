"""The queue for long work, which one thread shares out by time so that no tab holds up the rest."""

import threading
import time
from collections.abc import Callable, Generator
from concurrent.futures import Future
from enum import IntEnum
from typing import TypeVar

from ...inputs.values import notices_to

T = TypeVar("T")
Work = Generator[float, None, T]  # yields the share that is done, and returns the result

SLICE_SECONDS = 0.01  # a job takes steps for this long before the next job is chosen


class Priority(IntEnum):
    """Priorities that have work share the time in proportion to these values.

    The lowest is never stopped altogether, because any visitor can open a room.
    """

    NORMAL = 1
    CLASS_ROOM = 10  # the match or the ranking of a room that a class is waiting for
    LOCAL_CLASS_ROOM = 100  # the same, when it is asked for at the server's own machine


class Job:
    """Work in the queue. `outcome` gets its result or its exception."""

    def __init__(self, work: Work, priority: Priority, seconds: float) -> None:
        self.work, self.priority = work, priority
        self.seconds = seconds  # charged so far; of one priority's jobs, the least charged is next
        self.progress: float | None = None  # None until its first step
        self.outcome: Future = Future()
        self.notices: list[str] = []
        self.stepping = threading.Lock()

    def cancel(self, waits: bool = False) -> None:
        """Start no further step. With `waits`, also wait for a step that is under way."""
        self.outcome.cancel()
        if waits:
            with self.stepping:
                pass

    def step(self) -> bool:
        """Take one step. Return False if the job has ended, or has made no progress."""
        with self.stepping, notices_to(self.notices.append):
            if self.outcome.cancelled():
                return False
            before = self.progress = self.progress or 0.0
            try:
                self.progress = next(self.work)
            except StopIteration as end:
                if self.outcome.set_running_or_notify_cancel():
                    self.outcome.set_result(end.value)
            except BaseException as error:  # it is raised again in the tab, and the thread goes on
                if self.outcome.set_running_or_notify_cancel():
                    self.outcome.set_exception(error)
            return self.progress != before


class Worker:
    """The thread that does the jobs. Jobs of one priority get equal time, however long a step."""

    def __init__(self, clock: Callable[[], float] = time.perf_counter) -> None:
        self._clock = clock
        self._jobs: list[Job] = []
        self._charged = dict.fromkeys(Priority, 0.0)  # seconds, divided by the priority's value
        self._changed = threading.Condition()
        self._is_stopped = False
        self._thread = threading.Thread(target=self._serve, name="job queue", daemon=True)
        self._thread.start()

    def submit(self, work: Work, priority: Priority = Priority.NORMAL) -> Job:
        """Queue the work. It starts level with the least charged job of its priority."""
        with self._changed:
            peers = [job for job in self._jobs if job.priority == priority]
            seconds = min((job.seconds for job in peers if not job.outcome.done()), default=0.0)
            self._jobs.append(job := Job(work, priority, seconds))
            self._changed.notify()
        return job

    def stop(self, seconds: float) -> None:
        """End the thread, and wait at most `seconds` for the step that is under way."""
        with self._changed:
            self._is_stopped = True
            self._changed.notify()
        self._thread.join(seconds)

    @property
    def poll_seconds(self) -> float:
        """How long a page should wait between polls: a whole class's polls would slow the work."""
        return min(max(0.25, 0.03 * len(self._jobs)), 3)

    def _serve(self) -> None:
        while job := self._next_job():
            self._run_slice(job)
            del job  # or an idle thread would keep the job's run in memory

    def _next_job(self) -> Job | None:
        with self._changed:
            self._changed.wait_for(lambda: self._jobs or self._is_stopped)
            if self._is_stopped:
                return None
            if cancelled := [job for job in self._jobs if job.outcome.cancelled()]:
                return cancelled[0]  # at once, since it may hold a lock that others wait for
            job = min(self._jobs, key=lambda j: (self._charged[j.priority], -j.priority, j.seconds))
            now = self._charged[job.priority]  # a priority without jobs saves no time for later
            self._charged = {each: max(charged, now) for each, charged in self._charged.items()}
            return job

    def _run_slice(self, job: Job) -> None:
        start = self._clock()
        while job.step() and self._clock() - start < SLICE_SECONDS:
            pass
        seconds = self._clock() - start
        if is_over := job.outcome.done():
            job.work.close()
        with self._changed:
            # A job that only waits for another is charged a whole slice, so it cannot spin.
            job.seconds += max(seconds, SLICE_SECONDS)
            self._charged[job.priority] += seconds / job.priority
            if is_over:
                self._jobs.remove(job)


worker = Worker()
submit = worker.submit
