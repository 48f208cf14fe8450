"""One sentence on what the designs on the podium have in common, counted from the ranking."""

from ...norms import ALLC, ALLD, good_needed, verdicts
from ...parameters import Parameters
from ..parts import words
from .scores import Score

PODIUM_PLACES = 3


def common_trait(scores: list[Score], context: str) -> str:
    """Name the trait that is most frequent on the podium, compared with the other designs."""
    leaders = [_traits(each.strategy, context) for each in scores if each.place <= PODIUM_PLACES]
    others = [_traits(each.strategy, context) for each in scores if each.place > PODIUM_PLACES]
    if not others:
        return f"All {len(leaders)} designs are on the podium: these seeds set none apart."

    def count(trait: str, designs: list[list[str]]) -> int:
        return sum(trait in traits for traits in designs)

    def excess(trait: str) -> float:
        return count(trait, leaders) / len(leaders) - count(trait, others) / len(others)

    shared = [
        trait
        for traits in leaders
        for trait in traits
        if 2 * count(trait, leaders) > len(leaders) and excess(trait) > 0
    ]
    if not shared:
        return "No switch or threshold sets the designs on the podium apart from the others."
    trait = max(shared, key=excess)
    above, below = count(trait, leaders), count(trait, others)
    subject = "All" if above == len(leaders) else f"{above} of the"
    return (
        f"{subject} {len(leaders)} designs on the podium {trait}, "
        f"against {below or 'none'} of the other {len(others)}."
    )


def _traits(strategy: str, context: str) -> list[str]:
    """List what is true of a strategy, each as the end of a sentence about several designs."""
    if strategy in (ALLC, ALLD):
        return []
    rule, _, threshold = strategy.partition("@")
    memory = Parameters.memory
    needed = good_needed(memory, Parameters.recency_weight, float(threshold))
    switches = [
        f"count “{action}” as {'good' if is_good else 'bad'}"
        for action, is_good in zip(words.actions(context).values(), verdicts(rule), strict=True)
    ]
    lenient = [
        f"give to anyone with {good} or more good acts in the last {memory}"
        for good in range(max(needed), memory - 1)
    ]
    strict = [
        f"demand at least {good} good acts in the last {memory}"
        for good in range(min(needed), 2, -1)
    ]
    return switches + lenient + strict
