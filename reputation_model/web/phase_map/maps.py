"""A phase map: an output for each rule, b and H0, on the lattice and in theory."""

import functools
import itertools
from collections.abc import Generator
from dataclasses import dataclass, replace
from importlib.resources import files
from typing import Any

import numpy as np
import pandas as pd

from ...compiled import batch
from ...experiments.predicted import THEORIES
from ...experiments.spec.experiment import Experiment
from ...inputs.values import InputError
from ...paper.claims import CELL
from ...paper.settings import FULL, GRID
from ...parameters import Parameters
from ...theory.point import why_not
from ...theory.predictions import end_state
from ..parts.links import query_of, read_whole
from ..parts.offer import PAPER
from ..shell.commands import conform

RUNS, GENERATIONS = 3, 300
_AXES = Experiment.of(GRID).values
CELLS = [
    dict(zip(CELL, cell, strict=True)) for cell in itertools.product(*(_AXES[n] for n in CELL))
]


@dataclass(frozen=True)
class Map:
    """Each array is `[cell, output]`: the mean over the last tenth of the generations."""

    parameters: Parameters  # of the first run, but for the rule, b and H0
    runs: int
    generations: int
    lattice: np.ndarray
    theories: dict[str, np.ndarray]

    def data(self) -> dict[str, Any]:
        """For the browser to hold."""
        arrays = {"lattice": self.lattice} | self.theories
        return {"settings": query_of(self.parameters)} | {
            name: values.round(6).tolist() for name, values in arrays.items()
        }

    @classmethod
    def of(cls, data: Any) -> "Map":
        """From what a browser held, which may be anything."""
        settings = conform("The map's settings", conform("map", data, dict).get("settings"), str)
        p = read_whole(settings, PAPER, None).parameters

        def values(name: str) -> np.ndarray:
            rows = conform(name, data.get(name), list[list[float]])
            is_whole = len(rows) == len(CELLS) and all(len(row) == len(p.outputs) for row in rows)
            if not (is_whole and all(-0.001 < value < 1.001 for row in rows for value in row)):
                raise InputError("A map must have a share for each output of each cell.")
            return np.array(rows, float)

        theories = {name: values(name) for name in THEORIES if name in data}
        return cls(p, RUNS, GENERATIONS, values("lattice"), theories)


@functools.cache
def shipped_runs() -> pd.DataFrame:
    """Some columns of the runs.csv that `reputation reproduce` writes."""
    with files(__package__).joinpath("paper_runs.csv.gz").open("rb") as file:
        return pd.read_csv(file, compression="gzip")


@functools.cache
def shipped() -> Map:
    """Without its theories, which the page should not wait for."""
    p, runs = Parameters(seed=FULL["seed"]), shipped_runs()
    means = runs.groupby(CELL, sort=False)[list(p.outputs)].mean().to_numpy()
    return Map(p, runs.seed.nunique(), FULL["generations"], means, {})


def computed(p: Parameters) -> Generator[float, None, Map]:
    sums = np.zeros((len(CELLS), len(p.outputs)))
    for run in range(RUNS):
        points = [replace(p, seed=p.seed + run, **cell) for cell in CELLS]
        for done in _add_run(points, sums):
            yield 0.95 * (run + done) / RUNS
    means = sums / (RUNS * (GENERATIONS // 10) * np.array(batch.counted(p)))
    return (yield from with_theories(Map(p, RUNS, GENERATIONS, means, {})))


def with_theories(bare: Map) -> Generator[float, None, Map]:
    """Only those that cover the map's model."""
    p, end = bare.parameters, bare.generations
    theories: dict[str, list] = {name: [] for name in THEORIES if not why_not(p, name)}
    for name, cell in itertools.product(theories, CELLS):
        theories[name].append(end_state(replace(p, **cell), end, end // 10, approximation=name))
        if len(theories[name]) % 20 == 0:
            yield 0.95
    return replace(bare, theories={name: np.array(rows) for name, rows in theories.items()})


def _add_run(points: list[Parameters], sums: np.ndarray) -> Generator[float, None, None]:
    """Cells that are the very same run are played once."""
    twins: dict[tuple, list[int]] = {}
    for place, point in enumerate(points):
        twins.setdefault(batch.lane_key(point), []).append(place)
    lanes, most = list(twins.values()), batch.most_points(points)
    for start in range(0, len(lanes), most):
        some = lanes[start : start + most]
        playing = batch.Batch([points[places[0]] for places in some])
        for end in (GENERATIONS - GENERATIONS // 10, GENERATIONS):
            for counts in playing.run_to(end):
                for places, row in zip(some, counts * (end == GENERATIONS), strict=True):
                    sums[places] += row
                yield (start + len(some) * playing.generation / GENERATIONS) / len(lanes)
