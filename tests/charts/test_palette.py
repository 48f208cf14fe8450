import itertools

import numpy as np
import pytest
from colorspacious import cspace_convert
from PIL import ImageColor

from reputation_model.charts.labels import title_of, titles_of, words_of
from reputation_model.charts.style import colour_of, dash_of

PAPERS = ["allc", "alld", "disc"]
OWN = [f"own{number}" for number in range(100)]


def least_distance(colours, blindness):
    rgb = np.array([ImageColor.getrgb(colour) for colour in colours]) / 255
    if blindness:
        seen = {"name": "sRGB1+CVD", "cvd_type": blindness, "severity": 100}
        rgb = cspace_convert(rgb, seen, "sRGB1").clip(0, 1)
    places = cspace_convert(rgb, "sRGB1", "CAM02-UCS")
    return min(np.linalg.norm(one - other) for one, other in itertools.combinations(places, 2))


@pytest.mark.parametrize("blindness", [None, "protanomaly", "deuteranomaly", "tritanomaly"])
@pytest.mark.parametrize(("own", "least"), [(9, 15), (17, 9.9), (100, 3.5)])
def test_colours_stay_apart_for_colour_blind_viewers(blindness, own, least):
    colours = colour_of(["cooperation", *PAPERS, *OWN[:own]])
    assert least_distance([*colours, "white"], blindness) > least


def test_the_measure_sees_that_red_and_green_are_confused():
    pair = ["#d62728", "#2ca02c"]
    assert least_distance(pair, "deuteranomaly") < 10 < 50 < least_distance(pair, None)


def test_the_papers_three_keep_their_colours_wherever_they_stand():
    assert colour_of(["a", "disc", "b", "allc", "alld"])[1::2] == ["#1a56b8", "#f7c520"]
    assert colour_of(["a", "alld", "b"])[::2] == colour_of(["a", "b"])


def test_lines_beyond_the_sixth_have_dashes():
    cooperation, *dashes = dash_of(["cooperation", *PAPERS, *OWN[:8]])
    assert dashes[:6] == [[1, 0]] * 6
    assert len({tuple(dash) for dash in [cooperation, *dashes[5:]]}) == 7


@pytest.mark.parametrize(
    ("name", "title", "words"),
    [
        ("alld", "ALLD", "Never gives"),
        ("stern-judging@0.5", "Stern judging @ 0.5", "Gives above 0.5 by stern judging"),
        ("GGBG@0.7", "GGBG @ 0.7", "Gives above 0.7 by GGBG"),
        ("GBGG-GBGB@0.5", "GBGG-GBGB @ 0.5", "Gives above 0.5 by GBGG-GBGB"),
        ("L1@0.15000000000000002", "L1 @ 0.15", "Gives above 0.15 by L1"),
        ("tit_for_tat", "Tit for tat", "Tit for tat"),
        ("McCoy", "McCoy", "McCoy"),
        ("e.e. <b>", "e.e. <b>", "e.e. <b>"),
    ],
)
def test_names_in_a_legend(name, title, words):
    assert (title_of(name), words_of(name)) == (title, words)


def test_two_names_never_share_a_title():
    assert titles_of(["a_b", "A-b", "c_d"]) == ["a_b", "A-b", "C d"]
