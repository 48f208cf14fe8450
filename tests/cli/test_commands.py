import os
import subprocess
import sys

import pandas as pd
import pytest
from PIL import Image

from reputation_model import simulate
from reputation_model.cli import main
from tests.processes import REPUTATION


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
def test_run_writes_what_simulate_returns_and_its_pictures(tmp_path, capsys):
    words = "run --rule Stern_Judging --b 7 --H0 0.3 --L 9 --shares 0.2 0.3 0.5 --inherit-memory"
    files = "--out r.csv --curves c.svg --snapshots s.png --gif a.gif"
    assert main(f"{words} --generations 12 --seed 4 {files}".split()) == 0
    same = {"rule": "GBBG", "benefit": 7, "intolerance": 0.3, "size": 9, "shares": (0.2, 0.3, 0.5)}
    expected = simulate(12, **same, inherit_memory=True, seed=4)
    pd.testing.assert_frame_equal(pd.read_csv("r.csv"), expected)
    assert f"alld {expected.alld[12]:.4f}" in capsys.readouterr().out
    assert "Cooperation" in (tmp_path / "c.svg").read_text("utf-8")
    with Image.open("a.gif") as gif, Image.open("s.png") as strip:
        assert gif.n_frames == 13 and strip.width > strip.height > 500


@pytest.mark.slow
def test_a_sweep_from_flags_equals_the_one_from_a_file(tmp_path):
    text = (
        "b = [2, 4, 6]\nH0 = {from = 0, to = 0.3, step = 0.1}\nsize = 5\ngenerations = 9\nruns = 9"
    )
    (tmp_path / "e.toml").write_text(text)
    assert main(["sweep", "e.toml", "--runs", "2", "--out", "file"]) == 0
    flags = (
        "sweep --benefit 2,4,6 --intolerance 0:0.3:0.1 --L 5 --generations 9 --runs 2 --out flags"
    )
    assert main(flags.split()) == 0
    assert (tmp_path / "file/runs.csv").read_bytes() == (tmp_path / "flags/runs.csv").read_bytes()


@pytest.mark.slow
def test_theory_prints_and_draws(tmp_path, capsys):
    words = "theory --generations 30 --simplex x.svg --simulate --phase-diagram p.svg --out t.csv"
    assert main(words.split()) == 0
    assert "0.3820" in capsys.readouterr().out and len(pd.read_csv("t.csv")) == 31
    assert "Simulation" in (tmp_path / "x.svg").read_text("utf-8")
    assert "Simple standing" in (tmp_path / "p.svg").read_text("utf-8")


def test_notices_are_plain_lines(tmp_path, capsys):
    (tmp_path / "n.txt").write_text("1 2\n2 1\n")
    assert main(["run", "--topology", "n.txt", "--generations", "1"]) == 0
    assert "Note: n.txt: duplicate edges dropped: 1." in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("run --rule kind", "rule cannot be 'kind'"),
        ("run --benefit nan", "benefit cannot be 'nan'"),
        ("run --H0 2", "intolerance cannot be '2'"),
        ("run --size 2", "size cannot be '2'"),
        ("run --seed abc", "seed cannot be 'abc'"),
        ("run --benfit 2", "Did you mean '--benefit'"),
        ("run --engine fast", "engine cannot be 'fast'"),
        ("run --curves c.jpg", "png, svg, pdf"),
        ("run --outputs pay", "outputs"),
        ("run --population 9", "population cannot be 9 on the topology moore"),
        ("sweep --topology ring --population 9 --L 50 --out o", "together with size"),
        ("sweep --shares 1 2 3 --out o", "they add up to 6"),
        ("run --out .", "it is a folder"),
        ("sweep --benefit 2,5 --out o", "ambiguous"),
        ("sweep --benefit 1:2:0 --out o", "benefit's step cannot be '0'"),
        ("sweep --benefit --out o", "--benefit"),
        ("sweep missing.toml --out o", "Cannot read missing.toml"),
        ("sweep --workers 0 --out o", "workers cannot be '0'"),
        ("run --columns 1 2", "give --topology FILE too"),
        ("sweep --topology ring --columns 1 2 --out o", "give --topology FILE too"),
        ("run --tax 1", "Unknown option '--tax'"),
        ("run --model nowhere.py:Taxed", "Cannot read nowhere.py"),
        ("run --model", "--model"),
        ("run --strategies alld nice", "strategies cannot hold 'nice'"),
        ("sweep --witnessing 0.5 --out o", "witnessing cannot be 0.5"),
        ("sweep --points nowhere.csv --out o", "Cannot read nowhere.csv"),
        ("sweep --series-every 0 --out o", "series_every cannot be '0'"),
        ("theory --records private", "records"),
        ("theory --context reputation", "context"),
        ("theory --strategies alld disc --phase-diagram p.svg", "strategies"),
        ("plot nowhere", "not a result folder"),
        ("app --port 0", "port cannot be '0'"),
        ("", "COMMAND"),
    ],
)
def test_bad_input_gets_one_line_and_writes_nothing(words, message, capsys, tmp_path):
    assert main(words.split()) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line and not list(tmp_path.iterdir())


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits on memory")
@pytest.mark.parametrize(
    "words",
    [
        "run --size 1000000",
        "run --memory 1000000000",
        "run --size 1000 --periods 100000",
        "run --generations 1000000000000",
        "run --topology ring --size 1000 --degree 100",
        "run --topology huge",
        "sweep huge --out o",
        "sweep --b 0:1000:0.000001 --out o",
        "sweep --b 0:99:1 --c 0:99:1 --K 0:99:1 --w 0:1:0.01 --out o",
        "sweep --runs 1000000000 --out o",
    ],
)
def test_input_past_a_limit_is_refused_under_a_cap_on_memory_and_time(words, tmp_path):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (10**9, 10**9))
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))

    with (tmp_path / "huge").open("wb") as sparse:
        sparse.truncate(10**10)
    env = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(
        [*REPUTATION, *words.split()], capture_output=True, preexec_fn=cap, env=env
    )
    assert done.returncode == 2 and len(done.stderr.splitlines()) == 1


def test_help_loads_no_heavy_library_and_survives_an_ascii_console():
    command = [sys.executable, "-X", "importtime", "-m", "reputation_model", "sweep", "--help"]
    env = os.environ | {"PYTHONIOENCODING": "ascii"}
    done = subprocess.run(command, capture_output=True, text=True, env=env, check=True)
    assert "--intolerance" in done.stdout and "numpy" not in done.stderr
