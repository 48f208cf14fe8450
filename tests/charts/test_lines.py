import numpy as np
import pandas as pd
import pytest
from scipy import stats

from reputation_model import InputError, charts, sweep, theory
from reputation_model.charts.line_chart import suits_log
from reputation_model.charts.palette import COLOURS
from reputation_model.inputs.values import InputNotice
from tests.charts.drawing import caption, drawn, grid, marks, rows, texts


def runs(**axes):
    table = grid(**axes, seed=[1, 2, 3])
    return table.assign(cooperation=np.random.default_rng(1).uniform(0.4, 0.6, len(table)))


def swept(model=None, **axes):
    table = runs(**axes)
    table.attrs["experiment"] = {"generations": 8, "average_last": 2, "model": model or {}}
    return table


@pytest.mark.slow
def test_each_curve_has_its_means_intervals_label_and_shape():
    table = runs(noise=[0.1, 1, 10], intolerance=[0.1, 0.05 * 3])
    chart = charts.lines(table, "cooperation", x="noise", by="intolerance", log=True)
    cell = table.cooperation[-3:]
    interval = stats.t.interval(0.95, 2, cell.mean(), stats.sem(cell))
    last = rows(chart)[["value", "low", "high"]].iloc[-1]
    assert last.tolist() == pytest.approx([cell.mean(), *interval])
    svg = drawn(chart)
    assert {"Noise K", "Intolerance H0", "Cooperation", "0.15"} <= texts(svg)
    assert "Means of 3 runs, with 95% confidence intervals." in texts(svg)
    assert len(marks(svg, "line")) == 2 and len(marks(svg, "rule")) == 6
    assert len({marker.get("d") for marker in marks(svg, "symbol")[-6:]}) == 2
    places = [float(point.split(",")[0]) for point in marks(svg, "line")[0].get("d")[1:].split("L")]
    assert places[1] - places[0] == pytest.approx(places[2] - places[1], abs=0.01)


@pytest.mark.slow
def test_a_logarithmic_axis_has_a_place_for_0():
    svg = drawn(charts.lines(runs(mutation=[0, 1e-4, 1e-2, 1]), log=True))
    assert {"0", "0.0001", "0.01"} <= texts(svg) and marks(svg, "line")[0].get("d").count("L") == 3


def test_every_further_parameter_gets_panels():
    table = runs(rule=["shunning", "GBBB"], cost=[1, 2], memory=[1, 5], benefit=[2, 4, 6])
    cells = rows(charts.lines(table, x="benefit", by="memory"))
    assert len(cells) == 24 and cells.panel[0] == "Shunning\nCost c = 1"


def test_a_parameter_that_moves_with_x_is_named():
    table = runs(benefit=[2, 4, 6])
    chart = charts.lines(table.assign(cost=table.benefit / 2), x="benefit")
    assert "Cost c also varies" in caption(chart) and "curve" not in rows(chart)


def test_values_that_differ_only_by_rounding_are_one():
    table = runs(benefit=[2, 4], noise=[0.15, 0.3])
    table.loc[table.seed == 1, "noise"] += 2e-17
    assert set(rows(charts.lines(table, x="benefit")).curve) == {"0.15", "0.3"}


def test_lists_and_arrays_can_be_values():
    table = runs(benefit=[2, 4, 6], start=[0, 1])
    pictures = [np.array(["allc"] * 2000 + [last] + ["allc"] * 499) for last in ("alld", "disc")]
    table["start"] = [pictures[number] for number in table.start]
    assert [len(label) for label in rows(charts.lines(table)).curve.unique()] == [64, 64]


