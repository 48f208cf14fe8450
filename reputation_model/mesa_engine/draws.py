"""The randomness of one generation. It follows from the seed, and never from what players did.

That is why one seed can drive many parameter points at once, and why a run can change engines,
or go back, with no generator state to carry along. What can go wrong in a turn is in turns.py.
"""

import itertools
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np

from ..actions import decoded
from ..compatibility import ReleasedDraws
from ..inputs.values import InputError
from ..parameters import Parameters
from ..support import splitmix
from ..support.splitmix import below, chance, high, low, words
from ..world.starts import first_state

if TYPE_CHECKING:
    from ..agents import Player
    from .base_model import BaseModel

    Pair = tuple[Player, Player]


def first_players(p: Parameters) -> Iterator[tuple[str, deque[str]]]:
    """Each player's first strategy and memory."""
    start, names = first_state(p), p.names
    return zip([names[each] for each in start.strategies], decoded(start.memories), strict=True)


class Draws(ReleasedDraws):
    """The draws of one generation, in terms of the Mesa model's players."""

    def __init__(self, model: "BaseModel") -> None:
        self.model, self.parameters, self.generation = model, model.parameters, model.generation
        self.players = np.fromiter(model.players, object)
        self.drawn = model._drawn  # what has been asked for, to notice what a subclass leaves out

    def turns(self) -> Iterable["Pair"]:
        """The h × N donations. Each is a donor and a recipient."""
        self.drawn.add("turns")
        self._read_neighbours()
        pairs = itertools.chain.from_iterable(map(self._donations, self._chunks()))
        return self.model.turn_rules.dealt(pairs) if self.model.turn_rules else pairs

    def updaters(self) -> np.ndarray:
        """The numbers of the players that may imitate and mutate: all, or one if asynchronous."""
        if self.parameters.updating == "synchronous":
            return np.arange(len(self.players))
        return below(high(self.words(splitmix.UPDATE, range(1))), len(self.players)).view(np.int64)

    def imitations(self) -> Iterable[tuple["Player", "Player", float]]:
        """For each updater: itself, the neighbour it compares with, and its luck from 0 to 1."""
        self.drawn.add("updaters")
        self.note_comparison()
        numbers, bits = self.words_of_updaters(splitmix.IMITATION)
        self._read_neighbours()
        others = self._neighbours_of(numbers, low(bits))
        return zip(self.players[numbers], others, chance(high(bits)).tolist(), strict=True)

    def mutations(self, strategies: Sequence[str]) -> Iterable[tuple["Player", str]]:
        """The updaters that mutate, each with its new one of the `strategies`."""
        self.drawn.add("mutations")
        numbers, bits = self.words_of_updaters(splitmix.MUTATION)
        mutates = chance(high(bits)) < self.model.parameters.mutation
        chosen = [strategies[number] for number in below(low(bits[mutates]), len(strategies))]
        return zip(self.players[numbers[mutates]], chosen, strict=True)

    def note_comparison(self) -> None:
        """Payoffs are compared now, so a subclass's later payment should be noticed."""
        if self.model.turn_rules:
            self.model._note_incomes("compared")

    def words_of_updaters(self, purpose: int) -> tuple[np.ndarray, np.ndarray]:
        """Return the updaters' numbers, and each one's random word for this purpose."""
        numbers = self.updaters()
        return numbers, self.words(purpose, range(numbers[0], numbers[-1] + 1))

    def words(self, purpose: int, places: range) -> np.ndarray:
        return words(self.parameters.seed, self.generation, purpose, len(places), places.start)

    def _read_neighbours(self) -> None:
        """Take the neighbours as they are now, since a subclass may have rewired them."""
        self.neighbours = [player.neighbours for player in self.model.players]
        self.degrees = np.fromiter(map(len, self.neighbours), np.uint64)
        if not self.degrees.all() or {set, frozenset} & set(map(type, self.neighbours)):
            line = self.model.user_code.line_that_sets("neighbours")
            if not self.degrees.all():
                raise InputError(
                    f"Player {self.degrees.argmin()} has no neighbours{line}: each needs at least "
                    "one, to give to and to compare with."
                )
            self.model.notify_once(
                f"A player's neighbours are a set{line}, whose order no seed decides: the run "
                "will not repeat. Use a list."
            )
            self.neighbours = list(map(list, self.neighbours))
        self.starts = np.cumsum(self.degrees) - self.degrees
        # All neighbours in one array: much faster, but N² of them if the players are well mixed.
        self.end_to_end: np.ndarray | None = None

    def _chunks(self) -> list[range]:
        count = len(self.players)
        total = count * self.parameters.periods
        if self.degrees.sum() <= total:
            self.end_to_end = np.fromiter(itertools.chain.from_iterable(self.neighbours), object)
        at_once = count * max(1, 15_000 // count)  # whole periods, and few enough to stay in cache
        return [range(start, min(start + at_once, total)) for start in range(0, total, at_once)]

    def _donations(self, turns: range) -> Iterable["Pair"]:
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

    def _neighbours_of(self, numbers: np.ndarray, draws: np.ndarray) -> list["Player"]:
        if self.end_to_end is not None and self.degrees.min() == (degree := self.degrees.max()):
            links = numbers * int(degree) + below(draws, degree).view(np.int64)
            return self.end_to_end.take(links).tolist()
        slots = below(draws, self.degrees[numbers])
        if self.end_to_end is not None:
            return self.end_to_end[(self.starts[numbers] + slots).view(np.int64)].tolist()
        pairs = zip(numbers.tolist(), slots.tolist(), strict=True)
        return [self.neighbours[number][slot] for number, slot in pairs]
