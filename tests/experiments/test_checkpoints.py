import os
import sys

import numpy as np
import psutil
import pytest

from reputation_model import InputError, ReputationModel, sweep
from reputation_model.experiments.store import checkpoints
from reputation_model.experiments.workers import worker
from tests.processes import HASTY, checkpoint_in, contents, started, wait_until

LONG = {"size": 6, "periods": 8, "generations": 60, "average_last": 55, "runs": 1}
LONG |= {"benefit": [2, 6], "mutation": 0.01, "series_every": 7}
pytestmark = pytest.mark.usefixtures("no_figures", "no_processes")


class Drifting(ReputationModel):
    """With a state, luck and a reporter of its own, all of which a checkpoint must hold."""

    model_reporters = {"drift": "drift"}  # noqa: RUF012
    drift = 0.0

    def step(self):
        self.drift += self.random.random()
        self.change(cost=self.drift % 2)
        super().step()


class Unsavable(ReputationModel):
    def step(self):
        self.numbers = (number for number in range(3))
        super().step()


@pytest.mark.parametrize(
    "more", [{}, {"records": "private", "witnessing": 0.5}, {"model_class": Drifting}]
)
def test_an_interrupted_run_goes_on_from_where_it_was(tmp_path, interrupted, monkeypatch, more):
    interrupted(lambda: sweep(**LONG | more, out=tmp_path / "broken"), 5)
    assert checkpoint_in(tmp_path / "broken") > 1
    with monkeypatch.context() as patch:
        for job in (worker.CompiledJob, worker.AgentJob):
            only_goes_on = lambda job, saved, stop, play=job.play: saved and play(job, saved, stop)  # noqa: E731
            patch.setattr(job, "play", only_goes_on)
        sweep(**LONG | more, out=tmp_path / "broken", workers=3)
    sweep(**LONG | more, out=tmp_path / "whole")
    assert contents(tmp_path / "broken") == contents(tmp_path / "whole")


def test_begun_runs_outlive_refining_and_are_never_dropped(tmp_path, interrupted, played):
    interrupted(lambda: sweep(**LONG, out=tmp_path / "broken"), 4)
    with pytest.raises(InputError, match="Nothing stored is dropped"):
        sweep(**LONG | {"benefit": 2}, out=tmp_path / "broken")
    played.clear()
    for name in ("broken", "whole"):
        sweep(**LONG | {"benefit": [1, 2, 6]}, out=tmp_path / name, workers=1)
    assert [(len(points), begun) for points, begun in played[:2]] == [(2, True), (1, False)]
    assert contents(tmp_path / "broken") == contents(tmp_path / "whole")


@pytest.mark.parametrize("fault", ["torn", "series", "code", "engine", "stranger"])
def test_a_checkpoint_that_cannot_be_trusted_starts_again(
    tmp_path, interrupted, monkeypatch, fault
):
    settings = LONG | {"engine": "agents" if fault == "stranger" else None, "benefit": 2}
    interrupted(lambda: sweep(**settings, out=tmp_path / "broken"), 4)
    (path,) = (tmp_path / "broken").glob(checkpoints.PATTERN)
    if fault == "torn":
        path.write_bytes(path.read_bytes()[:-100])
    elif fault == "series":
        path.with_name("series.npy").unlink()
    elif fault == "code":
        np.savez(path, **dict(np.load(path)) | {"code": "of another release"})
    elif fault == "engine":
        settings["engine"] = "agents"
    else:
        monkeypatch.setattr(checkpoints, "cache_folder", lambda: tmp_path)
    with pytest.warns(UserWarning, match="start again"):
        sweep(**settings, out=tmp_path / "broken")
    sweep(**settings, out=tmp_path / "whole")
    assert contents(tmp_path / "broken") == contents(tmp_path / "whole")


def test_progress_moves_during_one_run(monkeypatch):
    gains = []
    monkeypatch.setattr(worker, "SECONDS", 0)
    monkeypatch.setattr("rich.progress.Progress.advance", lambda _, task, gain: gains.append(gain))
    sweep(**LONG, table="series")
    assert 0 < max(gains) < 0.5 and sum(gains) == pytest.approx(2)


def test_a_model_that_cannot_be_saved_still_runs(monkeypatch):
    monkeypatch.setattr(worker, "SECONDS", 0)
    with pytest.warns(UserWarning, match="no checkpoints"):
        runs = sweep(size=4, generations=3, runs=1, model_class=Unsavable)
    assert runs.equals(sweep(size=4, generations=3, runs=1))


@pytest.mark.slow
@pytest.mark.skipif(os.name != "posix", reason="needs SIGKILL")
def test_a_kill_leaves_checkpoints_and_no_worker_behind(tmp_path):
    endless = ["--engine", "agents", "--size", 6, "--generations", 1_000_000, "--workers", 1]
    with started(*HASTY, "sweep", *endless, "--out", tmp_path, stdout=sys.stderr) as process:
        wait_until(lambda: checkpoint_in(tmp_path))
        workers = psutil.Process(process.pid).children(recursive=True)

    def is_at_work(worker):
        try:
            return worker.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    assert workers and checkpoint_in(tmp_path)
    wait_until(lambda: not any(map(is_at_work, workers)))
