"""Whether the Mesa model is still the one that the compiled engine implements.

implements.json has a digest of each of the model's files, without comments, docstrings or layout.
After changing both engines alike, and with tests/test_run.py passing, record the new digests with
`python -m reputation_model.world.edit_detection`.
"""

import ast
import functools
import hashlib
import json
import os
import sys
from pathlib import Path
from typing import Any

from ..support.digests import PACKAGE, source_digest

RECORD = Path(__file__).with_name("implements.json")
_PAPER = ("agents", "model", "strategies", "norms", "actions")
_AROUND_IT = (
    "answers",
    "base_model",
    "draws",
    "imitation",
    "luck",
    "private_records",
    "space",
    "turns",
)
MODEL_FILES = (
    *(f"{name}.py" for name in _PAPER),
    *(f"mesa_engine/{name}.py" for name in _AROUND_IT),
)
_NOT_A_LITERAL = object()

_loaded: dict[str, tuple[Any, str]] = {}  # each module's spec, and its digest when first met


def edited() -> list[str]:
    """The model's files that differ, and the names in them that a script has replaced."""
    return [*(name for name, now in digests().items() if _recorded().get(name) != now), *patches()]


def saved_since_loaded() -> list[str]:
    """Files whose edit the agents cannot follow yet, as in a notebook with no autoreload."""
    return [name for name, now in digests().items() if _loaded.get(name, (None, now))[1] != now]


def fingerprint() -> str:
    return hashlib.sha256(json.dumps([digests(), list(patches())]).encode()).hexdigest()[:16]


def digests() -> dict[str, str]:
    found = {}
    for name in MODEL_FILES:
        found[name] = _digest(PACKAGE, name, *_version(name))
        module = sys.modules.get(f"{PACKAGE.name}.{name.removesuffix('.py').replace('/', '.')}")
        if module and _loaded.get(name, (None,))[0] is not module.__spec__:  # new after a reload
            _loaded[name] = module.__spec__, found[name]
    return found


@functools.cache
def _recorded() -> dict[str, str]:
    return json.loads(RECORD.read_text("utf-8"))


@functools.lru_cache(maxsize=64)
def _digest(package: Path, name: str, *version: int) -> str:
    return source_digest((package / name).read_bytes())


def _version(name: str) -> tuple[int, int]:
    about = os.stat(os.path.join(PACKAGE, name))  # noqa: PTH116, PTH118 (faster than pathlib)
    return about.st_mtime_ns, about.st_size


def patches() -> dict[str, Any]:
    """What a script has put into the model's classes and modules, as in `Player.decide = mine`."""
    modules = [sys.modules.get(f"{PACKAGE.name}.{name}") for name in _PAPER]
    if modules != _seen["modules"] or any(now != then for now, then in _seen["contents"]):
        _seen.update(modules=modules, contents=[], patches={})  # it is asked often, so it is kept
        for name, module in zip(_PAPER, modules, strict=True):
            if module:
                _find_patches(name, module, _statements(name, *_version(f"{name}.py")))
    return dict(_seen["patches"])


_seen: dict[str, Any] = {"modules": None}


def _find_patches(title: str, owner: Any, statements: list[ast.stmt]) -> None:
    """Compare what a module or a class holds now with the statements that made it."""
    _seen["contents"].append((now := vars(owner), dict(now)))
    defined = {name: each for each in statements for name in _names(each)}
    for name, value in now.items():
        statement = defined.get(name)
        if isinstance(statement, ast.ClassDef) and _is_ours(value):
            _find_patches(name, value, statement.body)
            continue
        if statement is None:
            is_added = isinstance(owner, type) and not name.startswith("_")
            is_patch = is_added and name not in _in_every_subclass(owner.__bases__)
        elif (literal := _literal(statement)) is not _NOT_A_LITERAL:
            is_patch = literal != value
            if isinstance(value, dict):
                _seen["contents"].append((value, dict(value)))
        else:
            is_code = (
                isinstance(statement, ast.FunctionDef | ast.ClassDef) or name == "player_class"
            )
            is_patch = is_code and not _is_ours(value)
        if is_patch:
            _seen["patches"][f"{title}.{name}"] = value


def _in_every_subclass(bases: tuple[type, ...]) -> set[str]:
    """The attributes that these bases give a subclass, as Mesa 3.5's give `observables`."""
    return set(vars(type("Empty", bases, {})))


@functools.lru_cache(maxsize=len(_PAPER))
def _statements(module: str, *version: int) -> list[ast.stmt]:
    try:
        return ast.parse((PACKAGE / f"{module}.py").read_bytes()).body
    except (SyntaxError, ValueError):  # it counts as an edited file
        return []


def _names(statement: ast.stmt) -> list[str]:
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return [statement.name]
    targets = getattr(statement, "targets", None) or [getattr(statement, "target", None)]
    return [target.id for target in targets if isinstance(target, ast.Name)]


def _literal(statement: ast.stmt) -> object:
    try:
        return ast.literal_eval(statement.value)  # type: ignore[attr-defined]
    except (AttributeError, ValueError):
        return _NOT_A_LITERAL


def _is_ours(value: Any) -> bool:
    """Whether a class, a property or a function, cached or not, was written in this package."""
    value = getattr(value, "fget", value)
    if not hasattr(value, "__globals__"):
        value = getattr(value, "__wrapped__", value)
    module = (
        value.__module__
        if isinstance(value, type)
        else getattr(value, "__globals__", {}).get("__name__", "")
    )
    return module.startswith(f"{PACKAGE.name}.")


if __name__ == "__main__":
    RECORD.write_text(json.dumps(digests(), indent=1) + "\n", "utf-8")
