import os
import subprocess
import sys

import filelock
import pytest

from reputation_model.support.locking import lock_at
from tests.processes import started

NO_FLOCK = """
import errno, fcntl
def flock(*_):
    raise OSError(errno.ENOSYS, "Function not implemented")
"""
HOLDER = f"""{NO_FLOCK}
fcntl.flock = flock
import pathlib, sys
from reputation_model.support.locking import lock_at
with lock_at(pathlib.Path(sys.argv[1])):
    print(flush=True)
    input()
"""


@pytest.mark.skipif(os.name != "posix", reason="Windows has locks of its own")
def test_without_flock_a_lock_still_excludes_and_ends_with_its_holder(tmp_path, monkeypatch):
    exec(NO_FLOCK, space := {})
    monkeypatch.setattr("fcntl.flock", space["flock"])
    path, pipes = tmp_path / ".lock", {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with started(sys.executable, "-c", HOLDER, path, **pipes) as holder:
        assert holder.stdout.readline()
        with pytest.raises(filelock.Timeout):
            lock_at(path).acquire(timeout=0.2)
    with lock_at(path).acquire(timeout=10):
        pass
    assert not list(tmp_path.iterdir())
