"""Lanes, and each shortcut, against the run that a point gives alone."""

import io
import itertools
import re

import numba
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reputation_model import simulate
from reputation_model.compiled import kernel
from reputation_model.compiled.batch import Batch, counted, lane_key, most_points, pass_key
from reputation_model.compiled.draws import draws_below
from reputation_model.compiled.settling import ALL_GIVE, FROZEN, NONE_GIVE, PLAYING
from reputation_model.norms import NORMS
from reputation_model.parameters import TOPOLOGIES, Parameters
from reputation_model.support.splitmix import chance
from tests.strategies import PER_LANE, unit

pytestmark = pytest.mark.slow  # each kind of block is compiled apart

ERRORS = ["assessment_error", "execution_error", "observation_error"]
CONTEXTS = ["last-action", "reputation"]
lane = st.fixed_dictionaries(
    PER_LANE
    | {
        "context": st.sampled_from(CONTEXTS),
        "memory": st.integers(1, 7),
        "shares": st.sampled_from(["1/3 1/3 1/3", "0 0 1", "0.5 0 0.5", "0 0.2 0.8", "1 0 0"]),
    },
    optional=dict.fromkeys([*ERRORS, "mutation"], unit),
)
shared = st.fixed_dictionaries(
    {
        "size": st.integers(3, 7),
        "periods": st.integers(1, 6),
        "activation": st.sampled_from(["random", "shuffled"]),
        "topology": st.sampled_from(TOPOLOGIES),
        "degree": st.sampled_from([2, 4, 8]),
        "seed": st.integers(0, 2**63 - 1),
    }
)


def mirror(record):
    return 1 if record[-1][0] == "C" else 0.3


def totals(points, marks, shortcuts=True):
    """`[point, span, output]`: the counts between each two of the rising marks."""
    batch, none = Batch(points, shortcuts=shortcuts), np.zeros((len(points), 1), int)
    spans = [sum(batch.run_to(end), none) for end in marks]
    return np.stack(spans[1:], axis=1)


def alone(p, generations):
    return np.rint(simulate(generations, **vars(p)).to_numpy()[1:, 1:] * counted(p))


def assert_each_is_the_run_alone(points, generations):
    assert len(set(map(pass_key, points))) == 1
    together = totals(points, range(generations + 1))
    np.testing.assert_array_equal(together, [alone(p, generations) for p in points])


def product(shared, **axes):
    cells = itertools.product(*axes.values())
    return [Parameters.of(shared | dict(zip(axes, cell, strict=True))) for cell in cells]


def grid(**shared):
    return product(
        {"size": 5, "periods": 12, "seed": 5} | shared,
        rule=NORMS,
        benefit=[1, 3, 9],
        intolerance=[0, 0.2, 0.5, 0.9, 1],
        inherit_memory=[False, True],
    )


@settings(max_examples=60)
@given(shared, st.lists(lane, min_size=2, max_size=10))
def test_each_lane_is_the_run_alone(shared, lanes):
    assert_each_is_the_run_alone([Parameters.of(shared | each) for each in lanes], 20)


@settings(max_examples=20)
@given(shared, st.lists(lane, min_size=2, max_size=8))
def test_rivals_and_functions_have_lanes_too(shared, lanes):
    shared |= {"strategies": ["disc", "GBBG@0.5", mirror]}
    points = [Parameters.of(shared | each | {"execution_error": 0.1}) for each in lanes]
    assert len(Batch(points).blocks) == 1
    assert_each_is_the_run_alone(points, 10)


def test_errors_mutation_memory_and_context_share_full_blocks():
    points = product(
        {"size": 5, "periods": 4, "seed": 2, "rule": "stern-judging"},
        assessment_error=[0, 0.3],
        execution_error=[0.01, 0.2, 1],
        observation_error=[0, 0.1],
        mutation=[0, 0.1],
        memory=[2, 5, 7],
        context=CONTEXTS,
    )
    assert len(Batch(points).blocks) == 3 and most_points(points) >= len(points) == 144
    assert_each_is_the_run_alone(points, 6)


@pytest.mark.parametrize("memories", [(8, 15), (16, 31, 32)])
def test_long_memories_share_wider_words(memories):
    points = product({"size": 4, "periods": 20, "seed": 3, "intolerance": 0.5}, memory=memories)
    assert_each_is_the_run_alone(points, 12)


@pytest.mark.parametrize(
    ("shared", "axes"),
    [
        ({"records": "private"}, {"witnessing": [0.3, 1], "context": CONTEXTS}),
        ({"strategies": "alld,GBGG@0.5"}, {"memory": [9, 32]}),
    ],
)
def test_private_records_and_long_memories_work_in_a_batch(shared, axes):
    points = product(shared | {"size": 4, "periods": 5, "seed": 4}, **axes)
    assert_each_is_the_run_alone(points, 6)


