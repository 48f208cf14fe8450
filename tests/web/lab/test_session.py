"""A run is never lost, and never another than it seems."""

import pytest
from pandas.testing import assert_frame_equal

from reputation_model import Run, simulate
from reputation_model.web.parts import limits
from reputation_model.web.shell.visit import Site
from tests.web.pages import KEYWORDS, SMALL, nobody_gives, seen, table_of
from tests.web.visitor import Visitor

SHOWN = ("frame", "latest", "strip", "curves", "look", "turbo")


def meddle(visitor):
    visitor.send("paint", points=[[0.9, 0.9]], strategy="allc", reach=0.2)
    visitor.send("set", values={"intolerance": "0.5"})
    visitor.send("step", times=3)
    visitor.send("set", values={"benefit": "2", "rule": "image-scoring", "context": "reputation"})
    visitor.send("paint", points=[[0.2, 0.2], [0.9, 0.5]], strategy="alld", reach=0.2)
    visitor.send("step", times=4)
    return visitor


@pytest.mark.parametrize(
    "more", ["", "&engine=compiled&records=private&strategies=allc,alld,GBBG@0.5&mutation=0.1"]
)
def test_the_link_is_the_run_and_goes_on_as_it_does(more):
    visitor = meddle(Visitor(SMALL + more))
    other = Visitor(visitor.state["query"])
    assert other.state["job"]["blocks"] and other.state["query"] == visitor.state["query"]
    assert seen(other.finish(), *SHOWN) == seen(visitor, *SHOWN)
    for each in (visitor, other):
        each.send("step", times=2)
    assert_frame_equal(table_of(other), table_of(visitor))


def test_a_link_keeps_a_change_that_came_too_late_to_matter():
    visitor = Visitor("benefit=4&seed=1&engine=compiled")
    visitor.send("step", times=30)
    visitor.send("set", values={"intolerance": "0.9"})
    visitor.send("step", times=30)
    assert visitor.state["query"].endswith("change=30:intolerance=0.9&engine=compiled&at=60")
    assert Visitor(visitor.state["query"]).finish().state["frame"]["cooperation"] == 1


def test_a_reload_keeps_the_rewinding_and_what_was_looked_at():
    visitor = meddle(Visitor(SMALL))
    visitor.send("scrub", generation=2)
    visitor.send("look", colour="payoff", panel="player")
    visitor.send("point", x=0.5, y=0.5)
    keys = "frame", "latest", "look", "player"
    again = visitor.reloaded()
    assert seen(again, *keys) == seen(visitor, *keys)
    assert (again.state["frame"]["generation"], again.state["latest"]) == (2, 7)
    again.send("step")
    assert "change" not in again.state["query"] and again.state["latest"] == 3


def test_a_stopped_replay_is_the_run_so_far():
    visitor = Visitor("seed=1&change=19000:benefit=2&at=20000&mutation=0.01")
    while not visitor.send("poll")["job"]["progress"]:
        pass
    visitor.send("cancel")
    reached = visitor.state["latest"]
    assert 0 < reached < 19_000 and not visitor.state["turbo"]
    assert visitor.state["query"].endswith(f"seed=1&at={reached}")
    assert_frame_equal(table_of(visitor), simulate(reached, seed=1, mutation=0.01))


def test_slow_motion_shows_what_comes_next_and_leaves_the_run_alone():
    visitor = meddle(Visitor(SMALL))
    table = table_of(visitor)
    visitor.send("scrub", generation=2)
    visitor.send("slow_motion")
    film = visitor.finish().state["film"]
    assert_frame_equal(table_of(visitor), table)
    visitor.send("step")
    state = visitor.tab.session.recording.shown.state
    cast = {each["number"]: each for each in film["scenes"][-1]["cast"]}
    assert film["generation"] == 3 and len(cast) == 9
    assert all(float(cast[n]["payoff"].replace("−", "-")) == state.payoffs[n] for n in cast)


