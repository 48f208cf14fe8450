import base64
import io
import json
import shlex
import threading
from pathlib import Path

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from reputation_model import simulate, sweep
from reputation_model.cli import main
from reputation_model.paper.settings import FULL, GRID
from reputation_model.web.parts import limits
from reputation_model.web.parts.links import query_of, read_link
from reputation_model.web.phase_map.session import shipped_runs
from reputation_model.web.server import jobs
from reputation_model.web.shell import CLASS_MODE
from reputation_model.web.shell.tab import Tab
from tests.processes import wait_until

SMALL = "size=8&periods=10&seed=1"


class Visitor:
    """Keeps the page's state as the browser does."""

    def __init__(self, query=SMALL, path="/"):
        self.tab = Tab(path, query)
        self.state = self.tab.opening()

    def send(self, command, times=1, **arguments):
        for _ in range(times):
            reply = self.tab.handle({"id": 1, "name": command, "with": arguments})
            self.state |= json.loads(json.dumps(reply, allow_nan=False))
        return reply

    def table(self):
        url = self.send("download", kind="csv")["download"]["url"]
        return pd.read_csv(io.BytesIO(base64.b64decode(url.partition(",")[2])))


def test_a_stored_link_of_version_1_gives_its_stored_run():
    stored = json.loads((Path(__file__).parents[1] / "data/format-1/link.json").read_text())
    visitor = Visitor(stored["link"].partition("?")[2])
    visitor.send("step", times=5)
    assert not visitor.state["error"]
    assert {name: visitor.state["frame"][name] for name in stored["at"]} == stored["at"]


def test_a_link_holds_every_parameter():
    link = read_link(
        "B=2.5&H0=0.9&rule=BGGB&shares=1/2,1/4,1/4&K=1e-9&inherit-memory=yes&topology=ring"
    )
    assert not link.problem and link.parameters.noise == 1e-9
    assert read_link(query_of(link.parameters)).parameters == link.parameters


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("size=201", "size cannot be '201'"),
        ("size=200&periods=500", "players × periods"),
        ("size=200&topology=ring&degree=100", "edges"),
        ("benefit=nan", "benefit cannot be 'nan'"),
        ("benfit=2", "Did you mean 'benefit'"),
        ("b=1&benefit=2", "twice"),
        (f"topology={Path(__file__)}", "one of moore"),
        ("seed=" + "9" * 3000, "2,000 characters"),
        ("%ff%00=&&=", "Unknown key"),
    ],
    ids=lambda each: each[:20],
)
@pytest.mark.parametrize("path", ["/", "compare", "phase-map", "learn"])
def test_a_bad_link_gives_a_message_and_a_working_page(query, message, path):
    state = Visitor(query, path).state
    assert message in state["error"] and state["settings"]["values"]["size"] == "50"


@pytest.mark.parametrize(
    ("command", "arguments"),
    [
        ("set", {"values": {"size": "5000"}}),
        ("set", {"values": {"topology": __file__}}),
        ("set", {"values": {"benefit": 2, "seed": "abc"}}),
        ("step", {"generations": 10**9}),
        ("paint", {"points": [[0.5, 7]], "strategy": "alld", "reach": 0.1}),
        ("network", {"name": "n.csv", "content": base64.b64encode(b"1,2\n3\n").decode()}),
        ("step", {"speed": 1}),
        ("explode", {}),
    ],
)
def test_a_refused_command_leaves_the_run_as_it_was(command, arguments):
    visitor = Visitor()
    visitor.send("step")
    assert visitor.send(command, **arguments)["error"]
    visitor.send("step")
    assert_frame_equal(visitor.table(), simulate(2, size=8, periods=10, seed=1))


