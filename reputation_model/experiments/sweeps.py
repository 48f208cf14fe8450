"""Run an experiment from start to end."""

import os
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd

from ..inputs import limits
from ..inputs.values import Choice, InputError, Whole, notify, read
from ..support.progress import progress_bar
from .figures import draw
from .notices import each_notice_once
from .spec.experiment import Experiment
from .spec.files import experiment_from
from .store.folder import Folder
from .store.manifest import describe
from .store.results import Results
from .workers import pools
from .workers.cluster import dask
from .workers.tasks import Task, Work, choose_engines

_TABLES = {"runs": Results.runs, "summary": Results.summary, "series": Results.time_courses}


@each_notice_once()
def sweep(
    file: str | os.PathLike | None = None,
    *,
    out: str | os.PathLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
    table: str = "runs",
    **settings: Any,
) -> pd.DataFrame:
    """Run every combination of the given parameter values, and return a row for each run.

    The keywords are the keys of an experiment file, and override those of `file`. With `out`, work
    is saved there as it goes, and the same call resumes it. `table` may ask for the "summary" or
    the "series" instead. See docs/experiments.md.
    """
    table = read("table", table, Choice(tuple(_TABLES)))
    experiment = experiment_from(file, settings)
    if table == "series" and not experiment.series_every:
        raise InputError("table cannot be 'series' without series_every: give that too, as 10.")
    if experiment.series_every and table != "series" and out is None:
        notify("The time courses are not kept: give out, or table='series', with series_every.")
        experiment = replace(experiment, series_every=None)
    return _TABLES[table](
        run_experiment(experiment, out, workers, scheduler, "Runs" if progress else "")
    )


def run_experiment(
    experiment: Experiment,
    out: str | os.PathLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    label: str = "",
) -> Results:
    ready = Sweep.of(experiment, workers, scheduler)
    if out is None:
        return ready.fill(None, label)
    folder = Folder(out)
    with folder.locked():
        results = ready.fill(folder, label)
        draw(results, folder.path)
    return results


@dataclass(frozen=True)
class Sweep:
    """An experiment that has passed every check, and who is to play it."""

    experiment: Experiment
    on_agents: list[bool]
    workers: int
    scheduler: str | None

    @classmethod
    def of(cls, experiment: Experiment, workers: int | None, scheduler: str | None) -> "Sweep":
        count = pools.all_cores() if workers is None else workers
        count = read("workers", count, Whole(1, limits.WORKERS))
        if scheduler and workers is not None:
            notify("workers has no effect here: a scheduler uses all the workers that it has.")
        if scheduler and (patches := experiment.model.patches):
            raise InputError(
                f"A scheduler's workers would not see your {', '.join(patches)}. "
                "Put it in a subclass, and give that as player_class or model_class."
            )
        return cls(experiment, choose_engines(experiment), count, scheduler)

    def fill(self, folder: Folder | None, label: str) -> Results:
        """Run what the folder lacks. It must be locked."""
        begun: list[Task] = []
        if folder:
            results, begun = folder.resume(self.experiment)
        else:
            results = Results(describe(self.experiment))
        if results.series:
            results.series.prepare()
        work = Work(self.experiment, self.on_agents, results, begun)
        with progress_bar(label, results.done.size, work.progress, show=bool(label)) as advance:
            if lacking := int((~results.done).sum()):
                with self._pool(lacking) as pool:
                    for task, gain in work.perform(pool):
                        if folder:
                            folder.record(results, task)
                        advance(gain)
        if folder:
            folder.finish(results)
        return results

    def _pool(self, runs: int) -> AbstractContextManager[pools.Pool]:
        if self.scheduler:
            return dask(self.scheduler)
        if self.experiment.model.patches:
            return pools.threads(1)
        if any(self.on_agents):
            return pools.processes(min(self.workers, runs))
        return pools.threads(self.workers)
