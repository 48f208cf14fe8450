"""What does not fit in a link."""

import json
from pathlib import Path

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from tests.web.pages import SMALL, downloaded, seen, table_of, upload
from tests.web.visitor import Visitor

STORED = Path(__file__).parents[2] / "data/run-file-1"
GOOD = json.loads((STORED / "friends.run.json").read_text("utf-8"))


def painted():
    visitor = Visitor("size=40&periods=5&seed=1&engine=compiled")
    for points in np.random.default_rng(1).random((12, 50, 2)).tolist():
        visitor.send("step")
        visitor.send("paint", points=points, strategy="alld", reach=0)
    assert "no longer fits in a link" in visitor.state["notice"]
    return visitor


def on_a_network():
    visitor = Visitor(SMALL)
    upload(visitor, "network", "n.csv", "a,b\nb,Zoë\nZoë,a\nZoë,d\n".encode())
    visitor.send("set", values={"size": 200, "records": "private"})  # too much for the lattice
    visitor.send("step", times=3)
    return visitor


@pytest.mark.parametrize("make", [painted, on_a_network])
def test_it_survives_a_reload_and_travels_as_a_file(make):
    visitor, keys = make(), ("frame", "curves", "lacks")
    assert visitor.state["lacks"] and len(visitor.state["query"]) < 200
    assert seen(visitor.reloaded(), *keys) == seen(visitor, *keys)

    other = Visitor(visitor.state["query"])
    assert "Ask for the run's file" in other.state["error"] and other.state["latest"] == 0
    assert "partial" not in other.state["query"]
    upload(other, "open", "run.json", downloaded(visitor, "run"))
    assert_frame_equal(table_of(other.reloaded()), table_of(visitor))
    assert_frame_equal(table_of(other.finish()), table_of(visitor))


def test_a_stored_file_of_format_1_gives_its_stored_run():
    visitor = Visitor(SMALL)
    upload(visitor, "open", "friends.run.json", (STORED / "friends.run.json").read_bytes())
    stored = (STORED / "friends.csv").read_text("utf-8")
    assert downloaded(visitor.finish(), "csv").decode() == stored


def network(**changes):
    return GOOD | {"network": GOOD["network"] | changes}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not a run's file"),
        (b"[" * 100_000, "not a run's file"),
        (b" " * 3_000_001, "the limit is 3 MB"),
        (GOOD | {"link": "\ud800"}, "not a run's file"),
        (GOOD | {"format": 2}, "has format 2"),
        (GOOD | {"link": 7}, "link cannot be 7"),
        (GOOD | {"link": "strategies=mine.py:grudger"}, "strategies cannot hold"),
        (GOOD | {"link": "at=20001"}, "at cannot be"),
        (GOOD | {"link": "paint=1:alld:0&" * 40_000}, "at most 1,000 changes"),
        (GOOD | {"link": "paint=1:alld:0-5&" * 20_000}, "at most 1,000 changes"),
        (GOOD | {"network": []}, "network cannot be"),
        (network(edges=[0, 10**30]), "pairs of places"),
        (network(players=["a", "b"], edges=[0, 1, 1, 0]), "two players twice"),
        (network(players=["a", "b"], edges=[0, 1, 1, 1]), "to itself"),
        (network(players=["a", "a"], edges=[0, 1]), "different names"),
        (network(players=["a", "b"], edges=[0, 1] * 40_001), "too large"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_bad_file_is_refused_whole(content, message):
    visitor = Visitor(SMALL)
    query = visitor.send("step")["query"]
    content = content if isinstance(content, bytes) else json.dumps(content).encode()
    error = upload(visitor, "open", "bad.json", content)["error"]
    assert error.startswith("bad.json") and message in error
    assert visitor.send("scrub", generation=1)["query"] == query
