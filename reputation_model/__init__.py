"""Memory, intolerance and second-order reputation in a spatial donation game.

An independent implementation of Xia, Gracia-Lázaro and Moreno, Chaos 30, 063122 (2020).
The names in `__all__`, here and in `charts` and `theory`, are the public API. The rest may change.
"""

import importlib
from typing import TYPE_CHECKING, Any

from .compatibility import find_moved_modules

if TYPE_CHECKING:
    from . import charts, theory
    from .agents import Player
    from .compiled_model import CompiledModel
    from .experiments.invasion.analysis import invasion
    from .experiments.sweeps import sweep
    from .inputs.networks.files import read_network
    from .inputs.values import InputError
    from .model import ReputationModel
    from .run import Run, simulate
    from .web.plugging import make_app

__version__ = "3.0.0"
__all__ = [
    "CompiledModel",
    "InputError",
    "Player",
    "ReputationModel",
    "Run",
    "charts",
    "invasion",
    "make_app",
    "read_network",
    "simulate",
    "sweep",
    "theory",
]

# Imported on first use: Mesa, Numba and Altair take seconds, and `--help` needs none of them.
_HOMES = {
    "CompiledModel": "compiled_model",
    "InputError": "inputs.values",
    "Player": "agents",
    "ReputationModel": "model",
    "Run": "run",
    "invasion": "experiments.invasion.analysis",
    "make_app": "web.plugging",
    "read_network": "inputs.networks.files",
    "simulate": "run",
    "sweep": "experiments.sweeps",
}

find_moved_modules()


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)
    if name in __all__:
        return importlib.import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
