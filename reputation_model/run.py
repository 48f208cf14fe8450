"""One run on either engine, with its output so far."""

import hashlib
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Protocol

import numpy as np
import pandas as pd

from .compiled import fidelity
from .inputs.values import InputError, Whole, notify, read, shown, slug
from .parameters import ABOUT, ENGINES, GENERATIONS, Parameters, effort, notify_idle
from .world.names import player_numbers, player_table
from .world.state import State
from .world.subclasses import build, own_keywords


class Engine(Protocol):
    state: State

    def change(self, **changes: Any) -> None: ...

    def advance(self, generations: int) -> np.ndarray:
        """Run at most so far. Returns a row for each generation."""


class Run:
    """A run that can be stepped, changed midway, and passed from one engine to the other.

    The keywords are the parameters in docs/reference.md, and those that `model_class` adds.
    With no `engine` named, the compiled one plays if it can, and else the Mesa agents.
    """

    def __init__(
        self,
        *,
        engine: str | None = None,
        player_class: type | None = None,
        model_class: type | None = None,
        **parameters: Any,
    ) -> None:
        self._classes = _subclasses(player_class, model_class)
        self._own: dict[str, Any] = {}
        if not any(self._classes) and not fidelity.edited():
            self._parameters = Parameters.of(parameters)
            if parameters.keys() != ABOUT.keys():  # else a copy of what has been told already
                notify_idle([self._parameters])
            self._start(choose_engine(self._parameters, engine), vars(self._parameters))
        else:  # only the user's model knows its keywords, its defaults and its strategies
            self._start(choose_engine(Parameters(), engine, *self._classes), parameters)
        p, extras = self._parameters, getattr(self._engine, "extras", ())
        self._columns = (*p.outputs, *extras)
        counts = np.bincount(self._engine.state.strategies, minlength=len(p.strategies))
        first = [np.nan, *counts / p.players]
        if extras:
            first += self._engine.row()[len(first) :]  # type: ignore[attr-defined]
        self._rows = np.array([first])
        self._generation = 0
        self._state: State | None = None

    @property
    def parameters(self) -> Parameters:
        return self._parameters

    @property
    def own(self) -> dict[str, Any]:
        """The keywords that `model_class` adds, defaults included."""
        return dict(self._own)

    @property
    def columns(self) -> tuple[str, ...]:
        """Those of `table()` after `generation`."""
        return self._columns

    @property
    def engine(self) -> str:
        return self._engine_name

    @property
    def generation(self) -> int:
        return self._generation

    @property
    def state(self) -> State:
        """The population now. Later steps do not change it."""
        if self._state is None:
            self._state = replace(self._engine.state, origin=self._origin(self._generation))
        return self._state

    def advance(self, generations: int = 1) -> None:
        end = self._generation + read("generations", generations, GENERATIONS)
        if end >= len(self._rows):
            self._rows = np.resize(self._rows, (end + end // 2 + 1, self._rows.shape[1]))
        # In short stretches, because compiled code does not notice Ctrl-C.
        stretch = max(1, 20_000_000 // effort(self._parameters))
        while (start := self._generation) < end:
            self._state = None
            rows = self._engine.advance(min(stretch, end - start))
            self._generation += len(rows)
            self._rows[start + 1 : self._generation + 1] = rows
            if self._engine_name == "agents":  # a subclass may change parameters as it goes
                self._parameters = model_of(self).parameters

    def change(self, **changes: Any) -> None:
        """Change parameters, such as `benefit=4`, from the next generation on."""
        if self._engine_name == "agents":
            self._engine.change(**changes)
            self._parameters = model_of(self).parameters
            self._own |= {name: changes[name] for name in self._own.keys() & changes.keys()}
        else:
            self._parameters = self._parameters.changed(changes)
            self._engine.change(**changes)

    def paint(self, players: Iterable[int | str], strategy: Any) -> None:
        """Give these players a strategy. They keep their memories.

        A player is its number (row × size + column), or as text its name in your own network.
        """
        names = self._parameters.names
        wanted = slug(getattr(strategy, "__name__", str(strategy)))
        if wanted not in map(slug, names):
            raise InputError(
                f"strategy cannot be {shown(strategy)}: it must be one of {', '.join(names)}."
            )
        strategies = self.state.strategies.copy()
        strategies[player_numbers(self._parameters, players)] = [*map(slug, names)].index(wanted)
        self._engine.state = replace(self.state, strategies=strategies, own=None)
        self._state = replace(self.state, strategies=strategies)

    def switch(self, engine: str) -> None:
        """Go on with the same run on another engine."""
        if read("engine", engine, ENGINES) != self._engine_name:
            state = self.state
            name = choose_engine(self._parameters, engine, *self._classes)
            self._start(name, vars(self._parameters))
            self._engine.state = state

    def rewind(self, state: State) -> None:
        """Go back to an earlier `state` of this run, and forget the output since.

        The parameters stay as they are now.
        """
        State.check(state, self._parameters)
        read("state's generation", state.generation, Whole(0, self._generation))
        if state.origin not in ("", self._origin(state.generation)):
            raise InputError(
                f"This state is not of this run: generation {state.generation} came out otherwise. "
                "It is from another seed or other settings, or from a future that was rewound."
            )
        self._engine.state, self._generation, self._state = state, state.generation, None

    def table(self) -> pd.DataFrame:
        """The output, a row for each generation. `attrs["seed"]` reports the seed."""
        table = pd.DataFrame(output_rows(self), columns=list(self._columns), copy=True)
        table.insert(0, "generation", range(len(table)))
        table.attrs["seed"] = self._parameters.seed
        return table

    def players(self) -> pd.DataFrame:
        """A row for each player now: its `name`, `strategy`, `payoff`, `memory` and `position`."""
        return player_table(self._parameters, self.state)

    def __setattr__(self, name: str, value: Any) -> None:
        if name in ABOUT or name in vars(self).get("_own", ()):
            raise InputError(f"A run's {name} cannot be assigned: use run.change({name}=…).")
        super().__setattr__(name, value)

    def _start(self, engine: str, keywords: dict[str, Any]) -> None:
        self._engine: Engine
        if engine == "agents":  # each engine's library is slow to import
            from .model import ReputationModel
            from .world.agent_engine import AgentEngine

            player_class, model_class = self._classes
            given = keywords | ({"player_class": player_class} if player_class else {})
            model = build(model_class or ReputationModel, given)
            for name in fidelity.saved_since_loaded():
                notify(f"{name} has changed since Python loaded it: restart Python to play it.")
            is_own = any(self._classes) or bool(fidelity.edited())
            self._engine, self._parameters = AgentEngine(model, is_own), model.parameters
            self._own = {k: keywords.get(k, v) for k, v in own_keywords(type(model)).items()}
        else:
            from .compiled.engine import CompiledEngine

            self._engine = CompiledEngine(self._parameters)
        self._engine_name = engine

    def _origin(self, generation: int) -> str:
        p = self._parameters
        fixed = repr((p.seed, p.names, getattr(p.topology, "fingerprint", p.topology)))
        return hashlib.sha256(fixed.encode() + self._rows[generation].tobytes()).hexdigest()[:16]


def output_rows(run: Run) -> np.ndarray:
    """`run.table()` as a view of bare numbers, for the app's many frames."""
    return run._rows[: run.generation + 1]


def model_of(run: Run) -> Any:
    """The Mesa model of a run on the agents."""
    return run._engine.model  # type: ignore[attr-defined]


def why_not_compiled(
    parameters: Parameters, player_class: type | None = None, model_class: type | None = None
) -> str:
    """What stands in the way, as the end of 'The compiled engine cannot run …'."""
    for each in filter(None, _subclasses(player_class, model_class)):
        return f"{each.__name__}: a subclass is Python, which only the Mesa agents play"
    return fidelity.why_not(parameters)


def choose_engine(
    parameters: Parameters,
    engine: str | None = None,
    player_class: type | None = None,
    model_class: type | None = None,
) -> str:
    if engine is not None and read("engine", engine, ENGINES) == "agents":
        return "agents"
    if not (reason := why_not_compiled(parameters, player_class, model_class)):
        return "compiled"
    if engine is not None:
        raise InputError(f"The compiled engine cannot run {reason}. Use engine='agents'.")
    if not any(_subclasses(player_class, model_class)):
        notify(f"The Mesa agents play, which is slower. The compiled engine cannot run {reason}.")
    return "agents"


def _subclasses(player_class: Any, model_class: Any) -> tuple[type | None, type | None]:
    """Each as it is given, or None if it is the package's own."""
    if player_class is None and model_class is None:
        return None, None
    from .agents import Player
    from .model import ReputationModel

    def checked(name: str, given: Any, base: type) -> type | None:
        if given is None or (isinstance(given, type) and issubclass(given, base)):
            return None if given is base else given
        raise InputError(f"{name} cannot be {shown(given)}: it must extend {base.__name__}.")

    return (
        checked("player_class", player_class, Player),
        checked("model_class", model_class, ReputationModel),
    )


def simulate(
    generations: int = 100, *, engine: str | None = None, **parameters: Any
) -> pd.DataFrame:
    """Run the model, and return `generation`, `cooperation` and each strategy's share.

    The keywords are those of `Run`. Row 0 is the start. Without a `seed` one is drawn, and
    reported as `attrs["seed"]`.
    """
    generations = read("generations", generations, GENERATIONS)
    run = Run(engine=engine, **parameters)
    run.advance(generations)
    return run.table()