def test_the_exported_python_repeats_changes_paint_and_rewinding():
    visitor = Visitor()
    visitor.send("set", values={"intolerance": "0.5"})
    visitor.send("step", times=3)
    visitor.send("set", values={"benefit": "2", "rule": "image-scoring"})
    visitor.send("paint", points=[[0.2, 0.2], [0.9, 0.5]], strategy="alld", reach=0.2)
    visitor.send("paint", points=[[0.2, 0.3]], strategy="disc", reach=0.1)
    visitor.send("turbo", on=True)
    visitor.send("step", times=3)
    visitor.send("set", values={"noise": "50"})
    visitor.send("step")
    visitor.send("scrub", generation=4)
    assert visitor.state["settings"]["values"]["noise"] == "1"
    visitor.send("step", times=5)
    visitor.send("look", colour="payoff", panel="save")

    program, table = {}, visitor.table()
    exec(visitor.state["code"]["python"], program)
    assert_frame_equal(table.drop(columns="changed_after"), program["run"].table())
    assert table.changed_after.dropna().to_dict() == {3: "rule = image-scoring, b = 2, paint"}
    assert "do not carry" in visitor.state["code"]["caveat"]


def test_the_exported_command_repeats_the_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    visitor = Visitor(SMALL + "&inherit_memory=true&shares=0.2,0.3,0.5&topology=ring")
    visitor.send("step", times=4)
    visitor.send("look", colour="strategy", panel="save")
    assert main(shlex.split(visitor.state["code"]["command"])[1:]) == 0
    assert_frame_equal(pd.read_csv("run.csv"), visitor.table())
    assert not visitor.state["code"]["caveat"]


def test_history_is_bounded_and_keeps_the_start_and_the_recent_past():
    visitor = Visitor("engine=compiled&size=30&memory=32&periods=1&seed=1")
    while visitor.state["latest"] < 1500:
        visitor.send("step", generations=100)
    moments, now = visitor.tab.page.recording.moments, visitor.state["latest"]
    assert len(moments) * 900 * 41 <= limits.APP_HISTORY_MB * 10**6
    assert {*range(21), *range(now - 5, now + 1)} <= set(moments)


def test_a_class_is_served_on_the_compiled_engine(monkeypatch):
    monkeypatch.setenv(CLASS_MODE, "1")
    assert Visitor("engine=agents").send("turbo", on=False)["turbo"]


def test_a_run_too_large_for_the_agents_turns_turbo_on_and_says_so():
    state = Visitor("size=101").state
    assert state["turbo"] and "Turbo is on" in state["notice"]


def test_compare_shows_the_four_runs_of_one_seed():
    visitor = Visitor(SMALL, "compare")
    visitor.send("step", times=3)
    for tile in visitor.state["tiles"]:
        alone = simulate(3, rule=tile["title"], size=8, periods=10, seed=1)
        assert tile["frame"]["cooperation"] == alone.cooperation[3]


def test_the_shipped_map_is_what_reproduce_computes():
    shipped = shipped_runs()
    assert len(shipped) == 440 * FULL["runs"]
    again = sweep(**GRID | FULL | {"seed": 7, "runs": 1})[shipped.columns]
    assert_frame_equal(shipped[shipped.seed == 7].reset_index(drop=True), again, atol=1e-14, rtol=0)


def test_a_computed_map_replays_the_runs_behind_it():
    visitor = Visitor(SMALL + "&execution_error=0.1", "phase-map")
    visitor.send("compute")
    wait_until(lambda: not visitor.send("poll")["job"])
    assert list(visitor.state["theories"]) == ["Finite-memory theory"]
    (cell,) = (c for c in visitor.state["cells"] if list(c.values())[:3] == ["shunning", 9, 0.2])
    link = read_link(visitor.state["replay"])
    runs = [
        simulate(link.options["generations"], **vars(link.parameters) | {"seed": s})
        for s in (1, 2, 3)
    ]
    assert link.parameters.seed == 1
    assert cell["disc"] == pytest.approx(
        sum(run.disc.tail(30).mean() for run in runs) / 3, abs=1e-6
    )


def test_jobs_take_turns_and_a_cancelled_one_stops():
    go, done = threading.Event(), []

    def work(name, steps):
        go.wait()
        for _ in range(steps):
            done.append(name)
            yield 0.5

    long, dropped, short = (jobs.submit(work(*each)) for each in [("a", 4), ("x", 9), ("b", 1)])
    dropped.cancel()
    go.set()
    long.outcome.result(60)
    assert short.outcome.done() and done == ["a", "b", "a", "a", "a"]
