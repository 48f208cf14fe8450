"""One run on either engine, with its output so far."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
import pandas as pd

from .inputs.values import Choice, InputError, Whole, read, shown
from .norms import STRATEGIES
from .parameters import ENGINES, GENERATIONS, Parameters
from .world.state import State

if TYPE_CHECKING:
    from .agents import Player


class Engine(Protocol):
    state: State

    def change(self, **changes: Any) -> None: ...

    def advance(self, generations: int) -> np.ndarray:
        """Run at most so far. Returns a row a generation: cooperation, then the shares."""


class Run:
    """A run that can be stepped, changed midway, and passed from one engine to the other.

    The keywords are the parameters in docs/reference.md. `player_class` needs the agents engine.
    """

    def __init__(
        self,
        *,
        engine: str = "compiled",
        player_class: "type[Player] | None" = None,
        **parameters: Any,
    ) -> None:
        self._parameters = Parameters.of(parameters)
        self._player_class = player_class
        self._strategies: tuple[str, ...] = STRATEGIES
        if player_class is not None:
            from .agents import strategies_of

            self._strategies = strategies_of(player_class)
        self._engine_name, self._engine = self._make_engine(engine)
        counts = np.bincount(self.state.strategies, minlength=len(self._strategies))
        self._rows = np.array([[np.nan, *counts / self._parameters.players]])
        self._generation = 0

    @property
    def parameters(self) -> Parameters:
        return self._parameters

    @property
    def engine(self) -> str:
        return self._engine_name

    @property
    def generation(self) -> int:
        return self._generation

    @property
    def state(self) -> State:
        """The population now. Later steps do not change it."""
        return self._engine.state

    def advance(self, generations: int = 1) -> None:
        end = self._generation + read("generations", generations, GENERATIONS)
        if end >= len(self._rows):
            self._rows = np.resize(self._rows, (end + end // 2 + 1, self._rows.shape[1]))
        # In short stretches, because compiled code does not notice Ctrl-C.
        stretch = max(1, 20_000_000 // (self._parameters.players * self._parameters.periods))
        while (start := self._generation) < end:
            rows = self._engine.advance(min(stretch, end - start))
            self._generation += len(rows)
            self._rows[start + 1 : self._generation + 1] = rows

    def change(self, **changes: Any) -> None:
        """Change parameters, such as `benefit=4`, from the next generation on."""
        self._parameters = self._parameters.changed(changes)
        self._engine.change(**changes)

    def paint(self, players: Iterable[int], strategy: str) -> None:
        """Give these players a strategy. They keep their memories. Player = row × size + column."""
        name = read("strategy", strategy, Choice(self._strategies))
        anyone = Whole(0, self._parameters.players - 1)
        if not isinstance(players, Iterable):
            raise InputError(f"players cannot be {shown(players)}: it must be a list of numbers.")
        state = self.state
        strategies = state.strategies.copy()
        strategies[[read("player", each, anyone) for each in players]] = self._strategies.index(
            name
        )
        self._engine.state = replace(state, strategies=strategies)

    def switch(self, engine: str) -> None:
        """Go on with the same run on another engine."""
        if engine != self._engine_name:
            state = self.state
            self._engine_name, self._engine = self._make_engine(engine)
            self._engine.state = state

    def rewind(self, state: State) -> None:
        """Go back to an earlier `state` of this run, and forget the output since.

        The parameters stay as they are now.
        """
        read("state's generation", state.generation, Whole(0, self._generation))
        self._engine.state, self._generation = state, state.generation

    def table(self) -> pd.DataFrame:
        """The output, a row for each generation. `attrs["seed"]` reports the seed."""
        columns = ["cooperation", *self._strategies]
        table = pd.DataFrame(output_rows(self), columns=columns, copy=True)
        table.insert(0, "generation", range(len(table)))
        table.attrs["seed"] = self._parameters.seed
        return table

    def _make_engine(self, engine: str) -> tuple[str, Engine]:
        name = read("engine", engine, ENGINES)
        if name == "agents":
            return name, _Agents(self._parameters, self._player_class)
        if self._player_class:
            raise InputError(
                f"The compiled engine cannot run {self._player_class.__name__}: it knows only the "
                "paper's three strategies. Use engine='agents'."
            )
        from .compiled.engine import CompiledEngine  # each engine's library is slow to import

        return name, CompiledEngine(self._parameters)


def output_rows(run: Run) -> np.ndarray:
    """`run.table()` as a view of bare numbers, for the app's many frames."""
    return run._rows[: run.generation + 1]


class _Agents:
    """`ReputationModel` as an Engine."""

    def __init__(self, parameters: Parameters, player_class: "type[Player] | None") -> None:
        from .agents import Player
        from .model import ReputationModel

        self.model = ReputationModel(player_class=player_class or Player, **vars(parameters))

    def change(self, **changes: Any) -> None:
        self.model.change(**changes)

    def advance(self, generations: int) -> np.ndarray:
        self.model.step()  # one at a time, so that an interrupted run keeps its rows
        collected = self.model.datacollector.model_vars
        return np.array([[collected[name][-1] for name in ("cooperation", *self.model.strategies)]])

    @property
    def state(self) -> State:
        return self.model.state

    @state.setter
    def state(self, state: State) -> None:
        self.model.state = state


def simulate(
    generations: int = 100, *, engine: str = "compiled", **parameters: Any
) -> pd.DataFrame:
    """Run the model, and return `generation`, `cooperation`, `allc`, `alld` and `disc`.

    Row 0 is the start. Without a `seed` one is drawn, and reported as `attrs["seed"]`.
    """
    generations = read("generations", generations, GENERATIONS)
    run = Run(engine=engine, **parameters)
    if hasattr(run._engine, "give_up_state"):
        run._engine.give_up_state()
    run.advance(generations)
    return run.table()
