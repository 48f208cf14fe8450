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
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba import types
from numba.core import bytecode, caching, compiler, serialize
from numba.core.runtime import rtsys
from numba.extending import overload_method, register_jitable

from .cache import cache_folder
from .digests import compiled_code_digest

_OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True}
_KEPT_FILES, _KEPT_SECONDS = 300, 60 * 24 * 3600

# Numba tells functions of one name apart by a counter. If every process began it at 1, code from
# the cache could take the place of newer code, after a module is edited and reloaded.
bytecode.FunctionIdentity._unique_ids = itertools.count(secrets.randbits(48))


def compiled(function: Callable) -> Any:
    """For a function that Python calls. With NUMBA_DISABLE_JIT=1 it stays plain Python."""
    dispatcher: Any = numba.njit(nogil=True, **_OPTIONS)(function)
    if dispatcher is not function:
        dispatcher._cache = _Cache(function)
    return dispatcher


def inner(function: Callable) -> Any:
    """For a function that only compiled code calls, and that makes no arrays. It compiles fast."""
    return register_jitable(_nrt=False, **_OPTIONS)(function)


def inlined(function: Callable) -> Any:
    """Like `inner`, for a step within a loop. It is compiled into its caller."""
    return register_jitable(_nrt=False, forceinline=True, **_OPTIONS)(function)


def inline_methods(example: type, *names: str) -> None:
    """Let compiled code call these methods, on any NamedTuple that has them as `example` does."""
    options: Any = {"jit_options": dict(_OPTIONS, _nrt=False, forceinline=True), "strict": False}
    for name in names:

        def find(self: Any, *args: Any, name: str = name) -> Any:
            return getattr(self.instance_class, name, None)

        find.__signature__ = inspect.signature(getattr(example, name))  # type: ignore[attr-defined]
        overload_method(types.BaseNamedTuple, name, **options)(find)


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
                rtsys.initialize(context)  # all that loading needs: the compiler takes a second
                result = compiler.CompileResult._rebuild(context, *pickle.loads(data))
                if result.signature.args == tuple(signature):  # a reload makes classes anew
                    return result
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
        settings = str((config.OPT, config.BOUNDSCHECK, config.LOOP_VECTORIZE, _OPTIONS))
        key = compiled_code_digest(
            versions, settings, codegen.magic_tuple(), self.function, *signature
        )
        return cache_folder() / "compiled" / f"{self.function.__name__}-{key}.bin"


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