def test_playing_to_a_generation_goes_on_after_a_reload():
    visitor = Visitor(SMALL + "&generations=4")
    visitor.send("step", times=3)
    assert visitor.reloaded().send("step")["finished"]


@pytest.mark.parametrize(
    ("command", "arguments"),
    [
        ("set", {"values": {"size": "5000"}}),
        ("set", {"values": {"topology": __file__}}),
        ("set", {"values": {"benefit": 2, "seed": "abc"}}),
        ("set", {"values": {"witnessing": 0.5}}),
        ("set", {"values": {"records": "private", "topology": "well-mixed", "size": 15}}),
        ("step", {"generations": 10**9}),
        ("paint", {"points": [[0.5, 7]], "strategy": "alld", "reach": 0.1}),
        ("paint", {"points": [[0.5, 0.5]], "strategy": "GBBG@0.5", "reach": 0.1}),
        ("network", {"name": "n.csv", "content": "AAAA"}),
        ("open", {"name": "n.json", "content": "not base 64"}),
        ("add", {"strategy": "disc"}),
        ("share", {"strategy": "disc", "amount": "101"}),
    ],
)
def test_a_refused_command_leaves_the_run_as_it_was(command, arguments):
    visitor = Visitor(SMALL)
    visitor.send("step")
    assert visitor.send(command, **arguments)["error"]
    visitor.send("step")
    assert_frame_equal(table_of(visitor), simulate(2, **KEYWORDS))


@pytest.mark.slow
def test_history_is_bounded_and_keeps_the_start_and_the_recent_past():
    visitor = Visitor("engine=compiled&periods=1&seed=1&at=1400&rewound=777")
    assert visitor.finish().state["frame"]["generation"] == 777
    while visitor.state["frame"]["generation"] < 1500:
        visitor.send("step", generations=100)
    moments, now = visitor.tab.session.recording.moments, visitor.state["latest"]
    assert len(moments) * 2500 * 14 <= limits.APP_HISTORY_MB * 10**6
    assert {*range(11), *range(now - 5, now + 1)} <= set(moments)


def test_a_class_is_served_on_the_compiled_engine():
    visitor = Visitor(SMALL + "&engine=agents", site=Site(is_class=lambda: True))
    assert visitor.send("turbo", on=False)["turbo"]


def test_a_run_goes_on_compiled_while_the_server_is_crowded():
    crowd = []
    visitor, alone = Visitor(SMALL, site=Site(is_class=lambda: bool(crowd))), Visitor(SMALL)
    for crowd[:] in ([], ["many tabs"], ["many tabs"], []):
        assert visitor.send("step")["frame"] == alone.send("step")["frame"]
        assert visitor.state["turbo"] == visitor.state["isClass"] == bool(crowd)
        assert visitor.tab.session.recording.run.engine == ("compiled" if crowd else "agents")


def test_a_run_too_large_for_the_agents_turns_turbo_on_and_says_so():
    state = Visitor("size=101").state
    assert state["turbo"] and "Turbo is on" in state["notice"]


@pytest.mark.parametrize("is_class", [False, True])
def test_an_edited_model_is_played_whatever_the_link_says(is_class):
    assert Run(**KEYWORDS).engine == "compiled"
    with nobody_gives():
        visitor = Visitor(SMALL + "&engine=compiled&at=2", site=Site(is_class=lambda: is_class))
        assert "cannot run your edit of Player.decide" in visitor.state["notice"]
        assert visitor.finish().state["frame"]["cooperation"] == 0 and not visitor.state["turbo"]
        assert "your edit" in visitor.send("turbo", on=True)["error"]
        assert "your edit" in visitor.send("set", values={"size": 200, "periods": 50})["error"]
        simplex = visitor.send("look", colour="strategy", panel="simplex")["simplex"]
        assert not simplex["arrows"] and "paper's model" in simplex["whyNot"]
