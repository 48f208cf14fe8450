"""The keys of an experiment, and the files that their values name."""

from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

from ...inputs.values import InputError, slug
from ...parameters import ABOUT, TOPOLOGIES, full_name

AXES = [name for name in ABOUT if name != "seed"]
GENERATIONS, RUNS, SEED = 2000, 20, 1  # the defaults
SETTINGS = {
    "generations": f"Generations in a run. Default: {GENERATIONS}.",
    "average_last": "How many last generations to average. Default: the last tenth.",
    "runs": f"Runs of each cell. Default: {RUNS}.",
    "seed": f"Run k uses seed + k, from k = 0. Default: {SEED}.",
    "series_every": "Also keep the outputs of every Nth generation, in series.csv.",
}
CLASSES = ("player_class", "model_class")
OTHER_KEYS = [*SETTINGS, "points", "outputs", "engine", *CLASSES]


def key_name(key: str, more: Collection[str] = (), columns: Sequence[str] = ()) -> str:
    """Return the full name of a key as people type it.

    `more` are further keys, such as a model's own. Its own `c` comes before the paper's symbol.
    For a table's heading, an error offers the `columns` that there may be.
    """
    if key in more:
        return key
    if slug(key) in ("model", "player"):  # as on the command line
        return f"{slug(key)}_class"
    if slug(key) == "selection" and "selection" not in more:
        raise InputError("selection is not for a sweep: use `invasion`, or give noise.")
    return full_name(key, [*OTHER_KEYS, *more], columns)


def beside(folder: Path, name: object) -> object:
    """A file that another file names is looked for in that file's folder."""
    return folder / name.replace("\\", "/") if isinstance(name, str) else name


def network_beside(folder: Path, topology: object) -> object:
    if isinstance(topology, Mapping):
        return {
            slug(key): beside(folder, value) if slug(key) == "file" else value
            for key, value in topology.items()
        }
    is_built_in = isinstance(topology, str) and slug(topology) in TOPOLOGIES
    return topology if is_built_in else beside(folder, topology)
