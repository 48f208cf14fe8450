"""Fixation by formula, from the rate at which each kind of player gives to each kind.

Every quantity is computed for several samples at once, along its first axis: all runs, the earlier
and the later half of their measured periods, and then all runs but one, for each run in turn. The
last samples give a jackknife interval. It allows for the noise that the runs of one seed share.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import chdtrc, expit, log_expit, stdtrit

from ...inputs.values import InputError, notify
from ...parameters import Parameters
from ..store.results import TREND, Results
from . import chain
from .findings import SMALLEST, Estimate, Findings, by_resident, pair_columns, strategy_columns
from .keys import ROLES
from .plan import Plan, Setting

ALL, EARLY, LATE, ALL_BUT_ONE = 0, 1, 2, slice(3, None)
_STRONGEST = 1e9  # stands for infinite selection, where noise is 0
_IMPOSSIBLE = -1000  # log odds below this fall without end as selection grows


def findings(plan: Plan, results: Results, places: list[np.ndarray]) -> Iterator[Findings]:
    """Yield what the formula gives for each setting."""
    for setting, cells in zip(plan.settings(), places, strict=True):
        mixtures = Mixtures(results, cells, setting.p)
        yield _findings(setting, mixtures, len(plan.strategies))


class Mixtures:
    """What was counted in one setting's runs, by `[sample, pair, players of the second kind]`."""

    def __init__(self, results: Results, cells: np.ndarray, p: Parameters) -> None:
        self.p, self._outputs = p, results.outputs
        sums = results.sums[cells]  # [pair, number, run, half, output]
        runs, halves = np.moveaxis(sums.sum(axis=3), 2, 0), np.moveaxis(sums.sum(axis=2), 2, 0)
        total = runs.sum(axis=0, keepdims=True)
        self._sums = np.concatenate([total, halves, total - runs])
        lengths, count = np.diff(results.schedule.marks), len(runs)
        generations = [
            count * lengths.sum(),
            *count * lengths,
            *[(count - 1) * lengths.sum()] * count,
        ]
        self._generations = np.maximum(1, generations).reshape(-1, 1, 1, 1)
        self.has_halves = lengths.all()

        second = np.arange(p.players + 1)
        self.players = np.stack([p.players - second, second], axis=-1)  # [number, kind]
        if (self._of(ROLES)[ALL] != self.players * self._generations[ALL]).any():
            raise InputError(
                "method cannot be 'formula' for a model whose players change their strategies "
                "without imitation: it must be 'simulation'."
            )
        # The share of a player's neighbours that are of each kind: [number, own kind, their kind].
        self._meeting = np.maximum(0, self.players[:, np.newaxis] - np.eye(2)) / (p.players - 1)
        self._turns, self._gifts = self._meetings("turns"), self._meetings("gifts")

    def rates(self) -> np.ndarray:
        """`[…, donor's kind, recipient's kind]`: the share of turns that end in a gift."""
        # Two kinds that never met are taken to treat each other as they treat the rest.
        turns, gifts = (each.sum(axis=-1, keepdims=True) for each in (self._turns, self._gifts))
        usual = gifts / np.maximum(1, turns)
        return np.where(self._turns > 0, self._gifts / np.maximum(1, self._turns), usual)

    def payoffs(self) -> np.ndarray:
        """`[…, kind]`: a player's mean payoff a period, if it met everyone equally often."""
        p, rates = self.p, self.rates()
        payoffs = (self._meeting * (p.benefit * rates.swapaxes(-1, -2) - p.cost * rates)).sum(
            axis=-1
        )
        if f"payoff_{ROLES[0]}" not in self._outputs:  # only a user's model has it
            return payoffs
        earned = self._of([f"payoff_{role}" for role in ROLES]) / self._generations
        periods = self.players * self._generations * p.periods  # of all players of a kind
        if not self._is_well_mixed(periods[ALL]):
            notify(
                "The players of your model do not meet at random, so the formula uses the payoffs "
                "that they earned. These are noisier than the rates of giving."
            )
            return earned
        from_gifts = p.benefit * self._gifts.sum(axis=-2) - p.cost * self._gifts.sum(axis=-1)
        other_income = earned - from_gifts / np.maximum(1, periods)
        return payoffs + np.where(abs(other_income) > p.tie, other_income, 0)

    def _is_well_mixed(self, periods: np.ndarray) -> bool:
        """Pearson's test of who met whom, at a level that chance alone does not reach."""
        expected = periods[..., np.newaxis] * self._meeting
        squares = (self._turns[ALL] - expected) ** 2 / np.maximum(expected, 5)
        return chdtrc(squares[..., 1:].size, squares.sum()) > 1e-9

    def _meetings(self, counted: str) -> np.ndarray:
        names = [f"{counted}_{donor}_to_{recipient}" for donor in ROLES for recipient in ROLES]
        return self._of(names).reshape(*self._sums.shape[:-1], 2, 2)

    def _of(self, outputs: list[str] | tuple[str, ...]) -> np.ndarray:
        return self._sums[..., [self._outputs.index(name) for name in outputs]]


