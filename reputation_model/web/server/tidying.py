"""Hand memory back to the system after tabs close."""

import ctypes
import gc
import platform
import threading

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
