"""The private records of up to 64 runs. Each run is one bit of every word.

A word answers one yes-or-no question about one record, such as whether its newest action is good,
and logical operations then play all the runs at once. A vector holds the words of GROUP records.

A player's records, with its own memory, are in the order of their holders and fill whole groups.
A record's `place` is where its first word is, and `records[place, row]` is the vector of one row of
its group. An action is judged once, as it is added, so the rows are:

- STANDS_BADLY: the second or third letter that the holder would take from this record.
- From GOOD on: the holder's verdict on each action, the newest first.
- Then how many of those are good, without the newest, as binary digits.
- Then the actions themselves, M rows for each bit of their codes. Most blocks need none of these.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import uint32, uint64
from numpy.lib.stride_tricks import as_strided, sliding_window_view

from ...actions import DONOR_BAD, RECIPIENT_BAD, REFUSED
from ...parameters import Parameters
from ...strategies import Function
from ...support.jit import inlined
from ...support.splitmix import STEP, high, low, word
from ...world.topologies import links_of
from ..draws import Shared, draws_below
from ..encodings.planes import PLANES
from ..encodings.tables import ACTION_BITS
from ..players import STRATEGY
from ..simd import (
    Lanes,
    Rows,
    Vector,
    as_bits,
    as_mask,
    blend,
    cast,
    do_not_unroll,
    first_lane,
    where,
)
from .norms import (
    AFTER_BAD,
    AFTER_GOOD,
    CAN_MISJUDGE,
    COUNT_BITS,
    GIVES,
    NORM_BITS,
    VERDICTS,
    has_rivals,
    norm_of,
)
from .turns import Turn

LANES, GROUP = 64, 4
STANDS_BADLY, GOOD = range(2)
_ALL = np.uint64(2**LANES - 1)
_KEY_STEP = np.uint64(GROUP * int(STEP) % 2**64)


class Rate(NamedTuple):
    """A chance that lanes may differ in."""

    values: int  # how many distinct ones it has, without 0 and 1
    limits: Rows  # those values, as `draws_below`
    lanes: Rows  # that have each of them
    always: np.uint64  # the lanes where it is 1

    @classmethod
    def of(cls, chances: Sequence[float]) -> "Rate":
        own = draws_below(chances)
        limits = np.append(np.setdiff1d(own, [0, 2**32]), 2**32)
        lanes = _sliced(own[:, np.newaxis] == limits)
        columns = Lanes.of([limits], 1, np.uint32), Lanes.of([lanes], 1, np.uint64)
        return cls(len(limits) - 1, *columns, lanes[-1])


class Bits(NamedTuple):
    stored: np.ndarray  # [group, row, record]. The last group is spare.
    records: Rows
    norms: Rows  # like `records`, but by player, with a row for each bit of a norm
    norm_words: Rows  # the same array, word by word
    norm_of_strategy: Rows
    holders: Rows  # by group. If well mixed, the first player's groups serve all.
    standings: Rows  # by player: STANDS_BADLY in its record of the present recipient
    groups: np.ndarray  # each player's first
    own_places: np.ndarray  # of each player's memory
    places: np.ndarray  # of the record on each link
    reverse_places: np.ndarray  # of the record on the link that runs the other way
    first_keys: Vector
    witnessing: Rate
    observation_error: Rate
    verdict_error: Rate
    by_reputation: np.uint64  # the lanes where it is so
    has_third_letters: np.uint64
    memory: int
    digits: int  # of the number of good actions
    planes: int  # how many bits of each action's code are kept
    is_well_mixed: bool
    has_rivals: bool

    @classmethod
    def of(cls, points: Sequence[Parameters], keeps_actions: bool) -> "Bits":
        p, planes = points[0], _planes(points, keeps_actions)
        assert all(q.memory == p.memory for q in points)  # as `pass_key` ensures
        rows, (starts, neighbours) = _rows(p.memory, planes), links_of(p)
        degrees, everyone = np.diff(starts).astype(int), np.arange(p.players)
        groups = np.append(0, np.cumsum(degrees // GROUP + 1))
        subjects = everyone.repeat(degrees)
        positions = np.arange(len(neighbours)) + (GROUP * groups - starts)[subjects]
        positions += neighbours > subjects
        own = GROUP * groups[:-1] + np.bincount(subjects[neighbours < subjects], None, p.players)
        holders = np.full(
            GROUP * (groups[-1] + 1), p.players, np.uint32
        )  # nobody holds the padding
        holders[positions], holders[own] = neighbours, everyone

        stored = Lanes.zeros((groups[-1] + 1, rows, GROUP), np.uint64).array
        norms = Lanes.zeros((p.players // GROUP + 2, NORM_BITS, GROUP), np.uint64).array
        by_lane = np.array([[norm_of(each, q) for each in q.strategies] for q in points])
        places = place_of(positions, rows)
        return cls(
            stored,
            _windows(stored, GROUP),
            _windows(norms, GROUP),
            _windows(norms, 1),
            Lanes(_sliced(by_lane[..., np.newaxis] >> np.arange(NORM_BITS) & 1)[..., np.newaxis]),
            Lanes(sliding_window_view(holders, GROUP)),
            Lanes.zeros((p.players + 1, 1), np.uint64),
            groups,
            place_of(own, rows),
            places,
            places[np.argsort(neighbours, kind="stable")],
            Lanes(np.arange(GROUP, dtype=np.uint64) * STEP),
            Rate.of([q.witnessing for q in points]),
            Rate.of([q.observation_error for q in points]),
            Rate.of([q.verdict_error for q in points]),
            np.uint64(_sliced(np.array([q.context == "reputation" for q in points]))),
            np.uint64(_sliced(np.array([q.has_third_letters for q in points]))),
            p.memory,
            (p.memory - 1).bit_length(),
            planes,
            p.topology == "well-mixed",
            any(map(has_rivals, points)),
        )

    def start(self, points: Sequence[Parameters], memories: Sequence[np.ndarray]) -> None:
        """With rivals, `prepare` judges these records anew."""
        words = np.zeros((self.stored.shape[1], len(memories[0])), np.uint64)
        for lane, (p, actions) in enumerate(zip(points, memories, strict=True)):
            norm, newest_first = p.strategies[0].norm(p), actions.T[::-1]
            good, codes = np.take(norm.rule.verdicts, newest_first), PLANES[: self.planes]
            by_reputation, count = p.context == "reputation", good[1:].sum(axis=0)
            truths = [
                ~norm.judge(actions)[1] if by_reputation else newest_first[0] & REFUSED,
                good,
                *(count >> digit & 1 for digit in range(self.digits)),
                *(newest_first & code for code in codes),
            ]
            words |= (np.vstack(truths) != 0) * _lane_bits(len(points))[lane]
        self.stored[:-1] = words.T.repeat(np.diff(self.groups), axis=0)[..., np.newaxis]

    def actions(self, p: Parameters, lane: int) -> tuple[np.ndarray, np.ndarray]:
        places, words = np.append(self.own_places, self.places), self.stored.ravel()
        actions = np.zeros((len(places), p.memory), np.uint8)
        for plane, code in enumerate(PLANES[: self.planes]):
            for age in range(p.memory):
                bits = words[places + GROUP * (_row_of(self, plane) + age)] >> np.uint64(lane)
                actions[:, -1 - age] |= (bits.astype(np.uint8) & 1) * np.uint8(code)
        return actions[: p.players], actions[p.players :]

    def prepare(self, shared: Shared, players: Rows) -> None:
        for player in range(len(self.own_places)):
            own = place_of(player, NORM_BITS)
            for strategy in range(shared.strategies):
                do_not_unroll()
                plays = as_bits(players[player, STRATEGY] == strategy)
                if plays:
                    for row in range(NORM_BITS):
                        do_not_unroll()
                        old, new = self.norm_words[own, row], self.norm_of_strategy[strategy, row]
                        self.norm_words[own, row] = old & ~plays | new & plays
        if self.has_rivals:
            for player in range(len(self.own_places)):
                for group in range(self.groups[player], self.groups[player + 1]):
                    do_not_unroll()
                    norm = _norms_of(self, group, group - self.groups[player])
                    _judge_anew(self, group * _group_size(self), norm)

    def decide(self, players: Rows, turn: Turn) -> tuple[Vector, Vector]:
        norm = place_of(turn.donor, NORM_BITS)
        is_good = _approves(self, self.norms, _donors_place(self, turn), norm)
        gives = blend(is_good, self.norms[norm, GIVES], self.norms[norm, GIVES + 1])
        if_bad = blend(is_good, self.norms[norm, GIVES + 2], self.norms[norm, GIVES + 3])
        gives = blend(_approves(self, self.norms, self.own_places[turn.donor], norm), gives, if_bad)
        return as_mask(first_lane(gives)), as_mask(first_lane(self.norms[norm, CAN_MISJUDGE]))

    def numbers(self, turn: Turn) -> tuple[Vector, Vector]:
        return _number(self, _donors_place(self, turn)), _number(self, self.own_places[turn.donor])

    def witness(
        self, turn: Turn, gives: Vector, seems_to_refuse: Vector, is_marked: Vector
    ) -> None:
        first, size = self.groups[turn.donor], _group_size(self)
        refuses, keys = as_bits(~gives), self.first_keys
        own_refusal, own_mark = as_bits(seems_to_refuse), as_bits(is_marked)
        if not self.is_well_mixed:
            _collect_standings(self, turn)
        for number in range(self.groups[turn.donor + 1] - first):
            do_not_unroll()
            if self.is_well_mixed:
                holders = cast(self.holders[number * GROUP], uint64)
                second = self.records[(self.groups[turn.recipient] + number) * size, STANDS_BADLY]
            else:
                holders = cast(self.holders[(first + number) * GROUP], uint64)
                second = self.standings[holders]
            slot_keys = where(holders > turn.donor, keys - STEP, keys)  # the donor has no slot
            bits, is_donor = word(slot_keys + turn.sight_key, 0), holders == turn.donor
            sees = _happens(self.witnessing, high(bits))
            sees = where(is_donor | (holders == turn.recipient), _ALL, sees)
            refused = _happens(self.observation_error, low(bits)) ^ refuses
            marked = keys & 0 | self.verdict_error.always
            if self.verdict_error.values:
                marked = _happens(self.verdict_error, high(word(slot_keys + turn.mark_key, 0)))
            refused, marked = (
                where(is_donor, own_refusal, refused),
                where(is_donor, own_mark, marked),
            )
            norm = _norms_of(self, first + number, number)
            _add(self, (first + number) * size, norm, sees, refused, second, marked)
            keys = keys + _KEY_STEP


def bytes_of_block(points: Sequence[Parameters], keeps_actions: bool) -> int:
    """The most that a block of these points takes, with its players' strategies and gifts."""
    p = points[0]
    record = 8 * _rows(p.memory, _planes(points, keeps_actions)) + 24
    return (p.links + GROUP * p.players) * record + p.players * (8 * NORM_BITS + 16 * LANES)


