"""The field's standard models in the Lab: a link, a file and the exports give Python's run."""

import base64
import io
from urllib.parse import urlencode

import numpy as np
import pytest
from pandas.testing import assert_frame_equal
from PIL import Image, ImageColor

from reputation_model import Run, simulate
from reputation_model.actions import donor_was_good, is_marked
from reputation_model.charts.palette import VIRIDIS
from reputation_model.parameters import ABOUT
from reputation_model.web.parts import display
from tests.web.lab.test_programs import command_table, python_table
from tests.web.pages import KEYWORDS, SMALL, downloaded, seen, table_of, upload
from tests.web.visitor import Visitor

pytestmark = pytest.mark.slow

SETTINGS = {
    "leading eight": {"rule": "L1", "context": "reputation", "verdict_error": 0.1, "size": 6},
    "rivals": {"strategies": "alld,L8@0.5,GBGG-GBGB-CDCC@0.3", "records": "private", "size": 5},
    "one mutant": {"topology": "well-mixed", "population": 30, "shares": "29,1,0"},
    "counts, drawn": {"size": 5, "shares": "5,10,10", "start": "random", "first_records": "good"},
    "exact": {"size": 6, "start": "exact", "imitation": "best"},
    "stripes": {"size": 6, "start": "stripes", "imitation": "none", "mutation": 0.2},
    "block": {"topology": "ring", "population": 21, "start": "block", "imitation": "death-birth"},
    "asynchronous": {"size": 4, "updating": "asynchronous", "outputs": "payoffs,clusters"},
}


