"""Notices for what a student's classes define or assign that the model would ignore."""

import difflib
import inspect
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..compatibility import ADDED_NAMES, REMOVED_METHODS
from ..inputs.code import users_line
from ..inputs.values import InputError, shown
from ..parameters import ABOUT, SYMBOLS, Parameters, parse
from .user_code import own_classes, place_of, returns_a_value

if TYPE_CHECKING:
    from .base_model import BaseModel
    from .parameter_model import ParameterModel

# What the model calls or reads in a subclass. docs/extending.md has the table.
PLAYER_HOOKS = ("decide", "donate", "chance_to_imitate", "adopt", "payoff", "strategies")
MODEL_HOOKS = (
    *("step", "play", "take_stock", "imitate", "mutate"),
    *("player_class", "model_reporters", "agent_reporters"),
)
_RESULT_IS_IGNORED = ("donate", "adopt")
# What a student may set on a player, in the belief that the model reads it.
NOT_OF_A_PLAYER = (*(n for n in ABOUT if n not in ("memory", "strategies")), *SYMBOLS, "neighbors")


def check_classes(model: "BaseModel", also: Iterable[type] = ()) -> None:
    """Notice what the class bodies of a model and its players define in vain.

    The package's own classes are looked at only if they are in `also`, because they were edited.
    """
    code, kinds = model.user_code, dict.fromkeys(map(type, model.players))
    players = [own for kind in kinds for own in own_classes(kind)]
    for cls in dict.fromkeys([*own_classes(type(model)), *players, *also]):
        is_model = isinstance(model, cls)
        for name, value in vars(cls).items():
            if is_model and name in ABOUT:
                advice = _shadowed_parameter(model, name, value)
            elif name in code.read or (name.startswith("__") and name != "__int__"):
                continue
            else:
                advice = _unused_by_model(name) if is_model else _unused_by_player(name)
            if advice:
                verb = "is never called" if callable(value) else "has no effect"
                model.notify_once(f"{place_of(cls, name)} {verb}: {advice}")
    for cls in (type(model), *kinds):
        _check_hooks(model, cls, MODEL_HOOKS if cls is type(model) else PLAYER_HOOKS)
    if line := code.line_that_sets("prices", methods=("__init__",)):
        model.notify_once(f"Setting prices{line} has no effect: change benefit and cost.")


def _check_hooks(model: "BaseModel", cls: type, hooks: tuple[str, ...]) -> None:
    """Refuse an override that cannot be called, and notice one that the package's method hides."""
    own = own_classes(cls)
    for name in hooks:
        owners = [each for each in cls.__mro__ if name in vars(each)]
        if not (ours := [each for each in owners if each not in own]):
            continue
        first, original = vars(owners[0])[name], vars(ours[0])[name]
        for hidden in [each for each in owners[owners.index(ours[0]) :] if each in own]:
            model.notify_once(
                f"{place_of(hidden, name)} has no effect: list {hidden.__name__} before "
                f"{ours[0].__name__} among the bases of {cls.__name__}."
            )
        if owners[0] not in own or not inspect.isfunction(first):
            continue
        if isinstance(original, property):
            raise InputError(f"{place_of(cls, name)} cannot be a method: make it a @property.")
        if inspect.isfunction(original):
            arguments = list(inspect.signature(original).parameters)
            try:
                inspect.signature(first, follow_wrapped=False).bind(*arguments)
            except TypeError:
                if name not in model.user_code.read:  # or the user's code calls it in its own way
                    wanted = f"it must take ({', '.join(arguments)})"
                    raise InputError(f"{place_of(cls, name)} cannot be called: {wanted}.") from None
        if name in _RESULT_IS_IGNORED and returns_a_value(first):
            model.notify_once(
                f"What {place_of(cls, name)} returns has no effect: call super().{name} to "
                f"{name}, or leave that call out. To say whether to give, override decide."
            )


def check_assignment(model: "ParameterModel", name: str, of_player: bool) -> None:
    """Notice an attribute that the user's line sets now, and that nothing reads."""
    if name not in model.user_code.read and (advice := _misplaced(name, of_player)):
        owner = "a player" if of_player else "the model"
        model.notify_once(f"Setting {name} on {owner} ({users_line()}) has no effect: {advice}")


def is_overridden(cls: type, name: str) -> bool:
    return any(name in vars(own) for own in own_classes(cls))


def would_change(p: Parameters, name: str, value: Any) -> bool:
    """Whether a value is one that this parameter could have, and not the one that is played."""
    try:
        return value is not None and parse(name, value, p.strategies) != getattr(p, name)
    except InputError:
        return False


def _shadowed_parameter(model: "BaseModel", name: str, value: Any) -> str:
    is_its_own = name in ADDED_NAMES and name in model.user_code.read
    if is_its_own or not would_change(model.parameters, name, value):
        return ""
    return (
        f"the run plays {shown(getattr(model.parameters, name))}. For another default, take "
        f"{name}={value!r} in __init__, and pass it on to super().__init__."
    )


def _unused_by_model(name: str) -> str:
    if name in REMOVED_METHODS:
        return "every turn goes through Player.donate."
    if name in MODEL_HOOKS:
        return ""
    if name in PLAYER_HOOKS:
        return "it belongs in a subclass of Player, given as player_class."
    return _misplaced(name, of_player=False) or _misspelt(name, MODEL_HOOKS)


def _unused_by_player(name: str) -> str:
    if name in REMOVED_METHODS:
        return "every turn goes through donate."
    if name in ("step", "advance", "play"):
        return "the model deals the turns. Override donate or decide, or call it from the model."
    if name == "imitate":
        return "override chance_to_imitate or adopt, or else the model's imitate."
    if name in MODEL_HOOKS:
        return "it belongs in a subclass of ReputationModel, given as model_class."
    if name in ("score_of", "record_of"):
        return "the model does not decide by it. Override decide, and call it there."
    if name == "strategy":
        return "the model gives each player its strategy. Use the parameters shares and start."
    if name == "memory":
        return "all players remember as many actions as the parameter memory says."
    return _misplaced(name, of_player=True) or _misspelt(name, PLAYER_HOOKS)


def _misplaced(name: str, of_player: bool) -> str:
    """Advice for a name that is, or looks like, a parameter's."""
    if of_player and name == "neighbors":
        return "the model reads `neighbours`, spelt so."
    if of_player:
        return (name in NOT_OF_A_PLAYER) * (
            f"{SYMBOLS.get(name, name)} is a parameter of the whole model. For a rule or a "
            "threshold of its own, give a player a rival strategy such as stern-judging@0.5. "
            "For anything else, read the attribute in your own decide or payoff."
        )
    for meant in [SYMBOLS[name]] if name in SYMBOLS else _nearest(name, ABOUT, 0.85):
        return f"the parameter is called {meant}, as in model.change({meant}=…)."
    return ""


def _misspelt(name: str, hooks: tuple[str, ...]) -> str:
    nearest = [] if name in hooks else _nearest(name, (*hooks, "__init__"), 0.75)
    return f"did you mean {nearest[0]}?" if nearest else ""


def _nearest(name: str, known: Iterable[str], cutoff: float) -> list[str]:
    return difflib.get_close_matches(name.lower(), list(known), 1, cutoff)
