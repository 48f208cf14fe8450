"""Invasion by simulation."""

import functools

import networkx as nx
import pandas as pd
import pytest

from reputation_model import invasion, simulate
from reputation_model.inputs.values import InputNotice

pytestmark = pytest.mark.filterwarnings("ignore:Some mutants never took over")
plain = functools.partial(
    invasion,
    strategies=["allc", "alld"],
    benefit=5,
    burn_in=0,
    measured=1,
    progress=False,
    workers=1,
)
tiny = functools.partial(plain, method="simulation", population=4, periods=2, engine="agents")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "allc", "alld"),
    [
        ({"topology": "ring", "degree": 2}, 0.000002, 0.954444),
        ({"topology": "ring", "degree": 2, "imitation": "death-birth"}, 0.199812, 0.000817),
        ({"imitation": "death-birth"}, 0.000008, 0.713858),
    ],
)
def test_nine_players_come_close_to_the_exact_chain(model, allc, alld):
    result = plain(**model, population=9, periods=500, noise=500, runs=1500)
    assert result.table.method[0] == "simulation" and not result.pairs.unfinished.any()
    assert result.pairs.fixation.tolist() == pytest.approx([alld, allc], abs=0.03)


@pytest.mark.slow
def test_without_selection_every_mutant_is_neutral():
    result = plain(method="simulation", population=4, periods=1, selection=0, runs=300)
    assert ((result.pairs.fixation_low < 0.25) & (result.pairs.fixation_high > 0.25)).all()
    assert ((result.table.abundance_low < 0.5) & (result.table.abundance_high > 0.5)).all()


@pytest.mark.slow
def test_each_run_is_the_run_of_its_seed():
    model = {"strategies": ["allc", "alld"], "benefit": 5, "population": 4, "periods": 2}
    model |= {"topology": "well-mixed", "updating": "asynchronous", "engine": "agents"}
    ends = [
        simulate(6, **model, shares=[3, 1], noise=4, seed=seed).iloc[-1] for seed in range(1, 13)
    ]
    ends = pd.DataFrame(ends).alld
    with pytest.warns(InputNotice, match=r"\d+ of 24 runs had not ended"):
        found = tiny(selection=0.5, runs=12, generations=6).pairs.iloc[0]
    assert found.fixed == (ends == 1).sum() > 0
    assert found.unfinished == ends.between(0.1, 0.9).sum() > 0
    assert found.fixation_high > (found.fixed + found.unfinished) / 12


@pytest.mark.slow
def test_a_chance_that_the_runs_cannot_see_is_no_confident_zero():
    with pytest.warns(InputNotice, match=r"allc among alld.*too small for 10 runs.*up to 0\.31"):
        result = tiny(noise=0, periods=10, runs=10)
    assert result.pairs.fixation_high[1] == pytest.approx(1 - 0.025 ** (1 / 10))
    assert "< 0.31" in repr(result) and result.table.abundance_high[0] > 0.05
    assert result.table.own_cooperation.tolist() == [1, 0]


@pytest.mark.slow
def test_runs_that_cannot_end_are_counted_and_leave_the_abundances_open():
    apart = nx.Graph([(0, 1), (2, 3)])
    with pytest.warns(InputNotice) as notices:
        result = tiny(topology=apart, population=None, runs=5, generations=20)
    assert "not unique" in str([str(each.message) for each in notices])
    assert result.pairs.unfinished[0] > 0 and not result.pairs.fixed.any()
    assert result.abundance.tolist() == [0.5, 0.5] and not result.table["unique"].any()
    assert result.table.cooperation_high[0] == 1


@pytest.mark.filterwarnings("ignore::reputation_model.inputs.values.InputNotice")
@pytest.mark.slow
def test_a_lattice_has_49_players_and_is_simulated():
    result = plain(topology="moore", periods=1, runs=1, generations=1, engine="agents")
    assert result.pairs.neutral[0] == 1 / 49 and result.payoffs is None
