"""Records for the paper's three strategies, where only the run's rule ever reads a record.

So an action is judged once, as it is added. A record says whether the last act was a refusal, and
from LAST_GOOD up it has a bit for each good action, the newest lowest. Up to M = 7 that fits a
byte, and a vector holds 64 lanes. The actions themselves cannot be read back.

A record is scored whenever it changes. All that a turn then asks about a player is in `facts`.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...actions import CODES, DONOR_BAD, MARKED, RECIPIENT_BAD, REFUSED
from ...norms import good_needed, rule_of
from ...parameters import Parameters
from ...support.jit import inlined
from ..draws import Shared
from ..players import RECORD, STRATEGY
from ..simd import (
    Bits,
    Lanes,
    Rows,
    Vector,
    blend,
    count_ones,
    is_less,
    packed,
    prefetch,
    unpacked,
    where,
)

if TYPE_CHECKING:
    from ..layout import Layout

ALLC, ALLD, DISC = range(3)  # their places among the paper's strategies
LAST_REFUSED, LAST_GOOD = 1, 2

# Of a player: its strategy, whether its score is too low, and whether it is bad in the context.
IS_ALLC, IS_DISC, IS_BAD, STANDS_BADLY = FACTS = range(4)


class Details(NamedTuple):
    """What a block needs for third-order rules and marks."""

    is_good_if_bad: tuple[Bits, ...]  # like `Verdicts.is_good`, for a donor who stood badly
    gives: tuple[Bits, ...]  # as `Rule.gives`


class Verdicts(NamedTuple):
    facts: Rows  # of Bits, by player
    is_good: tuple[Bits, ...]  # by the code of two letters
    needed_after_bad: Vector
    needed_after_good: Vector
    all_but_oldest: Vector
    by_reputation: Bits
    details: Details | None
    gives_by_chance: bool = False

    @classmethod
    def of(cls, points: Sequence[Parameters], width: int, layout: "Layout") -> "Verdicts":
        def bits(rows: list) -> tuple[Lanes, ...]:
            return tuple(map(Lanes, Lanes.of_truths(rows, width).array))

        rules, details = [rule_of(p.rule) for p in points], None
        is_good = bits([rule.verdicts[:MARKED] for rule in rules])
        if any(p.verdict_error for p in points) or not all(r.is_second_order for r in rules):
            details = Details(is_good[DONOR_BAD:], bits([rule.gives for rule in rules]))
        numbers = [
            (*good_needed(p.memory, p.recency_weight, p.intolerance), 2**p.memory - LAST_GOOD)
            for p in points
        ]
        after_bad, after_good, all_but_oldest = Lanes.of(numbers, width, layout.word).array
        return cls(
            Lanes.of_no_bits((points[0].players, len(FACTS)), width),
            is_good[:DONOR_BAD],
            Lanes(after_bad),
            Lanes(after_good),
            Lanes(all_but_oldest),
            Lanes.of_truths([p.context == "reputation" for p in points], width),
            details,
        )

    @staticmethod
    def pack(actions: np.ndarray, p: Parameters, word: np.dtype) -> list[np.ndarray]:
        is_good, records = rule_of(p.rule).verdicts, np.zeros(len(actions), word)
        added = [LAST_GOOD * is_good[code] + LAST_REFUSED * bool(code & REFUSED) for code in CODES]
        for codes in actions.T:
            records = records >> 1 << 2 | np.array(added, word)[codes]
        return [records]

    def prepare(self, shared: Shared, players: Rows) -> None:
        for player in range(len(shared.starts) - 1):
            strategy, record = players[player, STRATEGY], players[player, RECORD]
            self.facts[player, IS_ALLC] = packed(strategy == ALLC)
            self.facts[player, IS_DISC] = packed(strategy == DISC)
            refused = packed(record & LAST_REFUSED != 0)
            _score(self, player, record & ~LAST_REFUSED, record & LAST_GOOD != 0, refused)

    def fetch(self, players: Rows, donor: int, recipient: int) -> None:
        prefetch(players, (donor, RECORD))

    def assess(
        self, players: Rows, donor: int, recipient: int, draw: int
    ) -> tuple[Bits, Bits, tuple[Bits, Bits]]:
        facts, is_disc = self.facts, self.facts[donor, IS_DISC]
        helps = _disc_gives(self.details, facts[donor, IS_BAD], facts[recipient, IS_BAD])
        standings = facts[recipient, STANDS_BADLY], facts[donor, STANDS_BADLY]
        return facts[donor, IS_ALLC] | is_disc & helps, is_disc, standings

    def remember(
        self,
        players: Rows,
        donor: int,
        refused: Bits,
        standings: tuple[Bits, Bits],
        is_marked: Bits,
    ) -> None:
        record = players[donor, RECORD]
        verdict = _verdict(self.details, self.is_good, refused, standings, is_marked)
        is_good = unpacked(verdict, record)
        goods = (record & self.all_but_oldest) << 1 | where(is_good, LAST_GOOD, record & 0)
        players[donor, RECORD] = goods + unpacked(refused, record)
        _score(self, donor, goods, is_good, refused)


@inlined
def _score(
    verdicts: Verdicts, player: int, goods: Vector, last_good: Vector, refused: Bits
) -> None:
    """Note whether a player's score is too low, and whether it stands badly."""
    needed = where(last_good, verdicts.needed_after_good, verdicts.needed_after_bad)
    verdicts.facts[player, IS_BAD] = is_bad = packed(is_less(count_ones(goods), needed))
    verdicts.facts[player, STANDS_BADLY] = blend(verdicts.by_reputation, is_bad, refused)


@inlined
def _disc_gives(details: Details | None, donor_is_bad: Bits, recipient_is_bad: Bits) -> Bits:
    if details is None:
        return ~recipient_is_bad
    good_good, good_bad, bad_good, bad_bad = details.gives
    if_bad = blend(recipient_is_bad, bad_bad, bad_good)
    return blend(donor_is_bad, if_bad, blend(recipient_is_bad, good_bad, good_good))


@inlined
def _verdict(
    details: Details | None,
    is_good: tuple[Bits, ...],
    refused: Bits,
    standings: tuple[Bits, Bits],
    is_marked: Bits,
) -> Bits:
    """Whether an action is good, by as many of its letters as the block reads."""
    recipient_is_bad, donor_is_bad = standings
    verdict = _by_two_letters(is_good, refused, recipient_is_bad)
    if details is not None:
        if_bad = _by_two_letters(details.is_good_if_bad, refused, recipient_is_bad)
        verdict = blend(donor_is_bad, if_bad, verdict) ^ is_marked
    return verdict


@inlined
def _by_two_letters(table: tuple[Bits, ...], refused: Bits, recipient_is_bad: Bits) -> Bits:
    refusal = blend(recipient_is_bad, table[REFUSED | RECIPIENT_BAD], table[REFUSED])
    return blend(refused, refusal, blend(recipient_is_bad, table[RECIPIENT_BAD], table[0]))
