"""The words of each experiment agree with its screen, and its screen is a real run."""

import re

import numpy as np
import pytest

from reputation_model import Player, Run, simulate
from reputation_model.charts.palette import VIRIDIS
from reputation_model.charts.population import Canvas
from reputation_model.paper.settings import FIGURES
from reputation_model.web.learn import lesson, sharing, step
from reputation_model.web.learn.experiment import LONG_RUN
from reputation_model.web.learn.lattice_steps import EXPERIMENTS, NO_TRUST, WORTHLESS, Strict
from reputation_model.web.learn.sharing import finish
from reputation_model.web.learn.summary import Summary
from reputation_model.web.parts import display
from reputation_model.web.parts.words import percent

pytestmark = pytest.mark.slow
each_experiment = pytest.mark.parametrize("experiment", EXPERIMENTS, ids=lambda each: each.topic)
BY_TOPIC = {each.topic: each for each in EXPERIMENTS}
COLOURS = {"allc": "yellow", "alld": "grey", "disc": "blue"}


def content(topic, setting):
    experiment = BY_TOPIC[topic]
    return finish(experiment.content(experiment.slider.values.index(setting)))


def value(text):
    return {"<1%": 0.25, ">99%": 99.75}.get(text) or float(text[:-1])


def percents(text):
    return re.findall(r"[<>]?\d+%", text)


def is_true(choice, worlds):
    """What a student would make of a choice from the numbers on the last screen."""
    levels = [value(world["frames"][-1]["cooperation"]) for world in worlds]
    if len(worlds) == 2:
        if choice == "About the same":
            return abs(levels[0] - levels[1]) <= 10
        own = [world["title"].startswith(choice) for world in worlds].index(True)
        return levels[own] >= levels[1 - own] + 10
    column = worlds[0]["frames"][-1]["table"]["share"]
    shares = {row["words"]: value(column[row["name"]]) for row in worlds[0]["rows"]}
    grey = shares["Never gives"]
    return {
        "They take over": grey >= 50,
        "Some hang on": 0 < grey <= 50,
        "They die out": grey == 0,
        "Nearly all": levels[0] >= 80,
        "Some": 20 <= levels[0] <= 80,
        "Hardly any": levels[0] <= 20,
    }.get(choice, shares.get(choice) == max(shares.values()))


def check_words(shown):
    result, worlds = shown["result"], shown["worlds"]
    assert is_true(shown["choices"][result["answer"]], worlds)
    generation = f"generation {len(worlds[0]['frames']) - 1}"
    assert generation in shown["question"] and generation in result["evidence"]
    last = [world["frames"][-1] for world in worlds]
    numbers = {*(frame["cooperation"] for frame in last), *last[0]["table"]["share"].values()}
    assert set() < set(percents(result["evidence"])) <= numbers
    for clue in shown["clues"]:
        tables = [world["frames"][clue["generation"]]["table"] for world in worlds]
        cells = [tables[world][column][row] for world, row, column in clue["cells"]]
        assert percents(clue["text"]) == cells
        colours = {COLOURS.get(row) for _, row, _ in clue["cells"]}
        assert {*re.findall("yellow|grey|blue", clue["text"])} <= colours


@each_experiment
def test_the_words_follow_the_screen_at_every_place_of_the_slider(experiment):
    reasons = set()
    for place, setting in enumerate(experiment.slider.values):
        check_words(shown := finish(experiment.content(place)))
        assert shown["slider"]["texts"][place] in f"{shown['setting']} {shown['story']}"
        reasons.add(reason := shown["result"]["reason"])
        assert reason != WORTHLESS.text or setting <= 2
        is_impossible = (experiment.slider.name, setting) == ("intolerance", 1)
        assert (reason == NO_TRUST.text) == is_impossible
    assert reasons == {each.text for each in experiment.reasons}


@each_experiment
def test_the_screen_is_the_run_that_anyone_gets(experiment):
    worlds = finish(experiment.content(experiment.first_place))["worlds"]
    for differences, world in zip(experiment.worlds.values(), worlds, strict=True):
        run = Run(benefit=4, seed=1, **experiment.settings | differences)
        run.advance(3)
        row, frame, shades = run.table().iloc[-1], world["frames"][3], world["lattices"][3]
        assert frame["cooperation"] == percent(row.cooperation)
        assert world["curve"][2] == round(row.cooperation, 3)
        votes = run.opinions().groupby("player").good.mean().to_numpy()
        if experiment.shows_opinions:
            kinds = zip(world["rows"], (votes == 1, votes % 1 > 0, votes == 0), strict=True)
            for shade, (kind, theirs) in enumerate(kinds):
                assert frame["table"]["share"][kind["name"]] == percent(theirs.mean())
                assert all((shades == shade) == theirs)
            continue
        assert all(shades == run.state.strategies)
        for name in (each["name"] for each in world["rows"]):
            assert frame["table"]["share"][name] == percent(row[name])
            if trusted := frame["table"].get("trusted"):
                assert trusted[name] == percent(votes[run.players().strategy == name].mean())


