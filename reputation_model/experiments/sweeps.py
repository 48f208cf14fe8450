"""Run an experiment from start to end."""

import os
from contextlib import closing
from pathlib import Path
from typing import Any

import pandas as pd

from ..inputs import limits
from ..inputs.values import Whole, notify, read
from ..support.progress import progress_bar
from ..world.state import OUTPUTS
from .experiment import Experiment
from .files import experiment_from
from .folder import Folder
from .results import Results
from .tasks import all_cores, perform


def sweep(
    file: str | os.PathLike | None = None,
    *,
    out: str | os.PathLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool = True,
    **settings: Any,
) -> pd.DataFrame:
    """Run every combination of the given parameter values, and return a row for each run.

    The keywords are the keys of an experiment file, and override those of `file`. With `out`, work
    is saved there as it finishes, and the same call resumes it. See docs/experiments.md.
    """
    experiment = experiment_from(file, settings)
    return conduct(experiment, out, workers, scheduler, "Runs" if progress else "").runs()


def conduct(
    experiment: Experiment,
    out: str | os.PathLike | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    label: str = "",
) -> Results:
    threads = count_workers(workers)
    if out is None:
        return fill(Results(experiment.describe()), experiment, None, threads, scheduler, label)
    folder = Folder(out)
    with folder.locked():
        results = fill(folder.resume(experiment), experiment, folder, threads, scheduler, label)
        draw(results, folder.path)
    return results


def count_workers(workers: int | None) -> int:
    return all_cores() if workers is None else read("workers", workers, Whole(1, limits.WORKERS))


def fill(
    results: Results,
    experiment: Experiment,
    folder: Folder | None,
    workers: int,
    scheduler: str | None,
    label: str,
) -> Results:
    """Run what the results lack. The folder, if any, must be locked."""
    done = results.done
    with (
        progress_bar(label, done.size, int(done.sum()), show=bool(label)) as advance,
        closing(perform(experiment, done, workers, scheduler)) as finished,
    ):
        for run, cells, sums in finished:
            if folder:
                folder.record(run, cells, sums)
            results.add(run, cells, sums)
            advance(len(cells))
    if folder:
        folder.finish(results)
    return results


def draw(results: Results, folder: Path) -> None:
    """A figure for each output, as PNG and SVG."""
    from ..charts import phase_diagram, save

    if len(results.done) > limits.DRAWN_CELLS:
        notify(f"No figures are drawn for more than {limits.DRAWN_CELLS:,} cells.")
        return
    summary = results.summary()
    for output in OUTPUTS:
        chart = phase_diagram(summary, output)
        save(chart, folder / f"{output}.png", folder / f"{output}.svg")
