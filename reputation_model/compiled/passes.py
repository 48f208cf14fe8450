"""Which runs can share a pass over a seed's draws, and how they are cut into blocks."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..parameters import Parameters
from .block import WORDS
from .judges import Tables, Verdicts, judge_of_whole_records
from .kernel import FIELDS
from .records import norms_of
from .simd import LINE

BLOCK = LINE  # lanes that are worth keeping together
_VECTORS = (16, 32, LINE)  # bytes. With 16 a player fits one cache line, and fewer save nothing.
_BYTES = 50_000_000  # in a batch's blocks

# Runs that differ only in these consume the same draws. The first act only through the norms.
_OF_NORMS = ("rule", "intolerance", "recency_weight", "context")
_PER_LANE = (
    *("benefit", "cost", "noise", "inherit_memory", "mutation", "memory", "shares"),
    *("assessment_error", "execution_error", "observation_error", "witnessing"),
)


def pass_key(p: Parameters) -> tuple:
    """Points with equal keys, and one seed, can share a batch."""
    shared = (v for name, v in vars(p).items() if name not in (*_OF_NORMS, *_PER_LANE, "seed"))
    return *shared, judge_of(p).__name__, _has_lanes(p), bits_of(p) <= 8  # bytes make most lanes


def lane_key(p: Parameters) -> tuple:
    """Points of one batch with equal keys are the very same run."""
    return *(norms_of(each, p) for each in p.strategies), *(getattr(p, n) for n in _PER_LANE)


def most_points(points: Sequence[Parameters]) -> int:
    """How many of these points to put in a batch, so that its blocks stay under 50 MB."""
    p = max(points, key=bits_of)
    vector = _BYTES // (p.players * len(FIELDS))
    if vector < _VECTORS[0] or not _has_lanes(p):
        return 1
    size = next(word().itemsize for word in WORDS if np.iinfo(word).bits >= bits_of(p))
    return (min(8, vector // LINE) * LINE or _VECTORS[0]) // size


def widths(lanes: int, p: Parameters, word: Any) -> list[int]:
    """Of the blocks that hold so many lanes. Each width is compiled apart, so there are few."""
    if not _has_lanes(p):
        return [1] * lanes
    full, rest = divmod(lanes * word.itemsize, LINE)
    last = [next(size for size in _VECTORS if size >= rest)] if rest else []
    return [size // word.itemsize for size in [LINE] * full + last]


def judge_of(p: Parameters) -> Any:
    return Verdicts if p.has_paper_strategies and not p.is_private else judge_of_whole_records(p)


def bits_of(p: Parameters) -> int:
    return judge_of(p).bits(p)


def _has_lanes(p: Parameters) -> bool:
    """Private records use the lanes for witnesses, and many large tables would miss the cache."""
    if judge_of(p) is Tables:
        return not p.is_private and len(p.strategies) * 4**p.memory <= 2**17
    return judge_of(p) is Verdicts
