"""Compile the engines when the server starts, and release memory when tabs close."""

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

_release_is_due = threading.Lock()


def preload_engines() -> None:
    """Load or compile the engines and the theory now, and not at a teacher's first click."""
    submit(_preload())


def _preload() -> Work[None]:
    try:
        importlib.import_module("...model", __package__)  # first, as the Lab opens on the agents
        yield 0.2
        simulate(1, size=3)
        yield 0.4
        theory.trajectory(1)
        yield 0.7
        next(Batch([Parameters(size=3, benefit=benefit) for benefit in (1, 2)]).run_to(1))
    finally:
        gc.collect()
        gc.freeze()  # or every full collection walks all the libraries, and every tab stutters


def release_memory_soon() -> None:
    """Return free memory to the system in five seconds, once for all tabs that close until then."""
    if _release_is_due.acquire(blocking=False):
        timer = threading.Timer(5, _release_memory)
        timer.daemon = True
        timer.start()


def _release_memory() -> None:
    _release_is_due.release()
    gc.collect()
    if platform.libc_ver()[0] == "glibc":  # which otherwise keeps what each thread has freed
        ctypes.CDLL(None).malloc_trim(0)
