"""The field's standard models: third-order rules, verdict errors, and other ways to imitate."""

import itertools
import json
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from pandas.testing import assert_frame_equal

from reputation_model import InputError, ReputationModel, Run, simulate
from reputation_model.actions import ACTIONS, action_of
from reputation_model.inputs.values import InputNotice
from reputation_model.norms import LEADING_EIGHT, Norm

SMALL = {"size": 6, "periods": 8, "seed": 1}
INDEPENDENT = json.loads((Path(__file__).parent / "data/field.json").read_text())
each_engine = pytest.mark.parametrize("engine", ["agents", "compiled"])
NOISY = {"records": "private", "witnessing": 0.9, "observation_error": 0.05}


def sorry(record, own):
    return record[-1][0] == "C" or 0.5 * (own[-1][0] == "D")


@pytest.mark.slow
@pytest.mark.parametrize("case", INDEPENDENT, ids=range(len(INDEPENDENT)))
def test_means_agree_with_an_independent_implementation(case):
    given, runs = dict(case["parameters"], outputs=["payoffs"], engine="compiled"), 150
    if listed := given.get("strategies"):
        given["strategies"] = [sorry if each == "sorry@0.5" else each for each in listed]
    rows = [simulate(case["generation"], seed=seed, **given).iloc[-1, 1:] for seed in range(runs)]
    mean, deviation = np.array(case["mean"], float), np.array(case["sd"], float)
    allowed, is_known = 4 * deviation * np.sqrt(1 / runs + 1 / case["runs"]) + 1e-4, mean == mean
    assert (abs(np.nanmean(rows, axis=0) - mean) <= allowed)[is_known].all()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rule", "setting", "published", "tolerance"),
    [
        ("L1", NOISY, 0.9031, 0.006),
        ("L2", NOISY | {"execution_error": 0.02}, 0.6390, 0.006),
        ("L7", {"records": "private", "verdict_error": 0.02}, 0.9573, 0.012),
        ("L8", {"execution_error": 0.05, "verdict_error": 0.05}, 0.8555, 0.001),
    ],
)
def test_cells_of_the_published_table(rule, setting, published, tolerance):
    given = {"topology": "well-mixed", "population": 50, "memory": 1, "intolerance": 0.5}
    given |= {"context": "reputation", "first_records": "good", "strategies": ["disc"]}
    generations = 40 if "records" in setting else 400
    table = simulate(generations, rule=rule, periods=1000, seed=1, **given, **setting)
    assert table.cooperation[2:].mean() == pytest.approx(published, abs=tolerance)


@each_engine
@pytest.mark.parametrize("records", [{}, NOISY])
@pytest.mark.parametrize(("new", "old"), [("L3", "simple-standing"), ("L6", "stern-judging")])
def test_l3_and_l6_are_the_old_rules(engine, records, new, old):
    given = SMALL | records | {"context": "reputation", "intolerance": 0.5, "verdict_error": 0.05}
    assert_frame_equal(
        simulate(3, engine=engine, rule=new, **given), simulate(3, rule=old, **given)
    )


@pytest.mark.parametrize("rule", LEADING_EIGHT)
def test_the_leading_eight_have_the_traits_that_define_them(rule):
    """Ohtsuki and Iwasa (2006): nice, retaliatory, apologetic and forgiving."""
    norm, good, bad = Norm(rule, 0, 0.5), ["CC"], ["DC"]
    for donor_is_good, own in ((True, good), (False, bad)):
        assert norm.approves([action_of(True, True, donor_is_good)]) and norm.gives(good, own)
        assert not norm.approves([action_of(False, True, donor_is_good)])
    assert norm.approves([action_of(False, False)]) and not norm.gives(bad, good)
    assert norm.gives(bad, bad) == (rule in ("L1", "L2"))


@each_engine
def test_a_mark_reverses_every_verdict_and_does_not_show(engine):
    given = SMALL | {"strategies": ["disc"], "first_records": "good", "engine": engine}
    run = Run(rule="GGGG", verdict_error=1, **given)
    run.advance(3)
    assert run.table().cooperation[3] == 0 and run.state.memories.max() < 4
    assert set(itertools.chain(*run.players().memory)) <= set(ACTIONS)
    run.change(verdict_error=0)  # the marks stay until they are forgotten
    run.advance(3)
    assert 0 < run.table().cooperation[4] < 1 == run.table().cooperation[6]


@pytest.mark.parametrize("given", [{"rule": "l1"}, {"strategies": ["alld", "L7@0.5"]}])
@pytest.mark.parametrize("make", [Run, ReputationModel])
def test_an_l_name_under_last_action_is_noticed(make, given):
    with pytest.warns(InputNotice, match="only with context=reputation") as caught:
        make(**SMALL, **given)
    assert len(caught) == 1


@pytest.mark.parametrize("rule", ["L9", "GBGG-", "GBGG-GBG", "GBGG-CDCD", "GBGG-GBGB-CDCG"])
def test_a_malformed_rule_is_refused(rule):
    with pytest.raises(InputError, match=r"rule cannot be .*GBGG-GBGB-CDCC"):
        Run(rule=rule)


@each_engine
def test_a_function_of_two_records_can_play_as_a_third_order_rule_does(engine):
    def humble(record, own):
        return record[-1][0] == "C" or own[-1][0] == "D"

    given = SMALL | {"memory": 1, "execution_error": 0.2, "assessment_error": 0.1}
    own = simulate(3, engine=engine, strategies=["alld", humble], **given)
    rival = simulate(3, engine=engine, strategies=["alld", "GBGB-GBGB-CDCC@0.5"], **given)
    np.testing.assert_array_equal(own, rival)


def neighbours_before_and_after(**given):
    run = Run(engine="agents", **SMALL | given)
    run.advance()
    return [(each, each.copied_from) for each in run.model.players]


@pytest.mark.parametrize("given", [{"imitation": "best"}, {"imitation": "death-birth", "noise": 0}])
def test_only_the_richest_neighbour_is_copied(given):
    for player, other in neighbours_before_and_after(**given):
        richest = max(each.payoff for each in player.neighbours)
        stays = given["imitation"] == "best" and richest <= player.payoff
        assert other is None if stays else other.payoff == richest


def test_equally_rich_neighbours_are_equally_likely():
    pairs = neighbours_before_and_after(
        size=40, periods=1, shares=(0, 1, 0), imitation="death-birth", noise=0
    )
    counts = Counter(player.neighbours.index(other) for player, other in pairs)
    assert len(counts) == 8 and all(150 < count < 250 for count in counts.values())


@each_engine
def test_nobody_imitates_under_none_but_mutation_acts(engine):
    still = simulate(3, engine=engine, imitation="none", **SMALL)
    assert (still.alld == still.alld[0]).all()
    assert simulate(3, engine=engine, imitation="none", mutation=1, **SMALL).alld.nunique() > 1


@each_engine
def test_one_player_at_most_changes_under_asynchronous_updating(engine):
    run, changes = Run(engine=engine, updating="asynchronous", mutation=1, **SMALL), []
    for _ in range(12):
        run.advance()
        changes.append((run.state.strategies != run.state.played).sum())
    assert set(changes) == {0, 1}


def test_comparing_with_too_many_neighbours_is_refused():
    with pytest.raises(InputError, match=r"imitation cannot be best.*asynchronous"):
        Run(topology="well-mixed", size=100, imitation="best")
