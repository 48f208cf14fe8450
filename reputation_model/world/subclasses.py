"""The user's own classes: what they add, and whether what the user gives them arrives."""

import inspect
from collections.abc import Mapping
from typing import Any

from ..inputs.values import InputError, shown, unknown
from ..parameters import ABOUT, SYMBOLS, parse

_BUILT_IN = ("self", "player_class", "collect_players", "rng")


def own_keywords(model_class: type | None) -> dict[str, Any]:
    """The keywords that a model adds to the paper's, each with its default or else None."""
    return {
        name: None if each.default is each.empty else each.default
        for name, each in _named_keywords(model_class).items()
        if name not in ABOUT
    }


def build(model_class: type, keywords: Mapping[str, Any]) -> Any:
    """`model_class(**keywords)`, unless a keyword is misspelt, missing, or lost on the way."""
    title, named = model_class.__name__, _named_keywords(model_class)
    for name in keywords:
        if name not in (*ABOUT, *named, *_BUILT_IN):
            raise unknown(
                "parameter", name, [*ABOUT, *own_keywords(model_class)], SYMBOLS.get(name)
            )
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
    p = model.parameters
    for name in (keywords.keys() & ABOUT.keys()) - {*named, "strategies"}:
        value = keywords[name]
        if value is not None and parse(name, value, p.strategies) != getattr(p, name):
            raise InputError(
                f"{name} cannot be {shown(value)}: {title} plays {shown(getattr(p, name))} "
                "whatever is given. It must pass **kwargs on to super().__init__."
            )
    return model


def _named_keywords(model_class: type | None) -> dict[str, inspect.Parameter]:
    """Of the classes from `model_class` up to ReputationModel, which a student may have edited."""
    named: dict[str, inspect.Parameter] = {}
    for each in model_class.__mro__ if model_class else ():
        if each.__module__.startswith(f"{__package__}."):
            break
        if "__init__" in vars(each):
            for name, about in inspect.signature(vars(each)["__init__"]).parameters.items():
                is_keyword = about.kind in (about.POSITIONAL_OR_KEYWORD, about.KEYWORD_ONLY)
                if is_keyword and name not in _BUILT_IN:
                    named.setdefault(name, about)
    return named
