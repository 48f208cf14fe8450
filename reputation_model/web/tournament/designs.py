"""A student's design, and the house's strategies. Designs that behave alike are one strategy."""

from dataclasses import dataclass

from ...charts.labels import title_of
from ...inputs.values import PROBABILITY, number_text, read, slug
from ...norms import (
    ALLC,
    ALLD,
    IN_PLAIN_WORDS,
    NORMS,
    RULES,
    good_needed,
    possible_scores,
    verdicts,
)
from ...parameters import Parameters
from ..parts import words

_MEMORY, _WEIGHT = Parameters.memory, Parameters.recency_weight
# One threshold stands for all that behave alike. Round numbers come last, so they are preferred.
_THRESHOLDS = {
    good_needed(_MEMORY, _WEIGHT, threshold): threshold
    for threshold in (*map(float, possible_scores(_MEMORY, _WEIGHT)), 0.2, 0.4, 0.5, 0.6, 0.7, 0.9)
}


class _Switches:
    """Reads a rule that four switches can set, which leaves out the third-order rules."""

    allowed = f"four letters G or B (as GBBG), or one of {', '.join(RULES)}"

    def parse(self, value: object) -> str:
        name = slug(str(value))
        if (letters := RULES.get(name, name.upper())) not in NORMS:
            raise ValueError
        return letters


@dataclass(frozen=True)
class Design:
    rule: str  # four letters
    intolerance: float

    @classmethod
    def of(cls, rule: str, intolerance: float) -> "Design":
        return cls(read("rule", rule, _Switches()), read("The threshold", intolerance, PROBABILITY))

    @property
    def strategy(self) -> str:
        """The strategy that plays. Two designs share it exactly if they treat records alike."""
        threshold = _THRESHOLDS[good_needed(_MEMORY, _WEIGHT, self.intolerance)]
        if not any(verdicts(self.rule)) or threshold == 1:
            return ALLD
        return ALLC if all(verdicts(self.rule)) else f"{self.rule}@{number_text(threshold)}"

    @property
    def meaning(self) -> str:
        if self.strategy in IN_PLAIN_WORDS:
            return f"It {IN_PLAIN_WORDS[self.strategy].lower()}, whatever the record."
        needs = words.threshold(Parameters(intolerance=self.intolerance))
        same = HOUSE.get(self.strategy)
        return f"{needs} It plays just as the house's {same} does." if same else needs


HOUSE = {name: IN_PLAIN_WORDS[name] for name in (ALLC, ALLD)} | {
    Design(letters, 0.5).strategy: title_of(name) for name, letters in RULES.items()
}
