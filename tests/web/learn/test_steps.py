"""The steps before the lattice, and the way through the lesson."""

import itertools
import json
import re
from pathlib import Path

import pytest

from reputation_model import Player, Run
from reputation_model.norms import NORMS, RULES
from reputation_model.paper.settings import FIGURES
from reputation_model.web.learn import encounter, lattice_steps, reels, session, village
from reputation_model.web.learn.activity import OVERRULED
from reputation_model.web.learn.session import TOPICS
from tests.web.learn.student import Student


def play(student, gifts):
    """Yields each neighbour's judgement."""
    student.do("seek", moment=0)
    for gives in gifts:
        step = student.do("choose", choice=gives)
        assert step["gave"] == step["you"]["marks"][-1]["gave"] == gives
        assert step["other"]["payoff"] == str(4 * gives) and ("good" in step["line"]) == gives
        assert student.do("choose", choice=1 - gives) == step  # a double click
        yield student.do("seek", moment=step["at"] + 1)
        student.do("seek", moment=step["at"] + 2)


def test_every_way_to_play_the_encounter():
    student, ends = Student(), {}
    for gifts in itertools.product((0, 1), repeat=4):
        record, coins = [1, 0, 1, 0, 1], 0
        for gives, step in zip(gifts, play(student, gifts), strict=True):
            record = [*record[1:], gives]
            score = 0.165 * gives + 0.835 * sum(record) / 5
            coins += 4 * (score > 0.5) - gives
            assert sum(map(float, step["scored"]["terms"])) == pytest.approx(score)
            assert float(step["scored"]["score"]) == pytest.approx(score)
            assert ("gives to you" in step["headline"]) == (score > 0.5)
        assert student.step["headline"] == f"You end with {coins}.".replace("-", "−")
        ends[gifts] = coins, student.step["line"]
    assert [way["payoff"] for way in student.step["ways"]] == ["12", "12", "0"]
    assert max(ends.values()) == (14, "No one can do better.")
    assert {line for coins, line in ends.values() if coins < 14} == {"Can you find the way to 14?"}


def test_the_encounter_and_the_judges_follow_an_edited_model(monkeypatch, request):
    encounter.play.cache_clear()
    request.addfinalizer(encounter.play.cache_clear)
    monkeypatch.setattr(Player, "decide", lambda self, recipient: False)
    student = Student()
    said = {(step["headline"], step["line"]) for step in play(student, [1] * 4)}
    assert said == {("This one refuses you.", OVERRULED)}
    assert student.step["headline"] == "You end with −4."
    student.do("open", topic="score")
    assert student.do("choose", choice=3)["result"] == f"All four refuse. {OVERRULED}"


def test_the_village_is_one_run_that_starts_with_three_of_each():
    student, run = Student("topic=village"), Run(engine="agents", **vars(village.P))
    assert sorted(run.state.strategies) == [0, 0, 0, 1, 1, 1, 2, 2, 2]
    for generation in range(3):
        scenes = student.do("seek", moment=generation)["film"]["scenes"]
        assert [each["strategy"] for each in scenes[0]["cast"]] == run.state.strategies.tolist()
        kinds = [each["kind"] for each in scenes]
        assert kinds == ["opening", *["donation"] * 18, *["imitation"] * 9, "change"]
        run.advance()


def test_each_of_the_sixteen_rules_is_named_or_not():
    student, names = Student("topic=rules"), {letters: name for name, letters in RULES.items()}
    assert not student.do("choose", choice=0)["result"]
    for letters in NORMS:
        for place, letter in enumerate(letters):
            step = student.do("choose", choice=2 * place + (letter == "G"))
        yours = [each["title"].lower() for each in step["rules"] if each["isYours"]]
        assert yours == [names[letters].replace("-", " ") for _ in range(letters in names)]
        assert (yours or ["rare"])[0] in step["result"]


