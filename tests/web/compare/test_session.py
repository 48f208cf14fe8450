from urllib.parse import urlencode

import pytest

from reputation_model import Run, simulate
from reputation_model.actions import ACTIONS
from reputation_model.norms import Norm
from tests.web.pages import KEYWORDS, SMALL, nobody_gives, seen
from tests.web.visitor import Visitor


def test_the_four_runs_of_one_seed_come_back_with_their_changes():
    visitor = Visitor(SMALL, "compare")
    visitor.send("set", values={"records": "private", "witnessing": 0.5})
    visitor.send("step", times=2)
    visitor.send("set", values={"benefit": 3})
    visitor.send("set", values={"context": "reputation"})
    visitor.send("step")
    for tile in visitor.state["tiles"]:
        run = Run(rule=tile["title"], records="private", witnessing=0.5, **KEYWORDS)
        run.advance(2)
        run.change(benefit=3, context="reputation")
        run.advance()
        assert tile["frame"]["cooperation"] == run.table().cooperation[3]
    assert visitor.state["marks"][0]["label"] == "b = 3, context = reputation"
    keys = "tiles", "marks"
    assert seen(Visitor(visitor.state["query"], "compare").finish(), *keys) == seen(visitor, *keys)


def test_it_stops_at_a_generation_and_can_go_on():
    visitor = Visitor(SMALL, "compare")
    assert "Stop at cannot be 'x'" in visitor.send("stop_at", generation="x")["error"]
    visitor.send("stop_at", generation="7")
    visitor = visitor.reloaded()
    while not visitor.send("step", generations=100)["finished"]:
        pass
    assert visitor.state["tiles"][3]["frame"]["generation"] == 7
    assert visitor.send("step")["tiles"][3]["frame"]["generation"] == 8


def test_free_riders_trusted_is_what_it_is_said_to_be():
    settings = {"strategies": "disc,alld", "rule": "simple-standing", "intolerance": 0.6}
    query = "&".join(f"{name}={value}" for name, value in settings.items())
    tile = Visitor(f"{SMALL}&{query}&at=1", "compare").finish().state["tiles"][3]
    run = Run(**settings, **KEYWORDS)
    run.advance()
    theirs = [
        [ACTIONS[a] for a in record] for record in run.state.memories[run.state.strategies == 1]
    ]
    trusted = sum(Norm("GBGG", 0.165, 0.6).score(record) > 0.6 for record in theirs)
    assert 0 < trusted < len(theirs) and tile["freeRidersTrusted"] == f"{trusted / len(theirs):.0%}"
    tile = Visitor(f"{SMALL}&shares=1,0,0", "compare").state["tiles"][0]
    assert tile["freeRidersTrusted"] == "none left"


@pytest.mark.slow
def test_it_compares_the_leading_eight_or_any_four_rules():
    more = {"verdict_error": 0.1, "imitation": "best", "start": "block", "shares": "4,30,30"}
    visitor = Visitor(f"{SMALL}&{urlencode(more)}&rule=L6", "compare")
    assert "reputation" in visitor.state["settings"]["remark"]
    visitor.send("set", values={"context": "reputation"})
    for rules in (["L5", "L6", "L7", "L8"], ["shunning", "L1", "GGBG", "GBGG-GBGB"]):
        assert ("rules=" in visitor.state["query"]) == ("L1" in rules)
        visitor.send("step", times=2)
        for tile, rule in zip(visitor.reloaded().state["tiles"], rules, strict=True):
            alone = simulate(2, rule=rule, context="reputation", **more, **KEYWORDS)
            assert tile["frame"]["cooperation"] == alone.cooperation[2]
        visitor.send("rules", rules="GBBB,l1,GGBG,GBGG-GBGB")
    for wrong in ("L1,L2,L3", "L1,L1,L2,L3"):
        assert "four different rules" in visitor.send("rules", rules=wrong)["error"]
    assert "rule cannot be 'L9'" in visitor.send("rules", rules="L1,L2,L3,L9")["error"]


def test_a_link_cannot_give_all_four_one_rule():
    assert "cannot change the rule" in Visitor("change=1:rule=GGGG", "compare").state["error"]


def test_an_edited_model_is_followed_or_refused():
    with nobody_gives():
        visitor = Visitor(SMALL, "compare")
        assert "your edit" in visitor.state["whyAgents"]
        assert {tile["frame"]["cooperation"] for tile in visitor.send("step")["tiles"]} == {0}
        assert "your edit" in visitor.send("set", values={"size": 80, "periods": 50})["error"]
