"""Invasion by formula."""

import functools
import math

import numpy as np
import pandas as pd
import pytest

from reputation_model import InputError, Player, ReputationModel, invasion, simulate
from reputation_model.inputs.values import InputNotice

quick = functools.partial(
    invasion, progress=False, workers=1, population=5, periods=10, burn_in=10, measured=20, runs=2
)
on_agents = functools.partial(quick, engine="agents")
PLAIN = {"strategies": ["allc", "alld"], "benefit": 5}
slow = pytest.mark.slow


@slow
@pytest.mark.parametrize(
    ("players", "selection", "chance"),
    [(50, 1, 0.6678075523), (50, 0.1, 0.1047725036), (9, 1, 0.8030886822)],
)
def test_one_alld_among_allc_has_its_closed_form(players, selection, chance):
    result = quick(**PLAIN, population=players, selection=selection)
    assert result.fixation.loc["allc", "alld"] == pytest.approx(chance, abs=1e-10)
    assert result.fixation.loc["allc", "allc"] == 1 / players
    odds = math.exp(-selection * (players - 1 + 5))  # the lead is c + b / (N − 1) at every k
    assert result.abundance["allc"] == result.cooperation == pytest.approx(odds / (1 + odds))
    one = result.payoffs.set_index("mutants").loc[1]
    assert (one.mutant_payoff, one.resident_payoff) == pytest.approx((5, 4 - 5 / (players - 1)))


@slow
def test_the_published_chances_of_l1():
    result = invasion(
        **{"rule": "L1", "context": "reputation", "memory": 1, "intolerance": 0.5},
        **{"records": "private", "witnessing": 0.9, "observation_error": 0.05},
        **{"first_records": "good", "benefit": 5, "selection": 1, "workers": 1, "progress": False},
    )
    chances = result.fixation
    found = chances.loc["disc", "allc"], chances.loc["allc", "disc"], chances.loc["alld", "disc"]
    assert found == pytest.approx((0.097, 0.012, 0.043), rel=0.15)
    assert result.abundance.tolist() == pytest.approx([0.04, 0.65, 0.31], abs=0.04)
    assert result.table.own_cooperation.tolist() == pytest.approx([1, 0, 0.9031], abs=0.006)


@slow
def test_payoffs_are_what_the_players_earn_in_the_long_run():
    model = {"strategies": ["allc", "disc"], "rule": "stern-judging", "execution_error": 0.2}
    found = quick(**model, measured=200_000).payoffs.set_index("mutants").loc[2]
    well_mixed = {"topology": "well-mixed", "population": 5, "imitation": "none", "seed": 9}
    run = simulate(8000, **model, **well_mixed, shares=[3, 2], outputs=["payoffs"])
    earned = run[["payoff_allc", "payoff_disc"]].mean().tolist()
    assert [found.resident_payoff, found.mutant_payoff] == pytest.approx(earned, abs=0.03)


@slow
def test_intervals_cover_the_exact_chance_about_95_times_in_100():
    lead = 0.7 * (1 + 5 / 4)  # 30% of gifts fail
    exact = 1 / sum(math.exp(-0.5 * lead * k) for k in range(5))
    model = PLAIN | {"execution_error": 0.3, "selection": 0.5, "runs": 5, "burn_in": 0}
    rows = pd.DataFrame(quick(**model, seed=5 * n).pairs.iloc[0] for n in range(60))
    assert ((rows.fixation_low < exact) & (exact < rows.fixation_high)).sum() >= 52
    widths = rows.fixation_high - rows.fixation_low
    assert widths.mean() == pytest.approx(2 * 2.6 * rows.fixation.std(), rel=0.3)


@slow
def test_lists_give_tidy_tables_of_the_single_results():
    both = quick(benefit=[2, 5], selection=[0.1, 1], population=[4, 5], rule=["GBBG", "GBGG"])
    assert len(both) == 16 and both.varied == ["rule", "benefit", "population", "selection"]
    assert [len(each) for each in (both.abundance, both.fixation, both.cooperation)] == [48, 96, 16]
    values = {"benefit": 5, "selection": 0.1, "population": 4, "rule": "simple-standing"}
    alone, selected = quick(**values), both.select(**values)
    for each in (selected, list(both)[12]):
        pd.testing.assert_frame_equal(each.table, alone.table)
        pd.testing.assert_frame_equal(each.fixation, alone.fixation)
        pd.testing.assert_frame_equal(each.payoffs[alone.payoffs.columns], alone.payoffs)
    with pytest.raises(InputError, match=r"benefit cannot be 3.*2\.0, 5\.0"):
        both.select(benefit=3)


@slow
def test_selection_is_periods_over_noise():
    by_noise = on_agents(**PLAIN, noise=20)
    assert by_noise.table.selection.tolist() == [0.5, 0.5]
    assert by_noise.fixation.equals(on_agents(**PLAIN, selection=0.5).fixation)
    assert on_agents(**PLAIN).table.selection[0] == 10
    assert on_agents(selection=0).abundance.tolist() == pytest.approx([1 / 3] * 3)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("strength", [{"selection": 1e6}, {"noise": 0}])
