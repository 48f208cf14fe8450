"""Populations and starts in sweeps, and the bad input that they and outputs can be given."""

import numpy as np
import pandas as pd
import pytest

from reputation_model import InputError, Run, simulate, sweep
from reputation_model.experiments.spec.experiment import Experiment

SMALL = {"periods": 4, "generations": 3, "average_last": 1, "runs": 1, "engine": "agents"}
DIAGONAL = np.where(np.eye(4), "alld", "disc")
pytestmark = pytest.mark.usefixtures("no_figures", "no_processes")


def last_cooperation(**given):
    return simulate(3, periods=4, seed=1, engine="agents", **given).cooperation[3]


def test_shares_are_out_of_each_cells_own_population():
    runs = sweep(**SMALL, topology="well-mixed", population=[7, 10])
    assert runs.population.tolist() == [7, 10]
    assert runs[["allc", "alld", "disc"]].sum(axis=1).tolist() == pytest.approx([1, 1])
    alone = [last_cooperation(topology="well-mixed", population=each) for each in (7, 10)]
    assert runs.cooperation.tolist() == alone


def test_numbers_of_players_start_exact_and_the_table_says_so():
    runs = sweep(**SMALL, size=4, shares=[[0, 1, 15], [0, 0.5, 0.5]], imitation="none")
    assert runs.start.tolist() == ["exact", "random"] and runs.alld[0] == 1 / 16


@pytest.mark.parametrize(
    ("given", "count"),
    [
        (DIAGONAL, 1),
        (DIAGONAL.tolist(), 1),
        (DIAGONAL.ravel(), 1),
        (pd.DataFrame(DIAGONAL), 1),
        (["exact", "block"], 2),
        ([DIAGONAL, DIAGONAL[::-1], "block"], 3),
        ([np.roll(DIAGONAL, n, 0) for n in range(4)], 4),
        ([np.roll(DIAGONAL, n, 0).ravel() for n in range(4)], 4),
    ],
)
def test_a_picture_is_one_start_and_a_list_of_them_is_an_axis(given, count):
    assert len(Experiment.of({"size": 4, "start": given}).cells()) == count


def test_pictures_are_played_and_kept_with_the_folder(tmp_path):
    pictures = [DIAGONAL, DIAGONAL[::-1]]
    runs = sweep(**SMALL, size=4, start=pictures, out=tmp_path)
    kept = pd.read_csv(tmp_path / "starts.csv").groupby("start").strategy
    for picture, row in zip(pictures, runs.itertuples(), strict=True):
        assert kept.get_group(row.start).tolist() == picture.ravel().tolist()
        assert row.cooperation == last_cooperation(size=4, start=kept.get_group(row.start))
    with pytest.raises(InputError, match="another experiment, with start"):
        sweep(**SMALL, size=4, start=DIAGONAL, out=tmp_path)


def test_the_parameters_of_a_run_can_be_swept_as_they_are():
    p = Run(topology="ring", population=12, seed=4, engine="agents").parameters
    assert Experiment.of(vars(p) | {"benefit": [9, 2]}).cells()[0].unusual() == p.unusual() | {
        "seed": 0
    }


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"rule": ["L1", "GBGG-GBG"]}, "rule cannot be 'GBGG-GBG'"),
        ({"size": [4, 5], "shares": [1, 5, 10]}, "shares cannot be '1,5,10'.* the 25 players"),
        ({"size": 5, "start": DIAGONAL}, "start cannot have 16 names with 25 players"),
        ({"size": 4, "start": DIAGONAL[:2]}, "start cannot have 2 × 4 names with 16 players"),
        ({"size": 4, "start": np.where(np.eye(4), "nice", "disc")}, "start cannot hold 'nice'"),
        ({"start": ["exact", "blok"]}, "start cannot be 'blok'"),
        ({"topology": "ring", "population": 20, "size": 50}, "population .* together with size"),
        ({"topology": ["ring", "moore"], "population": 20}, "population .* topology moore"),
        ({"outputs": ["payofs"]}, "outputs.*Did you mean 'payoffs'"),
        ({"outputs": {"benefit": len}}, "output cannot be named 'benefit'"),
        ({"points": {"outputs": ["payoffs"]}}, "outputs cannot be a column"),
    ],
)
def test_bad_input_names_its_field_and_makes_no_folder(tmp_path, given, message):
    with pytest.raises(InputError, match=message):
        sweep(**SMALL, **given, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()
