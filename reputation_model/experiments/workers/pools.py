"""Workers on this machine: threads for compiled code, and processes for Python code."""

import os
import pickle
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent import futures
from contextlib import contextmanager
from typing import NamedTuple

import cloudpickle

from ...inputs.code import described
from ...inputs.values import InputError
from ...support.digests import user_modules
from .. import package_code
from ..spec.task import Saved
from .worker import Chunk, Job


class Pool(NamedTuple):
    submit: Callable[[Job, Saved | None], futures.Future]
    size: Callable[[], int]  # how many can work at once


def all_cores() -> int:
    """The number of cores that this process may use. On a cluster, that may be only a few."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def threads(workers: int) -> Iterator[Pool]:
    """Compiled code releases the GIL, so threads use several cores."""
    stop, pool = threading.Event(), futures.ThreadPoolExecutor(workers)
    try:
        yield Pool(lambda job, saved: pool.submit(job.play, saved, stop), lambda: workers)
    finally:
        stop.set()
        pool.shutdown(wait=False, cancel_futures=True)


@contextmanager
def processes(workers: int) -> Iterator[Pool]:
    """loky's processes do not import the user's script, so it needs no `__main__` guard."""
    import loky

    code = package_code.saved_code()
    pool = loky.ProcessPoolExecutor(workers, initializer=_follow_parent, initargs=(os.getpid(),))
    try:
        yield Pool(
            lambda job, saved: pool.submit(play_packed, code, packed(job), saved), lambda: workers
        )
    except loky.BrokenProcessPool:
        raise ChildProcessError("A worker process died, perhaps for lack of memory") from None
    finally:
        pool.shutdown(kill_workers=True)


def packed(job: Job) -> bytes:
    """Pickle a job with the user's code inside, since a worker may not have the files."""
    registered = cloudpickle.list_registry_pickle_by_value()
    modules = user_modules(job.users_code)
    modules = {module for module in modules if module.__name__ not in registered}
    try:
        for module in modules:
            cloudpickle.register_pickle_by_value(module)
        return cloudpickle.dumps(job)
    except (TypeError, pickle.PicklingError) as error:
        raise InputError(
            f"Your code cannot be sent to the workers. {described(error)}. "
            "Create that object inside a function or a method, and not outside."
        ) from error
    finally:
        for module in modules:
            cloudpickle.unregister_pickle_by_value(module)


def play_packed(code: str, job: bytes, saved: Saved | None) -> Chunk:
    if package_code.loaded_code() != code:
        raise InputError(
            "A worker has other code of reputation-model than this sweep began with. "
            "Give both the same, start the worker again, and resume."
        )
    return pickle.loads(job).play(saved)


def _follow_parent(parent: int) -> None:
    """Set up a worker process: it ignores Ctrl-C, and ends when its parent ends."""
    import psutil

    def watch() -> None:
        try:
            process = psutil.Process(parent)
            while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        finally:
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
