"""The commands and examples in the docs run, and their tables match the code."""

import doctest
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

import reputation_model
from reputation_model.cli import main
from reputation_model.cli.arguments import parse_arguments
from reputation_model.experiments.spec.experiment import Experiment
from reputation_model.inputs import limits
from reputation_model.parameters import ABOUT, DEFAULTS, as_text

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
REFERENCE = (ROOT / "docs/reference.md").read_text("utf-8")
LIMITS = REFERENCE.partition("## Limits")[2]
UV_COMMANDS = ("pytest", "pytest -m not slow", "solara run app.py --no-check-version")
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def run_command(line):
    """Sweeps are cut short. What other tests and CI run in full is only checked here."""
    program, *words = shlex.split(line)
    if line.startswith("python -m pip install uv && python -m uv run "):
        assert " ".join(words[9:]) in UV_COMMANDS
    elif line.startswith("python -m tests.benchmarks."):
        assert (ROOT / words[1].replace(".", "/")).with_suffix(".py").exists()
    elif program == "python":
        subprocess.run([sys.executable, *words], check=True, capture_output=True)
    elif words[0] in ("app", "reproduce"):
        assert parse_arguments(words)[0] == words[0]
    else:
        short = ["--generations", "2", "--average-last", "1", "--runs", "1", "--size", "5"]
        assert program == "reputation" and main(words + short * (words[0] == "sweep")) == 0


@pytest.mark.slow
@each_page
def test_commands_and_examples(page, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "batch", tmp_path / "batch")
    monkeypatch.chdir(tmp_path)
    for line in "".join(blocks(page, "sh")).splitlines():
        run_command(line)
    for block in blocks(page, "toml"):
        Experiment.of(tomllib.loads(block))
    session = doctest.DocTestParser().get_doctest("".join(blocks(page, "pycon")), {}, "", "", 0)
    assert doctest.DocTestRunner().run(session, clear_globs=False).failed == 0
    for block in blocks(page, "python"):
        exec(block, dict(session.globs))


@each_page
def test_links_lead_somewhere(page):
    for target in re.findall(r'(?:\]\(|src=")(?!https:)([^)"]+)', page.read_text("utf-8")):
        name, _, anchor = target.partition("#")
        path = page.parent / name if name else page
        assert path.exists(), target
        if anchor:
            assert f"# {anchor.replace('-', ' ')}\n" in path.read_text("utf-8").lower(), target


def test_the_reference_lists_every_parameter_limit_and_public_name():
    for name, about in ABOUT.items():
        row = re.search(rf"^\| `{name}` \|(.*)\|$", REFERENCE, re.M)[1]
        symbol, default, _, live = (cell.strip(" `") for cell in row.split("|"))
        assert (symbol, live == "yes") == (about.symbol, about.live)
        assert name in ("seed", "shares") or default == as_text(DEFAULTS[name])
    listed = re.findall(r"\d[\d,]*\d|\d", " ".join(re.findall(r"([^|]*)\|$", LIMITS, re.M)))
    assert {f"{value:,}" for name, value in vars(limits).items() if name.isupper()} == set(listed)
    assert all(f"| `{name}" in REFERENCE for name in reputation_model.__all__)


@pytest.mark.slow
def test_the_notebook_runs(tmp_path):
    notebook = nbformat.read(ROOT / "docs/tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 7
