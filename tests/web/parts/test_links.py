import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from reputation_model.parameters import Parameters
from reputation_model.web.parts.links import query_of, read_link, read_whole, whole_query
from reputation_model.web.parts.offer import PAPER
from reputation_model.web.parts.script import Edit, Script
from tests.web.pages import SMALL
from tests.web.visitor import Visitor

TESTS = Path(__file__).parents[2]


def test_a_stored_link_of_version_1_gives_its_stored_run():
    stored = json.loads((TESTS / "data/format-1/link.json").read_text())
    visitor = Visitor(stored["link"].partition("?")[2])
    assert (visitor.state["frame"]["generation"], visitor.state["playTo"]) == (0, 5)
    while not visitor.send("step", generations=100).get("finished"):
        pass
    frame = visitor.state["frame"] | visitor.state["frame"]["shares"]
    assert not visitor.state["error"]
    assert {name: frame[name] for name in stored["at"]} == stored["at"]


def test_a_link_holds_every_parameter():
    link = read_link(
        "B=2.5&H0=0.9&rule=BGGB&shares=1/2,1/4,1/4&K=1e-9&topology=ring&size=9&context=reputation"
        "&records=private&witnessing=0.5&strategies=alld,GGBG@0.7,stern-judging@0.5"
    )
    assert not link.problem and link.parameters.noise == 1e-9
    assert link.parameters.names == ("alld", "GGBG@0.7", "stern-judging@0.5")
    assert read_link(query_of(link.parameters)).parameters == link.parameters


edits = st.builds(
    Edit,
    st.dictionaries(st.sampled_from(["benefit", "intolerance", "mutation"]), st.floats(0, 1)),
    st.dictionaries(st.integers(0, 24), st.sampled_from(["alld", "GBGG@1e-3"])),
)


@settings(derandomize=True, deadline=None, max_examples=50)
@given(st.lists(st.tuples(st.integers(0, 3), edits)))
def test_any_changes_by_hand_come_back_from_their_link(steps):
    script = Script(Parameters.of({"size": 5, "strategies": "alld,GBGG@1e-3", "seed": 3}))
    for generations, edit in steps:
        script.generation += generations
        script.add(edit)
    assert read_whole(f"{whole_query(script)}&at={script.generation}", PAPER, None).script == script


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("size=201", "size cannot be '201'"),
        ("size=200&periods=500", "players × periods"),
        ("size=200&topology=ring&degree=100", "edges"),
        ("records=private&topology=well-mixed", "the limit in the app is 40,000"),
        ("records=private&periods=101", "private records × periods"),
        ("topology=ring&population=40001", "population cannot be '40001'"),
        ("topology=ring&population=30&size=50", "together with size"),
        ("population=30", "the topology must be one of"),
        ("topology=well-mixed&imitation=best", "imitation cannot be best"),
        ("shares=10,1,0", "to the 2,500 players"),
        ("rule=GBGG-GBG", "rule cannot be 'GBGG-GBG'"),
        ("start=middle", "one of random, exact, stripes, block"),
        ("outputs=mine.py:gini", "a list out of payoffs"),
        ("benefit=nan", "benefit cannot be 'nan'"),
        ("benfit=2", "Did you mean 'benefit'"),
        ("b=1&benefit=2", "twice"),
        ("shares=1,0", "shares cannot be '1,0'"),
        (f"topology={Path(__file__)}", "one of moore"),
        ("strategies=" + ",".join(f"GGGG@0.{n}" for n in range(10, 27)), "1 to 16"),
        ("seed=" + "9" * 3000, "2,000 characters"),
        ("%ff%00=&&=", "Unknown key"),
    ],
    ids=lambda each: each[:20],
)
def test_a_bad_link_gives_a_message_and_a_working_page(query, message):
    state = Visitor(query + "&engine=compiled").state
    assert message in state["error"] and state["settings"]["values"]["size"] == "50"


@pytest.mark.slow
@pytest.mark.parametrize("path", ["compare", "phase-map"])
def test_other_pages_name_what_they_leave_out(path):
    state = Visitor("size=201&b=3&generations=5&outputs=payoffs", path).finish().state
    assert (
        "size cannot be" in state["error"]
        and "no use for generations and outputs" in state["error"]
    )
    assert "outputs" not in state["query"]
    assert state["settings"]["values"]["benefit"] == "3"


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ("change=2:size=9", "needs a new run"),
        ("change=2:benefit=x", "benefit cannot be 'x'"),
        ("change=2:witnessing=0.5", "under public records"),
        ("change=2:shares=1", "shares cannot be"),
        ("change=9:benefit=2", "from 1 to 5"),
        ("change=0:benefit=2", "from 1 to 5"),
        ("change=2", "Unknown key"),
        ("paint=2:grudger:1", "one of allc, alld, disc"),
        ("paint=2:alld:3-64", "from 3 to 63"),
        ("paint=2:alld:0-63,0-63", "more than the 64 players"),
        ("rewound=6", "from 0 to 5"),
        ("stop=3", "no use for stop"),
    ],
)
def test_a_bad_change_is_named_and_left_out(part, message):
    good = f"{SMALL}&change=1:benefit=3&at=5"
    visitor = Visitor(f"{good}&{part}")
    assert message in visitor.state["error"]
    assert visitor.finish().state["query"] == Visitor(good).finish().state["query"]


def test_a_link_runs_no_code(tmp_path):
    (tmp_path / "mine.py").write_text(
        f"open({str(tmp_path / 'ran')!r}, 'w')\ndef mine(record): ..."
    )
    place = f"{tmp_path}/mine.py:mine"
    visitor = Visitor(f"{SMALL}&strategies=alld,{place}")
    assert "strategies cannot hold" in visitor.state["error"]
    assert visitor.send("add", strategy=place)["failed"]
    assert visitor.send("set", values={"strategies": place})["failed"]
    assert not (tmp_path / "ran").exists()
