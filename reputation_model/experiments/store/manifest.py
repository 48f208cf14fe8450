"""An experiment as plain data: what manifest.json holds, and all that reading results needs."""

import hashlib
import itertools
import json
import platform
from importlib.metadata import version
from pathlib import Path
from typing import Any

import pandas as pd

from ...inputs import limits
from ...inputs.text import read_text
from ...inputs.values import InputError, Whole, read, shown
from ...parameters import DEFAULTS, Parameters, parse
from ...strategies import Function
from ...support.digests import user_code_digest
from ..spec.axes import POINT, all_plain, combinations, plain
from ..spec.experiment import Experiment, count_cells
from ..spec.keys import AXES, SETTINGS
from . import migrate_format1

Description = dict[str, Any]

FORMAT_VERSION = 2
_PACKAGES = ("reputation-model", "mesa", "numba", "numpy", "pandas")


def describe(experiment: Experiment) -> Description:
    """The user's networks, functions and classes appear as their names and digests."""
    cells, outputs = experiment.played
    first, model = cells[0], experiment.model
    topologies = {p.topology for p in cells} | {
        *(experiment.values | experiment.points)["topology"]
    }
    networks = sorted((each for each in topologies if not isinstance(each, str)), key=str)
    for name in {*experiment.values, *experiment.points, POINT} & {*outputs}:
        raise InputError(f"An output cannot be named {name}, as another column is. Rename it.")
    return {
        "values": all_plain(experiment.values),
        "points": all_plain(experiment.points),
        "set_by_model": _set_by_model(experiment) if model else {},
        "networks": {plain(n): {"players": n.players, "sha256": n.fingerprint} for n in networks},
        "strategies": list(first.names),
        "reporters": list(outputs[len(first.outputs) :]),
        "functions": {each.name: _digests(each, cells) for each in functions_of(first)},
        "model": model.described,
        **{name: getattr(experiment, name) for name in SETTINGS},
        "exact_ties": False,
    }


def functions_of(p: Parameters) -> list[Function]:
    return [each for each in p.strategies if isinstance(each, Function)]


def cell_table(description: Description) -> pd.DataFrame:
    values, points = description["values"], description["points"]
    columns = [*[POINT] * bool(points), *points, *values]
    table = pd.DataFrame((cell.values() for cell in combinations(values, points)), columns=columns)
    return table.assign(**description["set_by_model"])


def cell_keys(description: Description, cells: pd.DataFrame) -> list[str]:
    """What tells these cells from others, wherever they stand and whatever a network is called."""
    networks = {name: each["sha256"] for name, each in description["networks"].items()}
    cells = cells[sorted(set(cells) - {POINT})].assign(topology=cells.topology.replace(networks))
    rows = (
        [float(value) if isinstance(value, int) and abs(value) < 2**53 else value for value in row]
        for row in zip(*(cells[name].tolist() for name in cells), strict=True)
    )
    return [hashlib.sha256(ascii(row).encode()).hexdigest()[:24] for row in rows]


def text_of(description: Description) -> str:
    versions = {"python": platform.python_version()} | {name: version(name) for name in _PACKAGES}
    manifest = {"format_version": FORMAT_VERSION, "experiment": description, "versions": versions}
    return json.dumps(manifest, indent=1) + "\n"


def load(path: Path) -> tuple[Description, list[str]]:
    """The experiment in today's form, and the parameters that are newer than it.

    No code of the user's is run.
    """
    try:
        manifest = json.loads(read_text(path, 200))
        found, stored = manifest["format_version"], manifest["experiment"]
        if found in (1, FORMAT_VERSION):
            stored = _from_format_1(stored) if found == 1 else stored
            newer = [name for name in AXES if name not in stored["values"] | stored["points"]]
            stored["values"] |= {name: [plain(DEFAULTS[name])] for name in newer}
            return _checked(stored), newer
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
        raise InputError(
            f"{path} is damaged. Restore that file, or choose another folder."
        ) from None
    raise InputError(
        f"{path.parent} has format version {shown(found)}, and this release reads versions up to "
        f"{FORMAT_VERSION}. Upgrade reputation-model."
    )


def _set_by_model(experiment: Experiment) -> dict[str, list]:
    """Each cell's value of the parameters that an own model has chosen itself."""
    asked = list(combinations(experiment.values, experiment.points))
    left = [name for name in AXES if name not in experiment.given]
    played = {name: [getattr(p, name) for p in experiment.played.cells] for name in left}
    return all_plain({name: v for name, v in played.items() if v != [cell[name] for cell in asked]})


def _digests(function: Function, cells: list[Parameters]) -> dict[str, str]:
    """A function is its table for each memory. Where the memory is too long, it is its code."""
    return {
        str(memory): hashlib.sha256(function.table(memory).astype("<f8").tobytes()).hexdigest()
        if memory <= limits.TABLE_MEMORY
        else user_code_digest(function.function)
        for memory in sorted({p.memory for p in cells})
    }


def _from_format_1(stored: Description) -> Description:
    count_cells(values := stored["values"], {})
    names = ("memory", "recency_weight", "intolerance")
    norms = itertools.product(*([parse(name, value) for value in values[name]] for name in names))
    return stored | {
        **{name: {} for name in ("points", "set_by_model", "functions", "model")},
        "strategies": ["allc", "alld", "disc"],
        "reporters": [],
        "series_every": None,
        "exact_ties": any(itertools.starmap(migrate_format1.differ, norms)),
    }


def _checked(stored: Description) -> Description:
    cells = count_cells(stored["values"], stored["points"])
    table = cell_table(stored)
    for name in {*AXES} - {"topology", "strategies", "shares", "population", "start"}:
        for value in table[name].unique().tolist():
            parse(name, value)
    generations = read("generations", stored["generations"], Whole(1, limits.GENERATIONS))
    counts = [
        (stored["average_last"], 1, generations),
        (stored["runs"], 1, limits.ROWS // cells),
        (stored["seed"], 0, limits.SEED),
        (1 if stored["series_every"] is None else stored["series_every"], 1, generations),
        *((each["players"], 1, limits.PLAYERS) for each in stored["networks"].values()),
    ]
    names = [*stored["strategies"], *stored["reporters"]]
    names += [each["name"] + each["sha256"] for each in stored["model"].values()]
    names += table.topology.unique().tolist()
    names += [code for each in stored["functions"].values() for code in each.values()]
    if not (
        all(type(count) is int and low <= count <= high for count, low, high in counts)
        and all(isinstance(name, str) for name in names)
        and isinstance(stored["exact_ties"], bool)
    ):
        raise ValueError
    return stored
