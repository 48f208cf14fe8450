"""Run the paper's experiments, then write its figures, the data and the report."""

from pathlib import Path
from typing import Any

import pandas as pd

from ..experiments.predicted import predicted
from ..experiments.spec.experiment import Experiment
from ..experiments.store.folder import Folder
from ..experiments.store.results import Results
from ..experiments.sweeps import Sweep
from ..inputs.values import InputError
from ..support.csv_files import write_csv
from ..support.saving import write
from ..theory.point import TITLES
from .claims import CELL, Evidence, judge
from .figures import draw_figures
from .report import report
from .settings import COARSE_GRID, COARSE_RUNS, FIGURES, GRID

SERIES_GENERATIONS = 200  # claims 8 to 10 look no further


def reproduce(
    out: Path, scale: dict[str, int], workers: int | str | None = None, scheduler: str | None = None
) -> pd.DataFrame:
    """Returns the verdicts. `out` is the result folder of Figs. 1–2, with further ones inside."""
    experiment, folder = Experiment.of(GRID | scale), Folder(out)
    grid = Sweep.of(experiment, workers, scheduler)

    def check(name: str, label: str, settings: dict[str, Any]) -> Results:
        further = Sweep.of(Experiment.of(scale | settings), workers, scheduler)
        if further.experiment.model != experiment.model:
            raise InputError(f"The model was edited while {out} was made. Undo that, and resume.")
        with (inner := Folder(out / "checks" / name)).locked():
            return further.fill(inner, label)

    with folder.locked():
        results = grid.fill(folder, "Figs. 1-2")
        coarse = COARSE_GRID | {"inherit_memory": [False, True]}
        coarse |= {"runs": min(COARSE_RUNS, experiment.runs)}
        inheriting = GRID | {"inherit_memory": True}
        inherited = check("inherit-memory", "With inherit_memory", inheriting).runs()
        larger = check("larger-lattice", "With L = 100", coarse | {"size": 100}).runs()
        noisier = check("more-noise", "With K = 5", coarse | {"noise": 5}).runs()
        early = {
            "points": list(FIGURES.values()),
            "inherit_memory": [False, True],
            "generations": min(SERIES_GENERATIONS, experiment.generations),
            "average_last": 1,
            "series_every": 1,
        }
        series = _series(check("time-courses", "Figs. 3-5", early))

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
            write_csv(out / f"{name}.csv", table)
        draw_figures(out, experiment, summary, theories)
        write(out / "report.html", report(out, experiment, summary, verdicts, theories))
    return verdicts


def _series(results: Results) -> pd.DataFrame:
    """Every early generation of the runs behind Figs. 3–5, with and without `inherit_memory`."""
    table = results.time_courses().query("generation > 0")
    table = table.assign(figure=table.point.map(dict(enumerate(FIGURES))))
    order = ["seed", "figure", "inherit_memory", "generation"]
    return table.sort_values(order, ignore_index=True)[[*order, *results.outputs]]


def _beside_theory(experiment: Experiment, summary: pd.DataFrame) -> pd.DataFrame:
    """Each cell's cooperation on the lattice and in each theory."""
    table = summary[[*CELL, "cooperation"]].rename(columns={"cooperation": "lattice"})
    for name in TITLES:
        table[name] = predicted(experiment, approximation=name).cooperation
    return table
