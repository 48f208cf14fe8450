"""The Lab with what app.py plugs in."""

import shlex
import sys

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from reputation_model import simulate
from reputation_model.cli import main
from reputation_model.inputs.code import load
from reputation_model.web.plugging import plugins_of
from reputation_model.web.shell.visit import Site
from tests.web.pages import seen, table_of
from tests.web.visitor import Visitor

MINE = """
from reputation_model import Player, ReputationModel

def grudger(record):
    return all(action[0] == "C" for action in record)

class Mirror(Player):
    strategies = (*Player.strategies, "mirror")

    def decide(self, recipient):
        is_mirror = self.strategy == "mirror"
        return recipient.memory[-1][0] == "C" if is_mirror else super().decide(recipient)

class Taxed(ReputationModel):
    model_reporters = {"treasury": "treasury"}

    def __init__(self, tax=0.0, step_size=1, at=0, size=6, **kwargs):
        super().__init__(size=size, **kwargs)
        self.tax, self.treasury = tax * step_size, at + self.parameters.benefit

    def take_stock(self):
        super().take_stock()
        for player in self.players:
            self.treasury += self.tax * player.payoff
            player.payoff *= 1 - self.tax

class Older(ReputationModel):
    model_reporters = {"total": "total"}

    def __init__(self, start=0, population=0, outputs=0, rules=0, **kwargs):
        super().__init__(**kwargs)
        self.total = start + population + outputs + rules
"""
SLIDER = {"type": "SliderFloat", "value": 0.5, "min": -1, "max": 1}


@pytest.fixture
def mine(tmp_path, monkeypatch):
    (tmp_path / "mine.py").write_text(MINE)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    yield lambda name: load(f"mine.py:{name}")
    sys.modules.pop("mine", None)


def site_of(strategies=None, model_class=None, player_class=None, **model_params):
    return Site(plugins_of(strategies, model_class, player_class, {"periods": 5} | model_params))


def assert_exports_repeat(visitor, command=True):
    code = visitor.send("look", colour="strategy", panel="save")["code"]
    table = table_of(visitor).drop(columns="changed_after", errors="ignore")
    exec(code["python"], program := {})
    assert_frame_equal(program["run"].table(), table)
    if command:
        assert main(shlex.split(code["command"])[1:]) == 0
        assert_frame_equal(pd.read_csv("run.csv"), table)


def test_a_function_is_compiled_named_and_carried_by_its_name_alone(mine):
    site = site_of(["alld", mine("grudger")], size=6)
    visitor = Visitor("seed=1&engine=compiled", site=site)
    visitor.send("add", strategy="GBBG@0.5")
    visitor.send("remove", strategy="grudger")
    visitor.send("add", strategy="grudger")
    visitor.send("step", times=3)
    assert (
        visitor.state["turbo"] and visitor.state["settings"]["strategies"][2]["words"] == "Grudger"
    )
    assert seen(visitor.reloaded(), "frame") == seen(visitor, "frame")
    assert_exports_repeat(visitor)
    assert "cannot hold 'grudger'" in Visitor(visitor.state["query"]).state["error"]
    compare = Visitor(visitor.state["carry"], "compare", site=site)
    assert seen(compare)["settings"]["values"]["strategies"] == "allc,alld,disc"


