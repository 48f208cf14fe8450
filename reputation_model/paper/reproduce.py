"""Run the paper's experiments, then write its figures, the data and the report."""

import itertools
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..compiled.batch import totals
from ..compiled.lanes import counted
from ..experiments.experiment import Experiment
from ..experiments.folder import Folder
from ..experiments.predicted import THEORIES, predicted
from ..experiments.sweeps import count_workers, fill
from ..parameters import Parameters
from ..support.saving import csv_text, write
from ..world.state import OUTPUTS
from .claims import CELL, Evidence, judge
from .figures import draw_figures
from .report import report
from .settings import COARSE_GRID, COARSE_RUNS, FIGURES, GRID

SERIES_GENERATIONS = 200  # claims 8 to 10 look no further


def reproduce(
    out: Path, scale: dict[str, int], workers: int | None = None, scheduler: str | None = None
) -> pd.DataFrame:
    """Returns the verdicts. `out` is the result folder of Figs. 1–2, with further ones inside."""
    threads, experiment, folder = count_workers(workers), Experiment.of(GRID | scale), Folder(out)

    def check(name: str, label: str, settings: dict[str, Any]) -> pd.DataFrame:
        further, inner = Experiment.of(scale | settings), Folder(out / "checks" / name)
        with inner.locked():
            return fill(inner.resume(further), further, inner, threads, scheduler, label).runs()

    with folder.locked():
        results = fill(
            folder.resume(experiment), experiment, folder, threads, scheduler, "Figs. 1-2"
        )
        coarse = COARSE_GRID | {"inherit_memory": [False, True]}
        coarse |= {"runs": min(COARSE_RUNS, experiment.runs)}
        inherited = check("inherit-memory", "With inherit_memory", GRID | {"inherit_memory": True})
        larger = check("larger-lattice", "With L = 100", coarse | {"size": 100})
        noisier = check("more-noise", "With K = 5", coarse | {"noise": 5})
        series = _series(experiment, threads)

        tables = pd.concat([results.runs(), inherited], ignore_index=True), larger, noisier, series
        verdicts = pd.concat(
            judge(Evidence(*(table[table.inherit_memory == inherits] for table in tables))).assign(
                inherit_memory=inherits
            )
            for inherits in (False, True)
        )
        summary = results.summary()
        theories = _beside_theory(experiment, summary)
        for name, table in (("claims", verdicts), ("theory", theories), ("series", series)):
            write(out / f"{name}.csv", csv_text(table))
        draw_figures(out, experiment, summary, theories)
        write(out / "report.html", report(out, experiment, summary, verdicts, theories))
    return verdicts


def _series(experiment: Experiment, workers: int) -> pd.DataFrame:
    """Every early generation of the runs behind Figs. 3–5, with and without `inherit_memory`."""
    times = range(min(SERIES_GENERATIONS, experiment.generations) + 1)
    cases = list(itertools.product(FIGURES, (False, True)))

    def of_seed(seed: int) -> np.ndarray:
        points = [
            Parameters.of(FIGURES[figure] | {"inherit_memory": inherits, "seed": seed})
            for figure, inherits in cases
        ]
        return totals(points, times) / counted(points[0])

    seeds = range(experiment.seed, experiment.seed + experiment.runs)
    pool = ThreadPoolExecutor(workers)
    try:
        shares = np.reshape(list(pool.map(of_seed, seeds)), (-1, len(OUTPUTS)))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
    rows = [(seed, *case, time) for seed, case, time in itertools.product(seeds, cases, times[1:])]
    table = pd.DataFrame(rows, columns=["seed", "figure", "inherit_memory", "generation"])
    table[list(OUTPUTS)] = shares
    return table


def _beside_theory(experiment: Experiment, summary: pd.DataFrame) -> pd.DataFrame:
    """Each cell's cooperation on the lattice and in each theory."""
    table = summary[[*CELL, "cooperation"]].rename(columns={"cooperation": "lattice"})
    for name in THEORIES:
        table[name] = predicted(experiment, approximation=name).cooperation
    return table
