"""Slow motion tells the very generation that the run goes on to play."""

import math
import re
import threading
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from reputation_model import InputError, Player, ReputationModel, Run
from reputation_model.actions import CODES, spelt
from reputation_model.norms import LEADING_EIGHT, NORMS, Norm
from reputation_model.web.parts.words import number
from reputation_model.web.slow_motion import pacing
from reputation_model.web.slow_motion.arithmetic import death_birth, marks, scored
from reputation_model.web.slow_motion.film import film
from reputation_model.web.slow_motion.watching import MOST_DONATIONS
from tests.processes import wait_until


def filmed(run, followed=None):
    work = film(run, followed)
    try:
        while True:
            assert 0 <= next(work) <= 1
    except StopIteration as end:
        return end.value


def scenes(movie, kind):
    return [each for each in movie["scenes"] if each["kind"] == kind]


def calculate(text):
    text = text.replace("−", "-").replace("×", "*")
    assert re.fullmatch(r"[\d.+\-*/() exp]+", text)
    return eval(text, {"exp": math.exp})


def coin(record):
    return 0.5


def sorry(record, own):
    return record[-1][0] == "C" or own[-1][0] == "D"


class Taxed(Player):
    strategies = (*Player.strategies, "mirror")

    def decide(self, recipient):
        return (
            recipient.memory[-1][0] == "C"
            if self.strategy == "mirror"
            else super().decide(recipient)
        )

    def donate(self, recipient):
        super().donate(recipient)
        self.payoff -= 0.25

    def chance_to_imitate(self, other):
        return self.model.random.random()


class Contrary(Player):
    def decide(self, recipient):
        return not super().decide(recipient)


class NoCopying(ReputationModel):
    def imitate(self, draws):
        self.players[0].strategy = "allc" if self.players[0].strategy != "allc" else "alld"


ERRORS = {"assessment_error": 0.3, "execution_error": 0.3, "observation_error": 0.3}
RUNS = {
    "village": {"size": 3},
    "lattice": {"size": 6},
    "four neighbours": {"size": 6, "topology": "von-neumann", "memory": 12, "noise": 0},
    "well mixed": {"size": 5, "topology": "well-mixed", "memory": 3},
    "scale free": {"size": 6, "topology": "scale-free", "degree": 4, "mutation": 0.5},
    "named": {"topology": nx.relabel_nodes(nx.cycle_graph(20), "n{}".format)},
    "errors": {"size": 3, **ERRORS},
    "private": {
        "size": 4,
        "records": "private",
        "context": "reputation",
        "witnessing": 0.5,
        **ERRORS,
    },
    "rivals": {"size": 3, "strategies": ["alld", "GBBG@0.5", coin], **ERRORS},
    "third order": {"size": 3, "rule": "GBGG-GBGB-CDCC", "intolerance": 0.7, "verdict_error": 0.3},
    "own memory": {"size": 3, "memory": 2, "strategies": ["alld", "GBBB-BBGG-DCCD@0.5", sorry]},
    "subclass": {"size": 3, "player_class": Taxed, "shares": (0.2, 0.2, 0.2, 0.4)},
}


@pytest.mark.parametrize("settings", RUNS.values(), ids=RUNS)
def test_it_is_the_next_generation_and_its_sums_add_up(settings):
    run = Run(engine="agents", seed=2, periods=4, **settings)
    run.advance()
    before = run.players()
    movie = filmed(run)
    assert movie["generation"] == 2 and run.generation == 1 and run.players().equals(before)
    run.advance()
    for player in movie["scenes"][-1]["cast"]:
        assert player["strategy"] == run.state.strategies[player["number"]]
        assert player["payoff"] == number(run.state.payoffs[player["number"]])

    turns, star = scenes(movie, "donation"), movie["followed"]
    if star is None:
        assert sum(each["gave"] for each in turns) / len(turns) == run.table().cooperation[2]
    else:
        moves = [each["moves"][each["pair"].index(star)] or "0" for each in turns]
        assert sum(map(calculate, moves)) == run.state.payoffs[star]
    for turn in turns:
        assert {*turn["pair"]} <= {each["number"] for each in turn["cast"]}
        assert "own code" not in "".join(turn["caveats"])
        for line in turn["sums"]:
            assert len({*map(calculate, line.split(": ")[1].split(" = "))}) == 1
        if turn["scored"] and not turn["caveats"]:
            said = " gives to " in turn["conduct"] if turn["conduct"] else turn["scored"]["trusted"]
            assert turn["gave"] == said == turn["mark"]["gave"]
    copyings = scenes(movie, "imitation")
    assert copyings
    for each in copyings:
        assert bool(each["sum"]) == ("noise" not in settings and "player_class" not in settings)
        assert not each["sum"] or calculate(each["sum"]) == pytest.approx(each["chance"])
        player = each["pair"][0]
        if "mutation" not in settings:
            source = each["pair"]["copies" in each["title"]]
            assert run.players().strategy[player] == before.strategy[source]


@pytest.mark.slow
def test_a_compiled_run_is_filmed_by_the_agents_around_the_chosen_player():
    run = Run(engine="compiled", size=20, periods=150, seed=1)
    movie = filmed(run, followed=0)
    places = {each["number"]: each["place"] for each in movie["scenes"][0]["cast"]}
    assert sorted(places, key=lambda n: places[n][::-1]) == [399, 380, 381, 19, 0, 1, 39, 20, 21]
    assert len(scenes(movie, "donation")) == MOST_DONATIONS
    assert f"Only the first {MOST_DONATIONS} turns are shown." in movie["scenes"][0]["lines"]
    run.advance()
    assert run.engine == "compiled"
    assert movie["scenes"][-1]["cast"][0]["payoff"] == number(run.state.payoffs[0])