def test_a_models_sliders_and_reporters_reach_the_page_the_link_and_the_exports(mine):
    site = site_of(model_class=mine("Taxed"), tax=SLIDER, at=SLIDER, step_size=2)
    visitor = Visitor("seed=1", site=site)
    assert not visitor.state["turbo"] and "cannot run Taxed" in visitor.state["whyAgents"]
    assert "Unknown key 'step_size'" in visitor.send("set", values={"step_size": 3})["error"]
    visitor.send("set", values={"tax": "-0.1", "at": "1"})
    visitor.send("set", values={"benefit": "4"})
    visitor.send("step", times=3)
    own = {"tax": -0.1, "at": 1, "step_size": 2}
    alone = simulate(3, model_class=mine("Taxed"), benefit=4, periods=5, seed=1, **own)
    (drawn,) = visitor.state["reporters"]
    assert [row["value"] for row in drawn["rows"]] == alone.treasury.tolist()
    assert "size=6" in visitor.state["query"] and "tax=-0.1&model.at=1" in visitor.state["query"]
    assert_exports_repeat(visitor)

    visitor.send("scrub", generation=1)
    visitor.send("set", values={"benefit": "8"})
    visitor.send("paint", points=[[0.5, 0.5]], strategy="allc", reach=0.25)
    visitor.send("step", times=3)
    assert_frame_equal(table_of(visitor.reloaded()), table_of(visitor))
    assert_exports_repeat(visitor, command=False)


def test_a_players_own_strategy_takes_a_share_and_paint(mine):
    site = site_of(player_class=mine("Mirror"), size=6, assessment_error=0.2)
    visitor = Visitor("seed=1", site=site)
    assert visitor.send("look", colour="strategy", panel="rivals")["mix"]["amounts"][3] == 0
    visitor.send("share", strategy="mirror", amount=40)
    visitor.send("add", strategy="GBBG@0.5")
    visitor.send("set", values={"assessment_error": 0})
    visitor.send("step", times=2)
    assert visitor.state["mix"]["amounts"] == [15, 15, 15, 25, 30]
    assert_exports_repeat(visitor)
    visitor.send("paint", points=[[0.5, 0.5]], strategy="mirror", reach=0.25)
    visitor.send("step")
    assert_frame_equal(table_of(visitor.reloaded()), table_of(visitor))


@pytest.mark.slow
def test_a_model_keeps_its_own_keywords_whose_names_the_package_took_later(mine):
    controls = dict.fromkeys(["start", "outputs", "rules"], SLIDER)
    site = site_of(model_class=mine("Older"), size=4, population=1000, **controls)
    visitor = Visitor("seed=1&start=1&outputs=0.25&rules=-1&shares=14,1,1&at=1", site=site).finish()
    assert "start=1&outputs=0.25&rules=-1" in seen(visitor.reloaded())["query"]
    assert visitor.state["reporters"][0]["value"] == "1000.2"
    assert "uses that name" in visitor.send("set", values={"population": 9})["error"]
    assert "uses that name" in visitor.send("plot", outputs="payoffs")["error"]
    assert_exports_repeat(visitor, command=False)


@pytest.mark.slow
def test_a_start_that_app_py_gives_for_each_player_needs_no_place_in_the_link(mine):
    site = site_of(size=3, start=["allc"] * 8 + ["alld"])
    visitor = Visitor("seed=1&at=1", site=site).finish()
    assert seen(visitor.reloaded(), "frame") == seen(visitor, "frame")
    assert not Visitor(visitor.state["carry"], "compare").state["error"]
    assert_exports_repeat(visitor, command=False)


@pytest.mark.slow
def test_payoffs_are_plotted_beside_a_models_reporters(mine):
    visitor = Visitor("seed=1&outputs=payoffs&at=1", site=site_of(model_class=mine("Taxed")))
    state, table = visitor.finish().state, table_of(visitor)
    assert [each["title"] for each in state["reporters"]] == ["Treasury"]
    assert state["byStrategy"][0]["rows"][1]["disc"] == round(table.payoff_disc[1], 3)


def test_a_network_that_app_py_gives_needs_no_file(mine, tmp_path):
    (tmp_path / "ring.csv").write_text("a,b\nb,c\nc,a\n")
    visitor = Visitor("seed=1", site=site_of(topology="ring.csv"))
    visitor.send("step")
    assert "3 players" in visitor.state["network"] and not visitor.state["lacks"]
    assert_exports_repeat(Visitor(visitor.state["query"], site=visitor.site).finish())
    visitor.send("set", values={"topology": "moore", "size": 4})
    assert seen(visitor.reloaded(), "frame") == seen(visitor, "frame")
