"""A seed is a run, on either engine."""

import copy
import hashlib
import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

from reputation_model import InputError, Run, simulate
from tests.strategies import allowed_in, disturbances, per_lane, worlds

DATA = Path(__file__).parent / "data"
ENGINES = ["agents", "compiled"]
OUTPUTS = ["cooperation", "allc", "alld", "disc"]
POINT = ["rule", "benefit", "intolerance", "inherit_memory"]
REFERENCE = list(pd.read_csv(DATA / "reference.csv").groupby(POINT))


def assert_same_state(one, other):
    for name, value in vars(one).items():
        np.testing.assert_array_equal(value, getattr(other, name), err_msg=name)


@pytest.mark.slow
@settings(max_examples=400)
@given(worlds(), per_lane, disturbances, per_lane, st.sampled_from(["last-action", "reputation"]))
def test_the_engines_agree_at_every_generation(world, lane, disturbances, later, context):
    lane, later = allowed_in(world, lane), allowed_in(world, later) | {"context": context}
    runs = [Run(engine=each, **world, **lane, **disturbances) for each in [*ENGINES, "agents"]]
    for generation in range(5):
        runs[2].switch(ENGINES[generation % 2])
        for run in runs:
            if generation == 3:
                run.change(**later)
                run.paint([0, 4], run.parameters.names[-1])
            run.advance()
            assert_same_state(run.state, runs[0].state)
    for run in runs[1:]:
        assert_frame_equal(run.table(), runs[0].table(), check_exact=True)


def digest(run):
    state = run.state
    return hashlib.sha256(state.strategies.tobytes() + state.memories.tobytes()).hexdigest()[:16]


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("saved", json.loads((DATA / "saved_runs.json").read_text()))
def test_saved_runs_never_change(engine, saved):
    run = Run(engine=engine, **saved["parameters"])
    run.advance(saved["generations"])
    assert run.table()[OUTPUTS].iloc[-1].tolist() == saved["last_row"]
    assert digest(run) == saved["digest"]


@pytest.mark.slow
@pytest.mark.parametrize(("engine", "runs", "until"), [("compiled", 60, 20), ("agents", 3, 5)])
@pytest.mark.parametrize(("point", "reference"), REFERENCE, ids=[str(p) for p, _ in REFERENCE])
def test_means_agree_with_an_independent_implementation(engine, runs, until, point, reference):
    parameters = dict(zip(POINT, point, strict=True))
    tables = [simulate(until, engine=engine, seed=seed, **parameters) for seed in range(runs)]
    means = pd.concat(tables).groupby("generation").mean()
    for _, row in reference[reference.generation <= until].iterrows():
        for name in OUTPUTS:
            standard_error = row[f"{name}_sd"] * np.sqrt(1 / runs + 1 / row.runs)
            allowed = 4 * standard_error + 1e-4  # the reference is rounded, and rare events skew
            assert means[name][row.generation] == pytest.approx(row[f"{name}_mean"], abs=allowed)


@pytest.mark.slow
@pytest.mark.parametrize("engine", ENGINES)
def test_counters_survive_many_periods(engine):
    run = Run(engine=engine, size=3, periods=70_000, shares=(1, 0, 0), benefit=1, cost=0, seed=1)
    run.advance()
    assert run.table().cooperation[1] == 1
    assert run.state.payoffs.min() > 2**16 and run.state.payoffs.sum() == 9 * 70_000


@pytest.mark.parametrize("engine", ENGINES)
def test_history_is_not_changed_by_later_steps(engine):
    run = Run(engine=engine, size=8, seed=1)
    run.advance(2)
    state, table = run.state, run.table()
    state_then, table_then = copy.deepcopy(state), table.copy()
    run.paint([1, 2, 3], "alld")
    run.advance(5)
    assert_same_state(state, state_then)
    assert_frame_equal(table, table_then)
    assert_frame_equal(run.table().head(3), table_then)
    run.rewind(state)
    run.advance(5)
    assert_frame_equal(run.table(), simulate(7, size=8, seed=1))


def test_a_drawn_seed_is_reported_and_repeats_the_run():
    table = simulate(3, size=8)
    assert list(table) == ["generation", *OUTPUTS] and np.isnan(table.cooperation[0])
    assert_frame_equal(table, simulate(3, size=8, seed=str(table.attrs["seed"])))


def test_error_and_mutation_rates_are_what_they_say():
    def last(**parameters):
        return simulate(1, seed=1, **parameters).iloc[-1]

    assert last(shares="1 0 0", execution_error=0.2).cooperation == pytest.approx(0.8, abs=0.005)
    assert last(shares="0 1 0", execution_error=0.2, observation_error=0.5).cooperation == 0
    misjudged = last(shares="0 0 1", intolerance=1, assessment_error=0.1)
    assert misjudged.cooperation == pytest.approx(0.1, abs=0.005)
    mutated = last(shares="1 0 0", mutation=0.3)
    assert [mutated.alld, mutated.disc] == pytest.approx([0.1, 0.1], abs=0.02)


def test_a_refused_change_leaves_the_run_as_it_was():
    run = Run(size=8, seed=1)
    with pytest.raises(InputError, match="size needs a new run"):
        run.change(benefit=2, size=9)
    with pytest.raises(InputError, match="player cannot be 64"):
        run.paint([0, 64], "alld")
    with pytest.raises(InputError, match="players cannot be 3"):
        run.paint(3, "alld")
    run.advance(3)
    assert_frame_equal(run.table(), simulate(3, size=8, seed=1))


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize(
    "other",
    [
        {"size": 5},
        {"memory": 4},
        {"seed": 2},
        {"benefit": 1},
        {"records": "private"},
        {"strategies": "alld,allc,disc"},
        {"strategies": "allc,alld,disc,GGGG@0.5"},
    ],
    ids=str,
)
def test_another_runs_state_is_refused(engine, other):
    run, stranger = Run(engine=engine, size=8, seed=1), Run(**{"size": 8, "seed": 1} | other)
    run.advance(3)
    stranger.advance(2)
    with pytest.raises(InputError, match="not of this run"):
        run.rewind(stranger.state)
    with pytest.raises(InputError, match="state cannot be 2"):
        run.rewind(2)
    run.advance()
    assert_frame_equal(run.table(), simulate(4, size=8, seed=1))


def test_assigning_a_parameter_to_a_run_points_to_change():
    with pytest.raises(InputError, match=r"run\.change\(benefit"):
        Run(size=3).benefit = 4


@pytest.mark.parametrize("engine", ENGINES)
def test_numbers_from_numpy_mean_what_they_say(engine):
    def run(intolerance, memory=5):
        given = {"intolerance": intolerance, "memory": memory, "recency_weight": 0}
        return simulate(3, engine=engine, size=8, seed=1, benefit=np.array(2.0), **given)

    assert_frame_equal(run(0.3999999999999999), run(0.4))
    assert_frame_equal(run(1 / 3, memory=3), run(0.34, memory=3))
    assert not run(0.39999).equals(run(0.4))
