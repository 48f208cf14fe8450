"""Many parameter points on one seed's draws, each exactly the run that it would be alone."""

import math
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from ..parameters import Parameters, effort
from ..world.draws import first_state
from ..world.topologies import network_of
from .block import Block, counted, narrowest_word
from .judges import ALLC, Verdicts
from .kernel import COMPARISON, STRATEGY
from .passes import BLOCK, bits_of, judge_of, lane_key, most_points, pass_key, widths
from .records import whole
from .settling import ALL_GIVE, FROZEN, PLAYING, Settled, is_drifting, stages

__all__ = ["BLOCK", "Batch", "counted", "lane_key", "most_points", "pass_key"]

_DONATIONS_PER_CALL = 30_000_000  # about 0.2 s, between two of `run_to`'s yields


class Batch:
    """Points with one seed and one `pass_key`.

    While settled lanes drift, the first block begins with an extra reference lane. It has only
    ALLC, so its payoffs are those of every lane where all give.
    """

    def __init__(
        self,
        points: Sequence[Parameters],
        saved: Mapping[str, np.ndarray] | None = None,
        shortcuts: bool = True,
    ) -> None:
        p = self.longest = max(points, key=lambda point: point.memory)
        self.points, self.network, self.judge = points, network_of(p), judge_of(p)
        start = self._first() if saved is None else saved
        self.generation = int(start["generation"])
        self._next_check = 0 if shortcuts and self.judge is Verdicts else sys.maxsize
        self._arrange(start)

    def run_to(self, end: int) -> Iterator[np.ndarray]:
        """Run on, and yield `[point, output]` summed over a few generations at a time."""
        p = self.longest
        cost = effort(p) + 30 * p.players  # to imitate is worth about 30 donations
        while self.generation < end:
            if self.generation >= self._next_check:
                self._set_aside_settled()
            generations = end - self.generation
            if self.blocks:
                affordable = max(1, _DONATIONS_PER_CALL // (len(self.blocks) * cost))
                generations = min(generations, affordable, self._next_check - self.generation, 500)

            comparisons = np.empty((generations * self.references, p.players, len(COMPARISON)))
            played = [
                block.advance(self.generation, generations, comparisons[: 0 if n else None])
                for n, block in enumerate(self.blocks)
            ]
            counts = np.zeros((len(self.points), len(p.outputs)), np.int64)
            self._spread([each.sum(axis=1) for each in played], counts)
            if self.settled:
                counts[self.stage != PLAYING] = self.settled.advance(generations, comparisons)
            self.generation += generations
            yield counts

    def saved(self) -> dict[str, np.ndarray]:
        """Plain arrays, from which `Batch(points, saved)` goes on."""
        population = np.zeros((len(self.points), self.longest.players, 2), self.word)
        self._spread([block.population for block in self.blocks], population)
        if self.settled:
            population[self.stage != PLAYING, :, STRATEGY] = self.settled.strategies
        saved = {"generation": self.generation, "stage": self.stage, "population": population}
        if self.longest.is_private:
            saved["records"] = [block.private_records for block in self.blocks]
        return {name: np.array(value) for name, value in saved.items()}

    def _spread(self, by_block: list[np.ndarray], by_point: np.ndarray) -> None:
        if by_block:
            by_point[self.stage == PLAYING] = np.concatenate(by_block)[self.references :]

    def _first(self) -> dict[str, Any]:
        word = narrowest_word(bits_of(self.longest), self.longest.periods, self.network)
        keys = [(p.shares, p.memory, p.rule) for p in self.points]
        starts, records = {}, {}
        for key, p in dict(zip(keys, self.points, strict=True)).items():
            state = first_state(p)
            if self.judge is Verdicts:
                own = Verdicts.records(state.memories, p, word)
            else:
                own = whole(state.memories, word)
            starts[key] = np.column_stack([state.strategies, own])
            records[key] = None if state.records is None else whole(state.records, word)
        return {
            "generation": 0,
            "stage": np.full(len(keys), PLAYING),
            "population": np.array([starts[key] for key in keys], word),
            "records": [records[key] for key in keys],
        }

    def _arrange(self, saved: Mapping[str, Any]) -> None:
        """Put the playing lanes into as few blocks as hold them, and the others aside."""
        self.stage, population = np.array(saved["stage"]), saved["population"]
        self.word, self.blocks, self.settled = population.dtype, [], None
        is_playing = self.stage == PLAYING
        playing = [p for p, plays in zip(self.points, is_playing, strict=True) if plays]
        aside = [p for p, plays in zip(self.points, is_playing, strict=True) if not plays]
        if aside:
            strategies = population[~is_playing, :, STRATEGY]
            self.settled = Settled(aside, self.stage[~is_playing], strategies)
        population, self.references = population[is_playing], int(is_drifting(self.stage).any())
        if self.references:  # like a settled lane, it has no errors and no mutation
            needs_payoffs = playing or ALL_GIVE in self.stage
            playing.insert(0, aside[0] if needs_payoffs else replace(aside[0], periods=1))
            population = np.insert(population, 0, ALLC, axis=0)
        start = 0
        for width in self._widths(len(playing)):
            lanes = slice(start, start := start + width)
            records = saved["records"][lanes.start] if self.longest.is_private else None
            self.blocks.append(
                Block(playing[lanes], self.network, self.judge, width, population[lanes], records)
            )

    def _widths(self, lanes: int) -> list[int]:
        return [1] * lanes if len(self.points) == 1 else widths(lanes, self.longest, self.word)

    def _set_aside_settled(self) -> None:
        """Set the settled lanes aside and drop the frozen ones, if that saves work."""

        def work(stage: np.ndarray) -> tuple[int, int, bool]:
            playing, drifting = np.sum(stage == PLAYING), np.sum(is_drifting(stage))
            lanes = sum(self._widths(playing + bool(drifting)))
            return lanes, math.ceil(drifting / BLOCK), bool(playing or ALL_GIVE in stage)

        stage = self.stage.copy()
        self._spread([stages(block) for block in self.blocks], stage)
        if self.settled:
            stage[self.stage != PLAYING] |= FROZEN * self.settled.is_uniform
        if work(stage) < work(self.stage):
            self._arrange(self.saved() | {"stage": stage})
        # Lanes settle early or late, so look often at first, and ever more rarely.
        self._next_check = self.generation + 8 + self.generation // 4
