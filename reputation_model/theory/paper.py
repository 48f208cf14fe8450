"""The paper's mean field (section III), in one form for every second-order rule."""

import math

from ..actions import ACTIONS
from ..norms import TIE
from ..support.jit import compiled
from .point import Point

CC, DC, CD, DD = map(ACTIONS.index, ("CC", "DC", "CD", "DD"))
_TIE = float(TIE)


@compiled
def mean_scores(point: Point, cooperation: float) -> tuple[float, float, float]:
    """The scores of ALLC, ALLD and DISC, if each act is a gift with the independent chance C."""
    cc, dc, cd, dd = point.good[CC], point.good[DC], point.good[CD], point.good[DD]
    giver = cooperation * cc + (1 - cooperation) * cd
    refuser = cooperation * dc + (1 - cooperation) * dd
    return giver, refuser, cooperation * giver + (1 - cooperation) * refuser


@compiled
def cooperation_at(point: Point, allc: float, disc: float) -> float:
    """The stable root of C = ρc + ρi·score(DISC), written as a·C² + b·C + c = 0."""
    cc, dc, cd, dd = point.good[CC], point.good[DC], point.good[CD], point.good[DD]
    a, b, c = disc * (cc - cd - dc + dd), disc * (cd + dc - 2 * dd) - 1, allc + disc * dd
    root = math.sqrt(max(b * b - 4 * a * c, 0))
    if b < 0:
        return min(2 * c / (root - b), 1.0)  # this form of the root needs no division by ρi
    if a != 0:
        return min(-(b + root) / (2 * a), 1.0)
    return 0.5  # DISC alone under image scoring: every C is a root, so it stays where it began


@compiled
def average_verdict(point: Point, score: float) -> float:
    """1 if a mean score is above H0. Rounding must not break a tie, such as 1/2 against 0.5."""
    return 1.0 if score > point.intolerance + _TIE else 0.0
