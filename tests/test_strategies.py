"""Rivals and functions, the other context and private records, against what must come out."""

import itertools
import json
import random
from pathlib import Path

import mesa
import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from reputation_model import CompiledModel, InputError, ReputationModel, Run, simulate
from reputation_model.inputs.values import InputNotice
from reputation_model.norms import RULES
from reputation_model.parameters import Parameters
from tests.strategies import grudger, mirror

SMALL = {"size": 8, "periods": 10, "seed": 1}
INDEPENDENT = json.loads((Path(__file__).parent / "data/extensions.json").read_text())
each_engine = pytest.mark.parametrize("engine", ["agents", "compiled"])


def shunner(record):
    good = [action == "CC" for action in record]
    return 0.165 * good[-1] + 0.835 * sum(good) / len(good) > 0.2


@each_engine
@pytest.mark.parametrize("third", ["shunning@0.2", "GBBB@0.2", shunner])
def test_a_strategy_that_scores_as_disc_does_gives_the_default_run(engine, third):
    usual = SMALL | {"assessment_error": 0.1, "mutation": 0.05}
    table = simulate(6, engine=engine, strategies=["allc", "alld", third], **usual)
    np.testing.assert_array_equal(table, simulate(6, **usual))
    assert table.columns[-1] == getattr(third, "__name__", third)


@each_engine
@pytest.mark.parametrize("context", ["last-action", "reputation"])
@pytest.mark.parametrize("topology", ["moore", "scale-free", "well-mixed"])
def test_private_records_that_miss_nothing_give_the_public_run(engine, context, topology):
    usual = SMALL | {"context": context, "topology": topology, "rule": "stern-judging"}
    usual |= {"intolerance": 0.5, "execution_error": 0.1, "assessment_error": 0.1}
    assert_frame_equal(simulate(3, engine=engine, records="private", **usual), simulate(3, **usual))


@pytest.mark.slow
@pytest.mark.parametrize("case", INDEPENDENT, ids=range(len(INDEPENDENT)))
def test_means_agree_with_an_independent_implementation(case):
    parameters, runs = dict(case["parameters"]), 120
    if listed := parameters.get("strategies"):
        parameters["strategies"] = [mirror if each == "mirror@0.1" else each for each in listed]
    ends = [simulate(case["generation"], seed=n, **parameters).iloc[-1, 1:] for n in range(runs)]
    allowed = 4 * np.array(case["sd"]) * np.sqrt(1 / runs + 1 / case["runs"])
    assert (abs(np.mean(ends, axis=0) - case["mean"]) < allowed).all()


def test_shares_by_name_and_columns_in_the_lists_order():
    listed = ["alld", "Stern Judging@0.50", grudger]
    for shares in (
        {"alld": 0.8, "grudger": 0.2},
        {"ALLD": 0.8, grudger: 0.2},
        "alld=.8,grudger=.2",
    ):
        table = simulate(0, strategies=listed, shares=shares, seed=1)
        assert list(table) == ["generation", "cooperation", "alld", "stern-judging@0.50", "grudger"]
        assert table.iloc[0, 2:].tolist() == pytest.approx([0.8, 0, 0.2], abs=0.02)
    assert Parameters.of({"strategies": listed}).shares == (1 / 3,) * 3


def test_sixty_four_rivals_all_mutate_in():
    rivals = [f"{rule}@{h / 16}" for rule in RULES for h in range(16)]
    table = simulate(1, strategies=rivals, shares={rivals[0]: 1}, mutation=1, periods=1, seed=1)
    assert table.iloc[1, 2:].tolist() == pytest.approx([1 / 64] * 64, abs=0.01)


@each_engine
def test_a_probability_is_how_often_a_function_gives(engine):
    def quarter(record):
        return np.float32(0.25)

    table = simulate(1, engine=engine, strategies=[quarter], size=20, seed=1)
    assert table.cooperation[1] == pytest.approx(0.25, abs=0.01)


def test_above_its_table_a_function_is_played_by_the_agents():
    with pytest.warns(InputNotice, match="slower.*grudger with memory 9"):
        table = simulate(3, strategies=["allc", grudger], memory=9, **SMALL)
    rival = simulate(3, strategies=["allc", "image-scoring@0.99"], memory=9, **SMALL)
    np.testing.assert_array_equal(table, rival)
    with pytest.raises(InputError, match="cannot run grudger"):
        Run(engine="compiled", strategies=[grudger], memory=9)


