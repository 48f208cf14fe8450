import os
import subprocess
import sys

import mesa
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from batch.phase_diagram import phase_table
from reputation_model import CompiledModel, InputError, ReputationModel, simulate, sweep
from reputation_model.experiments.spec.experiment import Experiment
from reputation_model.experiments.sweeps import run_experiment
from reputation_model.parameters import ABOUT

OUTPUTS = ["cooperation", "allc", "alld", "disc"]
SMALL = {"size": 6, "periods": 8, "generations": 40, "average_last": 7, "runs": 2, "seed": 5}
MIXED = SMALL | {
    "rule": ["shunning", "simple-standing"],
    "benefit": [2, 6],
    "intolerance": [0.2, 0.3, 0.9],
    "memory": [3, 5],
    "topology": ["moore", "scale-free"],
    "mutation": [0, 0.01],
}


def test_every_row_equals_simulate():
    runs = sweep(**MIXED, progress=False)
    assert len(runs) == 192 and set(runs.seed) == {5, 6}
    for row in runs.to_dict("records"):
        alone = simulate(40, **{name: row[name] for name in ABOUT}).tail(7).mean()
        assert [row[name] for name in OUTPUTS] == pytest.approx(alone[OUTPUTS].tolist(), abs=1e-15)


def test_rows_do_not_depend_on_workers_or_other_cells():
    wide = SMALL | {"benefit": np.linspace(1, 10, 700), "runs": 1}
    one, many = sweep(**wide, workers=1), sweep(**wide, workers=7)
    assert_frame_equal(one, many, check_exact=True)
    assert_frame_equal(
        one.tail(1).reset_index(drop=True), sweep(**wide | {"benefit": 10}), check_exact=True
    )


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["agents", "compiled"])
def test_the_batch_run_script_equals_sweep(engine):
    grid = {"rule": "simple-standing", "size": 6, "periods": 8, "benefit": [2, 6]}
    ours = sweep(**SMALL | grid)
    theirs = phase_table(engine, grid | {"seed": [5, 6]}, 40, 7)
    np.testing.assert_allclose(theirs[OUTPUTS], ours[OUTPUTS], rtol=0, atol=1e-15)


@pytest.mark.parametrize("model", [ReputationModel, CompiledModel])
def test_batch_run_takes_strategies_in_a_list_of_lists(model):
    def grudger(record):
        return all(action[0] == "C" for action in record)

    settings = {"size": 5, "benefit": [2, 6], "seed": 3}
    names = ["alld", "GBBG@0.5", "grudger"]
    strategies = ["alld", "GBBG@0.5", grudger]
    rows = mesa.batch_run(
        model, settings | {"strategies": [strategies]}, max_steps=4, data_collection_period=1
    )
    theirs = pd.DataFrame(rows).query("generation == 4")
    ours = sweep(**settings, strategies=strategies, generations=4, runs=1)
    assert theirs[names].to_numpy().tolist() == ours[names].to_numpy().tolist()


def test_public_cells_beside_private_ones_see_everything():
    settings = {"records": ["public", "private"], "witnessing": [0.3, 0.8], "runs": 1}
    runs = sweep(**SMALL | settings, context=["last-action", "reputation"], observation_error=0.1)
    cells = [["public", 1], ["private", 0.3], ["private", 0.8]]
    assert runs[["records", "witnessing"]].to_numpy().tolist() == cells * 2
    for row in runs.to_dict("records"):
        alone = simulate(40, **{name: row[name] for name in ABOUT}).tail(7).mean()
        assert row["cooperation"] == pytest.approx(alone.cooperation, abs=1e-15)


def test_an_axis_without_effect_is_pointed_out():
    with pytest.warns(UserWarning, match="degree has no effect"):
        sweep(**SMALL, degree=[2, 4])


def test_the_summary_has_students_intervals():
    results = run_experiment(Experiment.of(SMALL | {"size": 20, "runs": 5, "generations": 7}))
    disc, summary = results.runs().disc, results.summary().iloc[0]
    margin = 2.776445 * disc.std() / np.sqrt(5)  # t at 97.5%, with 4 degrees of freedom
    expected = [disc.mean() - margin, disc.mean(), disc.mean() + margin]
    assert summary[["disc_low", "disc", "disc_high"]].tolist() == pytest.approx(expected)


@pytest.mark.parametrize(("generations", "trending"), [(6, True), (80, False)])
def test_cells_that_still_trend_are_flagged(generations, trending):
    settings = {"rule": "stern-judging", "benefit": 3, "size": 20, "runs": 4, "average_last": 6}
    summary = run_experiment(Experiment.of(settings | {"generations": generations})).summary()
    assert summary.trending.tolist() == [trending]


def test_own_networks_are_an_axis_and_their_names_stay_text(tmp_path, no_figures):
    (tmp_path / "=1+1.csv").write_text("1,2\n2,3\n")
    topologies = [nx.cycle_graph(9), nx.star_graph(4), tmp_path / "=1+1.csv"]
    runs = sweep(**SMALL, topology=topologies, out=tmp_path / "out")
    names = pd.read_csv(tmp_path / "out/runs.csv").topology.unique().tolist()
    assert names == ["graph (1)", "graph (2)", "'=1+1.csv"]
    alone = simulate(40, topology=topologies[1], periods=8, seed=5).tail(7).mean()
    assert runs.loc[2, OUTPUTS].tolist() == pytest.approx(alone[OUTPUTS].tolist())


@pytest.mark.slow
def test_an_unguarded_script_uses_all_cores_once(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(f"import reputation_model\nprint(len(reputation_model.sweep(**{MIXED})))")
    assert subprocess.check_output([sys.executable, script], env=os.environ).split() == [b"192"]


def test_workers_must_be_a_count_and_the_file_a_path():
    with pytest.raises(InputError, match="file cannot be"):
        sweep(SMALL)
    with pytest.raises(InputError, match="workers cannot be 0"):
        sweep(**SMALL, workers=0)
