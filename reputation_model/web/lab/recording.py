"""A run that remembers its past and what was done to it, so that it can be rewound and exported."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ...charts.times import PAPER_TIMES
from ...inputs.values import InputError
from ...parameters import Parameters
from ...run import Run
from ...world.state import State
from ..parts import limits


class Moment(NamedTuple):
    state: State
    parameters: Parameters


@dataclass
class Edit:
    """All that was done by hand after one generation."""

    values: dict[str, Any] = field(default_factory=dict)
    paint: dict[int, str] = field(default_factory=dict)  # each painted player's strategy


class Recording:
    def __init__(self, parameters: Parameters, engine: str) -> None:
        self.run = Run(engine=engine, **vars(parameters))
        self.start = parameters
        self.edits: dict[int, Edit] = {}
        self.moments: dict[int, Moment] = {}
        self.strip: dict[int, np.ndarray] = {}  # the strategies at PAPER_TIMES
        self._room = max(
            3, limits.APP_HISTORY_MB * 10**6 // (parameters.players * (9 + parameters.memory))
        )
        self._keep()

    @property
    def shown(self) -> Moment:
        return self.moments[self._shown]

    def show(self, generation: int) -> None:
        """Look at the nearest generation that is kept. Whatever is done next goes on from it."""
        self._shown = min(self.moments, key=lambda kept: abs(kept - generation))

    def step(self) -> None:
        self._go_back()
        self.run.advance()
        self._keep()

    def change(self, values: dict[str, Any]) -> None:
        self._check_room()
        self._go_back()
        self.run.change(**values)
        if self.run.generation == 0:
            self.start = self.run.parameters
        else:
            self.edits.setdefault(self.run.generation, Edit()).values |= values
        self._keep()

    def paint(self, players: Iterable[int], strategy: str) -> None:
        self._check_room()
        self._go_back()
        paint = dict.fromkeys(players, strategy)
        self.run.paint(paint, strategy)
        self.edits.setdefault(self.run.generation, Edit()).paint |= paint
        self._keep()

    def _check_room(self) -> None:
        if sum(1 + len(edit.paint) // 100 for edit in self.edits.values()) >= limits.APP_CHANGES:
            raise InputError(f"A run takes at most {limits.APP_CHANGES:,} changes. Press Reset.")

    def _go_back(self) -> None:
        if self._shown < self.run.generation:
            self.run.change(**vars(self.shown.parameters))
            self.run.rewind(self.shown.state)
            for past in (self.edits, self.moments, self.strip):
                for generation in [each for each in past if each > self._shown]:
                    del past[generation]

    def _keep(self) -> None:
        now = self._shown = self.run.generation
        self.moments[now] = Moment(self.run.state, self.run.parameters)
        if now in PAPER_TIMES:
            self.strip[now] = self.shown.state.strategies
        if len(self.moments) > min(self._room, 200):
            # Forget the moment that is missed least: the start and the recent past stay dense.
            times = np.fromiter(self.moments, int)
            gaps = (times[2:] - times[:-2]) / np.minimum(times / 2, now - times)[1:-1]
            del self.moments[times[1 + gaps.argmin()]]
