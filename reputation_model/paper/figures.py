"""The paper's five figures, and one that compares the theories with the lattice."""

from pathlib import Path
from typing import Any

import altair as alt
import pandas as pd

from ..charts import save, snapshots
from ..charts.labels import title_of
from ..charts.phases import heat_map, heat_map_grid
from ..charts.style import Chart, styled
from ..charts.times import snapshot_times
from ..experiments.spec.experiment import Experiment
from ..norms import RULES, STRATEGIES
from ..run import Run
from ..support.progress import progress_bar
from ..theory.point import TITLES
from .claims import CELL
from .settings import FIGURES


def draw_figures(
    out: Path, experiment: Experiment, summary: pd.DataFrame, theories: pd.DataFrame
) -> None:
    charts = {
        "fig1": _figure_1(summary),
        "fig2": heat_map_grid(summary, {name: title_of(name) for name in STRATEGIES}, "share"),
        **{f"fig{number}": _snapshots(FIGURES[number], experiment) for number in FIGURES},
        "theory": heat_map_grid(theories, {"lattice": "Lattice"} | TITLES, "cooperation"),
    }
    with progress_bar("Drawing", len(charts)) as advance:
        for name, chart in charts.items():
            save(chart, *(out / f"{name}.{kind}" for kind in ("png", "svg", "pdf")))
            advance(1)


def _figure_1(summary: pd.DataFrame) -> Chart:
    panels = {
        rule: f"({letter}) {title_of(rule)}" for letter, rule in zip("abcd", RULES, strict=True)
    }
    cells = summary[[*CELL, "cooperation"]].assign(panel=summary.rule.map(panels))
    chart = heat_map(cells, "intolerance", "benefit", "cooperation")
    return styled(
        chart.properties(width=275, height=250).facet(alt.Facet("panel:N", title=None), columns=2)
    )


def _snapshots(parameters: dict[str, Any], experiment: Experiment) -> Chart:
    """Draw the first of the runs that Fig. 1 averages for these parameters."""
    run, states = Run(seed=experiment.seed, **parameters), []
    for time in snapshot_times(experiment.generations):
        run.advance(time - run.generation)
        states.append(run.state)
    return snapshots(run.parameters, states)
