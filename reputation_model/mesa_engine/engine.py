"""A Mesa model as the engine of a Run."""

import functools
import io
import math
import pickle
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import mesa
import numpy as np

from ..compatibility import upgraded_model
from ..inputs.code import as_number
from ..inputs.values import InputError, notify, shown
from ..world.state import State
from .base_model import BaseModel
from .reporting import report, share_of

if TYPE_CHECKING:
    from ..model import ReputationModel

# What `State` holds already, or what stays the same all through a run.
_OF_A_MODEL = {
    *("player_class", "players", "grid", "datacollector", "generation", "prices", "private"),
    *("random", "rng", "step", "steps", "time", "scenario", "data_registry", "subscribers"),
    *("model_reporters", "agent_reporters", "_parameters", "_norm", "_own_collector", "_drawn"),
    *("_agents_made", "_collects_players", "_turn_rules", "_outputs", "_received", "_notices"),
    *(name for name in vars(BaseModel) if name.startswith("_") and name != "_cooperation"),
    "_loaded_payoffs",
}


class AgentEngine:
    def __init__(
        self, model: "ReputationModel", is_own: bool, count_meetings: bool = False
    ) -> None:
        """If the model `is_own`, its states also hold the attributes that the user's code adds."""
        self.model, self.is_own = model, is_own
        if count_meetings:
            model._meets = True
            model.change()
        p, reporters = model.parameters, model.datacollector.model_reporters
        self.extras: list[str] = []  # the reporters that get a column
        for name in [name for name in reporters if name not in ("generation", *p.outputs)]:
            if _number(self._reported(name)) is None:
                notify(f"The reporter {name} gives no number, so it gets no column.")
            elif name.lower() not in ("generation", *p.outputs):
                p.check_column("A reporter", name, p.names)
                self.extras.append(name)

    def change(self, **changes: Any) -> None:
        self.model.change(**changes)

    def advance(self, generations: int) -> np.ndarray:
        """One generation at a time, so that an interrupted run keeps its rows."""
        model = self.model
        was_running, generation = model.running, model.generation + 1
        model.step()
        model.generation = generation  # a subclass's own `step` need not count
        if was_running and not model.running:
            notify(
                f"The model set running to False in generation {generation}. "
                "A run still plays all the generations that it is asked for."
            )
        return np.array([self.row()])

    def row(self) -> list[float]:
        """Cooperation, the shares, and the subclass's own reporters."""
        row = [self.model.cooperation, *(share_of(self.model, s) for s in self.model.strategies)]
        for name in self.extras:
            value = self._reported(name)
            if (number := _number(value)) is None:
                raise InputError(
                    f"The reporter {name} cannot give {shown(value)}: it must be a number."
                )
            row.append(number)
        return row

    def _reported(self, name: str) -> Any:
        """The value in the last generation's row. Asking again could change a reporter's state."""
        model = self.model
        if model.generation and name in model._reported:
            return model._reported[name]
        collected = model.datacollector.model_vars.get(name)
        return (
            collected[-1] if collected else report(model.datacollector.model_reporters[name], model)
        )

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
                vars(owner).update(upgraded_model(then) if owner is self.model else then)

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
        """The objects that a subclass's attributes may refer to, which must not be copied."""
        model = self.model
        return [model, model.grid, model.random, model.rng, model.datacollector, *model.players]

    def _added(self) -> list[tuple[object, dict[str, Any]]]:
        """The model and each player, with the attributes that the user's code gave it."""
        of_model = _OF_A_MODEL | _mesas_own()
        added = {name: value for name, value in vars(self.model).items() if name not in of_model}
        return [(self.model, added), *((each, dict(vars(each))) for each in self.model.players)]


@functools.cache
def _mesas_own() -> set[str]:
    return set(vars(mesa.Model(rng=0)))


def _number(value: Any) -> float | None:
    return math.nan if value is None else as_number(value)
