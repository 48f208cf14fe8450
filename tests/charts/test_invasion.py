"""The diagram and the bars of an invasion analysis."""

import pytest

from reputation_model import InputError, charts, invasion
from tests.charts.drawing import caption, drawn, marks, rows, texts

SMALL = {"population": 5, "burn_in": 5, "measured": 10, "runs": 2, "selection": 1}
TWO = {"strategies": ["allc", "alld"], "progress": False, **SMALL}


def test_one_result_has_a_disc_for_each_strategy_and_an_arrow_to_the_better_mutant():
    result = invasion(**TWO)
    svg = drawn(charts.invasion(result))
    assert (
        len(marks(svg, "symbol")) == 3 and len(marks(svg, "rule")) == 1
    )  # one is the arrow's head
    assert f"{result.fixation.loc['allc', 'alld']:.2f}" in texts(svg)
    assert charts.invasion([result]).to_dict() == charts.invasion(result).to_dict()


def test_several_settings_are_bars_that_are_stacked_to_one():
    result = invasion(benefit=[2, 5], **TWO)
    bars = rows(charts.invasion(result))
    assert bars.value.tolist() == pytest.approx(result.table.abundance.tolist(), abs=1e-6)
    assert bars.groupby("x").top.max().to_dict() == {"2": 1, "5": 1}


def test_the_caption_names_a_difference_that_the_bars_do_not_show():
    chart = charts.invasion(
        [invasion(benefit=2, cost=1, **TWO), invasion(benefit=5, cost=2, **TWO)]
    )
    assert "Cost c also varies" in caption(chart)


def test_long_names_are_not_cut_short():
    name = "gives to everyone whatever they have done"
    result = invasion(**TWO | {"strategies": ["alld", {name: lambda record: True}]})
    bars = [f"the analysis with a long name, number {number}" for number in (1, 2)]
    assert {name, *bars} <= texts(drawn(charts.invasion(dict.fromkeys(bars, result))))


@pytest.mark.parametrize("given", [[], 3, [None]])
def test_anything_else_is_refused(given):
    with pytest.raises(InputError, match="result cannot be"):
        charts.invasion(given)
