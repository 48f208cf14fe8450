"""Many parameter points on one seed's draws, each exactly the run that it would be alone."""

import math
import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ..parameters import Parameters, effort
from ..world.outputs import MEETINGS, Outputs
from ..world.starts import first_state
from ..world.state import State
from ..world.topologies import network_of
from . import measuring, private, settling
from .block import Block, Played, counted
from .encodings import Planes, Tables, Verdicts
from .encodings.verdicts import ALLC
from .imitation import COMPARISON
from .layout import Layout
from .passes import BLOCK, NO_OUTPUTS, lane_key, most_points, pass_key
from .settling import ALL_GIVE, FROZEN, PLAYING, Settled, is_drifting

__all__ = ["BLOCK", "Batch", "counted", "lane_key", "most_points", "pass_key"]

# A chunk is the generations that are played between two yields.
_CHUNK_DONATIONS = 30_000_000  # about 0.2 s
_CHUNK_GENERATIONS = 500
_CHUNK_COUNTS = 500_000  # points × strategies × generations
_WORTH_SETTLING = 8  # generations, between two that are measured


class Batch:
    """Points with one seed and one `pass_key`.

    Args:
        points: The runs' parameters.
        saved: What `saved()` returned, to go on from there with the same points and outputs.
        shortcuts: Whether to set aside the lanes that have settled. It changes no result.
        outputs: What `measure_to` measures.

    While settled lanes drift, the first block begins with an extra reference lane. It has only
    ALLC, so its payoffs are those of every lane where all give.
    """

    def __init__(
        self,
        points: Sequence[Parameters],
        saved: Mapping[str, np.ndarray] | None = None,
        shortcuts: bool = True,
        outputs: Outputs = NO_OUTPUTS,
    ) -> None:
        p = self._p = points[0]
        self.points, self.outputs, self.network = points, outputs, network_of(p)
        self._needs_states = measuring.needs_states(outputs)
        self.layout = Layout.of(points, self.network, self._needs_states)
        may_settle = shortcuts and self.layout.encoding is Verdicts
        self._next_check = 0 if may_settle and any(map(settling.supports, points)) else sys.maxsize
        if saved is None:
            self.generation = 0
            self._arrange(np.full(len(points), PLAYING), self._first_population())
            self._start_opinions()
        else:
            self.generation = int(saved["generation"])
            self._arrange(np.array(saved["stage"]), self._loaded(saved["population"]))
            private.load(self._opinions(), saved)

    def run_to(self, end: int) -> Iterator[np.ndarray]:
        """Run on, and yield `counts[point, column]`, summed over a few generations at a time.

        The columns are the gifts and each strategy's players. `counted` says out of how many.
        """
        while self.generation < end:
            is_worth = not self.outputs or end - self.generation >= _WORTH_SETTLING
            if self.generation >= self._next_check and is_worth:
                self._set_aside_settled()
            yield self._play(self._chunk(end))[0]

    def run_until_fixed(self, end: int) -> Iterator[np.ndarray]:
        """Like `run_to`, but stop as soon as every lane has only one strategy left."""
        while self.generation < end and np.ptp(self.strategies(), axis=1).any():
            is_alone = len(self.blocks) == 1 and not self.settled  # then the kernel can stop itself
            yield self._play(self._chunk(end) if is_alone else 1, stops_when_fixed=True)[0]

    def measure_to(self, end: int) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Like `run_to`, but beside the counts yield the outputs' `[point, generation, column]`."""
        while self.generation < end:
            start = self.generation
            if not self.outputs:
                counts = next(self.run_to(end))
                yield counts, np.empty((len(counts), self.generation - start, 0))
            elif self._needs_states:
                counts, _ = self._play(1)
                lanes = (
                    (block, lane) for block in self.blocks for lane in range(len(block.points))
                )
                states = (block.state(lane, self.generation) for block, lane in lanes)
                yield counts, np.array([[self._row(*each)] for each in enumerate(states)])
            else:
                self._bring_back_settled()
                counts, played = self._play(self._chunk(end), wants_totals=True)
                totals = np.concatenate([each.totals for each in played])
                yield counts, measuring.from_totals(self.outputs, self.points, totals)

    def first_rows(self) -> np.ndarray:
        """Each point's row for generation 0: no cooperation, the shares, and the outputs."""
        rows = {
            place: [math.nan, *state.shares(self._p), *self._row(place, state)]
            for state, places in self._first_states()
            for place in places
        }
        return np.array([rows[place] for place in range(len(self.points))])

    def strategies(self) -> np.ndarray:
        """`[point, player]`: what each plays now, as a place in the run's strategies."""
        strategies = np.empty((len(self.points), self._p.players), np.uint8)
        self._spread([block.strategies for block in self.blocks], strategies)
        if self.settled:
            strategies[self.stage != PLAYING] = self.settled.strategies
        return strategies

    def saved(self) -> dict[str, np.ndarray]:
        """Plain arrays, from which `Batch(points, saved)` goes on."""
        saved = {"generation": np.array(self.generation), "stage": self.stage.copy()}
        saved["population"] = self._population()
        return saved | private.saved(self._opinions())

    def _chunk(self, end: int) -> int:
        """How many generations to play next."""
        p, generations = self._p, end - self.generation
        if not self.blocks:
            return generations
        donations = len(self.blocks) * (effort(p) + 30 * p.players)  # to imitate is worth about 30
        counts = len(self.points) * len(p.strategies)
        affordable = max(1, min(_CHUNK_DONATIONS // donations, _CHUNK_COUNTS // counts))
        if self._next_check > self.generation:
            generations = min(generations, self._next_check - self.generation)
        return min(generations, affordable, _CHUNK_GENERATIONS)

    def _play(
        self, generations: int, wants_totals: bool = False, stops_when_fixed: bool = False
    ) -> tuple[np.ndarray, list[Played]]:
        """Play a chunk. Returns the summed counts, and what each block did."""
        p, options = self._p, (wants_totals, stops_when_fixed and not self.settled)
        comparisons = np.empty((generations * self._references, p.players, len(COMPARISON)))
        played = [
            block.advance(self.generation, generations, *options, comparisons[: 0 if n else None])
            for n, block in enumerate(self.blocks)
        ]
        counts = np.zeros((len(self.points), 1 + len(p.strategies)), np.int64)
        self._spread([each.counts.sum(axis=1) for each in played], counts)
        if self.settled:
            counts[self.stage != PLAYING] = self.settled.advance(generations, comparisons)
        self.generation += played[0].counts.shape[1] if played else generations
        return counts, played

    def _row(self, place: int, state: State) -> list[float]:
        return measuring.from_state(self.outputs, self.points[place], state, place)

    def _spread(self, by_block: list[np.ndarray], by_point: np.ndarray) -> None:
        """Copy what the blocks say of their lanes to the points that those lanes play."""
        if by_block:
            by_point[self.stage == PLAYING] = np.concatenate(by_block)[self._references :]

    def _first_states(self) -> Iterator[tuple[State, list[int]]]:
        """Each distinct start, with the places of the points that have it."""
        alike: dict[tuple, list[int]] = {}
        for place, p in enumerate(self.points):
            alike.setdefault((p.shares, p.start, p.first_records, p.memory), []).append(place)
        return ((first_state(self.points[places[0]]), places) for places in alike.values())

    def _first_population(self) -> np.ndarray:
        population = self._empty_population()
        for state, places in self._first_states():
            by_rule = {self.points[place].rule: self.points[place] for place in places}
            for rule, p in by_rule.items():  # Verdicts judges the actions as it packs them
                alike = [place for place in places if self.points[place].rule == rule]
                population[alike] = self.layout.pack(state.strategies, state.actions, p)
        return population

    def _opinions(self) -> list[private.Opinions]:
        return [block.opinions for block in self.blocks if block.opinions]

    def _start_opinions(self) -> None:
        """Let all private records of a player begin as its first memory."""
        if self._p.is_private:
            first = {n: state.memories for state, places in self._first_states() for n in places}
            memories = map(first.pop, range(len(self.points)))
            for block, opinions in zip(self.blocks, self._opinions(), strict=True):
                opinions.start(block.points, [next(memories) for _ in block.points])

    def _empty_population(self) -> np.ndarray:
        shape = len(self.points), self._p.players, 1 + self.layout.record_fields
        return np.zeros(shape, self.layout.word)

    def _population(self) -> np.ndarray:
        population = self._empty_population()
        self._spread([block.population for block in self.blocks], population)
        if self.settled:
            population[self.stage != PLAYING, :, 0] = self.settled.strategies
        return population

    def _loaded(self, population: np.ndarray) -> np.ndarray:
        """A checkpoint's population. Older ones have the records of Tables in place of Planes."""
        if self.layout.encoding is not Planes or population.shape[-1] > 2:
            return population[..., : 1 + self.layout.record_fields]
        return np.array(
            [
                self.layout.pack(lane[:, 0], Tables.unpack(lane[:, 1:], p.memory), p)
                for lane, p in zip(population, self.points, strict=True)
            ]
        )

    def _arrange(self, stage: np.ndarray, population: np.ndarray) -> None:
        """Put the playing lanes into as few blocks as hold them, and the others aside."""
        self.stage, self._references = stage, 0
        self.blocks: list[Block] = []
        self.settled: Settled | None = None
        playing = [p for p, each in zip(self.points, stage, strict=True) if each == PLAYING]
        if len(playing) < len(self.points):
            aside = [p for p, each in zip(self.points, stage, strict=True) if each != PLAYING]
            is_aside = stage != PLAYING
            self.settled = Settled(aside, stage[is_aside], population[is_aside, :, 0])
            population = population[~is_aside]
            if is_drifting(stage).any():  # like a settled lane, it has no errors and no mutation
                needs_payoffs = playing or ALL_GIVE in stage
                playing.insert(0, aside[0] if needs_payoffs else replace(aside[0], periods=1))
                population, self._references = np.insert(population, 0, ALLC, axis=0), 1
        start, count_meetings = 0, MEETINGS in self.outputs.named
        for width in self._widths(len(playing)):
            lanes = slice(start, start := start + width)
            arrays = (
                population[lanes],
                private.opinions_of(playing[lanes], width, self._needs_states),
            )
            self.blocks.append(
                Block(playing[lanes], self.network, self.layout, width, *arrays, count_meetings)
            )

    def _widths(self, lanes: int) -> list[int]:
        if self._p.is_private:
            return private.widths(self.points)
        return [1] * lanes if len(self.points) == 1 else self.layout.widths(lanes)

    def _set_aside_settled(self) -> None:
        """Set the settled lanes aside and drop the frozen ones, if that saves work."""

        def work(stage: np.ndarray) -> tuple[int, int, bool]:
            playing, drifting = int(np.sum(stage == PLAYING)), np.sum(is_drifting(stage))
            lanes = sum(self._widths(playing + bool(drifting)))
            return lanes, math.ceil(drifting / BLOCK), bool(playing or ALL_GIVE in stage)

        stage = self.stage.copy()
        self._spread([settling.stages(block) for block in self.blocks], stage)
        if self.settled:
            stage[self.stage != PLAYING] |= FROZEN * self.settled.is_uniform
        if work(stage) < work(self.stage):
            self._arrange(stage, self._population())
        # Lanes settle early or late, so check often at first, and ever more rarely.
        self._next_check = self.generation + 8 + self.generation // 4

    def _bring_back_settled(self) -> None:
        """Play every lane's donations again, since the outputs count them."""
        if self.settled:
            population = self._population()
            population[self.stage != PLAYING, :, 1] = self.settled.records[:, np.newaxis]
            self._arrange(np.full(len(self.points), PLAYING), population)
            self._next_check = min(self._next_check, self.generation)
