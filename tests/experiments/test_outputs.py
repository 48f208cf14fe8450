"""Further outputs in sweeps, and values that are empty."""

import math

import mesa
import numpy as np
import pandas as pd
import pytest

from reputation_model import CompiledModel, InputError, ReputationModel, simulate, sweep
from reputation_model.experiments.store.folder import Folder
from tests.processes import contents

RUN = {"size": 5, "periods": 4}
SMALL = RUN | {"generations": 30, "average_last": 28, "runs": 2, "benefit": [1.5, 9]}
pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("no_figures", "no_processes")]
each_engine = pytest.mark.parametrize("engine", ["agents", "compiled"])


def spread(players):
    return players.payoff.std()


class Patchy(ReputationModel):
    """Its reporter is empty in odd generations, and throughout the run on seed 2."""

    model_reporters = {  # noqa: RUF012
        "even": lambda m: math.nan if m.generation % 2 or m.seed == 2 else m.generation * m.seed
    }


@each_engine
@pytest.mark.parametrize("outputs", [["payoffs"], ["reputations", "clusters", spread]])
def test_rows_and_time_courses_equal_simulate(tmp_path, engine, outputs):
    runs = sweep(**SMALL, outputs=outputs, engine=engine, series_every=7, out=tmp_path)
    series = Folder(tmp_path).read().time_courses().groupby(["benefit", "seed"])
    assert runs.iloc[:, -6:].isna().any(axis=None) or series.count().min(axis=None) < 4
    for _, row in runs.iterrows():
        alone = simulate(30, **RUN, benefit=row.benefit, seed=row.seed, outputs=outputs)
        means = alone.tail(28).mean().drop("generation")
        assert runs.columns[-len(means) :].tolist() == means.index.tolist()
        np.testing.assert_allclose(row[means.index].astype(float), means, rtol=1e-12)
        course = series.get_group((row.benefit, row.seed))[alone.columns]
        np.testing.assert_array_equal(course, alone[::7])


@each_engine
def test_outputs_survive_an_interruption(tmp_path, interrupted, engine):
    settings = SMALL | {"outputs": "payoffs", "engine": engine, "runs": 1, "generations": 28}
    interrupted(lambda: sweep(**settings, out=tmp_path / "broken"), 2)
    for name in ("broken", "whole"):
        sweep(**settings, out=tmp_path / name)
    assert contents(tmp_path / "broken") == contents(tmp_path / "whole")


def test_means_skip_what_is_empty_and_say_of_how_many_runs_they_are(tmp_path):
    settings = RUN | {"generations": 4, "average_last": 4, "runs": 3, "model_class": Patchy}
    np.testing.assert_array_equal(sweep(**settings, out=tmp_path).even, [3, np.nan, 9])
    for summary in (pd.read_csv(tmp_path / "summary.csv"), Folder(tmp_path).read().summary()):
        cell = summary.iloc[0]
        assert (cell.even, cell.even_runs, cell.runs) == (6, 2, 3)
        assert cell.even_high == pytest.approx(6 + 12.7062 * 3)  # t for 1 degree of freedom


def test_a_strategy_that_nobody_plays_has_an_empty_payoff():
    settings = RUN | {"shares": [0, 0, 1], "generations": 2, "runs": 2, "engine": "agents"}
    cell = sweep(**settings, outputs=["payoffs"], table="summary").iloc[0]
    assert np.isnan(cell.payoff_alld) and (cell.payoff_alld_runs, cell.payoff_disc_runs) == (0, 2)


def test_a_file_names_outputs_and_strategies_and_a_folder_refuses_a_change(tmp_path):
    code = "def richest(players): return players.payoff.max()\ndef kind(record): return 0.5\n"
    (tmp_path / "mine.py").write_text(code)
    (file := tmp_path / "e.toml").write_text(
        'outputs = ["clusters", { top = "mine.py:richest" }]\n'
        'strategies = ["alld", { coin = "mine.py:kind" }]'
    )
    settings = RUN | {"generations": 2, "runs": 1, "engine": "agents", "out": tmp_path / "out"}
    assert sweep(file, **settings).columns[-2:].tolist() == ["largest_coin", "top"]
    with pytest.raises(InputError, match="another experiment, with outputs"):
        sweep(file, **settings, outputs=["clusters"])
    (tmp_path / "mine.py").write_text(code.replace("max", "min"))
    with pytest.raises(InputError, match="The output top has changed"):
        sweep(file, **settings)


@pytest.mark.parametrize("model", [ReputationModel, CompiledModel])
def test_batch_run_takes_outputs_and_a_given_start_in_lists(model):
    picture = np.where(np.eye(5), "alld", "disc")
    settings = RUN | {"seed": 3, "imitation": ["best", "death-birth"]}
    wrapped = {"outputs": [["payoffs", spread]], "start": [picture]}
    rows = mesa.batch_run(model, settings | wrapped, max_steps=2, data_collection_period=1)
    theirs = pd.DataFrame(rows).query("generation == 2")
    ours = sweep(**settings, outputs=["payoffs", spread], start=picture, generations=2, runs=1)
    names = ["disc", "payoff_disc", "payoff_allc", "spread"]
    np.testing.assert_allclose(theirs[names].astype(float), ours[names], rtol=1e-12)
