"""The lesson's runs, frame by frame. A class that plays the same run shares one reel."""

import functools
import threading
from typing import NamedTuple

from ...charts.population import Canvas, data_url, png
from ...parameters import Parameters
from ...run import Run, output_rows
from ..parts import display, trust

DISPUTED = "Opinions differ"
OPINIONS = {
    "Trusted by all": display.TRUSTED_BY_ALL,
    DISPUTED: display.DISPUTED,
    "Trusted by none": display.TRUSTED_BY_NONE,
}


class Frame(NamedTuple):
    """The players at the end of a generation."""

    image: str
    cooperation: float | None  # none before the first generation
    shares: dict[str, float]  # by strategy
    trusted: dict[str, float | None]  # of those who play it, if any do
    opinions: dict[str, float]  # the share of players, by what their neighbours think of them


class Reel:
    def __init__(self, p: Parameters, end: int, shows_opinions: bool) -> None:
        self.p, self.end, self.shows_opinions = p, end, shows_opinions
        self.frames: list[Frame] = []
        self._run: Run | None = None
        self._lock = threading.Lock()

    def reach(self, generation: int) -> bool:
        """Play as far as this. Returns whether there was anything to play."""
        if generation < len(self.frames):
            return False
        with self._lock:
            while len(self.frames) <= generation:
                self._add_frame()
        return True

    def _add_frame(self) -> None:
        run, self._run = self._run or Run(**vars(self.p)), None  # kept only if it plays on
        run.advance(len(self.frames) - run.generation)
        state, (cooperation, *shares) = run.state, output_rows(run)[-1, : len(self.p.outputs)]
        trusted = trust.trusted(state, self.p)
        opinions = (trusted < 1) * 1 + (trusted == 0)
        shades = (opinions, [*OPINIONS.values()]) if self.shows_opinions else (state.strategies, [])
        theirs = {name: trusted[state.strategies == n] for n, name in enumerate(self.p.names)}
        frame = Frame(
            data_url(png(Canvas(self.p).image(*shades))),
            float(cooperation) if run.generation else None,
            dict(zip(self.p.names, map(float, shares), strict=True)),
            {name: float(each.mean()) if each.size else None for name, each in theirs.items()},
            {name: float((opinions == place).mean()) for place, name in enumerate(OPINIONS)},
        )
        self.frames.append(frame)
        self._run = run if run.generation < self.end else None


reel_of = functools.lru_cache(maxsize=128)(Reel)