def _findings(setting: Setting, mixtures: Mixtures, count: int) -> Findings:
    p, selection = setting.p, min(setting.selection, _STRONGEST)
    payoffs = mixtures.payoffs()[:, :, 1:-1]
    leads = payoffs[..., 1] - payoffs[..., 0]  # of a pair's second strategy
    leads[abs(leads) <= p.tie] = 0
    of_each = (chain.fixation_log_odds(each, selection) for each in (leads, -leads[..., ::-1]))
    odds = by_resident(next(of_each), next(of_each), count)
    is_possible = (odds > _IMPOSSIBLE) | math.isfinite(setting.selection)
    log_fixation = np.where(is_possible, log_expit(odds), -np.inf)
    abundance = chain.abundance_log_odds(log_fixation)

    # The first strategy is alone at one end of its first pair, and each other one at the far end.
    rates = mixtures.rates()
    own = np.hstack([rates[:, :1, 0, 0, 0], rates[:, : count - 1, -1, 1, 1]])
    cooperation = (expit(abundance) * own).sum(axis=1)
    shares = _chances(abundance)
    strategies = strategy_columns(
        shares, _shares(cooperation), _shares(own), chain.undecided(is_possible[ALL])
    )
    # Each half has about 1.4 times the noise of the whole, and their difference has twice.
    change = abs(expit(abundance[LATE]) - expit(abundance[EARLY]))
    is_trending = mixtures.has_halves and (change > shares.high - shares.low + TREND).any()
    matrices = _chances(odds).columns("fixation") | {
        "log10_fixation": log_fixation[ALL] / np.log(10)
    }
    return Findings(
        strategies | {"trending": np.full(count, is_trending)},
        pair_columns(matrices, p.players),
        _payoff_columns(payoffs, leads, count),
    )


def _payoff_columns(payoffs: np.ndarray, leads: np.ndarray, count: int) -> dict[str, np.ndarray]:
    """Each pair has its first strategy as the resident. The other way round is the mirror image."""
    resident, mutant = (np.repeat(each, leads.shape[-1]) for each in np.triu_indices(count, 1))
    mutants = np.tile(np.arange(1, leads.shape[-1] + 1), leads.shape[1])
    columns = {"resident": resident, "mutant": mutant, "mutants": mutants}
    measured = {"resident_payoff": payoffs[..., 0], "mutant_payoff": payoffs[..., 1], "lead": leads}
    for name, samples in measured.items():
        columns |= _estimate(samples.reshape(len(samples), -1)).columns(name)
    return columns


def _estimate(samples: np.ndarray) -> Estimate:
    others = samples[ALL_BUT_ONE]
    degrees = len(others) - 1  # with one run there are none, and the margin is NaN
    margin = stdtrit(degrees, 0.975) * np.sqrt(degrees * others.var(axis=0))
    return Estimate(samples[ALL], samples[ALL] - margin, samples[ALL] + margin)


def _shares(samples: np.ndarray) -> Estimate:
    return Estimate(*np.clip(_estimate(samples), 0, 1))


def _chances(log_odds: np.ndarray) -> Estimate:
    return Estimate(*np.maximum(expit(_estimate(log_odds)), SMALLEST))
