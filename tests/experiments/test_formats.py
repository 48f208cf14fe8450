"""Stored folders of each format open, plot and resume. They never change."""

import itertools
import json
import shutil
import sys
from pathlib import Path

import pandas as pd
import pytest

from reputation_model import sweep
from reputation_model.cli import main
from reputation_model.experiments.store import migrations
from reputation_model.experiments.store.folder import Folder
from reputation_model.norms import exact, good_needed, score
from reputation_model.parameters import Parameters
from tests.processes import contents

DATA = Path(__file__).parents[1] / "data"
NEAR = 0.3999999999999999
TIES = {"rule": "image-scoring", "benefit": [3, 6], "intolerance": [0.2, NEAR, 0.4]}
TIES |= {"recency_weight": 0, "size": 12, "generations": 20, "runs": 3}
each_format = pytest.mark.parametrize("version", [1, 2])


@pytest.fixture
def copy(tmp_path):
    return lambda name: shutil.copytree(DATA / name, tmp_path / "copy")


def cut_short(folder):
    lines = (folder / "journal.csv").read_bytes().splitlines(keepends=True)
    (folder / "journal.csv").write_bytes(b"".join(lines[:4]) + lines[4][:9])
    (folder / "runs.csv").unlink()


def assert_same(folder, stored, but=()):
    """Intervals may differ in their last digit from one SciPy to the next."""
    names = contents(stored).keys() - {"summary.csv", *but}
    assert all((folder / name).read_bytes() == (stored / name).read_bytes() for name in names)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["format-1/results", "format-2/results", "format-2/subclass"])
def test_a_stored_folder_opens_and_plots(copy, name):
    folder = copy(name)
    summary = pd.read_csv(folder / "summary.csv")
    pd.testing.assert_frame_equal(Folder(folder).read().summary()[summary.columns], summary)
    assert main(["plot", str(folder)]) == 0
    assert (folder / f"{summary.columns[-4]}.png").exists()
    assert_same(folder, DATA / name)


@each_format
def test_a_stored_folder_resumes_and_stays_as_it_is(copy, version, played, no_figures):
    stored = DATA / f"format-{version}"
    folder = copy(stored / "results")
    assert json.loads((folder / "manifest.json").read_text())["format_version"] == version
    sweep(stored / "experiment.toml", out=folder)
    assert not played
    cut_short(folder)
    sweep(stored / "experiment.toml", out=folder)
    assert played
    assert_same(folder, stored / "results")


@pytest.mark.skipif(sys.version_info[:2] != (3, 11), reason="its digest is of 3.11's bytecode")
def test_a_stored_folder_of_a_subclass_resumes(copy, no_figures, no_processes):
    cut_short(folder := copy("format-2/subclass"))
    sweep(DATA / "format-2/subclass.toml", out=folder)
    assert_same(folder, DATA / "format-2/subclass")


@each_format
def test_a_stored_folder_is_refined_into_a_whole_sweep(copy, tmp_path, version, no_figures):
    stored = DATA / f"format-{version}"
    for folder in (copy(stored / "results"), tmp_path / "whole"):
        sweep(stored / "experiment.toml", noise=[0.5, 1], out=folder)
    assert contents(tmp_path / "copy") == contents(tmp_path / "whole")


@pytest.mark.parametrize(
    ("file", "name"),
    [
        ("format-1/experiment.toml", "results"),
        ("format-2/experiment.toml", "results"),
        ("format-2/subclass.toml", "subclass"),
    ],
)
def test_a_stored_experiment_gives_its_stored_runs(tmp_path, file, name, no_figures, no_processes):
    sweep(DATA / file, out=tmp_path)
    stored, tables = (DATA / file).with_name(name), ["runs.csv", "series.csv"]
    assert_same(tmp_path, stored, but=["manifest.json", *tables])
    for table in contents(stored).keys() & tables:  # today's have columns for more parameters
        then, now = pd.read_csv(stored / table), pd.read_csv(tmp_path / table)
        assert now[then.columns].equals(then)


def test_a_folder_with_a_function_survives_a_parameter_that_is_added(tmp_path, played, no_figures):
    file = DATA / "format-2/experiment.toml"
    runs = sweep(file, out=tmp_path)
    manifest = json.loads((tmp_path / "manifest.json").read_text())
    assert manifest["experiment"]["functions"]
    del manifest["experiment"]["values"]["updating"]  # as if it had been added since
    (tmp_path / "manifest.json").write_text(json.dumps(manifest))
    played.clear()
    assert Folder(tmp_path).read().runs().equals(runs)
    assert sweep(file, out=tmp_path).equals(runs) and not played


@pytest.mark.parametrize("engine", ["compiled", "agents"])
def test_a_folder_of_format_1_keeps_its_reading_of_ties(copy, engine, no_figures, no_processes):
    def near_equals_exact(runs):
        near, tied = (runs[runs.intolerance == each].cooperation.tolist() for each in (NEAR, 0.4))
        return near == tied

    cut_short(folder := copy("format-1/ties"))
    with pytest.warns(UserWarning, match="keep that reading"):
        sweep(**TIES, engine=engine, out=folder)
    assert_same(folder, DATA / "format-1/ties")
    for benefits in ([3, 4, 6], [3, 4, 5, 6]):  # by now in the latest format
        with pytest.warns(UserWarning, match="keep that reading"):
            refined = sweep(**TIES | {"benefit": benefits}, out=folder)
    assert not near_equals_exact(refined[refined.benefit == 5])
    assert near_equals_exact(sweep(**TIES))


def test_the_exact_reading_can_always_be_played():
    differing = 0
    for memory, weight in itertools.product([1, 3, 5, 32], [0, 1e-13, 0.165, 1 / 6, 1 - 1e-13, 1]):
        cases = [(good + last, last) for good in range(memory) for last in (0, 1)]
        scores = [score(*case, memory, weight) for case in cases]
        for each, offset in itertools.product(scores[:10], [0, 1e-16, -1e-16, -5e-14, -9e-13]):
            threshold = min(1.0, max(0.0, float(each) + offset))
            p = migrations.read_exactly(
                Parameters(memory=memory, recency_weight=weight, intolerance=threshold)
            )
            needed = good_needed(memory, p.recency_weight, p.intolerance)
            passes = [good >= needed[last] for good, last in cases]
            assert passes == [each > exact(threshold) for each in scores]
            differing += migrations.differ(memory, weight, threshold)
    assert differing > 100
