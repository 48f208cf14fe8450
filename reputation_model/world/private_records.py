"""Private records: each player keeps its own record of each neighbour. The paper has none.

As arrays, a player's records stand together, in the order of the neighbours who hold them.
"""

import itertools
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ..inputs.values import InputError
from ..norms import good_needed, verdicts
from ..parameters import Parameters
from ..support import splitmix
from ..support.splitmix import chance, high, low
from .draws import Draws
from .state import State
from .topologies import links_of


class PrivateRecords:
    """In a turn, `recipient.memory` is the donor's record of it: `decide` needs no change."""

    def __init__(self, players: Sequence) -> None:
        self.of = {
            player: {holder: player.memory.copy() for holder in player.neighbours}
            for player in players
        }
        self.recipients_own: deque = deque()
        self.luck: Sequence[tuple[bool, bool]] = ()  # whether each neighbour looks, and errs

    def turns(self, pairs: Iterable[tuple], draws: Draws) -> Iterator[tuple]:
        if any(list(records) != list(player.neighbours) for player, records in self.of.items()):
            raise InputError("Under private records, a player's neighbours cannot change.")
        for (donor, recipient), self.luck in _with_luck(iter(pairs), draws):
            self.recipients_own, recipient.memory = recipient.memory, self.of[recipient][donor]
            try:
                yield donor, recipient
            finally:
                recipient.memory = self.recipients_own
        self.luck = ()

    def witnesses(self, donor: Any, recipient: Any) -> Iterator[tuple]:
        """Each, its record of the donor, the one it judges the recipient by, and if it errs."""
        of_recipient = self.of[recipient]
        for (witness, record), (looks, errs) in zip(
            self.of[donor].items(), self.luck, strict=False
        ):
            if witness is recipient:
                yield witness, record, self.recipients_own, errs
            elif looks:
                yield witness, record, of_recipient.get(witness, recipient.memory), errs

    def rows(self) -> list[deque]:
        return [record for records in self.of.values() for record in records.values()]

    def load(self, rows: Iterable[deque]) -> None:
        for record, actions in zip(self.rows(), rows, strict=True):
            record.extend(actions)


def _with_luck(pairs: Iterator[tuple], draws: Draws) -> Iterator[tuple]:
    """Each turn has a stream of its own, with a word for each neighbour of the donor."""
    p, start = draws.parameters, 0
    while some := list(itertools.islice(pairs, 200)):
        degrees = [len(donor.neighbours) for donor, _ in some]
        keys = draws.words(splitmix.WITNESS, range(start, start := start + len(some)))
        slots = np.arange(sum(degrees)) - np.repeat(np.cumsum(degrees) - degrees, degrees)
        bits = splitmix.word(np.repeat(keys, degrees), slots)
        looks, errs = chance(high(bits)) < p.witnessing, chance(low(bits)) < p.observation_error
        luck = zip(looks.tolist(), errs.tolist(), strict=True)
        for pair, degree in zip(some, degrees, strict=True):
            yield pair, list(itertools.islice(luck, degree))


def neighbours_of(p: Parameters, player: int) -> tuple[np.ndarray, slice]:
    """Who holds a record of this player, and the rows of `State.records` that they hold."""
    starts, holders = links_of(p)
    rows = slice(starts[player], starts[player + 1])
    return holders[rows], rows


def opinions(state: State, p: Parameters) -> np.ndarray:
    """For each row of `state.records`: whether its holder, by its own norm, thinks it good."""
    norms = [each.judged_by(p) for each in p.strategies]
    is_good = np.array([verdicts(rule) for rule, _ in norms])
    needed = np.array([good_needed(p.memory, p.recency_weight, h0) for _, h0 in norms])
    judges = state.strategies[links_of(p)[1]]
    good = is_good[judges[:, np.newaxis], state.records]
    return good.sum(axis=1) >= needed[judges, good[:, -1] * 1]
