"""The private records of one run. A vector holds the records of eight witnesses.

A record is its `number_of`, with two bits for each action and the newest lowest. A second number
has the details, a third letter and a mark for each action, in the same places.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import int64, uint64
from numpy.lib.stride_tricks import sliding_window_view

from ...actions import DONOR_BAD, RECIPIENT_BAD, REFUSED
from ...parameters import Parameters
from ...support.jit import inlined
from ...support.splitmix import STEP, high, low, word
from ...world.state import State
from ...world.topologies import links_of
from ..draws import Shared, draws_below
from ..encodings.tables import ACTION_BITS, Tables
from ..players import STRATEGY
from ..simd import LINE, Lanes, Rows, Vector, blend, cast, count_ones, first_lane, where
from .norms import (
    AFTER_BAD,
    AFTER_GOOD,
    CAN_MISJUDGE,
    GIVES,
    NEVER,
    VERDICTS,
    has_rivals,
    norm_of,
)
from .turns import Turn

AT_ONCE = 8
_KEY_STEP = np.uint64(AT_ONCE * int(STEP) % 2**64)

Record = tuple[Vector, Vector]  # its letters and its details


class Single(NamedTuple):
    """A row is a record: first those of `State.records`, one for each link, then the memories.

    `letters[row]`, and its like, is the vector of AT_ONCE rows from that one on.
    """

    stored: np.ndarray  # [letters or details, row]
    letters: Rows
    details: Rows
    one_row: tuple[Rows, Rows]  # the letters and the details again, in a single lane
    holders: Rows
    norms: Rows  # the holders'. Without rivals, only the first vector is there.
    holder_of_row: np.ndarray
    norm_of_row: np.ndarray
    norm_of_strategy: Rows
    starts: np.ndarray  # each player's first link
    reverse: np.ndarray  # the link that runs the other way
    links: int
    slots: Vector  # 0, 1, 2…
    all_bits: Vector  # of a record, in a single lane
    rates: tuple[int, int, int]  # `draws_below` witnessing, observation_error and verdict_error
    by_reputation: bool
    has_rivals: bool
    has_third_letters: bool
    # These two are True or None. Numba compiles apart for None, and so drops their branches.
    is_well_mixed: bool | None
    has_details: bool | None

    @classmethod
    def of(cls, p: Parameters, loads_details: bool = False) -> "Single":
        starts, neighbours = links_of(p)
        own = np.arange(p.players + 2 * AT_ONCE, dtype=np.uint32)
        holders = _aligned(len(neighbours) + len(own), np.uint32)
        holders[:] = np.append(neighbours, own)
        word = np.uint32 if ACTION_BITS * p.memory <= 32 else np.uint64
        stored = _aligned(2 * len(holders), word).reshape(2, -1)
        norms, rivals = [norm_of(each, p) for each in p.strategies], has_rivals(p)
        norm_of_row = np.full(len(holders) if rivals else AT_ONCE, norms[0], np.uint32)

        def windows(by_row: np.ndarray) -> Lanes:
            return Lanes(sliding_window_view(by_row, AT_ONCE, writeable=True))

        return cls(
            stored,
            windows(stored[0]),
            windows(stored[1]),
            (Lanes(stored[0, :, np.newaxis]), Lanes(stored[1, :, np.newaxis])),
            windows(holders),
            windows(norm_of_row),
            holders,
            norm_of_row,
            Lanes.of([norms], 1, np.uint32),
            starts.astype(np.uint32),
            np.argsort(neighbours, kind="stable").astype(np.uint32),
            len(neighbours),
            Lanes(np.arange(AT_ONCE, dtype=np.uint32)),
            Lanes(np.array([2 ** (ACTION_BITS * p.memory) - 1], word)),
            tuple(draws_below([p.witnessing, p.observation_error, p.verdict_error]).tolist()),
            p.context == "reputation",
            rivals,
            p.has_third_letters,
            p.topology == "well-mixed" or None,
            loads_details or p.has_third_letters or p.verdict_error > 0 or None,
        )

    def start(self, points: Sequence[Parameters], memories: Sequence[np.ndarray]) -> None:
        (own,) = Tables.pack(memories[0], points[0], self.stored.dtype)
        self.stored[0, : self.links + len(own)] = np.append(own.repeat(np.diff(self.starts)), own)

    @classmethod
    def from_state(cls, p: Parameters, state: State) -> "Single":
        single = cls.of(p, state.has_details)
        for first, letters, details in (
            (0, state.records, state.record_details),
            (single.links, state.memories, state.memory_details),
        ):
            assert letters is not None
            rows = single.stored[:, first : first + len(letters)]
            (rows[0],) = Tables.pack(letters, p, rows.dtype)
            if details is not None:
                (rows[1],) = Tables.pack(details >> ACTION_BITS, p, rows.dtype)
        return single

    def actions(self, p: Parameters, lane: int) -> tuple[np.ndarray, np.ndarray]:
        letters, details = self.stored[:, : self.links + p.players, np.newaxis]
        actions = Tables.unpack(letters, p.memory)
        if self.has_details is not None:
            actions |= Tables.unpack(details, p.memory) << ACTION_BITS
        return actions[self.links :], actions[: self.links]

    def prepare(self, shared: Shared, players: Rows) -> None:
        if self.has_rivals:
            for row in range(self.links + len(self.starts) - 1):
                strategy = players[self.holder_of_row[row], STRATEGY]
                self.norm_of_row[row] = first_lane(self.norm_of_strategy[strategy])

    def decide(self, players: Rows, turn: Turn) -> tuple[Vector, Vector]:
        norm = self.norm_of_strategy[players[turn.donor, STRATEGY]]
        gives = norm >> GIVES
        if first_lane(gives ^ gives >> 2) & 0b11:  # it depends on the donor's own memory
            is_good = _approves(self, _record(self, self.links + turn.donor), norm)
            gives = where(is_good, gives, gives >> 2)
        is_good = _approves(self, _record(self, _donors_row(self, turn)), norm)
        return where(is_good, gives, gives >> 1) & 1 != 0, norm >> CAN_MISJUDGE != 0

    def numbers(self, turn: Turn) -> tuple[Vector, Vector]:
        record, _ = _record(self, _donors_row(self, turn))
        own_memory, _ = _record(self, self.links + turn.donor)
        return record, own_memory

    def witness(
        self, turn: Turn, gives: Vector, seems_to_refuse: Vector, is_marked: Vector
    ) -> None:
        witnessing, observation_error, verdict_error = self.rates
        donors_record = _record(self, _donors_row(self, turn))
        first, end = int64(self.starts[turn.donor]), int64(self.starts[turn.donor + 1])
        keys, theirs = cast(self.slots, uint64) * STEP, int64(self.starts[turn.recipient])
        for row in range(first, end, AT_ONCE):
            sees = self.slots < end - row
            refused, marked = sees ^ gives, sees & False
            if observation_error > 0 or witnessing < 2**32:
                bits = word(keys + turn.sight_key, 0)
                sees = sees & ((self.holders[row] == turn.recipient) | (high(bits) < witnessing))
                refused = refused ^ (low(bits) < observation_error)
            if self.has_details is not None and verdict_error > 0:
                marked = high(word(keys + turn.mark_key, 0)) < verdict_error
            if self.is_well_mixed is not None:
                known = _known_to_all(self, turn, row, theirs)
                theirs += AT_ONCE
            else:
                known, theirs = _known_to_some(self, turn, row, end, theirs, donors_record)
            norms = self.norms[row * self.has_rivals]
            _add(self, (self.letters, self.details), row, norms, known, sees, refused, marked)
            keys = keys + _KEY_STEP
        own = self.links + turn.donor
        norm = self.all_bits & 0 | first_lane(self.norms[own * self.has_rivals])
        _add(self, self.one_row, own, norm, donors_record, gives | True, seems_to_refuse, is_marked)


def _aligned(length: int, word: type) -> np.ndarray:
    """Zeros that begin on a cache line. Row −1 is read too, so there is room before them."""
    return Lanes.zeros((1, LINE + length), word).array[0, LINE:]


@inlined
def _donors_row(single: Single, turn: Turn) -> int:
    """The row of the donor's record of the recipient."""
    if single.is_well_mixed is not None:
        return int64(single.starts[turn.recipient]) + turn.donor - (turn.donor > turn.recipient)
    return int64(single.reverse[turn.link])


