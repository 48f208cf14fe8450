"""The assessment rules and the reputation score (section II of the paper)."""

import itertools
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from .actions import ACTIONS, CODES, DONOR_BAD, MARKED, TWO_LETTERS, code_of

if TYPE_CHECKING:
    import numpy as np

ALLC, ALLD, DISC = STRATEGIES = ("allc", "alld", "disc")
IN_PLAIN_WORDS = {ALLC: "Always gives", ALLD: "Never gives", DISC: "Gives if deserved"}

# A rule calls each of the actions CC, DC, CD and DD Good or Bad (Table I of the paper).
RULES = {
    "shunning": "GBBB",
    "stern-judging": "GBBG",
    "image-scoring": "GBGB",
    "simple-standing": "GBGG",
}
NORMS = ["".join(letters) for letters in itertools.product("GB", repeat=4)]  # all sixteen

# Beyond the paper, a second group has the verdicts on a donor who did not stand well. A third says
# whether a discriminator gives (C) when it and the recipient are good and good, good and bad, bad
# and good, and bad and bad. These are the leading eight of Ohtsuki and Iwasa (2004).
LEADING_EIGHT = {
    "L1": "GBGG-GBGB-CDCC",
    "L2": "GBBG-GBGB-CDCC",
    "L3": "GBGG-GBGG",
    "L4": "GBGG-GBBG",
    "L5": "GBBG-GBGG",
    "L6": "GBBG-GBBG",
    "L7": "GBGG-GBBB",
    "L8": "GBBG-GBBB",
}
GIVES_TO_THE_GOOD = "CDCD"  # the third group, where it is left out

TIE = Fraction(1, 10**12)  # so that an H0 of 1/3, or 0.3999999999999999, means what it should


class Rule(NamedTuple):
    """An assessment rule as tables."""

    verdicts: tuple[bool, ...]  # whether each action is good, by its code
    gives: tuple[bool, ...]  # by 2 × (the donor is bad) + (the recipient is bad)
    reads_third_letter: bool
    reads_own_memory: bool

    @property
    def is_second_order(self) -> bool:
        """Whether four letters say all of it, as they do of the paper's rules."""
        return not self.reads_third_letter and self.gives == (True, False, True, False)


@lru_cache(maxsize=1024)
def _rule_of(letters: str) -> Rule:
    if_good, *groups = letters.split("-")
    if_bad, gives = groups[0] if groups else if_good, (groups[1:] or [GIVES_TO_THE_GOOD])[0]

    def is_good(code: int) -> bool:
        verdict = (if_bad if code & DONOR_BAD else if_good)[code & TWO_LETTERS]
        return (verdict == "G") != bool(code & MARKED)

    tables = tuple(map(is_good, CODES)), tuple(letter == "C" for letter in gives)
    return Rule(*tables, if_good != if_bad, gives[:2] != gives[2:])


def rule_of(rule: str) -> Rule:
    """The rule with this name, or with these letters."""
    return _rule_of(RULES.get(rule) or LEADING_EIGHT.get(rule, rule))


def verdicts(rule: str) -> tuple[bool, ...]:
    """Whether a rule calls each of CC, DC, CD and DD good, if the donor stood well."""
    return rule_of(rule).verdicts[: len(ACTIONS)]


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
        self.rule = rule_of(rule)
        self.is_good = dict(zip(ACTIONS, verdicts(rule), strict=True))  # without details
        self.recency_weight = recency_weight
        self.intolerance = intolerance

    def verdicts(self, memory: Sequence[str]) -> list[bool]:
        """Whether each action is good."""
        return [self.rule.verdicts[code_of(action)] for action in memory]

    def score(self, memory: Sequence[str]) -> Fraction:
        good = self.verdicts(memory)
        return score(sum(good), good[-1], len(good), self.recency_weight)

    def approves(self, memory: Sequence[str]) -> bool:
        """Whether the score is strictly above H0."""
        good = self.verdicts(memory)
        return is_above(sum(good), good[-1], len(good), self.recency_weight, self.intolerance)

    def gives(self, record: Sequence[str], own_memory: Sequence[str] = ()) -> bool:
        """Whether a discriminator gives. In the paper it does if it approves of the record."""
        donor_is_bad = self.rule.reads_own_memory and not self.approves(own_memory)
        return self.rule.gives[2 * donor_is_bad + (not self.approves(record))]

    def judge(self, codes: "np.ndarray") -> tuple["np.ndarray", "np.ndarray"]:
        """Return `score` and `approves` for each row of an array of actions' codes."""
        import numpy as np  # not at the top: `--help` should not load it

        good, memory = np.array(self.rule.verdicts)[codes], codes.shape[1]
        count, last = good.sum(axis=1), good[:, -1].astype(np.uint8)
        scores = np.array(_scores(memory, self.recency_weight))
        needed = np.array(good_needed(memory, self.recency_weight, self.intolerance))
        return scores[last, count], count >= needed[last]


@lru_cache(maxsize=64)
def _scores(memory: int, weight: float) -> list[list[float]]:
    counts = range(memory + 1)
    return [[float(score(good, last, memory, weight)) for good in counts] for last in (False, True)]
