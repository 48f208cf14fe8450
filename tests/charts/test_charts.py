import io
import itertools

import numpy as np
import pandas as pd
import pytest
from PIL import Image, ImageColor

from reputation_model import Run, charts, theory
from reputation_model.charts.frames import animation
from reputation_model.charts.labels import titles_of
from reputation_model.charts.population import Canvas
from reputation_model.charts.style import colour_of
from reputation_model.charts.times import PAPER_TIMES, snapshot_times
from reputation_model.inputs import limits
from reputation_model.parameters import Parameters


def summary(**axes):
    table = pd.DataFrame(itertools.product(*axes.values()), columns=list(axes))
    return table.assign(cooperation=0.5, cooperation_low=0.4, cooperation_high=0.6)


def test_one_axis_is_a_curve_with_a_band_two_a_heat_map_and_more_are_facets():
    curve = charts.phase_diagram(summary(benefit=[1, 2], rule=["shunning"])).to_dict()
    assert [layer["mark"]["type"] for layer in curve["layer"]] == ["area", "line", "circle"]
    heat = charts.phase_diagram(summary(benefit=[1, 2, 3], intolerance=[0, 1])).to_dict()
    assert [heat["encoding"][on]["axis"]["title"] for on in "xy"] == ["Intolerance H0", "Benefit b"]
    facets = charts.phase_diagram(summary(rule=["shunning", "BBBB"], cost=[1, 2], noise=[0, 1]))
    assert facets.to_dict()["facet"]["sort"] == ["Shunning", "BBBB"]


@pytest.mark.slow
def test_a_users_text_stays_text_in_a_chart(tmp_path):
    run = Run(size=5, seed=1)
    run.advance(2)
    name = "<b>it's</b> [x].y"
    charts.save(charts.simplex(theory.flow(), {name: run.table()}), tmp_path / "a.svg")
    charts.save(charts.curves(run.table().rename(columns={"disc": name})), tmp_path / "b.svg")
    for file in ("a.svg", "b.svg"):
        assert "&lt;b&gt;it's&lt;/b&gt; [x].y" in (tmp_path / file).read_text("utf-8")


@pytest.mark.slow
def test_snapshots_and_gifs_have_a_key_to_a_hundred_strategies(tmp_path):
    names = ["alld", *(f"GGBG@{number / 100}" for number in range(1, 100))]
    run = Run(strategies=names, size=5, seed=1, engine="agents")
    charts.save(charts.snapshots(run.parameters, [run.state]), tmp_path / "a.svg")
    svg = (tmp_path / "a.svg").read_text("utf-8")
    assert all(f">{title}" in svg for title in titles_of(names))
    assert all(colour in svg for colour in colour_of(names))

    gif = Image.open(io.BytesIO(animation(Canvas(run.parameters), {0: run.state.strategies})))
    gif, colours = gif.convert("RGB"), [*map(ImageColor.getrgb, colour_of(names))]
    assert gif.getpixel((5, 40)) == colours[run.state.strategies[0]]
    key = gif.crop((400, 0, *gif.size))
    assert set(colours) <= {colour for _, colour in key.getcolors()}


def test_the_lattice_is_drawn_row_by_row_in_the_papers_colours():
    image = Canvas(Parameters(size=3)).image(np.array([0, 1, 2, 0, 0, 0, 0, 0, 0])).convert("RGB")
    yellow, grey, blue = (image.getpixel((x, 0)) for x in range(3))
    assert yellow[2] < 100 < yellow[0] and max(grey) - min(grey) < 20 and blue[0] < 100 < blue[2]


@pytest.mark.parametrize("topology", ["ring", "small-world", "scale-free"])
@pytest.mark.parametrize("size", [6, 50])
def test_a_network_shows_every_player_where_it_can_be_pointed_at(topology, size):
    canvas = Canvas(Parameters(topology=topology, size=size))
    assert canvas.is_network and set(range(size**2)) <= set(canvas.player_at.ravel().tolist())
    assert canvas.players_near(*canvas.places[7], 0)[0] == 7


@pytest.mark.parametrize("topology", ["well-mixed", "ring", "scale-free"])
def test_a_population_that_is_no_square_shows_each_player_and_no_other(topology):
    canvas = Canvas(Parameters(topology=topology, population=11, degree=2))
    assert set(canvas.player_at[canvas.player_at >= 0].tolist()) == set(range(11))
    assert canvas.players_near(1, 1, 0)[0] < 11


def test_a_larger_network_says_that_it_is_not_drawn():
    assert limits.DRAWN_NODES < 51**2
    assert "Too large" in Canvas(Parameters(topology="ring", size=51)).note


def test_snapshot_times():
    assert tuple(snapshot_times(2000)) == PAPER_TIMES and snapshot_times(2) == [0, 1, 2]
    assert all(len(snapshot_times(end)) == 8 for end in range(7, 300))
