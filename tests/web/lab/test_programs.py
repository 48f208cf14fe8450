"""What the Lab exports gives the same run."""

import gzip
import re
import shlex

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from reputation_model.cli import main
from tests.web.pages import SMALL, table_of, upload
from tests.web.visitor import Visitor

CONTACTS = b"".join(b"%d,%d,n %d,n %d\n" % (t, t + 50, t, (t + 1) % 30) for t in range(30))


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def code_of(visitor):
    return visitor.send("look", colour="payoff", panel="save")["code"]


def python_table(visitor):
    exec(code_of(visitor)["python"], program := {})
    return program["run"].table()


def command_table(visitor):
    command = code_of(visitor)["command"]
    # In all three shells, a word is plain, or in double quotes and free of what they expand.
    assert re.fullmatch(r'(([\w./-]+|"[^"$`%!\\]+") ?)+', command)
    assert main(shlex.split(command)[1:]) == 0
    return pd.read_csv("run.csv")


def test_the_python_repeats_changes_paint_and_rewinding():
    visitor = Visitor(SMALL + "&strategies=alld,disc,GGBG@0.7")
    visitor.send("set", values={"intolerance": "0.5"})
    visitor.send("step", times=3)
    visitor.send("set", values={"benefit": "2", "rule": "image-scoring"})
    visitor.send("paint", points=[[0.2, 0.2], [0.9, 0.5]], strategy="alld", reach=0.2)
    visitor.send("paint", points=[[0.2, 0.3]], strategy="GGBG@0.7", reach=0.1)
    visitor.send("turbo", on=True)
    visitor.send("step", times=3)
    visitor.send("set", values={"noise": "50"})
    visitor.send("step")
    visitor.send("scrub", generation=4)
    assert visitor.state["settings"]["values"]["noise"] == "1"
    visitor.send("step", times=5)

    table = table_of(visitor)
    assert_frame_equal(table.drop(columns="changed_after"), python_table(visitor))
    assert table.changed_after.dropna().to_dict() == {3: "rule = image-scoring, b = 2, paint"}
    assert "without your changes" in visitor.state["code"]["caveat"]


@pytest.mark.parametrize(
    "more", ["inherit_memory=true&shares=0.2,0.3,0.5&topology=ring", "strategies=alld,GBBG@0.5"]
)
def test_the_command_repeats_the_run(more):
    visitor = Visitor(f"{SMALL}&{more}&noise=1e-9&at=4").finish()
    assert_frame_equal(command_table(visitor), table_of(visitor))
    assert not visitor.state["code"]["caveat"]


def test_a_network_keeps_its_columns_and_its_names(tmp_path):
    name, content = "who met (2024).csv.gz", gzip.compress(CONTACTS)
    (tmp_path / name).write_bytes(content)
    visitor = Visitor(SMALL)
    reply = upload(visitor, "network", name, content, columns=["3", "4"])
    assert "30 players, 30 edges" in reply["network"]
    visitor.send("step", times=2)
    assert_frame_equal(command_table(visitor), table_of(visitor))

    visitor.send("look", colour="strategy", panel="paint")
    chosen = visitor.send("point", x=0.5, y=0.1)["player"]["name"]
    visitor.send("paint", points=[[0.5, 0.1], [0.5, 0.5], [0.3, 0.8]], strategy="alld", reach=0.25)
    visitor.send("step", times=2)
    again = visitor.reloaded()
    assert chosen.startswith("n ") and repr(chosen) in code_of(again)["python"]
    assert_frame_equal(python_table(again), table_of(visitor).drop(columns="changed_after"))


def test_a_name_that_a_shell_would_expand_is_not_put_in_the_command():
    visitor = Visitor(SMALL)
    upload(visitor, "network", "$(x) 5%.csv", b"a,b\nb,c\nc,a\n")
    code = code_of(visitor)
    assert '--topology "_(x) 5_.csv"' in code["command"] and "rename it" in code["caveat"]
