"""Three ways to keep a record and to judge it. Each is the fastest for some runs, and all agree.

A judge has two methods, on vectors:

- `assess(strategy, record, luck)`: whether such a player means to give to one with this record,
  whether it can misjudge, and whether an action towards that one has D as its second letter.
- `remember(record, is_refusal, second_is_d)`: the record after one more action.

A whole record has two bits for each action, its place in ACTIONS, and the newest is lowest.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numba import uint32, uint64

from ..inputs import limits
from ..norms import good_needed, verdicts
from ..parameters import Parameters
from ..strategies import Function, Strategy, Unconditional
from ..support.jit import inline_methods
from .dealing import draws_below
from .vectors import Lanes, cast, count_ones, where

ALLC, ALLD, DISC = range(3)
LAST_REFUSED, LAST_GOOD = 1, 2  # see Verdicts
MAY_REFUSE, SECOND_IS_D, CAN_MISJUDGE, LUCK_BITS = 1, 2, 4, 8  # see Tables


class Norm(NamedTuple):
    """All that matters of a rule, w and H0."""

    is_good: tuple[bool, ...]  # for each of ACTIONS
    needed: tuple[int, int]  # see `norms.good_needed`

    @classmethod
    def of(cls, p: Parameters, rule: str, intolerance: float) -> "Norm":
        return cls(verdicts(rule), good_needed(p.memory, p.recency_weight, intolerance))


def norms_of(strategy: Strategy, p: Parameters) -> tuple[Norm, Norm]:
    """The norm by which such a player gives, and the one by which it sees a second letter as C."""
    never = p.memory + 1
    gives = second = Norm.of(p, *strategy.judged_by(p))
    if isinstance(strategy, Unconditional):
        gives = Norm(verdicts("GGGG"), (0, 0) if strategy.gives else (never, never))
    if p.context == "last-action":
        second = Norm(verdicts("image-scoring"), (never, 0))
    elif not p.is_private:
        second = Norm.of(p, p.rule, p.intolerance)
    return gives, second


def whole(memories: np.ndarray, word: Any) -> np.ndarray:
    """`memories[row, M]` as whole records."""
    records = np.zeros(len(memories), word)
    for action in memories.T:
        records = records << 2 | action
    return records


def memories_in(records: np.ndarray, memory: int) -> np.ndarray:
    memories = np.empty((len(records), memory), np.uint8)
    for age in range(memory):
        memories[:, -1 - age] = records >> 2 * age & 0b11
    return memories


def _remember_whole(self: Any, record: Any, is_refusal: Any, second_is_d: Any) -> Any:
    return ((record << 1 | second_is_d) << 1 | is_refusal) & self.all_bits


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
    def records(memories: np.ndarray, p: Parameters, word: Any) -> np.ndarray:
        records, bits = np.zeros(len(memories), word), np.array(_bits_of_actions(p), word)
        for action in memories.T:
            records = records >> 1 << 2 | bits[action]
        return records

    def assess(self, strategy: Any, record: Any, luck: Any) -> tuple[Any, Any, Any]:
        needed = where(record & LAST_GOOD == 0, self.needed_after_bad, self.needed_after_good)
        is_bad = count_ones(record & ~LAST_REFUSED) < needed
        gives = strategy & where(is_bad, ALLD | DISC, strategy & 0 | ALLD) == 0
        second_is_d = where(self.by_reputation != 0, is_bad, record & LAST_REFUSED != 0)
        return gives, strategy == DISC, second_is_d

    def remember(self, record: Any, is_refusal: Any, second_is_d: Any) -> Any:
        refusal, gift = where(second_is_d, self.dd, self.dc), where(second_is_d, self.cd, self.cc)
        return (record & self.all_but_oldest) << 1 | where(is_refusal, refusal, gift)


def _bits_of_actions(p: Parameters) -> list[int]:
    return [LAST_GOOD * good + LAST_REFUSED * (n % 2) for n, good in enumerate(verdicts(p.rule))]


class Tables(NamedTuple):
    """For any strategies, up to M = TABLE_MEMORY: an entry for each strategy and whole record.

    An entry has three flags, and from LUCK_BITS up the least luck that refuses. Where no chance
    lies between 0 and 1, an entry is a byte, and the compiler drops the luck.
    """

    entries: Any
    start: Any  # of each lane's entries
    all_bits: Any  # of a record

    @classmethod
    def of(cls, points: Sequence[Parameters], width: int, word: Any) -> "Tables":
        keys = [(p.memory, *(norms_of(each, p) for each in p.strategies)) for p in points]
        by_luck = any(map(needs_luck, points))
        tables = {key: _table(p, by_luck) for key, p in dict(zip(keys, points)).items()}  # noqa: B905
        starts = dict(zip(tables, np.cumsum([0, *map(len, tables.values())]), strict=False))
        return cls(
            Lanes(np.concatenate(list(tables.values())).reshape(-1, 1)),
            Lanes.of([starts[key] for key in keys], width, np.uint32),
            Lanes.of([4**p.memory - 1 for p in points], width, word),
        )

    def assess(self, strategy: Any, record: Any, luck: Any) -> tuple[Any, Any, Any]:
        row = (cast(self.all_bits, uint32) + 1) * strategy + self.start
        entry = self.entries[row + record]
        gives = (entry & MAY_REFUSE == 0) | (cast(entry, uint64) >> LUCK_BITS > luck)
        return gives, entry & CAN_MISJUDGE != 0, entry & SECOND_IS_D != 0

    remember = _remember_whole


def needs_luck(p: Parameters) -> bool:
    return any((each.table(p.memory) % 1).any() for each in p.strategies if type(each) is Function)


def _table(p: Parameters, by_luck: bool) -> np.ndarray:
    def approves(norm: Norm) -> np.ndarray:
        is_good = good = np.array(norm.is_good, np.uint8)
        for _ in range(p.memory - 1):
            good = np.add.outer(good, is_good).ravel()
        return (good.reshape(-1, 4) >= np.take(norm.needed, is_good)).ravel()

    table = np.empty((len(p.strategies), 4**p.memory), np.int64 if by_luck else np.uint8)
    for strategy, row in zip(p.strategies, table, strict=True):
        gives, second = norms_of(strategy, p)
        chances = strategy.table(p.memory) if isinstance(strategy, Function) else approves(gives)
        flags = MAY_REFUSE * (chances < 1) | SECOND_IS_D * ~approves(second)
        luck = draws_below(chances) << LUCK_BITS if by_luck else 0
        row[:] = flags | CAN_MISJUDGE * strategy.can_misjudge | luck
    return table.ravel()


class Scores(NamedTuple):
    """For one run with a memory too long for tables: count the good actions in a whole record."""

    norms: Any  # two rows for each strategy, as in `norms_of`. The columns are named below.
    all_bits: Any

    @classmethod
    def of(cls, points: Sequence[Parameters], width: int, word: Any) -> "Scores":
        (p,) = points
        all_bits = 4**p.memory - 1
        rows = [
            (*(good * all_bits // 3 for good in norm.is_good), *norm.needed, each.can_misjudge)
            for each in p.strategies
            for norm in norms_of(each, p)
        ]
        return cls(Lanes.of(np.array([rows], word), 1, word), Lanes.of([all_bits], 1, word))

    def approves(self, row: Any, record: Any) -> Any:
        norms, first, second = self.norms, record, record >> 1  # the letters, 1 for D
        after_c = first & norms[row, 1] | (first ^ -1) & norms[row, 0]
        after_d = first & norms[row, 3] | (first ^ -1) & norms[row, 2]
        good = second & after_d | (second ^ -1) & after_c
        return count_ones(good) >= where(good & 1 == 0, norms[row, 4], norms[row, 5])

    def assess(self, strategy: Any, record: Any, luck: Any) -> tuple[Any, Any, Any]:
        gives, second_is_c = (
            self.approves(strategy * 2, record),
            self.approves(strategy * 2 + 1, record),
        )
        return gives, self.norms[strategy * 2, 6] != 0, second_is_c ^ True

    remember = _remember_whole


inline_methods(Scores, "assess", "remember", "approves")


def judge_of_whole_records(p: Parameters) -> Any:
    return Tables if p.memory <= limits.TABLE_MEMORY else Scores
