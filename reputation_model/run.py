"""One run on either engine, with its output so far."""

import copy
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from .compatibility import ADDED_NAMES, released_origin, upgraded_run
from .engines import Engine, choose_engine, subclasses, why_not_compiled
from .inputs.code import users_line
from .inputs.values import InputError, Whole, notify, read, shown, slug
from .parameters import (
    ABOUT,
    ENGINES,
    GENERATIONS,
    SYMBOLS,
    Parameters,
    as_text,
    documents_parameters,
    effort,
    is_copy,
    notify_idle,
)
from .world import edit_detection
from .world.history import History
from .world.opinions import opinion_table
from .world.outputs import MEETINGS, Outputs
from .world.players import player_numbers, player_table
from .world.state import State

if TYPE_CHECKING:
    from .model import ReputationModel

__all__ = ["Run", "choose_engine", "simulate", "why_not_compiled"]
_EFFORT_PER_CALL = 20_000_000  # compiled code does not notice Ctrl-C, so it is called briefly


class Run:
    """A run that can be stepped, changed midway, and passed from one engine to the other."""

    @documents_parameters
    def __init__(
        self,
        *,
        engine: str | None = None,
        player_class: type | None = None,
        model_class: type | None = None,
        outputs: Any = None,
        **parameters: Any,
    ) -> None:
        """Make the run at generation 0.

        Args:
            engine: "compiled" or "agents", with the same results. By default the compiled one, if
                it can play the run.
            player_class: A subclass of `Player`.
            model_class: A subclass of `ReputationModel`. Its own keywords are taken too.
            outputs: A list of further columns, out of "payoffs", "reputations", "clusters" and
                functions that are given `players()` and return a number.
        """
        self._classes = subclasses(player_class, model_class)
        self._own: dict[str, Any] = {}
        self._state: State | None = None  # the copy that `state` has handed out
        self._is_model_shared = False
        if not any(self._classes) and not edit_detection.edited():
            self._outputs, self._parameters = Outputs.of(outputs), Parameters.of(parameters)
            if not is_copy(parameters):  # a copy was checked where it was made
                self._outputs.notify_idle([self._parameters])
            self._start(choose_engine(self._parameters, engine), vars(self._parameters))
        else:  # only the user's model knows its keywords, its defaults and its strategies
            from .mesa_engine.subclasses import own_keywords

            if outputs is not None and "outputs" in own_keywords(model_class):
                parameters["outputs"], outputs = outputs, None
            self._outputs = Outputs.of(outputs)
            self._start(choose_engine(Parameters(), engine, *self._classes), parameters)
        p = self._parameters
        self._columns = (
            *p.outputs,
            *getattr(self._engine, "extras", ()),
            *self._outputs.columns(p),
        )
        for name in self._columns:
            if self._columns.count(name) > 1:
                raise InputError(f"outputs cannot hold {name}: the model reports it already.")
        self._generation, self._history = 0, History(p, self._classes, self._own_text())
        self._rows = np.array([self._first_row()])

    @property
    def parameters(self) -> Parameters:
        """The parameters that are played now, each as an attribute."""
        return model_of(self).parameters if self._engine_name == "agents" else self._parameters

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
        """Which engine plays: "compiled" or "agents"."""
        return self._engine_name

    @property
    def generation(self) -> int:
        """How many generations have been played."""
        return self._generation

    @property
    def model(self) -> "ReputationModel":
        """The Mesa model of a run on the agents. What you do to its players counts."""
        if self._engine_name != "agents":
            raise _NoModel(
                "A run on the compiled engine has no Mesa model: make it with engine='agents', "
                "or call run.switch('agents') first."
            )
        self._is_model_shared = True
        return model_of(self)

    @property
    def state(self) -> State:
        """A copy of the population now, as arrays. Later steps do not change it."""
        if self._state is None or self._is_model_shared:
            self._notice_writes()
            origin = self._history.origin(self._generation, self._rows[self._generation, 0])
            self._unwritten = replace(self._engine.state, origin=origin)
            arrays = {name: copy.copy(getattr(self._unwritten, name)) for name in _WRITABLE}
            self._state = replace(self._unwritten, **arrays)
        return self._state

    def advance(self, generations: int = 1) -> None:
        """Play so many more `generations`."""
        end = self._generation + read("generations", generations, GENERATIONS)
        if end >= len(self._rows):
            self._rows = np.resize(self._rows, (end + end // 2 + 1, self._rows.shape[1]))
        self._check_engine()
        if end > self._generation:
            self._notice_writes()
            self._history.note_advance(self._generation, self.parameters)
        at_once = 1 if self._outputs else max(1, _EFFORT_PER_CALL // effort(self.parameters))
        while (start := self._generation) < end:
            rows = self._engine.advance(min(at_once, end - start))
            self._generation += len(rows)
            self._rows[start + 1 : self._generation + 1, : rows.shape[1]] = rows
            if self._outputs:
                self._rows[self._generation, rows.shape[1] :] = np.nan  # if a function fails
                self._rows[self._generation, rows.shape[1] :] = self._measured()

    def change(self, **changes: Any) -> None:
        """Change parameters, which are the keywords, such as `benefit=4`, from now on."""
        if self._engine_name == "agents":
            self._engine.change(**changes)
            self._own |= {name: changes[name] for name in self._own.keys() & changes.keys()}
        else:
            before, self._parameters = self._parameters, self._parameters.changed(changes)
            self._engine.change(**changes)
            p = self._parameters
            notify_idle(
                [p], [name for name in changes if getattr(p, name) != getattr(before, name)]
            )

    def paint(self, players: Iterable[int | str], strategy: Any) -> None:
        """Give some players a strategy. They keep their memories.

        Args:
            players: Their numbers (row × size + column); or, as text, their names in your own
                network; or a mask with True or False for every player.
            strategy: One of the run's strategies, or its name.
        """
        p = self.parameters
        names = [*map(slug, p.names)]
        wanted = slug(getattr(strategy, "__name__", str(strategy)))
        for each in p.strategies:
            wanted = slug(each.name) if getattr(each, "function", each) is strategy else wanted
        if wanted not in names:
            raise InputError(
                f"strategy cannot be {shown(strategy)}: it must be one of {', '.join(p.names)}."
            )
        self._notice_writes()
        state = self._engine.state
        strategies = state.strategies.copy()
        strategies[player_numbers(p, players)] = names.index(wanted)
        self._load(replace(state, strategies=strategies, own=None))
        self._history.note_paint(self._generation, self._rows[self._generation, 0], strategies)

    def switch(self, engine: str) -> None:
        """Go on with the same run on another `engine`: "compiled" or "agents"."""
        if read("engine", engine, ENGINES) != self._engine_name:
            self._notice_writes()
            state, self._parameters = self._engine.state, self.parameters
            name = choose_engine(self._parameters, engine, *self._classes)
            if state.links:
                raise InputError("The compiled engine cannot run a model that has been rewired.")
            self._start(name, vars(self._parameters))
            self._engine.state, self._is_model_shared = state, False

    def rewind(self, state: State) -> None:
        """Go back to an earlier `state` of this run, and forget the output since.

        The parameters stay as they are now.
        """
        State.check(state, self.parameters)
        generation = read("state's generation", state.generation, Whole(0, self._generation))
        row = self._rows[generation]
        is_ours = self._history.has(state.origin, generation, row[0])
        if not is_ours and state.origin not in ("", released_origin(self.parameters, row)):
            raise InputError(
                f"This state is not of this run: generation {generation} came out otherwise. "
                "It is from another seed or other settings, or from a future that was rewound."
            )
        if state is not self._state:
            self._notice_writes()
        self._load(copy.deepcopy(state))
        self._history.rewind(state.origin, generation)

    def table(self) -> pd.DataFrame:
        """Return the output, a row for each generation. `attrs["seed"]` reports the seed."""
        self._check_engine()
        table = pd.DataFrame(output_rows(self), columns=list(self._columns), copy=True)
        table.insert(0, "generation", range(len(table)))
        table.attrs["seed"] = self._parameters.seed
        return table

    def players(self) -> pd.DataFrame:
        """Return a row for each player now.

        The columns are `name`, `strategy`, `payoff`, `memory`, `position`, `played` (the strategy
        that earned the payoff, before imitation), and a subclass's `agent_reporters`.
        """
        if self._engine_name == "agents":
            return model_of(self).player_table()
        return player_table(self._parameters, self._engine.state)

    def opinions(self) -> pd.DataFrame:
        """Return a row for each `player` and each neighbour, the `holder`, that judges it.

        The other columns are the holder's `record` of the player, its `score` by the holder's
        rule, and whether that is `good` enough for the holder's threshold.
        """
        return opinion_table(self.parameters, self._engine.state)

    def __repr__(self) -> str:
        settings = ", ".join(f"{n}={as_text(v)}" for n, v in self.parameters.described().items())
        return f"<Run at generation {self._generation}, engine {self._engine_name}: {settings}>"

    def _repr_html_(self) -> str:
        """In a notebook: the settings, the population and the last rows."""
        from .charts.notebook import run_as_html

        return run_as_html(repr(self)[1:-1], self.parameters, self._engine.state, self.table())

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "state":
            raise InputError("A run's state cannot be assigned: use run.rewind(state).")
        if name in ABOUT or name in SYMBOLS or name in vars(self).get("_own", ()):
            advice = f"use run.change({SYMBOLS.get(name, name)}=…)"
            if name not in (*SYMBOLS, *ADDED_NAMES):
                raise InputError(f"A run's {name} cannot be assigned: {advice}.")
            notify(f"Setting run.{name} ({users_line()}) has no effect on the run: {advice}.")
        super().__setattr__(name, value)

    def __setstate__(self, attributes: dict[str, Any]) -> None:
        vars(self).update(upgraded_run(attributes))

    def _start(self, engine: str, keywords: dict[str, Any]) -> None:
        self._engine: Engine
        count_meetings = MEETINGS in self._outputs.named
        if engine == "agents":  # each engine's library is slow to import
            from .mesa_engine.engine import AgentEngine
            from .mesa_engine.subclasses import build, own_keywords
            from .model import ReputationModel

            player_class, model_class = self._classes
            given = keywords | ({"player_class": player_class} if player_class else {})
            model = build(model_class or ReputationModel, given)
            for name in edit_detection.saved_since_loaded():
                notify(f"{name} has changed since Python loaded it: restart Python to play it.")
            is_own = any(self._classes) or bool(edit_detection.edited())
            self._engine = AgentEngine(model, is_own, count_meetings)
            self._parameters = model.parameters
            self._own = {k: keywords.get(k, v) for k, v in own_keywords(type(model)).items()}
        else:
            from .compiled.engine import CompiledEngine

            self._engine = CompiledEngine(self._parameters, count_meetings)
        self._engine_name = engine

    def _own_text(self) -> list[tuple[str, object]]:
        """The subclass's keywords whose text is the same in every process."""
        return [each for each in self._own.items() if isinstance(each[1], str | int | float)]

    def _load(self, state: State) -> None:
        self._engine.state, self._generation, self._state = state, state.generation, None
        if not self._generation:
            self._rows[0] = self._first_row()

    def _first_row(self) -> list[float]:
        if self._engine_name == "agents":
            row = [np.nan, *self._engine.row()[1:]]  # type: ignore[attr-defined]
        else:
            row = [np.nan, *self._engine.state.shares(self._parameters)]
        return row + self._measured()

    def _measured(self) -> list[float]:
        if not self._outputs:
            return []
        state = model_of(self).state if self._engine_name == "agents" else self._engine.state
        return self._outputs.row(self.parameters, state, self.players)

    def _check_engine(self) -> None:
        """Notice what has been done beside the run since it last played."""
        if self._engine_name == "compiled":
            if patches := edit_detection.patches():
                notify(
                    f"Your edit of {', '.join(patches)} has no effect on this run, which began on "
                    "the compiled engine: call run.switch('agents')."
                )
        elif self._is_model_shared:
            if model_of(self).generation != self._generation:
                raise InputError(
                    "run.model has been stepped beside its run, which missed those generations: "
                    "use run.advance() to step it, and run.rewind(state) to go on from a state."
                )
            if not self._generation:
                self._rows[0] = self._first_row()

    def _notice_writes(self) -> None:
        """Drop the copy that `state` handed out, with a notice if the user has written to it."""
        state, self._state = self._state, None
        for name in _WRITABLE if state else ():
            written, unwritten = getattr(state, name), getattr(self._unwritten, name)
            if written is not None and written.tobytes() != unwritten.tobytes():
                notify(
                    f"Writing to run.state.{name} (before {users_line()}) has no effect: the state "
                    "is a copy. Use run.paint, or give the changed state to run.rewind."
                )


_WRITABLE = ("strategies", "memories", "payoffs", "records")


class _NoModel(InputError, AttributeError):
    """Also an AttributeError, for the tools that look at every attribute."""


def output_rows(run: Run) -> np.ndarray:
    """`run.table()` as a view of bare numbers, for the app's many frames."""
    return run._rows[: run.generation + 1]


def model_of(run: Run) -> "ReputationModel":
    """`run.model`, for code that leaves the model as it is, or that throws the run away."""
    return run._engine.model  # type: ignore[attr-defined]


@documents_parameters
def simulate(
    generations: int = 100,
    *,
    engine: str | None = None,
    player_class: type | None = None,
    model_class: type | None = None,
    outputs: Any = None,
    **parameters: Any,
) -> pd.DataFrame:
    """Run the model once.

    Args:
        generations: How many to play.
        engine, player_class, model_class, outputs: As for `Run`.

    Returns:
        A row for each generation, from 0: `generation`, `cooperation`, each strategy's share, and
        the `outputs`. Without a `seed` one is drawn, and reported as `attrs["seed"]`.
    """
    generations = read("generations", generations, GENERATIONS)
    classes = {"player_class": player_class, "model_class": model_class}
    run = Run(engine=engine, outputs=outputs, **classes, **parameters)
    run.advance(generations)
    return run.table()
