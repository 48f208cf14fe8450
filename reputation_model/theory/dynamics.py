"""Payoffs in either mean field, and how pairwise imitation moves the shares."""

import math

import numpy as np

from ..support.jit import compiled
from .finite_memory import mean_score, relax
from .paper import average_verdict, cooperation_at, mean_scores
from .point import Point

SCORE, EPSILON, RECEIVED, GIVEN = range(4)  # the rows of a field; its columns are the strategies
FROM_THE_START, FROM_LAST_GENERATION = 100_000, 200  # periods allowed for memories to come to rest


@compiled
def field_at(
    point: Point, shares: np.ndarray, memories: np.ndarray, periods: int
) -> tuple[float, np.ndarray]:
    """The cooperation, and each strategy's mean score, ε, and gifts received and given a period."""
    field = np.zeros((4, 3))
    gift = np.zeros(3)
    if point.keeps_memory or point.derives_epsilon:
        gift = relax(point, shares, memories, periods)
    cooperation = cooperation_at(point, shares[0], shares[2])
    field[GIVEN, 0] = 1 - point.errors[1]
    for each in range(3):
        if point.keeps_memory:
            score = mean_score(point, memories, each)
        else:
            score = mean_scores(point, cooperation)[each]
        verdict = average_verdict(point, score)
        is_derived = point.keeps_memory or point.derives_epsilon
        epsilon = abs(gift[each] - verdict) if is_derived else point.epsilon[each]
        really_gives = abs(verdict - epsilon)
        field[SCORE, each], field[EPSILON, each] = score, epsilon
        field[GIVEN, 2] += shares[each] * really_gives
        # The paper corrects by ε what a DISC pays, and not what others receive.
        from_disc = really_gives if point.keeps_memory else verdict
        field[RECEIVED, each] = shares[0] * field[GIVEN, 0] + shares[2] * from_disc
    return gifts(field, shares) if point.keeps_memory else cooperation, field


@compiled
def gifts(field: np.ndarray, shares: np.ndarray) -> float:
    """Gifts ÷ donations. The paper's C differs from this, because its equation leaves H0 out."""
    return shares[0] * field[GIVEN, 0] + shares[2] * field[GIVEN, 2]


@compiled
def payoff(point: Point, field: np.ndarray, strategy: int) -> float:
    return point.benefit * field[RECEIVED, strategy] - point.cost * field[GIVEN, strategy]


@compiled
def evolve(point: Point, start: np.ndarray, memories: np.ndarray, generations: int) -> np.ndarray:
    """A row of OUTPUTS for each generation from 0. Memories carry on, as in the model."""
    rows = np.full((generations + 1, 4), np.nan)
    for each in range(3):
        rows[0, 1 + each] = start[each]
    for generation in range(1, generations + 1):
        old, new = rows[generation - 1, 1:], rows[generation, 1:]
        periods = FROM_THE_START if generation == 1 else FROM_LAST_GENERATION
        _, field = field_at(point, old, memories, periods)
        rows[generation, 0] = gifts(field, old)
        total = 0.0
        for one in range(3):
            growth = 1.0
            for other in range(3):
                growth += old[other] * _net_flow(point, field, one, other)
            new[one] = max(old[one] * growth, 0) * (1 - point.mutation) + point.mutation / 3
            total += new[one]
        for one in range(3):
            new[one] /= total
    return rows


@compiled
def _net_flow(point: Point, field: np.ndarray, one: int, other: int) -> float:
    """The chance that `other` copies `one`, less the chance of the reverse, by the Fermi rule."""
    lead = payoff(point, field, one) - payoff(point, field, other)
    if abs(lead) <= 1e-9 * (point.benefit + point.cost):
        return 0.0
    noise = point.noise
    if point.keeps_memory:
        # Gifts are counted in a finite generation, so payoffs scatter, and that acts like more K.
        received = field[RECEIVED, one] + field[RECEIVED, other]
        given = field[GIVEN, one] + field[GIVEN, other]
        variance = point.periods * (point.benefit**2 * received + point.cost**2 * given)
        noise = math.sqrt(noise**2 + variance * math.pi / 8)
    return math.tanh(point.periods * lead / (2 * noise))  # K = 0 gives tanh(±∞) = ±1
