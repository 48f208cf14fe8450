"""Records for any strategies, rules and memory: a word for each bit of an action's code.

Such a word, a bit plane, has one bit for each remembered action, the newest lowest. A few logical
operations on the planes give a rule's verdicts on all of a record's actions at once. Up to M = 8 a
plane fits a byte, and a vector holds 64 lanes. Only a block with details has the last two planes.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numba import uint8, uint32

from ...actions import DONOR_BAD, MARKED, RECIPIENT_BAD, REFUSED
from ...norms import good_needed, rule_of
from ...parameters import Parameters
from ...strategies import Discriminator, Function, Strategy, Unconditional
from ...support.jit import inlined, inner
from ..draws import Shared, draws_below
from ..players import RECORD, STRATEGY
from ..simd import (
    Lanes,
    Rows,
    Vector,
    bits_per_lane,
    blend,
    cast,
    count_ones,
    first_lane,
    is_less,
    lane_count,
    prefetch,
    where,
)
from .tables import every_record, gives_by_chance

if TYPE_CHECKING:
    from ..layout import Layout

PLANES = (REFUSED, RECIPIENT_BAD, DONOR_BAD, MARKED)
REFUSALS, BAD_RECIPIENTS, BAD_DONORS, MARKS = range(RECORD, RECORD + len(PLANES))

# A norm is three words. VERDICTS has a bit for each unmarked code that is good. NEEDED has
# `good_needed`, after a bad action in its lower half. FLAGS has `Rule.gives`, and three more bits.
VERDICTS, NEEDED, FLAGS = NORM = range(3)
CAN_MISJUDGE, IS_FUNCTION, READS_ITSELF = 16, 32, 64


class Functions(NamedTuple):
    """The tables of a block's functions, by the two planes of the record and of the own memory."""

    least_draws: Rows  # at which a function refuses
    start_of_strategy: Rows
    starts: Rows  # by player
    memory: Vector

    @classmethod
    def of(cls, points: Sequence[Parameters], width: int) -> "Functions | None":
        strategies, starts = points[0].strategies, {}
        tables: list[np.ndarray] = []
        for memory in {p.memory for p in points}:
            starts[memory] = [0] * len(strategies)
            for place, each in enumerate(strategies):
                if isinstance(each, Function):
                    starts[memory][place] = sum(map(len, tables))
                    tables.append(draws_below(_by_planes(each.table(memory), memory)))
        if not tables:
            return None
        return cls(
            Lanes(np.concatenate(tables).reshape(-1, 1)),
            Lanes.of([starts[p.memory] for p in points], width, np.uint32),
            Lanes.zeros((points[0].players, width), np.uint32),
            Lanes.of([p.memory for p in points], width, np.uint32),
        )


