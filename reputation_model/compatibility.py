"""All that serves programs and pickles from earlier releases. A newcomer can skip this file.

The migrations of stored formats are beside the code that reads each format.
"""

import importlib
import sys
from collections.abc import Iterable
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Keywords that version 3 added. An older subclass may use them for its own keywords and attributes.
ADDED_NAMES = frozenset(
    {"start", "imitation", "updating", "population", "outputs", "first_records", "verdict_error"}
)
COMMON_WORDS = ("records", "context")  # added by version 2: the subclass's own, unless given text
REMOVED_METHODS = ("slip", "play_with_errors")  # version 1 sent the turns with errors there


class ReleasedModel:
    """Attributes of the model that a subclass may have copied with one of its methods."""

    __slots__ = ()
    _loaded_payoffs: Any = None

    @property
    def twists(self: Any) -> Any:
        return self.turn_rules

    @property
    def last_payoffs(self: Any) -> Any:
        """The payoffs that `state` holds."""
        import numpy as np

        if self._loaded_payoffs is not None:
            return self._loaded_payoffs
        return np.array([player.payoff for player in self.players], float)

    @last_payoffs.setter
    def last_payoffs(self, payoffs: Any) -> None:
        self._loaded_payoffs = payoffs

    def _whole_step(self: Any) -> None:  # a pickled model's `step` has this name
        self._checked_step()

    def _open(self: Any) -> None:  # a pickled subclass's `__init__` calls it
        self._finish_init()


class ReleasedDraws:
    def donations(self: Any) -> Iterable[Iterable[tuple]]:
        """The turns in chunks, as version 1's `play` asked for them."""
        return [self.turns()]


class ReleasedTurnRules:
    def alter(self: Any, donor: Any, recipient: Any, gives: bool, action: str) -> tuple[bool, str]:
        """A whole turn after the decision, as version 2's `donate` asked for it."""
        self.begin(donor, recipient)
        return self.finish(donor, recipient, gives, action)


def upgraded_model(attributes: dict[str, Any]) -> dict[str, Any]:
    """A pickled model's attributes under today's names."""
    renamed = {"_seats": "_places", "cooperation": "_cooperation"}
    return {renamed.get(name, name): value for name, value in attributes.items()}


def upgraded_player(attributes: dict[str, Any]) -> dict[str, Any]:
    """A pickled player's attributes, with those that it lacks."""
    if "_first_neighbours" in attributes:
        return attributes
    neighbours = attributes["neighbours"]
    first = list(neighbours) if isinstance(neighbours, list) else neighbours
    return attributes | {"_first_neighbours": first, "copied_from": None}


def upgraded_run(attributes: dict[str, Any]) -> dict[str, Any]:
    """A pickled run's attributes, with those that it lacks."""
    if "_history" in attributes:
        return attributes
    run = importlib.import_module(".run", __package__)  # this file stands below all others
    history = run.History(attributes["_parameters"], attributes["_classes"])
    added = {"_history": history, "_outputs": run.Outputs(), "_is_model_shared": False}
    added["_state"] = None
    return attributes | added


def released_origin(p: Any, row: Any) -> str:
    """`State.origin` as version 2 wrote it, for the state with this row of output."""
    import hashlib

    fixed = repr((p.seed, p.names, getattr(p.topology, "fingerprint", p.topology)))
    return hashlib.sha256(fixed.encode() + row.tobytes()).hexdigest()[:16]


def released_wrapper(wrapper: Any) -> tuple:
    """What a subclass's digest holds for the wrapper that this package puts round its `__init__`.

    Stored result folders have version 2's wrapper in that digest, so it stands for any later one.
    """
    original = wrapper.__wrapped__

    def init(self: Any, *arguments: Any, **keywords: Any) -> None:
        original(self, *arguments, **keywords)
        if type(self).__init__ is init and hasattr(self, "players"):
            self._open()

    return (init.__code__, None, None), wrapper, original, None, None


# A pickle names the module of each class and function in it. For each module of version 2 that is
# gone, these are the modules that hold its names today, and then the names that changed.
_MOVED = {
    "compiled.fidelity": ("world.edit_detection", "compiled.support"),
    "compiled.model": ("compiled_model",),
    "world.agent_engine": ("mesa_engine.engine",),
    "world.draws": ("mesa_engine.draws", "world.starts"),
    "world.names": ("world.players",),
    "world.population": ("mesa_engine.base_model",),
    "world.private_records": ("mesa_engine.private_records", "world.opinions"),
    "world.reporting": ("mesa_engine.reporting",),
    "world.seating": ("mesa_engine.space",),
    "world.subclasses": ("mesa_engine.subclasses",),
}
_RENAMED = {"_EveryoneElse": "EveryoneElse", "Population": "BaseModel", "seat": "place_players"}


class _MovedModules:
    """An import hook that answers for the modules in `_MOVED`, and for no others."""

    def find_spec(self, name: str, *more: object) -> ModuleSpec | None:
        package, _, module = name.partition(".")
        return ModuleSpec(name, self) if package == __package__ and module in _MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        def find(name: str) -> Any:
            for home in () if name.startswith("__") else _MOVED[module.__name__.partition(".")[2]]:
                names = vars(importlib.import_module(f".{home}", __package__))
                if (today := _RENAMED.get(name, name)) in names:
                    return names[today]
            raise AttributeError(f"module {module.__name__!r} has no attribute {name!r}")

        module.__getattr__ = find  # type: ignore[method-assign]


def find_moved_modules() -> None:
    """Let pickles from earlier releases find their classes."""
    sys.meta_path.append(_MovedModules())
