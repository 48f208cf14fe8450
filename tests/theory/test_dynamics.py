import math

import numpy as np
import pytest

from reputation_model import simulate, theory
from reputation_model.norms import NORMS

SHARES = ["allc", "alld", "disc"]
both = pytest.mark.parametrize("approximation", ["paper", "finite-memory"])


@both
@pytest.mark.parametrize("rule", NORMS)
@pytest.mark.parametrize("noise", [0, 1])
def test_the_flow_stays_on_the_simplex_and_on_its_edges(approximation, rule, noise):
    flow = theory.flow(rule=rule, noise=noise, approximation=approximation)
    shares, change = flow[SHARES].to_numpy(), flow.filter(like="_change").to_numpy()
    assert (shares + change >= 0).all() and change.sum(axis=1) == pytest.approx(0, abs=1e-12)
    assert (shares == 1).sum() == 3 and not change[shares == 0].any()


def test_a_generation_follows_the_fermi_rule():
    path = theory.trajectory(1, shares=(0.4, 0.6, 0), periods=3, noise=2)
    to_alld, to_allc = (1 / (1 + math.exp(lead / 2)) for lead in (-3, 3))  # ALLC pays h·c = 3 more
    assert path.allc[1] == pytest.approx(0.4 - 0.4 * 0.6 * (to_alld - to_allc))


@both
@pytest.mark.parametrize(
    ("rule", "h0", "cooperation"),
    [
        ("shunning", 0.1, 1),
        ("shunning", 0.9, 0),
        ("stern-judging", 0.2, 0),
        ("simple-standing", 0.6, 1),
        ("simple-standing", 0.1, 0),
    ],
)
def test_end_states(approximation, rule, h0, cooperation):
    path = theory.trajectory(300, rule=rule, benefit=5, intolerance=h0, approximation=approximation)
    assert path.cooperation.iloc[-1] == pytest.approx(cooperation, abs=0.01)


@pytest.mark.parametrize(
    "case",
    [
        {"rule": "shunning", "benefit": 9, "intolerance": 0.2},
        {"rule": "image-scoring", "benefit": 4, "intolerance": 0.9},
        {"rule": "simple-standing", "benefit": 3, "intolerance": 0.2, "mutation": 0.1},
    ],
)
def test_the_finite_memory_path_follows_a_well_mixed_run(case):
    path = theory.trajectory(12, approximation="finite-memory", **case)
    run = simulate(12, topology="well-mixed", size=150, seed=1, **case)
    np.testing.assert_allclose(path[SHARES], run[SHARES], atol=0.08)
