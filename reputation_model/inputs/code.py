"""The user's own code: loading it from a file, and checking what a function returns."""

import hashlib
import importlib.util
import inspect
import numbers
import os
import re
import sys
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from .values import InputError, shown, unknown, users_frame

_PLACE = re.compile(r"(.+\.py):(\w+)", re.IGNORECASE)
_LEAST_CALLS = 500  # so that a function that tosses a coin is caught even when M = 1


def names_code(text: object) -> bool:
    return isinstance(text, str) and bool(_PLACE.fullmatch(text.strip()))


def load(place: str, folder: str | os.PathLike = ".") -> Any:
    """Run the file in 'mine.py:name', and return what it calls `name`."""
    if not (found := _PLACE.fullmatch(place.strip())):
        raise InputError(f"Cannot load {shown(place)}: write a file and a name, as mine.py:name.")
    module = _module(Path(folder, found[1].replace("\\", "/")))
    if not hasattr(module, found[2]):
        own = [name for name, each in vars(module).items() if callable(each)]
        raise unknown(f"name in {found[1]},", found[2], own)
    return getattr(module, found[2])


def _module(path: Path) -> ModuleType:
    """Each version of a file runs once."""
    import cloudpickle

    try:
        source = path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    name = "_own_" + hashlib.sha256(os.fsencode(path.resolve()) + source).hexdigest()[:16]
    if name in sys.modules:
        return sys.modules[name]
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(path.resolve())
    if (beside := str(path.resolve().parent)) not in sys.path:
        sys.path.append(beside)  # for the files that it imports, now or as it runs
    try:
        exec(compile(importlib.util.decode_source(source), module.__file__, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        del sys.modules[name]
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == module.__file__]
        line = lines[-1] if lines else getattr(error, "lineno", 1)
        raise InputError(f"{path.name}, line {line}: {described(error)}") from None
    cloudpickle.register_pickle_by_value(module)  # workers have no such file
    return module


def described(error: BaseException) -> str:
    return f"{type(error).__name__}: {' '.join(str(error).split())[:200]}"


def line_of(code: CodeType, line: int | None = None) -> str:
    """A place in the user's code, as a message names it. By default, where a function begins."""
    return f"{Path(code.co_filename).name}, line {line or code.co_firstlineno}"


def users_line() -> str:
    """The line of the user's code that is running now."""
    frame, _ = users_frame()
    return line_of(frame.f_code, frame.f_lineno)


def named_functions(given: Iterable, field: str) -> list[tuple[str, Any]]:
    """Return (name, item) for a list's items. Only those in a mapping have a name, others ''."""
    pairs = []
    for each in [given] if isinstance(given, Mapping) else given:
        if not isinstance(each, Mapping):
            pairs.append(("", each))
            continue
        for name, value in each.items():
            if not isinstance(name, str) or not re.fullmatch(r"[^,=\s][^,=\n]{0,79}", name):
                raise InputError(
                    f"{field} cannot use the name {shown(name)}: it must be text of at most 80 "
                    "characters, with no comma and no equals sign."
                )
            pairs.append((name.strip(), value))
    return pairs


def required_arguments(function: Callable) -> int:
    """How many of a function's positional parameters have no default."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):  # some functions written in C have no signature
        return 1
    return sum(p.default is p.empty and p.kind < p.VAR_POSITIONAL for p in parameters)


def as_number(answer: object) -> float | None:
    """What the user's code returned as a float, or None if it is no number."""
    if type(answer) in (bool, float, int):  # the usual kinds, first because it is faster
        return float(answer)  # type: ignore[arg-type]
    if getattr(answer, "shape", None) == () and hasattr(answer, "item"):  # NumPy's scalars
        answer = answer.item()
    return float(answer) if isinstance(answer, numbers.Real) else None


def chances(
    name: str, function: Callable, questions: Sequence[tuple], least_calls: int = 0
) -> list[float]:
    """A strategy's chance of giving for each tuple of arguments, asked twice and in both orders."""
    answers = [_chance(name, function, records) for records in questions]
    for step in range(max(len(questions), least_calls)):
        place = -1 - step % len(questions)
        if (second := _chance(name, function, questions[place])) != answers[place]:
            raise InputError(
                f"The strategy {name} answered {answers[place]:g} and then {second:g} for "
                f"{_question(questions[place])}. It must depend on the record alone: return a "
                "probability for luck, or subclass Player for a state of its own."
            )
    return answers


def tabulate(name: str, function: Callable, questions: Iterable[tuple]) -> list[float]:
    return chances(name, function, list(questions), _LEAST_CALLS)


def _chance(name: str, function: Callable, records: tuple) -> float:
    try:
        answer = function(*records)
    except Exception as error:
        raise InputError(
            f"The strategy {name} failed on {_question(records)}. {described(error)}"
        ) from error
    number = as_number(answer)
    if number is None or not 0 <= number <= 1:
        raise InputError(
            f"The strategy {name} returned {shown(answer)} for {_question(records)}: "
            "it must return True, False or a probability from 0 to 1."
        )
    return number


def _question(records: tuple) -> str:
    return " and its own memory ".join([f"the record {records[0]}", *map(str, records[1:])])
