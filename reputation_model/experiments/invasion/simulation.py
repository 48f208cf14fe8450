"""Fixation by simulation: count the runs in which one mutant took over."""

from collections.abc import Iterator

import numpy as np
from scipy.special import betaincinv, expit, ndtri

from ..store.results import Results, mean_and_margin
from . import chain
from .findings import Estimate, Findings, by_resident, pair_columns, strategy_columns
from .plan import Plan

_DRAWS = 2000  # of chances that the counts allow, for the intervals of what follows from them


def findings(
    plan: Plan, results: Results, places: list[np.ndarray], cooperation: list[np.ndarray]
) -> Iterator[Findings]:
    """Yield what the runs show for each setting. Its `cooperation` is by `[strategy, run]`."""
    count, runs = len(plan.strategies), results.description.runs
    _, firsts, seconds = np.moveaxis(results.means(), -1, 0)  # the last shares, by [cell, run]
    won_by_first, won_by_second = (firsts == 1).sum(axis=1), (seconds == 1).sum(axis=1)
    open_runs = ((firsts > 0) & (firsts < 1) | (seconds > 0) & (seconds < 1)).sum(axis=1)
    for setting, cells, alone in zip(plan.settings(), places, cooperation, strict=True):
        fixed = by_resident(won_by_second[cells[:, 0]], won_by_first[cells[:, 1]], count)
        unfinished = by_resident(open_runs[cells[:, 0]], open_runs[cells[:, 1]], count)
        matrices = _fixation(fixed, unfinished, runs).columns("fixation")
        matrices |= {"fixed": fixed, "unfinished": unfinished}
        strategies = _strategy_columns(fixed, unfinished, runs, alone)
        yield Findings(strategies, pair_columns(matrices, setting.p.players), {})


def _fixation(fixed: np.ndarray, unfinished: np.ndarray, runs: int) -> Estimate:
    """Clopper and Pearson's interval, widened so that unfinished runs could go either way."""
    most = fixed + unfinished
    low = np.where(fixed > 0, betaincinv(fixed, runs - fixed + 1, 0.025), 0)
    high = np.where(most < runs, betaincinv(most + 1, runs - most, 0.975), 1)
    return Estimate(fixed / runs, low, high)


def _strategy_columns(
    fixed: np.ndarray, unfinished: np.ndarray, runs: int, alone: np.ndarray
) -> dict[str, np.ndarray]:
    """The intervals come from chances that are drawn from Jeffreys's posterior for each count."""
    random = np.random.default_rng(0)
    wins = fixed + unfinished * random.integers(2, size=(_DRAWS, *fixed.shape))
    with np.errstate(divide="ignore"):
        abundance, drawn = (
            expit(chain.abundance_log_odds(np.log(chances)))
            for chances in (fixed / runs, random.beta(wins + 0.5, runs - wins + 0.5))
        )
    own, margin = mean_and_margin(alone, axis=1)
    own_drawn = random.normal(own, margin / ndtri(0.975), drawn.shape).clip(0, 1)
    return strategy_columns(
        _covering(abundance, drawn),
        _covering(abundance @ own, (drawn * own_drawn).sum(axis=1)),
        Estimate(own, *np.clip([own - margin, own + margin], 0, 1)),
        chain.undecided(fixed > 0),
    )


def _covering(value: np.ndarray, drawn: np.ndarray) -> Estimate:
    low, high = np.quantile(drawn, [0.025, 0.975], axis=0)
    return Estimate(value, np.minimum(low, value), np.maximum(high, value))
