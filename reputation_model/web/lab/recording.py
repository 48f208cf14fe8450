"""A run that remembers its past and what was done to it, so that it can be rewound and exported."""

import copy
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...charts.population import Canvas, data_url, png
from ...charts.times import PAPER_TIMES, animation_times
from ...parameters import Parameters
from ...run import Run
from ...world.state import State
from ..parts import limits
from ..parts.offer import Offer
from ..parts.script import Edit, Script
from ..server.jobs import Work


class Moment(NamedTuple):
    state: State
    parameters: Parameters


class Recording:
    """A recording is made at generation 0 of a script. The job `replay` plays the rest."""

    def __init__(self, script: Script, offer: Offer, engine: str, shown: int | None = None) -> None:
        self.run = Run(engine=engine, **offer.keywords(script))
        self.canvas = Canvas(self.run.parameters)
        self.moments: dict[int, Moment] = {}
        self.strip: dict[int, str] = {}  # pictures at PAPER_TIMES
        self.replay = self._replay(script, script.generation if shown is None else shown)
        next(self.replay)

    @property
    def shown(self) -> Moment:
        return self.moments[self._shown]

    @property
    def is_rewound(self) -> bool:
        return self._shown < self.run.generation

    @property
    def so_far(self) -> Script:
        """The script up to the generation that is shown."""
        return self.script.until(self._shown)

    def show(self, generation: int) -> None:
        """Look at the nearest generation that is kept. Whatever is done next goes on from it."""
        self._shown = min(self.moments, key=lambda kept: abs(kept - generation))

    def step(self) -> None:
        self._go_back()
        self.run.advance()
        self._keep()

    def edit(self, edit: Edit) -> None:
        self.so_far.check_limit(edit)
        self._go_back()
        edit.apply(self.run)
        self.script.add(edit)
        self._keep()

    def run_as_shown(self) -> Run:
        """Return the run at the shown generation, without forgetting the later ones."""
        return self._rewound(copy.deepcopy(self.run)) if self.is_rewound else self.run

    def _rewound(self, run: Run) -> Run:
        now, then = vars(run.parameters), vars(self.shown.parameters)
        Edit({name: then[name] for name in now if now[name] != then[name]}).apply(run)
        run.rewind(self.shown.state)
        return run

    def _go_back(self) -> None:
        if self.is_rewound:
            self._rewound(self.run)
            self.script = self.so_far
            for past in (self.moments, self.strip):
                for generation in [each for each in past if each > self._shown]:
                    del past[generation]

    def _keep(self, protected: int = 0) -> None:
        """Keep the present moment. To make room, forget others, but not the `protected` one."""
        now = self._shown = self.script.generation = self.run.generation
        state = replace(self.run.state, given=None, received=None)  # no page shows them
        self.moments[now] = Moment(state, self.run.parameters)
        if now in PAPER_TIMES:
            self.strip[now] = data_url(png(self.canvas.image(self.shown.state.strategies)))
        parts = vars(self.shown.state).values()
        size = sum(len(v) if isinstance(v, bytes) else getattr(v, "nbytes", 0) for v in parts)
        room = limits.APP_HISTORY_MB * 10**6 // size
        while len(self.moments) > min(max(room, 5), 200):
            # Forget the moment that is missed least: the start and the recent past stay dense.
            times = np.fromiter(self.moments, int)
            gaps = (times[2:] - times[:-2]) / np.minimum(times / 2, now - times)[1:-1]
            gaps[times[1:-1] == protected] = np.inf
            del self.moments[times[1 + gaps.argmin()]]

    def _replay(self, script: Script, shown: int) -> Work[None]:
        end = script.generation
        stops = {shown, *PAPER_TIMES, *animation_times(end), *range(max(0, end - 10), end)}
        for _ in script.play(self.run, stops):
            self.script = script.until(self.run.generation)
            self._keep(shown)
            yield self.run.generation / (end or 1)
        self.show(shown)
