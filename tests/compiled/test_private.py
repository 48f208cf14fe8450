"""Private records in the compiled engine, alone and in lanes, against the Mesa agents."""

import io

import networkx as nx
import numpy as np
import pytest

from reputation_model import Run, simulate
from reputation_model.actions import decoded, number_of
from reputation_model.compiled import private
from reputation_model.compiled.batch import Batch, most_points, pass_key
from reputation_model.norms import LEADING_EIGHT, RULES
from reputation_model.parameters import Parameters
from reputation_model.world.outputs import Outputs

pytestmark = pytest.mark.slow  # each kind of block is compiled apart

GENERATIONS = 4
PRIVATE = {"records": "private", "periods": 4, "seed": 1}
RIVALS = "alld,disc,GBBG@0.5,GBBG-GBGB-CDCC@0.3,GBGG-BGGB-DCCD@0.7"
FIELDS = ("strategies", "actions", "record_actions", "given", "received")
PLACES = {
    "three players": {"topology": "well-mixed", "population": 3},
    "well mixed": {"topology": "well-mixed", "population": 18},
    "moore": {"size": 4},
    "von Neumann": {"topology": "von-neumann", "size": 4, "activation": "shuffled"},
    "a hub": {"topology": nx.wheel_graph(20), "imitation": "best"},
    "dense": {"topology": nx.gnp_random_graph(22, 0.6, seed=1), "updating": "asynchronous"},
}
CHOICES = {
    "rule": [*RULES, "BGGB", "BGGB-GGBB-DCDC", *map(LEADING_EIGHT.get, ("L1", "L2", "L8"))],
    "intolerance": [0, 0.3, 0.5, 0.8, 1],
    "recency_weight": [0, 0.165, 0.9],
    "context": ["last-action", "reputation", "reputation"],
    "benefit": [2, 9],
    "witnessing": [0, 0.4, 0.9, 1],
    "assessment_error": [0, 0.1],
    "execution_error": [0, 0.1],
    "observation_error": [0, 0.05, 0.3, 1],
    "verdict_error": [0, 0, 0.2, 1],
    "mutation": [0.05, 0.3],
    "first_records": ["random", "good"],
    "start": ["random", "exact"],
}


def mirror(record):
    return 1 if record[-1][0] == "C" else 0.3


def sorry(record, own):
    return record[0] == "CC" or (0.6 if own[-1] == "DC" else 0)


def varied(count, **shared):
    """Keywords of runs that can share a pass, and differ in all that they can."""
    rng = np.random.default_rng(count)
    drawn = [
        {n: each[rng.integers(len(each))] for n, each in CHOICES.items()} for _ in range(count)
    ]
    return [PRIVATE | each | shared for each in drawn]


def played(keywords, engine="agents"):
    run = Run(engine=engine, **keywords)
    run.advance(GENERATIONS)
    return run.state


def assert_same(state, expected, keywords, fields=FIELDS):
    for name in fields:
        message = f"{name} of {keywords}"
        np.testing.assert_array_equal(getattr(state, name), getattr(expected, name), message)


def assert_all_agree(runs):
    """The agents, a compiled run, and lanes with and without their actions."""
    points = points_of(runs)
    lean, whole = Batch(points), Batch(points, outputs=Outputs.of("reputations"))
    gifts = sum(lean.run_to(GENERATIONS - 1)), sum(lean.run_to(GENERATIONS))
    list(whole.run_to(GENERATIONS))
    (block,) = whole.blocks
    assert isinstance(block.opinions, private.Bits)
    for lane, keywords in enumerate(runs):
        expected = played(keywords)
        assert_same(played(keywords, "compiled"), expected, keywords)
        assert_same(block.state(lane, GENERATIONS), expected, keywords)
        assert gifts[1][lane, 0] == expected.given.sum()
        np.testing.assert_array_equal(lean.strategies()[lane], expected.strategies)


