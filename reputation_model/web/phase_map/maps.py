"""A phase map: an output for each rule, b and H0, on the lattice and in theory."""

import functools
import itertools
from dataclasses import dataclass, replace
from importlib.resources import files
from typing import Any

import numpy as np
import pandas as pd

from ...compiled import batch
from ...experiments.spec.experiment import Experiment
from ...inputs.values import InputError
from ...paper.claims import CELL
from ...paper.settings import FULL, GRID
from ...parameters import Parameters
from ...theory.point import TITLES
from ...theory.predictions import end_state
from ..parts.links import query_of, read_whole
from ..parts.offer import PAPER
from ..parts.rule_sets import PAPER_RULES, Rules, link_option, usual_rules
from ..parts.theories import why_not_covered
from ..server.jobs import Work
from ..shell.commands import conform

RUNS, GENERATIONS = 3, 300
_AXES = Experiment.of(GRID).values


def cells_of(rules: Rules) -> list[dict[str, Any]]:
    """Return the rule, b and H0 of each cell, in the order of a map's arrays."""
    axes = [rules if name == "rule" else _AXES[name] for name in CELL]
    return [dict(zip(CELL, cell, strict=True)) for cell in itertools.product(*axes)]


CELLS = cells_of(PAPER_RULES)


@dataclass(frozen=True)
class Map:
    """Each array is `[cell, output]`: the mean over the last tenth of the generations."""

    parameters: Parameters  # of the first run, but for the rule, b and H0
    rules: Rules
    runs: int
    generations: int
    lattice: np.ndarray
    theories: dict[str, np.ndarray]

    def data(self) -> dict[str, Any]:
        """Return the map as the browser holds it."""
        arrays = {"lattice": self.lattice} | self.theories
        p = self.parameters
        return {"settings": query_of(p, **link_option(self.rules, p.rule))} | {
            name: rounded(values) for name, values in arrays.items()
        }

    @classmethod
    def of(cls, data: dict[str, object]) -> "Map":
        """Read what a browser held, which may be anything."""
        settings = conform("The map's settings", data.get("settings"), str)
        link = read_whole(settings, PAPER, None)
        p, rules = link.parameters, link.options.get("rules", usual_rules(link.parameters.rule))

        def values(name: str) -> np.ndarray:
            rows = conform(name, data.get(name), list[list[float]])
            is_whole = len(rows) == len(CELLS) and all(len(row) == len(p.outputs) for row in rows)
            if not (is_whole and all(-0.001 < value < 1.001 for row in rows for value in row)):
                raise InputError("A map must have a share for each output of each cell.")
            return np.array(rows, float)

        theories = {name: values(name) for name in TITLES if name in data}
        return cls(p, rules, RUNS, GENERATIONS, values("lattice"), theories)


def rounded(shares: np.ndarray) -> list[list[float]]:
    """Round to six decimals, which keeps the messages small."""
    return shares.round(6).clip(0, 1).tolist()


def why_no_theory(p: Parameters, rules: Rules) -> dict[str, str]:
    """Return the theories that do not cover all four rules at these settings, with the reason."""
    return {
        name: reason
        for name, rule in itertools.product(TITLES, reversed(rules))
        if (reason := why_not_covered(replace(p, rule=rule), name))
    }


@functools.cache
def shipped_runs() -> pd.DataFrame:
    """Return some columns of the runs.csv that `reputation reproduce` writes."""
    with files(__package__).joinpath("paper_runs.csv.gz").open("rb") as file:
        return pd.read_csv(file, compression="gzip")


@functools.cache
def shipped() -> Map:
    """Return the paper's map without its theories, which the page should not wait for."""
    p, runs = Parameters(seed=FULL["seed"]), shipped_runs()
    means = runs.groupby(CELL, sort=False)[list(p.outputs)].mean().to_numpy()
    return Map(p, PAPER_RULES, runs.seed.nunique(), FULL["generations"], means, {})


def computed(p: Parameters, rules: Rules) -> Work[Map]:
    sums = np.zeros((len(CELLS), len(p.outputs)))
    for run in range(RUNS):
        points = [replace(p, seed=p.seed + run, **cell) for cell in cells_of(rules)]
        for done in _add_run(points, sums):
            yield 0.95 * (run + done) / RUNS
    means = sums / (RUNS * (GENERATIONS // 10) * np.array(batch.counted(p)))
    return (yield from with_theories(Map(p, rules, RUNS, GENERATIONS, means, {})))


def with_theories(bare: Map) -> Work[Map]:
    """Add the theories that cover the map's settings."""
    p, end = bare.parameters, bare.generations
    left_out = why_no_theory(p, bare.rules)
    theories: dict[str, list] = {name: [] for name in TITLES if name not in left_out}
    for name, cell in itertools.product(theories, cells_of(bare.rules)):
        theories[name].append(end_state(replace(p, **cell), end, end // 10, approximation=name))
        if len(theories[name]) % 20 == 0:
            yield 0.95
    return replace(bare, theories={name: np.array(rows) for name, rows in theories.items()})


def _add_run(points: list[Parameters], sums: np.ndarray) -> Work[None]:
    """Add one run of each cell to `sums`. Cells that are the very same run are played once."""
    alike: dict[tuple, list[int]] = {}
    for place, point in enumerate(points):
        alike.setdefault(batch.lane_key(point), []).append(place)
    lanes, most = list(alike.values()), batch.most_points(points)
    for start in range(0, len(lanes), most):
        some = lanes[start : start + most]
        playing = batch.Batch([points[places[0]] for places in some])
        for end in (GENERATIONS - GENERATIONS // 10, GENERATIONS):
            for counts in playing.run_to(end):
                for places, row in zip(some, counts * (end == GENERATIONS), strict=True):
                    sums[places] += row
                yield (start + len(some) * playing.generation / GENERATIONS) / len(lanes)
