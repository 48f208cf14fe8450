"""Sweeps of the user's own strategies and subclasses, and of an edited model."""

import enum
import json
import os
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import reputation_model
from reputation_model import InputError, Player, ReputationModel, simulate, sweep
from reputation_model.cli import main
from reputation_model.experiments.store.folder import Folder
from tests.processes import REPUTATION, contents

RUN = {"size": 5, "periods": 4}
SMALL = RUN | {"generations": 8, "average_last": 3, "runs": 2}
MINE = """
from pathlib import Path
from reputation_model import ReputationModel

Path(__file__).with_name("was-run").touch()

def grudger(record):
    return all(action[0] == "C" for action in record)

class Taxed(ReputationModel):
    model_reporters = {"treasury": lambda model: 100 * model.tax * model.generation}

    def __init__(self, tax=0.1, **kwargs):
        self.tax = tax
        super().__init__(**kwargs)
"""
pytestmark = pytest.mark.usefixtures("no_figures", "no_processes")


def grudger(record):
    return all(action[0] == "C" for action in record)


class Taxed(ReputationModel):
    model_reporters = {"treasury": "treasury"}  # noqa: RUF012

    def __init__(self, tax=0.1, bands=(1, 2), curve=abs, **kwargs):
        self.tax, self.treasury, self.rate = tax, 0.0, curve(tax * sum(bands))
        super().__init__(**{"benefit": 8 * (1 - tax)} | kwargs)

    def step(self):
        self.treasury += 10 * self.rate + self.random.random()
        super().step()


class WithMirrors(Player):
    strategies = (*Player.strategies, "mirror")

    def decide(self, recipient):
        if self.strategy == "mirror":
            return recipient.memory[-1][0] == "C"
        return super().decide(recipient)


def assert_rows_equal_simulate(runs, names, **fixed):
    for row in runs.to_dict("records"):
        alone = simulate(8, **RUN, **fixed, **{name: row[name] for name in (*names, "seed")})
        expected = alone.tail(3).mean().drop("generation")
        assert list(row)[-len(expected) :] == expected.index.tolist()
        assert [row[name] for name in expected.index] == pytest.approx(expected.tolist())


@pytest.mark.filterwarnings("ignore:The Mesa agents play")
def test_rivals_and_functions_on_both_sides_of_the_tabulated_memory():
    fixed = {"strategies": ["alld", "stern-judging@0.5", grudger]}
    shares = [{"alld": 0.2, "grudger": 0.8}, [0.1, 0.6, 0.3]]
    with pytest.warns(UserWarning, match="grudger with memory 9"):
        runs = sweep(**SMALL, **fixed, memory=[2, 9], shares=shares, mutation=0.05)
    assert len(runs) == 8
    assert_rows_equal_simulate(runs, ["memory", "shares", "mutation"], **fixed)


def test_a_subclass_has_its_keywords_as_axes_its_defaults_and_its_reporters():
    runs = sweep(**SMALL, model_class=Taxed, tax=np.array([0, 0.5]), cost=[1, 2])
    assert runs.groupby("tax").benefit.first().tolist() == [8, 4] and len(runs) == 8
    assert_rows_equal_simulate(runs, ["tax", "cost"], model_class=Taxed)
    summary = sweep(**SMALL, model_class=Taxed, table="summary").iloc[0]
    assert 1 < summary.treasury_low < summary.treasury < summary.treasury_high


def test_an_own_keyword_can_be_anything():
    curves = [lambda x: 0 * x, lambda x: 5 * x]
    runs = sweep(**SMALL | {"runs": 1}, model_class=Taxed, bands=(3, 4), curve=curves)
    assert runs.bands.tolist() == ["(3, 4)"] * 2 and runs.curve.nunique() == 2
    assert runs.treasury.diff()[1] == pytest.approx(10 * 5 * 0.1 * 7 * 7)


