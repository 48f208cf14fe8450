"""An edit of the model is never ignored. The edits are made in a copy of the package."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from reputation_model import InputError, Player, Run, simulate
from reputation_model.inputs.values import InputNotice
from reputation_model.world import edit_detection


@pytest.fixture
def package(tmp_path):
    ignored = shutil.ignore_patterns("__pycache__")
    return shutil.copytree(edit_detection.PACKAGE, tmp_path / "reputation_model", ignore=ignored)


def replace(file, old, new):
    text = file.read_text("utf-8")
    assert old in text
    file.write_text(text.replace(old, new, 1), "utf-8")


def python(package, *words):
    environment = os.environ | {"PYTHONPATH": str(package.parent)}
    options = {"cwd": package.parent, "env": environment, "capture_output": True, "text": True}
    return subprocess.run([sys.executable, *words], **options)


def test_the_recorded_digests_are_those_of_the_model():
    recorded = json.loads(edit_detection.RECORD.read_text())
    assert edit_detection.digests() == recorded, edit_detection.__doc__


@pytest.mark.parametrize(
    ("name", "old", "new", "counts"),
    [
        ("agents.py", "# oldest first", "# my note\n", False),
        ("agents.py", "Take one turn", "Take a single turn", False),
        ("agents.py", "\n", "\r\n", False),
        ("agents.py", "return 0.5", "return 0.6", True),
        ("agents.py", '"DD": "CD"}', '"DD": "CC"}', True),
        ("model.py", "        self.imitate(draws)\n", "", True),
        ("norms.py", "> exact(", ">= exact(", True),
        ("strategies.py", "gives=False", "gives=True", True),
        ("mesa_engine/turns.py", "and not fails", "or fails", True),
        ("model.py", "def step(self)", "def step(self", True),
    ],
)
def test_what_counts_as_an_edit(package, monkeypatch, name, old, new, counts):
    monkeypatch.setattr(edit_detection, "PACKAGE", package)
    replace(package / name, old, new)
    assert edit_detection.edited() == [name] * counts


@pytest.mark.slow
def test_python_sweeps_and_the_command_follow_an_edit(package):
    replace(package / "agents.py", "gives = self.decide(recipient)", "gives = False")
    program = """if True:
        from reputation_model import *
        print(simulate(2, size=5).cooperation.max())
        print(sweep(size=5, benefit=[1, 2], generations=2, runs=1).cooperation.max())
        for make in (lambda: Run(engine="compiled"), CompiledModel):
            try:
                make()
            except InputError as error:
                print(error)
    """
    lines = python(package, "-c", program).stdout.splitlines()
    assert lines[:2] == ["0.0", "0.0"] and len(lines) == 4
    assert all("cannot run your edit of agents.py" in line for line in lines[2:])
    done = python(package, "-m", "reputation_model", "run", "--size", "5", "--generations", "2")
    assert "cooperation 0.0000" in done.stdout and done.stderr.count("slower") == 1


@pytest.mark.slow
def test_an_edit_that_python_has_not_loaded_is_told(package):
    program = """if True:
        from reputation_model import simulate
        simulate(1, size=3, engine="agents")
        open("reputation_model/agents.py", "a").write("GIFT = REFUSAL")
        simulate(1, size=3)
    """
    assert "agents.py has changed since Python loaded it" in python(package, "-c", program).stderr


def test_a_method_replaced_in_a_script_is_an_edit(monkeypatch):
    monkeypatch.setattr(Player, "decide", lambda self, recipient: False)
    with pytest.warns(InputNotice, match=r"edit of Player\.decide"):
        assert simulate(1, size=5).cooperation[1] == 0
    with pytest.raises(InputError, match="cannot run your edit"):
        Run(engine="compiled")
