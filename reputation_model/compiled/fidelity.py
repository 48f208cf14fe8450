"""Whether the Mesa model is still the one that the compiled engine implements.

implements.json has a digest of each of the model's files, without comments, docstrings or layout.
After changing both engines alike, and with tests/test_run.py passing, record the new digests with
`python -m reputation_model.compiled.fidelity`.
"""

import ast
import functools
import hashlib
import inspect
import json
import os
import sys
from pathlib import Path
from typing import Any

from ..inputs import limits
from ..parameters import Parameters
from ..strategies import Declared, Function
from ..support.cache import numba_is_off

PACKAGE = Path(__file__).parents[1]
RECORD = Path(__file__).with_name("implements.json")
_STAGE = ("draws", "population", "private_records", "seating", "turns")
MODEL_FILES = (
    *("agents.py", "model.py", "strategies.py", "norms.py"),
    *(f"world/{name}.py" for name in _STAGE),
)

_loaded: dict[str, tuple[Any, str]] = {}  # each module's spec, and its digest when first met


def why_not(p: Parameters) -> str:
    """What stands in the way, as the end of 'The compiled engine cannot run …'."""
    if files := edited():
        return f"your edit of {', '.join(files)}: it has its own copy of the paper's rules"
    for each in p.strategies:
        if isinstance(each, Declared):
            return f"{each.name}: only its player_class can play it"
        if isinstance(each, Function) and p.memory > limits.TABLE_MEMORY:
            return f"{each.name} with memory {p.memory}: tables go up to {limits.TABLE_MEMORY}"
    return "anything while NUMBA_DISABLE_JIT is set" if numba_is_off() else ""


def edited() -> list[str]:
    """The model's files that differ, and methods that a script has replaced."""
    return [name for name, now in digests().items() if _recorded().get(name) != now] + _patched()


def saved_since_loaded() -> list[str]:
    """Files whose edit the agents cannot follow yet, as in a notebook with no autoreload."""
    return [name for name, now in digests().items() if _loaded.get(name, (None, now))[1] != now]


def fingerprint() -> str:
    return hashlib.sha256(json.dumps([digests(), _patched()]).encode()).hexdigest()[:16]


def digests() -> dict[str, str]:
    found = {}
    for name in MODEL_FILES:
        about = os.stat(path := os.path.join(PACKAGE, name))  # noqa: PTH116, PTH118 (faster)
        found[name] = _digest(path, about.st_mtime_ns, about.st_size)
        module = sys.modules.get(f"{PACKAGE.name}.{name.removesuffix('.py').replace('/', '.')}")
        if module and _loaded.get(name, (None,))[0] is not module.__spec__:  # new after a reload
            _loaded[name] = module.__spec__, found[name]
    return found


@functools.cache
def _recorded() -> dict[str, str]:
    return json.loads(RECORD.read_text("utf-8"))


@functools.lru_cache(maxsize=64)
def _digest(path: str, *version: int) -> str:
    return digest(Path(path).read_bytes())


def digest(source: bytes) -> str:
    """Of what Python source means."""
    try:
        meaning = _meaning(ast.parse(source))
    except (SyntaxError, ValueError):
        meaning = source  # importing it will say what is wrong
    return hashlib.sha256(ascii(meaning).encode()).hexdigest()[:16]


def _meaning(node: Any) -> Any:
    """Like `ast.dump`, but the same in every version of Python."""
    if isinstance(node, list):
        return [_meaning(each) for each in node if not _is_remark(each)]
    if isinstance(node, ast.Constant):
        return ascii(node.value)
    if isinstance(node, ast.AST):
        parts = ((name, _meaning(value)) for name, value in ast.iter_fields(node))
        return type(node).__name__, [(name, part) for name, part in parts if part]
    return node


def _is_remark(node: Any) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _patched() -> list[str]:
    """`Player.decide = mine` in a notebook is an edit too."""
    found = []
    for module, title in (("agents", "Player"), ("model", "ReputationModel")):
        home = f"{PACKAGE.name}.{module}"
        owner = getattr(sys.modules.get(home), title, None)
        for name, member in vars(owner).items() if owner else ():
            function = getattr(member, "fget", member)
            if inspect.isfunction(function):
                is_ours = function.__globals__["__name__"].startswith(f"{PACKAGE.name}.")
                found += [] if is_ours else [f"{title}.{name}"]
    return found


if __name__ == "__main__":
    RECORD.write_text(json.dumps(digests(), indent=1) + "\n", "utf-8")