@pytest.mark.parametrize("settings", SETTINGS.values(), ids=SETTINGS)
def test_a_link_its_file_its_python_and_its_command_are_one_run(settings, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    settings = settings | {"periods": 5, "seed": 3}
    expected = simulate(4, engine="agents", **settings)
    visitor = Visitor(urlencode(settings))
    visitor.send("step", times=4)
    opened = Visitor()
    upload(opened, "open", "run.json", downloaded(visitor, "run"))
    for each in (visitor, Visitor(visitor.state["query"]).finish(), opened.finish()):
        assert seen(each, "frame") == seen(visitor, "frame")
        assert_frame_equal(table_of(each), expected)
    assert_frame_equal(python_table(visitor), expected)
    assert_frame_equal(command_table(visitor), expected)


def test_changes_midway_come_back_from_the_link():
    visitor, run = Visitor(SMALL), Run(engine="agents", context="reputation", **KEYWORDS)
    visitor.send("set", values={"context": "reputation"})
    for change in [
        {"rule": "L2", "verdict_error": 0.2},
        {"imitation": "death-birth", "verdict_error": 0},
        {"rule": "shunning", "updating": "asynchronous"},
    ]:
        visitor.send("step", times=2)
        visitor.send("set", values=change)
        run.advance(2)
        run.change(**change)
    visitor.send("step")
    run.advance()
    for each in (visitor, visitor.reloaded()):
        assert_frame_equal(table_of(each).drop(columns="changed_after"), run.table())


def test_every_parameter_has_a_control():
    fields = {each["name"]: each for each in display.vocabulary()["fields"]}
    assert fields.keys() | {"rule", "benefit", "intolerance", "seed"} == ABOUT.keys()
    assert fields["start"]["options"] == ["random", "exact", "stripes", "block"]


def test_plotting_payoffs_measures_the_past_and_changes_nothing_else():
    visitor = Visitor(f"{SMALL}&shares=0.5,0.5,0&change=2:benefit=3&at=5&rewound=4").finish()
    frame = visitor.state["frame"]
    visitor.send("plot", outputs="reputations,payoffs")
    run = Run(shares=(0.5, 0.5, 0), outputs=["payoffs"], **KEYWORDS)
    run.advance(2)
    run.change(benefit=3)
    run.advance(3)
    for each in (visitor.finish(), visitor.reloaded()):
        payoffs, good = each.state["byStrategy"]
        assert each.state["frame"] == frame and each.state["latest"] == 5
        drawn = [row["alld"] for row in payoffs["rows"]]
        assert drawn[0] is None and drawn[1:] == run.table().payoff_alld[1:].round(3).tolist()
        assert payoffs["values"][2] == good["values"][2] == "–" and good["values"][1] == "0%"
    visitor.send("plot", outputs="")
    assert not visitor.finish().state["byStrategy"] and "outputs" not in visitor.state["query"]


def test_size_population_and_topology_give_way_to_the_latest():
    visitor = Visitor(f"{SMALL}&topology=well-mixed&shares=63,1,0")

    def after(**values):
        reply = visitor.send("set", values=values)
        return [reply["settings"]["values"][n] for n in ("population", "shares")], reply["notice"]

    assert after(population="10") == (
        ["10", "9,1,0"],
        "The strategies’ numbers of players are now 9,1,0.",
    )
    assert "size" not in visitor.state["query"]
    values, notice = after(topology="moore")
    assert values == ["", "2250,250,0"] and "population no longer applies" in notice
    assert "must be one of ring" in visitor.send("set", values={"population": 10})["error"]
    visitor.send("set", values={"shares": "2499,1,0"})
    assert after(size=3)[0] == ["", "8,1,0"]


def test_the_rivals_panel_counts_in_players():
    visitor = Visitor("size=50&seed=1&engine=compiled&shares=1,0,0")
    visitor.send("look", colour="strategy", panel="rivals")
    assert visitor.send("count_players", on=True)["mix"]["amounts"] == [2500, 0, 0]
    assert visitor.send("share", strategy="alld", amount="1")["mix"]["amounts"] == [2499, 1, 0]
    assert "from 0 to 2,500" in visitor.send("share", strategy="alld", amount="0.5")["error"]
    assert visitor.send("add", strategy="L1@0.5")["mix"]["amounts"] == [1874, 1, 0, 625]
    assert "already" in visitor.send("add", strategy="GBGG-GBGB-CDCC@0.5")["error"]
    assert visitor.send("remove", strategy="L1@0.5")["mix"]["amounts"] == [2499, 1, 0]
    assert visitor.state["frame"]["shares"]["alld"] == 1 / 2500
    assert visitor.send("count_players", on=False)["mix"]["amounts"] == [99.96, 0.04, 0]


@pytest.mark.parametrize("records", ["public", "private"])
def test_cards_and_colours_follow_third_letters_and_marks(records):
    settings = {"rule": "L1", "context": "reputation", "verdict_error": 0.2, "intolerance": 0.7}
    settings |= {"size": 4, "periods": 3, "seed": 1, "records": records}
    visitor, run = Visitor(urlencode(settings | {"at": 2})), Run(engine="agents", **settings)
    visitor.finish().send("look", colour="reputation", panel="player")
    run.advance(2)
    image = base64.b64decode(visitor.state["frame"]["image"].partition(",")[2])
    pixels = np.asarray(Image.open(io.BytesIO(image)).convert("RGB")).reshape(16, 3)
    notes = set()
    for number, player in enumerate(run.model.players):
        card = visitor.send("point", x=(number % 4 + 0.5) / 4, y=(number // 4 + 0.5) / 4)["player"]
        for told, action in zip(card["actions"], player.memory, strict=True):
            assert ("misjudged" in told["note"]) == is_marked(action)
            assert ("not trusted" in told["note"]) != donor_was_good(action)
            notes.add(told["note"])
        score = player.score_of(player)
        assert float(card["score"]) == pytest.approx(score, abs=5e-4)
        assert ("now too low" in card["standing"]) == (player.strategy == "disc" and score <= 0.7)
        if records == "private":
            scores = [neighbour.score_of(player) for neighbour in player.neighbours]
            assert [float(j["score"]) for j in card["judges"]] == pytest.approx(scores, abs=5e-4)
        else:
            shade = display.shades(tuple(VIRIDIS))[round(32 * score)]
            assert tuple(pixels[number]) == ImageColor.getrgb(shade)
    assert len(notes) == 4


def test_a_rules_table_is_the_literatures():
    settings = Visitor(f"{SMALL}&rule=L2").state["settings"]
    verdicts = [row["verdicts"] for row in settings["ruleTable"]["rows"]]
    assert verdicts == [[True, True], [False, False], [False, True], [True, False]]
    assert "but to everyone when its own score is too low" in settings["ruleTable"]["conduct"]
    assert "only when they judge by reputation" in settings["remark"]
    assert not Visitor(f"{SMALL}&rule=L2&context=reputation").state["settings"]["remark"]


@pytest.mark.parametrize(
    ("setting", "reason"),
    [
        ("rule=L1", "third order"),
        ("verdict_error=0.1", "verdict_error"),
        ("imitation=best", "imitation"),
        ("updating=asynchronous", "updating"),
        ("start=block", "start"),
    ],
)
def test_the_simplex_says_what_the_theory_does_not_cover(setting, reason):
    simplex = Visitor(f"{SMALL}&{setting}").send("look", colour="strategy", panel="simplex")
    assert not simplex["simplex"]["arrows"] and reason in simplex["simplex"]["whyNot"]
