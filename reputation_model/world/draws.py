"""All the randomness of a run. It follows from the seed, and never from what the players did.

That is why one seed can drive many parameter points at once, and why a run can change engines,
or go back, with no generator state to carry along.
"""

import itertools
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from ..norms import ACTIONS, ALLC, ALLD
from ..parameters import Parameters
from ..support import splitmix
from ..support.splitmix import below, chance, high, low, words
from .state import State, decoded
from .topologies import links_of

FIRST_ACTIONS = {ALLC: ("CC", "CD"), ALLD: ("DC", "DD")}  # all others: any of ACTIONS


def first_state(p: Parameters) -> State:
    """Each player draws a strategy, then M actions that such a player could have taken.

    All private records of a player start as that first memory.
    """
    edges = np.cumsum(p.shares)
    luck = chance(high(words(p.seed, 0, splitmix.STRATEGY, p.players)))
    strategies = np.searchsorted(edges / edges[-1], luck).astype(np.uint8)

    codes = [
        [ACTIONS.index(action) for action in FIRST_ACTIONS.get(name, ACTIONS)] for name in p.names
    ]
    four_options = np.array([np.resize(options, 4) for options in codes])
    memories = np.empty((p.players, p.memory), np.uint8)
    for place in range(p.memory):
        bits = words(p.seed, 0, splitmix.MEMORY, p.players, start=place * p.players)
        memories[:, place] = four_options[strategies, below(high(bits), 4)]
    records = np.repeat(memories, np.diff(links_of(p)[0]), axis=0) if p.is_private else None
    return State(0, strategies, memories, np.zeros(p.players), records)


def first_players(p: Parameters) -> Iterator[tuple]:
    """Each player's first strategy and memory."""
    start, names = first_state(p), p.names
    return zip([names[each] for each in start.strategies], decoded(start.memories), strict=True)


class Draws:
    """The draws of one generation, in terms of the Mesa model's players."""

    def __init__(
        self, parameters: Parameters, generation: int, players: Sequence, twists: Any = None
    ) -> None:
        self.twists = twists
        self.parameters = parameters
        self.generation = generation
        self.players = np.fromiter(players, object)
        self.neighbours = [player.neighbours for player in players]
        self.degrees = np.fromiter(map(len, self.neighbours), np.uint64)
        self.starts = np.cumsum(self.degrees) - self.degrees
        self.end_to_end = None  # all neighbours in one array: much faster, but N² if well mixed
        if self.degrees.sum() <= len(players) * parameters.periods:
            self.end_to_end = np.fromiter(itertools.chain.from_iterable(self.neighbours), object)

    def turns(self) -> Iterable[tuple]:
        """The h × N donations. Each is a donor and a recipient."""
        pairs = itertools.chain.from_iterable(map(self._donations, self._stretches()))
        return self.twists.turns(pairs, self) if self.twists else pairs

    def donations(self) -> Iterable[Iterable[tuple]]:
        """The turns in stretches, for a subclass's `play` that was written for release 1."""
        return [self.turns()]

    def strikes(self, purpose: int, rate: float) -> Iterable[bool]:
        """For each donation, whether an error with this rate strikes it."""
        if not rate:
            return itertools.repeat(False)
        return itertools.chain.from_iterable((luck < rate).tolist() for luck in self._luck(purpose))

    def lucks(self, purpose: int) -> Iterable[float]:
        """For each donation, a number from 0 to 1."""
        return itertools.chain.from_iterable(luck.tolist() for luck in self._luck(purpose))

    def imitations(self) -> Iterable[tuple]:
        """For each player: itself, the neighbour it compares with, and its luck from 0 to 1."""
        everyone = range(len(self.players))
        bits = self.words(splitmix.IMITATION, everyone)
        others = self._neighbours_of(np.arange(len(bits)), low(bits))
        return zip(self.players, others, chance(high(bits)).tolist(), strict=True)

    def mutations(self, strategies: Sequence[str]) -> Iterable[tuple]:
        """The players that mutate, each with its new strategy."""
        bits = self.words(splitmix.MUTATION, range(len(self.players)))
        mutates = chance(high(bits)) < self.parameters.mutation
        chosen = [strategies[number] for number in below(low(bits[mutates]), len(strategies))]
        return zip(self.players[mutates], chosen, strict=True)

    def words(self, purpose: int, places: range) -> np.ndarray:
        return words(self.parameters.seed, self.generation, purpose, len(places), places.start)

    def _luck(self, purpose: int) -> Iterator[np.ndarray]:
        return (chance(high(self.words(purpose, turns))) for turns in self._stretches())

    def _stretches(self) -> list[range]:
        count = len(self.players)
        total = count * self.parameters.periods
        at_once = count * max(1, 15_000 // count)  # whole periods, and few enough to stay in cache
        return [range(start, min(start + at_once, total)) for start in range(0, total, at_once)]

    def _donations(self, turns: range) -> Iterable[tuple]:
        bits, count = self.words(splitmix.DONATION, turns), len(self.players)
        if self.parameters.activation == "shuffled":
            orders = below(high(bits).reshape(-1, count), np.arange(1, count + 1)).tolist()
            for order in orders:
                splitmix.shuffle(order, order.copy())
            donors = np.ravel(orders)
        else:
            donors = below(high(bits), count).view(np.int64)
        recipients = self._neighbours_of(donors, low(bits))
        return zip(self.players.take(donors).tolist(), recipients, strict=True)

    def _neighbours_of(self, numbers: np.ndarray, draws: np.ndarray) -> list:
        if self.end_to_end is not None and self.degrees.min() == (degree := self.degrees.max()):
            links = numbers * int(degree) + below(draws, degree).view(np.int64)
            return self.end_to_end.take(links).tolist()
        slots = below(draws, self.degrees[numbers])
        if self.end_to_end is not None:
            return self.end_to_end[(self.starts[numbers] + slots).view(np.int64)].tolist()
        pairs = zip(numbers.tolist(), slots.tolist(), strict=True)
        return [self.neighbours[number][slot] for number, slot in pairs]
