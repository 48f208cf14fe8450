import subprocess
import sys
from contextlib import ExitStack

from distributed import Client

from reputation_model.cli import main
from tests.processes import REPUTATION, contents, free_port, has_results, started, wait_until

SWEEP = ["sweep", "--rule", "simple-standing", "--H0", "0.9", "--b", "4:10:1"]
SWEEP += ["--generations", "150", "--runs", "16", "--out"]


def test_a_missing_scheduler_is_a_plain_error(tmp_path, capsys):
    assert main([*SWEEP, str(tmp_path), "--scheduler", f"tcp://127.0.0.1:{free_port()}"]) == 2
    assert "running Dask scheduler" in capsys.readouterr().err


def test_a_worker_killed_midway_changes_nothing(tmp_path):
    port, out = free_port(), tmp_path / "dask"
    address = f"tcp://127.0.0.1:{port}"
    with ExitStack() as stack:

        def dask(part, *options):
            command = [sys.executable, "-m", f"distributed.cli.dask_{part}", *options]
            local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
            return stack.enter_context(started(*command, *local, stderr=subprocess.DEVNULL))

        dask("scheduler", "--port", port)
        workers = [dask("worker", address, "--no-nanny", "--nthreads", 1) for _ in range(2)]
        client = stack.enter_context(Client(address, timeout=60))
        client.wait_for_workers(2, timeout=60)
        sweep = stack.enter_context(started(*REPUTATION, *SWEEP, out, "--scheduler", address))
        wait_until(lambda: has_results(out) and all(client.processing().values()))
        workers[0].kill()
        assert sweep.wait(120) == 0

    assert main([*SWEEP, str(tmp_path / "threads")]) == 0
    assert contents(out) == contents(tmp_path / "threads")
