"""The keys of an experiment, and the files that their values name."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ...inputs.values import slug
from ...parameters import ABOUT, TOPOLOGIES, full_name

AXES = [name for name in ABOUT if name != "seed"]
SETTINGS = {
    "generations": "Generations in a run. Default: 2000.",
    "average_last": "How many last generations to average. Default: the last tenth.",
    "runs": "Runs of each cell. Default: 20.",
    "seed": "Run k uses seed + k, from k = 0. Default: 1.",
    "series_every": "Also keep the outputs of every Nth generation, in series.csv.",
}
CLASSES = ("player_class", "model_class")
OTHER_KEYS = [*SETTINGS, "points", "engine", *CLASSES]


def key_name(key: str, own: Iterable[str] = (), columns: Sequence[str] = ()) -> str:
    """The name for a key as people type it. A model's own `c` is not the paper's symbol."""
    own = list(own)
    if key in own:
        return key
    if slug(key) in ("model", "player"):  # as on the command line
        return f"{slug(key)}_class"
    return full_name(key, [*OTHER_KEYS, *own], columns)


def beside(folder: Path, name: Any) -> Any:
    """A file that another file names."""
    return folder / name.replace("\\", "/") if isinstance(name, str) else name


def network_beside(folder: Path, topology: Any) -> Any:
    if isinstance(topology, Mapping):
        return {
            slug(key): beside(folder, value) if slug(key) == "file" else value
            for key, value in topology.items()
        }
    is_built_in = isinstance(topology, str) and slug(topology) in TOPOLOGIES
    return topology if is_built_in else beside(folder, topology)