class Planes(NamedTuple):
    norm_of_strategy: Rows
    norms: Rows  # each player's VERDICTS and NEEDED, since a vector cannot look them up fast
    flags: Rows  # and its FLAGS, which most blocks never read
    public_verdicts: Vector  # the run's own norm
    public_needed: Vector
    all_bits: Vector  # of a plane. The bits above them are stale.
    by_reputation: Vector
    any_by_reputation: bool
    has_third_letters: Vector | None  # None in a block without details
    functions: Functions | None
    gives_by_chance: bool

    @classmethod
    def of(cls, points: Sequence[Parameters], width: int, layout: "Layout") -> "Planes":
        def lanes(values: list) -> Lanes:
            return Lanes.of(values, width, layout.word)

        half, population = 4 * layout.word.itemsize, points[0].players
        public = [norm_of(Discriminator(""), p, half) for p in points]
        by_reputation = [p.context == "reputation" for p in points]
        return cls(
            lanes([[norm_of(each, p, half) for each in p.strategies] for p in points]),
            Lanes.zeros((population, 2, width), layout.word),
            Lanes.zeros((population, width), layout.word),
            lanes([norm[VERDICTS] for norm in public]),
            lanes([norm[NEEDED] for norm in public]),
            lanes([2**p.memory - 1 for p in points]),
            lanes(by_reputation),
            any(by_reputation),
            lanes([p.has_third_letters for p in points]) if layout.has_details else None,
            Functions.of(points, width),
            gives_by_chance(points),
        )

    @staticmethod
    def pack(actions: np.ndarray, p: Parameters | None, word: np.dtype) -> list[np.ndarray]:
        planes = np.zeros((len(PLANES), len(actions)), word)
        for codes in actions.T:
            planes = planes << 1 | (codes & np.array(PLANES, np.uint8)[:, np.newaxis] != 0)
        return list(planes)

    @staticmethod
    def unpack(fields: np.ndarray, memory: int) -> np.ndarray:
        actions = np.zeros((memory, len(fields)), np.uint8)
        for bit, plane in zip(PLANES, fields.T.copy(), strict=False):
            for age in range(memory):
                actions[-1 - age] |= (plane >> age & 1).astype(np.uint8) * np.uint8(bit)
        return actions.T.copy()

    def prepare(self, shared: Shared, players: Rows) -> None:
        _look_up_norms(self, self.functions, shared, players)

    def fetch(self, players: Rows, donor: int, recipient: int) -> None:
        prefetch(self.norms, (donor, VERDICTS))
        prefetch(self.norms, (donor, NEEDED))
        for player in (donor, recipient):
            prefetch(players, (player, REFUSALS))
            prefetch(players, (player, BAD_RECIPIENTS))
            if self.has_third_letters is not None:
                prefetch(players, (player, BAD_DONORS))
                prefetch(players, (player, MARKS))

    def assess(
        self, players: Rows, donor: int, recipient: int, draw: int
    ) -> tuple[Vector, Vector, tuple[Vector, Vector]]:
        verdicts, needed = self.norms[donor, VERDICTS], self.norms[donor, NEEDED]
        gives, flags = approves(self, players, recipient, verdicts, needed), self.flags[donor]
        if self.has_third_letters is not None:
            by_recipient = where(
                approves(self, players, donor, verdicts, needed), flags, flags >> 2
            )
            gives = where(gives, by_recipient & 1 != 0, by_recipient & 2 != 0)
        gives = _with_functions(self.functions, self, players, donor, recipient, draw, gives)
        standings = _stands_badly(self, players, recipient), _stands_badly(self, players, donor)
        return gives, flags & CAN_MISJUDGE != 0, standings

    def remember(
        self,
        players: Rows,
        donor: int,
        refused: Vector,
        standings: tuple[Vector, Vector],
        is_marked: Vector,
    ) -> None:
        _push(players, donor, REFUSALS, refused)
        _push(players, donor, BAD_RECIPIENTS, standings[0])
        _push_details(self.has_third_letters, players, donor, standings[1], is_marked)


def norm_of(strategy: Strategy, p: Parameters, half: int) -> tuple[int, int, int]:
    """A strategy's NORM, in words of twice so many bits."""
    name, intolerance = strategy.judged_by(p)
    rule, (after_bad, after_good) = (
        rule_of(name),
        good_needed(p.memory, p.recency_weight, intolerance),
    )
    gives = rule.gives
    if isinstance(strategy, Unconditional):
        after_bad = after_good = 0 if strategy.gives else p.memory + 1
        gives = (strategy.gives,) * len(gives)
    flags = _as_bits(gives) | CAN_MISJUDGE * strategy.can_misjudge
    if isinstance(strategy, Function):
        flags |= IS_FUNCTION | READS_ITSELF * strategy.reads_own_memory
    return _as_bits(rule.verdicts[:MARKED]), after_bad | after_good << half, flags


def _as_bits(truths: Sequence[bool]) -> int:
    return sum(truth << place for place, truth in enumerate(truths))


def _by_planes(table: np.ndarray, memory: int) -> np.ndarray:
    """Reorder a function's table, so that `_place` finds a record, with the own memory above it."""
    refusals, bad_recipients, *_ = Planes.pack(every_record(memory), None, np.dtype(np.uint32))
    numbers = np.argsort(refusals | bad_recipients << memory)
    by_own_memory = table.reshape(len(numbers), -1)[numbers].T
    return (by_own_memory[numbers] if len(by_own_memory) > 1 else by_own_memory).ravel()


