"""What either method finds for one setting, as columns of the result's tables."""

from typing import NamedTuple

import numpy as np

Columns = dict[str, np.ndarray]
SMALLEST = float(np.finfo(float).tiny)  # stands for a chance that is too small for a float


class Estimate(NamedTuple):
    """Values with their 95% intervals. The ends are NaN where a single run gives no interval."""

    value: np.ndarray
    low: np.ndarray
    high: np.ndarray

    def columns(self, name: str) -> Columns:
        return dict(zip((name, f"{name}_low", f"{name}_high"), self, strict=True))


class Findings(NamedTuple):
    """Strategies are given by their places in the user's list."""

    strategies: Columns  # a row for each strategy
    pairs: Columns  # a row for each resident and each other strategy as the mutant
    payoffs: Columns  # a row for each pair and number of mutants; the simulation has none


def strategy_columns(
    abundance: Estimate, cooperation: Estimate, own: Estimate, is_undecided: np.ndarray
) -> Columns:
    """`cooperation` is of the whole analysis, and `own` of each strategy among its own kind."""
    count, is_unique = len(is_undecided), not is_undecided.any()
    if not is_unique:  # any mixture of these strategies is possible
        abundance.low[is_undecided], abundance.high[is_undecided] = 0, 1
        low = np.fmin(cooperation.low, own.value[is_undecided].min())
        high = np.fmax(cooperation.high, own.value[is_undecided].max())
        cooperation = Estimate(cooperation.value, low, high)
    return {
        "strategy": np.arange(count),
        **abundance.columns("abundance"),
        **{name: np.full(count, it) for name, it in cooperation.columns("cooperation").items()},
        **own.columns("own_cooperation"),
        "unique": np.full(count, is_unique),
    }


def pair_columns(matrices: Columns, players: int) -> Columns:
    """Turn matrices `[resident, mutant]` into columns, without the diagonal."""
    resident, mutant = np.nonzero(~np.eye(len(matrices["fixation"]), dtype=bool))
    columns = {name: matrix[resident, mutant] for name, matrix in matrices.items()}
    neutral = np.full(len(mutant), 1 / players)
    return {"resident": resident, "mutant": mutant, **columns, "neutral": neutral}


def by_resident(of_second: np.ndarray, of_first: np.ndarray, count: int) -> np.ndarray:
    """Make `[…, resident, mutant]` from `[…, pair]` for either strategy of a pair as the mutant."""
    first, second = np.triu_indices(count, 1)
    matrix = np.zeros((*of_first.shape[:-1], count, count), of_first.dtype)
    matrix[..., first, second], matrix[..., second, first] = of_second, of_first
    return matrix