def fails(record):
    return 1 / record.count("CC") > 0.5


def forgets(record):
    pass


def overdoes(record):
    return 2


def mutters(record):
    return "C"


def tosses(record, coin=random.Random(1)):  # noqa: B008
    return coin.random() < 0.5


def counts(record, calls=itertools.count()):  # noqa: B008
    return next(calls) % 3 == 0


@pytest.mark.parametrize("memory", [1, 5, 9])
@pytest.mark.parametrize(
    ("function", "message"),
    [
        (fails, r"fails failed on the record \('.*ZeroDivisionError"),
        (forgets, r"forgets returned None for the record \('"),
        (overdoes, "overdoes returned 2 for the record"),
        (mutters, "mutters returned 'C' for the record"),
        (tosses, r"tosses answered \d and then \d for the record \('"),
        (counts, r"counts answered \d and then \d for the record \('"),
    ],
)
def test_a_faulty_function_is_named_with_its_record(function, message, memory):
    with pytest.raises(InputError, match=message):
        simulate(2, engine="agents", strategies=["alld", function], memory=memory, **SMALL)


def named(name):
    def function(record):
        return True

    function.__name__ = name
    return function


@pytest.mark.parametrize(
    ("given", "message"),
    [
        *(
            ({"strategies": ["alld", named(name)]}, f"cannot be named '{name}'")
            for name in ["cooperation", "generation", "benefit", "seed", "alld_low", "runs"]
        ),
        ({"strategies": [named("disc")]}, "cannot be named disc"),
        ({"strategies": ["alld", "ALLD"]}, "twice"),
        ({"strategies": []}, "1 to 100"),
        ({"strategies": {"alld", "allc"}}, "a list"),
        ({"strategies": ["shunning"]}, "cannot hold 'shunning'.*stern-judging@0.5"),
        ({"strategies": ["shunning@2"]}, "threshold of 'shunning@2' cannot be '2'"),
        ({"strategies": ["kind@0.2"]}, "rule of 'kind@0.2' cannot be 'kind'"),
        ({"strategies": [ReputationModel]}, "player_class"),
        ({"strategies": ["absent.py:grudger"]}, "Cannot read absent.py"),
        ({"strategies": ["alld", "disc"], "shares": (0.5, 0.25, 0.25)}, r"\(alld, disc\)"),
        ({"shares": {"grudger": 1}}, r"\(allc, alld, disc\)"),
        ({"records": "private", "inherit_memory": True}, "inherit_memory cannot be true"),
        ({"witnessing": 0.5}, "witnessing cannot be 0.5 under public"),
        ({"records": "private", "topology": "well-mixed", "size": 60}, "12,956,400 records"),
        ({"records": "private", "topology": "well-mixed", "engine": "agents"}, "on the agents"),
    ],
)
def test_refusals(given, message):
    with pytest.raises(InputError, match=message):
        Run(**given)


@pytest.mark.parametrize("model", [ReputationModel, CompiledModel])
def test_batch_run_takes_strategies(model):
    listed = ["alld", "GBGG@0.5", grudger]
    given = SMALL | {"strategies": [listed], "shares": "alld=0.5,grudger=0.5", "mutation": 0.1}
    (row,) = mesa.batch_run(model, given, max_steps=3, display_progress=False)
    table = simulate(3, **given | {"strategies": listed})
    assert {name: row[name] for name in table} == table.iloc[-1].to_dict()


def test_a_function_from_a_file(tmp_path):
    file = tmp_path / "mine.py"
    file.write_text("def miser(record):\n    return False\n")
    assert simulate(1, strategies=f"{file}:miser", **SMALL).cooperation[1] == 0
    with pytest.raises(InputError, match=r"'mizer'. Did you mean 'miser'"):
        Run(strategies=f"{file}:mizer")
    for text, message in [("x = 1\ndef (:\n", "SyntaxError"), ("\n1 / 0\n", "ZeroDivisionError")]:
        file.write_text(text)
        with pytest.raises(InputError, match=f"mine.py, line 2: {message}"):
            Run(strategies=f"{file}:miser")
