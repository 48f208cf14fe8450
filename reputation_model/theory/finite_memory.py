"""A mean field that keeps M and w.

In a large well-mixed population at rest, a player's M actions are independent draws from its
strategy's distribution. `memories[strategy, action]` holds the three distributions.
"""

import numpy as np

from ..support.jit import compiled
from .point import Point

FIRST_MEMORIES = np.array([[0.5, 0, 0.5, 0], [0, 0.5, 0, 0.5], [0.25, 0.25, 0.25, 0.25]])
_AT_REST = 1e-11


@compiled
def relax(point: Point, shares: np.ndarray, memories: np.ndarray, periods: int) -> np.ndarray:
    """Play until `memories` come to rest, or for at most so many periods.

    Returns the chance that a DISC gives to an ALLC, to an ALLD and to a DISC.
    """
    misjudges, fails, misseen = point.errors
    turnover = 1 / (point.memory + 1)  # damping, at about the pace at which a memory is renewed
    gift = np.zeros(3)
    met, gifts = np.zeros(2), np.zeros(2)  # by the action's second letter, C or D
    for _ in range(periods):
        met[:] = gifts[:] = gift[:] = 0
        for recipient in range(3):
            score = mean_score(point, memories, recipient)
            after_bad = _at_least(point.needed[0], point.memory - 1, score)
            after_good = _at_least(point.needed[1] - 1, point.memory - 1, score)
            for last in range(4):
                approved = after_good if point.good[last] else after_bad
                for verdict, likely in enumerate((approved, 1 - approved)):  # C for good, then D
                    how_often = memories[recipient, last] * likely
                    given = how_often * _flipped(1.0 - verdict, misjudges) * (1 - fails)
                    letter = verdict if point.by_reputation else last % 2
                    gift[recipient] += given
                    gifts[letter] += shares[recipient] * given
                    met[letter] += shares[recipient] * how_often

        change, total = 0.0, met[0] + met[1]  # 1 but for rounding, which would otherwise grow
        for donor in range(3):
            for last in range(2):
                given = (met[last] * (1 - fails), 0.0, gifts[last])[donor]
                seen = given * (1 - misseen) + (met[last] - given) * misseen
                for action, now in ((2 * last, seen), (2 * last + 1, met[last] - seen)):
                    step = max(now, 0) / total - memories[donor, action]
                    memories[donor, action] += turnover * step
                    change = max(change, abs(step))
        if change < _AT_REST:
            break
    return gift


@compiled
def mean_score(point: Point, memories: np.ndarray, strategy: int) -> float:
    score = 0.0
    for action in range(4):
        score += point.good[action] * memories[strategy, action]
    return min(score, 1.0)


@compiled
def _flipped(chance: float, error: float) -> float:
    return chance * (1 - error) + (1 - chance) * error


@compiled
def _at_least(successes: int, trials: int, chance: float) -> float:
    """The tail of a binomial distribution, summed by Horner's rule."""
    tail, ways, all_fail = 0.0, 1.0, 1.0
    for count in range(trials, max(successes, 0) - 1, -1):
        tail = tail * chance + ways * all_fail
        ways *= count / (trials - count + 1)
        all_fail *= 1 - chance
    return tail * chance ** max(successes, 0)
