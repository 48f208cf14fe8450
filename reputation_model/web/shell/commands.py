"""Commands from the browser: `{"name": "step", "with": {...}}` calls the method `on_step(...)`.

The arguments are checked against the method's annotations first.
"""

import functools
import inspect
import logging
from collections.abc import Callable
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin, get_type_hints

from ...inputs.values import InputError, notices_to, shown
from .error_text import describe_error

Reply = dict[str, Any]  # the parts of the page's state that have changed

_TYPE_NAMES = {
    str: "text",
    int: "a whole number",
    float: "a number",
    bool: "true or false",
    NoneType: "nothing",
    list: "a list",
    tuple: "a list",
    dict: "names with values",
}


@functools.cache
def commands_of(kind: type) -> dict[str, tuple[inspect.Signature, dict[str, object]]]:
    """Return the signature and the annotations of each of a class's commands."""
    return {
        name.removeprefix("on_"): (inspect.signature(method), get_type_hints(method))
        for name, method in inspect.getmembers(kind, inspect.isfunction)
        if name.startswith("on_")
    }


def call(target: object, name: str, arguments: dict[str, Any]) -> Reply:
    """Call the target's method for a command, or raise InputError if it cannot take this one."""
    kind: type = type(target)
    try:
        signature, annotations = commands_of(kind)[name]
    except (KeyError, TypeError):
        raise InputError(f"This page has no command {shown(name)}.") from None
    try:
        signature.bind(target, **arguments)
    except TypeError:
        names = ", ".join(list(signature.parameters)[1:]) or "nothing"
        raise InputError(f"{name} cannot take {shown(arguments)}: it takes {names}.") from None
    for key, value in arguments.items():
        conform(key, value, annotations.get(key, object))
    return getattr(target, f"on_{name}")(**arguments)


def conform(name: str, value: object, annotation: object) -> Any:
    """Return a JSON value that has the annotation's shape, or raise InputError."""
    if not _fits(value, annotation):
        raise InputError(f"{name} cannot be {shown(value)}: it must be {_describe(annotation)}.")
    return value


def _fits(value: Any, annotation: object) -> bool:
    kind, parts = get_origin(annotation) or annotation, get_args(annotation)
    if kind in (Union, UnionType):
        return any(_fits(value, part) for part in parts)
    if kind is tuple:
        is_list = type(value) is list and len(value) == len(parts)
        return is_list and all(map(_fits, value, parts))
    if type(value) is not kind:
        return kind in (Any, object) or (kind is float and type(value) is int)
    members = value.values() if kind is dict else value
    return not parts or all(_fits(member, parts[-1]) for member in members)


def _describe(annotation: Any) -> str:
    kind, parts = get_origin(annotation) or annotation, get_args(annotation)
    if kind in (Union, UnionType):
        return " or ".join(map(_describe, parts))
    if kind is tuple:
        return f"a list of {' and '.join(map(_describe, parts))}"
    each = f", each {_describe(parts[-1])}" if parts and parts[-1] not in (Any, object) else ""
    return _TYPE_NAMES[kind] + each


def reply_or_error(act: Callable[[], Reply]) -> Reply:
    """Return the reply of `act` with any notices, or a one-line error if it raises."""
    notices: list[str] = []
    try:
        with notices_to(notices.append):
            reply = act()
    except InputError as error:
        reply = {"error": str(error), "failed": True}
    except (Exception, SystemExit) as error:  # most likely in a model that someone is changing
        logging.getLogger(__name__).error("A page's command failed.", exc_info=error)
        reply = {"error": describe_error(error), "failed": True}
    return reply | ({"notice": " ".join(dict.fromkeys(notices))} if notices else {})
