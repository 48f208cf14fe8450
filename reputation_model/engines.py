"""Choosing between the compiled engine and the Mesa agents."""

from typing import Any, Protocol

import numpy as np

from .compiled.support import why_not
from .inputs.values import InputError, notify, read, shown
from .parameters import ENGINES, Parameters
from .world.state import State


class Engine(Protocol):
    state: State

    def change(self, **changes: Any) -> None: ...

    def advance(self, generations: int) -> np.ndarray:
        """Play at most so many generations, and return a row for each."""


def why_not_compiled(
    parameters: Parameters, player_class: type | None = None, model_class: type | None = None
) -> str:
    """What stands in the way, as the end of 'The compiled engine cannot run …'."""
    for each in filter(None, subclasses(player_class, model_class)):
        return f"{each.__name__}: a subclass is Python, which only the Mesa agents play"
    return why_not(parameters)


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
    if not any(subclasses(player_class, model_class)):
        notify(f"The Mesa agents play, which is slower. The compiled engine cannot run {reason}.")
    return "agents"


def subclasses(player_class: Any, model_class: Any) -> tuple[type | None, type | None]:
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
