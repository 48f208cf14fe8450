"""Which figures a result folder gets."""

import pytest

from reputation_model import charts, sweep
from reputation_model.cli import main
from reputation_model.experiments.figures import file_stems

SMALL = {"size": 3, "periods": 2, "generations": 2, "runs": 2, "strategies": ["disc"]}
NOISE, MANY = [0.1, 1, 10, 100], [1, 2, 3, 4, 5, 6]


@pytest.fixture
def drawn(monkeypatch):
    """Each figure's specification as JSON, by the name of its file. Rendering it takes long."""
    figures = {}
    monkeypatch.setattr(
        charts, "save", lambda chart, png, svg: figures.update({png.stem: chart.to_json()})
    )
    return figures


@pytest.mark.slow
@pytest.mark.parametrize(
    ("axes", "marks"),
    [
        ({"noise": NOISE}, {"cooperation": "line"}),
        ({"noise": NOISE, "memory": [1, 5]}, {"cooperation": "rect", "lines-cooperation": "line"}),
        ({"benefit": MANY, "cost": MANY}, {"cooperation": "rect"}),
    ],
)
def test_a_few_curves_are_drawn_as_lines_and_a_grid_as_a_heat_map(tmp_path, drawn, axes, marks):
    sweep(**SMALL, **axes, out=tmp_path)
    by_sweep = dict(drawn)
    assert {name for name in drawn if "cooperation" in name} == marks.keys()
    for name, mark in marks.items():
        assert f'"type": "{mark}"' in drawn[name]
        assert ('"type": "log"' in drawn[name]) == (mark == "line")
    drawn.clear()
    assert main(["plot", str(tmp_path)]) == 0 and drawn.keys() == by_sweep.keys()


@pytest.mark.slow
def test_a_further_axis_gets_panels_and_is_not_averaged(tmp_path, drawn):
    sweep(**SMALL, noise=NOISE, memory=[1, 3, 5], imitation=["fermi", "death-birth"], out=tmp_path)
    for name in ("cooperation", "lines-cooperation"):
        assert "Imitation = fermi" in drawn[name] and "Imitation = death-birth" in drawn[name]


@pytest.mark.slow
def test_a_few_points_beside_a_list_are_one_axis_whose_values_are_in_the_caption(tmp_path, drawn):
    points = [{"noise": 1, "cost": 1}, {"noise": 2, "cost": 3}, {"noise": 4, "cost": 2}]
    runs = sweep(**SMALL, points=points, rule=["shunning", "GBBG"], series_every=1, out=tmp_path)
    for name in ("cooperation", "lines-cooperation", "series-cooperation"):
        assert "Point 1: Cost c = 3, Noise K = 2." in drawn[name]
    assert '"title": "Point"' in drawn["lines-cooperation"]
    assert "Point" not in charts.lines(runs, x="noise").to_json()


def test_any_name_gives_a_safe_file_of_its_own():
    names = ["GBBG@0.5", "../up", "a/b", "a:b", "A_b", "con", "", "größe"]
    stems = ["GBBG@0.5", "_._up", "a_b", "a_b_", "A_b__", "_con", "_", "größe"]
    assert file_stems(names) == stems
