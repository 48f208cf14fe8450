"""Actions, the assessment rules and the reputation score (section II of the paper)."""

import itertools
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

ALLC, ALLD, DISC = STRATEGIES = ("allc", "alld", "disc")
IN_PLAIN_WORDS = {ALLC: "Always gives", ALLD: "Never gives", DISC: "Gives if deserved"}

# An action is two letters: what the donor did, then what the recipient last did as a donor.
ACTIONS = ("CC", "DC", "CD", "DD")

# A rule calls each action Good or Bad, in the order of ACTIONS (Table I of the paper).
RULES = {
    "shunning": "GBBB",
    "stern-judging": "GBBG",
    "image-scoring": "GBGB",
    "simple-standing": "GBGG",
}
NORMS = ["".join(letters) for letters in itertools.product("GB", repeat=4)]  # all sixteen

TIE = Fraction(1, 10**12)  # so that an H0 of 1/3, or 0.3999999999999999, means what it should


def verdicts(rule: str) -> tuple[bool, ...]:
    """Whether a rule, given by name or as four letters, calls each of ACTIONS good."""
    return tuple(letter == "G" for letter in RULES.get(rule, rule))


def score(good: int, last_is_good: bool, memory: int, recency_weight: float) -> Fraction:
    """Equation 1, w·last + (1 − w)·mean, when `good` of the remembered actions are good."""
    weight = exact(recency_weight)
    return weight * last_is_good + (1 - weight) * Fraction(good, memory)


def exact(number: float) -> Fraction:
    """The decimal that was typed: 0.6 is 3/5, not the nearest binary fraction."""
    return Fraction(repr(number))


def possible_scores(memory: int, recency_weight: float) -> list[Fraction]:
    """Every score that a player can have. Behaviour changes only where H0 crosses one."""
    scores = {
        score(earlier + last, last, memory, recency_weight)
        for last in (False, True)
        for earlier in range(memory)
    }
    return sorted(scores)


@lru_cache(maxsize=4096)
def is_above(good: int, last_is_good: bool, memory: int, weight: float, intolerance: float) -> bool:
    """Whether the score is strictly above H0. To equal it, but for rounding, is not enough."""
    return score(good, last_is_good, memory, weight) > exact(intolerance) + TIE


@lru_cache(maxsize=1024)
def good_needed(memory: int, recency_weight: float, intolerance: float) -> tuple[int, int]:
    """The fewest good actions that score above H0: after a bad last action, and after a good one.

    M + 1 means that no memory does. Two values of H0 with the same answer are the same model.
    """

    def fewest(last: bool) -> int:
        for good in range(last, memory + last):
            if is_above(good, last, memory, recency_weight, intolerance):
                return good
        return memory + 1

    return fewest(False), fewest(True)


class Norm:
    """How a discriminator judges a memory, which is a sequence of actions, oldest first."""

    def __init__(self, rule: str, recency_weight: float, intolerance: float) -> None:
        self.is_good = dict(zip(ACTIONS, verdicts(rule), strict=True))
        self.recency_weight = recency_weight
        self.intolerance = intolerance

    def score(self, memory: Sequence[str]) -> Fraction:
        good = sum(self.is_good[action] for action in memory)
        return score(good, self.is_good[memory[-1]], len(memory), self.recency_weight)

    def approves(self, memory: Sequence[str]) -> bool:
        """Whether the score is strictly above H0."""
        good, last = sum(map(self.is_good.__getitem__, memory)), self.is_good[memory[-1]]
        return is_above(good, last, len(memory), self.recency_weight, self.intolerance)
