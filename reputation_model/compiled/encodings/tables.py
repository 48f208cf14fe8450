"""Records for any strategies that read only the two letters of the recipient's actions.

A record is its `number_of`, and a table has an entry for each strategy and record. One look-up is
the fastest way for a single run, and lanes of functions have no better one.
"""

import functools
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numba import uint32, uint64

from ...actions import ACTIONS, RECIPIENT_BAD, REFUSED, TWO_LETTERS, all_records, encoded
from ...norms import Norm
from ...parameters import Parameters
from ...strategies import Discriminator, Function, Strategy, Unconditional
from ...support.jit import inlined
from ..draws import Shared, draws_below
from ..players import RECORD, STRATEGY
from ..simd import Lanes, Rows, Vector, cast, prefetch, where

if TYPE_CHECKING:
    from ..layout import Layout

ACTION_BITS = TWO_LETTERS.bit_length()

# An entry has three flags, and from DRAW_BITS up the least draw at which the strategy refuses.
MAY_REFUSE, STANDS_BADLY, CAN_MISJUDGE, DRAW_BITS = 1, 2, 4, 8


class Tables(NamedTuple):
    entries: Rows  # bytes if no strategy gives by chance, and then the compiler drops the draw
    start: Vector  # of each lane's entries
    record_bits: Vector
    all_bits: Vector  # of a record
    gives_by_chance: bool

    @classmethod
    def of(cls, points: Sequence[Parameters], width: int, layout: "Layout") -> "Tables":
        keys = [(p.memory, p.context, Discriminator("").norm(p)) for p in points]
        by_chance = gives_by_chance(points)
        tables = {key: _table(points[keys.index(key)], by_chance) for key in dict.fromkeys(keys)}
        starts = dict(zip(tables, np.cumsum([0, *map(len, tables.values())]), strict=False))
        return cls(
            Lanes(np.concatenate(list(tables.values())).reshape(-1, 1)),
            Lanes.of([starts[key] for key in keys], width, np.uint32),
            Lanes.of([ACTION_BITS * p.memory for p in points], width, np.uint32),
            Lanes.of([len(ACTIONS) ** p.memory - 1 for p in points], width, layout.word),
            by_chance,
        )

    @staticmethod
    def pack(actions: np.ndarray, p: Parameters, word: np.dtype) -> list[np.ndarray]:
        records = np.zeros(len(actions), word)
        for codes in actions.T:
            records = records << ACTION_BITS | codes.astype(word)
        return [records]

    @staticmethod
    def unpack(fields: np.ndarray, memory: int) -> np.ndarray:
        actions = np.empty((len(fields), memory), np.uint8)
        for age in range(memory):
            actions[:, -1 - age] = fields[:, 0] >> ACTION_BITS * age & TWO_LETTERS
        return actions

    def prepare(self, shared: Shared, players: Rows) -> None:
        pass

    def fetch(self, players: Rows, donor: int, recipient: int) -> None:
        prefetch(players, (donor, STRATEGY))
        prefetch(players, (donor, RECORD))
        prefetch(players, (recipient, RECORD))

    def assess(
        self, players: Rows, donor: int, recipient: int, draw: int
    ) -> tuple[Vector, Vector, tuple[Vector, Vector]]:
        table = cast(players[donor, STRATEGY], uint32) << self.record_bits
        entry = self.entries[table + (self.start + players[recipient, RECORD])]
        gives = (entry & MAY_REFUSE == 0) | (cast(entry, uint64) >> DRAW_BITS > draw)
        return gives, entry & CAN_MISJUDGE != 0, (entry & STANDS_BADLY != 0, gives & False)

    def remember(
        self,
        players: Rows,
        donor: int,
        refused: Vector,
        standings: tuple[Vector, Vector],
        is_marked: Vector,
    ) -> None:
        record = players[donor, RECORD]
        code = _bit(record, standings[0], RECIPIENT_BAD) | _bit(record, refused, REFUSED)
        players[donor, RECORD] = (record << ACTION_BITS & self.all_bits) + code


@inlined
def _bit(like: Vector, is_set: Vector, bit: int) -> Vector:
    return where(is_set, bit, like & 0)


def gives_by_chance(points: Sequence[Parameters]) -> bool:
    """Whether a function in these runs has a chance of giving between 0 and 1."""
    functions = [each for each in points[0].strategies if isinstance(each, Function)]
    memories = {p.memory for p in points}
    return any((each.table(memory) % 1).any() for each in functions for memory in memories)


@functools.cache
def every_record(memory: int) -> np.ndarray:
    """The codes of all records of two-letter actions, in the order of their numbers."""
    return encoded(list(all_records(memory)), with_details=False)


@functools.lru_cache(maxsize=256)
def _approved(norm: Norm, memory: int) -> np.ndarray:
    return norm.judge(every_record(memory))[1]


def _chances(strategy: Strategy, p: Parameters) -> np.ndarray:
    if isinstance(strategy, Function):
        return strategy.table(p.memory)
    if isinstance(strategy, Unconditional):
        return np.array(strategy.gives)
    return _approved(strategy.norm(p), p.memory)


def _table(p: Parameters, by_chance: bool) -> np.ndarray:
    if p.context == "reputation":
        stands_badly = ~_chances(Discriminator(""), p)
    else:
        stands_badly = every_record(p.memory)[:, -1] & REFUSED != 0
    table = np.empty((len(p.strategies), len(stands_badly)), np.int64 if by_chance else np.uint8)
    table[:] = STANDS_BADLY * stands_badly
    for strategy, row in zip(p.strategies, table, strict=True):
        chances = _chances(strategy, p)
        least_draw = draws_below(chances) << DRAW_BITS if by_chance else 0
        row[:] = (
            row | MAY_REFUSE * (chances < 1) | CAN_MISJUDGE * strategy.can_misjudge | least_draw
        )
    return table.ravel()
