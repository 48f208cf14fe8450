"""The parameters that a mean field depends on, in a form that compiled code can read."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..inputs.values import PROBABILITY, Choice, InputError, has_names, read, shown, slug
from ..norms import STRATEGIES, good_needed, verdicts
from ..parameters import Parameters

TITLES = {"paper": "The paper's theory", "finite-memory": "Finite-memory theory"}
APPROXIMATIONS = Choice(tuple(TITLES))

# No theory depends on these: each is of a large, well-mixed population whose memories are at rest.
IGNORED = ("size", "population", "topology", "degree", "rewiring", "activation", "inherit_memory")

GivenEpsilon = float | str | Sequence[float] | Mapping[str, float]


class Point(NamedTuple):
    keeps_memory: bool  # the finite-memory approximation, or else the paper's
    by_reputation: bool  # the context
    good: tuple[float, ...]  # 1 or 0 for CC, DC, CD, DD
    needed: tuple[int, int]  # see `norms.good_needed`
    benefit: float
    cost: float
    intolerance: float
    memory: int
    periods: int
    noise: float
    errors: tuple[float, float, float]
    mutation: float
    epsilon: tuple[float, ...]  # towards ALLC, ALLD and DISC
    derives_epsilon: bool


class Epsilon:
    allowed = "a probability, three of them (towards ALLC, ALLD and DISC), or 'finite-memory'"

    def parse(self, value: Any) -> tuple[float, ...] | None:
        if isinstance(value, str) and slug(value) == "finite-memory":
            return None
        if has_names(value):
            named = {slug(str(name)): each for name, each in value.items()}
            if len(value) != len(STRATEGIES):
                raise ValueError
            value = [named.get(name) for name in STRATEGIES]
        values = value if isinstance(value, list | tuple) else str(value).split(",")
        if len(values) not in (1, 3):
            raise ValueError
        return tuple(PROBABILITY.parse(each) for each in values) * (3 // len(values))


def why_not(p: Parameters, approximation: str) -> str:
    """Why this theory says nothing of this model, or "" if it does."""
    if not p.has_paper_strategies:
        return other_strategies(", ".join(p.names))
    if p.is_private:
        return "The theory needs public records: none here covers private ones."
    if read("approximation", approximation, APPROXIMATIONS) == "paper":
        if any(p.errors):
            return "The paper's theory has no errors: use approximation='finite-memory'."
        if p.context != "last-action":
            return "The paper's theory has one context: use approximation='finite-memory'."
    return ""


def other_strategies(names: str) -> str:
    return (
        "The theory needs exactly the paper's strategies (allc, alld, disc), "
        f"and not {shown(names)}."
    )


def point_of(p: Parameters, approximation: str, epsilon: GivenEpsilon = 0) -> Point:
    keeps_memory = read("approximation", approximation, APPROXIMATIONS) == "finite-memory"
    given = read("epsilon", epsilon, Epsilon())
    if keeps_memory and given != (0, 0, 0):
        raise InputError("epsilon corrects the paper's theory: use it with approximation='paper'.")
    if reason := why_not(p, approximation):
        raise InputError(reason)
    return Point(
        keeps_memory=keeps_memory,
        by_reputation=p.context == "reputation",
        good=tuple(map(float, verdicts(p.rule))),
        needed=good_needed(p.memory, p.recency_weight, p.intolerance),
        epsilon=given or (0.0, 0.0, 0.0),
        derives_epsilon=given is None,
        **{name: getattr(p, name) for name in Point._fields if hasattr(p, name)},
    )