def _planes(points: Sequence[Parameters], keeps_actions: bool) -> int:
    has_functions = any(isinstance(each, Function) for each in points[0].strategies)
    if not (keeps_actions or has_functions or any(map(has_rivals, points))):
        return 0
    if any(p.verdict_error for p in points):
        return len(PLANES)
    return ACTION_BITS + any(p.has_third_letters for p in points)


def _rows(memory: int, planes: int) -> int:
    return GOOD + memory + (memory - 1).bit_length() + planes * memory


def _lane_bits(lanes: int) -> np.ndarray:
    """Each lane's bit. Spare lanes repeat the last."""
    bits = np.uint64(1) << np.arange(lanes, dtype=np.uint64)
    bits[-1] = _ALL << np.uint64(lanes - 1)
    return bits


def _sliced(truths: np.ndarray) -> np.ndarray:
    """Turn `truths[lane, ...]` into words."""
    return np.array(truths.T.astype(np.uint64) @ _lane_bits(len(truths))).T.copy()


def _windows(groups: np.ndarray, width: int) -> Lanes:
    """`[place, row]` of an array of groups: so many words from there on."""
    return Lanes(as_strided(groups, (1, 1, width), (8, 8 * GROUP, 8)))


@inlined
def place_of(position: int, rows: int) -> int:
    """The place of the record that has so many before it."""
    return position // GROUP * rows * GROUP + position % GROUP


