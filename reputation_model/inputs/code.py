"""The user's own code: loading it from a file, and questioning a function before it is trusted."""

import hashlib
import importlib.util
import itertools
import numbers
import os
import re
import sys
import traceback
from collections.abc import Callable, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

from .values import InputError, shown, unknown

_PLACE = re.compile(r"(.+\.py):(\w+)", re.IGNORECASE)
_LEAST_CALLS = 500  # so that a function that tosses a coin is caught even when M = 1


def names_code(text: Any) -> bool:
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


def chances(name: str, function: Callable, records: Sequence[tuple], least_calls: int = 0) -> list:
    """A strategy's chance of giving for each record, asked at least twice and in both orders."""
    answers = [_chance(name, function, record) for record in records]
    again = itertools.cycle(list(zip(records, answers, strict=True))[::-1])
    for record, first in itertools.islice(again, max(len(records), least_calls)):
        if (second := _chance(name, function, record)) != first:
            raise InputError(
                f"The strategy {name} answered {first:g} and then {second:g} for the record "
                f"{record}. It must depend on the record alone: return a probability for luck, "
                "or subclass Player for a state of its own."
            )
    return answers


def tabulate(name: str, function: Callable, actions: Sequence[str], memory: int) -> list:
    records = list(itertools.product(actions, repeat=memory))
    return chances(name, function, records, _LEAST_CALLS)


def _chance(name: str, function: Callable, record: tuple) -> float:
    try:
        answer = function(record)
    except Exception as error:
        raise InputError(
            f"The strategy {name} failed on the record {record}. {described(error)}"
        ) from error
    number = answer.item() if getattr(answer, "shape", None) == () else answer  # NumPy's scalars
    if not isinstance(number, numbers.Real) or number < 0 or not number <= 1:
        raise InputError(
            f"The strategy {name} returned {shown(answer)} for the record {record}: "
            "it must return True, False or a probability from 0 to 1."
        )
    return float(number)
