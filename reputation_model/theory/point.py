"""Which parameters each theory covers, and their values in a form that compiled code can read."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..inputs.values import PROBABILITY, Choice, InputError, has_names, notify, read, shown, slug
from ..norms import STRATEGIES, good_needed, rule_of, verdicts
from ..parameters import DEFAULTS, Parameters, as_text

TITLES = {"paper": "The paper's theory", "finite-memory": "Finite-memory theory"}
APPROXIMATIONS = Choice(tuple(TITLES))
GivenEpsilon = float | str | Sequence[float] | Mapping[str, float]

# Both theories cover these. `why_not` limits the values of `rule`, `strategies` and `start`.
_COVERED = {"rule", "strategies", "shares", "start", "benefit", "cost", "intolerance", "periods"}
_COVERED |= {"noise", "mutation", "seed"}
# Only the finite-memory theory covers these. The paper's ignores _MEMORY, and refuses the others.
_MEMORY = ("memory", "recency_weight")
_PAPER_HAS = {f"{kind}_error": "no errors" for kind in ("assessment", "execution", "observation")}
_PAPER_HAS |= {"context": "one context", "first_records": "no first records"}
# Neither depends on these, and both say so. Any parameter that is not listed here is refused.
IGNORED = ("size", "population", "topology", "degree", "rewiring", "activation", "inherit_memory")


class Point(NamedTuple):
    """One theory at one point of the parameter space."""

    keeps_memory: bool  # the finite-memory approximation, or else the paper's
    by_reputation: bool  # the context
    good: tuple[float, ...]  # 1 or 0 for each of `actions.ACTIONS`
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
    starts_good: bool  # whether every first memory is all CC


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
    """Why this theory does not cover these parameters, or "" if it does."""
    is_papers = read("approximation", approximation, APPROXIMATIONS) == "paper"
    if not p.has_paper_strategies:
        return other_strategies(", ".join(p.names))
    if p.is_private:
        return "The theory needs public records: none here covers private ones."
    if not rule_of(p.rule).is_second_order:
        return f"The theory needs a second-order rule, and {p.rule} is of third order."
    if p.start not in ("random", "exact"):
        return f"The theory gives players no places: start must be random or exact, not {p.start}."
    others = p.unsupported({*_COVERED, *_MEMORY, *IGNORED})
    if name := next((name for name in others if name not in _PAPER_HAS), None):
        return (
            f"The theory does not cover {name} = {as_text(getattr(p, name))}: "
            f"it must be {as_text(DEFAULTS[name])}."
        )
    if others and is_papers:
        return f"The paper's theory has {_PAPER_HAS[others[0]]}: use approximation='finite-memory'."
    return ""


def notify_ignored(p: Parameters, point: Point) -> None:
    """Tell the user which of the parameters that they have set the theory does not depend on."""
    reasons = dict.fromkeys(IGNORED, "the theory is of a large, well-mixed population")
    reasons["inherit_memory"] = "in the theory, memories come to rest within each generation"
    if p.topology == "well-mixed":
        del reasons["topology"]
    if p.has_counts:  # they only say what the numbers of players are shares of
        del reasons["size"], reasons["population"]
    if not (point.keeps_memory or point.derives_epsilon):
        reasons |= dict.fromkeys(_MEMORY, "only approximation='finite-memory' has a memory")
    for name, reason in reasons.items():
        if getattr(p, name) != DEFAULTS[name]:
            notify(f"{name} has no effect here: {reason}.")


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
        starts_good=p.first_records == "good",
        **{name: getattr(p, name) for name in Point._fields if hasattr(p, name)},
    )
