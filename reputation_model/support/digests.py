"""Digests that tell whether code has changed. Comments, docstrings and layout never count.

`source_digest` reads the text of a file. The other two read loaded objects and follow the names
that those use, so they work in a notebook, and after a file has changed on disk.

Result folders store `user_code_digest`, so it must keep giving the same for the same code.
"""

import ast
import dis
import functools
import hashlib
import sys
import sysconfig
from collections.abc import Iterator
from pathlib import Path
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

from ..compatibility import released_wrapper

PACKAGE = Path(__file__).parents[1]
_LIBRARIES = [str(PACKAGE), *map(sysconfig.get_path, ("stdlib", "purelib", "platlib"))]
_BOOKKEEPING = {
    *("__dict__", "__doc__", "__module__", "__weakref__", "__slotnames__", "_abc_impl"),
    *("__firstlineno__", "__static_attributes__", "__annotations__", "__annotations_cache__"),
    *("__annotate_func__", "__dataclass_fields__", "__dataclass_params__"),
}


def source_digest(source: bytes) -> str:
    """The digest of a Python file's syntax tree. It is the same in every version of Python."""
    try:
        tree = _syntax(ast.parse(source))
    except (SyntaxError, ValueError):
        tree = source  # importing the file will say what is wrong
    return data_digest(tree)[:16]


def user_code_digest(value: object) -> str:
    """The digest of a function, a class or an object, and of the user's code and data it names."""
    return data_digest(_UserCode().parts(value))


def compiled_code_digest(*values: object) -> str:
    """The digest of functions, Numba types and constants, and of this package's code they reach."""
    return data_digest(_CompiledCode().parts(values))[:32]


def data_digest(data: object) -> str:
    """The SHA-256 of nested lists and tuples of numbers and text."""
    return hashlib.sha256(ascii(data).encode()).hexdigest()


def user_modules(value: object) -> set[ModuleType]:
    """The user's modules that a value depends on, which a worker elsewhere cannot import."""
    walk = _UserCode()
    walk.parts(value)
    return walk.modules


def is_library(path: Path) -> bool:
    """Whether a file is Python's, an installed library's or this package's, and not the user's."""
    return "site-packages" in path.parts or any(map(path.is_relative_to, _LIBRARIES))


def _syntax(node: object) -> object:
    """Like `ast.dump`, without docstrings and without the empty fields of newer Pythons."""
    if isinstance(node, list):
        return [_syntax(each) for each in node if not _is_docstring(each)]
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if isinstance(node, ast.AST):
        parts = ((name, _syntax(value)) for name, value in ast.iter_fields(node))
        return type(node).__name__, [(name, part) for name, part in parts if part]
    return node


def _is_docstring(node: object) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


class _Walk:
    """Turns an object, and all that it reaches, into data that is the same in every process."""

    def __init__(self) -> None:
        self.seen: dict[int, tuple[int, object]] = {}  # holds the value, so its id is not reused

    def parts(self, value: object) -> object:
        if value is None or isinstance(value, int | float | complex | str):
            return repr(value)
        if isinstance(value, bytes | bytearray):
            return hashlib.sha256(value).hexdigest()
        if isinstance(value, tuple):
            return [self.parts(each) for each in self.members(value)]
        if isinstance(value, set | frozenset):
            return sorted(ascii(self.parts(each)) for each in value)
        if isinstance(value, CodeType):
            steps = tuple(
                (s.opname, value.co_consts[s.arg or 0] if s.opcode in dis.hasconst else s.argval)
                for s in dis.get_instructions(value)
            )
            return self.parts((value.co_varnames, value.co_exceptiontable, steps))
        if id(value) in self.seen:
            return ["again", self.seen[id(value)][0]]
        self.seen[id(value)] = len(self.seen), value
        return self.parts(self.contents(value))

    def members(self, value: tuple) -> tuple:
        """What counts of a tuple."""
        return value

    def contents(self, value: Any) -> object:
        """What counts of any other object."""
        raise NotImplementedError


