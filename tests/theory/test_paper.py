"""The paper's results, derived from the one general form."""

import math

import pytest

from reputation_model import InputError
from reputation_model.theory import predict

THIRD = 1 / 3


def order(rule, intolerance, benefit=5, **more):
    """The strategies from richest to poorest, as 'disc > allc = alld'."""
    payoffs = predict(rule=rule, intolerance=intolerance, benefit=benefit, **more).payoffs
    levels = sorted({round(value, 9) for value in payoffs.values()}, reverse=True)
    return " > ".join(
        " = ".join(name for name in payoffs if round(payoffs[name], 9) == level) for level in levels
    )


@pytest.mark.parametrize(
    ("rule", "c", "scores"),
    [
        ("image-scoring", 1 / 2, lambda c: (1, 0, c)),
        ("shunning", (3 - math.sqrt(5)) / 2, lambda c: (c, 0, c**2)),
        ("stern-judging", 1 / 2, lambda c: (c, 1 - c, c**2 + (1 - c) ** 2)),
        ("simple-standing", 2 - math.sqrt(2), lambda c: (1, 1 - c, c + (1 - c) ** 2)),
    ],
)
def test_cooperation_and_scores_at_a_third_each(rule, c, scores):
    prediction = predict(rule=rule)
    assert prediction.cooperation == pytest.approx(c)
    assert tuple(prediction.scores.values()) == pytest.approx(scores(c))


@pytest.mark.parametrize(
    ("rule", "below", "above"),
    [
        ("shunning", 0.14, 0.15),
        ("simple-standing", 0.41, 0.42),
        ("image-scoring", 0.49, 0.5),
        ("stern-judging", 0.49, 0.5),
    ],
)
def test_where_low_intolerance_ends(rule, below, above):
    def payoffs(intolerance):
        return predict(rule=rule, intolerance=intolerance).payoffs

    assert payoffs(0) == payoffs(below) != payoffs(above)


@pytest.mark.parametrize(
    ("rule", "h0"), [("image-scoring", 0.1), ("shunning", 0.1), ("simple-standing", 0.6)]
)
@pytest.mark.parametrize("cost", [1, 2.5])
def test_disc_beats_alld_above_2c_and_allc_does_above_3c(rule, h0, cost):
    assert order(rule, h0, 1.99 * cost, cost=cost) == "alld > disc > allc"
    assert order(rule, h0, 2.01 * cost, cost=cost) == "disc > alld > allc"
    assert order(rule, h0, 2.99 * cost, cost=cost) == "disc > alld > allc"
    assert order(rule, h0, 3.01 * cost, cost=cost) == "disc > allc > alld"


@pytest.mark.parametrize(
    ("rule", "h0", "plain", "corrected"),
    [
        ("image-scoring", 0.9, "allc > alld > disc", "allc > alld > disc"),
        ("shunning", 0.9, "alld = disc > allc", "alld > disc > allc"),
        ("stern-judging", 0.2, "alld > allc = disc", "alld > disc > allc"),
        ("stern-judging", 0.9, "alld = disc > allc", "alld > disc > allc"),
        ("simple-standing", 0.2, "alld > allc = disc", "alld > disc > allc"),
    ],
)
def test_payoff_order_with_and_without_epsilon(rule, h0, plain, corrected):
    assert order(rule, h0) == plain
    assert order(rule, h0, epsilon=0.05) == order(rule, h0, epsilon="finite-memory") == corrected


@pytest.mark.parametrize(
    ("rule", "h0", "epsilon", "disc"),
    [
        ("shunning", 0.9, (0.1, 0, 0), THIRD * (5 - 0.1)),
        ("stern-judging", 0.2, 0.1, 2 * THIRD * 5 - (1 - 0.1)),
        ("stern-judging", 0.9, 0.1, THIRD * 5 - 0.1),
    ],
)
def test_the_papers_three_formulas_with_epsilon(rule, h0, epsilon, disc):
    prediction = predict(rule=rule, intolerance=h0, benefit=5, epsilon=epsilon)
    assert prediction.payoffs["disc"] == pytest.approx(disc)


def test_a_shorter_memory_makes_epsilon_larger():
    short, long = (predict(intolerance=0.9, memory=m, epsilon="finite-memory") for m in (2, 8))
    assert short.epsilon["allc"] > long.epsilon["allc"] > 0 == long.epsilon["alld"]


def test_the_sign_that_the_paper_slips_on():
    payoffs = predict(
        rule="image-scoring", intolerance=0.9, benefit=5, shares=(0.2, 0.5, 0.3)
    ).payoffs
    assert payoffs["allc"] - payoffs["disc"] == pytest.approx(0.3 * (5 - 1) - 0.5 * 1)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"approximation": "exact"}, "approximation cannot be 'exact'"),
        ({"epsilon": 2}, "epsilon cannot be 2"),
        ({"epsilon": "0,1"}, "decimals with a point"),
        ({"epsilon": 0.1, "approximation": "finite-memory"}, "approximation='paper'"),
        ({"execution_error": 0.1}, "has no errors"),
    ],
)
def test_bad_input(given, message):
    with pytest.raises(InputError, match=message):
        predict(**given)


def test_epsilon_by_name_goes_by_the_names():
    named = {"disc": 0.3, "allc": 0.1, "alld": 0.2}
    assert predict(epsilon=named) == predict(epsilon=(0.1, 0.2, 0.3))
    with pytest.raises(InputError, match="epsilon cannot be"):
        predict(epsilon={"disc": 0.3})
    with pytest.raises(InputError, match="epsilon cannot be"):
        predict(epsilon=named | {"grudger": 0.4})
