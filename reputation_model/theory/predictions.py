"""The theories' public functions, which take the model's parameters and return tables."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..inputs.starts import STARTS
from ..inputs.values import InputError, notify, read
from ..norms import STRATEGIES
from ..parameters import (
    GENERATIONS,
    Parameters,
    context_remark,
    documents_parameters,
    is_copy,
    parse,
)
from .dynamics import EPSILON, FROM_THE_START, SCORE, evolve, expected_at, payoff
from .finite_memory import first_memories
from .point import IGNORED, GivenEpsilon, Point, notify_ignored, other_strategies, point_of

PAPER_NAMES = ",".join(STRATEGIES)


@dataclass(frozen=True)
class Prediction:
    """What `predict` returns. Each dict has the keys allc, alld and disc.

    Attributes:
        cooperation: The chance that a donor gives.
        scores: Each strategy's mean score, as a DISC sees it.
        payoffs: Each strategy's payoff per period.
        epsilon: The chance that a DISC acts against its average verdict on each strategy.
    """

    cooperation: float
    scores: dict[str, float]
    payoffs: dict[str, float]
    epsilon: dict[str, float]


@documents_parameters
def predict(
    *, approximation: str = "paper", epsilon: GivenEpsilon = 0, **parameters: Any
) -> Prediction:
    """Predict cooperation, scores and payoffs in a large, well-mixed population at fixed `shares`.

    Where the finite-memory equations have several fixed points, this is the one that is reached
    from the model's first memories.

    Args:
        approximation: "paper" for the paper's theory, or "finite-memory".
        epsilon: For the paper's theory, the chance that a DISC acts against its average verdict:
            one number, three (towards ALLC, ALLD and DISC), or "finite-memory" to derive them.
        **parameters: The model's parameters. Those that the theory does not cover are refused,
            and those that it ignores get a notice. docs/theory.md lists both.

    Returns:
        A `Prediction`.
    """
    p, point = _read(parameters, approximation, epsilon)
    memories = first_memories(point)
    cooperation, expected = expected_at(point, _scaled(p.shares), memories, FROM_THE_START)
    payoffs = [payoff(point, expected, strategy) for strategy in range(3)]
    rows = expected[SCORE].tolist(), payoffs, expected[EPSILON].tolist()
    return Prediction(cooperation, *(dict(zip(STRATEGIES, row, strict=True)) for row in rows))


@documents_parameters
def trajectory(
    generations: int = 100,
    *,
    approximation: str = "paper",
    epsilon: GivenEpsilon = 0,
    **parameters: Any,
) -> pd.DataFrame:
    """Predict a run of a large, well-mixed population.

    Args:
        generations: How many generations to follow.
        approximation: "paper" for the paper's theory, or "finite-memory".
        epsilon: For the paper's theory, the chance that a DISC acts against its average verdict:
            one number, three (towards ALLC, ALLD and DISC), or "finite-memory" to derive them.
        **parameters: The model's parameters. Those that the theory does not cover are refused,
            and those that it ignores get a notice. docs/theory.md lists both.

    Returns:
        A table like that of `simulate`: `generation`, `cooperation`, `allc`, `alld` and `disc`.
    """
    generations = read("generations", generations, GENERATIONS)
    p, point = _read(parameters, approximation, epsilon)
    rows = _evolve(point, p.shares, generations)
    return pd.DataFrame(rows, columns=list(p.outputs)).reset_index(names="generation")


@documents_parameters
def flow(
    *, approximation: str = "paper", epsilon: GivenEpsilon = 0, **parameters: Any
) -> pd.DataFrame:
    """Predict one generation's change from each of 91 mixtures of the strategies.

    Args:
        approximation: "paper" for the paper's theory, or "finite-memory".
        epsilon: For the paper's theory, the chance that a DISC acts against its average verdict:
            one number, three (towards ALLC, ALLD and DISC), or "finite-memory" to derive them.
        **parameters: The model's parameters. Those that the theory does not cover are refused,
            and those that it ignores get a notice. docs/theory.md lists both.

    Returns:
        A table for `charts.simplex`, with a row for each mixture: the shares `allc`, `alld` and
        `disc`, and `allc_change`, `alld_change` and `disc_change`. `shares` does not affect it.
    """
    _, point = _read(parameters, approximation, epsilon)
    steps = 12
    grid = [(c, d, steps - c - d) for c in range(steps + 1) for d in range(steps + 1 - c)]
    moves = np.array([_evolve(point, shares, 1)[:, 1:] for shares in grid])
    columns = [*STRATEGIES, *(f"{name}_change" for name in STRATEGIES)]
    return pd.DataFrame(np.hstack([moves[:, 0], moves[:, 1] - moves[:, 0]]), columns=columns)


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
    given = {name: value for name, value in given.items() if pd.isna(value) is not True}
    if str(given.pop("strategies", PAPER_NAMES)) != PAPER_NAMES:
        raise InputError(other_strategies(str(row["strategies"])))
    if str(given.get("start", "random")) not in STARTS:
        raise InputError("The theory gives players no places, so start must be random or exact.")
    if "shares" in given:  # they may be numbers of players
        given["shares"] = _scaled(parse("shares", given["shares"])).tolist()
    return end_state(Parameters.of(given), generations, average_last, approximation)


@functools.lru_cache(maxsize=2048)  # a folder's figures ask once for each output
def _end_state(
    point: Point, shares: tuple[float, ...], generations: int, average_last: int
) -> tuple[float, ...]:
    return tuple(_evolve(point, shares, generations)[-average_last:].mean(axis=0))


def _read(
    keywords: Mapping[str, Any], approximation: str, epsilon: GivenEpsilon
) -> tuple[Parameters, Point]:
    p = Parameters.of(keywords)
    point = point_of(p, approximation, epsilon)
    if not is_copy(keywords):  # a run's whole set of parameters was not chosen for the theory
        notify_ignored(p, point)
        if remark := context_remark(p):
            notify(remark)
    return p, point


def _evolve(point: Point, shares: Sequence[float], generations: int) -> np.ndarray:
    return evolve(point, _scaled(shares), first_memories(point), generations)


def _scaled(shares: Sequence[float]) -> np.ndarray:
    return np.divide(shares, sum(shares))
