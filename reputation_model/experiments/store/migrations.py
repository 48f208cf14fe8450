"""All that serves result folders of formats 1 and 2. A newcomer can skip this file.

Runs of format 1 compared a score with H0 exactly, where today values within 10⁻¹² are a tie. That
matters only for an H0 such as 0.3999999999999999. A folder that has one keeps the exact comparison.
"""

import functools
import hashlib
import itertools
import json
from dataclasses import replace
from pathlib import Path
from typing import Any

import pandas as pd

from ...inputs.values import InputError, notify
from ...norms import exact, good_needed, possible_scores, score
from ...parameters import Parameters, parse
from ...support.digests import user_code_digest
from ...world import edit_detection
from ..spec.axes import combinations
from .description import Description, one_if_equal
from .results import Results

_FORMAT_2_PARAMETERS = {
    *("rule", "benefit", "cost", "intolerance", "memory", "recency_weight", "periods", "noise"),
    *("size", "shares", "activation", "inherit_memory", "mutation", "strategies", "context"),
    *("assessment_error", "execution_error", "observation_error", "topology", "degree"),
    *("rewiring", "records", "witnessing"),
}
_FORMAT_2_FILES = {
    "agents.py": "e63c83541e8c6483",
    "model.py": "6c9755e0f7d8f4d3",
    "strategies.py": "658d8773b47263f8",
    "norms.py": "81835da18f076f28",
    "world/draws.py": "1acd143eb68bafd6",
    "world/population.py": "3a59a920e9323c8d",
    "world/private_records.py": "43ddbfbb02a2f15c",
    "world/seating.py": "67f0c3713165abf3",
    "world/turns.py": "115cf071007344b9",
}


def upgraded(stored: dict[str, Any], version: int) -> dict[str, Any]:
    """A manifest's experiment in today's format."""
    for step in (_from_format_1, _from_format_2)[version - 1 :]:
        stored = step(stored)
    return stored


def with_stored_ties(folder: Path, stored: Description, wanted: Description) -> Description:
    """The wanted experiment, which keeps the exact comparison if the folder has it."""
    if stored.exact_ties:
        notify(
            f"{folder} was started when a score within 1e-12 of H0 was no tie, and one of its "
            "cells has such an H0. All its runs keep that reading. For today's, choose another "
            "folder."
        )
    return replace(wanted, exact_ties=stored.exact_ties)


def with_todays_edit(stored: Description, wanted: Description) -> Description:
    """Recognise the methods that a script replaces, whose digest also covered the model's files."""
    if "edit" in stored.model and "edit" in wanted.model:
        patches = edit_detection.patches()
        files = hashlib.sha256(json.dumps([_FORMAT_2_FILES, list(patches)]).encode()).hexdigest()
        then = wanted.model["edit"] | {"sha256": user_code_digest((files[:16], patches))}
        if stored.model["edit"] == then:
            return replace(stored, model=stored.model | {"edit": wanted.model["edit"]})
    return stored


def summary_in_format(results: Results, version: int) -> pd.DataFrame:
    """An older format's summary counts an output's runs only if it is empty in some of them."""
    summary = results.summary()
    counts = map(results.count_column, results.description.outputs if version < 3 else [])
    return summary.drop(columns=[name for name in counts if summary[name].eq(summary.runs).all()])


def _from_format_1(stored: dict[str, Any]) -> dict[str, Any]:
    names = ("memory", "recency_weight", "intolerance")
    norms = itertools.product(*([parse(n, value) for value in stored["values"][n]] for n in names))
    return stored | {
        **{name: {} for name in ("points", "set_by_model", "functions", "model")},
        "strategies": ["allc", "alld", "disc"],
        "reporters": [],
        "series_every": None,
        "exact_ties": any(itertools.starmap(differ, norms)),
    }


def _from_format_2(stored: dict[str, Any]) -> dict[str, Any]:
    """Any name that was no parameter then is the model's own keyword, even if it is one now."""
    cells = list(combinations(stored["values"], stored["points"]))
    sizes, topologies = (
        stored["set_by_model"].get(name) or [cell[name] for cell in cells]
        for name in ("size", "topology")
    )
    networks = {name: each["players"] for name, each in stored["networks"].items()}
    players = [networks.get(name, size**2) for size, name in zip(sizes, topologies, strict=True)]
    return {name: value for name, value in stored.items() if name != "reporters"} | {
        "own_keywords": sorted({*stored["values"], *stored["points"]} - _FORMAT_2_PARAMETERS),
        "changed_by_model": {},
        "players": one_if_equal(players),
        "outputs": stored["reporters"],
        "output_functions": {},
        "until_fixation": False,
    }


def differ(memory: int, weight: float, intolerance: float) -> bool:
    """Whether the exact comparison and today's make different models."""
    return _needed_exactly(memory, weight, intolerance) != good_needed(memory, weight, intolerance)


def read_exactly(p: Parameters) -> Parameters:
    """Parameters that play today what `p` played with the exact comparison."""
    weight, intolerance = _equivalent_today(p.memory, p.recency_weight, p.intolerance)
    return replace(p, recency_weight=weight, intolerance=intolerance)


@functools.lru_cache(maxsize=1024)
def _equivalent_today(memory: int, weight: float, intolerance: float) -> tuple[float, float]:
    wanted = _needed_exactly(memory, weight, intolerance)
    # Two scores on either side of H0 may be a tie today. A slightly other weight separates them.
    for near in (weight, max(0.0, weight - 1e-9), min(1.0, weight + 1e-9)):
        for threshold in (intolerance, *map(float, possible_scores(memory, near))):
            if good_needed(memory, near, threshold) == wanted:
                return near, threshold
    raise InputError(f"intolerance {intolerance} cannot be read as before: choose another folder.")


def _needed_exactly(memory: int, weight: float, intolerance: float) -> tuple[int, ...]:
    def fewest(last: bool) -> int:
        counts = range(last, memory + last)
        passing = (n for n in counts if score(n, last, memory, weight) > exact(intolerance))
        return next(passing, memory + 1)

    return fewest(False), fewest(True)
