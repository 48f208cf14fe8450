"""Every field of Parameters acts, and alike in a sweep, in `simulate` and on the agents."""

import numpy as np
import pytest

from reputation_model import simulate, sweep
from reputation_model.parameters import ABOUT

USUAL = {"size": 6, "periods": 6, "seed": 1, "benefit": 4, "noise": 3}
GENERATIONS = 30  # long enough for a sweep to look for runs that have settled
NETWORK = {"topology": "small-world"}
# For each field: a value away from its default, and the other settings under which it matters.
CASES = {
    "rule": ("L1", {"context": "reputation"}),
    "benefit": (2.5, {}),
    "cost": (0.1, {}),
    "intolerance": (0.6, {}),
    "memory": (2, {}),
    "recency_weight": (0.9, {}),
    "periods": (3, {}),
    "noise": (40, {}),
    "size": (5, {}),
    "shares": ([6, 10, 20], {}),
    "activation": ("shuffled", {}),
    "inherit_memory": (True, {}),
    "assessment_error": (0.1, {}),
    "execution_error": (0.1, {}),
    "observation_error": (0.1, {}),
    "mutation": (0.1, {}),
    "topology": ("scale-free", {}),
    "degree": (4, NETWORK),
    "rewiring": (0.6, NETWORK),
    "strategies": (["allc", "alld", "GBGG@0.5"], {}),
    "context": ("reputation", {}),
    "records": ("private", {"observation_error": 0.1}),
    "witnessing": (0.5, {"records": "private"}),
    "seed": (2, {}),
    "verdict_error": (0.1, {}),
    "first_records": ("good", {}),
    "population": (31, NETWORK | {"size": None}),
    "start": ("block", {}),
    "imitation": ("death-birth", {}),
    "updating": ("asynchronous", {}),
}


def test_every_field_has_a_case():
    assert CASES.keys() == ABOUT.keys()


@pytest.mark.slow
@pytest.mark.parametrize("name", CASES)
def test_a_sweep_and_simulate_and_the_agents_agree_away_from_the_default(name):
    value, others = CASES[name]
    usual = {key: each for key, each in (USUAL | others).items() if each is not None}
    given = usual | {name: value}
    table = simulate(GENERATIONS, engine="compiled", **given)
    assert table.equals(simulate(GENERATIONS, engine="agents", **given))
    assert not np.array_equal(table[1:], simulate(GENERATIONS, **usual)[1:])

    varied = "cost" if name == "benefit" else "benefit"  # several cells, so that they are lanes
    cells = given | {varied: [given.get(varied, 1), 7, 8]}
    length = {"generations": GENERATIONS, "average_last": GENERATIONS}
    runs = sweep(**cells, **length, runs=1, workers=1, progress=False)
    row = runs[runs[varied] == given.get(varied, 1)].iloc[0]
    outputs = list(table.columns[1:])
    assert row[outputs].tolist() == pytest.approx(table[outputs][1:].mean().tolist(), rel=1e-12)
