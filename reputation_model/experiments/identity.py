"""Digests that tell whether code has changed: the user's own, and this package's."""

import dis
import functools
import hashlib
import sys
import sysconfig
import types
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ..compiled import fidelity

_PACKAGE = Path(__file__).parents[1]
_NOT_IN_A_RUN = ("charts", "cli", "paper", "theory", "web")
_LIBRARIES = [
    str(_PACKAGE),
    *(sysconfig.get_path(each) for each in ("stdlib", "purelib", "platlib")),
]
_BOOKKEEPING = {
    *("__dict__", "__doc__", "__module__", "__weakref__", "__slotnames__", "_abc_impl"),
    *("__firstlineno__", "__static_attributes__", "__annotations__", "__annotations_cache__"),
    *("__annotate_func__", "__dataclass_fields__", "__dataclass_params__"),
}


def _sources() -> tuple[tuple[str, bytes], ...]:
    names = sorted(path.relative_to(_PACKAGE) for path in _PACKAGE.rglob("[!.]*.py"))
    played = (name for name in names if name.parts[0] not in _NOT_IN_A_RUN)
    return tuple(sorted((name.as_posix(), (_PACKAGE / name).read_bytes()) for name in played))


_LOADED = _sources()  # a file that is saved later is not the code that this process runs


def loaded_code() -> str:
    """Of this package's code that plays runs. Comments, layout and line ends do not count."""
    return _of_sources(_LOADED)


def saved_code() -> str:
    """The same, for a process that starts now."""
    return _of_sources(_sources())


@functools.lru_cache(maxsize=2)
def _of_sources(sources: tuple[tuple[str, bytes], ...]) -> str:
    return _sha256([(name, fidelity.digest(source)) for name, source in sources])


def digest(value: Any) -> str:
    """Of a function or a class: its instructions, and the user's code and data that they name.

    It needs no source file, so it works in a notebook. Comments and docstrings do not count.
    """
    return _sha256(_Walk().parts(value))


def own_modules(value: Any) -> set[types.ModuleType]:
    """The user's modules that this draws on, which a worker elsewhere cannot import."""
    walk = _Walk()
    walk.parts(value)
    return walk.modules


def is_library(path: Path) -> bool:
    """Whether a file is Python's, an installed library's or this package's, and not the user's."""
    return "site-packages" in path.parts or any(map(path.is_relative_to, _LIBRARIES))


def _sha256(parts: Any) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


class _Walk:
    def __init__(self) -> None:
        self.modules: set[types.ModuleType] = set()
        self.seen: dict[int, tuple[int, Any]] = {}  # the value too, so that its id is not reused

    def parts(self, value: Any) -> Any:
        """Nested lists of plain values, which are the same in every process."""
        if value is None or isinstance(value, int | float | complex | str):
            return repr(value)
        if isinstance(value, bytes | bytearray):
            return hashlib.sha256(value).hexdigest()
        if isinstance(value, tuple):
            return [self.parts(each) for each in value]
        if isinstance(value, set | frozenset):
            return sorted(ascii(self.parts(each)) for each in value)
        if isinstance(value, types.CodeType):
            steps = tuple(
                (
                    step.opname,
                    value.co_consts[step.arg or 0] if step.opcode in dis.hasconst else step.argval,
                )
                for step in dis.get_instructions(value)
            )
            return self.parts((value.co_varnames, value.co_exceptiontable, steps))
        if id(value) in self.seen:
            return ["again", self.seen[id(value)][0]]
        self.seen[id(value)] = len(self.seen), value
        return self.parts(self._contents(value))

    def _contents(self, value: Any) -> Any:
        if isinstance(value, list):
            return tuple(value)
        if isinstance(value, dict):
            return tuple(value.items())
        if type(value).__module__.startswith(("random", "numpy.random")):
            return type(value)  # a generator, whose state is no part of the code
        if isinstance(value, types.ModuleType):
            self._is_own(value.__name__)
            return value.__name__
        if isinstance(value, type | types.FunctionType) and not self._is_own(value.__module__):
            return value.__module__.partition(".")[0], value.__qualname__
        if isinstance(value, type):
            members = sorted(vars(value).keys() - _BOOKKEEPING)
            return value.__bases__, [(name, vars(value)[name]) for name in members]
        if isinstance(value, types.FunctionType):
            return tuple(self._function(value))
        # Properties, bound and static methods, and cached functions.
        wrapped = ("fget", "fset", "__func__", "__self__", "__wrapped__")
        if inner := [getattr(value, name) for name in wrapped if hasattr(type(value), name)]:
            return getattr(value, "__name__", ""), inner
        if isinstance(value, functools.cached_property):
            return value.func
        if "__wrapped__" in getattr(value, "__dict__", ()):
            return value.__wrapped__
        try:
            stored = value.__reduce_ex__(4)  # what pickle would store
        except Exception:  # such as an open file
            return type(value)
        return [_without_caches(part, type(value)) for part in stored]

    def _function(self, function: types.FunctionType) -> Iterator[Any]:
        yield function.__code__, function.__defaults__, function.__kwdefaults__
        for cell in function.__closure__ or ():
            if cell != types.CellType():  # a variable that has no value yet
                yield cell.cell_contents
        steps = list(_steps(function.__code__))
        for name in sorted({step.argval for step in steps if step.opname == "LOAD_GLOBAL"}):
            yield (value := function.__globals__.get(name))
            if isinstance(value, types.ModuleType) and self._is_own(value.__name__):
                attributes = {step.argval for step in steps if step.opcode in dis.hasname}
                yield [vars(value)[each] for each in sorted(attributes & vars(value).keys())]

    def _is_own(self, name: str | None) -> bool:
        module = sys.modules.get(name or "")
        if module is None or name == "__main__":
            return True
        if is_library(Path(getattr(module, "__file__", None) or _PACKAGE)):
            return False
        self.modules.add(module)
        return True


def _without_caches(state: Any, kind: type) -> Any:
    """Merely to read a networkx graph adds to its attributes."""
    if not isinstance(state, dict):
        return state
    return {
        name: value
        for name, value in state.items()
        if name != "__networkx_cache__"
        and not isinstance(getattr(kind, str(name), None), functools.cached_property)
    }


def _steps(code: types.CodeType) -> Iterator[dis.Instruction]:
    """With those of inner functions and comprehensions."""
    for step in dis.get_instructions(code):
        yield step
        if isinstance(step.argval, types.CodeType):
            yield from _steps(step.argval)
