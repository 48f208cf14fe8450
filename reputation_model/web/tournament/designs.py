"""A student's design, and the house's strategies. Designs that behave alike are one strategy."""

from dataclasses import dataclass

from ...charts.style import title_of
from ...inputs.values import PROBABILITY, number_text, read
from ...norms import ALLC, ALLD, IN_PLAIN_WORDS, RULES, good_needed, possible_scores
from ...parameters import Parameters
from ...strategies import Rule
from ..parts import words

_MEMORY, _WEIGHT = Parameters.memory, Parameters.recency_weight
# The plainest threshold for each way to behave. Of two that behave alike, the later is kept.
_PLAINEST = {
    good_needed(_MEMORY, _WEIGHT, threshold): threshold
    for threshold in (*map(float, possible_scores(_MEMORY, _WEIGHT)), 0.2, 0.4, 0.5, 0.6, 0.7, 0.9)
}


@dataclass(frozen=True)
class Design:
    rule: str  # four letters
    intolerance: float

    @classmethod
    def of(cls, rule: str, intolerance: float) -> "Design":
        rule = read("rule", rule, Rule())
        return cls(RULES.get(rule, rule), read("The threshold", intolerance, PROBABILITY))

    @property
    def strategy(self) -> str:
        """The strategy that plays. Two designs share it exactly if they treat records alike."""
        threshold = _PLAINEST[good_needed(_MEMORY, _WEIGHT, self.intolerance)]
        if self.rule == "BBBB" or threshold == 1:
            return ALLD
        return ALLC if self.rule == "GGGG" else f"{self.rule}@{number_text(threshold)}"

    @property
    def meaning(self) -> str:
        if self.strategy in IN_PLAIN_WORDS:
            return f"It {IN_PLAIN_WORDS[self.strategy].lower()}, whatever the record."
        needs = words.threshold(Parameters(intolerance=self.intolerance))
        twin = HOUSE.get(self.strategy)
        return f"{needs} It plays just as the house's {twin} does." if twin else needs


HOUSE = {name: IN_PLAIN_WORDS[name] for name in (ALLC, ALLD)} | {
    Design(letters, 0.5).strategy: title_of(name) for name, letters in RULES.items()
}
