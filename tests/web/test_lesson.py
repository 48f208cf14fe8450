"""Each step's experiment does what its explanation and its 'try this' say."""

import numpy as np
import pytest

from reputation_model.norms import ACTIONS, Norm
from reputation_model.web.learn.lesson import GENERATIONS, STEPS
from reputation_model.web.learn.session import Learn


def play(number, slider=None, until=GENERATIONS):
    """What each tile shows, as a student would run it."""
    page = Learn(f"step={number}")
    if slider is not None:
        assert f" to {slider}" in page.step.try_this
        page.on_set({page.step.slider: slider})
    for _ in range(until):
        view = page.on_step()
    runs = page.tiles.runs.values()
    return [t["frame"] | t | {"run": run} for t, run in zip(view["tiles"], runs, strict=True)]


def answer(number):
    return STEPS[number - 1].choices[STEPS[number - 1].answer]


def trusted(tile, strategy):
    p, state = tile["run"].parameters, tile["run"].state
    approves = Norm(p.rule, p.recency_weight, p.intolerance).approves
    memories = state.memories[state.strategies == ["allc", "alld", "disc"].index(strategy)]
    return np.mean([approves([ACTIONS[action] for action in each]) for each in memories])


def test_1_giving_dies_out():
    assert answer(1) == "Those who never give" and play(1)[0]["alld"] == 1
    assert play(1, 12, until=10)[0]["allc"] > 0.05 > play(1, until=10)[0]["allc"]
    assert play(1, 12)[0]["allc"] < 0.02


def test_2_only_shunning_refuses():
    page = Learn("step=2")
    refusing = [(j["rule"], j["score"]) for j in page.view()["judgements"] if not j["helped"]]
    assert refusing == [(answer(2), 0.499)]
    for place in range(5):
        while page.memory[place] != "DD":
            page.on_flip(place)
    assert sorted(j["score"] for j in page.view()["judgements"]) == [0, 0, 1, 1]


def test_3_clusters_drive_out_the_free_riders():
    (early,), (end,), (poor,) = play(3, until=5), play(3), play(3, 2)
    assert answer(3) == "They die out" and (end["alld"], end["cooperation"]) == (0, 1)
    assert early["approved"] == pytest.approx(trusted(early, "alld")) and early["approved"] < 0.1
    assert poor["cooperation"] > 0.95 and poor["allc"] < 0.05


def test_4_strict_shunning_collapses():
    (tenth,), (end,) = play(4, until=10), play(4)
    assert answer(4) == "No, it collapses" and tenth["allc"] < 0.005
    assert end["cooperation"] == 0 and end["disc"] > 0.3
    assert play(4, 0.2)[0]["cooperation"] > 0.95


def test_5_strict_image_scoring_punishes_the_punishers():
    (first,), (fifth,), (end,) = play(5, until=1), play(5, until=5), play(5)
    assert answer(5) == "Those who never give" and end["alld"] > 0.85
    assert trusted(first, "disc") < trusted(first, "allc") / 2 and fifth["disc"] < fifth["allc"]
    assert play(5, 0.5)[0]["cooperation"] > 0.95


def test_6_intolerance_helps_under_simple_standing():
    tolerant, intolerant = play(6)
    assert answer(6) == "The intolerant one"
    assert tolerant["cooperation"] < 0.01 and intolerant["cooperation"] > 0.99
    tolerant, intolerant = play(6, until=5)
    assert tolerant["approved"] > 0.9 > 0.65 > intolerant["approved"]
    assert trusted(intolerant, "disc") > 0.8
    assert play(6, 9)[0]["cooperation"] > 0.8


def test_7_stern_judging_helps_free_riders():
    shunning, stern = play(7)
    assert answer(7) == "Shunning" and shunning["cooperation"] > 0.99 and stern["cooperation"] == 0
    assert play(7, until=5)[1]["approved"] > 0.9
    assert [tile["cooperation"] for tile in play(7, 0.8)] == [0, 0]
    assert trusted(play(7, 0.8, until=1)[1], "allc") < 0.5
