"""The mean fields in the terms of the rest of the package: keywords in, tables out."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..inputs.values import InputError, read
from ..norms import STRATEGIES
from ..parameters import GENERATIONS, Parameters, parse
from ..world.state import OUTPUTS
from .dynamics import EPSILON, FROM_THE_START, SCORE, evolve, field_at, payoff
from .finite_memory import FIRST_MEMORIES
from .point import IGNORED, GivenEpsilon, Point, other_strategies, point_of

PAPER_NAMES = ",".join(STRATEGIES)


@dataclass(frozen=True)
class Prediction:
    """A well-mixed population at fixed shares. Each dict has the keys allc, alld and disc."""

    cooperation: float
    scores: dict[str, float]  # mean scores, as a DISC sees them
    payoffs: dict[str, float]  # per period
    epsilon: dict[str, float]  # the chance that a DISC acts against its average verdict on them


def predict(
    *, approximation: str = "paper", epsilon: GivenEpsilon = 0, **parameters: Any
) -> Prediction:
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
    generations: int = 100,
    *,
    approximation: str = "paper",
    epsilon: GivenEpsilon = 0,
    **parameters: Any,
) -> pd.DataFrame:
    """The mean field's version of `simulate`, with the same columns."""
    p = Parameters.of(parameters)
    generations = read("generations", generations, GENERATIONS)
    rows = _evolve(point_of(p, approximation, epsilon), p.shares, generations)
    return pd.DataFrame(rows, columns=OUTPUTS).reset_index(names="generation")


def end_state(
    p: Parameters,
    generations: int,
    average_last: int,
    approximation: str,
    epsilon: GivenEpsilon = 0,
) -> np.ndarray:
    """Cooperation and the three shares, averaged over the last generations of the trajectory."""
    point = point_of(p, approximation, epsilon)
    return np.array(_end_state(point, p.shares, generations, average_last))


def end_state_of_row(
    row: Mapping[str, Any], generations: int, average_last: int, approximation: str
) -> np.ndarray:
    """`end_state` for the parameters in a table's row. No file that the row names is opened."""
    given = {name: value for name, value in row.items() if name not in IGNORED}
    if str(given.pop("strategies", PAPER_NAMES)) != PAPER_NAMES:
        raise InputError(other_strategies(str(row["strategies"])))
    if "shares" in given:  # they may be numbers of players
        given["shares"] = _scaled(parse("shares", given["shares"])).tolist()
    return end_state(Parameters.of(given), generations, average_last, approximation)


@functools.lru_cache(maxsize=2048)  # a folder's figures ask once for each output
def _end_state(
    point: Point, shares: tuple[float, ...], generations: int, average_last: int
) -> tuple[float, ...]:
    return tuple(_evolve(point, shares, generations)[-average_last:].mean(axis=0))


def flow(
    *, approximation: str = "paper", epsilon: GivenEpsilon = 0, **parameters: Any
) -> pd.DataFrame:
    """Shares across the simplex, edges included, and each one's change in a generation."""
    point = point_of(Parameters.of(parameters), approximation, epsilon)
    steps = 12
    grid = [(c, d, steps - c - d) for c in range(steps + 1) for d in range(steps + 1 - c)]
    moves = np.array([_evolve(point, shares, 1)[:, 1:] for shares in grid])
    columns = [*STRATEGIES, *(f"{name}_change" for name in STRATEGIES)]
    return pd.DataFrame(np.hstack([moves[:, 0], moves[:, 1] - moves[:, 0]]), columns=columns)


def _evolve(point: Point, shares: Sequence[float], generations: int) -> np.ndarray:
    return evolve(point, _scaled(shares), FIRST_MEMORIES.copy(), generations)


def _scaled(shares: Sequence[float]) -> np.ndarray:
    return np.divide(shares, sum(shares))
