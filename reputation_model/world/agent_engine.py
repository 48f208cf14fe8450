"""A Mesa model as the engine of a Run."""

import functools
import io
import math
import numbers
import pickle
from dataclasses import replace
from typing import Any

import mesa
import numpy as np

from ..inputs.values import InputError, notify, shown
from .reporting import report, share_of
from .state import State

# What `State` holds already, or what stays the same all through a run.
_OF_A_MODEL = {
    "player_class", "players", "grid", "datacollector", "generation", "prices", "private",
    "random", "rng", "step", "steps", "time", "scenario", "data_registry", "subscribers",
    "_parameters", "_norm", "_seats", "_loaded_payoffs", "_own_collector", "_agents_made",
    "_collects_players", "model_reporters", "agent_reporters",
}  # fmt: skip


class AgentEngine:
    def __init__(self, model: Any, is_own: bool) -> None:
        """The states of the user's own model hold the attributes that it adds."""
        self.model, self.is_own = model, is_own
        p, reporters = model.parameters, model.datacollector.model_reporters
        self.extras: list[str] = []
        for name in [name for name in reporters if name not in ("generation", *p.outputs)]:
            if _number(self._extra(name, 0)) is None:
                notify(f"The reporter {name} gives no number, so it gets no column.")
            elif name.lower() not in ("generation", *p.outputs):
                p.check_column("A reporter", name, p.names)
                self.extras.append(name)

    def change(self, **changes: Any) -> None:
        self.model.change(**changes)

    def advance(self, generations: int) -> np.ndarray:
        """One generation at a time, so that an interrupted run keeps its rows."""
        model = self.model
        collected = {
            name: len(model.datacollector.model_vars.get(name, ())) for name in self.extras
        }
        was_running, generation = model.running, model.generation + 1
        model.step()
        model.generation = generation  # a subclass's own `step` need not count
        if was_running and not model.running:
            notify(
                f"The model set running to False in generation {generation}. "
                "A run still plays all the generations that it is asked for."
            )
        return np.array([self.row(collected)])

    def row(self, collected: dict[str, int] | None = None) -> list[float]:
        """Cooperation, the shares, and the subclass's own reporters."""
        row = [self.model.cooperation, *(share_of(self.model, s) for s in self.model.strategies)]
        for name in self.extras:
            value = self._extra(name, collected[name] if collected else 0)
            if (number := _number(value)) is None:
                raise InputError(
                    f"The reporter {name} cannot give {shown(value)}: it must be a number."
                )
            row.append(number)
        return row

    def _extra(self, name: str, collected_before: int) -> Any:
        collector = self.model.datacollector
        if len(values := collector.model_vars.get(name, ())) > collected_before:
            return values[-1]
        return report(collector.model_reporters[name], self.model)

    @property
    def state(self) -> State:
        return replace(self.model.state, own=self._saved() if self.is_own else None)

    @state.setter
    def state(self, state: State) -> None:
        if state.own == b"":
            raise InputError(
                f"This run cannot go back: {type(self.model).__name__} or its players hold "
                "something that cannot be copied, such as an open file."
            )
        if state.own and not self.is_own:
            raise InputError("This state is not of this run: it is of a subclass.")
        self.model.state = state
        if state.own:
            for (owner, now), then in zip(self._added(), self._loaded(state.own), strict=True):
                for name in now:
                    del vars(owner)[name]
                vars(owner).update(then)

    def _saved(self) -> bytes:
        import cloudpickle

        places = {id(each): place for place, each in enumerate(self._fixtures())}

        class Saver(cloudpickle.Pickler):
            def persistent_id(self, thing: Any) -> int | None:
                return places.get(id(thing))

        try:
            Saver(file := io.BytesIO()).dump([added for _, added in self._added()])
        except (TypeError, pickle.PicklingError):
            return b""
        return file.getvalue()

    def _loaded(self, saved: bytes) -> list[dict[str, Any]]:
        class Loader(pickle.Unpickler):
            persistent_load = self._fixtures().__getitem__

        return Loader(io.BytesIO(saved)).load()

    def _fixtures(self) -> list:
        """What a subclass's attributes may point to, and must still point to afterwards."""
        model = self.model
        return [model, model.grid, model.random, model.rng, model.datacollector, *model.players]

    def _added(self) -> list[tuple[Any, dict[str, Any]]]:
        of_model = _OF_A_MODEL | _mesas_own()
        added = {name: value for name, value in vars(self.model).items() if name not in of_model}
        return [(self.model, added), *((each, dict(vars(each))) for each in self.model.players)]


@functools.cache
def _mesas_own() -> set[str]:
    return set(vars(mesa.Model(rng=0)))


def _number(value: Any) -> float | None:
    if value is None:
        return math.nan
    return float(value) if isinstance(value, numbers.Real | np.bool_) else None