@inlined
def _record(single: Single, row: int) -> Record:
    """One row, in a single lane."""
    return _read(single, single.one_row, row)


@inlined
def _records(single: Single, row: int) -> Record:
    return _read(single, (single.letters, single.details), row)


@inlined
def _read(single: Single, arrays: tuple[Rows, Rows], row: int) -> Record:
    letters = arrays[0][row]
    return letters, arrays[1][row] if single.has_details is not None else letters & 0


@inlined
def _choose(mask: Vector, if_true: Record, if_false: Record) -> Record:
    return where(mask, if_true[0], if_false[0]), where(mask, if_true[1], if_false[1])


@inlined
def _known_to_all(single: Single, turn: Turn, row: int, theirs: int) -> Record:
    """The records of the recipient that the holders of these rows keep, if all are neighbours.

    The donor's and the recipient's neighbours are in the same order, but each list leaves out one
    player. So those who stand between the two are one place off.
    """
    holders, shift = single.holders[row], 1 if turn.donor < turn.recipient else -1
    is_between = (holders > turn.donor) ^ (holders > turn.recipient)
    known = _choose(is_between, _records(single, theirs + shift), _records(single, theirs))
    return _choose(holders == turn.recipient, _record(single, single.links + turn.recipient), known)


@inlined
def _known_to_some(
    single: Single, turn: Turn, row: int, end: int, theirs: int, donors_record: Record
) -> tuple[Record, int]:
    """The same on a network, with the donor's record for whoever keeps none.

    Both lists of neighbours rise, so one pass finds them. Also returns how far `theirs` has come.
    """
    holders, stop = single.holders[row], int64(single.starts[turn.recipient + 1])
    recipients_own = _record(single, single.links + turn.recipient)
    letters, details = _choose(holders == turn.recipient, recipients_own, donors_record)
    if row + AT_ONCE < end:  # leave the holders of the donor's later rows for then
        last, stop = stop, theirs
        while stop < last and single.holder_of_row[stop] < single.holder_of_row[row + AT_ONCE]:
            stop += 1
    letters = _overlaid(single, single.letters, range(theirs, stop), holders, letters)
    if single.has_details is not None:
        details = _overlaid(single, single.details, range(theirs, stop), holders, details)
    return (letters, details), stop


