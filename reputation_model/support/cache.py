"""Where generated files are kept between runs, since the install folder may be read-only."""

import atexit
import functools
import os
import shutil
import sys
import tempfile
from pathlib import Path

import platformdirs


@functools.cache
def cache_folder() -> Path:
    """REPUTATION_CACHE or the user's cache folder; failing that, a temporary one."""
    folder = Path(os.environ.get("REPUTATION_CACHE") or platformdirs.user_cache_dir("reputation"))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        folder = Path(tempfile.mkdtemp(prefix="reputation-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def numba_is_off() -> bool:
    """Whether NUMBA_DISABLE_JIT is set, as Numba reads it. This imports no Numba, which is slow."""
    if config := sys.modules.get("numba.core.config"):
        return bool(getattr(config, "DISABLE_JIT", False))
    try:
        return bool(int(os.environ.get("NUMBA_DISABLE_JIT", "0")))
    except ValueError:
        return False