@pytest.mark.parametrize("size", [3, 6])
@pytest.mark.parametrize("updating", ["synchronous", "asynchronous"])
@pytest.mark.parametrize("imitation", ["best", "death-birth", "none"])
def test_other_ways_to_imitate_are_told_as_they_are_played(imitation, updating, size):
    ways = {"imitation": imitation, "updating": updating}
    run = Run(engine="agents", size=size, periods=3, seed=5, **ways)
    movie, before = filmed(run), run.state.strategies
    run.advance()
    players, copyings = run.model.players, scenes(movie, "imitation")
    assert ("nobody copies" in movie["scenes"][0]["reason"]) == (imitation == "none")
    if imitation == "none":
        assert not copyings
    elif updating == "asynchronous":
        assert len(copyings) == 1
        assert f"Only #{copyings[0]['pair'][0]} had" in movie["scenes"][-1]["reason"]
    else:
        deciding = [each["pair"][0] for each in copyings]
        assert movie["followed"] in deciding if size > 3 else deciding == [*range(9)]
    for each in copyings:
        player, other = (players[number] for number in each["pair"])
        assert player.copied_from is (other if "copies" in each["title"] else None)
        assert (
            run.state.strategies[each["pair"][0]] == before[each["pair"][bool(player.copied_from)]]
        )
        payoffs = [neighbour.payoff for neighbour in player.neighbours]
        if imitation == "best":
            assert other.payoff == max(payoffs) and each["chance"] is None
            assert ("copies" in each["title"]) == (other.payoff > player.payoff)
        else:
            weight = math.exp(other.payoff) / sum(map(math.exp, payoffs))
            assert each["chance"] == pytest.approx(weight)
            assert each["chanceOf"] == f"draw #{each['pair'][1]}"  # it always copies someone


def test_death_birth_without_noise_shares_the_chance_among_the_richest():
    assert death_birth([5, 4, 5], Run(size=3, noise=0, engine="agents").parameters) == [0.5, 0, 0.5]


def test_a_card_names_the_details_that_decide_its_verdict():
    record = [spelt(code) for code in (3, 7, 11, 15)]  # DD: by a bad donor, marked, and both
    told = [(m["note"], m["good"]) for m in marks(record, Norm("L7", 0, 0), "reputation")]
    assert told == [
        ("", True),
        ("while not trusted", False),
        ("misjudged", False),
        ("while not trusted, misjudged", True),
    ]
    assert [m["note"] for m in marks(record[:2], Norm("L3", 0, 0), "reputation")] == ["", ""]
    assert marks(record, Norm("GBGB-GBBB", 0, 0), "reputation")[0]["words"] != "Refused"


@pytest.mark.parametrize("error", [*ERRORS, "verdict_error"])
def test_each_error_is_named_when_it_strikes(error):
    run = Run(
        engine="agents", size=3, periods=1, shares=(0, 0, 1), intolerance=0, seed=1, **{error: 1}
    )
    for turn in scenes(filmed(run), "donation"):
        matters = error != "execution_error" or turn["scored"]["trusted"]
        assert [error.replace("_", " ") in each for each in turn["caveats"]] == [True] * matters


def test_a_subclass_that_plays_otherwise_is_not_explained_away():
    movie = filmed(Run(player_class=Contrary, model_class=NoCopying, size=3, periods=1, seed=1))
    for turn in scenes(movie, "donation"):
        assert turn["caveats"] == ["The model’s own code decides otherwise."]
    (line,) = movie["scenes"][-1]["lines"]
    assert line.endswith("by the model’s own code") and not scenes(movie, "imitation")


def test_large_films_yield_often_wait_for_each_other_and_can_be_stopped(monkeypatch):
    ends = []

    class Noted(ReputationModel):
        def step(self):
            try:
                super().step()
            finally:
                ends.append(sum(player.gifts_given for player in self.players))

    run = Run(model_class=Noted, size=10, periods=30, shares=(1, 0, 0), seed=1)
    whole = filmed(run)
    monkeypatch.setattr(pacing, "SLICE_SECONDS", 0)
    monkeypatch.setattr("reputation_model.web.slow_motion.film.LARGE", 0)
    first, second = film(run), film(run)
    assert [next(first) for _ in range(4)][-1] == 256 / 3000
    assert not any(next(second) for _ in range(20))
    first.close()
    wait_until(lambda: ends == [3000, 257])
    assert max(second) > 0.9 and filmed(run) == whole


def test_a_fault_in_the_model_reaches_the_job():
    class Broken(Player):
        def decide(self, recipient):
            raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        filmed(Run(player_class=Broken, size=3))


def test_a_model_that_cannot_be_copied_is_refused():
    class Locked(ReputationModel):
        def __init__(self, **keywords):
            super().__init__(**keywords)
            self.lock = threading.Lock()

    with pytest.raises(InputError, match="cannot be copied"):
        filmed(Run(model_class=Locked, size=3))


@given(
    st.lists(st.sampled_from(CODES).map(spelt), min_size=1, max_size=9),
    st.sampled_from([*NORMS, *LEADING_EIGHT]),
    st.sampled_from([0, 0.165, 0.3333, 1]),
    st.sampled_from([0, 0.3333, 1 / 3, 0.4999, 0.499, 0.6, 0.6667, 1]),
)
def test_a_score_as_written_bears_out_its_verdict(record, rule, weight, threshold):
    norm = Norm(rule, weight, threshold)
    told = scored(record, norm, "last-action")
    assert calculate(told["sum"]) == pytest.approx(float(norm.score(record)), abs=5e-4)
    assert (Fraction(told["score"]) > Fraction(told["threshold"])) == norm.approves(record)
