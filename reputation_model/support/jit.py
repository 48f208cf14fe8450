"""Numba as this package uses it: cached on disk, without the GIL, and never silently slow."""

import hashlib
import inspect
import itertools
import os
import pickle
import secrets
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import llvmlite
import numba
import numpy as np
from numba import types
from numba.core import bytecode, caching, compiler, serialize
from numba.core.runtime import rtsys
from numba.extending import overload_method, register_jitable

from .cache import cache_folder

_OPTIONS = (("error_model", "numpy"), ("no_cfunc_wrapper", True))
_KEPT_FILES, _KEPT_SECONDS = 300, 60 * 24 * 3600

# Numba tells functions of one name apart by a counter. If every process began it at 1, code from
# the cache could take the place of newer code, after a module is edited and reloaded.
bytecode.FunctionIdentity._unique_ids = itertools.count(secrets.randbits(48))


def compiled(function: Callable) -> Any:
    """For a function that Python calls. With NUMBA_DISABLE_JIT=1 it stays plain Python."""
    dispatcher: Any = numba.njit(nogil=True, **dict(_OPTIONS))(function)
    if dispatcher is not function:
        dispatcher._cache = _Cache(function)
    return dispatcher


def inner(function: Callable) -> Any:
    """For a function that only compiled code calls, and that makes no arrays: it compiles faster."""
    return register_jitable(_nrt=False, **dict(_OPTIONS))(function)


def inlined(function: Callable) -> Any:
    """Like `inner`, for a step within a loop. A whole loop is faster with the registers to itself."""
    return register_jitable(_nrt=False, forceinline=True, **dict(_OPTIONS))(function)


def inline_methods(example: type, *names: str) -> None:
    """Let compiled code call these methods, on any NamedTuple that has them as `example` does."""
    options = dict(_OPTIONS, _nrt=False, forceinline=True)
    for name in names:

        def find(self: Any, *args: Any, name: str = name) -> Any:
            return getattr(self.instance_class, name, None)

        find.__signature__ = inspect.signature(getattr(example, name))  # type: ignore[attr-defined]
        overload_method(types.BaseNamedTuple, name, jit_options=options, strict=False)(find)


class _Cache(caching.NullCache):
    """A file for each compiled function, named after all that went into it.

    Numba's own cache sees an edit only in the function's file, and shares an index between
    processes with no lock. Here a file appears whole or not at all, and one that is damaged or
    cannot be written only costs the time to compile.
    """

    is_announced = False

    def __init__(self, function: Callable) -> None:
        self.function = function

    def load_overload(self, signature: Any, context: Any) -> Any:
        path = self._path(signature, context.codegen())
        with suppress(OSError):
            checksum, data = (content := path.read_bytes())[:32], content[32:]
            if checksum == hashlib.sha256(data).digest():
                with suppress(OSError):
                    os.utime(path)  # still in use
                rtsys.initialize(context)  # Numba loads all of its compiler here, for a second
                return compiler.CompileResult._rebuild(context, *pickle.loads(data))
        if not _Cache.is_announced:
            _Cache.is_announced = True
            print(
                "Compiling for this machine: a few seconds, the first time only.", file=sys.stderr
            )
        return None

    def save_overload(self, signature: Any, result: Any) -> None:
        if result.library.has_dynamic_globals:  # it holds addresses in this process
            return
        path, data = self._path(signature, result.codegen), serialize.dumps(result._reduce())
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            draft = path.with_suffix(f".{secrets.token_hex(8)}")
            draft.write_bytes(hashlib.sha256(data).digest() + data)
            draft.replace(path)
            _tidy(path.parent)

    def _path(self, signature: Any, codegen: Any) -> Path:
        versions = sys.version, numba.__version__, llvmlite.__version__, np.__version__
        config: Any = numba.config
        settings = config.OPT, config.BOUNDSCHECK, config.LOOP_VECTORIZE, config.DEBUGINFO_DEFAULT
        code = list(_Reader().facts((self.function, compiled, *signature)))
        key = hashlib.sha256(repr((versions, settings, codegen.magic_tuple(), code)).encode())
        return cache_folder() / "compiled" / f"{self.function.__name__}-{key.hexdigest()[:32]}.bin"


class _Reader:
    """Finds all that compiled code can depend on, by following the names that it uses.

    It reads the code that is loaded, since a file may have changed after its import.
    """

    def __init__(self) -> None:
        self.seen: set[Any] = set()

    def facts(self, value: Any) -> Iterator[Any]:
        value = getattr(value, "py_func", None) or getattr(value, "_defn", value)  # undecorated
        if isinstance(value, tuple | types.BaseTuple):
            yield len(value)
            for each in (getattr(value, "instance_class", type(value)), *value):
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


def _tidy(folder: Path) -> None:
    """Remove what has not been used for long, and the folders of Numba's own cache."""
    newest_first = sorted(folder.iterdir(), key=lambda path: -path.stat().st_mtime)
    long_ago = time.time() - _KEPT_SECONDS
    for place, path in enumerate(newest_first):
        if place >= _KEPT_FILES or path.stat().st_mtime < long_ago:
            path.unlink(missing_ok=True)
    for old in folder.parent.glob("numba-" + "[0-9a-f]" * 12):
        if old.stat().st_mtime < long_ago:
            shutil.rmtree(old, ignore_errors=True)
