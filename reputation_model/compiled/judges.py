"""Three ways to keep a record and to judge it. Each is the fastest for some runs, and all agree.

`of` makes a judge for a block, and `bits` is the size of its records. Two methods act on vectors:

- `assess(strategy, record, luck)`: whether such a player means to give to one with this record,
  whether it can misjudge, and whether an action towards that one has D as its second letter.
- `remember(record, is_refusal, second_is_d)`: the record after one more action.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numba import uint32, uint64

from ..inputs import limits
from ..norms import good_needed, verdicts
from ..parameters import Parameters
from ..strategies import Function
from ..support.jit import inline_methods, inlined
from .draws import draws_below
from .records import appended, approved, approves, norms_of, unpacked
from .simd import Lanes, cast, count_ones, where

ALLC, ALLD, DISC = range(3)


class Scores(NamedTuple):
    """For one run with a memory too long for Tables: count the good actions in a whole record."""

    giving: Any  # for each strategy, its `norms_of`, unpacked
    seeing: Any
    can_misjudge: Any
    by_reputation: bool
    all_bits: Any  # of a record

    @classmethod
    def of(cls, points: Sequence[Parameters], width: int, word: Any) -> "Scores":
        (p,) = points
        all_bits, norms = 4**p.memory - 1, [norms_of(each, p) for each in p.strategies]
        return cls(
            Lanes.of([[unpacked(gives, all_bits) for gives, _ in norms]], width, word),
            Lanes.of([[unpacked(second, all_bits) for _, second in norms]], width, word),
            Lanes.of([[each.can_misjudge for each in p.strategies]], width, word),
            p.context == "reputation",
            Lanes.of([all_bits], width, word),
        )

    @staticmethod
    def bits(p: Parameters) -> int:
        return 2 * limits.MEMORY

    def assess(self, strategy: Any, record: Any, luck: Any) -> tuple[Any, Any, Any]:
        gives = approves(record, _row(self.giving, strategy))
        second_is_d = record & 1 != 0
        if self.by_reputation:
            second_is_d = approves(record, _row(self.seeing, strategy)) ^ True
        return gives, self.can_misjudge[strategy] != 0, second_is_d

    def remember(self, record: Any, is_refusal: Any, second_is_d: Any) -> Any:
        return appended(record, is_refusal, second_is_d, self.all_bits)


inline_methods(Scores, "assess", "remember")


@inlined
def _row(rows: Any, n: Any) -> tuple:
    return rows[n, 0], rows[n, 1], rows[n, 2], rows[n, 3], rows[n, 4], rows[n, 5]


MAY_REFUSE, SECOND_IS_D, CAN_MISJUDGE, LUCK_BITS = 1, 2, 4, 8


class Tables(NamedTuple):
    """For any strategies, up to M = TABLE_MEMORY: an entry for each strategy and whole record.

    An entry has three flags, and from LUCK_BITS up the least luck that refuses. Where no chance
    lies between 0 and 1, an entry is a byte, and the compiler drops the luck.
    """

    entries: Any
    start: Any  # of each lane's entries
    record_bits: Any  # 2M
    all_bits: Any  # of a record

    @classmethod
    def of(cls, points: Sequence[Parameters], width: int, word: Any) -> "Tables":
        keys = [(p.memory, *(norms_of(each, p) for each in p.strategies)) for p in points]
        by_luck = any(map(needs_luck, points))
        tables = {key: _table(points[keys.index(key)], by_luck) for key in dict.fromkeys(keys)}
        starts = dict(zip(tables, np.cumsum([0, *map(len, tables.values())]), strict=False))
        return cls(
            Lanes(np.concatenate(list(tables.values())).reshape(-1, 1)),
            Lanes.of([starts[key] for key in keys], width, np.uint32),
            Lanes.of([2 * p.memory for p in points], width, np.uint32),
            Lanes.of([4**p.memory - 1 for p in points], width, word),
        )

    @staticmethod
    def bits(p: Parameters) -> int:
        return 2 * limits.TABLE_MEMORY

    def assess(self, strategy: Any, record: Any, luck: Any) -> tuple[Any, Any, Any]:
        entry = self.entries[(cast(strategy, uint32) << self.record_bits) + (self.start + record)]
        gives = (entry & MAY_REFUSE == 0) | (cast(entry, uint64) >> LUCK_BITS > luck)
        return gives, entry & CAN_MISJUDGE != 0, entry & SECOND_IS_D != 0

    def remember(self, record: Any, is_refusal: Any, second_is_d: Any) -> Any:
        return appended(record, is_refusal, second_is_d, self.all_bits)


def judge_of_whole_records(p: Parameters) -> Any:
    return Tables if p.memory <= limits.TABLE_MEMORY else Scores


def needs_luck(p: Parameters) -> bool:
    functions = (each for each in p.strategies if isinstance(each, Function))
    return any((each.table(p.memory) % 1).any() for each in functions)


def _table(p: Parameters, by_luck: bool) -> np.ndarray:
    table = np.empty((len(p.strategies), 4**p.memory), np.int64 if by_luck else np.uint8)
    for strategy, row in zip(p.strategies, table, strict=True):
        gives, second = norms_of(strategy, p)
        chances = (
            strategy.table(p.memory)
            if isinstance(strategy, Function)
            else approved(gives, p.memory)
        )
        flags = MAY_REFUSE * (chances < 1) | SECOND_IS_D * ~approved(second, p.memory)
        luck = draws_below(chances) << LUCK_BITS if by_luck else 0
        row[:] = flags | CAN_MISJUDGE * strategy.can_misjudge | luck
    return table.ravel()


LAST_REFUSED, LAST_GOOD = 1, 2


class Verdicts(NamedTuple):
    """For the paper's strategies on public records, where only the run's rule reads a record.

    So a record is whether the last act was a refusal, and from LAST_GOOD up a bit for each good
    action, the newest lowest. Up to M = 7 it fits a byte, and a vector holds 64 lanes.
    """

    cc: Any  # the bits that each action sets
    dc: Any
    cd: Any
    dd: Any
    needed_after_bad: Any
    needed_after_good: Any
    all_but_oldest: Any
    by_reputation: Any

    @classmethod
    def of(cls, points: Sequence[Parameters], width: int, word: Any) -> "Verdicts":
        rows = [
            (
                *_bits_of_actions(p),
                *good_needed(p.memory, p.recency_weight, p.intolerance),
                2**p.memory - LAST_GOOD,
                p.context == "reputation",
            )
            for p in points
        ]
        return cls(*(Lanes.of(field, width, word) for field in zip(*rows, strict=True)))

    @staticmethod
    def bits(p: Parameters) -> int:
        return p.memory + 1

    @staticmethod
    def records(memories: np.ndarray, p: Parameters, word: Any) -> np.ndarray:
        records, bits = np.zeros(len(memories), word), np.array(_bits_of_actions(p), word)
        for action in memories.T:
            records = records >> 1 << 2 | bits[action]
        return records

    def assess(self, strategy: Any, record: Any, luck: Any) -> tuple[Any, Any, Any]:
        needed = where(record & LAST_GOOD == 0, self.needed_after_bad, self.needed_after_good)
        is_bad = count_ones(record & ~LAST_REFUSED) < needed
        refusers = where(is_bad, ALLD | DISC, strategy & 0 | ALLD)  # each has a bit, and ALLC none
        second_is_d = where(self.by_reputation != 0, is_bad, record & LAST_REFUSED != 0)
        return strategy & refusers == 0, strategy == DISC, second_is_d

    def remember(self, record: Any, is_refusal: Any, second_is_d: Any) -> Any:
        refusal, gift = where(second_is_d, self.dd, self.dc), where(second_is_d, self.cd, self.cc)
        return (record & self.all_but_oldest) << 1 | where(is_refusal, refusal, gift)


def _bits_of_actions(p: Parameters) -> list[int]:
    return [LAST_GOOD * good + LAST_REFUSED * (n % 2) for n, good in enumerate(verdicts(p.rule))]
