"""Lanes, and each shortcut, against the run that a point gives alone."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reputation_model import simulate
from reputation_model.compiled.batch import totals
from reputation_model.norms import NORMS
from reputation_model.parameters import Parameters
from tests.strategies import disturbances, per_lane, shared


def alone(p, generations):
    table = simulate(generations, **vars(p)).to_numpy()[1:, 1:]
    return np.rint(table * p.players * [p.periods, 1, 1, 1])


def grid(**shared):
    axes = itertools.product(NORMS, [1, 3, 9], [0, 0.2, 0.5, 0.9, 1], [False, True])
    names = ["rule", "benefit", "intolerance", "inherit_memory"]
    return [Parameters.of(dict(zip(names, each, strict=True)) | shared) for each in axes]


@settings(max_examples=80)
@given(shared, st.lists(per_lane, min_size=1, max_size=10), st.just({}) | disturbances)
def test_each_lane_is_the_run_alone(shared, lanes, disturbances):
    points = [Parameters.of(shared | lane | disturbances) for lane in lanes]
    np.testing.assert_array_equal(totals(points, range(31)), [alone(p, 30) for p in points])


@pytest.mark.parametrize("memory", [1, 2, 5, 6, 13, 14, 29, 30, 32])
@pytest.mark.parametrize("periods", [1, 12])
def test_shortcuts_change_no_generation_under_any_norm(memory, periods):
    points = grid(size=5, periods=periods, memory=memory, seed=memory)
    marks = range(101)
    np.testing.assert_array_equal(totals(points, marks), totals(points, marks, shortcuts=False))
