"""Many parameter points on one seed's draws, each exactly the run that it would be alone."""

import math
import sys
import threading
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import CancelledError
from typing import Any

import numpy as np

from ..parameters import Parameters
from ..world.draws import first_state
from ..world.topologies import network_of
from .block import WORDS, Block, counted, narrowest_word
from .judges import ALLC, Tables, Verdicts, judge_of_whole_records, norms_of, whole
from .kernel import COMPARISON, FIELDS, STRATEGY
from .settling import PLAYING, Settled, stages
from .vectors import LINE

__all__ = ["BLOCK", "Batch", "counted", "lane_key", "most_points", "pass_key", "totals"]

BLOCK = LINE  # lanes that are worth keeping together
_NARROW = LINE // len(FIELDS)  # bytes in a vector, if a whole player is to fit one cache line
_PACER = -1  # an extra lane of ALLC alone, whose payoffs are those of all lanes where all give
_BYTES = 50_000_000  # in a batch's blocks
_DONATIONS_PER_CALL = 30_000_000  # about 0.2 s, between two looks at the stop signal

# Runs that differ only in these consume the same draws, and can share a pass.
_OF_NORMS = ("rule", "intolerance", "recency_weight", "context")
_PER_LANE = (
    *("benefit", "cost", "noise", "inherit_memory", "mutation", "memory", "shares"),
    *("assessment_error", "execution_error", "observation_error", "witnessing"),
)


def pass_key(p: Parameters) -> tuple:
    """Points with equal keys, and one seed, can share a batch."""
    shared = (v for name, v in vars(p).items() if name not in (*_OF_NORMS, *_PER_LANE, "seed"))
    judge = _judge_of(p)
    return *shared, judge.__name__, judge is Verdicts and p.memory < 8, _has_lanes(p)


def lane_key(p: Parameters) -> tuple:
    """Points of one batch with equal keys are the very same run."""
    return *(norms_of(each, p) for each in p.strategies), *(getattr(p, n) for n in _PER_LANE)


