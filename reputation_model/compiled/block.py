"""Runs side by side in the kernel's arrays."""

import math
from collections.abc import Sequence
from typing import Any

import numba
import numpy as np

from ..inputs.networks.network import Network
from ..inputs.values import InputError
from ..parameters import Parameters
from ..support.cache import numba_is_off
from ..world.topologies import links_of
from . import draws, kernel
from .draws import Shared
from .judges import needs_luck
from .kernel import GIVEN, Errors, Selection
from .private import Opinions
from .simd import Lanes

WORDS = (np.uint8, np.uint16, np.uint32, np.uint64)
_NO_ROWS = np.zeros((0, 0, 0))


class Block:
    """`population[lane, player]` is a strategy and a record, in the word that the block uses."""

    def __init__(
        self,
        points: Sequence[Parameters],
        network: Network,
        judge: Any,
        width: int,
        population: np.ndarray,
        private_records: np.ndarray | None = None,
    ) -> None:
        if numba_is_off():
            raise InputError(
                "The compiled engine cannot run with NUMBA_DISABLE_JIT set: unset it, "
                "or use engine='agents'."
            )
        p, word = points[0], population.dtype
        links = network.starts, network.neighbours, network.common_degree
        if p.is_private and p.topology == "well-mixed":
            starts, neighbours = links_of(p)
            links = starts.astype(np.uint32), neighbours, p.players - 1
        order = np.uint64(p.seed), p.periods, p.activation == "shuffled"
        shared = Shared(*order, *links, len(p.strategies), any(map(needs_luck, points)))
        self.points, self.judge = points, judge.of(points, width, word)
        self.players = Lanes.of(np.pad(population, [(0, 0), (0, 0), (0, 2)]), width, word)
        self.opinions = None if private_records is None else Opinions.of(p, shared, private_records)
        self._advance: Any = None
        self.arguments = (
            shared,
            self.judge,
            Errors.of(points, width),
            Selection.of(points, width),
            self.players,
            self.opinions,
            Lanes.zeros((p.players, 2, width), word),
            np.zeros((draws.SPARE + 1, p.players), np.uint32),
        )

    def advance(self, start: int, generations: int, comparisons: Any = _NO_ROWS) -> np.ndarray:
        """Play on from generation `start`. Returns `[lane, generation, output]`, as counts."""
        outputs, width = 1 + len(self.points[0].strategies), self.players.array.shape[-1]
        counts = Lanes.zeros((generations * outputs, width), np.uint32)
        arguments = *self.arguments, (start + 1, start + generations + 1), counts, comparisons
        if self._advance is None:  # to find their types takes longer than a small generation
            self._advance = kernel.advance.compile(tuple(map(numba.typeof, arguments)))
        self._advance(*arguments)
        return counts.array.T[: len(self.points)].reshape(len(self.points), generations, outputs)

    @property
    def population(self) -> np.ndarray:
        return np.moveaxis(self.players.array[:, :GIVEN, : len(self.points)], -1, 0)

    @property
    def private_records(self) -> np.ndarray | None:
        return self.opinions.copied_records() if self.opinions else None


def narrowest_word(bits: int, periods: int, network: Network) -> Any:
    """A word with so many bits, in which a player's gifts of one generation can be counted too.

    A player's turns are a sum of independent chances. By Chernoff's bound, they exceed this word
    less than once in 10³⁰ generations.
    """
    mean: float = periods
    if len(network.neighbours) and not network.common_degree:  # a hub receives more often
        chances = 1 / np.diff(network.starts)
        mean *= np.add.reduceat(chances[network.neighbours], network.starts[:-1].astype(int)).max()

    def is_enough(word: Any) -> bool:
        most = np.iinfo(word).max
        risk = most - mean - most * math.log(most / mean)
        return np.iinfo(word).bits >= bits and most > mean and risk < math.log(1e-30)

    return next(filter(is_enough, WORDS))


def counted(p: Parameters) -> list[int]:
    """What the counts are out of: a generation's donations, then the players for each strategy."""
    return [p.players * p.periods, *[p.players] * len(p.strategies)]
