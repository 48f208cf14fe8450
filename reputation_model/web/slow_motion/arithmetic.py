"""The model's two sums, written out with the numbers of one case."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from ...norms import Norm, exact
from ...parameters import Parameters
from ..parts import words

MOST_TERMS = 6  # a longer record is scored by the formula, not action by action


def number(value: float | Fraction, digits: int = 3) -> str:
    return f"{round(float(value), digits) + 0.0:.12g}".replace("-", "−")


def signed(value: float) -> str:
    return "+" * (round(value, 3) > 0) + number(value)


def marks(record: Sequence[str], norm: Norm, context: str) -> list[dict[str, Any]]:
    """Each action in words, which leave the recipient out if the rule does."""
    good, told = norm.is_good, words.actions(context)
    if good["CC"] == good["CD"] and good["DC"] == good["DD"]:
        told = {action: text.split()[0] for action, text in told.items()}
    return [{"words": told[each], "gave": each[0] == "C", "good": good[each]} for each in record]


def scored(record: Sequence[str], norm: Norm, context: str) -> dict[str, Any]:
    """A record's score, with enough digits that the comparison with H0 reads true."""
    score, is_trusted, weight = norm.score(record), norm.approves(record), norm.recency_weight
    goods, size = [norm.is_good[action] for action in record], len(record)
    threshold = number(norm.intolerance, 12)
    texts = [number(score, digits) for digits in range(3, 13)]
    shown = next((t for t in texts if (float(t) > float(threshold)) == is_trusted), texts[-1])
    each = (1 - exact(weight)) / size
    terms = [number(good * each) for good in goods[:-1]]
    terms.append(number(goods[-1] * (each + exact(weight))))
    adds_up = size <= MOST_TERMS and sum(map(Fraction, terms)) == Fraction(shown)
    formula = f"{number(1 - weight, 6)} × {sum(goods)}/{size} + {number(weight, 6)} × {goods[-1]:d}"
    return {
        "marks": marks(record, norm, context),
        "terms": terms if adds_up else [],
        "sum": " + ".join(terms) if adds_up else formula,
        "score": shown,
        "threshold": threshold,
        "trusted": is_trusted,
    }


def fermi(own: float, other: float, chance: float, p: Parameters) -> str:
    """The sum that gives this chance, or nothing if it is not the Fermi rule that gave it."""
    if p.noise and math.isclose(
        chance, 1 / (1 + math.exp(min((own - other) / p.noise, 700))), abs_tol=1e-9
    ):
        second = f"({number(other)})" if other < 0 else number(other)
        return f"1 / (1 + exp(({number(own)} − {second}) / {number(p.noise, 12)}))"
    return ""
