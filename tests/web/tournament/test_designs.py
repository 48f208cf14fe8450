import itertools

import pytest

from reputation_model.actions import ACTIONS
from reputation_model.inputs.values import InputError, read
from reputation_model.norms import NORMS
from reputation_model.parameters import Parameters
from reputation_model.web.tournament.designs import Design
from reputation_model.web.tournament.entries import Name

# Only the last action's place matters to a score.
RECORDS = [
    (*earlier, last)
    for earlier in itertools.combinations_with_replacement(ACTIONS, 4)
    for last in ACTIONS
]


def behaviour(strategy):
    p = Parameters.of({"strategies": [strategy]})
    return tuple(bool(p.strategies[0].chance(record, p)) for record in RECORDS)


def test_designs_are_one_strategy_exactly_if_they_treat_every_record_alike():
    thresholds = [0, 0.15, 0.167, 0.3, 0.333, 0.35, 0.499, 0.5, 0.501, 0.667, 0.8, 0.833, 0.99, 1]
    found = {}
    for rule, threshold in itertools.product(NORMS, thresholds):
        strategy, acts = Design.of(rule, threshold).strategy, behaviour(f"{rule}@{threshold}")
        assert found.setdefault(acts, strategy) == strategy
    assert all(behaviour(strategy) == acts for acts, strategy in found.items())
    assert len(found) == 14 * 9 + 2


@pytest.mark.parametrize(
    "rule, threshold, words",
    [
        ("GGGG", 0.9, "It always gives"),
        ("GBGB", 1, "It never gives"),
        ("GBBG", 0.5, "3 good of the last 5. It plays just as the house's Stern judging does"),
    ],
)
def test_a_design_says_what_it_does(rule, threshold, words):
    assert words in Design.of(rule, threshold).meaning


@pytest.mark.parametrize("rule", ["L1", "GBGG-GBGB", "GBG", ""])
def test_a_design_has_four_switches(rule):
    assert Design.of("Stern judging", 0.5) == Design.of("gbbg", 0.5)
    with pytest.raises(InputError, match="four letters"):
        Design.of(rule, 0.5)


@pytest.mark.parametrize("name", ["Zoë", "李雷", "می\u200cروم", "👩\u200d🔬", "<b>&", "x" * 24])
def test_a_name_may_be_in_any_script(name):
    assert read("name", f"  {name}\n", Name()) == name


@pytest.mark.parametrize(
    "name", ["", " ", "x" * 25, "a\0", "\u202eab", "\u200d", "\u3164", "\u0301"]
)
def test_a_name_must_be_short_and_visible(name):
    with pytest.raises(InputError, match="1 to 24 visible characters"):
        read("name", name, Name())
