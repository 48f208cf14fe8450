"""The settings of a round, and the named worlds that the opener can choose with one click."""

from typing import NamedTuple

from ...inputs.values import PROBABILITY, Number, Reader, Whole
from ...parameters import ABOUT
from . import limits

Settings = dict[str, float | str]

ERRORS = {
    "execution_error": "Gifts that fail",
    "assessment_error": "Decisions flipped",
    "observation_error": "Acts seen wrongly",
}
READERS: dict[str, Reader] = {
    "benefit": Number(1, 12),
    **dict.fromkeys(ERRORS, PROBABILITY),
    "context": ABOUT["context"].reader,
    "seeds": Whole(10, limits.SEEDS),
}


class World(NamedTuple):
    name: str
    description: str
    settings: Settings


def world_settings(benefit: float, context: str = "last-action", **errors: float) -> Settings:
    """Every setting but the number of seeds, so that nothing of the previous world remains."""
    return {"benefit": benefit, **dict.fromkeys(ERRORS, 0.0), **errors, "context": context}


# Chosen by tests/benchmarks/tournament_worlds.py. docs/tournament.md has the method.
WORLDS = [
    World("Plain", "Gifts are worth 2, and nobody makes mistakes.", world_settings(2.0)),
    World(
        "Hard times",
        "Gifts are worth 1.5, and 10% fail. Acts are judged by reputation.",
        world_settings(1.5, "reputation", execution_error=0.1),
    ),
    World(
        "Rumours",
        "Gifts are worth 4. Acts are judged by reputation, and 10% are seen wrongly.",
        world_settings(4.0, "reputation", observation_error=0.1),
    ),
]
FIRST_SETTINGS: Settings = WORLDS[0].settings | {"seeds": 50}
