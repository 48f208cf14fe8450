"""The words of each experiment agree with its screen, and its screen is a real run."""

import base64
import io
import random
import re

import numpy as np
import pytest
from PIL import Image

from reputation_model import Player, Run
from reputation_model.norms import ACTIONS, Norm
from reputation_model.web.learn import activity, reels
from reputation_model.web.learn.lattice_steps import EXPERIMENTS, NO_TRUST, WORTHLESS
from reputation_model.web.parts.words import percent
from tests.web.learn.student import Student

pytestmark = pytest.mark.slow
each_experiment = pytest.mark.parametrize("kind", EXPERIMENTS, ids=lambda kind: kind.topic)


def value(text):
    return {"<1%": 0.25, ">99%": 99.75}.get(text) or float(text[:-1])


def is_true(choice, worlds):
    """What a student would make of a choice from the numbers on the screen."""
    levels = [value(world["cooperation"]) for world in worlds]
    shares = {row["words"]: value(row["share"]) for row in worlds[0]["rows"].values()}
    if len(worlds) == 2:
        if choice == "About the same":
            return abs(levels[0] - levels[1]) <= 10
        own = [world["title"].startswith(choice) for world in worlds].index(True)
        return levels[own] >= levels[1 - own] + 10
    grey = shares["Never gives"]
    return {
        "They take over": grey >= 50,
        "Some hang on": 0 < grey <= 50,
        "They die out": grey == 0,
        "Nearly all": levels[0] >= 80,
        "Some": 20 <= levels[0] <= 80,
        "Hardly any": levels[0] <= 20,
    }.get(choice, shares.get(choice) == max(shares.values()))


def check_result(step):
    result, worlds = step["result"], step["worlds"]
    assert step["at"] == step["end"] and is_true(step["choices"][result["answer"]], worlds)
    shown = [world["cooperation"] for world in worlds]
    shown += [row["share"] for row in worlds[0]["rows"].values()]
    quoted = re.findall(r"[<>]?\d+%", result["evidence"])
    assert quoted and {*quoted} <= {*shown}
    assert result["isRight"] == (
        None if step["guess"] is None else step["guess"] == result["answer"]
    )


def check_clues(student):
    for clue in student.step["clues"]:
        worlds = student.do("seek", moment=clue["generation"])["worlds"]
        cells = [worlds[world]["rows"][row][column] for world, row, column in clue["cells"]]
        assert re.findall(r"[<>]?\d+%", clue["text"]) == cells
        colours = [
            {"allc": "yellow", "alld": "grey", "disc": "blue"}.get(c[1]) for c in clue["cells"]
        ]
        assert {*re.findall("yellow|grey|blue", clue["text"])} <= {*colours}


@each_experiment
def test_the_words_follow_the_screen_at_every_place_of_the_slider(kind):
    student, morals = Student(f"topic={kind.topic}"), set()
    for place, setting in enumerate(kind.slider.values):
        assert student.do("slide", place=place)["result"] is None
        student.do("choose", choice=place % 2)
        step = student.do("seek", moment=kind.generations)
        check_result(step)
        check_clues(student)
        assert step["slider"]["texts"][place] in f"{step['setting']} {step['story']}"
        morals.add(moral := step["result"]["moral"])
        assert moral and (moral != WORTHLESS.text or setting <= 2)
        assert (moral == NO_TRUST.text) == ((kind.slider.name, setting) == ("intolerance", 1))
    assert morals == {each.text for each in kind.morals}


