"""The compiled cache is never stale and never fatal. These tests edit a copy of the package."""

import importlib
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest

import reputation_model

COPY = "copied_model"
pytestmark = pytest.mark.slow

TINY = '''
from typing import NamedTuple

from .support import splitmix
from .support.jit import compiled, inlined

inlined(splitmix.low)


class Pair(NamedTuple):
    one: int
    other: int


@compiled
def answer(pair):
    """A remark."""
    return splitmix.low(pair.one) + 100 * pair.other + 10_000 * splitmix.MEMORY
'''


class Package:
    def __init__(self, folder):
        self.folder, self.cache = folder / COPY, folder / "cache"
        original = Path(reputation_model.__file__).parent
        shutil.copytree(original, self.folder, ignore=shutil.ignore_patterns("__pycache__", "web"))
        (self.folder / "tiny.py").write_text(TINY)

    def edit(self, name, old, new):
        text = (self.folder / name).read_text("utf-8")
        assert old in text
        (self.folder / name).write_text(text.replace(old, new), "utf-8")

    def unload(self):
        for name in [name for name in sys.modules if name.partition(".")[0] == COPY]:
            del sys.modules[name]

    def load(self, module):
        return importlib.import_module(f"{COPY}.{module}")

    def answer(self):
        """Reload as Solara does. Returns the result, and whether it had to be compiled."""
        self.unload()
        tiny = self.load("tiny")
        return tiny.answer(tiny.Pair(one=17, other=2)), bool(tiny.answer.stats.cache_misses)

    def start(self, code, **variables):
        where = {"PYTHONPATH": str(self.folder.parent), "REPUTATION_CACHE": str(self.cache)}
        command, pipe = [sys.executable, "-c", code], subprocess.PIPE
        return subprocess.Popen(command, env=os.environ | where | variables, stdout=pipe, text=True)

    def files(self):
        return sorted((self.cache / "compiled").iterdir())


@pytest.fixture
def package(tmp_path, monkeypatch):
    copy = Package(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setenv("REPUTATION_CACHE", str(copy.cache))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)  # Python's own cache misses quick edits
    yield copy
    copy.unload()


@pytest.mark.parametrize(
    ("name", "old", "new", "expected"),
    [
        ("tiny.py", "100 *", "200 *", 10_417),
        ("tiny.py", "one: int\n    other: int", "other: int\n    one: int", 10_217),
        ("support/splitmix.py", "bits & uint64(0xFFFFFFFF)", "bits & uint64(0xF)", 10_201),
        ("support/splitmix.py", "STRATEGY, MEMORY, NETWORK", "STRATEGY, NETWORK, MEMORY", 20_217),
    ],
    ids=["the function", "its argument's class", "a function elsewhere", "a constant elsewhere"],
)
def test_an_edit_takes_effect(package, name, old, new, expected):
    assert package.answer() == (10_217, True)
    assert package.answer() == (10_217, False)
    package.edit(name, old, new)
    assert package.answer() == (expected, True)


def test_old_code_is_not_kept_under_the_name_of_a_newer_file(package):
    tiny = package.load("tiny")
    package.edit("tiny.py", "100 *", "200 *")
    assert tiny.answer(tiny.Pair(17, 2)) == 10_217
    assert package.answer() == (10_417, True)


def test_the_engine_and_the_theory_are_compiled_anew_only_for_edits_that_reach_them(package):
    def digests():
        package.unload()
        typeof = importlib.import_module("numba").typeof
        digest = package.load("support.digests").compiled_code_digest
        p = package.load("parameters").Parameters(size=3)
        block = package.load("compiled.batch").Batch([p]).blocks[0]
        point = package.load("theory.point").point_of(p, "paper")
        return (
            digest(package.load("compiled.kernel").advance, typeof(block.arguments)),
            digest(package.load("theory.dynamics").evolve, typeof(point)),
        )

    before = digests()
    for edit, changes in [
        (("agents.py", "class Player", "EXTRA = 1\n\n\nclass Player"), (False, False)),
        (("compiled/kernel.py", "@compiled", "# A remark.\n@compiled"), (False, False)),
        (("compiled/kernel.py", "A period of", "One period of"), (False, False)),
        (("compiled/encodings/verdicts.py", "strategy == DISC", "strategy != ALLC"), (True, False)),
        (("compiled/simd.py", '"sub", "fsub"', '"sub", "fadd"'), (True, False)),
        (("compiled/draws.py", "slot >= player", "slot > player"), (True, False)),
        (("theory/paper.py", "return 0.5", "return 0.4"), (False, True)),
        (
            ("theory/point.py", "benefit: float\n    cost", "cost: float\n    benefit"),
            (False, True),
        ),
    ]:
        package.edit(*edit)
        now = digests()
        assert (now[0] != before[0], now[1] != before[1]) == changes, edit
        before = now


