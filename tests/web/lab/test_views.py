"""Rivals, private records and the theory, as the Lab shows them."""

import base64
import io

import numpy as np
import pytest
from pandas.testing import assert_frame_equal
from PIL import Image, ImageColor

from reputation_model import Run, simulate
from reputation_model.actions import ACTIONS
from reputation_model.norms import Norm
from reputation_model.web.parts import display
from tests.web.pages import KEYWORDS, SMALL, downloaded, table_of
from tests.web.visitor import Visitor

PRIVATE = {"records": "private", "witnessing": 0.5, "strategies": "alld,disc,GBGG@0.7"}


def look(query, panel, colour="strategy"):
    visitor = Visitor(f"{SMALL}&{query}").finish()
    visitor.send("look", colour=colour, panel=panel)
    return visitor


def test_rivals_are_added_shared_out_and_removed():
    visitor = look("", "rivals")
    visitor.send("add", strategy="stern-judging@0.5")
    assert visitor.state["mix"]["amounts"] == [25] * 4 and "shares" not in visitor.state["query"]
    assert "already" in visitor.send("add", strategy="GBBG@0.50")["error"]
    visitor.send("share", strategy="alld", amount="70")
    visitor.send("remove", strategy="allc")
    assert visitor.state["mix"]["amounts"] == [77.8, 11.1, 11.1]
    assert [each["name"] for each in visitor.state["mix"]["absent"]] == ["allc"]
    visitor.send("step", times=3)
    alone = simulate(3, strategies="alld,disc,stern-judging@0.5", shares="7/9,1/9,1/9", **KEYWORDS)
    assert_frame_equal(table_of(visitor), alone)

    visitor.send("remove", strategy="stern-judging@0.5")
    visitor.send("add", strategy="allc")
    assert "strategies" not in visitor.state["query"]


def test_the_last_strategy_stays_and_has_everyone():
    visitor = look("strategies=alld,disc&shares=1,0", "rivals")
    assert visitor.send("remove", strategy="alld")["mix"]["amounts"] == [100]
    assert visitor.send("remove", strategy="disc")["failed"]
    assert visitor.send("share", strategy="disc", amount=50)["failed"]


def test_the_png_has_a_legend_with_every_strategy():
    visitor = look("strategies=alld,GBBG@0.5,GGBG@0.7&shares=1,0,0", "save")
    image = Image.open(io.BytesIO(downloaded(visitor, "png"))).convert("RGB")
    legend = {ImageColor.getrgb(each["colour"]) for each in visitor.state["settings"]["strategies"]}
    assert len(legend) == 3 and legend <= {colour for _, colour in image.getcolors()}


def test_a_card_says_how_each_rival_judges_the_record():
    visitor = look("strategies=alld,GGGG@0.5,BBBB@0.5&at=1", "player")
    judges = visitor.send("point", x=0, y=0)["player"]["judges"]
    assert [(j["strategy"], j["score"], j["trusted"]) for j in judges] == [
        (1, "1", True),
        (2, "0", False),
    ]


def test_private_opinions_are_on_the_card_and_on_the_lattice():
    visitor = look(
        "&".join(f"{k}={v}" for k, v in PRIVATE.items()) + "&at=2", "player", "disagreement"
    )
    run = Run(**KEYWORDS, **PRIVATE)
    run.advance(2)
    image = base64.b64decode(visitor.state["frame"]["image"].partition(",")[2])
    pixels = np.asarray(Image.open(io.BytesIO(image)).convert("RGB")).reshape(64, 3)
    shades = display.shades((display.AGREED, display.DISPUTED))[::8]
    shade_of, counts = {0: 0, 8: 0, 1: 1, 7: 1, 2: 2, 6: 2, 3: 3, 5: 3, 4: 4}, set()
    for player, (row, column) in enumerate(np.ndindex(8, 8)):
        judges = visitor.send("point", x=(column + 0.5) / 8, y=(row + 0.5) / 8)["player"]["judges"]
        for slot, judge in enumerate(judges):
            record = [ACTIONS[each] for each in run.state.records[8 * player + slot]]
            norm = Norm("GBGG", 0.165, 0.7) if judge["strategy"] == 2 else Norm("GBBB", 0.165, 0.2)
            assert [each["action"] for each in judge["actions"]] == record
            assert judge["trusted"] == norm.approves(record)
        above = next(judge for judge in judges if judge["name"] == "Above")
        assert above["strategy"] == run.state.strategies[(player - 8) % 64]
        counts.add(trusting := sum(judge["trusted"] for judge in judges))
        assert tuple(pixels[player]) == ImageColor.getrgb(shades[shade_of[trusting]])
    assert len(counts) > 3
    back = visitor.send("set", values={"records": "public", "witnessing": 1})
    assert back["look"]["colour"] == "strategy"


@pytest.mark.slow
def test_the_theory_is_drawn_only_where_it_holds():
    assert look("context=reputation", "simplex").state["simplex"]["arrows"]
    simplex = look("records=private", "simplex").state["simplex"]
    assert not simplex["arrows"] and "private" in simplex["whyNot"]
    assert look("strategies=alld,disc", "simplex").state["simplex"] is None


def test_a_setting_without_effect_says_so():
    assert set(look("", "more").state["settings"]["idle"]) == {"degree", "rewiring"}
    idle = look("strategies=alld,GBBG@0.5", "more").state["settings"]["idle"]
    assert idle["rule"] == "No effect: it is for “Gives if deserved”, who is absent."


def test_where_the_rule_has_no_effect_the_card_judges_as_the_first_rival_does():
    visitor = Visitor("size=8&seed=1&strategies=alld,stern-judging@0.5,GBGB@0.2")
    visitor.send("look", colour="strategy", panel="player")
    for place in range(8):
        card = visitor.send("point", x=place / 8, y=0.5)["player"]
        first = card["judges"][0]
        assert (card["rule"], card["threshold"]) == ("Stern judging", "0.5")
        assert (card["actions"], card["trusted"]) == (first["actions"], first["trusted"])
