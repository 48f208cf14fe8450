"""No chart averages what differs by more than the seed, unless it says so."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from reputation_model import InputError, charts
from reputation_model.inputs.values import InputNotice
from tests.charts.drawing import caption, grid, rows

pytestmark = pytest.mark.filterwarnings("error::reputation_model.inputs.values.InputNotice")
every_chart = pytest.mark.parametrize(
    "chart", [charts.lines, charts.phase_diagram, charts.mean_curves]
)


def runs(cooperation, seeds=(1, 2, 3), **axes):
    return grid(benefit=[2, 4], **axes, seed=seeds, generation=[10]).assign(cooperation=cooperation)


@every_chart
def test_two_joined_models_are_refused(chart):
    with pytest.raises(InputError, match=r"0\.25 in one and 0\.98 in the other.*assign\(model="):
        chart(pd.concat([runs(0.98), runs(0.25)], ignore_index=True))


def test_two_joined_summaries_are_refused():
    summary = grid(benefit=[2, 4]).assign(cooperation=0.9, cooperation_low=0, cooperation_high=1)
    with pytest.raises(InputError, match="same settings, but"):
        charts.phase_diagram(pd.concat([summary, summary.assign(cooperation=0.2)]))


@every_chart
def test_named_models_are_drawn_apart(chart):
    both = pd.concat([runs(0.98).assign(model="paper"), runs(0.25).assign(model="mine")])
    assert set(rows(chart(both)).value.round(9)) == {0.98, 0.25}


def test_models_that_are_numbered_are_drawn_apart_once_the_column_is_named():
    both = pd.concat([runs(0.98).assign(variant=1), runs(0.25).assign(variant=2)])
    for chart in charts.lines(both, by="variant"), charts.lines(both, panels="variant"):
        assert set(rows(chart).value.round(9)) == {0.98, 0.25}


def test_joined_tables_with_other_seeds_get_a_notice_unless_they_are_of_one_model():
    parts = [runs(0.98), runs(0.25, seeds=(4, 5, 6))]
    with pytest.warns(InputNotice, match="joined tables are averaged"):
        charts.phase_diagram(pd.concat(parts))
    for part in parts:
        part.attrs["experiment"] = {"generations": 10, "average_last": 1, "model": {}}
    assert rows(charts.phase_diagram(pd.concat(parts))).value[0] == pytest.approx(0.615)


def test_rows_without_seeds_are_averaged_with_a_notice():
    with pytest.warns(InputNotice, match="no column 'seed'"):
        chart = charts.phase_diagram(runs([0, 0, 0.6] * 2).drop(columns="seed"))
    assert rows(chart).value.tolist() == pytest.approx([0.2, 0.2])


def test_a_run_that_stands_twice_counts_once():
    table = runs([0.4, 0.5, 0.6] * 2)
    assert rows(charts.lines(pd.concat([table, table]))).equals(rows(charts.lines(table)))


@every_chart
def test_an_empty_value_is_skipped(chart):
    drawn = chart(runs([0.4, np.nan, 0.6, 0.1, 0.2, 0.3]))
    assert rows(drawn).value.tolist() == pytest.approx([0.5, 0.2])
    assert "Empty values are left out" in caption(drawn)


@every_chart
@pytest.mark.parametrize("empty", [np.nan, None])
def test_an_output_may_be_empty_throughout(chart, empty):
    assert "empty in every row" in caption(chart(runs(1).assign(payoff_alld=empty), "payoff_alld"))


@pytest.mark.parametrize("chart", [charts.phase_diagram, charts.mean_curves])
def test_an_axis_that_is_left_out_is_named_and_each_seed_stays_one_sample(chart):
    table = runs([0.40, 0.42, 0.44, 0.50, 0.52, 0.54] * 2, noise=[1, 2])
    with pytest.warns(InputNotice, match="does not show noise"):
        drawn = chart(table, axes=["benefit"])
    assert caption(drawn) == "Averaged over 2 values of Noise K."
    interval = stats.t.interval(0.95, 2, 0.47, stats.sem([0.45, 0.47, 0.49]))
    assert rows(drawn)[["low", "high"]].iloc[0].tolist() == pytest.approx(interval)


def test_averaging_over_generations_is_named():
    series = grid(benefit=[2, 4], seed=[1, 2], generation=[0, 10]).assign(cooperation=0.5)
    with pytest.warns(InputNotice, match="does not show generation"):
        charts.lines(series)
