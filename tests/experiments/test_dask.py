import os
import shutil
import subprocess
import sys
from contextlib import ExitStack, contextmanager
from pathlib import Path

import pytest
from distributed import Client

import reputation_model
from reputation_model import InputError, ReputationModel, sweep
from reputation_model.cli import main
from reputation_model.experiments.workers import worker
from reputation_model.inputs.values import notices_to
from tests.processes import HASTY, checkpoint_in, contents, free_port, started, wait_until

SWEEP = ["sweep", "--rule", "simple-standing", "--H0", "0.9", "--b", "4:10:1"]
SWEEP += ["--generations", "1000", "--runs", "4", "--out"]
SMALL = {"size": 5, "periods": 4, "generations": 6, "runs": 2, "series_every": 2}
pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("no_processes")]


def grudger(record):
    return all(action[0] == "C" for action in record)


class Taxed(ReputationModel):
    model_reporters = {"due": lambda model: model.tax * model.generation}  # noqa: RUF012

    def __init__(self, tax=0.1, **kwargs):
        self.tax = tax
        super().__init__(**kwargs)


def dask(part, *words, package=Path(reputation_model.__file__).parent):
    """Away from the tests' folder, so that it cannot import them."""
    command = [sys.executable, "-m", f"distributed.cli.dask_{part}", *words]
    command += ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    command += ["--no-nanny", "--nthreads", 1] * (part == "worker")
    env = os.environ | {"PYTHONPATH": str(package.parent)}
    return started(*command, cwd=package.anchor, env=env, stderr=subprocess.DEVNULL)


@contextmanager
def scheduler(**options):
    port = free_port()
    with (
        dask("scheduler", "--port", port, **options),
        Client(f"127.0.0.1:{port}", timeout=90) as client,
    ):
        yield client, client.scheduler.address


@pytest.fixture(scope="module")
def cluster():
    with scheduler() as (client, address), dask("worker", address):
        client.wait_for_workers(1, timeout=90)
        yield client, address


@contextmanager
def another_worker(client, address, **options):
    with dask("worker", address, **options) as worker:
        client.wait_for_workers(2, timeout=90)
        yield worker
    wait_until(lambda: len(client.nthreads()) == 1)


def test_a_missing_scheduler_is_a_plain_error(tmp_path, capsys):
    assert main([*SWEEP, str(tmp_path), "--scheduler", f"tcp://127.0.0.1:{free_port()}"]) == 2
    assert "running Dask scheduler" in capsys.readouterr().err


def test_a_scheduler_without_the_package_is_a_plain_error(tmp_path):
    (tmp_path / "reputation_model.py").write_text("raise ModuleNotFoundError")
    with (
        scheduler(package=tmp_path / "reputation_model") as (_, address),
        pytest.raises(InputError, match=r"scheduler at .* lacks this release"),
    ):
        sweep(**SMALL, scheduler=address, table="series")


def test_a_scheduler_without_workers_says_that_it_waits():
    notices = []
    with scheduler() as (_, address), ExitStack() as later:

        def hear(notice):
            notices.append(notice)
            if "no workers yet" in notice:
                later.enter_context(dask("worker", address))

        with notices_to(hear):
            assert len(sweep(**SMALL, scheduler=address, workers=7, table="series")) == 8
    assert "workers has no effect" in notices[0] and len(notices) == 2


def test_a_worker_with_other_code_is_refused(cluster, tmp_path):
    copy = shutil.copytree(Path(reputation_model.__file__).parent, tmp_path / "reputation_model")
    with (copy / "support/splitmix.py").open("a") as file:
        file.write("CHANCE = 99\n")
    with another_worker(*cluster, package=copy), pytest.raises(InputError, match="other code"):
        sweep(**SMALL, scheduler=cluster[1], table="series")


@pytest.mark.parametrize(
    "own", [{"strategies": ["alld", grudger]}, {"model_class": Taxed, "tax": [0, 0.5]}]
)
def test_own_code_travels_to_the_workers_and_checkpoints_back(
    cluster, tmp_path, own, interrupted, monkeypatch, no_figures
):
    settings = SMALL | own | {"scheduler": cluster[1]}
    interrupted(lambda: sweep(**settings, out=tmp_path / "dask"), 2)
    assert checkpoint_in(tmp_path / "dask")
    monkeypatch.setattr(worker, "SECONDS", 0)
    sweep(**settings, out=tmp_path / "dask")
    sweep(**SMALL | own, out=tmp_path / "here")
    assert contents(tmp_path / "dask") == contents(tmp_path / "here")


def test_a_worker_killed_midway_changes_nothing(cluster, tmp_path):
    (client, address), out = cluster, tmp_path / "dask"
    with ExitStack() as stack:
        worker = stack.enter_context(another_worker(client, address))
        process = stack.enter_context(started(*HASTY, *SWEEP, out, "--scheduler", address))
        wait_until(lambda: checkpoint_in(out) and all(client.processing().values()))
        worker.kill()
        assert process.wait(180) == 0

    assert main([*SWEEP, str(tmp_path / "threads")]) == 0
    assert contents(out) == contents(tmp_path / "threads")
