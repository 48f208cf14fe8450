"""Options that bring in the user's own code and networks."""

import pandas as pd
import pytest

from reputation_model import simulate
from reputation_model.cli import main
from reputation_model.cli.arguments import parse_arguments
from reputation_model.cli.options import many_values_each
from reputation_model.experiments import sweeps
from reputation_model.experiments.spec.files import experiment_from
from reputation_model.experiments.workers import pools
from reputation_model.inputs.code import load

MINE = """
from reputation_model import ReputationModel

def grudger(record):
    return all(action[0] == "C" for action in record)

class Taxed(ReputationModel):
    model_reporters = {"due": lambda model: model.due}

    def __init__(self, tax_rate=0.1, c=1, is_flat=False, label="a", **kwargs):
        self.due = tax_rate * c + is_flat
        super().__init__(**kwargs)

    def step(self):
        assert self.due < 100, "too much"
        super().step()

def richest(players):
    return players.payoff.max()

class Older(ReputationModel):
    model_reporters = {"total": lambda model: model.total}

    def __init__(self, start="a", outputs=1, **kwargs):
        self.total = len(start) * outputs
        super().__init__(**kwargs)
"""


@pytest.fixture
def no_processes(monkeypatch):
    monkeypatch.setattr(pools, "processes", lambda _: pools.threads(1))


@pytest.fixture(autouse=True)
def _beside_own_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sweeps, "draw", lambda *_: None)
    (tmp_path / "mine.py").write_text(MINE)
    (tmp_path / "data").mkdir()
    (tmp_path / "data/contacts.csv").write_text("at,who,whom\n9,a,b\n9,b,c\n8,d,e\n")


def test_run_takes_functions_rivals_and_shares_by_name():
    words = "run --strategies alld, GBBG@0.5 mine.py:grudger --shares alld=0.2 grudger=0.8"
    assert main(f"{words} --L 5 --generations 3 --seed 1 --out r.csv".split()) == 0
    strategies = ["alld", "GBBG@0.5", load("mine.py:grudger")]
    expected = simulate(3, strategies=strategies, shares=[0.2, 0, 0.8], size=5, seed=1)
    pd.testing.assert_frame_equal(pd.read_csv("r.csv"), expected)


@pytest.mark.parametrize("command", ["run --out o/runs.csv", "sweep --runs 1 --out o"])
def test_outputs_and_the_fields_parameters_are_options(command, no_processes):
    words = "--rule L1 --context reputation --topology ring --population 12 --shares 0 1 11"
    words += " --start stripes --imitation best --updating asynchronous --verdict-error 0.1"
    words += " --first-records good --outputs payoffs,clusters mine.py:richest"
    assert main(f"{command} {words} --generations 2 --seed 1 --engine agents".split()) == 0
    given = {"rule": "L1", "context": "reputation", "topology": "ring", "population": 12}
    given |= {"shares": [0, 1, 11], "start": "stripes", "imitation": "best", "verdict_error": 0.1}
    given |= {"updating": "asynchronous", "first_records": "good", "engine": "agents"}
    outputs = ["payoffs", "clusters", load("mine.py:richest")]
    expected = simulate(2, **given, outputs=outputs, seed=1).iloc[-1, 1:]
    written = pd.read_csv("o/runs.csv")[expected.index].iloc[-1]
    assert written.tolist() == pytest.approx(expected.tolist(), nan_ok=True)


@pytest.mark.parametrize("command", ["run --out o/runs.csv", "sweep --runs 1 --out o"])
def test_an_older_model_keeps_the_options_that_became_ours(command, no_processes):
    words = "--model mine.py:Older --start x:y,z --outputs 3 --L 3 --generations 1"
    assert main(f"{command} {words}".split()) == 0
    assert pd.read_csv("o/runs.csv").total.iloc[-1] == 15


def test_run_takes_a_models_own_keywords_before_the_papers_symbols(capsys):
    words = "run --tax-rate 0.5 --is-flat --c 4 --model mine.py:Taxed --L 4 --generations 1"
    assert main(words.split()) == 0
    printed = capsys.readouterr().out
    assert "tax_rate 0.5" in printed and "due 3.0000" in printed and "cost" not in printed


@pytest.mark.parametrize("model", ["--model mine.py:Taxed", "data/e.toml"])
def test_sweep_takes_them_as_axes(model, tmp_path):
    (tmp_path / "data/e.toml").write_text('model_class = "../mine.py:Taxed"')
    words = f"sweep {model} --tax-rate 0:1:0.5 --c 1:2:1 --is-flat no yes --label x:y,z --L 3"
    _, options = parse_arguments([*words.split(), "--out", "o"])
    del options["out"]
    values = experiment_from(options.pop("file", None), many_values_each(options)).values
    own = [values[name] for name in ("tax_rate", "c", "is_flat", "label")]
    assert repr(own) == "[[0.0, 0.5, 1.0], [1, 2], [False, True], ['x:y,z']]"


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--tax-rat 1", "Did you mean '--tax-rate'"),
        ("--tax-rate lots", "tax_rate cannot be 'lots'"),
        ("--tax-rate 200", "Taxed failed in mine.py, line 15. AssertionError: too much"),
        ("--engine compiled", "cannot run Taxed"),
    ],
)
def test_a_fault_gets_a_line_and_no_traceback(words, message, capsys):
    assert main(f"run --model mine.py:Taxed --L 3 {words}".split()) == 2
    assert message in capsys.readouterr().err.splitlines()[-1]


def test_help_lists_a_models_own_keywords(capsys):
    with pytest.raises(SystemExit):
        main(["sweep", "--model", "mine.py:Taxed", "--help"])
    assert "--tax-rate" in capsys.readouterr().out


@pytest.mark.parametrize(
    "words",
    [
        "run --topology data/contacts.csv --columns who whom",
        "sweep --topology data/contacts.csv ring --columns 2 3 --L 4 --runs 1 --out o",
        "sweep data/e.toml --runs 1 --out o",
    ],
)
def test_columns_say_who_the_players_are_and_what_was_read_is_reported(words, tmp_path, capsys):
    (tmp_path / "data/e.toml").write_text('topology = {file = "contacts.csv", columns = [2, 3]}')
    assert main([*words.split(), "--generations", "2"]) == 0
    assert "contacts.csv: 5 players, 3 edges, 2 components" in capsys.readouterr().out


def test_an_option_given_twice_says_which_counts(capsys):
    assert main(["run", "--size", "3", "--generations", "1", "--benefit", "2", "--b", "3"]) == 0
    printed = capsys.readouterr()
    assert "benefit 3" in printed.out and printed.err.count("more than once") == 1
    assert "--benefit is given more than once" in printed.err
