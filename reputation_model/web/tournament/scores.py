"""The statistics of a ranking: each strategy's mean share, and which strategies are tied."""

from typing import NamedTuple

import numpy as np

from ...experiments.store.results import mean_and_margin

ERROR_RATE = 0.05


class Score(NamedTuple):
    """The share of the lattice that a strategy held, averaged over all generations and seeds."""

    strategy: str
    rank: int  # by the mean alone
    place: int  # shared by strategies that the seeds do not tell apart
    share: float
    low: float
    high: float


def scores(strategies: list[str], held: np.ndarray, whole: int) -> list[Score]:
    """Score each strategy, the best first. `held[seed, strategy]` is a count out of `whole`."""
    shares, totals = held / whole, held.sum(axis=0)
    means, margins = mean_and_margin(shares)
    lows, highs = np.clip([means - margins, means + margins], 0, 1).tolist()
    order, by_mean = np.argsort(-totals, kind="stable"), ranks(totals)
    places: list[int] = []
    while len(places) < len(order):
        places += [len(places) + 1] * _count_tied(held[:, order[len(places) :]])
    return [
        Score(strategies[n], by_mean[n], place, float(means[n]), lows[n], highs[n])
        for n, place in zip(order, places, strict=True)
    ]


def ranks(counts: np.ndarray) -> list[int]:
    """Rank 1 is the largest count. Equal counts share a rank."""
    return (1 + (counts[:, np.newaxis] < counts).sum(axis=1)).tolist()


def _count_tied(held: np.ndarray) -> int:
    """Count the leading columns that tie with the first. Columns are sorted by falling mean.

    Strategies are compared seed by seed (a paired t-test), because what one wins another loses.
    """
    from scipy.special import stdtrit

    seeds, rivals = held.shape[0], held.shape[1] - 1
    leads = held[:, :1] - held[:, 1:]
    means, standard_errors = leads.mean(axis=0), leads.std(axis=0, ddof=1) / np.sqrt(seeds)

    def is_behind(one_sided_error_rate: float) -> np.ndarray:
        return means > stdtrit(seeds - 1, 1 - one_sided_error_rate) * standard_errors

    # The leader stands alone only if it passes every test, so luck has just one chance to help it.
    if is_behind(ERROR_RATE / 2).all():
        return 1
    # Luck has a chance to push each rival out of the tie, so the error rate is divided among them.
    tied = np.flatnonzero(~is_behind(ERROR_RATE / max(rivals, 2)))
    return int(tied[-1]) + 2
