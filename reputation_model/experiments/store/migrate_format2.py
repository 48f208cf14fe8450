"""Result folders of format 2, as format 3 describes them."""

import hashlib
import json
from dataclasses import replace
from typing import Any

from ...support.digests import user_code_digest
from ...world import edit_detection
from ..spec.axes import combinations
from .description import Description, one_if_equal

_PARAMETERS = {
    *("rule", "benefit", "cost", "intolerance", "memory", "recency_weight", "periods", "noise"),
    *("size", "shares", "activation", "inherit_memory", "mutation", "strategies", "context"),
    *("assessment_error", "execution_error", "observation_error", "topology", "degree"),
    *("rewiring", "records", "witnessing"),
}
_UNEDITED_FILES = {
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


def upgraded(stored: dict[str, Any]) -> dict[str, Any]:
    """Any name that was no parameter then is the model's own keyword, even if it is one now."""
    cells = list(combinations(stored["values"], stored["points"]))
    sizes, topologies = (
        stored["set_by_model"].get(name) or [cell[name] for cell in cells]
        for name in ("size", "topology")
    )
    networks = {name: each["players"] for name, each in stored["networks"].items()}
    players = [networks.get(name, size**2) for size, name in zip(sizes, topologies, strict=True)]
    return {name: value for name, value in stored.items() if name != "reporters"} | {
        "own_keywords": sorted({*stored["values"], *stored["points"]} - _PARAMETERS),
        "changed_by_model": {},
        "players": one_if_equal(players),
        "outputs": stored["reporters"],
        "output_functions": {},
        "until_fixation": False,
    }


def with_todays_edit(stored: Description, wanted: Description) -> Description:
    """Recognise the methods that a script replaces, whose digest also covered the model's files."""
    if "edit" in stored.model and "edit" in wanted.model:
        patches = edit_detection.patches()
        files = hashlib.sha256(json.dumps([_UNEDITED_FILES, list(patches)]).encode()).hexdigest()
        then = wanted.model["edit"] | {"sha256": user_code_digest((files[:16], patches))}
        if stored.model["edit"] == then:
            return replace(stored, model=stored.model | {"edit": wanted.model["edit"]})
    return stored
