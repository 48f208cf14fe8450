"""A digest of all that compiled code can depend on, found by following the names that it uses.

It reads the code that is loaded, since a file may have changed after its import. Comments,
docstrings, line numbers and whatever the code does not reach leave it as it is.
"""

import hashlib
import sys
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
from numba import types


def digest(*values: Any) -> str:
    """Of functions, Numba types and constants, and of this package's code that they reach."""
    return hashlib.sha256(repr(list(_Reader().facts(values))).encode()).hexdigest()[:32]


class _Reader:
    def __init__(self) -> None:
        self.seen: set[Any] = set()

    def facts(self, value: Any) -> Iterator[Any]:
        value = getattr(value, "py_func", None) or getattr(value, "_defn", value)  # undecorated
        if isinstance(value, tuple | types.BaseTuple):
            members: Any = value
            yield len(members)
            for each in (getattr(value, "instance_class", type(value)), *members):
                yield from self.facts(each)
        elif isinstance(value, types.Type):
            yield str(value)
            yield from self.facts(type(value))
        elif isinstance(value, np.ndarray):
            yield str(value.dtype), value.shape, value.tobytes()
        elif isinstance(value, frozenset):
            yield sorted(map(repr, value))
        elif isinstance(value, str | bytes | int | float | np.generic | None):
            yield value
        else:
            yield getattr(value, "__name__", type(value).__name__)
            if isinstance(value, FunctionType | type) and _is_ours(value.__module__):
                yield from self._definition(value)

    def _definition(self, value: Any) -> Iterator[Any]:
        yield value.__module__
        if value in self.seen:
            return
        self.seen.add(value)
        if isinstance(value, FunctionType):
            yield from self._code(value.__code__, value)
            cells = tuple(cell.cell_contents for cell in value.__closure__ or ())
            yield from self.facts((value.__defaults__, cells))
            return
        methods = tuple(each for each in vars(value).values() if isinstance(each, FunctionType))
        yield from self.facts((getattr(value, "_fields", ()), methods))
        if issubclass(value, types.Type):  # its module teaches Numba what to do with it
            module = vars(sys.modules[value.__module__])
            yield from self.facts(tuple(module[name] for name in module if name[:2] != "__"))

    def _code(self, code: CodeType, function: FunctionType) -> Iterator[Any]:
        yield code.co_code, code.co_names, code.co_varnames, code.co_exceptiontable
        for constant in code.co_consts:
            if isinstance(constant, CodeType):
                yield from self._code(constant, function)
            else:
                yield from self.facts(None if constant == function.__doc__ else constant)
        spaces = [function.__globals__]
        for space in spaces:
            for value in (space[name] for name in code.co_names if name in space):
                yield from self.facts(value)
                is_module = isinstance(value, ModuleType) and _is_ours(value.__name__)
                if is_module and all(vars(value) is not known for known in spaces):
                    spaces.append(vars(value))


def _is_ours(module: str) -> bool:
    return module.partition(".")[0] == __name__.partition(".")[0]
