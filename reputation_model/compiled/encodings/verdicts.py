"""Records for the paper's three strategies, where only the run's rule ever reads a record.

So an action is judged once, as it is added. A record says whether the last act was a refusal, and
from LAST_GOOD up it has a bit for each good action, the newest lowest. Up to M = 7 that fits a
byte, and a vector holds 64 lanes. The actions themselves cannot be read back.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...actions import ACTIONS, CODES, DONOR_BAD, RECIPIENT_BAD, REFUSED
from ...norms import good_needed, rule_of
from ...parameters import Parameters
from ...support.jit import inlined
from ..draws import Shared
from ..players import RECORD, STRATEGY
from ..simd import Lanes, Rows, Vector, count_ones, is_less, prefetch, where

if TYPE_CHECKING:
    from ..layout import Layout

ALLC, ALLD, DISC = range(3)  # their places among the paper's strategies
LAST_REFUSED, LAST_GOOD = 1, 2


class Details(NamedTuple):
    """What a block needs for third-order rules and marks."""

    added_if_bad: tuple[Lanes, ...]  # like `Verdicts.added`, for a donor who stood badly
    refusers: tuple[Lanes, ...]  # ALLD, or ALLD | DISC, in the order of `Rule.gives`


class Verdicts(NamedTuple):
    added: tuple[Lanes, ...]  # the bits that each of ACTIONS adds to a record
    needed_after_bad: Lanes
    needed_after_good: Lanes
    all_but_oldest: Lanes
    by_reputation: Lanes
    details: Details | None
    gives_by_chance: bool = False

    @classmethod
    def of(cls, points: Sequence[Parameters], width: int, layout: "Layout") -> "Verdicts":
        def vectors(rows: list) -> tuple[Lanes, ...]:
            return tuple(map(Lanes, Lanes.of(rows, width, layout.word).array))

        added, letters, details = [_added(p) for p in points], len(ACTIONS), None
        if any(p.verdict_error or not rule_of(p.rule).is_second_order for p in points):
            gives = np.array([rule_of(p.rule).gives for p in points])
            details = Details(
                vectors([each[DONOR_BAD : DONOR_BAD + letters] for each in added]),
                vectors(np.where(gives, ALLD, ALLD | DISC).tolist()),
            )
        after_bad, after_good, all_but_oldest, by_reputation = vectors(
            [
                (
                    *good_needed(p.memory, p.recency_weight, p.intolerance),
                    2**p.memory - LAST_GOOD,
                    p.context == "reputation",
                )
                for p in points
            ]
        )
        if_good = vectors([each[:letters] for each in added])
        return cls(if_good, after_bad, after_good, all_but_oldest, by_reputation, details)

    @staticmethod
    def pack(actions: np.ndarray, p: Parameters, word: np.dtype) -> list[np.ndarray]:
        records, added = np.zeros(len(actions), word), np.array(_added(p), word)
        for codes in actions.T:
            records = records >> 1 << 2 | added[codes]
        return [records]

    def prepare(self, shared: Shared, players: Rows) -> None:
        pass

    def fetch(self, players: Rows, donor: int, recipient: int) -> None:
        prefetch(players, (donor, STRATEGY))
        prefetch(players, (donor, RECORD))
        prefetch(players, (recipient, RECORD))

    def assess(
        self, players: Rows, donor: int, recipient: int, draw: int
    ) -> tuple[Vector, Vector, tuple[Vector, Vector]]:
        strategy = players[donor, STRATEGY]
        recipient_is_bad, recipient_stands_badly = _judged(self, players[recipient, RECORD])
        donor_is_bad, donor_stands_badly = _judged(self, players[donor, RECORD])
        refuses = _refuses(self.details, strategy, recipient_is_bad, donor_is_bad)
        return ~refuses, strategy == DISC, (recipient_stands_badly, donor_stands_badly)

    def remember(
        self,
        players: Rows,
        donor: int,
        refused: Vector,
        standings: tuple[Vector, Vector],
        is_marked: Vector,
    ) -> None:
        added = _with_details(self.details, self.added, refused, standings, is_marked)
        players[donor, RECORD] = (players[donor, RECORD] & self.all_but_oldest) << 1 | added


def _added(p: Parameters) -> list[int]:
    """The bits that an action adds to a record, by its code."""
    verdicts = rule_of(p.rule).verdicts
    return [LAST_GOOD * verdicts[code] + LAST_REFUSED * bool(code & REFUSED) for code in CODES]


@inlined
def _judged(verdicts: Verdicts, record: Vector) -> tuple[Vector, Vector]:
    """Whether a record's score is too low, and whether it stands badly in the run's context."""
    needed = where(record & LAST_GOOD == 0, verdicts.needed_after_bad, verdicts.needed_after_good)
    is_bad = is_less(count_ones(record & ~LAST_REFUSED), needed)
    return is_bad, where(verdicts.by_reputation != 0, is_bad, record & LAST_REFUSED != 0)


@inlined
def _refuses(
    details: Details | None, strategy: Vector, recipient_is_bad: Vector, donor_is_bad: Lanes
) -> Vector:
    refusers = where(recipient_is_bad, ALLD | DISC, strategy & 0 | ALLD)
    if details is not None:
        good_good, good_bad, bad_good, bad_bad = details.refusers
        if_bad = where(recipient_is_bad, bad_bad, bad_good)
        refusers = where(donor_is_bad, if_bad, where(recipient_is_bad, good_bad, good_good))
    return strategy & refusers != 0  # ALLD and DISC are one bit each, and ALLC is none


@inlined
def _with_details(
    details: Details | None,
    if_good: tuple[Vector, ...],
    refused: Vector,
    standings: tuple[Vector, Vector],
    is_marked: Vector,
) -> Vector:
    """The bits that an action adds, by as many of its letters as the block reads."""
    recipient_is_bad, donor_is_bad = standings
    added = _by_two_letters(if_good, refused, recipient_is_bad)
    if details is not None:
        if_bad = _by_two_letters(details.added_if_bad, refused, recipient_is_bad)
        added = where(donor_is_bad, if_bad, added)
        added = where(is_marked, added ^ LAST_GOOD, added)
    return added


@inlined
def _by_two_letters(table: tuple[Vector, ...], refused: Vector, recipient_is_bad: Vector) -> Vector:
    refusal = where(recipient_is_bad, table[REFUSED | RECIPIENT_BAD], table[REFUSED])
    return where(refused, refusal, where(recipient_is_bad, table[RECIPIENT_BAD], table[0]))