def test_the_engine_works_after_a_reload_and_follows_an_edit(package):
    def cooperation():
        package.unload()
        p = package.load("parameters").Parameters(size=3, shares=(1, 0, 0))
        return package.load("compiled.engine").CompiledEngine(p).advance(1)[0, 0]

    assert [cooperation(), cooperation(), len(package.files())] == [1, 1, 1]
    package.edit("compiled/players.py", "GIVEN] += gives", "GIVEN] += gives ^ True")
    assert cooperation() == 0


@pytest.mark.parametrize(
    "damage",
    [lambda data: b"", lambda data: data[:200], lambda data: data[:900] + bytes(50) + data[950:]],
    ids=["empty", "cut short", "overwritten"],
)
def test_a_damaged_file_is_replaced(package, damage):
    package.answer()
    (file,) = package.files()
    file.write_bytes(damage(file.read_bytes()))
    assert package.answer() == (10_217, True)
    assert package.answer() == (10_217, False)


@pytest.mark.parametrize("is_blocked", [False, True])
def test_the_folder_may_vanish_while_the_program_runs(package, is_blocked):
    package.answer()
    tiny = package.load("tiny")
    shutil.rmtree(package.cache)
    if is_blocked:
        package.cache.write_text("a file is in the way")
    assert tiny.answer(tiny.Pair(17, 0.5)) == 10_067
    assert is_blocked or len(package.files()) == 1


def test_first_starts_at_once_leave_a_sound_cache(package):
    code = f"from {COPY}.tiny import *; print(*(answer(Pair(1, n)) for n in {{}}))"
    starts = [package.start(code.format(order)) for order in ((2, 0.5), (0.5, 2), (2, 0.5))]
    printed = [sorted(map(float, each.communicate()[0].split())) for each in starts]
    assert printed == [[10_051, 10_201]] * 3 and len(package.files()) == 2
    assert package.answer() == (10_217, False)


def test_what_is_no_longer_used_is_removed(package):
    (package.cache / "compiled").mkdir(parents=True)
    old = [package.cache / name for name in ("numba-0123456789ab", "numba-notes", "pages")]
    for folder in old:
        folder.mkdir()
    old.append(package.cache / "compiled" / "unused.bin")
    old[-1].touch()
    for path in old:
        os.utime(path, (time.time() - 1e8,) * 2)
    package.answer()
    assert [path.exists() for path in old] == [False, True, True, False]

    for number in range(400):
        (package.cache / "compiled" / f"{number}.bin").touch()
    package.edit("tiny.py", "100 *", "200 *")
    package.answer()
    assert len(package.files()) == 300 and package.answer() == (10_417, False)


def test_without_numba_the_agents_play_and_the_theory_is_plain_python(package):
    code = f"""
import {COPY} as r
from {COPY}.compiled.batch import Batch
print(r.simulate(2, size=4, seed=1).cooperation[2])
for approximation in ("paper", "finite-memory"):
    print(r.theory.trajectory(3, noise=0, approximation=approximation).disc[3])
for start in (lambda: r.Run(engine="compiled"), lambda: Batch([r.Run(size=3).parameters])):
    try:
        start()
    except r.InputError as error:
        print(error)
"""
    *numbers, one, other = package.start(code, NUMBA_DISABLE_JIT="1").communicate()[0].splitlines()
    expected = [reputation_model.simulate(2, size=4, seed=1).cooperation[2]]
    for approximation in ("paper", "finite-memory"):
        expected += [
            reputation_model.theory.trajectory(3, noise=0, approximation=approximation).disc[3]
        ]
    assert list(map(float, numbers)) == pytest.approx(expected)
    assert "NUMBA_DISABLE_JIT" in one and "NUMBA_DISABLE_JIT" in other
