"""The mathematics of rare mutants, against plain linear algebra."""

import numpy as np
import pytest
from scipy.linalg import null_space
from scipy.special import expit

from reputation_model.experiments.invasion import chain


def abundances(chances):
    with np.errstate(divide="ignore"):
        return expit(chain.abundance_log_odds(np.log(chances)))


def test_fixation_is_that_of_the_chain_of_single_imitations():
    leads = np.random.default_rng(1).normal(size=7)
    up = expit(0.7 * leads)
    steps = np.diag(up[:-1], 1) + np.diag(1 - up[1:], -1)
    exact = np.linalg.solve(np.eye(7) - steps, np.eye(7)[-1] * up)[0]
    assert expit(chain.fixation_log_odds(leads, 0.7)) == pytest.approx(exact)


@pytest.mark.parametrize("count", [2, 3, 6])
def test_abundances_are_the_stationary_distribution(count):
    stack = np.random.default_rng(count).random((4, count, count))
    for chances, found in zip(stack, abundances(stack), strict=True):
        (exact,) = null_space((chances - np.diag(chances.sum(axis=1))).T).T
        assert found == pytest.approx(exact / exact.sum())


def test_chances_too_small_for_a_float_still_decide_the_abundances():
    log_fixation = np.array([[0, -5000], [-5000 + np.log(3), 0]])
    assert expit(chain.abundance_log_odds(log_fixation)) == pytest.approx([0.75, 0.25])


def test_two_strategies_that_never_lose_leave_the_abundances_open():
    chances = np.array([[0, 0, 0], [0, 0, 0], [0.1, 0.3, 0]])
    assert chain.undecided(chances > 0).tolist() == [True, True, False]
    assert abundances(chances) == pytest.approx([(1 + 0.25) / 3, (1 + 0.75) / 3, 0])
    chances[0, 2] = 0.01
    assert not chain.undecided(chances > 0).any()
    assert abundances(chances) == pytest.approx([0, 1, 0])
