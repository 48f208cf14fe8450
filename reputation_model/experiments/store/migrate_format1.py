"""Result folders of format 1, as format 2 describes them.

Their runs compared a score with H0 exactly, where today values within 10⁻¹² are a tie. That
matters only for an H0 such as 0.3999999999999999. A folder that has one keeps the exact comparison.
"""

import functools
import itertools
from dataclasses import replace
from typing import Any

from ...inputs.values import InputError
from ...norms import exact, good_needed, possible_scores, score
from ...parameters import Parameters, parse


def upgraded(stored: dict[str, Any]) -> dict[str, Any]:
    names = ("memory", "recency_weight", "intolerance")
    norms = itertools.product(*([parse(n, value) for value in stored["values"][n]] for n in names))
    return stored | {
        **{name: {} for name in ("points", "set_by_model", "functions", "model")},
        "strategies": ["allc", "alld", "disc"],
        "reporters": [],
        "series_every": None,
        "exact_ties": any(itertools.starmap(differ, norms)),
    }


def differ(memory: int, weight: float, intolerance: float) -> bool:
    """Whether the exact comparison and today's make different models."""
    return _needed_exactly(memory, weight, intolerance) != good_needed(memory, weight, intolerance)


def read_exactly(p: Parameters) -> Parameters:
    """Parameters that play today what `p` played with the exact comparison."""
    weight, intolerance = _equivalent_today(p.memory, p.recency_weight, p.intolerance)
    return replace(p, recency_weight=weight, intolerance=intolerance)


@functools.lru_cache(maxsize=1024)
def _equivalent_today(memory: int, weight: float, intolerance: float) -> tuple[float, float]:
    wanted = _needed_exactly(memory, weight, intolerance)
    # Two scores on either side of H0 may be a tie today. A slightly other weight separates them.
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
