"""manifest.json: a result folder's format version, and the description of its experiment."""

import json
import platform
from dataclasses import replace
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from ...inputs import limits
from ...inputs.text import read_text
from ...inputs.values import InputError, shown
from ...parameters import DEFAULTS, parse
from ...support.saving import write
from ..spec.axes import all_plain
from ..spec.experiment import count_cells
from ..spec.keys import AXES
from . import migrations
from .description import Description

FORMAT_VERSION = 3
_PACKAGES = ("reputation-model", "mesa", "numba", "numpy", "pandas")
_LABELLED = {"topology", "strategies", "shares", "start"}  # their labels need not be their values


class Manifest(NamedTuple):
    description: Description  # in today's form
    format_version: int
    newer: list[str]  # the parameters that did not exist when the folder was made


def save(path: Path, description: Description) -> None:
    versions = {"python": platform.python_version()} | {name: version(name) for name in _PACKAGES}
    data = {"format_version": FORMAT_VERSION, "experiment": vars(description), "versions": versions}
    write(path, json.dumps(data, indent=1) + "\n")


def load(path: Path) -> Manifest:
    """Read a manifest of any format. No code of the user's is run."""
    try:
        data = json.loads(read_text(path, 200))
        found, stored = data["format_version"], data["experiment"]
        if found in range(1, FORMAT_VERSION + 1):
            count_cells(stored["values"], stored.get("points", {}))
            old = Description(**migrations.upgraded(stored, found))
            columns = (*old.values, *old.points, *old.strategies, *old.outputs)
            newer = {name: [DEFAULTS[name]] for name in AXES if name not in columns}
            _check(description := replace(old, values=old.values | all_plain(newer)))
            return Manifest(description, found, list(newer))
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
        raise InputError(
            f"{path} is damaged. Restore that file, or choose another folder."
        ) from None
    raise InputError(
        f"{path.parent} has format version {shown(found)}, and this release reads versions up to "
        f"{FORMAT_VERSION}. Upgrade reputation-model."
    )


def _check(stored: Description) -> None:
    """Raise an exception unless a sweep could have written this."""
    table = stored.cell_table()
    for name in {*AXES} & {*table} - _LABELLED - {*stored.own_keywords}:
        for value in table[name].unique().tolist():
            parse(name, value)
    counts = [
        (stored.generations, 1, limits.GENERATIONS),
        (stored.average_last, 1, stored.generations),
        (stored.runs, 1, limits.ROWS // len(table)),
        (stored.seed, 0, limits.SEED),
        (1 if stored.series_every is None else stored.series_every, 1, stored.generations),
        *((players, 1, limits.PLAYERS) for players in stored.players),
    ]
    texts = [*stored.strategies, *stored.outputs, *stored.output_functions.values()]
    texts += [each["name"] + each["sha256"] for each in stored.model.values()]
    texts += [each["sha256"] for each in stored.networks.values()]  # type: ignore[misc]
    texts += table.topology.unique().tolist()
    texts += [digest for each in stored.functions.values() for digest in each.values()]
    if not (
        all(type(count) is int and low <= count <= high for count, low, high in counts)
        and all(isinstance(text, str) for text in texts)
        and all(isinstance(flag, bool) for flag in (stored.exact_ties, stored.until_fixation))
        and all(len(column) == len(table) for column in stored.changed_by_model.values())
        and len(stored.players) in (1, len(table))
    ):
        raise ValueError
