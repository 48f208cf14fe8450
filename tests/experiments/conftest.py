import pytest

from reputation_model.experiments import sweeps
from reputation_model.experiments.store.folder import Folder
from reputation_model.experiments.workers import pools, worker


@pytest.fixture
def no_figures(monkeypatch):
    """They take most of a small sweep's time."""
    monkeypatch.setattr(sweeps, "draw", lambda *_: None)


@pytest.fixture
def no_processes(monkeypatch):
    """The agents play in this process, where a test can watch them and nothing must start."""
    monkeypatch.setattr(pools, "processes", lambda _: pools.threads(1))


@pytest.fixture
def played(monkeypatch):
    """For each chunk that the compiled engine plays: its points, and whether it was begun."""
    chunks, play = [], worker.CompiledJob.play

    def spy(job, saved, stop):
        chunks.append((job.points, saved is not None))
        return play(job, saved, stop)

    monkeypatch.setattr(worker.CompiledJob, "play", spy)
    return chunks


@pytest.fixture
def interrupted(monkeypatch):
    """Call a function with the shortest chunks, and stop it after so many are saved."""

    def call(function, chunks):
        record, left = Folder.record, iter(range(chunks - 1))

        def record_and_stop(*arguments):
            record(*arguments)
            if next(left, None) is None:
                raise KeyboardInterrupt

        with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
            patch.setattr(worker, "SECONDS", 0)
            patch.setattr(Folder, "record", record_and_stop)
            function()

    return call
