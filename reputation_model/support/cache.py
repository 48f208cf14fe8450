"""Where generated files are kept between runs, since the install folder may be read-only."""

import atexit
import functools
import os
import shutil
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