def test_the_judges_verdict_is_for_the_record_and_the_h0_on_the_screen():
    for place in range(11):
        student = Student("step=2")
        student.do("slide", place=place)
        steps = [student.do("choose", choice=0)]
        assert steps[0]["isRight"] == (place / 10 > 0.499)
        steps += [student.do("flip", place=action) for action in (4, 4, 0, 1, 1, 3, 4)]
        assert steps[-1]["isRight"] is None
        for step in steps:
            refusing = [j["title"].lower() for j in step["judges"] if not j["gave"]]
            for judge in step["judges"]:
                assert judge["gave"] == (float(judge["scored"]["score"]) > place / 10)
            named = [j["title"].lower() for j in step["judges"]]
            named = [name for name in named if name in step["result"].lower()]
            all_alike = {"All four give.": [], "All four refuse.": [*map(str.lower, RULES)]}
            assert len(all_alike.get(step["result"], named)) == len(refusing)
            assert named in ([], refusing)


@pytest.mark.slow
def test_numbered_links_open_their_topics():
    words = ["2,500 players", "Simple standing", "They die out", "0.9", "Image scoring says"]
    words += ["Under simple standing", "Stern judging:", "Stern judging:"]
    for number, expected in enumerate(words, 1):
        student = Student(f"step={number}")
        assert expected in json.dumps(student.step) and not student.state["error"]


@pytest.mark.parametrize("query", ["topic=x", "step=0", "step=two", "topic=turn&benefit=3"])
def test_what_a_link_cannot_say_is_named(query):
    state = Student(query).state
    assert state["topic"] == "turn" and query.split("&")[-1].split("=")[0] in state["error"]


@pytest.mark.slow
def test_everything_survives_a_restart_and_starting_again_forgets_it(monkeypatch):
    student, shown = Student(), {}
    for topic, commands in {
        "turn": [("choose", {"choice": 0}), ("seek", {"moment": 2})],
        "village": [("seek", {"moment": 1})],
        "rules": [("choose", {"choice": 3})],
        "score": [("flip", {"place": 1}), ("slide", {"place": 7}), ("choose", {"choice": 1})],
        "stern": [("choose", {"choice": 1}), ("seek", {"moment": 40}), ("seek", {"moment": 5})],
    }.items():
        student.do("open", topic=topic)
        for command, arguments in commands:
            shown[topic] = student.do(command, **arguments)
    reels.reel_of.cache_clear()
    monkeypatch.setattr(session, "PATIENCE", 0)  # as on a slow machine, where a job plays the run
    again = Student(student.state["query"], kept=student.kept)
    assert again.step == shown["stern"]
    assert {topic: again.do("open", topic=topic) for topic in shown} == shown
    assert again.do("start_again") == Student().step and again.kept == Student().kept


@pytest.mark.slow
def test_no_step_speaks_in_the_papers_shorthand():
    for topic in TOPICS.options:
        student = Student(f"topic={topic}")
        if "end" in student.step:
            student.do("seek", moment=student.step["end"])
        text = re.sub(r'"(image|role)": "[^"]*"', "", json.dumps(student.step))
        assert not re.search(r"\b([CD]{2}|[Gg]ivers?|paper|[Dd]iscriminators?|Fig)\b", text), topic


def test_the_teachers_plan_has_every_step_in_its_place():
    guide = (Path(__file__).parents[3] / "docs/teaching.md").read_text("utf-8")
    rows = re.findall(r"^\| \d+–\d+ \| ([\d, ]+) \| (.*?) \|", guide, re.M)
    numbers, topics = (", ".join(column).split(", ") for column in zip(*rows, strict=True))
    assert [*zip(map(int, numbers), topics, strict=True)] == [
        (number, f"`{topic}`") for number, topic in enumerate(TOPICS.options, 1)
    ]
    steps = (
        lattice_steps.Choosy({"place": 8}),
        lattice_steps.Strict({}),
        lattice_steps.Punishers({}),
    )
    for step, figure in zip(steps, FIGURES.values(), strict=True):
        assert figure.items() <= vars(step.p).items()


@pytest.mark.slow
def test_under_shunning_only_new_free_riders_are_trusted():
    run = Run(**vars(lattice_steps.Choosy({}).p))
    run.advance(4)
    before = run.players().strategy
    run.advance()
    now = run.players()
    is_trusted = (now.strategy == "alld") & now.memory.map(lambda record: "CC" in record)
    assert is_trusted.any() and "alld" not in {*before[is_trusted]}
