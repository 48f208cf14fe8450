"""A mean field that keeps M and w.

In a large well-mixed population at rest, a player's M actions are independent draws from its
strategy's distribution. `memories[strategy, action]` holds the three distributions.
"""

import numpy as np

from ..actions import ACTIONS, RECIPIENT_BAD, REFUSED
from ..norms import STRATEGIES
from ..support.jit import compiled
from ..world.starts import FIRST_ACTIONS
from .point import Point

_ACTIONS = len(ACTIONS)
_AT_REST = 1e-11


def first_memories(point: Point) -> np.ndarray:
    """The distributions at the start: each is even over the actions that the model draws from."""
    options = [["CC"] if point.starts_good else FIRST_ACTIONS.get(s, ACTIONS) for s in STRATEGIES]
    return np.array([[each.count(action) / len(each) for action in ACTIONS] for each in options])


@compiled
def relax(point: Point, shares: np.ndarray, memories: np.ndarray, periods: int) -> np.ndarray:
    """Play until `memories` come to rest, or for at most so many periods.

    Returns the chance that a DISC gives to an ALLC, to an ALLD and to a DISC.
    """
    assessment_error, execution_error, observation_error = point.errors
    succeeds = 1 - execution_error
    turnover = 1 / (point.memory + 1)  # damping, at about the pace at which a memory is renewed
    gift = np.zeros(3)
    # How often a DISC meets, and gives to, a recipient who stands well (0) or does not (1).
    met, gifts = np.zeros(2), np.zeros(2)
    for _ in range(periods):
        met[:] = gifts[:] = gift[:] = 0
        for recipient in range(3):
            score = mean_score(point, memories, recipient)
            after_bad = _at_least(point.needed[0], point.memory - 1, score)
            after_good = _at_least(point.needed[1] - 1, point.memory - 1, score)
            for last in range(_ACTIONS):
                approved = after_good if point.good[last] else after_bad
                for disapproves, chance in enumerate((approved, 1 - approved)):
                    how_often = memories[recipient, last] * chance
                    given = how_often * _flipped(1.0 - disapproves, assessment_error) * succeeds
                    is_bad = disapproves if point.by_reputation else int(last & REFUSED != 0)
                    gift[recipient] += given
                    gifts[is_bad] += shares[recipient] * given
                    met[is_bad] += shares[recipient] * how_often

        change, total = 0.0, met[0] + met[1]  # 1 but for rounding, which would otherwise grow
        for donor in range(3):
            for is_bad in range(2):
                given = (met[is_bad] * succeeds, 0.0, gifts[is_bad])[donor]
                seen = given * (1 - observation_error) + (met[is_bad] - given) * observation_error
                gave = is_bad * RECIPIENT_BAD
                for action, now in ((gave, seen), (gave | REFUSED, met[is_bad] - seen)):
                    step = max(now, 0) / total - memories[donor, action]
                    memories[donor, action] += turnover * step
                    change = max(change, abs(step))
        if change < _AT_REST:
            break
    return gift


@compiled
def mean_score(point: Point, memories: np.ndarray, strategy: int) -> float:
    score = 0.0
    for action in range(_ACTIONS):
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
