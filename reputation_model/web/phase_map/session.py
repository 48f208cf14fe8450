"""The Phase map page: Figs. 1–2 beside the theory, shipped or computed on request."""

import functools
from importlib.resources import files
from typing import Any

import pandas as pd

from ...charts.style import records
from ...experiments.experiment import Experiment
from ...experiments.predicted import THEORIES, predicted
from ...experiments.sweeps import conduct
from ...inputs.values import InputError
from ...norms import RULES
from ...paper.claims import CELL
from ...paper.settings import FULL, GRID
from ...parameters import Parameters
from ...world.state import OUTPUTS
from ..parts import display, limits
from ..parts.links import query_of, with_values
from ..server.jobs import Work
from ..shell.session import Reply, Session

RUNS, GENERATIONS = 3, 300


@functools.cache
def shipped_runs() -> pd.DataFrame:
    """Some columns of the runs.csv that `reputation reproduce` writes."""
    with files(__package__).joinpath("paper_runs.csv.gz").open("rb") as file:
        return pd.read_csv(file, compression="gzip")


@functools.cache
def _paper_theories() -> Reply:
    return _theories(Experiment.of(GRID | FULL), has_errors=False)


class PhaseMap(Session):
    def __init__(self, query: str) -> None:
        super().__init__(query)
        self.parameters = self.link.parameters

    def on_set(self, values: dict[str, Any]) -> Reply:
        self.parameters = with_values(self.parameters, values)
        return self._settings()

    def on_paper(self) -> Reply:
        """The theory follows the opening view, which should not wait for it."""
        return self.view() | _paper_theories()

    def on_compute(self) -> Reply:
        p = self.parameters
        if p.players * p.periods > limits.APP_MAP_DONATIONS:
            raise InputError(
                f"A map cannot have {p.players:,} players and {p.periods} periods: here, players × "
                f"periods must be at most {limits.APP_MAP_DONATIONS:,}. Try `reputation sweep`."
            )
        settings = vars(p) | GRID | {"generations": GENERATIONS, "runs": RUNS}
        return self.start(_compute(p, settings, Experiment.of(settings)))

    def view(self) -> Reply:
        label = "Shipped result of “reputation reproduce”"
        paper = Parameters(seed=FULL["seed"])
        return self._settings() | _map(label, shipped_runs(), paper, FULL["generations"])

    def _settings(self) -> Reply:
        return {"settings": display.settings(self.parameters), "query": query_of(self.parameters)}


def _compute(p: Parameters, settings: dict[str, Any], whole: Experiment) -> Work:
    parts = [
        {"rule": rule, "seed": p.seed + run, "runs": 1} for rule in RULES for run in range(RUNS)
    ]
    tables = []
    for part in parts:
        tables.append(conduct(Experiment.of(settings | part), workers=1).runs())
        yield len(tables) / len(parts)
    result = _map("Computed here, for your settings", pd.concat(tables), p, GENERATIONS)
    return result | _theories(whole, any(p.errors)) | {"isShipped": False}


def _map(label: str, runs: pd.DataFrame, p: Parameters, generations: int) -> Reply:
    return {
        "label": f"{label}: the mean of {runs.seed.nunique()} runs of {generations} generations.",
        "isShipped": True,
        "cells": records(runs.groupby(CELL, sort=False)[list(OUTPUTS)].mean().reset_index()),
        "replay": query_of(p, engine="compiled", generations=generations),  # the first run
    }


def _theories(experiment: Experiment, has_errors: bool) -> Reply:
    return {
        "theories": {
            title: records(predicted(experiment, approximation=name)[[*CELL, *OUTPUTS]])
            for name, title in reversed(THEORIES.items())
            if name != "paper" or not has_errors
        }
    }