def test_a_player_class_adds_a_strategy_that_can_have_a_share():
    runs = sweep(
        **SMALL, player_class=WithMirrors, shares={"mirror": 0.7, "alld": 0.3}, cost=[0, 1]
    )
    assert runs.mirror.any()
    assert_rows_equal_simulate(runs, ["cost", "shares"], player_class=WithMirrors)


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"model_class": Taxed, "taxx": 1}, "'taxx'. Did you mean 'tax'"),
        ({"tax": 1}, "Unknown key 'tax'"),
        ({"model_class": Taxed, "tax": [0, "high"]}, "tax cannot be 'high'"),
        ({"model_class": Taxed, "tax": [0, 2]}, "benefit cannot be -8"),
        (
            {"model_class": Taxed, "curve": [abs, None]},
            r"Taxed failed in test_user_classes.py, line \d+",
        ),
        ({"model_class": Taxed, "engine": "compiled"}, "compiled engine cannot run Taxed"),
        ({"model_class": WithMirrors}, "model_class cannot be"),
        ({"player_class": 3}, "player_class cannot be 3"),
        ({"strategies": [["allc"], ["alld"]]}, "a sweep has one list"),
    ],
)
def test_bad_input_is_refused_before_a_folder_is_made(tmp_path, given, message):
    with pytest.raises(InputError, match=message):
        sweep(**SMALL, **given, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.filterwarnings("ignore:The Mesa agents play")
@pytest.mark.parametrize(
    ("line", "old", "new", "message"),
    [
        (
            'strategies = ["alld", "mine.py:grudger"]',
            "all(",
            "any(",
            "strategy grudger has changed",
        ),
        ('strategies = "mine.py:grudger"\nM = 9', "all(", "any(", "strategy grudger has changed"),
        ('model = "mine.py:Taxed"\nTax = [0, "0.5"]', "100", "99", "class Taxed has changed"),
    ],
)
def test_a_folder_is_read_without_the_code_and_refuses_a_change(tmp_path, line, old, new, message):
    file, mine, out = tmp_path / "e.toml", tmp_path / "mine.py", tmp_path / "out"
    file.write_text(line)
    mine.write_text(MINE)
    runs = sweep(file, **SMALL, out=out)
    before = contents(out)

    mine.write_text(MINE.replace("\n\ndef", "\n\n# A remark.\nunused = 1\ndef"))
    assert sweep(file, **SMALL, out=out).equals(runs)
    mine.write_text(MINE.replace(old, new))
    (tmp_path / "was-run").unlink()
    assert Folder(out).read().runs().equals(runs) and not (tmp_path / "was-run").exists()
    with pytest.raises(InputError, match=message):
        sweep(file, **SMALL, out=out)
    with pytest.raises(InputError, match=r"holds (another experiment|runs of another model)"):
        sweep(**SMALL, out=out)
    assert contents(out) == before


def test_a_folder_stores_a_function_as_its_tables(tmp_path):
    sweep(**SMALL, strategies=["alld", grudger], memory=[1, 2], out=tmp_path)
    table = pd.read_csv(tmp_path / "strategies.csv")
    assert table.memory.tolist() == [1] * 4 + [2] * 16
    assert table.grudger.tolist() == [grudger(record.split()) for record in table.records]


def test_a_mapping_names_functions_and_one_may_read_its_own_memory(tmp_path):
    def lenient(record, most):
        return sum(action[0] == "D" for action in record) <= most

    named = {"easy": partial(lenient, most=1), "sorry": lambda record, own: own[-1][0] == "D"}
    runs = sweep(**SMALL, strategies=named, memory=2, engine="agents", out=tmp_path)
    assert_rows_equal_simulate(runs, ["memory"], strategies=named, engine="agents")
    table = pd.read_csv(tmp_path / "strategies-own-memory.csv")
    assert len(table) == 256 and table.sorry.eq(table.own_memory.str[-2] == "D").all()
    with pytest.raises(InputError, match="strategy easy has changed"):
        sweep(
            **SMALL, strategies=named | {"easy": partial(lenient, most=0)}, memory=2, out=tmp_path
        )


def test_a_method_replaced_by_a_script_is_followed(tmp_path, monkeypatch):
    monkeypatch.setattr(Player, "decide", lambda self, recipient: False)
    with pytest.warns(UserWarning, match=r"your edit of Player.decide"):
        assert not sweep(**SMALL, out=tmp_path).cooperation.any()
    with pytest.raises(InputError, match="workers would not see"):
        sweep(**SMALL, scheduler="tcp://127.0.0.1:1")
    monkeypatch.setattr(Player, "decide", lambda self, recipient: True)
    with pytest.raises(InputError, match=r"edit of Player.decide has changed"), pytest.warns():
        sweep(**SMALL, out=tmp_path)


@pytest.mark.slow
def test_a_class_with_no_file_plays_in_several_processes_without_a_guard():
    """As in a notebook, there is no source to import or to read."""
    script = """
import os, time
from reputation_model import ReputationModel, sweep
class Telling(ReputationModel):
    model_reporters = {"process": lambda model: os.getpid()}
    def step(self):
        time.sleep(0.1)
        super().step()
runs = sweep(model_class=Telling, size=3, generations=5, average_last=1, runs=12, workers=2)
print(runs.process.nunique(), os.getpid() in set(runs.process))
"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed.split() == ["2", "False"]


@pytest.mark.slow
def test_an_edit_of_the_source_is_followed_and_never_mixed(tmp_path, capsys):
    copy = shutil.copytree(Path(reputation_model.__file__).parent, tmp_path / "reputation_model")
    with (copy / "agents.py").open("a") as file:
        file.write("\nPlayer.chance_to_imitate.__code__ = (lambda self, other: 0).__code__\n")
    words = ["sweep", "--L", "5", "--generations", "8", "--runs", "2"]
    words += ["--shares", "0.5,0.5,0", "--series-every", "8", "--out"]

    def edited(*words):
        env = os.environ | {"PYTHONPATH": str(tmp_path)}
        options = {"cwd": tmp_path, "env": env, "capture_output": True, "text": True}
        return subprocess.run([*REPUTATION, *words], **options).stderr

    assert edited(*words, "edited").count("your edit of agents.py") == 1
    series = pd.read_csv(tmp_path / "edited/series.csv")
    assert series.groupby("seed").alld.nunique().tolist() == [1, 1]  # nobody imitates
    manifest = json.loads((tmp_path / "edited/manifest.json").read_text())
    assert manifest["experiment"]["model"]["edit"]["name"] == "agents.py"
    assert "Error: The compiled engine" in edited(*words, "other", "--engine", "compiled")
    assert main([*words, str(tmp_path / "edited")]) == 2
    assert "another model" in capsys.readouterr().err


def test_reading_a_graph_beside_the_class_does_not_change_the_class(tmp_path):
    graph = nx.path_graph(25)

    class Wired(ReputationModel):
        def take_stock(self):
            self.cooperation = graph.degree[1] / 10

    first = sweep(model_class=Wired, **SMALL, out=tmp_path)
    assert sweep(model_class=Wired, **SMALL, out=tmp_path).equals(first)
    graph.add_edge(1, 5)
    with pytest.raises(InputError, match="has changed"):
        sweep(model_class=Wired, **SMALL, out=tmp_path)


def test_keywords_that_are_arrays_or_enums_and_reporters_that_are_set_late():
    mood = enum.Enum("Mood", "GLAD SAD")

    class Weighted(ReputationModel):
        def __init__(self, weights=np.ones(2), mood=mood.GLAD, **kwargs):  # noqa: B008
            super().__init__(**kwargs)
            self.model_reporters = {"total": lambda _: weights.sum()}

    runs = sweep(model_class=Weighted, weights=np.array([3.0, 4]), mood=mood, **SMALL | {"runs": 1})
    assert runs[["mood", "total"]].to_numpy().tolist() == [["Mood.GLAD", 7], ["Mood.SAD", 7]]


@pytest.mark.slow
def test_a_worker_finds_a_file_imported_late_and_names_the_place_of_a_fault(tmp_path):
    (tmp_path / "own").mkdir()
    (tmp_path / "own/levies.py").write_text("RATE = 0")
    (tmp_path / "own/mine.py").write_text(
        "from reputation_model import ReputationModel\n"
        "class Late(ReputationModel):\n"
        "    def take_stock(self):\n"
        "        from levies import RATE\n"
        "        1 / RATE\n"
    )
    words = [*REPUTATION, "sweep", "--model", "own/mine.py:Late", "--size", "3", "--out", "out"]
    ended = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True)
    assert "Late failed in mine.py, line 5. ZeroDivisionError" in ended.stderr