@pytest.mark.slow
def test_the_table_of_an_invasion_keeps_its_intervals_and_its_strategies_colours():
    table = grid(benefit=[2, 5], selection=[0.1, 1], strategy=["L1@0.5", "allc", "alld"])
    table["abundance"] = np.linspace(0.2, 0.5, 12)
    table["cooperation"] = np.repeat([0.2, 0.3, 0.4, 0.5], 3)  # one for each setting
    for name in ("abundance", "cooperation"):
        table[f"{name}_low"], table[f"{name}_high"] = table[name] - 0.1, table[name] + 0.2
    settings = charts.lines(table, "cooperation", x="benefit", by="selection")
    assert rows(settings).high.tolist() == pytest.approx([0.4, 0.5, 0.6, 0.7])
    chart = charts.lines(table, "abundance", x="benefit", by="strategy")
    assert rows(chart).high.tolist() == pytest.approx(table.abundance_high.tolist())
    svg = drawn(chart)
    assert {"Selection β = 0.1", "L1 @ 0.5", "ALLD"} <= texts(svg)
    assert [line.get("stroke") for line in marks(svg, "line")][2] == COLOURS["alld"]


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"x": "b"}, "Did you mean 'benefit'"),
        ({"by": "rules"}, "column for by.*Did you mean 'rule'"),
        ({"x": "benefit", "by": "benefit"}, "different columns"),
        ({"x": "rule", "log": True}, "log cannot be true"),
        ({"log": "maybe"}, "log cannot be"),
        ({"by": "rule", "panels": "benefit"}, "name a column as x"),
        ({"output": "payoff_disc", "theory": True}, "predicts only"),
    ],
)
def test_bad_input_is_refused(keywords, message):
    table = runs(rule=["shunning", "GBBG"], benefit=[1, 2]).assign(payoff_disc=2)
    with pytest.raises(InputError, match=message):
        charts.lines(table, **keywords)


@pytest.mark.parametrize(
    ("values", "suits"),
    [
        ([0, 0.01, 0.1, 1], True),
        ([1, 2, 4, 8, 16, 32], True),
        (range(101), False),
        ([1, 99], False),
    ],
)
def test_a_folders_axis_is_logarithmic_if_its_values_are(values, suits):
    assert suits_log(pd.Series(values)) == suits


@pytest.mark.slow
@pytest.mark.parametrize(("given", "name"), [(None, "finite-memory"), ("paper", "paper")])
def test_the_theorys_curve_is_its_trajectory_averaged_as_the_sweep_was(given, name):
    table = swept(benefit=[2.0, 6.0], noise=[50, 100], shares=["20,50,30"], topology=["a.csv"])
    chart = charts.lines(table, x="benefit", theory=given)
    predicted = rows(chart).query("predicted and curve == '100'")
    assert len(predicted) == 40 and "after 8 generations" in caption(chart)
    for point in predicted.iloc[[1, 20]].itertuples():
        setting = {"benefit": point.x, "noise": 100, "shares": (0.2, 0.5, 0.3)}
        path = theory.trajectory(8, approximation=name, **setting)
        assert point.value == pytest.approx(path.cooperation[-2:].mean())


@pytest.mark.slow
def test_the_theory_is_drawn_only_for_the_curves_that_it_covers():
    table = swept(benefit=[2, 6], records=["public", "private"])
    with pytest.warns(InputNotice, match="needs public records"):
        chart = charts.lines(table, x="benefit", theory=True)
    assert set(rows(chart).query("predicted").dropna(subset="value").curve) == {"public"}
    assert "where it applies" in caption(chart)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "reason"),
    [
        (swept({"player_class": "Mine"}, benefit=[2, 6]), "subclass"),
        (swept(benefit=[2, 6], imitation=["best"]), "imitation = best"),
        (swept(benefit=[2, 6], start=["picture 1f3a"]), "no places"),
        (swept(benefit=[2, 6], tax=[0, 1]), "nothing of 'tax'"),
        (swept(benefit=[2, 6], strategies=["alld,mine.py:grudger"]), "paper's strategies"),
    ],
)
def test_where_there_is_no_theory_asking_for_it_gives_the_reason(table, reason):
    assert not rows(charts.lines(table)).predicted.any()
    with pytest.raises(InputError, match=reason):
        charts.lines(table, theory=True)


@pytest.mark.slow
def test_a_folder_gets_curves_beside_its_heat_maps_while_they_suit(tmp_path):
    settings = {"size": 4, "generations": 3, "runs": 2, "strategies": "alld", "out": tmp_path}
    sweep(noise=[0.1, 1, 10], memory=[1, 2], **settings)
    assert "Memory M" in (tmp_path / "lines-alld.svg").read_text("utf-8")
    assert "mark-rect role-mark" in (tmp_path / "alld.svg").read_text("utf-8")
    sweep(noise=[0.1, 1, 10, 2, 3, 4], memory=range(1, 7), **settings)
    assert (tmp_path / "alld.png").exists() and not list(tmp_path.glob("lines-*"))
