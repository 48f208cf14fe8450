import itertools

import numpy as np
import pytest

from reputation_model import InputError, Run, theory
from reputation_model.norms import NORMS, RULES, verdicts
from reputation_model.theory import predict

INDEPENDENT_TRIAL = {
    0.2: [0.5177, 0.6220, 0.5508, 0.6298],
    0.5: [0.3622, 0.5000, 0.5000, 0.5923],
    0.9: [0.3338, 0.3542, 0.4449, 0.5574],
}
CASES = [
    *(
        {"rule": rule, "intolerance": h0, "memory": memory, "recency_weight": weight}
        for rule, h0 in itertools.product(RULES, [0.2, 0.5, 0.9])
        for memory, weight in [(1, 0.165), (2, 0), (5, 0.165), (8, 0.5), (20, 0.05)]
    ),
    *({"rule": rule, "intolerance": 0.4, "shares": (0.2, 0.3, 0.5)} for rule in NORMS),
    *(
        {
            "rule": rule,
            "intolerance": 0.5,
            "assessment_error": a,
            "execution_error": e,
            "observation_error": o,
        }
        for rule in RULES
        for a, e, o in [(0.2, 0, 0), (0, 0.2, 0), (0, 0, 0.2), (0.1, 0.05, 0.15)]
    ),
    *(
        {"context": "reputation", "rule": rule, "intolerance": h0, "memory": memory} | errors
        for rule in RULES
        for h0, memory, errors in [
            (0.5, 1, {"execution_error": 0.02}),
            (0.2, 5, {}),
            (0.7, 5, {"shares": (0.1, 0.2, 0.7)}),
            (0.5, 3, {"assessment_error": 0.1, "execution_error": 0.05, "observation_error": 0.15}),
        ]
    ),
    *({"context": "reputation", "rule": rule, "intolerance": 0.4} for rule in NORMS[1::2]),
    # Two stable fixed points each, of which the first memories choose.
    {"rule": "shunning", "intolerance": 0.2, "shares": (0, 0, 1)},
    {"rule": "image-scoring", "intolerance": 0.4, "shares": (0.02, 0.02, 0.96)},
    {"rule": "image-scoring", "intolerance": 0.6, "shares": (0.02, 0.02, 0.96)},
]


@pytest.mark.parametrize("h0", INDEPENDENT_TRIAL)
def test_values_of_an_independent_trial(h0):
    ours = [
        predict(rule=r, intolerance=h0, approximation="finite-memory").cooperation for r in RULES
    ]
    assert ours == pytest.approx(INDEPENDENT_TRIAL[h0], abs=5e-5)


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES, ids=lambda case: " ".join(map(str, case.values())))
def test_agreement_with_well_mixed_simulation_at_fixed_shares(case):
    run = Run(topology="well-mixed", size=100, periods=200, benefit=2, seed=1, **case)
    strategies = run.state.strategies
    groups = {
        name: np.flatnonzero(strategies == n) for n, name in enumerate(["allc", "alld", "disc"])
    }
    run.advance()  # the memories come to rest; then undo the imitation
    for name, players in groups.items():
        run.paint(players, name)
    run.change(periods=2000 if case.get("memory", 5) > 5 else 1000)
    run.advance()

    shares = [len(players) / len(strategies) for players in groups.values()]
    expected = predict(approximation="finite-memory", benefit=2, **case | {"shares": shares})
    assert run.table().cooperation[2] == pytest.approx(expected.cooperation, abs=0.005)
    for name, players in groups.items():
        if len(players) > 1000:
            payoff = run.state.payoffs[players].mean() / run.parameters.periods
            good = np.array(verdicts(case["rule"]))[run.state.memories[players]].mean()
            assert payoff == pytest.approx(expected.payoffs[name], abs=0.015)
            assert good == pytest.approx(expected.scores[name], abs=0.03)


@pytest.mark.parametrize(
    ("rule", "context", "closed_form"),
    [
        ("stern-judging", "reputation", (1 - 0.02) / (1 + 0.02)),
        ("simple-standing", "reputation", (1 - 0.02) / (1 + 0.02)),
        ("stern-judging", "last-action", (1 - 0.02) / (3 - 2 * 0.02)),
    ],
)
def test_the_literatures_closed_forms(rule, context, closed_form):
    setting = {"memory": 1, "intolerance": 0.5, "shares": (0, 0, 1), "execution_error": 0.02}
    ours = predict(approximation="finite-memory", rule=rule, context=context, **setting)
    assert ours.cooperation == pytest.approx(closed_form, abs=1e-9)


@pytest.mark.parametrize(
    ("memory", "published"),
    [(2, 0.9891212285), (4, 0.9965139627), (6, 0.9989170522), (8, 0.999656454), (10, 0.999889367)],
)
def test_the_values_of_michel_mata_and_others(memory, published):
    setting = {"rule": "image-scoring", "recency_weight": 0, "shares": (0, 0, 1), "memory": memory}
    setting |= {"execution_error": 0.05, "observation_error": 0.05}
    ours = predict(approximation="finite-memory", intolerance=(memory - 1) / 2 / memory, **setting)
    assert ours.cooperation / 0.95 == pytest.approx(published, abs=1e-9)


@pytest.mark.parametrize("entry", [theory.predict, theory.trajectory, theory.flow])
@pytest.mark.parametrize(
    ("approximation", "model", "reason"),
    [
        ("paper", {"context": "reputation"}, "one context"),
        ("paper", {"records": "private"}, "public records"),
        ("finite-memory", {"records": "private"}, "public records"),
        ("finite-memory", {"strategies": "allc,alld,GBBG@0.5"}, "paper's strategies"),
        ("finite-memory", {"strategies": "alld,allc,disc"}, "paper's strategies"),
    ],
)
def test_a_model_that_a_theory_does_not_cover_is_refused(entry, approximation, model, reason):
    with pytest.raises(InputError, match=reason):
        entry(approximation=approximation, **model)
