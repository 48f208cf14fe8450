import tracemalloc

import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from reputation_model import InputError, simulate, sweep
from reputation_model.experiments.workers import worker
from tests.processes import contents

SMALL = {"size": 6, "periods": 8, "generations": 25, "average_last": 7, "runs": 2}
GRID = SMALL | {"benefit": [2, 6], "shares": [[0.2, 0.3, 0.5], [0, 0.5, 0.5]]}
pytestmark = pytest.mark.usefixtures("no_processes")


@pytest.mark.parametrize(
    ("every", "engine", "seconds"),
    [(1, None, 0), (10, None, 0), (7, None, 10), (25, None, 10), (10, "agents", 0)],
)
def test_time_courses_equal_simulate_however_runs_are_cut(every, engine, seconds, monkeypatch):
    monkeypatch.setattr(worker, "SECONDS", seconds)
    series = sweep(**GRID, series_every=every, engine=engine, table="series")
    runs = series.groupby(["benefit", "shares", "seed"])
    assert len(runs) == 8
    for (benefit, shares, seed), rows in runs:
        alone = simulate(25, size=6, periods=8, benefit=benefit, shares=shares, seed=seed)[::every]
        np.testing.assert_array_equal(rows[alone.columns], alone)


@pytest.mark.slow
def test_the_folder_has_the_same_table_and_figures_and_the_same_means(tmp_path):
    runs = sweep(**GRID, series_every=10, out=tmp_path)
    assert_frame_equal(runs, sweep(**GRID), check_exact=True)
    stored = pd.read_csv(tmp_path / "series.csv")
    assert_frame_equal(stored, sweep(**GRID, series_every=10, table="series"), rtol=1e-12)
    assert np.load(tmp_path / "series.npy").shape == (4, 2, 3, 4)
    assert "Generation" in (tmp_path / "series-alld.svg").read_text("utf-8")


@pytest.mark.parametrize(
    "damage", [lambda data: data[:-50], lambda data: data[:200] + b"?" + data[201:], lambda _: b""]
)
def test_a_damaged_time_course_is_run_again(tmp_path, damage, no_figures):
    sweep(**GRID, series_every=10, out=tmp_path)
    before = contents(tmp_path)
    (tmp_path / "series.npy").write_bytes(damage(before["series.npy"]))
    sweep(**GRID, series_every=10, out=tmp_path)
    assert contents(tmp_path) == before


@pytest.mark.slow
def test_memory_does_not_grow_with_the_time_courses(tmp_path, no_figures, monkeypatch):
    monkeypatch.setattr(worker, "_MOST_NUMBERS", 4_000)
    monkeypatch.setattr("reputation_model.experiments.store.results._ROWS_AT_ONCE", 500)

    def peak(generations):
        tracemalloc.start()
        settings = {"size": 3, "periods": 1, "benefit": range(20), "runs": 1, "series_every": 1}
        sweep(**settings, generations=generations, out=tmp_path / str(generations), workers=1)
        return tracemalloc.get_traced_memory()[1], tracemalloc.stop()

    peak(60), peak(59)  # imports and caches
    assert peak(1000)[0] < 1.25 * peak(100)[0]


def test_time_courses_that_nobody_would_get_are_not_silent():
    with pytest.warns(UserWarning, match="time courses are not kept"):
        sweep(**SMALL, series_every=5)
    with pytest.raises(InputError, match="without series_every"):
        sweep(**SMALL, table="series")
    with pytest.raises(InputError, match="series_every cannot be 26"):
        sweep(**SMALL, series_every=26)
    with pytest.raises(InputError, match="limit is 50,000,000"):
        sweep(benefit=range(100), generations=1_000_000, series_every=1)
