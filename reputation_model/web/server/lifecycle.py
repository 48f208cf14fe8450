"""Load or compile the engines and the theory at the start, and not at a teacher's first click."""

import ctypes
import gc
import importlib
import platform
import threading

from ... import theory
from ...compiled.batch import Batch
from ...parameters import Parameters
from ...run import simulate
from .jobs import Work, submit


def warm_up() -> None:
    submit(_work())


def _work() -> Work:
    try:
        importlib.import_module("...model", __package__)  # first: the Lab opens on the agents
        yield 0.2
        simulate(1, size=3)
        yield 0.4
        theory.trajectory(1)
        yield 0.7
        next(Batch([Parameters(size=3, benefit=benefit) for benefit in (1, 2)]).run_to(1))
    finally:
        gc.collect()
        gc.freeze()  # or every full collection walks all the libraries, and every tab stutters


_due = threading.Lock()


def tidy_soon() -> None:
    """Once for all the tabs that close together, when Solara has let go of them."""
    if _due.acquire(blocking=False):
        timer = threading.Timer(5, _tidy)
        timer.daemon = True
        timer.start()


def _tidy() -> None:
    _due.release()
    gc.collect()
    if platform.libc_ver()[0] == "glibc":  # which otherwise keeps what each thread has freed
        ctypes.CDLL(None).malloc_trim(0)