@inlined
def _group_size(bits: Bits) -> int:
    return bits.stored.shape[1] * GROUP


@inlined
def _row_of(bits: Bits, plane: int) -> int:
    """The row of the newest action's bit in this plane."""
    return GOOD + bits.memory + bits.digits + plane * bits.memory


@inlined
def _donors_place(bits: Bits, turn: Turn) -> int:
    """The place of the donor's record of the recipient."""
    if bits.is_well_mixed:
        return place_of(bits.groups[turn.recipient] * GROUP + turn.donor, bits.stored.shape[1])
    return bits.reverse_places[turn.link]


@inlined
def _norms_of(bits: Bits, group: int, number: int) -> int:
    """The place in `norms` of a group's holders. It has this number among its player's groups."""
    if not bits.has_rivals:
        return 0
    if bits.is_well_mixed:
        return number * NORM_BITS * GROUP
    spare, holders = (
        (len(bits.own_places) // GROUP + 1) * NORM_BITS * GROUP,
        bits.holders[group * GROUP],
    )
    places = (holders & -GROUP) * NORM_BITS + (holders & GROUP - 1)
    for row in range(GIVES):
        do_not_unroll()
        bits.norms[spare, row] = bits.norm_words[places, row]
    return spare


@inlined
def _collect_standings(bits: Bits, turn: Turn) -> None:
    """Fill in `standings` for the witnesses. Whoever keeps no record judges the donor's."""
    donors, size = _donors_place(bits, turn), _group_size(bits)
    spare, must_judge = bits.groups[-1] * size, bits.has_rivals and bits.by_reputation != 0
    if must_judge:
        for row in range(_row_of(bits, 0), _row_of(bits, bits.planes)):
            do_not_unroll()
            bits.records[spare, row] = first_lane(bits.records[donors, row])
    for group in range(bits.groups[turn.donor], bits.groups[turn.donor + 1]):
        do_not_unroll()
        if must_judge:
            _judge_anew(bits, spare, _norms_of(bits, group, 0))
            _note_standings(bits, group, spare, 1)
        else:
            _note_standings(bits, group, donors, 0)
    for group in range(bits.groups[turn.recipient], bits.groups[turn.recipient + 1]):
        do_not_unroll()
        _note_standings(bits, group, group * size, 1)


@inlined
def _note_standings(bits: Bits, group: int, place: int, step: int) -> None:
    """Give a group's holders the standings at this place, and at each `step` from it."""
    for record in range(GROUP):
        holder = first_lane(bits.holders[group * GROUP + record])
        bits.standings[holder] = first_lane(bits.records[place + step * record, STANDS_BADLY])


@inlined
def _happens(rate: Rate, draws: Vector) -> Vector:
    """For each draw, the lanes whose rate is above it."""
    lanes = draws & 0 | rate.always
    for value in range(rate.values):
        do_not_unroll()
        lanes = lanes | where(draws < rate.limits[value], rate.lanes[value], draws & 0)
    return lanes


@inlined
def _add(
    bits: Bits, place: int, norm: int, sees: Vector, refused: Vector, second: Vector, marked: Vector
) -> None:
    """Add an action to a group's records, in the lanes where their holders see it."""
    records, old_standing = bits.records, bits.records[place, STANDS_BADLY]
    third = old_standing & bits.has_third_letters
    was_newest = records[place, GOOD]
    forgotten = _push(
        bits, place, GOOD, _verdict(bits, norm, refused, second, third) ^ marked, sees
    )
    _count(bits, place, sees & (was_newest ^ forgotten), forgotten)
    if bits.planes:
        for plane, bit in enumerate((refused, second, third, marked)):
            if plane < bits.planes:
                _push(bits, place, _row_of(bits, plane), bit, sees)
    _set_standing(bits, place, norm, blend(sees, refused, old_standing))


@inlined
def _push(bits: Bits, place: int, first: int, new: Vector, sees: Vector) -> Vector:
    """Shift the M rows from `first` on, to put a new word first. Returns the oldest."""
    for row in range(first, first + bits.memory):
        do_not_unroll()
        old = bits.records[place, row]
        bits.records[place, row], new = blend(sees, new, old), old
    return new


@inlined
def _count(bits: Bits, place: int, changes: Vector, falls: Vector) -> None:
    """Where the number of good actions `changes`, subtract 1 if it `falls`, and else add 1."""
    for row in range(GOOD + bits.memory, _row_of(bits, 0)):
        do_not_unroll()
        digit = bits.records[place, row]
        bits.records[place, row], changes = digit ^ changes, changes & (digit ^ falls)


@inlined
def _set_standing(bits: Bits, place: int, norm: int, last_refused: Vector) -> None:
    standing = last_refused
    if bits.by_reputation:
        is_bad = ~_approves(bits, bits.norms, place, norm)
        standing = standing & ~bits.by_reputation | is_bad & bits.by_reputation
    bits.records[place, STANDS_BADLY] = standing


@inlined
def _judge_anew(bits: Bits, place: int, norm: int) -> None:
    """Work out a group's verdicts from its actions."""
    records = bits.records
    none = records[place, GOOD] & 0
    for row in range(GOOD + bits.memory, _row_of(bits, 0)):
        do_not_unroll()
        records[place, row] = 0
    for age in range(bits.memory):
        do_not_unroll()
        refused, second = (
            records[place, _row_of(bits, 0) + age],
            records[place, _row_of(bits, 1) + age],
        )
        third = records[place, _row_of(bits, 2) + age] if bits.planes > 2 else none
        marked = records[place, _row_of(bits, 3) + age] if bits.planes > 3 else none
        records[place, GOOD + age] = good = _verdict(bits, norm, refused, second, third) ^ marked
        if age:
            _count(bits, place, good, none)
    _set_standing(bits, place, norm, records[place, _row_of(bits, 0)])


@inlined
def _verdict(bits: Bits, norm: int, refused: Vector, second: Vector, third: Vector) -> Vector:
    good = _by_two_letters(bits.norms, norm, VERDICTS, refused, second)
    if bits.has_third_letters:
        if_bad = _by_two_letters(bits.norms, norm, VERDICTS + DONOR_BAD, refused, second)
        good = blend(third, if_bad, good)
    return good


@inlined
def _by_two_letters(norms: Rows, norm: int, row: int, refused: Vector, second: Vector) -> Vector:
    to_good = blend(refused, norms[norm, row + REFUSED], norms[norm, row])
    row += RECIPIENT_BAD
    return blend(second, blend(refused, norms[norm, row + REFUSED], norms[norm, row]), to_good)


@inlined
def _approves(bits: Bits, norms: Rows, place: int, norm: int) -> Vector:
    """Whether a score is above the threshold. The counts are compared from the lowest digit up."""
    last = bits.records[place, GOOD]
    is_enough = last | _ALL
    for digit in range(bits.digits):
        do_not_unroll()
        has = bits.records[place, GOOD + bits.memory + digit]
        needs = blend(last, norms[norm, AFTER_GOOD + digit], norms[norm, AFTER_BAD + digit])
        is_enough = blend(has ^ needs, has, is_enough)
    never = blend(last, norms[norm, AFTER_GOOD + COUNT_BITS], norms[norm, AFTER_BAD + COUNT_BITS])
    return is_enough & ~never


@inlined
def _number(bits: Bits, place: int) -> Vector:
    """Each lane's `number_of` a record."""
    number = cast(as_mask(0), uint32)
    for age in range(bits.memory - 1, -1, -1):
        do_not_unroll()
        for plane in range(ACTION_BITS - 1, -1, -1):
            bit = first_lane(bits.records[place, _row_of(bits, plane) + age])
            number = number << 1 | as_mask(bit)
    return number
