"""Work that is done once for a whole class, in short steps."""

import functools
import threading
from collections.abc import Callable, Hashable, Sequence
from typing import Any, Generic, ParamSpec, TypeVar

from ..server.jobs import Work

T = TypeVar("T")
P = ParamSpec("P")


class _SharedWork(Generic[T]):
    """Each caller of `join` takes the work a step further, so any of them may give up."""

    def __init__(self, start: Callable[[], Work[T]]) -> None:
        self._start, self._work = start, start()
        self._lock = threading.Lock()
        self._progress = 0.0
        self._end: StopIteration | None = None

    def join(self) -> Work[T]:
        while not self._end:
            if self._lock.acquire(timeout=0.01):
                try:
                    self._step()
                finally:
                    self._lock.release()
            if not self._end:
                yield self._progress
        return self._end.value

    def _step(self) -> None:
        try:
            self._progress = next(self._work)
        except StopIteration as end:
            self._end = self._end or end.with_traceback(None)
        except BaseException:
            self._work = self._start()  # the next caller tries again
            raise


# The lesson has a fixed number of places, so this cannot grow without limit.
started: dict[Hashable, _SharedWork[Any]] = {}


def shared(function: Callable[P, Work[T]]) -> Callable[P, Work[T]]:
    """Make all calls with equal arguments do the work together, and keep its result."""

    @functools.wraps(function)
    def join(*arguments: P.args, **keywords: P.kwargs) -> Work[T]:
        work = _SharedWork(functools.partial(function, *arguments, **keywords))
        return started.setdefault((function, arguments, *keywords.items()), work).join()

    return join


def in_turn(works: Sequence[Work[T]]) -> Work[list[T]]:
    """Do one piece of work after another, and return their results."""
    results: list[T] = []
    for work in works:
        results.append((yield from between(work, len(results), len(results) + 1, len(works))))
    return results


def between(work: Work[T], start: float, end: float, whole: float = 1) -> Work[T]:
    """Do work as one part of a larger job, whose progress goes from `start` to `end`."""
    while True:
        try:
            yield (start + next(work) * (end - start)) / whole
        except StopIteration as stop:
            return stop.value


def finish(work: Work[T], on_progress: Callable[[float], None] = lambda _: None) -> T:
    """Do all of the work now."""
    while True:
        try:
            on_progress(next(work))
        except StopIteration as stop:
            return stop.value
