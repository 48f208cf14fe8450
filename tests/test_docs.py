"""The commands and examples in the docs run, and their tables match the code."""

import doctest
import importlib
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
from reputation_model.parameters import ABOUT, DEFAULTS, as_text

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
REFERENCE = (ROOT / "docs/reference.md").read_text("utf-8")
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
SETUP = "python3 -m venv .venv && . .venv/bin/activate && "
POWERSHELL_SETUP = (
    r"py -m venv .venv; Set-ExecutionPolicy -Scope Process Bypass -Force; "
    r".venv\Scripts\Activate.ps1; "
)
RUN_ELSEWHERE = ("pytest", 'pytest -m "not slow"', "solara run app.py --no-check-version")
# The module whose constants each page's table of limits gives, in the same order.
LIMITS = {
    "reference.md": "inputs.limits",
    "experiments.md": "experiments.spec.limits",
    "app.md": "web.parts.limits",
    "serving.md": "web.shell.limits",
    "tournament.md": "web.tournament.limits",
}
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def run_command(line):
    """Sweeps are cut short. What other tests and CI run in full is only checked here."""
    program, *words = shlex.split(line)
    if line.startswith(SETUP):
        for command in line.removeprefix(SETUP).split(" && "):
            run_command(command)
    elif program == "pip":
        extras = {f".[{name}]" for name in PROJECT["optional-dependencies"]}
        assert words[0] == "install" and words[-1] in {".", "jupyterlab", *extras}
    elif program in ("pytest", "solara"):
        assert line in RUN_ELSEWHERE
    elif line.startswith("python -m tests.benchmarks."):
        assert (ROOT / words[1].replace(".", "/")).with_suffix(".py").exists()
    elif program == "python":
        subprocess.run([sys.executable, *words], check=True, capture_output=True)
    elif words[0] in ("app", "reproduce"):
        assert parse_arguments(words)[0] == words[0]
    elif words[0] == "invasion":
        short = ["--runs", "1", "--burn-in", "1", "--measured", "1"]
        assert main(words + short + ["--generations", "2"] * ("simulation" in words)) == 0
    else:
        short = ["--generations", "2", "--average-last", "1", "--runs", "1"]
        files = [Path(word).read_text("utf-8") for word in words if word.endswith(".toml")]
        if "population" not in " ".join([line, *files]):  # it cannot stand beside size
            short += ["--size", "5"]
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
def test_commands_work_in_powershell_or_have_a_form_for_it(page):
    """Windows PowerShell 5.1 has no &&, and no backslash to continue a line."""
    lines = "".join(blocks(page, "sh")).splitlines()
    setups = [line for line in lines if line.startswith(SETUP)]
    forms = [line.replace(SETUP, POWERSHELL_SETUP).replace(" && ", "; ") for line in setups]
    assert "".join(blocks(page, "powershell")).splitlines() == forms
    assert not [line for line in lines if line not in setups and re.search(r"&&|\\$|^\w+=", line)]
    assert "uv run" not in page.read_text("utf-8")


@each_page
def test_links_lead_somewhere(page):
    for target in re.findall(r'(?:\]\(|<img src=")(?!https:)([^)"]+)', page.read_text("utf-8")):
        name, _, anchor = target.partition("#")
        path = page.parent / name if name else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text("utf-8").lower(), re.M)
            anchors = [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]
            assert anchor in anchors, target


def test_the_reference_lists_every_parameter_and_public_name():
    for name, about in ABOUT.items():
        row = re.search(rf"^\| `{name}` \|(.*)\|$", REFERENCE, re.M)[1]
        symbol, default, _, live = (cell.strip(" `") for cell in row.split("|"))
        assert (symbol, live == "yes") == (about.symbol, about.live)
        assert name in ("seed", "shares") or default == as_text(DEFAULTS[name])
    assert all(f"| `{name}" in REFERENCE for name in reputation_model.__all__)


@pytest.mark.parametrize("page", LIMITS)
def test_a_table_of_limits_has_the_codes_numbers_in_the_codes_order(page):
    section = (ROOT / "docs" / page).read_text("utf-8").split("## Limits")[1].split("\n#")[0]
    cells = " ".join(re.findall(r"^\|[^|]*\|([^|]*)\|", section, re.M))
    constants = vars(importlib.import_module(f"reputation_model.{LIMITS[page]}"))
    expected = [f"{value:,}" for value in constants.values() if isinstance(value, int | float)]
    assert re.findall(r"\d+(?:[,.]\d+)*", cells) == expected


@pytest.mark.slow
def test_the_notebook_runs(tmp_path):
    notebook = nbformat.read(ROOT / "docs/tour.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 9