def test_strong_selection_gives_no_nan_and_no_zero(strength):
    with pytest.warns(InputNotice, match="too small for a float .allc among alld"):
        result = on_agents(**PLAIN, **strength)
    assert (result.fixation > 0).all(axis=None) and (result.abundance > 0).all()
    assert result.table.notna().all(axis=None) and result.pairs.notna().all(axis=None)
    assert result.pairs.log10_fixation[1] < -1e6 and "< 1e-300" in repr(result)


@pytest.mark.filterwarnings("ignore:Some chances")
def test_without_noise_two_stable_strategies_have_no_unique_abundances():
    model = {"strategies": ["disc", "alld"], "memory": 1, "intolerance": 0.5, "benefit": 1.5}
    model |= {"rule": "simple-standing", "context": "reputation", "execution_error": 0.1}
    with pytest.warns(InputNotice, match="not unique"):
        result = quick(**model, population=20, measured=2000, noise=0)
    assert result.table.abundance_high.tolist() == [1, 1] and "not unique" in repr(result)


@slow
def test_any_strategy_gives_the_same_on_both_engines():
    def generous(record):
        return 1 if record[-1][0] == "C" else 0.3

    def sorry(record, own):
        return own[-1][0] == "D"

    model = {"strategies": [generous, "L6@0.5", sorry], "context": "reputation", "memory": 2}
    compiled, agents = quick(**model, selection=1), on_agents(**model, selection=1)
    assert compiled.abundance.index.tolist() == ["generous", "L6@0.5", "sorry"]
    pd.testing.assert_frame_equal(compiled.payoffs, agents.payoffs)


class Saint(Player):
    strategies = (*Player.strategies, "saint")

    def decide(self, recipient):
        return self.strategy == "saint" or super().decide(recipient)


class Fined(ReputationModel):
    def __init__(self, fine=0.0, **kwargs):
        self.fine = fine
        super().__init__(**kwargs)

    def take_stock(self):
        super().take_stock()
        for player in self.players:
            player.payoff -= self.fine * self.parameters.periods * (player.strategy == "alld")


class Clannish(Player):
    def donate(self, recipient):
        kin = [each for each in self.neighbours if each.strategy == self.strategy]
        super().donate(self.random.choice(kin) if kin else recipient)


class Stubborn(Player):
    def chance_to_imitate(self, other):
        return 0.5


@slow
@pytest.mark.filterwarnings("error::reputation_model.inputs.values.InputNotice")
def test_a_player_class_adds_its_strategy():
    result = quick(player_class=Saint, selection=1, rule="stern-judging")
    assert result.abundance.index.tolist() == ["allc", "alld", "disc", "saint"]
    assert result.fixation.loc["saint", "alld"] == result.fixation.loc["allc", "alld"]
    paper = on_agents(selection=1, rule="stern-judging")
    pd.testing.assert_frame_equal(result.fixation.iloc[:3, :3], paper.fixation)


@slow
def test_what_a_subclass_pays_counts():
    result = quick(**PLAIN, model_class=Fined, fine=[0, 2.25], selection=1)
    assert result.select(fine=2.25).abundance.tolist() == pytest.approx([0.5, 0.5])
    assert np.allclose(result.select(fine=0).payoffs.lead, 2.25)


@slow
def test_players_who_choose_their_partners_get_what_they_earned():
    with pytest.warns(InputNotice, match="do not meet at random"):
        result = quick(**PLAIN, player_class=Clannish, selection=1, measured=100)
    two = result.payoffs.set_index("mutants").loc[2]
    assert (two.resident_payoff, two.mutant_payoff) == pytest.approx((4, 0), abs=0.4)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"selection": 1, "noise": 2}, "selection cannot be given together with noise"),
        ({"selection": -1}, "selection cannot be -1: it must be a number from 0"),
        ({"selection": math.nan}, "selection cannot be nan"),
        ({"selection": []}, "selection cannot be an empty list"),
        ({"beta": 1}, "Did you mean 'selection'"),
        ({"mutation": 0.1}, "mutation is not for an invasion analysis"),
        ({"points": {"mutation": [0.1, 0.2]}}, "mutation is not for an invasion analysis"),
        ({"shares": [1, 0, 0]}, "shares is not for"),
        ({"strategies": ["disc"]}, "two or more"),
        ({"imitation": "none"}, "imitation cannot be none"),
        ({"method": "exact"}, "one of formula, simulation"),
        ({"method": "formula", "topology": "ring", "degree": 2}, "with topology ring"),
        ({"method": "formula", "imitation": "best"}, "with imitation best"),
        ({"method": "formula", "updating": "synchronous"}, "with updating synchronous"),
        ({"method": "formula", "inherit_memory": True}, "with inherit_memory true"),
        ({"method": "formula", "player_class": Stubborn}, "Stubborn.chance_to_imitate"),
        ({"generations": 10}, "generations is for method='simulation'"),
        ({"measured": 0}, "measured cannot be 0"),
        ({"runs": 10**6}, "runs cannot be 1,000,000"),
        ({"population": 10**6}, "the limit is 1,000,000"),
        ({"method": "simulation", "selection": 1e-9}, "it must be at least 1e-05"),
    ],
)
def test_bad_input_is_refused(keywords, message):
    with pytest.raises(InputError, match=message):
        quick(**keywords)
