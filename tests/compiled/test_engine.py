"""What is peculiar to the compiled engine. test_run.py compares it with the agents at large."""

import copy
import pickle
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from reputation_model import Run
from reputation_model.compiled.engine import CompiledEngine
from reputation_model.parameters import Parameters

pytestmark = pytest.mark.slow  # each kind of run is compiled apart

PRIVATE = {
    "strategies": "alld,disc,GBBG@0.5,GGBG@0.7",
    "records": "private",
    "witnessing": 0.7,
    "observation_error": 0.1,
    "context": "reputation",
    "periods": 4,
    "seed": 1,
}


def assert_same_state(one, other):
    for name in ("generation", "strategies", "memories", "payoffs", "records"):
        np.testing.assert_array_equal(getattr(one, name), getattr(other, name), err_msg=name)


@pytest.mark.parametrize("memory", [8, 32])
@pytest.mark.parametrize(
    "graph",
    [nx.wheel_graph(30), nx.barbell_graph(17, 2), nx.gnp_random_graph(40, 0.4, seed=1)],
    ids=["a hub", "16 or 17 neighbours", "dense"],
)
def test_witnesses_come_in_any_number(graph, memory):
    runs = [
        Run(engine=engine, topology=graph, memory=memory, **PRIVATE)
        for engine in ("agents", "compiled")
    ]
    for run in runs:
        run.advance(4)
    assert_same_state(*(run.state for run in runs))


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))])
def test_a_copy_shares_no_memory_and_goes_on_alike(clone):
    engine = CompiledEngine(Parameters.of(PRIVATE | {"size": 5}))
    engine.advance(2)
    other = clone(engine)
    np.testing.assert_array_equal(engine.advance(3), other.advance(3))
    assert_same_state(engine.state, other.state)


def test_a_state_of_wider_integers_loses_no_bit():
    one, other = (CompiledEngine(Parameters.of(PRIVATE | {"size": 4, "memory": 32})) for _ in "ab")
    names = ("strategies", "memories", "records")
    other.state = replace(one.state, **{n: getattr(one.state, n).astype(int) for n in names})
    one.advance(1), other.advance(1)
    assert_same_state(one.state, other.state)
