"""The keywords of the user's model: what it adds, and whether what the user gives it arrives."""

import functools
import inspect
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from ..compatibility import ADDED_NAMES
from ..inputs.values import InputError, shown, unknown
from ..parameters import ABOUT, DOCUMENTED, SYMBOLS, as_text, parse
from .checks import would_change
from .user_code import place_of, reads_argument

if TYPE_CHECKING:
    from .base_model import BaseModel

_BUILT_IN = ("self", "player_class", "collect_players", "rng")


def own_keywords(model_class: type | None) -> dict[str, Any]:
    """The keywords that a model adds to the paper's, each with its default or else None."""
    return {
        name: None if each.default is each.empty else each.default
        for name, each in _named_keywords(model_class).items()
        if name not in ABOUT or name in ADDED_NAMES
    }


def build(model_class: type, keywords: Mapping[str, Any]) -> "BaseModel":
    """Return `model_class(**keywords)`, or say in one line why it cannot be made."""
    title, own = model_class.__name__, own_keywords(model_class)
    for name in keywords:
        if name not in (*ABOUT, *own, *_BUILT_IN):
            raise unknown("parameter", name, [*ABOUT, *own], SYMBOLS.get(name))
    try:
        model = model_class(**keywords)
    except TypeError as error:
        if "__init__()" not in str(error) and "for keyword argument" not in str(error):
            raise
        raise InputError(
            f"{title} cannot be made from these keywords: {error}. It must take its own by name, "
            "and pass **kwargs on to super().__init__."
        ) from None
    if not hasattr(model, "parameters"):
        raise InputError(f"{title}.__init__ must call super().__init__(**kwargs).")
    return model


def check_passed_on(model: "BaseModel", arguments: tuple, keywords: Mapping[str, Any]) -> None:
    """After a subclass's `__init__`: refuse a parameter that it took and did not pass on."""
    cls, p = type(model), model.parameters
    signature = inspect.signature(cls.__init__).parameters
    named = {n: each for n, each in signature.items() if each is not DOCUMENTED.get(n)}
    given = {name: each.default for name, each in named.items() if each.default is not each.empty}
    given |= dict(zip(list(named)[1:], arguments, strict=False)) | dict(keywords)
    for name, value in given.items():
        if name not in ABOUT or not _differs(model, name, value):
            continue
        is_read = name in named and reads_argument(cls.__init__, name)
        plays, init = f"{cls.__name__} plays {as_text(getattr(p, name))}", place_of(cls, "__init__")
        passed = f"{name}={name}" if name in named else "**kwargs"
        advice = f"{init} must pass {passed} on to super().__init__."
        if name in ADDED_NAMES and name not in model._received:
            if not is_read:
                model.notify_once(f"{name} {shown(value)} has no effect: {plays}. {advice}")
        elif is_read and name in model._received:
            model.notify_once(f"{name} is given as {shown(value)}, but by {init}, {plays}.")
        else:
            raise InputError(
                f"{name} cannot be {shown(value)}: {plays} whatever is given. {advice}"
            )


def _differs(model: "BaseModel", name: str, value: Any) -> bool:
    """Whether a value is played neither as `super().__init__` got it, nor after a `change`."""
    p = model.parameters
    if name == "strategies":  # a player class adds its own, so only their arrival can be told
        return value is not None and name not in model._received and would_change(p, name, value)
    if not would_change(p, name, value):
        return False
    return name not in model._received or model._received[name] != parse(name, value, p.strategies)


@functools.lru_cache(maxsize=32)
def _named_keywords(model_class: type | None) -> dict[str, inspect.Parameter]:
    """Of the classes from `model_class` up to ReputationModel, which a student may have edited."""
    named: dict[str, inspect.Parameter] = {}
    for each in model_class.__mro__ if model_class else ():
        if each.__module__.startswith(f"{__package__}."):
            break
        if "__init__" in vars(each):
            for name, about in inspect.signature(vars(each)["__init__"]).parameters.items():
                is_keyword = about.kind in (about.POSITIONAL_OR_KEYWORD, about.KEYWORD_ONLY)
                if is_keyword and name not in _BUILT_IN and about is not DOCUMENTED.get(name):
                    named.setdefault(name, about)
    return named