@each_experiment
def test_the_screen_is_the_run_that_anyone_gets(kind):
    student = Student(f"topic={kind.topic}")
    student.do("seek", moment=kind.generations)
    step = student.do("seek", moment=3)
    for own, world in zip(kind.worlds.values(), step["worlds"], strict=True):
        run = Run(benefit=4, seed=1, **kind.settings | own)
        run.advance(3)
        p, players, row = run.parameters, run.players(), run.table().iloc[-1]
        assert world["cooperation"] == percent(row.cooperation)
        assert world["curve"][2] == round(row.cooperation, 3)
        picture = Image.open(io.BytesIO(base64.b64decode(world["image"].split(",")[1])))
        shades = np.ravel(picture)
        approves = Norm(p.rule, p.recency_weight, p.intolerance).approves
        if kind.shows_opinions:
            records = run.state.records if p.is_private else run.state.memories
            votes = [approves([ACTIONS[a] for a in record]) for record in records]
            votes = np.reshape(votes, (p.players, -1)).mean(axis=1)
            for place, (cells, theirs) in enumerate(
                zip(world["rows"].values(), (votes == 1, votes % 1 > 0, votes == 0), strict=True)
            ):
                assert cells["share"] == percent(theirs.mean()) and all((shades == place) == theirs)
            continue
        assert all(shades == run.state.strategies)
        for name, cells in world["rows"].items():
            assert cells["share"] == percent(row[name])
            if "trusted" in cells:
                trusted = players.memory[players.strategy == name].map(approves).mean()
                assert cells["trusted"] == percent(trusted)


def test_the_summary_draws_the_lesson_of_each_experiment_as_it_was_first_set():
    student = Student("topic=strict")
    student.do("choose", choice=2)
    student.do("slide", place=2)
    student.do("choose", choice=1)
    step = student.do("open", topic="summary")
    assert step["tally"] == "You predicted 1 of 1."
    ends = {c["text"]: [round(value(w["cooperation"])) for w in c["worlds"]] for c in step["cards"]}
    assert ends == {
        "Blind giving loses to never giving.": [0],
        "Reputation lets giving win.": [100],
        "Too strict, and refusals feed on themselves.": [0],
        "If all refusing is bad, the guards are punished.": [1],
        "If refusing can be fair, it pays to be strict.": [0, 100],
        "Stern judging sounds just, and is fooled.": [100, 0],
        "Judging by reputation rescues stern judging.": [0, 100],
        "Private opinions let mistakes spread.": [93, 53],
    }


def test_moving_the_slider_before_answering_changes_the_answer():
    student = Student("step=4")
    student.do("slide", place=2)
    student.do("choose", choice=2)
    step = student.do("seek", moment=20)
    assert step["choices"][step["result"]["answer"]] == "Nearly all"
    assert step["result"]["isRight"] is False and "0.2" in step["story"]
    assert student.do("choose", choice=0)["guess"] == 2  # too late
    assert student.do("seek", moment=1)["result"] is None  # no verdict beside another generation


def test_any_order_of_clicking_and_reloading():
    luck, student, results = random.Random(1), Student("topic=strict"), 0
    for _ in range(300):
        command, arguments = luck.choice(
            [
                ("open", {"topic": luck.choice(["crowd", "strict", "standing"])}),
                ("choose", {"choice": luck.randrange(2)}),
                ("slide", {"place": luck.choice([2, 3, 9])}),
                ("seek", {"moment": luck.choice([0, 4, student.step["end"]])}),
            ]
        )
        if (step := student.do(command, **arguments))["result"]:
            check_result(step)
            results += 1
        if luck.random() < 0.1:
            assert student.reloaded().state["step"] == step
    assert results > 30


def test_with_an_edited_model_the_facts_follow_and_the_reasons_are_left_out(monkeypatch, request):
    request.addfinalizer(reels.reel_of.cache_clear)
    monkeypatch.setitem(activity.COMMON, "size", 8)
    monkeypatch.setattr(Player, "decide", lambda self, recipient: True)
    student = Student("topic=strict")
    step = student.do("seek", moment=20)
    check_result(step)
    check_clues(student)
    assert step["worlds"][0]["cooperation"] == "100%" and not step["result"]["moral"]
    assert "edited" in student.state["caveat"]
