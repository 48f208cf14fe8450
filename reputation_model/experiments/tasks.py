"""Cut an experiment into batches of lanes, and run them on threads or on Dask."""

import itertools
import math
import os
import socket
import threading
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator
from concurrent import futures
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from importlib.metadata import version
from typing import Any

import numpy as np

from ..compiled.batch import most_points, totals
from ..compiled.lanes import PER_LANE, norm_of, terms_of
from ..compiled.vectors import width_of
from ..inputs.values import InputError, shown
from ..parameters import Parameters
from .experiment import AXES, Experiment


@dataclass(frozen=True)
class Task:
    run: int
    points: list[Parameters]
    cells: list[list[int]]  # for each point, the cells that are this very model


def all_cores() -> int:
    """Those that this process may use, which under a cluster's scheduler is not all there are."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def plan(experiment: Experiment, done: np.ndarray, workers: int) -> Iterator[Task]:
    """Tasks for whatever `done[cell, run]` lacks. How they are cut changes no result."""
    cells = experiment.cells()
    groups: dict[tuple, dict[tuple, list[int]]] = defaultdict(lambda: defaultdict(list))
    for number, p in enumerate(cells):
        shared = tuple(getattr(p, name) for name in AXES if name not in PER_LANE)
        groups[shared][norm_of(p), terms_of(p)].append(number)

    runs = np.flatnonzero(~done.all(axis=0)).tolist()
    parts = math.ceil(workers / max(1, len(runs) * len(groups)))  # so that no worker stands idle
    block = width_of(np.uint8)
    for run, group in itertools.product(runs, groups.values()):
        lanes = [same for same in group.values() if not done[same, run].all()]
        if not lanes:
            continue
        share = block * math.ceil(len(lanes) / parts / block)
        size = min(most_points(cells[lanes[0][0]]), share)
        for start in range(0, len(lanes), size):
            part = lanes[start : start + size]
            yield Task(
                run, [replace(cells[same[0]], seed=experiment.seed + run) for same in part], part
            )


def perform(
    experiment: Experiment, done: np.ndarray, workers: int, scheduler: str | None = None
) -> Generator[tuple[int, list[int], np.ndarray], None, None]:
    """Yield a run, some cells and their totals as each task ends. Close it to stop the rest."""
    with _dask(scheduler) if scheduler else _threads(workers) as (submit, count):
        tasks = plan(experiment, done, count())
        running: dict[futures.Future, Task] = {}
        while True:
            for task in itertools.islice(tasks, max(0, 2 * count() - len(running))):
                running[submit(task.points, experiment.marks)] = task
            if not running:
                return
            # With a timeout, because on Windows an endless wait cannot be interrupted.
            for future in futures.wait(running, 0.2, futures.FIRST_COMPLETED).done:
                task = running.pop(future)
                sums = np.repeat(future.result(), [len(same) for same in task.cells], axis=0)
                yield task.run, [cell for same in task.cells for cell in same], sums


Pool = tuple[Callable[..., futures.Future], Callable[[], int]]  # submit, and how many can work


@contextmanager
def _threads(workers: int) -> Iterator[Pool]:
    """The kernel releases the GIL. Threads, unlike processes, need no `__main__` guard."""
    stop, pool = threading.Event(), futures.ThreadPoolExecutor(workers)
    try:
        yield partial(pool.submit, partial(totals, stop=stop)), lambda: workers
    finally:
        stop.set()
        pool.shutdown(wait=False, cancel_futures=True)


@contextmanager
def _dask(address: str) -> Iterator[Pool]:
    try:
        from distributed import Client, comm
    except ImportError:
        raise InputError("A scheduler needs Dask: install this package with [dask].") from None
    try:
        # Knock first: a Client that fails to connect hangs for a while, and ends in a traceback.
        socket.create_connection(comm.get_address_host_port(address), timeout=10).close()
        client = Client(address, timeout=30, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(
            f"scheduler cannot be {shown(address)}: "
            "it must be the address of a running Dask scheduler, as tcp://host:8786."
        ) from None
    with client:
        submit = client.get_executor(pure=False).submit
        try:
            yield (
                partial(submit, _totals_on_a_worker, version("reputation-model")),
                lambda: max(1, sum(client.nthreads().values())),  # workers come and go
            )
        except futures.CancelledError:
            raise ConnectionError(f"The scheduler at {address} went away") from None


def _totals_on_a_worker(expected: str, *arguments: Any) -> np.ndarray:
    if (found := version("reputation-model")) != expected:
        raise InputError(f"A worker has reputation-model {found}, not {expected}: upgrade it.")
    return totals(*arguments)
