"""Payoffs in either mean field, and how pairwise imitation moves the shares."""

import math

import numpy as np

from ..support.jit import compiled
from .finite_memory import mean_score, relax
from .paper import average_verdict, cooperation_at, mean_scores
from .point import Point

SCORE, EPSILON, RECEIVED, GIVEN = range(4)  # the rows of `expected`, whose columns are strategies
FROM_THE_START, FROM_LAST_GENERATION = 100_000, 200  # periods allowed for memories to come to rest


@compiled
def expected_at(
    point: Point, shares: np.ndarray, memories: np.ndarray, periods: int
) -> tuple[float, np.ndarray]:
    """The cooperation, and each strategy's mean score, ε, and gifts received and given a period."""
    expected = np.zeros((4, 3))
    gift = np.zeros(3)
    if point.keeps_memory or point.derives_epsilon:
        gift = relax(point, shares, memories, periods)
    cooperation = cooperation_at(point, shares[0], shares[2])
    expected[GIVEN, 0] = 1 - point.errors[1]
    for each in range(3):
        if point.keeps_memory:
            score = mean_score(point, memories, each)
        else:
            score = mean_scores(point, cooperation)[each]
        verdict = average_verdict(point, score)
        is_derived = point.keeps_memory or point.derives_epsilon
        epsilon = abs(gift[each] - verdict) if is_derived else point.epsilon[each]
        really_gives = abs(verdict - epsilon)
        expected[SCORE, each], expected[EPSILON, each] = score, epsilon
        expected[GIVEN, 2] += shares[each] * really_gives
        # The paper corrects by ε what a DISC pays, and not what others receive.
        from_disc = really_gives if point.keeps_memory else verdict
        expected[RECEIVED, each] = shares[0] * expected[GIVEN, 0] + shares[2] * from_disc
    return gifts(expected, shares) if point.keeps_memory else cooperation, expected


@compiled
def gifts(expected: np.ndarray, shares: np.ndarray) -> float:
    """Gifts ÷ donations. The paper's C differs from this, because its equation leaves H0 out."""
    return shares[0] * expected[GIVEN, 0] + shares[2] * expected[GIVEN, 2]


@compiled
def payoff(point: Point, expected: np.ndarray, strategy: int) -> float:
    return point.benefit * expected[RECEIVED, strategy] - point.cost * expected[GIVEN, strategy]


@compiled
def evolve(point: Point, start: np.ndarray, memories: np.ndarray, generations: int) -> np.ndarray:
    """Cooperation and the shares in each generation from 0. Memories carry on, as in the model."""
    rows = np.full((generations + 1, 4), np.nan)
    for each in range(3):
        rows[0, 1 + each] = start[each]
    for generation in range(1, generations + 1):
        old, new = rows[generation - 1, 1:], rows[generation, 1:]
        periods = FROM_THE_START if generation == 1 else FROM_LAST_GENERATION
        _, expected = expected_at(point, old, memories, periods)
        rows[generation, 0] = gifts(expected, old)
        total = 0.0
        for one in range(3):
            growth = 1.0
            for other in range(3):
                growth += old[other] * _net_flow(point, expected, one, other)
            new[one] = max(old[one] * growth, 0) * (1 - point.mutation) + point.mutation / 3
            total += new[one]
        for one in range(3):
            new[one] /= total
    return rows


@compiled
def _net_flow(point: Point, expected: np.ndarray, one: int, other: int) -> float:
    """The chance that `other` copies `one`, less the chance of the reverse, by the Fermi rule."""
    lead = payoff(point, expected, one) - payoff(point, expected, other)
    if abs(lead) <= 1e-9 * (point.benefit + point.cost):
        return 0.0
    noise = point.noise
    if point.keeps_memory:
        # Gifts are counted in a finite generation, so payoffs scatter, and that acts like more K.
        received = expected[RECEIVED, one] + expected[RECEIVED, other]
        given = expected[GIVEN, one] + expected[GIVEN, other]
        variance = point.periods * (point.benefit**2 * received + point.cost**2 * given)
        noise = math.sqrt(noise**2 + variance * math.pi / 8)
    return math.tanh(point.periods * lead / (2 * noise))  # K = 0 gives tanh(±∞) = ±1
