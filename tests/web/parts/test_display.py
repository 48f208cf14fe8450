"""Numbers and colours mean the same on every page."""

import re

import pytest
from PIL import ImageColor

from reputation_model import Run
from reputation_model.charts.palette import VIRIDIS
from reputation_model.charts.population import Canvas
from reputation_model.run import output_rows
from reputation_model.web.parts import display
from reputation_model.web.parts.words import percent


@pytest.mark.parametrize(
    ("decimals", "shares", "texts"),
    [
        (0, (0, 0.004, 0.005, 0.006, 0.994, 0.995, 1), "0% <1% <1% 1% 99% >99% 100%"),
        (1, (0, 0.0004, 0.004, 0.9996, 1), "0.0% <0.1% 0.4% >99.9% 100.0%"),
        (0, (None, float("nan")), "– –"),
    ],
)
def test_only_none_is_0_percent_and_only_all_is_100(decimals, shares, texts):
    assert [percent(share, decimals) for share in shares] == texts.split()


def test_a_frame_does_not_round_the_last_player_away():
    run = Run(engine="agents", size=20, shares=(0, 1, 0), seed=1)
    run.paint([0], "allc")
    frame = display.frame(Canvas(run.parameters), run.state, run.parameters, output_rows(run))
    assert frame["percents"] == {"allc": "<1%", "alld": ">99%", "disc": "0%"}
    assert frame["cooperationPercent"] == "–"


def test_no_help_under_more_spells_an_action_in_letters():
    assert not re.search(r"\b[CD]{2}\b", str(display.vocabulary()["fields"]))


def test_opinions_share_no_colour_with_amounts():
    run = Run(engine="agents", size=3, records="private", seed=1)
    p = run.parameters
    for colouring in ("reputation", "disagreement"):
        _, scale = display.picture(Canvas(p), run.state, p, colouring)
        assert display.DISPUTED in scale.ramp
    disputed = ImageColor.getrgb(display.DISPUTED)
    for shade in map(ImageColor.getrgb, display.shades(tuple(VIRIDIS))):
        assert max(abs(a - b) for a, b in zip(shade, disputed, strict=True)) > 60