class _UserCode(_Walk):
    """Follows the user's code and data. A library's function or class counts only by its name."""

    def __init__(self) -> None:
        super().__init__()
        self.modules: set[ModuleType] = set()

    def contents(self, value: Any) -> object:
        if isinstance(value, list):
            return tuple(value)
        if isinstance(value, dict):
            return tuple(value.items())
        if type(value).__module__.startswith(("random", "numpy.random")):
            return type(value)  # a generator's state is no part of the code
        if isinstance(value, ModuleType):
            self._is_users(value.__name__)
            return value.__name__
        if isinstance(value, type | FunctionType) and not self._is_users(value.__module__):
            return value.__module__.partition(".")[0], value.__qualname__
        if isinstance(value, type):
            members = sorted(vars(value).keys() - _BOOKKEEPING)
            return value.__bases__, [(name, vars(value)[name]) for name in members]
        if isinstance(value, FunctionType):
            is_ours = _is_ours(value.__globals__.get("__name__", ""))
            if is_ours and hasattr(value, "__wrapped__"):
                return released_wrapper(value)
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
            pickled = value.__reduce_ex__(4)
        except Exception:  # it cannot be pickled, as an open file cannot
            return type(value)
        return [_without_caches(part, type(value)) for part in pickled]

    def _function(self, function: FunctionType) -> Iterator[object]:
        yield function.__code__, function.__defaults__, function.__kwdefaults__
        for cell in function.__closure__ or ():
            if cell != CellType():  # an empty cell is a variable that has no value yet
                yield cell.cell_contents
        steps = [s for code in _nested(function.__code__) for s in dis.get_instructions(code)]
        for name in sorted({step.argval for step in steps if step.opname == "LOAD_GLOBAL"}):
            yield (value := function.__globals__.get(name))
            if isinstance(value, ModuleType) and self._is_users(value.__name__):
                attributes = {step.argval for step in steps if step.opcode in dis.hasname}
                yield [vars(value)[each] for each in sorted(attributes & vars(value).keys())]

    def _is_users(self, name: str | None) -> bool:
        """Whether a module is the user's. If so, it is added to `modules`."""
        module = sys.modules.get(name or "")
        if module is None or name == "__main__":
            return True
        if is_library(Path(getattr(module, "__file__", None) or PACKAGE)):
            return False
        self.modules.add(module)
        return True


class _CompiledCode(_Walk):
    """Follows this package's code, and the constants that Numba builds into compiled code.

    It runs whenever compiled code is loaded, so it takes bytecode whole, which is faster.
    """

    def members(self, value: tuple) -> tuple:
        return value if type(value) is tuple else (type(value), *value)

    def contents(self, value: Any) -> object:
        import numpy as np
        from numba import types

        if function := getattr(value, "py_func", None) or getattr(value, "_defn", None):
            return function  # without Numba's decorator
        if isinstance(value, types.BaseTuple):
            return getattr(value, "instance_class", type(value)), *value.types
        if isinstance(value, types.Type):
            return str(value), type(value)
        if isinstance(value, np.ndarray | np.generic):
            return str(value.dtype), value.shape, value.tobytes()
        name = getattr(value, "__name__", type(value).__name__)
        if not isinstance(value, FunctionType | type) or not _is_ours(value.__module__):
            return name
        if isinstance(value, FunctionType):
            cells = tuple(cell.cell_contents for cell in value.__closure__ or ())
            return value.__module__, name, value.__defaults__, cells, *self._function(value)
        members = [each for each in vars(value).values() if isinstance(each, FunctionType)]
        if issubclass(value, types.Type):  # the rest of its module tells Numba how to use it
            module = vars(sys.modules[value.__module__])
            members += [module[name] for name in module if not name.startswith("__")]
        return value.__module__, name, getattr(value, "_fields", ()), *members

    def _function(self, function: FunctionType) -> Iterator[object]:
        for code in _nested(function.__code__):
            yield code.co_code, code.co_names, code.co_varnames, code.co_exceptiontable
            constants = (each for each in code.co_consts if not isinstance(each, CodeType))
            yield tuple(None if each == function.__doc__ else each for each in constants)
            spaces = [function.__globals__]
            for space in spaces:  # grows, so that `module.name` is followed too
                for value in (space[name] for name in code.co_names if name in space):
                    yield value
                    is_module = isinstance(value, ModuleType) and _is_ours(value.__name__)
                    if is_module and all(vars(value) is not known for known in spaces):
                        spaces.append(vars(value))


def _is_ours(module: str) -> bool:
    return module.partition(".")[0] == __name__.partition(".")[0]


def _nested(code: CodeType) -> Iterator[CodeType]:
    """A function's code, and that of its inner functions and comprehensions."""
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _nested(constant)


def _without_caches(state: object, kind: type) -> object:
    """An object's attributes, except those that reading it adds, as it does to a networkx graph."""
    if not isinstance(state, dict):
        return state
    return {
        name: value
        for name, value in state.items()
        if name != "__networkx_cache__"
        and not isinstance(getattr(kind, str(name), None), functools.cached_property)
    }
