"""The mathematics of rare mutants (Fudenberg and Imhof 2006).

Chances are kept as logarithms, since under strong selection they are too small for a float.
Every function also takes a stack of inputs, in further axes at the front.
"""

import numpy as np
from scipy.sparse.csgraph import connected_components
from scipy.special import logsumexp


def fixation_log_odds(leads: np.ndarray, selection: float) -> np.ndarray:
    """log(ρ / (1 − ρ)), where ρ is the chance that one mutant takes over under the Fermi rule.

    `leads[k − 1]` is how much more a mutant earns than a resident, when there are k mutants.
    """
    return -logsumexp(-selection * np.cumsum(leads, axis=-1), axis=-1)


def abundance_log_odds(log_fixation: np.ndarray) -> np.ndarray:
    """The log odds that each strategy holds the population, from `log_fixation[resident, mutant]`.

    If the answer is not unique, this is the one for a first resident that is drawn at random.
    """
    count = log_fixation.shape[-1]
    is_possible = np.isfinite(log_fixation)
    # A jump to a random strategy, far rarer than any chain of takeovers, acts as a fresh start.
    least = np.where(is_possible, log_fixation, 0).min(axis=(-2, -1), keepdims=True)
    rates = np.where(is_possible, log_fixation, count * least - 1000)

    # The elimination of Grassmann, Taksar and Heyman (1985) never subtracts, so it stays accurate.
    for last in range(count - 1, 0, -1):
        into, out = rates[..., :last, last], rates[..., last, :last]
        into -= np.logaddexp.reduce(out, axis=-1, keepdims=True)
        detours = into[..., :, np.newaxis] + out[..., np.newaxis, :]
        rates[..., :last, :last] = np.logaddexp(rates[..., :last, :last], detours)
    weights = np.zeros(rates.shape[:-1])
    for last in range(1, count):
        inflow = weights[..., :last] + rates[..., :last, last]
        weights[..., last] = np.logaddexp.reduce(inflow, axis=-1)
    others = np.where(np.eye(count, dtype=bool), -np.inf, weights[..., np.newaxis, :])
    return weights - np.logaddexp.reduce(others, axis=-1)


def undecided(is_possible: np.ndarray) -> np.ndarray:
    """For each strategy, whether its abundance depends on which strategy comes first.

    That happens if there are two groups of strategies that no outside mutant can take over from.
    """
    count, groups = connected_components(is_possible, connection="strong")
    can_leave = (is_possible & (groups[:, np.newaxis] != groups)).any(axis=1)
    closed = np.setdiff1d(range(count), groups[can_leave])
    return np.isin(groups, closed) & (len(closed) > 1)
