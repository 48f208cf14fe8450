"""What the figures show, as drawn by Vega itself."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from reputation_model import InputError, charts, theory
from reputation_model.charts.labels import titles_of
from reputation_model.charts.style import colour_of
from reputation_model.charts.tables import shares_in
from reputation_model.inputs.values import InputNotice
from tests.charts.drawing import drawn, grid, marks, rows, texts

AWKWARD = ["GBBG@0.5", "a.b[0]", 'it\'s "x"\\', "constructor", "__proto__", "if", "<b>&amp;", "a:Q"]
AWKWARD += ["share", "line", "value", "panel", "x"]  # the charts' own fields


def run_table(names):
    shares = np.arange(1, len(names) + 1) / sum(range(len(names) + 1))
    start = {"generation": [0, 1], "cooperation": [np.nan, 0.5]}
    return pd.DataFrame(start | dict(zip(names, shares, strict=True)))


@pytest.mark.parametrize(
    "names", [[*AWKWARD, "index", "point"], [f"s{number}" for number in range(100)]]
)
def test_curves_name_every_strategy_and_draw_it_at_its_share(names):
    table = run_table(names)
    svg = drawn(charts.curves(table))
    assert set(titles_of(names)) <= texts(svg)
    heights = {line.get("stroke"): line.get("d") for line in marks(svg, "line")}
    for name, colour in zip(names, colour_of(names), strict=True):
        height = float(heights[colour].rpartition(",")[2])
        assert 1 - height / 320 == pytest.approx(table[name][1], abs=1e-5)


def test_a_reporter_gets_a_panel_with_its_own_range():
    table = run_table(["alld", "mine"]).assign(unborn=0.0, gini=[1e-8, 3e-8], treasury=[0, 4000])
    assert shares_in(table) == ["cooperation", "alld", "mine", "unborn"]
    assert shares_in(table[["generation", "mine", "treasury"]]) == ["mine"]
    with pytest.warns(InputNotice, match="mood is not drawn"):
        chart = charts.curves(table.assign(mood="calm"))
    assert len(chart.vconcat) == 3 and {"Gini", "Treasury", "4,000"} <= texts(drawn(chart))


def test_payoffs_between_0_and_1_are_not_drawn_as_shares():
    table = run_table(["alld", "good_guy"]).assign(payoff_alld=0.0, payoff_good_guy=[np.nan, 0.5])
    table = table.assign(good_alld=0.0, good_good_guy=1.0, clusters_alld=[7, 1], mine=None)
    assert shares_in(table) == ["cooperation", "alld", "good_guy"]
    assert shares_in(table[["generation", "cooperation", "payoff_alld"]]) == ["cooperation"]
    titles = [
        panel["encoding"]["y"]["title"] for panel in charts.curves(table).to_dict()["vconcat"]
    ]
    assert titles == [None, "Payoff per period", "Share judged good", "Number of clusters", "Mine"]


def test_a_strategy_may_have_the_name_of_a_new_parameter():
    table = grid(benefit=[1, 2]).assign(cooperation=0.5, alld=[0.2, 0.4], imitation=[0.8, 0.6])
    assert shares_in(table) == ["cooperation", "alld", "imitation"]
    assert rows(charts.phase_diagram(table, "alld")).x.tolist() == [1, 2]


def test_curves_refuse_the_rows_of_two_runs():
    with pytest.raises(InputError, match="draws one run"):
        charts.curves(pd.concat([run_table(["alld", "disc"])] * 2))


@pytest.mark.slow
@pytest.mark.parametrize("name", AWKWARD)
def test_any_text_can_be_an_axis_a_value_or_an_output(name):
    title = titles_of([name])[0]
    table = grid(**{name: [1, 2]}, mode=[name, "b"], generation=[0, 1]).assign(cooperation=0.5)
    svg = drawn(charts.phase_diagram(table.query("generation == 1")))
    assert {title, name} <= texts(svg) and len(marks(svg, "rect")) == 4
    svg = drawn(charts.mean_curves(table))
    assert {title, f"Mode = {name}"} <= texts(svg) and len(marks(svg, "line")) == 4
    assert {title, name} <= texts(drawn(charts.lines(table.query("generation == 1"), x=name)))
    table = grid(benefit=[1, 2]).assign(cooperation=0.5, **{name: [100, 900]})
    assert {title, "900"} <= texts(drawn(charts.phase_diagram(table, name)))


def test_own_keywords_are_axes_but_counters_and_reporters_are_not():
    table = grid(RunId=[0, 1], tax=[0, 1e-9, None], seed=[1, 2])
    table = table.assign(cooperation=table.seed / 4, treasury=range(12))
    assert rows(charts.phase_diagram(table)).value.tolist() == [0.375] * 3
    assert rows(charts.phase_diagram(table.dropna())).x.tolist() == [0, 1e-9]
    with pytest.warns(InputNotice, match="does not show tax"):
        assert rows(charts.phase_diagram(table, "treasury", ["RunId"])).value.tolist() == [2.5, 8.5]


def test_witnessing_is_no_axis_if_it_only_follows_the_records():
    table = pd.DataFrame({"point": [0, 1], "records": ["public", "private"]})
    chart = charts.phase_diagram(table.assign(witnessing=[1, 0.9], cooperation=0.5))
    assert rows(chart).x.tolist() == ["public", "private"]


def test_a_strategys_curve_has_the_colour_that_it_has_in_a_run():
    table = grid(benefit=[1, 2]).assign(cooperation=0.5, alld=0.2, a=0.3, b=0.5)
    [line] = marks(drawn(charts.phase_diagram(table, "b")), "line")
    assert line.get("stroke") == colour_of(["alld", "a", "b"])[2]


@pytest.mark.parametrize(("axes", "dots"), [(2, 20), (3, 60)])
def test_scattered_points_are_dots(axes, dots):
    design = stats.qmc.LatinHypercube(axes, seed=1).random(20)
    table = pd.DataFrame(design, columns=["benefit", "noise", "tax"][:axes]).assign(cooperation=1)
    svg = drawn(charts.phase_diagram(table))
    assert len(marks(svg, "symbol")) == dots and not marks(svg, "rect")


def test_mean_curves_have_students_interval():
    series = grid(benefit=[2, 4], generation=[0, 10], seed=range(5))
    series["cooperation"] = np.random.default_rng(1).random(20)
    chart, last = charts.mean_curves(series), series.cooperation[-5:]
    interval = stats.t.interval(0.95, 4, last.mean(), stats.sem(last))
    assert rows(chart)[["value", "low", "high"]].iloc[-1].tolist() == pytest.approx(
        [last.mean(), *interval]
    )
    assert len(marks(drawn(chart), "area")) == 2


def test_too_many_mean_curves_get_a_notice():
    series = grid(benefit=range(401), generation=[0, 1]).assign(cooperation=0.5)
    with pytest.warns(InputNotice, match="first 400 of 401 curves"):
        assert len(rows(charts.mean_curves(series))) == 800


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"output": "coperation"}, "Did you mean 'cooperation'"),
        ({"output": "rule"}, "does not hold numbers"),
        ({"axes": ["benfit"]}, "Did you mean 'benefit'"),
    ],
)
def test_a_wrong_column_is_refused(keywords, message):
    table = grid(rule=["shunning"], benefit=[1, 2]).assign(cooperation=0.5)
    with pytest.raises(InputError, match=message):
        charts.phase_diagram(table, **keywords)


@pytest.mark.parametrize("names", [["alld", "disc"], ["allc", "alld", "disc", "grudger"]])
@pytest.mark.slow
def test_the_simplex_says_that_it_needs_the_papers_three(names):
    with pytest.raises(InputError, match="exactly the paper's three"):
        charts.simplex(theory.flow(), {"Mine": run_table(names)})