@inner
def _look_up_norms(
    planes: Planes, functions: Functions | None, shared: Shared, players: Rows
) -> None:
    for player in range(len(shared.starts) - 1):
        own, first, end = players[player, STRATEGY], 0, shared.strategies
        if lane_count(own) == 1:
            first, end = int(first_lane(own)), int(first_lane(own)) + 1
        verdicts = needed = flags = own & 0
        for strategy in range(first, end):
            plays = own == strategy
            verdicts = where(plays, planes.norm_of_strategy[strategy, VERDICTS], verdicts)
            needed = where(plays, planes.norm_of_strategy[strategy, NEEDED], needed)
            flags = where(plays, planes.norm_of_strategy[strategy, FLAGS], flags)
            if functions is not None:
                start = functions.start_of_strategy[strategy]
                functions.starts[player] = where(plays, start, functions.starts[player])
        planes.norms[player, VERDICTS], planes.norms[player, NEEDED] = verdicts, needed
        planes.flags[player] = flags


@inlined
def approves(
    planes: Planes, players: Rows, player: int, verdicts: Vector, needed: Vector
) -> Vector:
    """Whether a player's score is above a norm's threshold."""
    good = _good_actions(players, player, verdicts, 0)
    if planes.has_third_letters is not None:
        if_bad = _good_actions(players, player, verdicts, DONOR_BAD)
        good = blend(players[player, BAD_DONORS], if_bad, good) ^ players[player, MARKS]
    half = bits_per_lane(needed) // 2
    needed = where(good & 1 != 0, needed >> half, needed) & (1 << half) - 1
    return ~is_less(count_ones(good & planes.all_bits), needed)


@inlined
def _good_actions(players: Rows, player: int, verdicts: Vector, third_letter: int) -> Vector:
    """A plane of the verdicts on a player's actions, if all had this third letter and no mark."""
    refusals = players[player, REFUSALS]
    to_good = _by_first_letter(refusals, verdicts, third_letter)
    to_bad = _by_first_letter(refusals, verdicts, third_letter | RECIPIENT_BAD)
    return blend(players[player, BAD_RECIPIENTS], to_bad, to_good)


@inlined
def _by_first_letter(refusals: Vector, verdicts: Vector, code: int) -> Vector:
    good_gifts = where(verdicts & 1 << code != 0, ~refusals, refusals & 0)
    return where(verdicts & 1 << (code | REFUSED) != 0, good_gifts | refusals, good_gifts)


@inlined
def _stands_badly(planes: Planes, players: Rows, player: int) -> Vector:
    lowest_bit = players[player, REFUSALS]  # a mask that outlives a branch needs AVX-512 to be fast
    if planes.any_by_reputation:
        is_good = approves(planes, players, player, planes.public_verdicts, planes.public_needed)
        lowest_bit = where(planes.by_reputation != 0, cast(~is_good, uint8), lowest_bit)
    return lowest_bit & 1 != 0


@inlined
def _with_functions(
    functions: Functions | None,
    planes: Planes,
    players: Rows,
    donor: int,
    recipient: int,
    draw: int,
    gives: Vector,
) -> Vector:
    """`gives`, but with the function's answer in each lane where the donor plays one."""
    if functions is not None:
        flags, start = planes.flags[donor], functions.starts[donor]
        place = start + _place(functions, planes, players, recipient)
        own = _place(functions, planes, players, donor) << functions.memory * 2
        place = where(flags & READS_ITSELF != 0, place + own, place)
        is_function = flags & IS_FUNCTION != 0
        gives = where(
            is_function, functions.least_draws[where(is_function, place, start)] > draw, gives
        )
    return gives


@inlined
def _place(functions: Functions, planes: Planes, players: Rows, player: int) -> Vector:
    bad_recipients = cast(players[player, BAD_RECIPIENTS] & planes.all_bits, uint32)
    return bad_recipients << functions.memory | players[player, REFUSALS] & planes.all_bits


@inlined
def _push(players: Rows, player: int, plane: int, bit: Vector) -> None:
    players[player, plane] = (players[player, plane] << 1) + bit


@inlined
def _push_details(
    has_third_letters: Vector | None, players: Rows, donor: int, is_bad: Vector, is_marked: Vector
) -> None:
    if has_third_letters is not None:
        _push(players, donor, BAD_DONORS, is_bad & (has_third_letters != 0))
        _push(players, donor, MARKS, is_marked)
