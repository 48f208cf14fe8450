"""What each theory covers, ignores with a notice, and refuses."""

import pytest

from reputation_model import InputError, simulate, theory
from reputation_model.inputs.values import InputNotice
from reputation_model.parameters import ABOUT

pytestmark = pytest.mark.filterwarnings("error::reputation_model.inputs.values.InputNotice")
ACTS, NOTICED, REFUSED = "acts", "noticed", "refused"

# For each parameter: a value away from its default, and what the paper's theory and the other do.
CASES = {
    "rule": ("image-scoring", ACTS, ACTS),
    "benefit": (3, ACTS, ACTS),
    "cost": (2, ACTS, ACTS),
    "intolerance": (0.9, ACTS, ACTS),
    "periods": (5, ACTS, ACTS),
    "noise": (9, ACTS, ACTS),
    "shares": ((0.5, 0.3, 0.2), ACTS, ACTS),
    "mutation": (0.1, ACTS, ACTS),
    "memory": (2, NOTICED, ACTS),
    "recency_weight": (0.9, NOTICED, ACTS),
    "assessment_error": (0.1, REFUSED, ACTS),
    "execution_error": (0.1, REFUSED, ACTS),
    "observation_error": (0.1, REFUSED, ACTS),
    "context": ("reputation", REFUSED, ACTS),
    "first_records": ("good", REFUSED, None),  # see the test of two fixed points
    "size": (9, NOTICED, NOTICED),
    "population": (50, NOTICED, NOTICED),
    "topology": ("ring", NOTICED, NOTICED),
    "degree": (4, NOTICED, NOTICED),
    "rewiring": (0.5, NOTICED, NOTICED),
    "activation": ("shuffled", NOTICED, NOTICED),
    "inherit_memory": (True, NOTICED, NOTICED),
    "strategies": ("alld,disc", REFUSED, REFUSED),
    "records": ("private", REFUSED, REFUSED),
    "witnessing": (0.5, REFUSED, REFUSED),
    "verdict_error": (0.1, REFUSED, REFUSED),
    "start": ("block", REFUSED, REFUSED),
    "imitation": ("best", REFUSED, REFUSED),
    "updating": ("asynchronous", REFUSED, REFUSED),
}


@pytest.mark.parametrize("name", sorted(ABOUT.keys() - {"seed"}))
def test_every_parameter_acts_or_is_noticed_or_refused(name):
    value, *effects = CASES[name]
    for approximation, effect in zip(("paper", "finite-memory"), effects, strict=True):
        usual = {"approximation": approximation, "topology": "well-mixed", "noise": 200}
        before = theory.trajectory(2, **usual)
        if effect == REFUSED:
            with pytest.raises(InputError, match=f"{name.replace('_', '.')}|no errors"):
                theory.trajectory(2, **usual | {name: value})
        elif effect == NOTICED:
            with pytest.warns(InputNotice, match=f"{name} has no effect"):
                assert theory.trajectory(2, **usual | {name: value}).equals(before)
        elif effect == ACTS:
            assert not theory.trajectory(2, **usual | {name: value}).equals(before)


@pytest.mark.parametrize("rule", ["L1", "L4", "L8", "GBGG-GBGG-CDCC", "GBGG-GBGG-DCDC"])
def test_a_third_order_rule_is_refused(rule):
    with pytest.raises(InputError, match="of third order"):
        theory.predict(rule=rule, context="reputation", approximation="finite-memory")


@pytest.mark.parametrize(("rule", "old"), [("L3", "simple-standing"), ("L6", "stern-judging")])
def test_two_of_the_leading_eight_are_of_second_order(rule, old):
    setting = {"context": "reputation", "approximation": "finite-memory"}
    assert theory.predict(rule=rule, **setting) == theory.predict(rule=old, **setting)


def test_numbers_of_players_are_shares():
    counted = theory.trajectory(3, topology="well-mixed", population=50, shares=(25, 0, 25))
    assert counted.equals(theory.trajectory(3, shares=(0.5, 0, 0.5)))


def test_a_picture_is_refused():
    with pytest.raises(InputError, match="no places"):
        theory.predict(size=3, start=["alld"] * 9)


@pytest.mark.slow
@pytest.mark.parametrize(("first_records", "cooperation"), [("good", 1), ("random", 0)])
def test_first_records_choose_between_two_fixed_points(first_records, cooperation):
    setting = {"shares": (0, 0, 1), "intolerance": 0.7, "topology": "well-mixed"}
    setting |= {"first_records": first_records}
    predicted = theory.predict(approximation="finite-memory", **setting).cooperation
    played = simulate(2, size=5, seed=1, engine="agents", **setting).cooperation[2]
    assert predicted == pytest.approx(cooperation, abs=1e-6) and played == cooperation
