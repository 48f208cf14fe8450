"""Each turn's luck, looked up by the turn's number in its generation.

It is worked out for many turns at once, because NumPy is slow at one number at a time.
"""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np

from ..parameters import Parameters
from ..support import splitmix
from ..support.splitmix import chance, high, low, word, words

TURNS_AT_ONCE = 2048
_WITNESSES_AT_ONCE = 8192
_MOST_KEPT = 16
_ERRORS = splitmix.ASSESSMENT, splitmix.EXECUTION, splitmix.OBSERVATION, splitmix.VERDICT


class _Chunks(dict):
    """Makes a chunk when it is first asked for, and keeps only a few."""

    def __init__(self, make: Callable[[Any], list]) -> None:
        self.make = make

    def __missing__(self, key: object) -> list:
        if len(self) >= _MOST_KEPT:
            self.clear()
        return self.setdefault(key, self.make(key))


class TurnLuck:
    """An error strikes if a random number between 0 and 1 is below its rate."""

    def __init__(self, p: Parameters, generation: int) -> None:
        self.p, self.generation = p, generation
        # These two are read as [turn // TURNS_AT_ONCE][turn % TURNS_AT_ONCE].
        self.errors = _Chunks(self._errors)  # of assessment, execution, observation and verdict
        self.to_give = _Chunks(lambda chunk: self._numbers(splitmix.CHANCE, chunk).tolist())
        self._witnessed = _Chunks(self._witnesses)

    def of_witnesses(self, turn: int, count: int) -> list[tuple[bool, bool, bool]]:
        """For at least `count` neighbours of the donor: whether each looks, errs and marks."""
        width = 1 << (count - 1).bit_length()
        chunk, place = divmod(turn, max(1, _WITNESSES_AT_ONCE // width))
        return self._witnessed[chunk, width][place]

    def _errors(self, chunk: int) -> list:
        rates = (*self.p.errors, self.p.verdict_error)
        never = np.zeros(TURNS_AT_ONCE, bool)
        pairs = zip(_ERRORS, rates, strict=True)
        return _tuples(
            [self._numbers(each, chunk) < rate if rate else never for each, rate in pairs]
        )

    def _witnesses(self, key: tuple[int, int]) -> list:
        """Each turn's word is the key of a stream of its own, with a word for each neighbour."""
        (chunk, width), p = key, self.p
        turns = max(1, _WITNESSES_AT_ONCE // width)

        def bits(purpose: int) -> np.ndarray:
            keys = words(p.seed, self.generation, purpose, turns, chunk * turns)
            return word(keys[:, np.newaxis], np.arange(width))

        seen, marks = bits(splitmix.WITNESS), np.zeros((turns, width), bool)
        if p.verdict_error:
            marks = chance(high(bits(splitmix.WITNESS_VERDICT))) < p.verdict_error
        looks, errs = chance(high(seen)) < p.witnessing, chance(low(seen)) < p.observation_error
        return _tuples([looks, errs, marks])

    def _numbers(self, purpose: int, chunk: int) -> np.ndarray:
        first = chunk * TURNS_AT_ONCE
        return chance(high(words(self.p.seed, self.generation, purpose, TURNS_AT_ONCE, first)))


def _tuples(flags: list[np.ndarray]) -> list:
    """What `zip` would make of these arrays, but faster, since equal tuples are shared."""
    kinds = np.fromiter(itertools.product((False, True), repeat=len(flags)), object)
    return kinds[np.ravel_multi_index(flags, [2] * len(flags))].tolist()
