"""Lanes, and each shortcut, against the run that a point gives alone."""

import itertools
import re

import numba
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reputation_model import simulate
from reputation_model.compiled import kernel
from reputation_model.compiled.batch import Batch, totals
from reputation_model.compiled.settling import PLAYING, SETTLED, stages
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


def test_every_shortcut_is_taken_in_those_tests():
    points = grid(size=5, periods=12, seed=5)
    batch = Batch(points)
    for generation in range(1, 21):
        list(batch.run_to(generation))
    stage, all_give = stages(batch.players[:, :, kernel.STATUS], batch.norm_blocks, 5)
    assert set(all_give[stage == SETTLED]) == {False, True} and PLAYING in stage
    assert -(-batch.playing // 64) < len(batch.players) < len(points) / 64
    assert {0, 25 * 12} == set(batch.frozen[:, 0])


@pytest.mark.parametrize(
    "name", ["assessment_error", "execution_error", "observation_error", "mutation"]
)
def test_no_shortcut_under_errors_or_mutation(name):
    points = grid(size=5, periods=12, seed=5, **{name: 0.001})
    batch = Batch(points)
    list(batch.run_to(100))
    assert batch.playing == len(batch.lanes) == len(points)


@pytest.mark.parametrize(("periods", "word"), [(150, "uint8"), (230, "uint16"), (70_000, "uint32")])
def test_counters_widen_before_they_overflow(periods, word):
    points = [
        Parameters.of({"size": 3, "periods": periods, "benefit": b, "seed": 1}) for b in (2, 9)
    ]
    batch = Batch(points, shortcuts=False)
    np.testing.assert_array_equal(sum(batch.run_to(6)), [alone(p, 6).sum(axis=0) for p in points])
    assert batch.players.dtype == word


def test_the_lane_loop_is_vector_code():
    donate = numba.njit(kernel.donate.py_func)  # a cached function cannot show its code
    players, norms = np.zeros((2, 3, 64), np.uint8), np.zeros((1, 6, 64), np.uint8)
    donate(players, norms, 0, np.zeros((3, 1), np.uint32), None, 5)
    (optimised,), (assembly,) = donate.inspect_llvm().values(), donate.inspect_asm().values()
    assert "store <64 x i8>" in optimised
    assert re.search(r"p(add|sub)b\s.*%[xyz]mm|(add|sub)(\.16b|\s+v\d+\.16b)", assembly)