def test_a_step_says_so_if_the_long_run_comes_out_otherwise():
    for h0, is_otherwise in [(0.3, False), (0.4, True), (0.5, False)]:
        table = simulate(LONG_RUN, rule="shunning", benefit=4, intolerance=h0, seed=1)
        early, late = table.cooperation[[20, LONG_RUN]]
        assert ((early > 0.5) != (late > 0.5)) == is_otherwise
        later = f"But at generation 1,000, cooperation is {percent(late)}."
        assert content("strict", h0)["result"]["later"] == later * is_otherwise


@pytest.mark.parametrize("h0", [0, 0.2, 0.5, 0.9])
def test_by_reputation_fewer_free_riders_stay_trusted_for_as_long_as_there_are_any(h0):
    shown = content("deserving", h0)
    assert "fewer of the grey stay trusted" in shown["result"]["reason"]
    by_act, by_reputation = (
        [frame["table"]["trusted"]["alld"] for frame in world["frames"][2:]]
        for world in shown["worlds"]
    )
    pairs = [pair for pair in zip(by_act, by_reputation, strict=True) if "–" not in pair]
    assert len(pairs) > 3 and all(value(one) > value(other) for one, other in pairs)


def test_opinions_have_the_colours_that_the_lab_gives_them_and_none_of_an_amount():
    world = content("disagreement", 0.05)["worlds"][1]
    run = Run(**vars(BY_TOPIC["disagreement"].points(3)[1]))
    _, scale = display.picture(Canvas(run.parameters), run.state, run.parameters, "reputation")
    assert scale.ends[0] == world["rows"][-1]["words"] == "Trusted by none"
    assert list(scale.ramp) == world["colours"][::-1] and not {*scale.ramp} & {*VIRIDIS}


def test_the_summary_draws_the_lesson_of_each_experiment_as_it_was_first_set():
    shown = finish(Summary().content(0))
    ends = {
        card["text"]: [
            world["frames"][0]["cooperation"]
            for world in shown["worlds"]
            if world["topic"] == card["topic"]
        ]
        for card in shown["cards"]
    }
    assert ends == {
        "Blind giving loses to never giving.": ["0%"],
        "Reputation lets giving win.": ["100%"],
        "Too strict, and refusals feed on themselves.": ["0%"],
        "If all refusing is bad, the guards are punished.": ["1%"],
        "If refusing can be fair, it pays to be strict.": ["0%", "100%"],
        "Stern judging sounds just, and is fooled.": ["100%", "0%"],
        "Judging by reputation rescues stern judging.": ["0%", "100%"],
        "Private opinions let mistakes spread.": ["93%", "53%"],
    }


def test_three_steps_are_the_papers_figures():
    places = {"choosy": 8, "strict": 9, "punishers": 9}
    for (topic, place), figure in zip(places.items(), FIGURES.values(), strict=True):
        assert figure.items() <= vars(BY_TOPIC[topic].points(place)[0]).items()


def test_under_shunning_only_new_free_riders_are_trusted():
    run = Run(**vars(BY_TOPIC["choosy"].first))
    run.advance(4)
    before = run.players().strategy
    run.advance()
    now = run.players()
    is_trusted = (now.strategy == "alld") & now.memory.map(lambda record: "CC" in record)
    assert is_trusted.any() and "alld" not in {*before[is_trusted]}


def test_with_an_edited_model_the_facts_follow_and_the_reasons_are_left_out(monkeypatch):
    monkeypatch.setattr(sharing, "started", {})
    monkeypatch.setitem(step.COMMON, "size", 8)
    monkeypatch.setattr(Player, "decide", lambda self, recipient: True)
    check_words(shown := finish(Strict().content(9)))
    assert np.all(np.array(shown["worlds"][0]["curve"]) == 1) and not shown["result"]["reason"]
    assert "edited" in lesson.outline()["caveat"]
