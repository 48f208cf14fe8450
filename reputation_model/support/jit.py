"""Numba as this package uses it: cached on disk, without the GIL, and never silently slow."""

import hashlib
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core import event

from .cache import cache_folder

# Numba notices an edit only in a compiled function's own file. These are compiled into others.
_INCLUDED = (
    "support/splitmix.py",
    "compiled/vectors.py",
    "theory/paper.py",
    "theory/finite_memory.py",
)
_SOURCES = b"".join((Path(__file__).parents[1] / name).read_bytes() for name in _INCLUDED)
_CACHE = cache_folder() / f"numba-{hashlib.sha256(_SOURCES).hexdigest()[:12]}"


def compiled(function: Callable) -> Any:
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(_CACHE)
    try:
        return numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    finally:
        config.CACHE_DIR = usual


class _Notice(event.Listener):
    """Numba sends this event when it really compiles, and not when it loads from the cache."""

    is_due = True

    def on_start(self, started: event.Event) -> None:
        if self.is_due and started.data["dispatcher"].__module__.startswith("reputation_model."):
            self.is_due = False
            print(
                "Compiling for this machine: a few seconds, the first time only.", file=sys.stderr
            )

    def on_end(self, ended: event.Event) -> None:
        pass


event.register("numba:compile", _Notice())
