import itertools
from fractions import Fraction

import pytest

from reputation_model.norms import ACTIONS, Norm, good_needed, possible_scores


@pytest.mark.parametrize(
    ("rule", "good"),
    [
        ("shunning", {"CC"}),
        ("stern-judging", {"CC", "DD"}),
        ("image-scoring", {"CC", "CD"}),
        ("simple-standing", {"CC", "CD", "DD"}),
        ("BGBB", {"DC"}),
        ("BBGB", {"CD"}),
    ],
)
def test_rule_table(rule, good):
    assert {action for action, is_good in Norm(rule, 0, 0).is_good.items() if is_good} == good


def test_the_papers_worked_example():
    norm, memory = Norm("stern-judging", 0.165, 0.2), ("CC", "DC", "CD", "DD", "CC")
    assert [norm.is_good[action] for action in memory] == [True, False, False, True, True]
    assert norm.score(memory) == Fraction("0.666")


@pytest.mark.parametrize(("weight", "score"), [(0, 0.6), (0.165, 0.666), (0.1, 0.64)])
def test_a_score_equal_to_the_threshold_is_refused(weight, score):
    memory = ("DC", "DC", "CC", "CC", "CC")
    assert not Norm("shunning", weight, score).approves(memory)
    assert Norm("shunning", weight, score - 1e-11).approves(memory)


@pytest.mark.parametrize("weight", [0, 0.165, 0.5, 1])
@pytest.mark.parametrize("intolerance", [0, 0.25, 0.5, 0.625, 0.99, 1])
def test_approval_is_the_score_above_the_threshold(weight, intolerance):
    norm = Norm("stern-judging", weight, intolerance)
    for memory in itertools.product(ACTIONS, repeat=4):
        assert norm.approves(memory) == (norm.score(memory) > Fraction(str(intolerance)))


def test_the_default_scores_make_stripes_along_the_threshold():
    expected = [0, 0.167, 0.332, 0.334, 0.499, 0.501, 0.666, 0.668, 0.833, 1]
    assert [float(score) for score in possible_scores(5, 0.165)] == expected
    assert good_needed(5, 0.165, 0.2) == good_needed(5, 0.165, 0.3) != good_needed(5, 0.165, 0.4)
