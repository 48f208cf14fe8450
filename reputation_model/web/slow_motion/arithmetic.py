"""The model's sums, written out with the numbers of one case."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ...actions import CODES, action_of, donor_was_good, is_gift, is_marked, spelt
from ...norms import Norm, score
from ...parameters import Parameters
from ..parts import words
from ..parts.words import number

MOST_TERMS = 6  # a longer record is scored by the formula, not action by action


def signed(value: float) -> str:
    return "+" * (round(value, 3) > 0) + number(value)


def marks(record: Sequence[str], norm: Norm, context: str) -> list[dict[str, Any]]:
    """Return each action with its verdict. Its words leave the recipient out if the rule does."""
    told = words.actions(context)
    if _ignores_recipient(norm):
        told = {action: text.split()[0] for action, text in told.items()}
    return [
        {"words": told[action], "gave": is_gift(action), "good": good}
        | {"note": words.details(action, norm, context)}
        for action, good in zip(record, norm.verdicts(record), strict=True)
    ]


def _ignores_recipient(norm: Norm) -> bool:
    actions = list(map(spelt, CODES))
    to_the_good = [action_of(is_gift(a), True, donor_was_good(a), is_marked(a)) for a in actions]
    return norm.verdicts(actions) == norm.verdicts(to_the_good)


def scored(record: Sequence[str], norm: Norm, context: str) -> dict[str, Any]:
    """Return a record with its score, written as a sum."""
    goods, size, weight = norm.verdicts(record), len(record), norm.recency_weight
    shown, threshold = words.score_against_threshold(record, norm)
    # What an action adds is the score of a record in which it is the only good one.
    terms = [number(good * score(1, at == size, size, weight)) for at, good in enumerate(goods, 1)]
    adds_up = size <= MOST_TERMS and sum(map(Fraction, terms)) == Fraction(shown)
    formula = f"{number(1 - weight, 6)} × {sum(goods)}/{size} + {number(weight, 6)} × {goods[-1]:d}"
    return {
        "marks": marks(record, norm, context),
        "terms": terms if adds_up else [],
        "sum": " + ".join(terms) if adds_up else formula,
        "score": shown,
        "threshold": threshold,
        "trusted": norm.approves(record),
    }


def fermi(own: float, other: float, chance: float, p: Parameters) -> str:
    """Write out the Fermi rule for this chance. Return "" if another rule gave the chance."""
    if p.noise and math.isclose(
        chance, 1 / (1 + math.exp(min((own - other) / p.noise, 700))), abs_tol=1e-9
    ):
        second = f"({number(other)})" if other < 0 else number(other)
        return f"1 / (1 + exp(({number(own)} − {second}) / {number(p.noise, 12)}))"
    return ""


def death_birth(payoffs: Sequence[float], p: Parameters) -> list[float]:
    """Return the chance that death-birth draws each of the neighbours with these payoffs."""
    highest = max(payoffs)
    weights = [math.exp((each - highest) / max(p.noise, p.tie)) for each in payoffs]
    total = sum(weights)
    return [each / total for each in weights]
