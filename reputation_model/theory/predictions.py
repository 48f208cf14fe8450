"""The mean fields in the terms of the rest of the package: keywords in, tables out."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..inputs.values import read
from ..norms import STRATEGIES
from ..parameters import GENERATIONS, Parameters
from ..world.state import OUTPUTS
from .dynamics import EPSILON, FROM_THE_START, SCORE, evolve, field_at, payoff
from .finite_memory import FIRST_MEMORIES
from .point import Point, point_of


@dataclass(frozen=True)
class Prediction:
    """A well-mixed population at fixed shares. Each dict has the keys allc, alld and disc."""

    cooperation: float
    scores: dict[str, float]  # mean scores, as a DISC sees them
    payoffs: dict[str, float]  # per period
    epsilon: dict[str, float]  # the chance that a DISC acts against its average verdict on them


def predict(*, approximation: str = "paper", epsilon: Any = 0, **parameters: Any) -> Prediction:
    """What the mean field expects at the given `shares`.

    Where the finite-memory equations have several fixed points, this is the one that is reached
    from the model's initial memories. `epsilon` is the paper's correction: see docs/theory.md.
    """
    p = Parameters.of(parameters)
    point = point_of(p, approximation, epsilon)
    cooperation, field = field_at(point, _scaled(p.shares), FIRST_MEMORIES.copy(), FROM_THE_START)
    payoffs = [payoff(point, field, strategy) for strategy in range(3)]
    rows = field[SCORE].tolist(), payoffs, field[EPSILON].tolist()
    return Prediction(cooperation, *(dict(zip(STRATEGIES, row, strict=True)) for row in rows))


def trajectory(
    generations: int = 100, *, approximation: str = "paper", epsilon: Any = 0, **parameters: Any
) -> pd.DataFrame:
    """The mean field's version of `simulate`, with the same columns."""
    p = Parameters.of(parameters)
    generations = read("generations", generations, GENERATIONS)
    rows = _evolve(point_of(p, approximation, epsilon), p.shares, generations)
    return pd.DataFrame(rows, columns=OUTPUTS).reset_index(names="generation")


def end_state(p: Parameters, generations: int, average_last: int, **theory: Any) -> np.ndarray:
    """OUTPUTS, averaged over the last generations of the trajectory."""
    return _evolve(point_of(p, **theory), p.shares, generations)[-average_last:].mean(axis=0)


def flow(*, approximation: str = "paper", epsilon: Any = 0, **parameters: Any) -> pd.DataFrame:
    """Shares across the simplex, edges included, and each one's change in a generation."""
    point = point_of(Parameters.of(parameters), approximation, epsilon)
    steps = 12
    grid = [(c, d, steps - c - d) for c in range(steps + 1) for d in range(steps + 1 - c)]
    moves = np.array([_evolve(point, shares, 1)[:, 1:] for shares in grid])
    columns = [*STRATEGIES, *(f"{name}_change" for name in STRATEGIES)]
    return pd.DataFrame(np.hstack([moves[:, 0], moves[:, 1] - moves[:, 0]]), columns=columns)


def _evolve(point: Point, shares: Any, generations: int) -> np.ndarray:
    return evolve(point, _scaled(shares), FIRST_MEMORIES.copy(), generations)


def _scaled(shares: Any) -> np.ndarray:
    return np.divide(shares, sum(shares))
