"""The steps before the lattice, and what holds for all steps."""

import itertools
import json
import re
from pathlib import Path

import pytest

from reputation_model import Player, Run
from reputation_model.norms import NORMS, RULES
from reputation_model.web.learn import lesson, sharing, village
from reputation_model.web.learn.encounter import Encounter
from reputation_model.web.learn.judging import FourJudges, OwnRule
from reputation_model.web.learn.sharing import finish
from reputation_model.web.learn.step import NOT_BY_SCORE


def play(gifts):
    """Return the moment of each neighbour's judgement, and the last moment."""
    moments = finish(Encounter().content(0))["moments"]
    moment, judgements = moments[0], []
    for gives in gifts:
        moment = moments[moment["give" if gives else "refuse"]]
        assert moment["gave"] == moment["you"]["marks"][-1]["gave"] == gives
        assert moment["other"]["payoff"] == str(4 * gives) and ("good" in moment["line"]) == gives
        judgements.append(moments[moment["next"]])
        moment = moments[judgements[-1]["next"]]
    return judgements, moment


def test_every_way_to_play_the_encounter():
    ends = {}
    for gifts in itertools.product((0, 1), repeat=4):
        record, coins, (judgements, end) = [1, 0, 1, 0, 1], 0, play(gifts)
        for gives, moment in zip(gifts, judgements, strict=True):
            record = [*record[1:], gives]
            score = 0.165 * gives + 0.835 * sum(record) / 5
            coins += 4 * (score > 0.5) - gives
            assert sum(map(float, moment["scored"]["terms"])) == pytest.approx(score)
            assert float(moment["scored"]["score"]) == pytest.approx(score)
            assert ("gives to you" in moment["headline"]) == (score > 0.5)
        assert end["headline"] == f"You end with {coins}.".replace("-", "−")
        ends[gifts] = coins, end["line"]
    assert [way["payoff"] for way in end["ways"]] == ["12", "12", "0"]
    assert max(ends.values()) == (14, "No one can do better.")
    assert {line for coins, line in ends.values() if coins < 14} == {"Can you find the way to 14?"}
    assert finish(Encounter().solution())[0].startswith("The most is 14 coins: give, give, refuse")


def test_a_browser_may_keep_any_moment_or_scene():
    assert Encounter().fields()["at"].most == len(finish(Encounter().content(0))["moments"]) - 1
    scenes = finish(village.Village().content(0))["film"]["scenes"]
    assert village.Village().fields()["scene"].most == len(scenes) - 1


def test_the_encounter_and_the_judges_follow_an_edited_model(monkeypatch):
    monkeypatch.setattr(sharing, "started", {})
    monkeypatch.setattr(Player, "decide", lambda self, recipient: False)
    judgements, end = play([1] * 4)
    said = {(moment["headline"], moment["line"]) for moment in judgements}
    assert said == {("This one refuses you.", NOT_BY_SCORE)}
    assert end["headline"] == "You end with −4."
    assert finish(FourJudges().solution())[0] == f"All four refuse. {NOT_BY_SCORE}"


def test_the_village_is_one_run_that_starts_with_three_of_each():
    run = Run(engine="agents", **vars(village.P))
    assert sorted(run.state.strategies) == [0, 0, 0, 1, 1, 1, 2, 2, 2]
    for generation in range(3):
        scenes = finish(village.Village().content(generation))["film"]["scenes"]
        assert [each["strategy"] for each in scenes[0]["cast"]] == run.state.strategies.tolist()
        kinds = [each["kind"] for each in scenes]
        assert kinds == ["opening", *["donation"] * 18, *["imitation"] * 9, "change"]
        run.advance()


def test_each_of_the_sixteen_rules_is_named_or_not():
    results = finish(OwnRule().content(0))["results"]
    names = {letters: name.replace("-", " ") for name, letters in RULES.items()}
    for letters in NORMS:
        result = results[letters.replace("G", "1").replace("B", "0")]
        assert names.get(letters, "rare") in result["outcome"]


@pytest.mark.parametrize("place", [0, 5, 9])
def test_the_judges_verdict_is_for_the_record_and_the_h0_on_the_screen(place):
    shown = finish(FourJudges().content(place))
    assert len(shown["outcomes"]) == 4**5
    for record, outcome in shown["outcomes"].items():
        refusing = []
        for judge, letters in enumerate(RULES.values()):
            good = [letters[int(action)] == "G" for action in record]
            score = round(0.165 * good[-1] + 0.167 * sum(good), 3)
            assert float(shown["sums"][outcome["sums"][judge]]["score"]) == score
            assert outcome["gave"][judge] == (score > place / 10)
            refusing += [judge] * (score <= place / 10)
        assert outcome["rightChoices"] == (refusing or [4])
        named = [n for n in range(4) if shown["choices"][n].lower() in outcome["result"].lower()]
        all_alike = {"All four give.": [], "All four refuse.": [0, 1, 2, 3]}
        assert all_alike.get(outcome["result"], named) == refusing


@pytest.mark.slow
@pytest.mark.parametrize("step", lesson.STEPS[:-1], ids=lambda step: step.topic)
def test_no_step_speaks_in_the_papers_shorthand_or_of_an_end_that_it_has_not_played(step):
    shown = finish(step.content(step.first_place)), step.exercise(), finish(step.solution())
    text = re.sub(r'"role": "[^"]*"', "", json.dumps(shown, default=lambda lattices: None))
    assert not re.search(r"\b([CD]{2}|[Gg]ivers?|paper|[Dd]iscriminators?|Fig)\b", text)
    assert not re.search("(?i)in the end|ends at", text)


@pytest.mark.parametrize("colour", ["yellow", "grey", "blue"])
def test_the_worksheet_explains_a_colour_where_it_first_names_it(colour):
    texts = (str(step.exercise()).lower() for step in lesson.STEPS)
    assert village.COLOURS.lower() in next(text for text in texts if colour in text)


def test_the_teachers_plan_has_every_step_in_its_place():
    guide = (Path(__file__).parents[3] / "docs/teaching.md").read_text("utf-8")
    rows = re.findall(r"^\| \d+–\d+ \| ([\d, ]+) \| (.*?) \|", guide, re.M)
    numbers, topics = (", ".join(column).split(", ") for column in zip(*rows, strict=True))
    assert [*zip(map(int, numbers), topics, strict=True)] == [
        (number, f"`{step.topic}`") for number, step in enumerate(lesson.STEPS, 1)
    ]
