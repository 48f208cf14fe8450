"""Run the paper's experiments, then write its figures, the data and the report."""

from pathlib import Path
from typing import Any

import pandas as pd

from ..experiments.experiment import Experiment
from ..experiments.folder import Folder
from ..experiments.predicted import THEORIES, predicted
from ..experiments.results import Results
from ..experiments.sweeps import count_workers, fill
from ..progress import progress_bar
from ..run import simulate
from ..saving import csv_text, write
from .claims import CELL, Evidence, judge
from .figures import draw_figures
from .report import report
from .settings import COARSE_GRID, COARSE_RUNS, FIGURES, GRID

SERIES_GENERATIONS = 250  # claims 8 to 10 look no further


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
        series = _series(experiment)

        tables = pd.concat([results.runs(), inherited], ignore_index=True), larger, noisier, series
        verdicts = pd.concat(
            judge(Evidence(*(table[table.inherit_memory == inherits] for table in tables))).assign(
                inherit_memory=inherits
            )
            for inherits in (False, True)
        )
        theories = _beside_theory(experiment, results)
        for name, table in (("claims", verdicts), ("theory", theories), ("series", series)):
            write(out / f"{name}.csv", csv_text(table))
        summary = results.summary()
        draw_figures(out, experiment, summary, theories)
        write(out / "report.html", report(out, experiment, summary, verdicts, theories))
    return verdicts


def _series(experiment: Experiment) -> pd.DataFrame:
    generations = min(SERIES_GENERATIONS, experiment.generations)
    seeds = range(experiment.seed, experiment.seed + experiment.runs)
    runs = [(f, inherits, seed) for f in FIGURES for inherits in (False, True) for seed in seeds]
    tables = []
    with progress_bar("Figs. 3-5", len(runs)) as advance:
        for figure, inherits, seed in runs:
            which = {"inherit_memory": inherits, "seed": seed}
            table = simulate(generations if figure == 3 else 100, **FIGURES[figure], **which)
            tables.append(table.assign(figure=figure, **which))
            advance(1)
    return pd.concat(tables, ignore_index=True)


def _beside_theory(experiment: Experiment, results: Results) -> pd.DataFrame:
    """Each cell's cooperation on the lattice and in each theory."""
    table = results.summary()[[*CELL, "cooperation"]].rename(columns={"cooperation": "lattice"})
    for name in THEORIES:
        table[name] = predicted(experiment, approximation=name).cooperation
    return table
