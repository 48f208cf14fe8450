"""Many parameter points on one seed's draws, each exactly the run that it would be alone."""

import itertools
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import CancelledError
from typing import Any

import numpy as np

from ..parameters import Parameters
from ..world.draws import first_state
from ..world.topologies import network_of
from . import kernel
from .lanes import PER_LANE, encode, from_blocks, norm_of, terms_of, to_blocks, world_of
from .lanes import counted as counted
from .settling import FROZEN, PLAYING, stages
from .vectors import width_of

BLOCK = 64  # lanes that are worth keeping together
WORDS = (np.uint8, np.uint16, np.uint32, np.uint64)
_DONATIONS_PER_CALL = 30_000_000  # about 0.2 s, between two looks at the stop signal


def totals(
    points: Sequence[Parameters],
    marks: Sequence[int],
    stop: threading.Event | None = None,
    shortcuts: bool = True,
) -> np.ndarray:
    """Sum the gifts and the players of each strategy between each two of the rising `marks`.

    The points may differ only in PER_LANE. Returns whole numbers, `[point, span, OUTPUTS]`.
    """
    batch = Batch(points, shortcuts=shortcuts)
    sums = np.zeros((len(points), len(marks), 4), np.int64)
    for span, end in enumerate(marks):
        for counts in batch.run_to(end):
            sums[:, span] += counts
            if stop and stop.is_set():
                raise CancelledError
    return sums[:, 1:]


def pass_key(p: Parameters) -> tuple:
    """Points with equal keys, and one seed, can share a batch."""
    return tuple(value for name, value in vars(p).items() if name not in (*PER_LANE, "seed"))


def lane_key(p: Parameters) -> tuple:
    """Points of one batch with equal keys are the very same run."""
    return norm_of(p), terms_of(p)


def most_points(points: Any) -> int:
    """How many of these points to put in a batch, so that its blocks stay under 50 MB."""
    p = points if isinstance(points, Parameters) else points[0]
    blocks = min(8, 250_000 // p.players)
    return blocks * width_of(_narrowest_word(p)) or 1


def _narrowest_word(p: Parameters) -> Any:
    return next(word for word in WORDS if np.iinfo(word).bits >= p.memory + kernel.FLAG_BITS)


class Batch:
    def __init__(
        self, points: Sequence[Parameters], saved: Any = None, shortcuts: bool = True
    ) -> None:
        p = self.shared = points[0]
        self.world = world_of(p, network_of(p))
        self.can_settle = shortcuts and not any(p.errors) and not p.mutation
        self.generation = 0
        self.norms = np.array([norm_of(point) for point in points])
        self.terms = np.array([terms_of(point) for point in points], np.float64)
        self.frozen = np.zeros((len(points), 4), np.int64)  # what a frozen lane counts, for good
        self.lanes = np.arange(len(points))  # the points that are not frozen, the playing first
        self.playing = len(points)

        word = _narrowest_word(p) if len(points) > 1 else np.int64
        start = first_state(p)
        by_rule = {point.rule: point for point in points}
        starts = {
            rule: encode(start, point)[:, : kernel.ACTIONS].astype(word)
            for rule, point in by_rule.items()
        }
        self._pack(np.array([starts[point.rule] for point in points]), word)
        if saved is not None:
            self.generation, self.playing = map(int, saved["progress"])
            self.terms, self.frozen, self.lanes = (
                np.array(saved[name]) for name in ("terms", "frozen", "lanes")
            )
            self._pack(saved["players"], saved["players"].dtype)

    def saved(self) -> dict[str, np.ndarray]:
        """Plain arrays, from which `Batch(points, saved)` goes on."""
        return {
            "progress": np.array([self.generation, self.playing]),
            "players": from_blocks(self.players, len(self.lanes)).copy(),
            **{name: getattr(self, name).copy() for name in ("terms", "frozen", "lanes")},
        }

    def run_to(self, end: int) -> Iterator[np.ndarray]:
        """Run on, and yield `[point, OUTPUTS]` summed over a few generations at a time."""
        while self.generation < end:
            generations = end - self.generation
            if len(self.lanes):
                # Lanes settle early or late, so look often at first, and ever more rarely.
                donations = self.shared.players * self.shared.periods * self._blocks(self.playing)
                affordable = max(1, _DONATIONS_PER_CALL // max(donations, self.players.size))
                generations = min(generations, affordable, 8 + self.generation // 3, 500)
            counts = self.frozen * generations
            if len(self.lanes):
                counts[self.lanes] = self._advance(generations)
                if self.can_settle:
                    self._sort_out()
            self.generation += generations
            yield counts

    def _advance(self, generations: int) -> np.ndarray:
        while True:
            before = self.players.copy()
            blocks, _, _, width = before.shape
            counts = np.zeros((generations, blocks, 4, width))
            arrays = self.players, self.norm_blocks, self.term_blocks
            if kernel.advance(
                self.world, *arrays, self._blocks(self.playing), self.generation, counts
            ):
                return from_blocks(counts.sum(axis=0), len(self.lanes))
            wider = dict(itertools.pairwise(WORDS))[before.dtype.type]
            self._pack(from_blocks(before, len(self.lanes)), wider)

    def _sort_out(self) -> None:
        """Move settled lanes behind the playing ones and drop frozen ones, if a block is saved."""
        by_block = stages(self.players[:, :, kernel.STATUS], self.norm_blocks, self.shared.memory)
        stage, all_give = (from_blocks(each, len(self.lanes)) for each in by_block)
        playing, moving = np.sum(stage == PLAYING), np.sum(stage != FROZEN)
        if (self._blocks(playing), self._blocks(moving)) == (
            self._blocks(self.playing),
            len(self.players),
        ):
            return
        p, lanes = self.shared, from_blocks(self.players, len(self.lanes))
        self.terms[self.lanes, kernel.ALL_GIVE] = all_give
        for lane in np.flatnonzero(stage == FROZEN):
            self.frozen[self.lanes[lane], 0] = all_give[lane] * p.players * p.periods
            strategy = lanes[lane, 0, kernel.STATUS] & kernel.STRATEGY
            self.frozen[self.lanes[lane], 1 + strategy] = p.players
        order = np.argsort(stage, kind="stable")[:moving]
        self.lanes, self.playing = self.lanes[order], int(playing)
        self._pack(lanes[order], self.players.dtype)

    def _pack(self, lanes: np.ndarray, word: Any) -> None:
        self.players = to_blocks(lanes, word)
        self.norm_blocks = to_blocks(self.norms[self.lanes], word)
        self.term_blocks = to_blocks(self.terms[self.lanes], word, np.float64)

    def _blocks(self, lanes: Any) -> int:
        return int(-(-lanes // width_of(self.players.dtype)))
