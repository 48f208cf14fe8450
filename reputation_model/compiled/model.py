"""The compiled engine in the shape that `mesa.batch_run` expects."""

import math
from functools import partial
from typing import Any

import mesa
import numpy as np

from ..inputs.values import InputError
from ..world.steering import Steered
from .fidelity import why_not


class CompiledModel(Steered):
    """Collects the same columns as `ReputationModel`, much faster. It has no agents to subclass."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(kwargs)
        p = self.parameters
        if reason := why_not(p):
            raise InputError(f"The compiled engine cannot run {reason}. Use ReputationModel.")
        from .engine import CompiledEngine

        self._engine = CompiledEngine(p)
        self.generation = 0
        outputs = {name: partial(_output, place=place) for place, name in enumerate(p.outputs)}
        self.datacollector = mesa.DataCollector({"generation": "generation"} | outputs)
        counts = np.bincount(self._engine.state.strategies, minlength=len(p.strategies))
        self._collect([math.nan, *counts / p.players])

    def change(self, **changes: Any) -> None:
        super().change(**changes)
        self._engine.change(**changes)

    def step(self) -> None:
        self.generation += 1
        self._collect(self._engine.advance(1)[0].tolist())

    def _collect(self, row: list[float]) -> None:
        self._row = row
        for name, value in zip(self.parameters.outputs, row, strict=True):
            if name in ("cooperation", "allc", "alld", "disc"):
                setattr(self, name, value)
        self.datacollector.collect(self)


def _output(model: CompiledModel, place: int) -> float:
    return model._row[place]
