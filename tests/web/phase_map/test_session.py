import pytest
from pandas.testing import assert_frame_equal

from reputation_model import simulate, sweep
from reputation_model.paper.settings import FULL, GRID
from reputation_model.web.parts.links import read_link
from reputation_model.web.phase_map.maps import CELLS, shipped, shipped_runs
from tests.web.pages import nobody_gives, seen
from tests.web.visitor import Visitor

TINY = "size=4&periods=3&seed=1"
CELL = {"rule": "stern-judging", "benefit": 9, "intolerance": 0.3}


@pytest.mark.slow
def test_the_shipped_map_is_what_reproduce_computes():
    runs = shipped_runs()
    assert len(runs) == 440 * FULL["runs"]
    again = sweep(**GRID | FULL | {"seed": 7, "runs": 1})[runs.columns]
    assert_frame_equal(runs[runs.seed == 7].reset_index(drop=True), again, atol=1e-14, rtol=0)


def test_the_shipped_map_has_each_cell_in_its_place():
    cell = shipped_runs().query("rule == 'stern-judging' and benefit == 9 and intolerance == 0.3")
    assert shipped().lattice[CELLS.index(CELL), 0] == pytest.approx(cell.cooperation.mean())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("more", "theories"),
    [
        ("execution_error=0.1", ["Finite-memory theory"]),
        ("records=private&mutation=0.1&strategies=alld,disc,GBGG@0.5", []),
        ("rule=L1&context=reputation&verdict_error=0.1&imitation=death-birth&start=block", []),
    ],
)
def test_a_computed_map_replays_the_runs_behind_it_and_comes_back(more, theories):
    visitor = Visitor(f"{TINY}&{more}", "phase-map")
    visitor.send("compute")
    state = visitor.finish().state
    assert list(state["theories"]) == theories and len(state["whyNot"]) == 1
    assert "approximation=" not in state["whyNot"][0]
    link = read_link(state["replay"])
    cell = CELL | {"rule": state["rules"][1]["name"]}
    settings = vars(link.parameters) | cell
    runs = [simulate(link.options["generations"], **settings | {"seed": s}) for s in (1, 2, 3)]
    means = sum(run.iloc[-30:, 1:].mean() for run in runs) / 3
    assert link.parameters.seed == 1
    assert state["lattice"]["values"][state["cells"].index(cell)] == pytest.approx(
        means.tolist(), abs=1e-6
    )

    keys = "lattice", "theories", "label", "replay"
    held = Visitor(state["query"], "phase-map", kept=visitor.kept)
    assert not held.state["job"] and seen(held, *keys) == seen(visitor, *keys)
    if theories:
        assert seen(Visitor(state["query"], "phase-map").finish(), *keys) == seen(visitor, *keys)
        visitor.kept["map"]["lattice"].pop()
        assert "starts afresh" in Visitor(TINY, "phase-map", kept=visitor.kept).state["notice"]


def test_an_edited_model_gets_no_map_of_the_unedited_one():
    with nobody_gives():
        visitor = Visitor(f"{TINY}&computed=true", "phase-map")
        assert visitor.state["edited"] == "Player.decide" and visitor.state["isShipped"]
        assert "your edit" in visitor.state["error"]
        assert "too slow" in visitor.send("compute")["error"]


def test_a_map_says_when_it_is_not_for_the_settings():
    visitor = Visitor("benefit=3&seed=5", "phase-map")
    assert visitor.state["unlike"] == ""
    assert visitor.send("set", values={"M": 3})["unlike"] == "M = 3"
    assert visitor.send("set", values={"M": 5})["unlike"] == ""
    assert visitor.send("rules", rules="L5,L6,L7,L8")["unlike"] == "rules = L5,L6,L7,L8"
    assert Visitor(visitor.state["query"], "phase-map").state["unlike"] == "rules = L5,L6,L7,L8"
