"""Each turn's random numbers, looked up by the turn's number in its generation."""

import numpy as np

from ..support.splitmix import chance, high, low, word, words

_TURNS_AT_ONCE, _WITNESSED_AT_ONCE = 1024, 128  # NumPy is slow at one number at a time
_FEW_WITNESSES = 16
_MOST_KEPT = 32


class TurnLuck:
    """All numbers are between 0 and 1. An error strikes if its number is below its rate."""

    def __init__(self, seed: int, generation: int) -> None:
        self.seed, self.generation = seed, generation
        self._chunks: dict[tuple[int, int], list] = {}

    def of_turn(self, purpose: int, turn: int) -> float:
        chunk, place = divmod(turn, _TURNS_AT_ONCE)
        if (numbers := self._chunks.get((purpose, chunk))) is None:
            bits = self._words(purpose, chunk * _TURNS_AT_ONCE, _TURNS_AT_ONCE)
            numbers = self._keep(purpose, chunk, chance(high(bits)).tolist())
        return numbers[place]

    def of_witnesses(self, purpose: int, turn: int, count: int) -> tuple[list[float], list[float]]:
        """Two lists with a number for each of at least `count` neighbours of the donor."""
        if count > _FEW_WITNESSES:
            return self._witnessed(purpose, turn, 1, count)[0]
        chunk, place = divmod(turn, _WITNESSED_AT_ONCE)
        if (rows := self._chunks.get((purpose, chunk))) is None:
            rows = self._witnessed(purpose, turn - place, _WITNESSED_AT_ONCE, _FEW_WITNESSES)
            self._keep(purpose, chunk, rows)
        return rows[place]

    def _witnessed(self, purpose: int, first: int, turns: int, count: int) -> list[tuple]:
        """Each turn's word is the key of a stream of its own, with a word for each neighbour."""
        bits = word(self._words(purpose, first, turns)[:, np.newaxis], np.arange(count))
        return list(zip(chance(high(bits)).tolist(), chance(low(bits)).tolist(), strict=True))

    def _words(self, purpose: int, first: int, count: int) -> np.ndarray:
        return words(self.seed, self.generation, purpose, count, first)

    def _keep(self, purpose: int, chunk: int, numbers: list) -> list:
        if len(self._chunks) >= _MOST_KEPT:
            self._chunks.clear()
        self._chunks[purpose, chunk] = numbers
        return numbers