@pytest.mark.parametrize("memory", [1, 2, 5, 7])
@pytest.mark.parametrize("periods", [1, 12])
@pytest.mark.parametrize("context", CONTEXTS)
def test_shortcuts_change_no_generation_under_any_norm(memory, periods, context):
    points = grid(periods=periods, memory=memory, seed=memory, context=context)
    marks = range(101)
    np.testing.assert_array_equal(totals(points, marks), totals(points, marks, shortcuts=False))


@pytest.mark.parametrize("shares", ["0.5 0 0.5", "0 0.5 0.5", "1 0 0"])
@pytest.mark.parametrize("intolerance", [0, 1])
def test_shortcuts_serve_a_single_point(shares, intolerance):
    p = Parameters.of({"size": 9, "shares": shares, "intolerance": intolerance, "seed": 1})
    assert_each_is_the_run_alone([p], 60)


def test_every_shortcut_is_taken_in_those_tests():
    batch = Batch(grid())
    list(batch.run_to(20))
    assert set(batch.stage) == {PLAYING, ALL_GIVE, NONE_GIVE, ALL_GIVE | FROZEN, NONE_GIVE | FROZEN}
    assert len(batch.blocks) + len(batch.settled.blocks) < len(batch.points) / 64


@pytest.mark.parametrize("name", [*ERRORS, "mutation"])
def test_only_lanes_without_errors_and_mutation_settle(name):
    calm = grid()
    batch = Batch(calm + grid(**{name: 0.001}))
    list(batch.run_to(50))
    assert batch.stage[: len(calm)].any() and not batch.stage[len(calm) :].any()


@pytest.mark.parametrize(
    "points",
    [grid(), product({"size": 4, "records": "private", "seed": 1}, witnessing=[0.2, 0.7])],
    ids=["settling", "private"],
)
def test_a_saved_batch_goes_on_as_it_would_have(points):
    batch, counts = Batch(points), []
    for end in (0, 3, 20, 60):
        counts += batch.run_to(end)
        np.savez(file := io.BytesIO(), **batch.saved())
        batch = Batch(points, np.load(io.BytesIO(file.getvalue())))
        assert batch.generation == end
    np.testing.assert_array_equal(sum(counts), totals(points, [0, 60])[:, 0])


def test_equal_lane_keys_are_the_same_run_and_only_those():
    def key(**changes):
        return lane_key(Parameters.of({"seed": 1} | changes))

    assert key(intolerance=0.2) == key(intolerance=0.3) != key(intolerance=0.4)
    rivals = {"strategies": "alld,GBBG@0.5"}  # who heed the run's rule only as the context
    assert key(**rivals, rule="GGBB") == key(**rivals)
    assert key(**rivals, rule="GGBB", context="reputation") != key(**rivals, context="reputation")
    changes = {"memory": 4, "shares": "1 0 0", "mutation": 0.1, "context": "reputation", "cost": 2}
    assert all(key(**{name: value}) != key() for name, value in changes.items())


@pytest.mark.parametrize(
    ("shared", "word"),
    [
        ({"periods": 100}, "uint8"),
        ({"periods": 230}, "uint16"),
        ({"periods": 50, "topology": "scale-free", "size": 20}, "uint16"),  # hubs receive often
    ],
)
def test_counters_are_wide_enough(shared, word):
    points = product({"size": 3, "seed": 1} | shared, benefit=[2, 9])
    assert Batch(points).layout.word == word
    assert_each_is_the_run_alone(points, 6)


@given(unit | st.integers(0, 2**33).map(lambda halves: halves / 2**33))
def test_whole_numbers_part_the_draws_exactly_where_a_chance_does(rate):
    edge = int(draws_below(rate))
    assert 0 <= edge <= 2**32 and chance(edge - 1) < rate <= chance(edge)


def test_the_lane_loop_is_vector_code():
    _, encoding, errors, _, _, _, players, meetings, _, turns = Batch(grid()).blocks[0].arguments
    donate = numba.njit(kernel.donate)  # a cached function cannot show its code
    donate(encoding, errors, players, meetings, turns)
    (optimised,), (assembly,) = donate.inspect_llvm().values(), donate.inspect_asm().values()
    assert "store <64 x i8>" in optimised
    assert re.search(r"p(add|sub)b\s.*%[xyz]mm|(add|sub)(\.16b|\s+v\d+\.16b)", assembly)