@inlined
def _overlaid(single: Single, numbers: Rows, rows: range, holders: Vector, known: Vector) -> Vector:
    """`known`, but for each of the `holders` who holds one of these rows, the number there."""
    for row in rows:
        known = where(holders == first_lane(single.holders[row]), first_lane(numbers[row]), known)
    return known


@inlined
def _add(
    single: Single,
    arrays: tuple[Rows, Rows],
    row: int,
    norms: Vector,
    known: Record,
    sees: Vector,
    refused: Vector,
    marked: Vector,
) -> None:
    """Add an action to each of these rows whose holder sees it, and knows this of the recipient."""
    (letters, details), old = arrays, _read(single, arrays, row)
    second = _stands_badly(single, known, norms)
    letters[row] = where(sees, _pushed(single, old[0], refused, second), old[0])
    if single.has_details is not None:
        third = _stands_badly(single, old, norms) & single.has_third_letters
        details[row] = where(sees, _pushed(single, old[1], third, marked), old[1])


@inlined
def _pushed(single: Single, record: Vector, lower: Vector, upper: Vector) -> Vector:
    return ((record << 1 | upper) << 1 | lower) & single.all_bits


@inlined
def _stands_badly(single: Single, record: Record, norms: Vector) -> Vector:
    if single.by_reputation:
        return ~_approves(single, record, norms)
    return norms & 0 | record[0] & REFUSED != 0


@inlined
def _approves(single: Single, record: Record, norm: Vector) -> Vector:
    """Whether a record's score is above the norm's threshold."""
    letters, details = record
    good = _good_actions(letters, norm, VERDICTS)
    if single.has_details is not None:
        good = blend(details, _good_actions(letters, norm, VERDICTS + DONOR_BAD), good)
        good = good ^ details >> 1
    good = good & (single.all_bits & 0x5555555555555555)  # each action's lower bit
    needed = where(good & 1 != 0, norm >> AFTER_GOOD, norm >> AFTER_BAD) & 2 * NEVER - 1
    return count_ones(good >> ACTION_BITS) >= needed


@inlined
def _good_actions(letters: Vector, norm: Vector, first: int) -> Vector:
    """The verdicts from the norm's bit `first` on. Each comes in its action's lower bit."""
    to_good = _by_first_letter(letters, norm >> first)
    return blend(letters >> 1, _by_first_letter(letters, norm >> first + RECIPIENT_BAD), to_good)


@inlined
def _by_first_letter(letters: Vector, verdicts: Vector) -> Vector:
    none = letters & 0
    return blend(letters, none - (verdicts >> REFUSED & 1), none - (verdicts & 1))
