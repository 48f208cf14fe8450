"""What a student enters: a name and a design. Designs that behave alike are one strategy."""

import unicodedata
from dataclasses import dataclass
from typing import Any

from ...charts.style import title_of
from ...inputs.values import PROBABILITY, number_text, read
from ...norms import ALLC, ALLD, IN_PLAIN_WORDS, RULES, good_needed, possible_scores
from ...parameters import Parameters
from ...strategies import Rule
from ..parts import words
from . import limits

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
    def of(cls, rule: Any, intolerance: Any) -> "Design":
        rule = read("rule", rule, Rule())
        return cls(RULES.get(rule, rule), read("The threshold", intolerance, PROBABILITY))

    @property
    def strategy(self) -> str:
        """What plays for it. The same for two designs exactly if they treat every record alike."""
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


@dataclass(frozen=True)
class Entry:
    number: int  # public, unlike its owner's key
    name: str
    design: Design


class Name:
    allowed = f"1 to {limits.NAME_CHARACTERS} visible characters"

    def parse(self, value: Any) -> str:
        if not isinstance(value, str) or len(value) > 10 * limits.NAME_CHARACTERS:
            raise ValueError
        name = " ".join(unicodedata.normalize("NFC", value).split())
        # Joiners belong to emoji and to several scripts. Other controls could reorder a line.
        kinds = {unicodedata.category(each) for each in name if each not in "\u200c\u200d"}
        if len(name) > limits.NAME_CHARACTERS or kinds & {"Cc", "Cf", "Cs"} or not look_of(name):
            raise ValueError
        return name


def look_of(name: str) -> str:
    """The same for names that differ only in case, spaces or what cannot be seen."""
    plain = unicodedata.normalize("NFKC", name).casefold()
    blanks = " \u034f\u115f\u1160\u200c\u200d\u2800\ufe0e\ufe0f"
    seen = "".join(each for each in plain if each not in blanks)
    return "" if all(unicodedata.category(each)[0] == "M" for each in seen) else seen
