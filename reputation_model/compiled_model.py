"""The compiled engine in the shape that `mesa.batch_run` expects."""

import math
from functools import partial
from typing import Any

import mesa

from .compiled.support import why_not
from .inputs.values import InputError
from .mesa_engine.checks import MODEL_HOOKS, PLAYER_HOOKS
from .mesa_engine.parameter_model import ParameterModel
from .mesa_engine.user_code import own_classes, place_of
from .parameters import documents_parameters
from .world.outputs import MEETINGS


class CompiledModel(ParameterModel):
    """Collects the same columns as `ReputationModel`, much faster. It has no agents to subclass."""

    @partial(documents_parameters, leave_out=["seed"])
    def __init__(self, **kwargs: Any) -> None:
        """Make the model at generation 0.

        Args:
            outputs: Further columns to collect, as for `Run`.
            rng: Mesa's name for `seed`.
        """
        super().__init__(kwargs)
        p = self.parameters
        if reason := why_not(p):
            raise InputError(f"The compiled engine cannot run {reason}. Use ReputationModel.")
        from .compiled.engine import CompiledEngine

        self._engine = CompiledEngine(p, MEETINGS in self._outputs.named)
        for cls in own_classes(type(self)):
            for name in vars(cls).keys() & {*MODEL_HOOKS, *PLAYER_HOOKS} - {"step", "strategies"}:
                if name not in self.user_code.read:
                    self.notify_once(
                        f"{place_of(cls, name)} has no effect in a CompiledModel, which has no "
                        "agents: subclass ReputationModel."
                    )
        self.generation = 0
        columns = [*p.outputs, *self._outputs.columns(p)]
        reporters = {name: partial(_output, place=place) for place, name in enumerate(columns)}
        self.datacollector = mesa.DataCollector({"generation": "generation"} | reporters)
        self._collect([math.nan, *self._engine.state.shares(p)])

    def change(self, **changes: Any) -> None:
        super().change(**changes)
        self._engine.change(**changes)

    def step(self) -> None:
        """Play one generation, and collect its row."""
        self.generation += 1
        self._collect(self._engine.advance(1)[0].tolist())

    def _collect(self, row: list[float]) -> None:
        p = self.parameters
        self._row = row + (self._outputs.row(p, self._engine.state) if self._outputs else [])
        for name, value in zip(p.outputs, row, strict=True):
            if name in ("cooperation", "allc", "alld", "disc"):
                setattr(self, name, value)
        self.datacollector.collect(self)


def _output(model: CompiledModel, place: int) -> float:
    return model._row[place]
