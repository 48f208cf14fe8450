"""Folders of format 1 compared a score with H0 exactly, where today 10⁻¹² apart is a tie.

That matters only to a value such as 0.3999999999999999. A folder that has one keeps its reading.
"""

import functools
from dataclasses import replace

from ...inputs.values import InputError
from ...norms import exact, good_needed, possible_scores, score
from ...parameters import Parameters


def differ(memory: int, weight: float, intolerance: float) -> bool:
    """Whether the two readings make different models."""
    return _needed_exactly(memory, weight, intolerance) != good_needed(memory, weight, intolerance)


def read_exactly(p: Parameters) -> Parameters:
    """Parameters that play today what `p` played under the exact reading."""
    weight, intolerance = _stand_in(p.memory, p.recency_weight, p.intolerance)
    return replace(p, recency_weight=weight, intolerance=intolerance)


@functools.lru_cache(maxsize=1024)
def _stand_in(memory: int, weight: float, intolerance: float) -> tuple[float, float]:
    wanted = _needed_exactly(memory, weight, intolerance)
    # Another weight parts two scores that have H0 between them, and yet are a tie.
    for near in (weight, max(0.0, weight - 1e-9), min(1.0, weight + 1e-9)):
        for threshold in (intolerance, *map(float, possible_scores(memory, near))):
            if good_needed(memory, near, threshold) == wanted:
                return near, threshold
    raise InputError(f"intolerance {intolerance} cannot be read as before: choose another folder.")


def _needed_exactly(memory: int, weight: float, intolerance: float) -> tuple[int, ...]:
    def fewest(last: bool) -> int:
        counts = range(last, memory + last)
        passing = (n for n in counts if score(n, last, memory, weight) > exact(intolerance))
        return next(passing, memory + 1)

    return fewest(False), fewest(True)
