import inspect
import re
from pathlib import Path

import numpy as np
import pytest

from reputation_model import InputError, sweep
from reputation_model.experiments.invasion.keys import OWN
from reputation_model.experiments.invasion.plan import Plan
from reputation_model.experiments.spec.experiment import Experiment
from reputation_model.experiments.spec.files import experiment_from, keys_from
from reputation_model.experiments.spec.keys import AXES, OTHER_KEYS
from reputation_model.paper.settings import FULL, GRID

BATCH = Path(__file__).parents[2] / "batch"
CLEAN = 'rule = "stern-judging"\nbenefit = [2, 4.5]\ninherit_memory = true\nruns = 3\n'


@pytest.fixture
def load(tmp_path):
    def load(content):
        path = tmp_path / "e.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return experiment_from(path, {})

    return load


@pytest.mark.parametrize(
    ("name", "given", "values"),
    [
        ("intolerance", {"from": 0, "to": 0.4, "step": 0.1}, [0, 0.1, 0.2, 0.3, 0.4]),
        ("benefit", {"from": 3, "to": 0.5, "step": -1}, [3, 2, 1]),
        ("memory", {"From": "1", "TO": 5, "step": 2}, [1, 3, 5]),
        ("memory", range(1, 4), [1, 2, 3]),
        ("benefit", np.array([1, 2]), [1, 2]),
        ("benefit", np.array(2.0), [2]),
        ("intolerance", [np.array(0.3, np.float32), np.float64(0.5)], [0.3, 0.5]),
        ("shares", np.array([0.5, 0.5, 0]), [(0.5, 0.5, 0)]),
        ("shares", ["alld=0.5", "disc=0.5"], [(0, 0.5, 0.5)]),
        ("shares", ["alld=1", "disc=1"], [(0, 1, 0), (0, 0, 1)]),
        ("shares", [{"alld": 1}, {"disc": 1}], [(0, 1, 0), (0, 0, 1)]),
        ("rule", ["Stern Judging", "GBBG"], ["stern-judging"]),
        ("shares", [0.5, 0.5, 0], [(0.5, 0.5, 0)]),
        ("shares", [[1, 0, 0], "0,1,0"], [(1, 0, 0), (0, 1, 0)]),
    ],
)
def test_one_value_a_list_or_a_range(name, given, values):
    assert Experiment.of({name: given}).values[name] == values


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"benefits": 1}, "'benefits'. Did you mean 'benefit'"),
        ({"b": 1}, "'b'. Did you mean 'benefit'"),
        ({"benefit": []}, "benefit cannot be an empty list"),
        ({"benefit": {"from": 0, "to": 1, "step": 0}}, "benefit's step cannot be 0"),
        ({"benefit": {"from": 2, "to": 1, "step": 1}}, "benefit's step cannot be 1"),
        ({"benefit": {"from": 0, "to": 1}}, "benefit cannot be.*from, to and step"),
        ({"benefit": {"from": 0, "to": 1, "step": 1e-300}}, "benefit has too many values"),
        ({"benefit": range(1000), "cost": range(1000)}, "1,000 benefit × 1,000 cost"),
        ({"benefit": range(1000), "runs": 5000}, "runs cannot be 5000.*1,000"),
        ({"intolerance": [0.5, 2]}, "intolerance cannot be 2"),
        ({"generations": 10, "average_last": 11}, "average_last cannot be 11"),
        ({"seed": [1, 2]}, "seed cannot be"),
        ({"witnessing": [1, 0.5]}, "witnessing cannot be 0.5 under public records"),
        ({"topology": "ring", "degree": [2, 3]}, "degree cannot be 3"),
    ],
)
def test_bad_experiments_are_refused_by_key(given, message):
    with pytest.raises(InputError, match=message):
        Experiment.of(given)


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(code) for code in ["utf-8-sig", "utf-16", "utf-16-le"]),
        *(CLEAN.replace("\n", end) for end in ["\r\n", "\r", "  \n\n"]),
        CLEAN.upper(),
        CLEAN.replace("benefit", "b").replace("_", "-"),
        CLEAN.replace("[2, 4.5]", '["2", "4.5"]').replace("3", '"3"').replace("true", '"yes"'),
        CLEAN.replace('"stern-judging"', "“Stern Judging”").replace(" = ", "\xa0=\xa0"),
        CLEAN.replace("2, 4.5", "2,4.5"),
    ],
)
def test_files_as_people_save_them(load, content):
    expected = {"rule": "stern-judging", "benefit": [2, 4.5], "inherit_memory": True, "runs": 3}
    assert load(content) == Experiment.of(expected)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("runs = 2\nintolerance = 0,5\n", "line 2.*decimals with a point"),
        ("benefit = [1,5, 2,5]", "line 1.*ambiguous"),
        ("intolerance = [0,1]", "line 1.*ambiguous"),
        ('benefit = "1,5"', "decimals with a point"),
        ("b = 1\nbenefit = 2", "benefit twice"),
        ("rule = shunning", "line 1.*in quotes"),
        ("benefit = [1, 2\n", "line 1"),
        ("benefit = " + "[" * 5000, "line 1"),
        ("H = 1", "ambiguous"),
        (r'topology = "C:\Users\me\net.csv"', r"line 1.*single quotes: 'C:\\Users\\me\\net.csv'"),
        (r'points = "data\new.csv"', "line 1.*single quotes"),  # TOML would read a line break
        (r'outputs = ["code\tax.py:gini"]', "line 1.*single quotes"),
        ("", "empty"),
        ("#" * 1_000_001, "the limit is 1 MB"),
    ],
    ids=lambda each: each[:30],
)
def test_an_ambiguous_file_is_refused_with_its_cause(load, content, message):
    with pytest.raises(InputError, match=message):
        load(content)


@pytest.mark.parametrize("path", [r"'data\net.csv'", r'"data\\net.csv"', '"data/net.csv"'])
def test_a_windows_path_is_read_when_written_as_advised(load, tmp_path, path):
    (tmp_path / "data").mkdir()
    (tmp_path / "data/net.csv").write_text("1,2\n2,3\n")
    assert load(f"topology = {path}").cells()[0].players == 3


def test_the_defaults_in_the_docs_and_in_the_signature_are_the_codes():
    page = (BATCH.parent / "docs/experiments.md").read_text("utf-8")
    documented = dict(re.findall(r"^(\w+) = (\d+) +# the default", page, re.M))
    played, signature = Experiment.of({}), inspect.signature(sweep).parameters
    assert documented.keys() == {"generations", "average_last", "runs", "seed"}
    for name, value in documented.items():
        assert getattr(played, name) == int(value)
        assert signature[name].default == (None if name == "average_last" else int(value))
    for name in (*AXES, *OTHER_KEYS):
        assert name in signature and re.search(rf"^    .*\b{name}\b.*:", sweep.__doc__, re.M)


def test_the_ready_files_load():
    files = {path.stem: path for path in BATCH.glob("*.toml")}
    assert len(Plan.of(keys_from(files.pop("invasion"), {}, OWN)).settings()) == 8
    experiments = {name: experiment_from(path, {}) for name, path in files.items()}
    assert experiments["paper"] == Experiment.of(GRID | FULL)
    assert len(experiments["norms"].values["rule"]) == 16
