"""Runs on the lattice, recorded frame by frame."""

import itertools
import zlib
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...compiled import batch
from ...parameters import Parameters
from ...run import Run, output_rows
from ..parts import display, trust
from ..server.jobs import Work
from .sharing import shared

DISPUTED = "Opinions differ"
OPINIONS = {
    "Trusted by all": display.TRUSTED_BY_ALL,
    DISPUTED: display.DISPUTED,
    "Trusted by none": display.TRUSTED_BY_NONE,
}


class Frame(NamedTuple):
    """The players at the end of a generation."""

    lattice: bytes  # compressed, because a server keeps 20,000 frames
    cooperation: float | None  # None before the first generation
    shares: dict[str, float]  # of each strategy
    trusted: dict[str, float | None]  # the share of each strategy's players, if it has any
    opinions: dict[str, float]  # the share of the players in each of OPINIONS


Recording = list[Frame]


def lattices(recording: Recording) -> np.ndarray:
    """Return each player's shade, by frame and player."""
    return np.array([np.frombuffer(zlib.decompress(each.lattice), np.uint8) for each in recording])


def _compressed(shades: np.ndarray) -> bytes:
    return zlib.compress(shades.astype(np.uint8).tobytes(), 1)


@shared
def record(p: Parameters, end: int, shows_opinions: bool) -> Work[Recording]:
    """Record every generation of a run, with who is trusted.

    The lattice shows the strategies, or with `shows_opinions` what neighbours think of a player.
    """
    run, frames = Run(**vars(p)), []
    for generation in range(end + 1):
        run.advance(generation - run.generation)
        state, (cooperation, *shares) = run.state, output_rows(run)[-1, : len(p.outputs)]
        trusted = trust.trusted(state, p)
        opinions = np.select([trusted == 1, trusted > 0], [0, 1], 2)
        by_strategy = {name: trusted[state.strategies == n] for n, name in enumerate(p.names)}
        frames.append(
            Frame(
                _compressed(opinions if shows_opinions else state.strategies),
                float(cooperation) if generation else None,
                dict(zip(p.names, map(float, shares), strict=True)),
                {name: float(t.mean()) if t.size else None for name, t in by_strategy.items()},
                {name: float((opinions == n).mean()) for n, name in enumerate(OPINIONS)},
            )
        )
        yield generation / end
    return frames


@shared
def record_together(
    points: tuple[Parameters, ...], generations: tuple[int, ...]
) -> Work[dict[Parameters, Recording]]:
    """Record some generations of many runs in one compiled batch, without who is trusted.

    Points that are the very same run are played once, and get the same recording.
    """
    distinct = {batch.lane_key(p): p for p in points}
    playing, p = batch.Batch([*distinct.values()]), points[0]
    recordings: dict[tuple, Recording] = {key: [] for key in distinct}
    for generation in generations:
        cooperation: Sequence[float | None] = [None] * len(distinct)
        # The last chunk is this generation alone, so its counts are the ones that remain.
        for counts in itertools.chain(playing.run_to(generation - 1), playing.run_to(generation)):
            cooperation = (counts[:, 0] / batch.counted(p)[0]).tolist()
            yield playing.generation / generations[-1]
        lattices = playing.strategies()
        for frames, lattice, level in zip(recordings.values(), lattices, cooperation, strict=True):
            shares = np.bincount(lattice, minlength=len(p.names)) / p.players
            by_name = dict(zip(p.names, shares.tolist(), strict=True))
            frames.append(Frame(_compressed(lattice), level, by_name, {}, {}))
    return {p: recordings[batch.lane_key(p)] for p in points}


def record_later(p: Parameters, others: Sequence[Parameters], generation: int) -> Work[Frame]:
    """Return one late frame of a run. Those of `others` that fit its batch cost nothing more."""
    points = tuple(each for each in others if batch.pass_key(each) == batch.pass_key(p))
    if batch.most_points(points) < len(points):
        points = (p,)
    return (yield from record_together(points, (generation,)))[p][0]
