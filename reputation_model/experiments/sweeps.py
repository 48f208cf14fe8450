"""Run an experiment from start to end."""

import inspect
import os
from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import pandas as pd

from ..inputs import limits
from ..inputs.values import Choice, InputError, Whole, notify, read
from ..parameters import documents_parameters
from ..support.progress import progress_bar
from .figures import draw
from .notices import each_notice_once
from .spec import keys
from .spec.experiment import Experiment
from .spec.files import experiment_from
from .spec.task import Task
from .store.description import describe
from .store.folder import Folder
from .store.results import Results
from .workers import pools
from .workers.cluster import dask
from .workers.tasks import RunFailed, TaskQueue, choose_engines

_TABLES = {"runs": Results.runs, "summary": Results.summary, "series": Results.time_courses}
F = TypeVar("F", bound=Callable)


def _documents_keys(function: F) -> F:
    """List an experiment's keys in the signature. Only those that are given override a file's."""
    defaults = {"generations": keys.GENERATIONS, "runs": keys.RUNS, "seed": keys.SEED}
    signature = inspect.signature(function)
    *named, rest = signature.parameters.values()
    listed = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=defaults.get(name))
        for name in keys.OTHER_KEYS
    ]
    vars(function)["__signature__"] = signature.replace(parameters=[*named, *listed, rest])
    return documents_parameters(function)


@_documents_keys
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
    """Run every combination of parameter values, called a cell, on several seeds.

    Each parameter takes one value, a list, or a range such as {"from": 0, "to": 1, "step": 0.1}.
    A sweep has one list of `strategies`. See docs/experiments.md.

    Args:
        file: An experiment file (TOML). Its keys are the keywords from `generations` on, and the
            keywords that you give override them.
        out: A result folder. Work is saved there as it goes, and the same call resumes it.
        workers: How many cores to use. By default, all.
        scheduler: The address of a Dask scheduler, whose workers then do the work.
        progress: Whether to show a progress bar.
        table: Which table to return: "runs", "summary" or "series".
        generations: How many generations a run has.
        average_last: How many last generations are averaged. By default, the last tenth.
        runs: How many runs each cell has.
        seed: Run k of each cell uses seed + k, from k = 0.
        series_every: Also keep the outputs of every Nth generation.
        points: A DataFrame or a CSV file with a column for some parameters. Each of its rows is
            combined with the other keywords.
        outputs, engine, player_class, model_class: As for `Run`. The own keywords of a
            `model_class` take lists as parameters do.

    Returns:
        For "runs", a row for each run: its parameters, its seed, and its outputs averaged over the
        last generations. For "summary", a row for each cell: means and 95% confidence intervals.
        For "series", a row for each run and each generation that was kept.

    Raises:
        InputError: For bad input, or if a run fails. In that case the error's `runs` is the table
            of the runs that had finished.
    """
    table = read("table", table, Choice(tuple(_TABLES)))
    experiment = experiment_from(file, settings)
    if table == "series" and not experiment.series_every:
        raise InputError("table cannot be 'series' without series_every: give that too, as 10.")
    if experiment.series_every and table != "series" and out is None:
        notify("The time courses are not kept: give out, or table='series', with series_every.")
        experiment = replace(experiment, series_every=None)
    label = "Runs" if progress else ""
    return _TABLES[table](run_experiment(experiment, out, workers, scheduler, label))


def run_experiment(
    experiment: Experiment,
    out: str | os.PathLike | None = None,
    workers: int | str | None = None,
    scheduler: str | None = None,
    label: str = "",
) -> Results:
    """Play an experiment, and draw its figures if it has a folder. `label` names a progress bar."""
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
    """An experiment that has passed every check, with the engines and workers that play it."""

    experiment: Experiment
    on_agents: list[bool]  # for each cell
    workers: int
    scheduler: str | None

    @classmethod
    def of(
        cls, experiment: Experiment, workers: int | str | None, scheduler: str | None
    ) -> "Sweep":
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
        """Play the runs that the folder lacks. The caller must have locked the folder."""
        begun: list[Task] = []
        if folder:
            results, begun = folder.resume(self.experiment)
        else:
            results = Results(describe(self.experiment))
        if results.series:
            results.series.prepare()
        queue = TaskQueue(self.experiment, self.on_agents, results, begun)
        try:
            self._perform(queue, folder, label)
        except RunFailed as error:
            error.runs = results.runs()
            if len(error.runs):
                where = folder.runs if folder else "this error's `runs`"
                error.args = (f"{str(error).rstrip('.')}. The finished runs are in {where}.",)
                if folder:
                    folder.write_runs(results)
            raise
        if folder:
            folder.finish(results)
        return results

    def _perform(self, queue: TaskQueue, folder: Folder | None, label: str) -> None:
        done = queue.results.done
        with progress_bar(label, done.size, queue.progress, show=bool(label)) as advance:
            if lacking := int((~done).sum()):
                with self._pool(lacking) as pool:
                    for task, gain in queue.perform(pool):
                        if folder:
                            folder.record(queue.results, task)
                        advance(gain)

    def _pool(self, runs: int) -> AbstractContextManager[pools.Pool]:
        if self.scheduler:
            return dask(self.scheduler)
        if self.experiment.model.patches:
            return pools.threads(1)
        if any(self.on_agents) or self.experiment.outputs.functions:  # Python holds the GIL
            return pools.processes(min(self.workers, runs))
        return pools.threads(self.workers)
