"""A lock between processes, also on the file systems of clusters, some of which lack `flock`."""

import sys
import tempfile
from pathlib import Path

import filelock


def lock_at(path: Path) -> filelock.BaseFileLock:
    """The system's lock if there is one, which ends with its process however that ends.

    Otherwise a file that names its holder, which is cleared on the holder's machine once that has
    died. filelock's own fallback lets two processes in at once, up to version 4.0 at least.
    """
    if _has_system_locks(path.parent):
        return filelock.FileLock(path)
    return filelock.SoftFileLock(path.with_name(f"{path.name}-holder"))


def _has_system_locks(folder: Path) -> bool:
    if sys.platform != "win32":
        import fcntl

        with tempfile.TemporaryFile(dir=folder) as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError:
                return False
    return True