@pytest.mark.parametrize("strategies", ["allc,alld,disc", RIVALS], ids=["one norm", "rivals"])
@pytest.mark.parametrize("memory", [1, 3])
@pytest.mark.parametrize("place", PLACES)
def test_runs_and_lanes_are_the_agents(place, memory, strategies):
    assert_all_agree(varied(12, memory=memory, strategies=strategies, **PLACES[place]))


@pytest.mark.parametrize("memory", [2, 5, 16, 17, 32])
@pytest.mark.parametrize("place", ["three players", "moore"])
def test_any_memory(place, memory):
    assert_all_agree(varied(18, memory=memory, strategies=RIVALS, **PLACES[place]))


@pytest.mark.parametrize("memory", [1, 3])
@pytest.mark.parametrize("place", ["well mixed", "moore"])
def test_functions_of_one_and_of_two_records(place, memory):
    strategies = ["alld", mirror, "disc", sorry]
    assert_all_agree(varied(8, memory=memory, strategies=strategies, **PLACES[place]))


def points_of(runs):
    return list(map(Parameters.of, runs))


@pytest.mark.parametrize("count", [2, 70], ids=["one by one", "two blocks"])
def test_a_checkpoint_goes_on_as_the_runs_do(count):
    runs = varied(count, memory=2, strategies=RIVALS, size=3)
    batch = Batch(points_of(runs))
    list(batch.run_to(2))
    np.savez(file := io.BytesIO(), **batch.saved())
    batch = Batch(points_of(runs), np.load(io.BytesIO(file.getvalue())))
    list(batch.run_to(GENERATIONS))
    expected = [played(each, "compiled").strategies for each in runs]
    np.testing.assert_array_equal(batch.strategies(), expected)


def test_a_checkpoint_of_an_earlier_release_goes_on():
    """It has one run, whose records are numbers, with the own memories in the population."""
    keywords = PRIVATE | {"size": 4, "witnessing": 0.5, "context": "reputation"}
    run = Run(engine="agents", **keywords)
    run.advance(2)
    memories, records = (
        np.array(list(map(number_of, decoded(each))), np.uint16)
        for each in (run.state.memories, run.state.records)
    )
    population = np.column_stack([run.state.strategies, memories])
    saved = {"generation": 2, "stage": [0], "population": population[None], "records": [records]}
    batch = Batch(points_of([keywords]), {name: np.array(each) for name, each in saved.items()})
    list(batch.run_to(GENERATIONS))
    assert_same(batch.blocks[0].state(0, GENERATIONS), played(keywords), keywords)


def test_lanes_count_the_meetings_and_payoffs_of_the_agents():
    shared = {"topology": "well-mixed", "population": 9, "strategies": "disc,alld", "memory": 1}
    shared |= {"imitation": "none", "mutation": 0}
    runs = [each | {"shares": (9 - k, k)} for k, each in enumerate(varied(10, **shared))]
    outputs = Outputs.of(["meetings", "payoffs"])
    ((_, values),) = Batch(points_of(runs), outputs=outputs).measure_to(GENERATIONS)
    for keywords, measured in zip(runs, values, strict=True):
        table = simulate(GENERATIONS, engine="agents", outputs=outputs, **keywords)
        columns = list(outputs.columns(Parameters.of(keywords)))
        np.testing.assert_array_equal(measured, table[columns][1:])


def test_a_block_with_spare_lanes_stops_when_its_last_run_is_fixed():
    runs = varied(5, memory=1, size=3, mutation=0)
    together, alone = Batch(points_of(runs)), [Batch(points_of([each])) for each in runs]
    for batch in (together, *alone):
        list(batch.run_until_fixed(400))
    assert together.generation == max(batch.generation for batch in alone) < 400


def test_only_memory_parts_these_runs_into_passes():
    points = points_of(varied(20, memory=1) + varied(20, memory=2))
    assert len(set(map(pass_key, points))) == 2


@pytest.mark.parametrize(
    ("keywords", "most"), [({}, 512), ({"size": 250}, 64), ({"size": 1000}, 1)]
)
def test_large_populations_get_fewer_lanes(keywords, most):
    assert most_points(points_of([PRIVATE | keywords] * 2)) == most
