"""All the randomness of a run. It follows from the seed, and never from what the players did.

That is why one seed can drive many parameter points at once, and why a run can change engines,
or go back, with no generator state to carry along.
"""

import itertools
from collections.abc import Iterable, Sequence

import numpy as np

from ..norms import ACTIONS, ALLC, ALLD, DISC, STRATEGIES
from ..parameters import Parameters
from ..support import splitmix
from ..support.splitmix import below, chance, high, low
from .state import State

FIRST_ACTIONS = {ALLC: ("CC", "CD"), ALLD: ("DC", "DD"), DISC: ACTIONS}


def words(seed: int, generation: int, purpose: int, count: int, start: int = 0) -> np.ndarray:
    with np.errstate(over="ignore"):  # the arithmetic is meant to wrap around
        key = splitmix.stream(np.uint64(seed), generation, purpose)
        return splitmix.word(key, np.arange(start, start + count, dtype=np.uint64))


def first_state(p: Parameters) -> State:
    """Each player draws a strategy, then M actions that such a player could have taken."""
    edges = np.cumsum(p.shares)
    luck = chance(high(words(p.seed, 0, splitmix.STRATEGY, p.players)))
    strategies = np.searchsorted(edges / edges[-1], luck).astype(np.uint8)

    codes = [[ACTIONS.index(action) for action in FIRST_ACTIONS[name]] for name in STRATEGIES]
    four_options = np.array([np.resize(options, 4) for options in codes])
    memories = np.empty((p.players, p.memory), np.uint8)
    for place in range(p.memory):
        bits = words(p.seed, 0, splitmix.MEMORY, p.players, start=place * p.players)
        memories[:, place] = four_options[strategies, below(high(bits), 4)]
    return State(0, strategies, memories, np.zeros(p.players))


class Draws:
    """The draws of one generation, in terms of the Mesa model's players."""

    def __init__(self, parameters: Parameters, generation: int, players: Sequence) -> None:
        self.parameters = parameters
        self.generation = generation
        self.players = np.fromiter(players, object)
        self.neighbours = [player.neighbours for player in players]
        self.degrees = np.fromiter(map(len, self.neighbours), np.uint64)
        self.starts = np.cumsum(self.degrees) - self.degrees
        self.end_to_end = None  # all neighbours in one array: much faster, but N² if well mixed
        if self.degrees.sum() <= len(players) * parameters.periods:
            self.end_to_end = np.fromiter(itertools.chain.from_iterable(self.neighbours), object)

    def donations(self) -> Iterable[Iterable[tuple]]:
        """The h × N donations, in stretches. Each is a donor and a recipient."""
        return map(self._donations, self._stretches())

    def errors(self) -> Iterable[list[bool]]:
        """For each donation: whether errors of assessment, execution and observation strike it."""
        purposes = splitmix.ASSESSMENT, splitmix.EXECUTION, splitmix.OBSERVATION
        for turns in self._stretches():
            luck = np.column_stack([chance(high(self._words(each, turns))) for each in purposes])
            yield from (luck < self.parameters.errors).tolist()

    def imitations(self) -> Iterable[tuple]:
        """For each player: itself, the neighbour it compares with, and its luck from 0 to 1."""
        everyone = range(len(self.players))
        bits = self._words(splitmix.IMITATION, everyone)
        others = self._neighbours_of(np.arange(len(bits)), low(bits))
        return zip(self.players, others, chance(high(bits)).tolist(), strict=True)

    def mutations(self, strategies: Sequence[str]) -> Iterable[tuple]:
        """The players that mutate, each with its new strategy."""
        bits = self._words(splitmix.MUTATION, range(len(self.players)))
        mutates = chance(high(bits)) < self.parameters.mutation
        chosen = [strategies[number] for number in below(low(bits[mutates]), len(strategies))]
        return zip(self.players[mutates], chosen, strict=True)

    def _stretches(self) -> list[range]:
        count = len(self.players)
        total = count * self.parameters.periods
        at_once = count * max(1, 15_000 // count)  # whole periods, and few enough to stay in cache
        return [range(start, min(start + at_once, total)) for start in range(0, total, at_once)]

    def _donations(self, turns: range) -> Iterable[tuple]:
        bits, count = self._words(splitmix.DONATION, turns), len(self.players)
        if self.parameters.activation == "shuffled":
            orders = below(high(bits).reshape(-1, count), np.arange(1, count + 1)).tolist()
            for order in orders:
                splitmix.shuffle(order, order.copy())
            donors = np.ravel(orders)
        else:
            donors = below(high(bits), count).view(np.int64)
        recipients = self._neighbours_of(donors, low(bits))
        return zip(self.players[donors].tolist(), recipients, strict=True)

    def _neighbours_of(self, numbers: np.ndarray, draws: np.ndarray) -> list:
        slots = below(draws, self.degrees[numbers])
        if self.end_to_end is not None:
            return self.end_to_end[(self.starts[numbers] + slots).view(np.int64)].tolist()
        pairs = zip(numbers.tolist(), slots.tolist(), strict=True)
        return [self.neighbours[number][slot] for number, slot in pairs]

    def _words(self, purpose: int, places: range) -> np.ndarray:
        return words(self.parameters.seed, self.generation, purpose, len(places), places.start)
