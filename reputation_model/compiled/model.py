"""The compiled engine in the shape that `mesa.batch_run` expects."""

import math
from typing import Any

import mesa
import numpy as np

from ..model import seeded
from ..world.state import OUTPUTS
from .engine import CompiledEngine


class CompiledModel(mesa.Model):
    """Collects the same columns as `ReputationModel`, much faster. It has no agents to subclass."""

    def __init__(self, *, rng: int | None = None, **parameters: Any) -> None:
        p = self.parameters = seeded(parameters, rng)
        super().__init__(rng=p.seed)
        self._engine = CompiledEngine(p)
        self.generation = 0
        self.datacollector = mesa.DataCollector({name: name for name in ("generation", *OUTPUTS)})
        counts = np.bincount(self._engine.state.strategies, minlength=3)
        self._collect([math.nan, *counts / p.players])

    def step(self) -> None:
        self.generation += 1
        self._collect(self._engine.advance(1)[0].tolist())

    def _collect(self, row: list[float]) -> None:
        self.cooperation, self.allc, self.alld, self.disc = row
        self.datacollector.collect(self)