def most_points(points: Sequence[Parameters]) -> int:
    """How many of these points to put in a batch, so that its blocks stay under 50 MB."""
    p = max(points, key=lambda point: point.memory)
    size = next(np.dtype(word).itemsize for word in WORDS if np.iinfo(word).bits >= _bits(p))
    vector = _BYTES // (p.players * len(FIELDS))
    if vector < _NARROW or not _has_lanes(p):
        return 1
    return (min(8, vector // LINE) * LINE or _NARROW) // size


def totals(
    points: Sequence[Parameters],
    marks: Sequence[int],
    stop: threading.Event | None = None,
    shortcuts: bool = True,
) -> np.ndarray:
    """Sum the gifts and the players of each strategy between each two of the rising `marks`.

    Returns whole numbers, `[point, span, output]`.
    """
    batch = Batch(points, shortcuts=shortcuts)
    sums = np.zeros((len(points), len(marks), len(points[0].outputs)), np.int64)
    for span, end in enumerate(marks):
        for counts in batch.run_to(end):
            sums[:, span] += counts
            if stop and stop.is_set():
                raise CancelledError
    return sums[:, 1:]


def _judge_of(p: Parameters) -> Any:
    return Verdicts if p.has_paper_strategies and not p.is_private else judge_of_whole_records(p)


def _bits(p: Parameters) -> int:
    return p.memory + 1 if _judge_of(p) is Verdicts else max(16, 2 * p.memory)


def _has_lanes(p: Parameters) -> bool:
    """Private records use the lanes for witnesses, and many large tables would miss the cache."""
    if _judge_of(p) is Tables:
        return not p.is_private and len(p.strategies) * 4**p.memory <= 2**17
    return _judge_of(p) is Verdicts


class Batch:
    """Points with one seed and one `pass_key`."""

    def __init__(
        self,
        points: Sequence[Parameters],
        saved: Mapping[str, np.ndarray] | None = None,
        shortcuts: bool = True,
    ) -> None:
        p = self.shared = max(points, key=lambda point: point.memory)
        self.points, self.network, self.judge = points, network_of(p), _judge_of(p)
        can_settle = shortcuts and self.judge is Verdicts
        saved = self._first() if saved is None else saved
        self.generation = int(saved["generation"])
        self._next_look = 0 if can_settle else sys.maxsize
        self._arrange(saved)

    def run_to(self, end: int) -> Iterator[np.ndarray]:
        """Run on, and yield `[point, output]` summed over a few generations at a time."""
        p = self.shared
        while self.generation < end:
            if self.generation >= self._next_look:
                self._sort_out()
            generations = end - self.generation
            if self.blocks:
                effort = p.periods * (p.players + p.links * p.is_private) + 30 * p.players
                affordable = max(1, _DONATIONS_PER_CALL // (len(self.blocks) * effort))
                generations = min(generations, affordable, self._next_look - self.generation, 500)

            counts = np.zeros((len(self.points) + 1, len(p.outputs)), np.int64)
            comparisons = np.empty((generations * self._has_pacer, p.players, len(COMPARISON)))
            for lanes, block in self.blocks:
                noted = comparisons if lanes[0] == _PACER else comparisons[:0]
                counts[lanes] = block.advance(self.generation, generations, noted).sum(axis=1)
            if self.settled:
                counts[:-1][self.stage != PLAYING] = self.settled.advance(generations, comparisons)
            self.generation += generations
            yield counts[:-1]

    def saved(self) -> dict[str, np.ndarray]:
        """Plain arrays, from which `Batch(points, saved)` goes on."""
        population = np.zeros((len(self.points) + 1, self.shared.players, 2), self.word)
        for lanes, block in self.blocks:
            population[lanes] = block.population
        population = population[:_PACER]
        if self.settled:
            population[self.stage != PLAYING, :, STRATEGY] = self.settled.strategies
        saved = {"generation": self.generation, "stage": self.stage, "population": population}
        if self.shared.is_private:
            saved["records"] = [block.private_records for _, block in self.blocks]
        return {name: np.array(value) for name, value in saved.items()}

    def _first(self) -> dict[str, Any]:
        p = self.shared
        words = WORDS if self.judge is Verdicts else (np.uint16, np.uint64)
        word = narrowest_word(_bits(p), p.periods, self.network, words)
        keys = [(point.shares, point.memory, point.rule) for point in self.points]
        starts, records = {}, {}
        for key, point in dict(zip(keys, self.points, strict=True)).items():
            state = first_state(point)
            if self.judge is Verdicts:
                own = Verdicts.records(state.memories, point, word)
            else:
                own = whole(state.memories, word)
            starts[key] = np.column_stack([state.strategies, own])
            if state.records is not None:
                records[key] = whole(state.records, word)
        return {
            "generation": 0,
            "stage": np.full(len(keys), PLAYING),
            "population": np.array([starts[key] for key in keys], word),
            "records": [records.get(key) for key in keys],
        }

    def _arrange(self, saved: Mapping[str, Any]) -> None:
        """Put the playing lanes into as few blocks as hold them, and the others aside."""
        self.stage, population = np.array(saved["stage"]), saved["population"]
        self.word, self.blocks, self.settled = population.dtype, [], None
        playing, settled = np.flatnonzero(self.stage == PLAYING), np.flatnonzero(self.stage)
        points = list(self.points)
        if len(settled):
            strategies = population[settled, :, STRATEGY]
            self.settled = Settled([points[n] for n in settled], self.stage[settled], strategies)
        self._has_pacer = bool(self.settled and self.settled.blocks)
        if self._has_pacer:
            points.append(points[settled[0]])  # which has no errors and no mutation
            population = np.concatenate([population, np.full_like(population[:1], ALLC)])
            playing = np.append(_PACER, playing)
        for width in self._widths(len(playing)):
            lanes, playing = playing[:width], playing[width:]
            records = saved["records"][lanes[0]] if self.shared.is_private else None
            some = [points[lane] for lane in lanes]
            block = Block(some, self.network, self.judge, width, population[lanes], records)
            self.blocks.append((lanes, block))

    def _widths(self, lanes: int) -> list[int]:
        if len(self.points) == 1 or not _has_lanes(self.shared):
            return [1] * lanes
        wide, narrow = LINE // self.word.itemsize, _NARROW // self.word.itemsize
        full, rest = divmod(lanes, wide)
        return [wide] * full + [wide if rest > narrow else narrow] * bool(rest)

    def _sort_out(self) -> None:
        """Set the settled lanes aside and drop the frozen ones, if that saves a block."""
        # Lanes settle early or late, so look often at first, and ever more rarely.
        self._next_look = self.generation + 8 + self.generation // 4
        stage = self.stage.copy()
        for lanes, block in self.blocks:
            stage[lanes[lanes != _PACER]] = stages(block)[lanes != _PACER]
        drifting = np.sum(self.settled.drifts) if self.settled else 0
        playing = np.sum(stage == PLAYING) + bool(drifting or (stage != self.stage).any())
        has_fewer = self.settled and math.ceil(drifting / LINE) < len(self.settled.blocks)
        widths = [block.players.array.shape[-1] for _, block in self.blocks]
        if (
            has_fewer
            or sum(self._widths(playing)) < sum(widths)
            or (PLAYING not in stage[self.stage == PLAYING] and PLAYING in self.stage)
        ):
            self._arrange(self.saved() | {"stage": stage})
